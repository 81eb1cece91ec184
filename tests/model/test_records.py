import random

from offshore_risk_gui.analyses.hazop.spec import Cause, Consequence, Deviation, Hazop, Node
from offshore_risk_gui.model.records import locate, records_in
from offshore_risk_gui.model.study import Study


def study_of(sizes):
    causes = tuple(Cause(consequences=tuple(Consequence() for _ in range(size))) for size in sizes)
    return Study(analyses=(Hazop(nodes=(Node(), Node(deviations=(Deviation(causes=causes),)))),))


def test_a_search_does_not_depend_on_those_before_it():
    studies = [study_of([2, 0, 40]), study_of([1])]
    wanted = [(study, record) for study in studies for record in records_in(study)]
    assert len(wanted) == (5 + 3 + 42) + (5 + 1 + 1) + 2 * len(list(records_in(Study().risk_matrix)))
    for study, record in random.Random(1).choices(wanted, k=300):
        path, found = locate(study, record.id)
        reached = study
        for name, position in path:
            reached = getattr(reached, name) if position is None else getattr(reached, name)[position]
        assert reached is found is record
        in_both = path[:1] == (("risk_matrix", None),)
        assert (locate(studies[study is studies[0]], record.id) is not None) == in_both
