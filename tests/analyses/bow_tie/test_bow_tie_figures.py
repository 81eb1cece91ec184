import math
from itertools import product

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.analyses.bow_tie.spec import Barrier, BowTie, Consequence, Control, EscalationFactor, Threat
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.registers import Safeguard
from offshore_risk_gui.model.study import Study
from tests.analyses.bow_tie.bow_ties import barrier, figures_of, problems_of, study_of, subject_of

TREE = FaultTree(id="tree", name="Trip", top="top", gates=(Gate(id="top", name="TOP", inputs=("a", "b")),))
EVENTS = (Event(id="a", name="A", probability=0.1), Event(id="b", name="B", probability=0.2))
LOGIC = Link(source="tree", output="probability")
SAFEGUARDS = (
    Safeguard(id="s", number=1, text="Trip", pfd=0.3),
    Safeguard(id="c", number=2, text="Audit", pfd=0.4),
)
CHANCES = {"a": 0.1, "b": 0.2, "s": 0.3, "c": 0.4}
SOURCES = [{"event": "a"}, {"event": "b"}, {"probability": LOGIC}, {"event": "top"}]


def parts(kind, sources, **fields):
    return st.builds(lambda source, **more: kind(**source, **more), st.sampled_from(sources), **fields)


def rows(strategy, most=2, least=0):
    return st.lists(strategy, min_size=least, max_size=most).map(tuple)


controls = parts(Control, [*SOURCES, {"safeguard": "c"}])
factors = parts(EscalationFactor, SOURCES, controls=rows(controls))
barriers = rows(parts(Barrier, [*SOURCES, {"safeguard": "s"}, {"probability": 0.25}], factors=rows(factors, 1)))
threats = rows(parts(Threat, [{"frequency": 0.5}, {"frequency": 2.0}], barriers=barriers), least=1)
consequences = rows(parts(Consequence, [{}, {"probability": 0.7}, {"event": "a"}], barriers=barriers), least=1)


def enumerated(bow_tie, consequence, fixed=lambda part: None):
    every = [each for lane in (*bow_tie.threats, *bow_tie.consequences) for each in lane.barriers]

    def fails(part, state):
        if fixed(part) is not None:
            return fixed(part)
        key = getattr(part, "safeguard", None) or part.event or (part.id if part.id in state else "top")
        twins = [each for each in every if each is part or each.safeguard == key]
        escalated = (all(fails(c, state) for c in (f, *f.controls)) for each in twins for f in each.factors)
        return (state["a"] or state["b"] if key == "top" else state[key]) or any(escalated)

    total = 0.0
    for threat in bow_tie.threats:
        line = [*threat.barriers, *(consequence.barriers if consequence else ())]
        line += [consequence] if consequence and (consequence.event or consequence.probability) else []
        chances = CHANCES | {part.id: part.probability for part in line if isinstance(part.probability, float)}
        for values in product((False, True), repeat=len(chances)):
            state = dict(zip(chances, values, strict=True))
            if all(fails(part, state) for part in line):
                total += threat.frequency * math.prod(p if state[key] else 1 - p for key, p in chances.items())
    return total


@given(threats, consequences)
def test_frequencies_and_importance_agree_with_enumeration(threats, consequences):
    bow_tie = BowTie(id="bow", quantified=True, threats=threats, consequences=consequences)
    study = Study(events=EVENTS, safeguards=SAFEGUARDS, analyses=(bow_tie, TREE))
    result = subject_of(study).result
    assert result.top_frequency == approx(enumerated(bow_tie, None), rel=1e-12, abs=0)
    for each in bow_tie.consequences:
        assert result.frequencies[each.id] == approx(enumerated(bow_tie, each), rel=1e-12, abs=0)
    for (key, outcome), worth in result.worths.items():
        chosen = study.find(key)
        for value, state in zip(worth, (True, False), strict=True):

            def fixed(part, chosen=chosen, state=state):
                return state if part is chosen or getattr(part, "safeguard", 0) == (chosen.safeguard or 1) else None

            assert value == approx(enumerated(bow_tie, outcome and study.find(outcome), fixed), rel=1e-12, abs=0)


def test_a_safeguard_on_both_sides_counts_once():
    study = study_of([barrier("x", safeguard="s")], [barrier("y", safeguard="s")], 0.5, 0.1, safeguards=SAFEGUARDS)
    assert figures_of(study)["frequency_1"] == approx(0.5 * 0.3 * 0.1)
    assert problems_of(study) == ""


def test_a_missing_number_blanks_only_what_needs_it():
    study = study_of([barrier("x", 0.1)], [barrier("y")])
    assert (figures_of(study)["top_frequency"], figures_of(study)["frequency_1"]) == (approx(0.05), None)
    assert "No number yet for C1.1" in problems_of(study)
    assert figures_of(study_of([barrier("x", 0.1)], [], frequency=None))["top_frequency"] is None


def test_a_qualitative_bow_tie_asks_for_barriers_and_not_for_numbers():
    assert problems_of(study_of([barrier("x")], [], None, quantified=False)) == "Consequence C1 “Fire” has no barrier."


def test_a_linked_number_that_shares_an_event_is_not_multiplied_in_silence():
    mean = Link(source="tree", output="pfd_avg")
    study = study_of([barrier("x", mean)], [barrier("y", event="a")], others=[TREE], events=EVENTS)
    assert "both depend on A" in problems_of(study)


def test_a_barrier_that_is_part_of_its_threat_is_pointed_out():
    study = study_of([Barrier(text="Loop LIC-101", probability=0.1)], [barrier("y", 0.1)])
    study = study.with_record(study.find("threat").replace(text="21-LIC-101 fails"))
    assert "shares LIC-101 with T1" in problems_of(study)


def test_contradictions_stop_the_result():
    own = EscalationFactor(text="Bypass", probability=0.1, controls=(Control(safeguard="s"),))
    initiator = Event(id="a", name="A", model="frequency", frequency=1.0)
    for left, right, events, words in [
        ([barrier("x", 0.1, safeguard="s")], [barrier("y", 0.2, safeguard="s")], (), "different probabilities"),
        ([barrier("x", safeguard="s", factors=(own,))], [], (), "its own escalation factor"),
        ([barrier("x", event="gone")], [], (), "missing or unfinished"),
        ([barrier("x", event="a")], [], (initiator,), "only a frequency"),
    ]:
        study = study_of(left, right, safeguards=SAFEGUARDS, events=events)
        assert words in problems_of(study)
        assert subject_of(study).result is None
