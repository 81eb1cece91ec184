import json
import math
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from offshore_risk_gui.analyses.block_diagram.conversion import converted
from offshore_risk_gui.analyses.block_diagram.diagram import BlockDiagramSource
from offshore_risk_gui.analyses.block_diagram.kind import KIND
from offshore_risk_gui.analyses.block_diagram.results import reliability_text
from offshore_risk_gui.analyses.block_diagram.sheets import ConnectionSheet
from offshore_risk_gui.analyses.block_diagram.spec import BlockDiagram, Connection, Group
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.model.common_cause import CommonCauseGroup
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.report.blocks import Chart, Facts, Table
from offshore_risk_gui.report.diagram.symbols import Symbol
from offshore_risk_gui.study.evaluation import evaluate_study

Q = {"A": 0.1, "B": 0.2, "C": 0.3, "D": 0.15, "E": 0.25}


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def study_of(*groups, q=Q, others=()):
    events = tuple(
        Event(id=tag, name=tag, **(data if isinstance(data, dict) else {"probability": data}))
        for tag, data in q.items()
    )
    return Study(events=events, analyses=(BlockDiagram(id="rbd", name="S", top=groups[0].id, groups=groups), *others))


def group(name, structure, *blocks, k=None):
    return Group(id=name, structure=structure, blocks=blocks, k=k)


def network(*rows):
    connections = (Connection(start=a, end=b, block=tag, wire=tag is None, two_way=bool(w)) for a, b, tag, *w in rows)
    return Group(id="net", structure="network", connections=tuple(connections))


BRIDGE = network(("IN", "1", "A"), ("IN", "2", "B"), ("1", "2", "C", 2), ("1", "OUT", "D"), ("2", "OUT", "E"))


def solved(study):
    diagram = study.analysis("rbd")
    assert not [problem for problem in KIND.check(diagram, study) if problem.is_error]
    return Subject(study, diagram, KIND.evaluate(KIND.job(diagram, study), no_progress))


def figures(study, name="rbd"):
    return evaluate_study(study).figures(study.analysis(name))


def blocks(study, kind):
    subject = solved(study)
    return {block.title: block for block in KIND.results(subject, subject.result) if isinstance(block, kind)}


def sets(study, title):
    table = blocks(study, Table)[title]
    return {frozenset(table.targets(row)) for row in range(len(table.rows))}


def source_of(study):
    return BlockDiagramSource(Subject(study, study.analysis("rbd")))


def test_the_bridge_matches_the_reference(shared):
    cases = json.loads((shared / "reference" / "mef.json").read_text())["small_cases"]
    case = next(case for case in cases if case["name"].startswith("bridge"))
    study = study_of(BRIDGE, q=case["probabilities"])
    found = figures(study)
    assert (found["probability"], found["reliability"]) == (close(case["probability"]), close(1 - case["probability"]))
    assert sets(study, "Minimal cut sets") == set(map(frozenset, case["cut_sets"]))
    assert sets(study, "Minimal path sets") == set(map(frozenset, case["path_sets"]))
    for measure in ("birnbaum", "rrw"):
        assert {row["event"]: row[measure] for row in found["importance"]} == close(case[measure])


@st.composite
def diagrams(draw):
    """Groups of every structure over five events, which repeat."""
    groups = []

    def member(depth):
        if depth == 0 or (depth < 3 and draw(st.booleans())):
            return draw(st.sampled_from(list(Q)))
        structure = draw(st.sampled_from(["series", "parallel", "k_of_n", "network"]))
        members = [member(depth - 1) for _ in range(draw(st.integers(2, 5 if structure == "network" else 3)))]
        made = group(f"g{len(groups)}", structure, *members, k=draw(st.integers(1, len(members))))
        if structure == "network":
            ends = [("IN", "1"), ("1", "OUT"), *(draw(st.permutations(["IN", "1", "2", "OUT"])) for _ in members[2:])]
            rows = [(*pair[:2], tag, *[2] * draw(st.booleans())) for pair, tag in zip(ends, members, strict=True)]
            made = network(*rows).replace(id=made.id)
        groups.append(made)
        return made.id

    member(3)
    return groups[::-1]


