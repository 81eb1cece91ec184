"""Random complete studies, with every gate, event model, common-cause model and kind of fork."""

from hypothesis import strategies as st

from offshore_risk_gui.analyses.event_tree.spec import (
    Barrier,
    Branch,
    Condition,
    EndState,
    EventTree,
    Factor,
    HouseSetting,
)
from offshore_risk_gui.analyses.fault_tree.spec import FaultTree, Gate, GateLogic
from offshore_risk_gui.core.spec import Link
from offshore_risk_gui.model.common_cause import CommonCauseGroup
from offshore_risk_gui.model.events import Event
from offshore_risk_gui.model.study import Parameter, Study

TAGS = ("21-PT-101", "_21-PT-101", "a b", "a_b", "A_B", "Brønn", "泵", "阀", "x--y", "x.y", "-", "<&>", "E1", "e1")
PARAMETERS = (
    Parameter(id="rate", name="Pump rate", value=2e-5, unit="1/h", distribution="lognormal", error_factor=3),
    Parameter(id="twice", name="twice", formula="max(2 * [Pump rate], 1e-6)", unit="1/h"),
    Parameter(id="yearly", name="λ", value=0.3, unit="1/yr", distribution="normal", standard_deviation=0.2),
    Parameter(id="p", name="p", value=0.2, unit="probability", distribution="gamma", standard_deviation=0.1),
    Parameter(id="q", name="1-p", formula="if(p < 0.5, 1 - p ^ 2, p) / 3", unit="probability"),
    Parameter(id="months", name="Interval", value=0.3, unit="yr", distribution="uniform", half_width=0.1),
)
PROBABILITY = st.sampled_from([0.1, 0.25, 0.003, 0.7, Link(source="p"), Link(source="q")])
_RATE = st.sampled_from([1e-5, 0.0, Link(source="rate"), Link(source="twice"), Link(source="yearly")])
_INTERVAL = st.sampled_from([700.0, 4001.0, Link(source="months")])
_TIME = st.sampled_from([{}, {}, {"time_factor": 2.5}, {"exposure_time": 333.0}])
_REPAIR = st.sampled_from([{"repair_rate": 0.01}, {"repair_time": 48.0}, {"repair_time": Link(source="months")}])
_GROUPS = (
    ("beta", (0.1,)),
    ("beta", (Link(source="p"),)),
    ("mgl", (0.1, 0.3)),
    ("alpha", (0.9, 0.07, 0.03)),
    ("alpha_staggered", (0.9, 0.07, 0.03)),
    ("phi", (0.8, 0.15, 0.05)),
)


def _event_data(draw):
    model = draw(
        st.sampled_from(["fixed", "uncertain", "rate", "repairable", "tested", "tested_with_repair", "weibull"])
    )
    if model == "fixed":
        return {"probability": draw(PROBABILITY)}
    if model == "uncertain":
        distribution = draw(st.sampled_from(["lognormal", "normal", "uniform", "gamma", "beta", "triangular"]))
        spreads = {
            "error_factor": 10,
            "standard_deviation": 0.1,
            "half_width": 0.1,
            "lower_bound": 0,
            "upper_bound": 0.5,
        }
        return {"probability": 0.2, "distribution": distribution, **spreads}
    data = {"model": model, "failure_rate": draw(_RATE), "test_interval": draw(_INTERVAL), "first_test": 50.0}
    weibull = {"weibull_scale": 2e4, "weibull_shape": 1.5, "weibull_start": 100.0}
    return {**data, **weibull, "initial_probability": 0.01, **draw(_TIME), **draw(_REPAIR)}


def _fault_tree(draw, name, nodes, tags, mission_time):
    gates = []
    for position in range(draw(st.integers(1, 3))):
        logic = draw(st.sampled_from(GateLogic))
        size = {GateLogic.NOT: 1, GateLogic.INHIBIT: 2}.get(logic) or draw(st.integers(1, 4))
        inputs = [gates[-1].id] if gates else []
        inputs += [draw(st.sampled_from(nodes)) for _ in range(size - len(inputs))]
        k = draw(st.integers(1, size))
        gates.append(Gate(id=f"{name}{position}", name=next(tags), logic=logic, k=k, inputs=inputs))
        nodes.append(gates[-1].id)
    return FaultTree(id=name, name=name, top=gates[-1].id, gates=gates, mission_time=mission_time)


