"""Random trees against the enumeration of every state of their events."""

from collections import Counter
from itertools import count, product
from math import prod

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from offshore_risk_gui.analyses.event_tree.spec import (
    Barrier,
    Branch,
    Condition,
    EndState,
    EventTree,
    HouseSetting,
    Takes,
)
from tests.analyses.event_tree.building import event, fault_tree, outcomes, study_of

EVENTS, HOUSES, STATES = "ABCD", "HJ", "xyz"
RULES = {"and": all, "or": any, "nor": lambda inputs: not any(inputs), "xor": lambda inputs: sum(inputs) % 2 == 1}

chances = st.integers(1, 9).map(lambda tenths: tenths / 10)
gates = st.tuples(
    st.sampled_from(list(RULES)), st.lists(st.sampled_from(EVENTS + HOUSES), min_size=2, max_size=3, unique=True)
)
settings = st.dictionaries(st.sampled_from(HOUSES), st.booleans(), max_size=1)


def forks(ends):
    """A fork is its failure (a number, or the index of a fault tree), then each exit's settings and what follows."""

    def fork(following):
        way = st.tuples(settings, following)
        return st.tuples(chances | st.integers(0, 2), way, way)

    return fork(st.recursive(st.sampled_from(ends), fork, max_leaves=4))


def tree_of(name, top):
    numbers, barriers, branches = count(), [], []

    def grow(following, **fields):
        own = f"{name}{next(numbers)}"
        if isinstance(following, str):
            ending = {"continues_in": "U"} if following == "U" else {"end_state": name + following}
            branches.append(Branch(id=own, **fields, **ending))
            return
        branches.append(Branch(id=own, **fields))
        failure, *ways = following
        is_number = isinstance(failure, float)
        barriers.append(barrier := Barrier(probability=failure if is_number else None))
        fails = {"takes": Takes.FAILURE} if is_number else {"conditions": [Condition(logic=f"F{failure}")]}
        for value, (houses, after) in zip(({"takes": Takes.REST}, fails), ways, strict=True):
            set_here = [HouseSetting(event=house, state=state) for house, state in houses.items()]
            grow(after, parent=own, barrier=barrier.id, settings=set_here, **value)

    grow(top)
    states = [EndState(id=name + state, name=state) for state in STATES]
    return EventTree(id=name, name=name, frequency=3.0, barriers=barriers, branches=branches, end_states=states)


@given(st.tuples(*[chances] * 4), st.tuples(gates, gates, gates), forks([*STATES, "U"]), forks(STATES))
def test_end_states_agree_with_enumeration(q, logic, first, second):
    expected = Counter(dict.fromkeys(STATES, 0.0))

    def walk(following, states, frequency):
        if following == "U":
            following = second
        if isinstance(following, str):
            expected[following] += frequency
            return
        failure, works, fails = following
        if isinstance(failure, int):
            rule, inputs = logic[failure]
            failure = float(RULES[rule]([(states | fails[0])[name] for name in inputs]))
        walk(works[1], states | works[0], frequency * (1 - failure))
        walk(fails[1], states | fails[0], frequency * failure)

    for failed in product((False, True), repeat=4):
        chance = prod(p if state else 1 - p for p, state in zip(q, failed, strict=True))
        walk(first, dict(zip(EVENTS, failed, strict=True), H=False, J=True), 3 * chance)

    study = study_of(
        *map(event, EVENTS, q),
        event("H", type="house"),
        event("J", type="house", state=True),
        *(fault_tree(f"F{n}", rule, *inputs) for n, (rule, inputs) in enumerate(logic)),
        tree_of("T", first),
        tree_of("U", second),
    )
    assert outcomes(study) == approx(dict(expected), rel=1e-9, abs=0)
