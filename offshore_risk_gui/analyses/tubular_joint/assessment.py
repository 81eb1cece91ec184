"""From one joint's inputs to its SCFs and hot-spot stresses."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import isfinite

from offshore_risk_gui.analyses.tubular_joint.geometry import Geometry, geometry_of
from offshore_risk_gui.analyses.tubular_joint.spec import (
    K_FIELDS,
    MOST_JOINTS,
    SCF_TITLES,
    SIDES,
    STRESS_FIELDS,
    Basis,
    Ends,
    Joint,
    JointsJob,
    JointType,
    Overlap,
)
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.core.text import format_number, shorten
from offshore_risk_gui.methods.fatigue import efthymiou
from offshore_risk_gui.methods.fatigue.efthymiou import SYMBOLS, Excess, Parameters, Working
from offshore_risk_gui.methods.fatigue.hot_spots import SideFactors, Terms, hot_spot_terms
from offshore_risk_gui.model.kind import Result

PARAMETER_FIELDS = dict(
    zip(
        Parameters._fields,
        ("brace_diameter", "chord_wall", "brace_wall", "chord_length", "angle", *K_FIELDS),
        strict=True,
    )
)
"""The input to look at when a parameter is out of range."""


@dataclass(frozen=True)
class Factors:
    """A joint's SCFs, each under a key of `SCF_TITLES`."""

    geometry: Geometry
    excesses: tuple[Excess, ...]
    working: Working
    at_limits: Working | None
    parametric: Mapping[str, float]
    used: Mapping[str, float]
    origins: Mapping[str, str]
    """Where an SCF that is used comes from, if not straight from its equation."""

    def side(self, side: str) -> SideFactors:
        return SideFactors(*(value for name, value in self.used.items() if f"_{side}_" in name))

    def governing(self, side: str) -> str:
        return max((name for name in self.used if f"_{side}_" in name), key=self.used.__getitem__)

    def wall(self, side: str) -> float:
        return self.geometry.wall if side == "chord" else self.geometry.brace.wall


@dataclass(frozen=True)
class Assessment:
    joint: Joint
    factors: Factors | None
    terms: Mapping[str, tuple[Terms, ...]]
    """At the eight points of each side; empty without nominal stresses."""
    problems: tuple[Problem, ...]

    def stresses(self, side: str) -> list[float]:
        return [sum(each) for each in self.terms.get(side, ())]

    def peak(self, side: str) -> float | None:
        """The largest magnitude."""
        return max(map(abs, self.stresses(side)), default=None)

    def peak_point(self, side: str) -> int | None:
        sizes = [abs(stress) for stress in self.stresses(side)]
        return sizes.index(max(sizes)) + 1 if sizes else None


@dataclass(frozen=True, kw_only=True)
class JointsResult(Result):
    joints: tuple[Assessment, ...]


def assess_all(job: JointsJob) -> JointsResult:
    joints = tuple(assess(joint, job.basis, job.minimum_scf) for joint in job.joints)
    warnings = [problem for each in joints for problem in each.problems]
    return JointsResult(joints=joints, warnings=tuple(warnings))


@lru_cache(maxsize=2 * MOST_JOINTS)
def assess(joint: Joint, basis: Basis, minimum: float | None) -> Assessment:
    """The joint's stresses must not be links. A fault is a warning, so that the other joints go on."""

    def warning(text: str, field: str | None) -> Problem:
        return Problem.warning(f"Joint {shorten(joint.name)}{text}", joint.id, field)

    try:
        factors = _factors(joint, minimum)
    except Refusal as refusal:
        return Assessment(joint, None, {}, (warning(f" has no result: {refusal}", refusal.problem.field),))
    problems = [warning(f": {text}", field) for field, text in _cautions(joint, factors)]
    try:
        terms = _terms(joint, factors, basis)
    except Refusal as refusal:
        terms = {}
        problems.append(warning(f" has no hot-spot stresses: {refusal}", refusal.problem.field))
    return Assessment(joint, factors, terms, tuple(problems))