def _fork(draw, logic):
    """The fields of each of its branches."""
    shape = draw(st.sampled_from(["barrier", "number", "three", *["logic", "two logics", "both"] * bool(logic)]))
    if shape == "barrier":
        return [{"takes": "rest"}, {"takes": "failure"}]
    if shape == "number":
        return [{"probability": draw(PROBABILITY)}, {"takes": "rest"}]
    if shape == "three":
        return [
            {"probability": 0.5},
            draw(st.sampled_from([{"takes": "rest"}, {"probability": 0.2}])),
            {"probability": 0.3},
        ]
    one, other = (Condition(logic=draw(st.sampled_from(logic)), negated=draw(st.booleans())) for _ in range(2))
    if shape == "two logics":
        return [{"conditions": (one,)}, {"conditions": (other,)}, {"takes": "rest"}]
    if shape == "both":
        return [{"conditions": (one, other), "probability": 0.4}, {"conditions": (other,)}]
    return [{"conditions": (one,)}, {"takes": "rest"}]


def _event_tree(draw, name, logic, onward, mission_time):
    ends = [EndState(id=f"{name} {end}", name=end) for end in ("Safe", "Jet fire", "1")]
    failures = st.fixed_dictionaries({"probability": PROBABILITY})
    if logic:
        failures |= st.fixed_dictionaries({"logic": st.sampled_from(logic)})
    barriers = [Barrier(id=f"{name} B{n}", name=f"{n} barrier", **draw(failures)) for n in range(2)]
    branches = []

    def grow(fields, column):
        own = f"{name} {len(branches)}"
        if logic and draw(st.integers(0, 4)) == 4:
            fields["settings"] = (HouseSetting(event="H", state=draw(st.booleans())),)
        if draw(st.integers(0, 7)) == 7:
            fields["factors"] = (Factor(value=draw(PROBABILITY)),)
        column += column == 1 and draw(st.booleans())
        if column < 2:
            branches.append(Branch(id=own, **fields))
            for child in _fork(draw, logic):
                label = draw(st.sampled_from(["", "Works", "Does not"]))
                grow({"parent": own, "barrier": barriers[column].id, "name": label, **child}, column + 1)
        else:
            targets = [*({"end_state": end.id} for end in ends), *({"continues_in": tree} for tree in onward)]
            branches.append(Branch(id=own, **fields, **draw(st.sampled_from(targets))))

    grow({}, 0)
    ends = [end for end in ends if any(branch.end_state == end.id for branch in branches)]
    parts = {"barriers": barriers, "branches": branches, "end_states": ends}
    return EventTree(id=name, name=name, frequency=0.02, mission_time=mission_time, **parts)


@st.composite
def studies(draw):
    tags, mission_time = iter(draw(st.permutations(TAGS))), draw(st.sampled_from([8760.0, 1000.0]))
    events = [Event(id=f"E{n}", name=next(tags), description="a\x00\x0b<b>", **_event_data(draw)) for n in range(3)]
    alike, (model, factors) = _event_data(draw), draw(st.sampled_from(_GROUPS))
    members = [Event(id=f"M{n}", name=next(tags), **alike) for n in range(3)]
    group = CommonCauseGroup(name="3 pumps", members=[each.id for each in members], model=model, factors=factors)
    events += [*members, Event(id="H", name=next(tags), type="house", state=draw(st.booleans()))]
    nodes = [event.id for event in events]
    first = _fault_tree(draw, "1st tree", nodes, tags, mission_time)
    events.append(Event(id="L", name=next(tags), probability=Link(source=first.id, output="probability")))
    nodes.append("L")
    analyses = [first, _fault_tree(draw, "Second", nodes, tags, mission_time)]
    for name, onward in (("Late", []), ("Gas leak", ["Late"]))[: draw(st.integers(0, 2))]:
        logic = [*nodes, "Second"] if draw(st.integers(0, 3)) else []
        analyses.append(_event_tree(draw, name, logic, onward, mission_time))
    return Study(parameters=PARAMETERS, events=events, common_causes=[group], analyses=analyses)
