"""Common-cause groups, from the study to the top event."""

import json
import math
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from offshore_risk_gui.analyses.fault_tree.checks import refuse_initiators
from offshore_risk_gui.analyses.fault_tree.gathering import gather
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.methods.logic.solver import solve
from offshore_risk_gui.model.common_cause import CommonCauseGroup
from offshore_risk_gui.model.common_cause_groups import event_identity
from offshore_risk_gui.model.common_cause_sheet import CommonCauseSheet, common_cause_blocks
from offshore_risk_gui.model.event_sheet import EventSheet
from offshore_risk_gui.model.sheets import Change
from offshore_risk_gui.model.study import Parameter
from offshore_risk_gui.model.subject import Subject
from offshore_risk_gui.study.edits import add_study, duplicate_analysis
from offshore_risk_gui.study.evaluation import evaluate_study
from tests.analyses.fault_tree.trees import figures_of, gate, study_of, subject_of, tree


def group(members, *factors, model="beta", name="G"):
    return CommonCauseGroup(id=name, name=name, members=tuple(members), model=model, factors=factors)


def voted(*groups, **events):
    study = study_of(tree("T", gate("TOP", "atleast", *"ABC", k=2)), **{**dict.fromkeys("ABC", 0.01), **events})
    return study.replace(common_causes=groups)


@pytest.mark.parametrize(
    ("case", "model"),
    [
        ("beta-factor", "beta"),
        ("MGL", "mgl"),
        ("alpha-factor", "alpha"),
        ("alpha-factor, staggered", "alpha_staggered"),
    ],
)
def test_reference_cases(shared, case, model):
    cases = json.loads((shared / "reference" / "mef.json").read_text())["small_cases"]
    (expected,) = [each for each in cases if each["name"] == f"CCF {case}"]
    study = voted(group("ABC", *expected["factors_by_level"].values(), model=model))
    assert figures_of(study)["probability"] == pytest.approx(expected["probability"], rel=1e-8)
    for event in gather(study, ["TOP"]).events:
        assert event.probability_at(1) == pytest.approx(expected["q_by_level"][len(event.members) - 1], rel=1e-8)


def test_two_trains_as_scram_gives_them():
    gates = gate("TOP", "and", "1", "2"), gate("1", "or", "V1", "P1"), gate("2", "or", "V2", "P2")
    study = study_of(tree("T", *gates), V1=0.1, V2=0.1, P1=0.1, P2=0.1)
    study = study.replace(common_causes=(group(["V1", "V2"], 0.2), group(["P1", "P2"], 0.2, name="H")))
    figures = figures_of(study)
    assert (figures["probability"], figures["cut_set_count"]) == (pytest.approx(0.06225867878), 6)
    named = [event_identity(study, event.id) for event in gather(study, ["TOP"]).events]
    assert {each.name for each in named} == {"[P1]", "[P2]", "[P1 P2]", "[V1]", "[V2]", "[V1 V2]"}
    assert ("[V1 V2]", "Common-cause failure of V1, V2 (G)", ("V1", "V2")) in named


def share_by_hand(model, factors, n, k):
    sets = len(list(combinations(range(n - 1), k - 1)))
    if model == "beta":
        return {1: 1 - factors[0], n: factors[0]}.get(k, 0)
    if model == "mgl":
        return (math.prod(factors[: k - 1]) - (math.prod(factors[:k]) if k < n else 0)) / sets
    if model == "alpha":
        return k * factors[k - 1] / sum(i * alpha for i, alpha in enumerate(factors, 1)) / sets
    return factors[k - 1] / (1 if model == "phi" else sets)


