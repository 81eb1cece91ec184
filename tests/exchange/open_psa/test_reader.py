import math

import pytest

from offshore_risk_gui.core.problems import FileError
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.core.units import Unit
from offshore_risk_gui.exchange.open_psa import document
from offshore_risk_gui.model.records import records_in
from tests.analyses.fault_tree.trees import figures_of, subject_of
from tests.exchange.open_psa.models import event, formula, gate, group, model, number, parameter, read

ABC = event("A", number(0.1)), event("B", number(0.2)), event("C", number(0.3))
TOP = gate("top", formula("A"))
TIME = "<system-mission-time/>"
RATE = '<parameter name="rate"/>'
LABELLED = model(gate("top", f"<label>Brønn\n  utblåsning</label>{formula('or(A, B)')}"), *ABC)


def probability(study, **changes):
    return figures_of(study.with_analysis(study.analyses[0].replace(**changes)))["probability"]


@pytest.mark.parametrize(
    ("xml", "expected"),
    [
        (formula("A"), 0.1),
        (formula("and(or(A, B), or(A, C, A))"), 0.154),
        (formula("nand(A, nor(B, C))"), 1 - 0.1 * 0.56),
        (formula("iff(A, B)"), 0.02 + 0.72),
        (formula("imply(A, B)"), 1 - 0.1 * 0.8),
        (formula("atleast2(A, B, C)"), 0.098),
        (formula("cardinality12(A, B, C)"), 1 - 0.504 - 0.006),
        (formula("cardinality01(A, B, C)"), 1 - 0.098),
        (formula("cardinality23(A, B, C)"), 0.098),
        (formula("cardinality03(A, B, C)"), 1),
        (formula("and(A, on)"), 0.1),
        (formula("and(A, off)"), 0),
        ('<or><constant value="false"/><and><constant value="true"/><basic-event name="B"/></and></or>', 0.2),
    ],
)
def test_formulas(tmp_path, xml, expected):
    houses = (
        '<define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="off"/>'
    )
    assert probability(read(tmp_path, model(gate("top", xml), *ABC, houses)).study) == pytest.approx(expected)


def test_private_names_in_several_files(tmp_path):
    system = model(
        gate("top", '<and><gate name="train.root"/><gate name="Power.root"/><event name="A"/></and>'),
        '<define-component name="train" role="private">',
        gate("root", formula("or(A, B)")),
        event("A", number(0.5)),
        "</define-component>",
    )
    power = model(gate("root", formula("C"))).replace("FT", "Power").replace('"root"', '"root" role="private"')
    study = read(tmp_path, system, power, f"<opsa-mef><model-data>{''.join(ABC)}</model-data></opsa-mef>").study
    found = [figures_of(study, position) for position in range(len(study.analyses))]
    assert [(figures["top"], figures["probability"]) for figures in found] == [
        ("top", pytest.approx(0.6 * 0.3 * 0.1)),
        ("Power.root", pytest.approx(0.3)),
    ]


def test_tops_share_gates_and_ids_are_unique_and_repeatable(tmp_path):
    xml = model(gate("one", formula("and(G, C)")), gate("two", formula("not(G)")), gate("G", formula("or(A, B)")), *ABC)
    study = read(tmp_path, xml).study
    assert [(tree.name, len(tree.gates)) for tree in study.analyses] == [("FT: one", 2), ("FT: two", 1)]
    assert figures_of(study, 1)["probability"] == pytest.approx(0.72)
    ids = [record.id for record in records_in(study)]
    assert len(set(ids)) == len(ids)
    assert read(tmp_path, xml).study == study