def works(groups, member, failed):
    own = next((each for each in groups if each.id == member), None)
    if own is None:
        return member not in failed
    if own.structure != "network":
        needed = {"series": len(own.blocks), "parallel": 1, "k_of_n": own.k}[own.structure]
        return sum(works(groups, each, failed) for each in own.blocks) >= needed
    graph = nx.DiGraph({"IN": [], "OUT": []})
    for each in own.connections:
        if works(groups, each.block, failed):
            graph.add_edges_from([(each.start, each.end), (each.end, each.start)][: 1 + each.two_way])
    return nx.has_path(graph, "IN", "OUT")


def minimal(family):
    return {each for each in family if not any(other < each for other in family)}


@given(diagrams())
def test_any_diagram_and_its_fault_tree_agree_with_enumeration(groups):
    states = [frozenset(failed) for order in range(6) for failed in combinations(Q, order)]
    down = {failed for failed in states if not works(groups, groups[0].id, failed)}
    expected = sum(math.prod(q if tag in failed else 1 - q for tag, q in Q.items()) for failed in down)
    study = study_of(*groups)
    tree = converted(study.analysis("rbd"), study)
    assert solved(study).result.probability == close(expected)
    assert figures(study.with_analysis(tree), tree.id)["probability"] == close(expected)
    assert sets(study, "Minimal cut sets") == minimal(down)
    assert sets(study, "Minimal path sets") == minimal({frozenset(Q) - failed for failed in set(states) - down})
    boxes = [item.box for item in source_of(study).arrange(()).placed.values() if item.node.symbol is Symbol.BOX]
    assert not any(a.meets(b) for a, b in combinations(boxes, 2))


def test_small_figures_keep_their_digits_at_both_ends():
    sure = figures(study_of(group("g", "parallel", *"ABC"), q=dict.fromkeys("ABC", 1e-6)))
    assert sure["probability"] == close(1e-18)
    tags = [f"E{n}" for n in range(20)]
    assert figures(study_of(group("g", "series", *tags), q=dict.fromkeys(tags, 0.9)))["reliability"] == close(1e-20)
    assert [reliability_text(q) for q in (0.25, 1.234e-7, 1e-18, 0.0)] == ["0.75", "0.9999998766", "1 − 1.000e-18", "1"]


def test_two_of_three_follows_its_closed_form_over_time():
    rates = {tag: {"model": "rate", "failure_rate": 1e-4} for tag in "ABC"}
    curve = blocks(study_of(group("g", "k_of_n", *"ABC", k=2), q=rates), Chart)["Reliability over time"].series[0]
    assert curve.x[-1] == 8760
    assert list(curve.y) == close([3 * math.exp(-2e-4 * t) - 2 * math.exp(-3e-4 * t) for t in curve.x])


def test_repairable_blocks_give_an_availability():
    repairable = {"A": {"model": "repairable", "failure_rate": 1e-3, "repair_rate": 0.1}}
    (facts,) = blocks(study_of(group("g", "series", "A"), q=repairable), Facts).values()
    assert [fact.label for fact in facts.facts[:2]] == ["Availability", "Unavailability"]
    assert facts.facts[0].value == close(0.1 / 0.101)


def test_a_common_cause_fails_both_channels_and_lights_both():
    study = study_of(group("g", "parallel", "A", "B"), q={"A": 0.01, "B": 0.01})
    study = study.replace(common_causes=(CommonCauseGroup(name="CC", members=("A", "B"), factors=(0.1,)),))
    assert figures(study)["probability"] == close(1 - 0.999 * (1 - 0.009**2))
    assert sets(study, "Minimal cut sets") == {frozenset("AB")}