@settings(max_examples=40)
@given(st.data(), st.integers(2, 5), st.sampled_from(["beta", "mgl", "alpha", "alpha_staggered", "phi"]))
def test_any_group_in_any_gate_agrees_with_enumeration(data, n, model):
    """Some of the members are not in the tree."""
    members = "ABCDE"[:n]
    factors = data.draw(st.lists(st.sampled_from([0.0, 0.1, 0.35, 1.0]), min_size=n, max_size=n).filter(any))
    factors = factors if model in ("beta", "mgl") else [factor / sum(factors) for factor in factors]
    used = data.draw(st.lists(st.sampled_from(members), min_size=1, unique=True))
    k, logic = data.draw(st.integers(1, len(used))), data.draw(st.sampled_from(["atleast", "xor"]))
    study = study_of(tree("T", gate("TOP", logic, *used, k=k)), **dict.fromkeys(members, 0.3))
    gathered = gather(study.replace(common_causes=(group(members, *factors, model=model),)), ["TOP"])

    failed = {frozenset(): 1.0}
    for subset in (subset for size in range(1, n + 1) for subset in combinations(members, size)):
        q, before, failed = 0.3 * share_by_hand(model, factors, n, len(subset)), failed, {}
        for (state, chance), occurs in product(before.items(), (True, False)):
            after = state.union(subset) if occurs else state
            failed[after] = failed.get(after, 0) + chance * (q if occurs else 1 - q)
    counts = [(len(state.intersection(used)), chance) for state, chance in failed.items()]
    expected = sum(chance for count, chance in counts if (count >= k if logic == "atleast" else count % 2))
    solution = solve(gathered.logic, gathered.indices()["TOP"])
    assert solution.probability([event.probability_at(1) for event in gathered.events]) == pytest.approx(expected)


def test_parts_follow_time_and_linked_factors():
    data = {"model": "rate", "failure_rate": 1e-4}
    study = voted(group("ABC", Link(source="b")), A=data, B=data, C=data)
    study = study.replace(parameters=(Parameter(id="b", name="b", value=0.1),))
    total = 1 - math.exp(-0.876)
    own, common = 0.9 * total, 0.1 * total
    assert figures_of(study)["probability"] == pytest.approx(common + (1 - common) * (3 * own**2 - 2 * own**3))
    job = evaluate_study(study).standing("T").task.job
    (event,) = [event for event in job.events if event.name == "[A B C]"]
    assert event.frequency_at(8760) == pytest.approx(0.1 * 1e-4 * (1 - total))
    (table,) = common_cause_blocks(subject_of(study), ["A"])
    assert "Q1 = 0.5252\nQ3 = 0.05836" in [cell.value for cell in table.rows[0]]
    too_large = study.replace(parameters=(Parameter(id="b", name="b", value=2.0),))
    assert "β must be from 0 to 1, not 2" in evaluate_study(too_large).standing("T").errors[0].text


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (voted(group("A", 0.1)), "two or more members"),
        (voted(group("AB")), "β is missing"),
        (voted(group("AX", 0.1)), "no event of this study"),
        (voted(group("AB", 0.1), B=0.02), "A and B differ in “Probability”"),
        (voted(group("AB", 0.1), group("BC", 0.1, name="H")), "also in H"),
        (voted(group("AB", 0.9, 0.2, model="alpha")), "must be 1, not 1.1"),
        (voted(group("ABCDEFGHI", model="mgl")), "at most 8"),
        (voted(group("AB", 0.1), A={"type": "house"}), "house event"),
    ],
)
def test_a_faulty_group_stops_every_model_that_uses_it(study, words):
    assert words in evaluate_study(study).standing("T").errors[0].text
    with pytest.raises(Refusal, match=words):
        gather(study, ["TOP"])


def test_initiators_are_named():
    study = voted(A={"model": "frequency", "frequency": 2.0})
    assert [event.name for event in gather(study, ["TOP"]).initiators] == ["A"]
    (problem,) = refuse_initiators(study, ["TOP"], "The barrier")
    assert "only a frequency: A" in problem.text


def test_edits_keep_groups_right():
    study = voted(group("ABC", 0.95, 0.04, 0.01, model="alpha"))
    unused = study.replace(analyses=())
    with pytest.raises(Refusal, match="A is used in G"):
        EventSheet(Subject(unused, unused)).delete([0], "name")
    sheet = CommonCauseSheet(Subject(study, study))
    assert sheet.duplicate([0], "name").common_causes[1].members == ()
    assert sheet.set_cells([Change(0, "model", "Beta factor")]).common_causes[0].used_factors == (None,)
    assert figures_of(duplicate_analysis(study, study.analyses[0])[0], 1) == figures_of(study)


@pytest.mark.parametrize("groups", [(), (group("ABC", 0.1),), (group("ABC", 0.2),), (group("AB", 0.1),)])
def test_joining_studies_changes_the_figures_of_neither(groups):
    one, other = voted(group("ABC", 0.1)), voted(*groups)
    for first, second in ((one, other), (other, one)):
        joined = add_study(first, second)
        for position, alone in enumerate((first, second)):
            assert figures_of(joined, position)["probability"] == pytest.approx(figures_of(alone)["probability"])
        assert (len(joined.events) == 3) == (groups == one.common_causes)