def test_a_parameter_is_linked_and_keeps_its_distribution(tmp_path):
    deviate = f"<lognormal-deviate>{number(1e-5)}{number(3)}{number(0.95)}</lognormal-deviate>"
    data = f"<exponential>{RATE}<mul>{number(20)}{TIME}</mul></exponential>"
    imported = read(tmp_path, model(TOP, event("A", data), parameter("rate", deviate)))
    (rate,), (pump,) = imported.study.parameters, imported.study.events
    assert (rate.value, rate.unit, pump.failure_rate) == (1e-5, Unit.PER_HOUR, Link(source=rate.id))
    assert probability(imported.study, mission_time=100) == pytest.approx(1 - math.exp(-0.02))
    assert (rate.distribution.value, rate.error_factor) == ("lognormal", pytest.approx(3))
    assert not imported.study.analyses[0].import_notes


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ('<parameter name="q"/>', 1 - math.exp(-0.1)),
        (f"<exponential>{RATE}{number(24)}</exponential>", 1 - math.exp(-0.024)),
        (f"<exponential>{RATE}<div>{TIME}{number(4)}</div></exponential>", 1 - math.exp(-0.025)),
        (f"<sub>{number(1)}{number(0.5)}<mul>{RATE}{number(100)}</mul></sub>", 0.4),
        (f"<lognormal-deviate>{number(-5)}{number(2)}</lognormal-deviate>", math.exp(-3)),
        (f"<beta-deviate>{number(1)}{number(3)}</beta-deviate>", 0.25),
        (f"<gamma-deviate>{number(2)}{number(0.1)}</gamma-deviate>", 0.2),
        (f"<uniform-deviate>{number(0.1)}{number(0.2)}</uniform-deviate>", 0.15),
        (f"<GLM>{RATE}{RATE}{number(0)}{TIME}</GLM>", 1 - 0.999 * math.exp(-0.1)),
        ("", None),
    ],
)
def test_expressions_at_another_mission_time(tmp_path, data, expected):
    parameters = parameter("q", f"<exponential>{RATE}{TIME}</exponential>"), parameter("rate", number(1e-3))
    study = read(tmp_path, model(TOP, event("A", data), *parameters)).study
    assert probability(study, mission_time=100) == pytest.approx(expected)


def test_any_other_formula_of_time_holds_for_one_mission_time_only(tmp_path):
    study = read(tmp_path, model(TOP, event("A", f"<mul>{number(1e-6)}{TIME}</mul>"))).study
    assert probability(study) == pytest.approx(0.00876)
    assert "value at 8760 h is used" in subject_of(study).problems[0].text
    other = subject_of(study.with_analysis(study.analyses[0].replace(mission_time=100)))
    assert other.result is None
    assert "holds only for a mission time of 8760 h" in other.problems[0].text


def test_a_unit_tag_warns_the_trees_that_it_reaches(tmp_path):
    data = event("A", f"<exponential>{RATE}{number(2)}</exponential>"), parameter("rate", number(0.1), "years-1")
    study = read(tmp_path, model(TOP, gate("other", formula("B")), *data, ABC[1])).study
    assert probability(study) == pytest.approx(1 - math.exp(-0.2))
    assert "“years-1” is only a tag" in subject_of(study).problems[0].text
    assert not subject_of(study, 1).problems


def test_formulas_follow_their_parameters_and_a_deviate_stays_shared(tmp_path):
    shared = '<parameter name="base-rate"/>'
    spread = f"<uniform-deviate>{number(1)}{number(3)}</uniform-deviate>"
    choice = f"<switch><case><lt>{shared}{number(0.02)}</lt>{shared}</case>{number(0.5)}</switch>"
    study = read(
        tmp_path,
        model(
            gate("top", formula("and(A, B, C)")),
            event("A", f"<mul>{shared}{spread}</mul>"),
            event("B", choice),
            event("C", f"<gamma-deviate>{number(4)}{number(0.1)}</gamma-deviate>"),
            parameter("base-rate", f"<lognormal-deviate>{number(0.01)}{number(10)}{number(0.99)}</lognormal-deviate>"),
        ),
    ).study
    base = study.parameters[0]
    assert [each.deviate.spread[0] for each in (*study.parameters, *study.events) if each.deviate] == pytest.approx(
        [10 ** (1.6448536 / 2.3263479), 1, 0.2]
    )
    assert probability(study) == pytest.approx(0.02 * 0.01 * 0.4)
    assert probability(study.with_record(base.replace(value=0.1))) == pytest.approx(0.2 * 0.5 * 0.4)


def test_a_formula_that_cannot_be_held_warns_only_its_own_tree(tmp_path):
    data = event("A", f"<mod>{RATE}{number(0.5)}</mod>"), parameter("rate", number(0.7))
    study = read(tmp_path, model(TOP, gate("other", formula("B")), *data, ABC[1])).study
    assert probability(study) == pytest.approx(0.2)
    assert [len(tree.import_notes) for tree in study.analyses] == [1, 0]


@pytest.mark.parametrize(
    "content",
    [
        LABELLED.encode("utf-8-sig"),
        LABELLED.encode("utf-16"),
        LABELLED.encode("utf-16-be"),
        LABELLED.encode("utf-32"),
        LABELLED.encode("cp1252"),
        f'<?xml version="1.0" encoding="IBM865"?>{LABELLED}'.encode("cp865"),
        f'<?xml version="1.0" encoding="UTF-16"?>{LABELLED}',
        f'\n\n<?xml version="1.0"?>\n<!DOCTYPE opsa-mef>\n{LABELLED}'.replace("\n", "\r\n"),
        LABELLED.replace("<opsa-mef>", '<opsa-mef xmlns="urn:example">'),
        LABELLED.replace('"0.1"', '" 0,1 "'),
    ],
    ids=range(10),
)
def test_files_as_they_are_really_saved(tmp_path, content):
    study = read(tmp_path, content).study
    assert study.analyses[0].gates[0].description == "Brønn utblåsning"
    assert study == read(tmp_path, LABELLED).study


