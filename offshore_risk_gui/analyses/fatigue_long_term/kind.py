"""Long-term fatigue, as the shell sees it."""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import Any

from offshore_risk_gui.analyses.fatigue.report import curve_figures
from offshore_risk_gui.analyses.fatigue.spec import FatigueSettings
from offshore_risk_gui.analyses.fatigue_long_term import sheets
from offshore_risk_gui.analyses.fatigue_long_term.checks import link_problems, problems
from offshore_risk_gui.analyses.fatigue_long_term.job import job_of
from offshore_risk_gui.analyses.fatigue_long_term.report import LongTermSubject, input_blocks, result_blocks
from offshore_risk_gui.analyses.fatigue_long_term.result import LongTermResult, SpotLife
from offshore_risk_gui.analyses.fatigue_long_term.spec import Loading, LongTermFatigue
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.model.editors import FormPart, GridPart, Page
from offshore_risk_gui.model.kind import Kind
from offshore_risk_gui.model.study import Study
from offshore_risk_gui.report.blocks import Block

_LOADING = FormPart(
    "Loading",
    (
        *("loading", "period", "spectrum", "gamma", "method", "counts", "shape", "largest_range", "reference_cycles"),
        *("height_scale", "cycles", "duration", "law_source", "abscissa", "ordinate", "cut_off"),
        *("natural_period", "damping"),
    ),
)
_DESIGN = FormPart("Design", (*FatigueSettings.model_fields, "equivalent_slope"))
_HEADINGS = GridPart("Headings", sheets.HeadingSheet)


def _with(field: str) -> Callable[[LongTermFatigue], bool]:
    return lambda analysis: analysis.applies(field)


def _page(title: str, sheet: Any) -> Page:
    return Page(title, (GridPart(title, sheet),), _with(sheet.field))


class LongTermKind(Kind[LongTermFatigue, LongTermFatigue, LongTermResult]):
    name = "fatigue_long_term"
    title = "Long-term fatigue"
    summary = "The lives of hot spots from a scatter diagram, waves, a histogram or a Weibull law."
    spec = LongTermFatigue
    editor = (
        Page("Method", ((_LOADING, _DESIGN),)),
        _page("Scatter diagram", sheets.DiagramSheet),
        Page(
            "Transfer functions",
            ((GridPart("Transfer functions", sheets.TransferSheet), _HEADINGS),),
            _with("transfer"),
        ),
        _page("Stress spectrum", sheets.StressSpectrumSheet),
        _page("Histogram", sheets.BinSheet),
        _page("Waves", sheets.WaveSheet),
        _page("Stress-height laws", sheets.LawSheet),
        _page("Structural runs", sheets.RunSheet),
        Page("Headings", (_HEADINGS,), lambda analysis: analysis.loading is Loading.WEIBULL_WAVES),
        _page("Hot spots", sheets.HotSpotSheet),
        Page(
            "Columns",
            (
                (
                    GridPart("Of the scatter diagram", sheets.PeriodSheet),
                    GridPart("Of the transfer functions", sheets.TransferColumnSheet),
                ),
            ),
            _with("scatter"),
        ),
    )

    def check(self, analysis: LongTermFatigue, study: Study) -> Iterable[Problem]:
        yield from problems(analysis)
        yield from link_problems(analysis, study)

    def job(self, analysis: LongTermFatigue, study: Study) -> LongTermFatigue:
        return job_of(analysis)

    def evaluate(self, job: LongTermFatigue, progress: Progress) -> LongTermResult:
        from offshore_risk_gui.analyses.fatigue_long_term.compute import compute

        return compute(job, progress)

    def warm_up(self) -> None:
        import_module("offshore_risk_gui.analyses.fatigue_long_term.compute")

    def figures(self, analysis: LongTermFatigue, study: Study, result: LongTermResult) -> Mapping[str, Any]:
        listed = result.lives if analysis.entered else ()
        return {
            **_described(result.lives[0]),
            **_checked(result.most_used),
            "loading": analysis.loading.value,
            "equivalent_slope": analysis.equivalent_slope,
            **result.figures,
            **{f"{life.spot.key}.{key}": value for life in listed for key, value in life.figures().items()},
            "hot_spots": [_described(life) for life in listed],
        }

    def inputs(self, subject: LongTermSubject) -> Iterable[Block]:
        return input_blocks(subject)

    def results(self, subject: LongTermSubject, result: LongTermResult) -> Iterable[Block]:
        return result_blocks(subject.analysis, result)


def _checked(life: SpotLife) -> dict[str, Any]:
    return {"usage": life.usage, "passes": None if life.usage is None else life.usage <= 1}


def _described(life: SpotLife) -> dict[str, Any]:
    return {
        "hot_spot": life.spot.name,
        **life.figures(),
        **_checked(life),
        "stress_factor": life.factor,
        "allowable_range": life.allowable_range,
        "curve": curve_figures(life.spot),
    }


KIND = LongTermKind()
