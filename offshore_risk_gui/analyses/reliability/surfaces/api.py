"""All that the reliability kind calls for response surfaces. Importing it loads no numpy."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from offshore_risk_gui.analyses.reliability.surfaces.columns import problems, response_names, variables_used
from offshore_risk_gui.analyses.reliability.surfaces.report import blocks, figures, input_blocks
from offshore_risk_gui.analyses.reliability.surfaces.result import SurfaceResult
from offshore_risk_gui.analyses.reliability.surfaces.sheets import RunColumnSheet, RunSheet
from offshore_risk_gui.analyses.reliability.surfaces.spec import Surfaces
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.editors import FormPart, GridPart, Page

if TYPE_CHECKING:
    from offshore_risk_gui.analyses.reliability.surfaces.responses import Responses
    from offshore_risk_gui.methods.reliability.limit_state import LimitState

__all__ = [
    "PAGES",
    "SurfaceResult",
    "blocks",
    "examine",
    "figures",
    "fit",
    "input_blocks",
    "problems",
    "response_names",
    "variables_used",
]

PAGES = (
    Page(
        "Response surfaces",
        (GridPart("Runs", RunSheet), (GridPart("Columns", RunColumnSheet), FormPart("Surfaces", within="surfaces"))),
    ),
)


def fit(surfaces: Surfaces, variables: Collection[str], wanted: Collection[str]) -> "Responses":
    from offshore_risk_gui.analyses.reliability.surfaces.responses import fit_responses

    return fit_responses(surfaces, variables, wanted)


def examine(
    surfaces: Surfaces,
    responses: "Responses",
    state: "LimitState | None",
    constants: Mapping[str, float],
    *,
    pf: float | None,
    seed: int,
    progress: Progress,
) -> SurfaceResult:
    """The quality and the reach of the fitted responses, and the surfaces of g that were asked for."""
    from offshore_risk_gui.analyses.reliability.surfaces.methods import surface_methods
    from offshore_risk_gui.analyses.reliability.surfaces.responses import examine_responses

    result = examine_responses(responses, state, constants, seed, progress)
    methods = surface_methods(surfaces, state, pf, seed, progress) if state is not None else {}
    faults = (
        Problem.warning(f"The surface “{method.label}” is unreliable here: {run.fault}. The result does not use it.")
        for method, run in methods.items()
        if run.fault
    )
    return replace(result, methods=methods, warnings=(*result.warnings, *faults))