def nested(depth):
    return model(gate("top", "<not>" * depth + formula("A") + "</not>" * depth), *ABC)


def test_nesting_up_to_the_limit(tmp_path):
    assert probability(read(tmp_path, nested(document.DEPTH_LIMIT - 4)).study) == pytest.approx(0.1)


FAULTS = [
    ("", "", "empty"),
    ("Tag,Probability", "", "not an XML file"),
    ("<svg/>", "line 1", "begins with <svg>"),
    ("<opsa-mef/>", "", "no fault tree"),
    (model(TOP, *ABC)[:-40], "line 6", "ends too soon"),
    (model("<define-gate name='G'><or></define-gate>"), "line 3", "does not match <or>"),
    ('<!DOCTYPE opsa-mef [<!ENTITY p "0.1">]>' + model(TOP, event("A", number("&p;"))), "line 1", "never expanded"),
    ('<!DOCTYPE opsa-mef SYSTEM "a.dtd">' + model(TOP, event("A", number("0.&p;1"))), "line 1", "never expanded"),
    (nested(5000), "line 3", "limit of 200"),
    (model(gate("top", '<gate name="G"/>')), "line 3", "gate “G”, which is not defined"),
    (model(gate("top", '<gate name="A"/>'), *ABC), "line 3", "that is a basic event"),
    (model(TOP, *ABC, gate("A", formula("B"))), "line 7", "already defined, as a basic event “A” (part1.xml, line 4)"),
    (model(gate("G", formula("H")), gate("H", formula("I")), gate("I", formula("G"))), "line 3", "G → H → I → G"),
    (model(TOP, *ABC, parameter("rate", RATE)), "line 7", "rate → rate"),
    (model(TOP, event("A", number(1.2))), "line 4", "“A”: Probability must be from 0 to 1, not 1.2"),
    (model(TOP, event("A", RATE), parameter("rate", number(1.2))), "line 4", "from 0 to 1"),
    (model(TOP, event("A", f"<exponential>{number(-1)}{TIME}</exponential>")), "line 4", "Failure rate must be"),
    (model(TOP, event("A", number("nan"))), "line 4", "not a number"),
    (model(TOP, event("A", "0.1")), "line 4", "loose text"),
    (model(TOP, event("A", f"<div>{number(1)}{number(0)}</div>")), "line 4", "no finite value"),
    (model(gate("top", formula("atleast3(A, B)")), *ABC), "line 3", "needs 3 failures but has 2 inputs"),
    (model(gate("top", formula("not(A, B)")), *ABC), "line 3", "takes 1 argument, but has 2"),
    (model(gate("top", formula("A") * 2), *ABC), "line 3", "takes 1 argument, but has 2"),
    (model(gate("top", formula("pand(A, B)")), *ABC), "line 3", "<pand> is not supported"),
    (model(TOP, group("MGL", {3: 0.1})), "line 4", "no factor for level 2"),
    (model(TOP, group("MGL", {2: 0.1, 4: 0.1})), "line 4", "one too many"),
    (model(TOP, group("beta-factor", {3: 1.5})), "line 4", "β must be from 0 to 1"),
    (model(TOP, group("shock", {3: 0.1})), "line 4", "“shock” is not one of"),
    (model(TOP, group("beta-factor", {3: 0.1}), *ABC), "line 5", "defined by that group alone"),
    (
        model(TOP, event("A", f"<normal-deviate>{number(0.1)}{number(-1)}</normal-deviate>")),
        "line 4",
        "no distribution",
    ),
    (model(TOP, *ABC, "<define-substitution/>"), "line 7", "Substitutions"),
    (model(TOP, event("A", "<histogram/>")), "line 4", "Histograms"),
    (model(TOP, event("A", f"<periodic-test>{number(1) * 11}</periodic-test>")), "line 4", "11 arguments"),
]


@pytest.mark.parametrize(("content", "place", "words"), FAULTS, ids=[words for _, _, words in FAULTS])
def test_faults_name_file_line_and_cause(tmp_path, content, place, words):
    with pytest.raises(FileError) as caught:
        read(tmp_path, content)
    assert (caught.value.path.name, caught.value.place) == ("part1.xml", place)
    assert words in caught.value.cause


@pytest.mark.parametrize("limit", ["SIZE_LIMIT", "ELEMENT_LIMIT"])
def test_limits_of_size(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(document, limit, 5)
    with pytest.raises(FileError, match="the limit of"):
        read(tmp_path, LABELLED)
