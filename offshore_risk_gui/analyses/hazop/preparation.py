"""Before the meeting: the starter lists, the deviations that they give, and a study kept as a template."""

import json
from collections.abc import Collection, Iterator

from offshore_risk_gui.analyses.hazop.spec import Deviation, GuideWord, Hazop, Method, Node, StudyParameter
from offshore_risk_gui.analyses.hazop.states import folded
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.resources import resource
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted
from offshore_risk_gui.model.sheets import SheetEdit
from offshore_risk_gui.model.study import Study, TitleBlock


def with_starter_lists(hazop: Hazop) -> Hazop:
    lists = json.loads(resource("data", f"{hazop.method.value}_lists.json").read_text(encoding="utf-8"))
    words = {name: GuideWord(name=name, meaning=meaning) for name, meaning in lists["guide_words"].items()}
    parameters = [
        StudyParameter(name=name, guide_words=tuple(words[word].id for word in used))
        for name, used in lists["parameters"].items()
    ]
    return hazop.replace(guide_words=tuple(words.values()), parameters=tuple(parameters))


def deviation_noun(hazop: Hazop) -> str:
    return "hazard" if hazop.method is Method.HAZID else "deviation"


def node_noun(hazop: Hazop) -> str:
    return "area" if hazop.method is Method.HAZID else "node"


def listed_pairs(hazop: Hazop) -> Iterator[tuple[str, str]]:
    """Guide word and parameter, in the order of the lists."""
    for parameter in hazop.parameters:
        if parameter.name and hazop.method is Method.HAZID and not parameter.guide_words:
            yield "", parameter.name
        for word in hazop.guide_words:
            if parameter.name and word.name and word.id in parameter.guide_words:
                yield word.name, parameter.name


def pair_name(word: str, parameter: str) -> str:
    # An abbreviation, such as H2S or pH, keeps its capitals.
    return f"{word} {parameter.lower() if parameter[1:].islower() else parameter}" if word else parameter


def _completed(node: Node, pairs: list[tuple[str, str]]) -> Node:
    """A renamed deviation is known by its pair, and a typed or imported one by its name."""
    known = {folded(deviation.name) for deviation in node.deviations}
    known |= {folded(pair_name(deviation.guide_word, deviation.parameter)) for deviation in node.deviations}
    added = []
    for word, parameter in pairs:
        name = pair_name(word, parameter)
        if folded(name) not in known:
            known.add(folded(name))
            added.append(Deviation(name=name, guide_word=word, parameter=parameter))
    return node.replace(deviations=(*node.deviations, *added)) if added else node


def generate_deviations(study: Study, hazop: Hazop, only: Collection[Id] | None = None) -> SheetEdit:
    """Give each node, or the chosen ones, those deviations of the lists that it lacks."""
    noun = deviation_noun(hazop)
    if not hazop.nodes:
        raise Refusal(f"Add the {node_noun(hazop)}s first.")
    if not hazop.parameters and not hazop.guide_words:
        hazop = with_starter_lists(hazop)
    if not (pairs := list(listed_pairs(hazop))):
        raise Refusal(f"The Lists page gives no {noun}s. Tick the guide words that go with each parameter.")
    nodes = tuple(_completed(node, pairs) if only is None or node.id in only else node for node in hazop.nodes)
    added = [len(new.deviations) - len(old.deviations) for old, new in zip(hazop.nodes, nodes, strict=True)]
    if not any(added):
        return SheetEdit(study, message=f"Nothing was added: every {noun} of the lists is there already.")
    grown = [node for node, count in zip(nodes, added, strict=True) if count]
    message = f"Added {counted(sum(added), noun)} to {counted(len(grown), node_noun(hazop))}."
    return SheetEdit(study.with_analysis(hazop.replace(nodes=nodes)), grown[0].deviations[0].id, "cause", message)


def as_template(study: Study) -> Study:
    """The matrix, and each HAZOP's lists, nodes, deviations, team and columns, with nothing that a team found."""

    def unstudied(node: Node) -> Node:
        deviations = (Deviation(name=d.name, guide_word=d.guide_word, parameter=d.parameter) for d in node.deviations)
        return node.replace(deviations=tuple(deviations))

    analyses = tuple(
        hazop.replace(nodes=tuple(map(unstudied, hazop.nodes)), meetings=(), parked=(), import_notes=())
        for hazop in study.analyses_of(Hazop)
    )
    if not analyses:
        raise Refusal("A template is made from a HAZOP or a HAZID, and this study has none.")
    title_block = TitleBlock(facility=study.title_block.facility)
    return Study(title_block=title_block, risk_matrix=study.risk_matrix, analyses=analyses)