def _working(joint: Joint, parameters: Parameters) -> Working:
    fixity = None if joint.ends is Ends.FIXED else joint.fixity
    if joint.type is JointType.K:
        return efthymiou.k_joint(parameters, through=joint.overlap is Overlap.THROUGH)
    if joint.type is JointType.X:
        return efthymiou.x_joint(parameters, fixed=fixity is None)
    return (efthymiou.ty_joint if joint.type is JointType.TY else efthymiou.x_joint_one_brace)(parameters, fixity)


def _factors(joint: Joint, minimum: float | None) -> Factors:
    geometry = geometry_of(joint)
    parameters = geometry.parameters
    excesses = tuple(efthymiou.excesses(parameters))
    try:
        working = _working(joint, parameters)
        if not all(isfinite(step.value) for step in working.steps):
            raise OverflowError
    except OverflowError:
        raise Refusal("its proportions are too far from those of a joint. Check the units.", joint.id) from None
    at_limits = _working(joint, efthymiou.limited(parameters)) if excesses else None
    actual = working.values
    parametric, origins = {name: actual[name] for name in SCF_TITLES}, {}
    raisers = {
        "at the limits of validity": at_limits.values if at_limits else {},
        "the minimum SCF": dict.fromkeys(SCF_TITLES, minimum) if minimum else {},
    }
    for origin, values in raisers.items():
        for name in SCF_TITLES:
            if name in values and values[name] > parametric[name]:
                parametric[name], origins[name] = values[name], origin
    measured = joint.measured if joint.use_measured else {}
    origins |= dict.fromkeys(measured, "measured or finite-element")
    return Factors(geometry, excesses, working, at_limits, parametric, parametric | measured, origins)


def excess_text(excess: Excess) -> str:
    digits = 4 if format_number(excess.value) not in (format_number(excess.low), format_number(excess.high)) else 10
    bounds = f"{format_number(excess.low)} to {format_number(excess.high)}"
    return f"{SYMBOLS[excess.name]} = {format_number(excess.value, digits)} is outside {bounds}"


def _cautions(joint: Joint, factors: Factors) -> Iterator[tuple[str | None, str]]:
    if factors.excesses:
        yield (
            PARAMETER_FIELDS[factors.excesses[0].name],
            f"{'; '.join(map(excess_text, factors.excesses))}. Each parametric SCF is the larger of those at the "
            "actual and the limiting values (an unconfirmed practice).",
        )
    if rules := dict.fromkeys(factors.working.unconfirmed + (factors.at_limits or factors.working).unconfirmed):
        yield "type", f"unconfirmed, from one source only: {'; '.join(rules)}."
    stray = [field for field in K_FIELDS if getattr(joint, field)]
    if stray and joint.type is not JointType.K:
        yield stray[0], "it is not of type K, so its gap and other brace are not used."
    if joint.use_measured and not joint.measured:
        yield "use_measured", "it has no measured SCFs to use, so the parametric ones are used."
    elif joint.use_measured:
        lower = sum(value < factors.parametric[name] for name, value in joint.measured.items())
        text = f"measured or finite-element values replace {len(joint.measured)} of its 8 parametric SCFs"
        yield "use_measured", f"{text}, and lower {lower}." if lower else f"{text}."


def _terms(joint: Joint, factors: Factors, basis: Basis) -> dict[str, tuple[Terms, ...]]:
    entered = {field: resolved(getattr(joint, field)) for field in STRESS_FIELDS}
    stresses = [stress for stress in entered.values() if stress is not None]
    if not stresses:
        return {}
    for field, stress in entered.items():
        if stress is None:
            raise Refusal("enter all three nominal stresses, with 0 for one that does not act.", joint.id, field)
        if stress < 0 and basis is Basis.RANGES:
            raise Refusal("a range cannot be negative. Correct it, or choose signed stresses.", joint.id, field)
    return {side: hot_spot_terms(factors.side(side), *stresses, signed=basis is Basis.SIGNED) for side in SIDES}