def test_a_block_that_is_a_gate_shares_its_events():
    tree = FaultTree(name="T", top="G", gates=(Gate(id="G", name="G", inputs=("A", "C")),))
    study = study_of(group("p", "parallel", "s", "G"), group("s", "series", "A", "B"), others=(tree,))
    assert figures(study)["probability"] == close(0.154)
    assert source_of(study).lit(["C"]) == {"p\n1"}


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ([group("g", "series")], "has no blocks"),
        ([group("g", "k_of_n", "A", "B")], "Enter k"),
        ([group("g", "k_of_n", "A", "B", k=3)], "has 2 members"),
        ([group("g", "series", "A", "Z")], "“Z” is no event"),
        ([group("g", "series", "h"), group("h", "series", "g")], "one place only"),
        ([network(("IN", "1", "A"), ("OUT", "1", "B"))], "Nothing leads from IN to OUT"),
        ([network(("IN", "OUT", "A"), ("IN", "OUT", None))], "Plain wires lead"),
        ([network(("IN", "", "A"), ("1", "1", "B"))], "two different junctions"),
        ([network(("IN", "OUT", "A"), ("IN", "1", "B", 2))], "no route from IN to OUT needs IN ↔ 1"),
        ([network(*[("IN", "OUT", "A")] * 501)], "more than 500"),
    ],
)
def test_a_half_built_diagram_is_drawn_and_says_what_is_wrong(groups, words):
    study = study_of(*groups)
    assert any(words in problem.text for problem in KIND.check(study.analysis("rbd"), study))
    source = source_of(study)
    assert source.arrange(()).placed.keys() == source.outline.nodes.keys()
    assert list(source.arrange(()).draw(source.look))


def test_groups_nest_thousands_deep():
    kinds = ["series", "parallel"]
    study = study_of(*(group(f"g{n}", kinds[n % 2], "A", f"g{n + 1}" if n < 1499 else "B") for n in range(1500)))
    assert solved(study).result.probability == close(0.1)
    assert len(source_of(study).arrange(()).placed) == 3001


def test_every_command_on_every_node_gives_a_drawable_diagram_or_a_refusal():
    wired = network(("IN", "1", "A"), ("1", "OUT", None), ("IN", "OUT", "p"))
    for study in (
        study_of(group("g", "series", "net", "D"), wired, group("p", "parallel", "B", "C")),
        study_of(group("g", "series")),
        Study(analyses=(BlockDiagram(id="rbd"),)),
    ):
        source, made = source_of(study), 0
        for node, command in product(source.outline.nodes.values(), source.commands):
            try:
                edit = command.applies(node) and command.run(node, "E" if command.id == "use_existing" else "in <> 9")
            except Refusal:
                continue
            if edit:
                after, made = source_of(edit.study), made + 1
                assert list(after.arrange(()).draw(after.look))
                assert {"A", "B", "C", "D"} & source.outline.places.keys() - {
                    node.record
                } <= after.outline.places.keys()
        assert made >= 5


def test_removing_moving_and_pasting_keep_the_structure_tidy():
    study = study_of(group("g", "series", "A", "p"), group("p", "parallel", "B", "C"))
    source = source_of(study)
    node = {each.record: each for each in source.outline.nodes.values()}
    assert source.remove([node["B"]]).study.analysis("rbd").groups == (group("g", "series", "A", "C"),)
    assert figures(source.move([node["A"]], node["p"], node["C"]).study)["probability"] == close(0.1 * 0.2 * 0.3)
    with pytest.raises(Refusal, match="inside itself"):
        source.move([node["g"]], node["p"], None)
    content = source.copy([node["p"]])
    assert figures(source.paste(content, node["A"]).study)["reliability"] == close(0.9 * 0.94)
    assert figures(source.paste(content, node["A"], independent=True).study)["reliability"] == close(0.9 * 0.94**2)
    other = source_of(study_of(group("g", "series", "B"), q={"B": 0.5}))
    assert figures(other.paste(content, other.outline.nodes["g"]).study)["reliability"] == close(0.5 * 0.94)


def test_a_network_is_pasted_into_the_connections_table():
    study = study_of(group("g", "series"))
    rows = [
        ("in", "j", "A", ""),
        ("IN", "k", "B", ""),
        ("J", "K", "c", "yes"),
        ("j", "out", "D", ""),
        ("k", "OUT", "E", ""),
    ]
    typed = [dict(zip(("start", "end", "block", "two_way"), row, strict=True)) for row in rows]
    assert figures(ConnectionSheet(Subject(study, study.analysis("rbd"))).append(typed))["probability"] == close(
        0.067925
    )


def test_a_new_tag_in_the_connections_table_makes_one_event_and_a_refused_paste_none():
    study = study_of(BRIDGE)
    sheet = ConnectionSheet(Subject(study, study.analysis("rbd")))
    with pytest.raises(Refusal, match="yes or no"):
        sheet.append([{"block": "LOST", "two_way": "perhaps"}])
    added = sheet.append([{"start": "IN", "end": "OUT", "block": tag} for tag in ("NEW", "new")])
    assert [event.name for event in added.events] == [*Q, "NEW"]
