"""All that the reliability kind calls for systems, observations, the service life and the two calculators."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from offshore_risk_gui.analyses.reliability.systems.checks import problems
from offshore_risk_gui.analyses.reliability.systems.lines import assessed
from offshore_risk_gui.analyses.reliability.systems.report import input_blocks
from offshore_risk_gui.analyses.reliability.systems.report import result_blocks as blocks
from offshore_risk_gui.analyses.reliability.systems.result import Chance, SystemsResult
from offshore_risk_gui.analyses.reliability.systems.sheets import CutSetSheet, ModeSheet, ObservationSheet
from offshore_risk_gui.analyses.reliability.systems.spec import Loading, ServiceLife, SystemsJob, Updating
from offshore_risk_gui.core.formula import Formula
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.text import counted, format_input
from offshore_risk_gui.core.units import Unit, convert
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.study import Output

if TYPE_CHECKING:
    from offshore_risk_gui.analyses.reliability.joint import JointModel
    from offshore_risk_gui.analyses.reliability.spec import Reliability

__all__ = [
    "PAGES",
    "SystemsResult",
    "assessed",
    "blocks",
    "compute",
    "figures",
    "input_blocks",
    "job",
    "outputs",
    "problems",
    "used_names",
]

PAGES = (
    Page(
        "System",
        (
            (GridPart("Failure modes", ModeSheet), GridPart("Cut sets", CutSetSheet)),
            (FormPart("System", within="system"), FormPart("Equal members calculator", within="equal_members")),
        ),
    ),
    Page("Updating", (GridPart("Observations", ObservationSheet),)),
    Page(
        "Time",
        ((FormPart("Service life", within="life"), FormPart("Reference period calculator", within="conversion")),),
    ),
)


def used_names(analysis: "Reliability") -> set[str]:
    return {*analysis.system.names, *(each.name.strip() for each in analysis.updating.observations)}


def job(analysis: "Reliability") -> SystemsJob:
    system, life = analysis.system, analysis.life
    observations = (each.replace(description="") for each in analysis.updating.observations if not each.is_blank)
    return SystemsJob(
        system=system.replace(modes=tuple(mode.replace(description="") for mode in system.modes if mode.name.strip())),
        updating=Updating(observations=tuple(observations)),
        life=ServiceLife(**{field: value for field, value in life if life.applies(field)}),
        equal_members=analysis.equal_members,
        conversion=analysis.conversion,
    )


def compute(
    extras: SystemsJob,
    formula: Formula,
    joint: "JointModel",
    *,
    pf: float | None,
    beta: float | None,
    seed: int,
    target_cov: float,
    limit: int,
    progress: Progress,
) -> SystemsResult:
    """`formula` is as typed, and `pf` and `beta` are the headline's. A part with no result becomes a warning."""
    if extras == SystemsJob():
        return SystemsResult()
    from offshore_risk_gui.analyses.reliability.systems.solver import Solver

    return Solver(formula, joint, Chance(pf, beta), seed, target_cov, limit, progress).solve(extras)


def _linkable(analysis: "Reliability", result: SystemsResult) -> Iterator[tuple[str, str, Chance]]:
    life, conversion = analysis.life, analysis.conversion
    if any(not each.is_blank for each in analysis.updating.observations):
        yield "updated", "after the observations", result.updating.updated if result.updating else Chance()
    if life.loading is not Loading.OFF:
        span = counted(life.duration, life.unit.value) if life.duration else "the service life"
        yield "life", f"in {span}", result.life.steps[-1].cumulative if result.life else Chance()
        yield (
            "worst_step",
            f"in the worst {life.unit.value}",
            result.life.worst.conditional if result.life else Chance(),
        )
    if conversion.beta is not None:
        found = result.conversion
        label = f"converted to {format_input(conversion.wanted)} yr"
        yield "converted", label, (found.correlated or found.independent) if found else Chance()


def outputs(analysis: "Reliability") -> tuple[Output, ...]:
    step = convert(analysis.life.unit.seconds, Unit.SECOND, Unit.YEAR)
    years = {"life": step * (analysis.life.duration or 0), "worst_step": step, "converted": analysis.conversion.wanted}
    return tuple(
        output
        for key, label, _ in _linkable(analysis, SystemsResult())
        for output in (
            Output(f"{key}_pf", f"failure probability {label}", Unit.PROBABILITY, years.get(key)),
            Output(f"{key}_beta", f"reliability index {label}", Unit.NUMBER),
        )
    )


def figures(analysis: "Reliability", result: SystemsResult) -> dict[str, Any]:
    """A number or None for each output, and the details of each part that was computed."""
    details = {key: part for key, part in asdict(result).items() if key != "warnings" and part is not None}
    linkable = _linkable(analysis, result)
    return {f"{key}_{name}": value for key, _, chance in linkable for name, value in asdict(chance).items()} | details
