"""From a job to its figures and blocks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from offshore_risk_gui.analyses.fatigue_reliability import models, working
from offshore_risk_gui.analyses.fatigue_reliability.detection import detection, detection_chart
from offshore_risk_gui.analyses.fatigue_reliability.report import Timeline, charts, year_table
from offshore_risk_gui.analyses.fatigue_reliability.result import FatigueReliabilityResult
from offshore_risk_gui.analyses.fatigue_reliability.spec import (
    POD_PRESETS,
    POD_SOURCE,
    FatigueReliability,
    Fitted,
    Model,
    number,
)
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.fatigue.crack_growth import CrackModel, Exponential, Lognormal
from offshore_risk_gui.methods.fatigue.crack_growth_calibration import fitted_years
from offshore_risk_gui.methods.fatigue.inspection import Evidence
from offshore_risk_gui.methods.fatigue.inspection_plan import Outlook
from offshore_risk_gui.methods.fatigue.inspection_sampling import sample_count
from offshore_risk_gui.methods.fatigue.life_reliability import History, Probabilities
from offshore_risk_gui.report.blocks import Axis, Block, Chart, Fact, Facts, Series, Tone

_LARGEST_ERROR = 0.1
_FEWEST_EFFECTIVE = 100
_LARGEST_MISFIT = 0.25
_USUAL_GROWTH = (3e-6, 1e-2)
"""In mm a cycle at ΔK = 1000 MPa√mm: a wide band around the JCSS value in air, 2.6e-4."""

_CUMULATIVE = "Cumulative: having failed by the end of that year."
_RESTARTS = "It starts again at each inspection made, which the joint is known to have survived."
_CHAINED = "With the plan it is 1 − Π(1 − annual), so planned inspections do not restart it."
_SAMPLING = (
    "Joints are sampled within each year of failure, whose probability is exact given the other variables. An "
    "inspection weights each by 1 − PoD(a) if nothing was found, or by PoD(a) and any sizing error's density."
)


def solve(job: FatigueReliability, progress: Progress) -> FatigueReliabilityResult:
    run = _Run(job, progress)
    if job.has_crack:
        run.crack_growth()
    else:
        run.lognormal_format()
    blocks = (*run.key_figures, *run.curves, *run.working, *run.tables)
    return FatigueReliabilityResult(figures=run.figures, blocks=blocks, warnings=tuple(run.warnings))


@dataclass
class _Run:
    """Gathers the parts of a result, which are computed in another order than they are shown."""

    job: FatigueReliability
    progress: Progress
    figures: dict[str, Any] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    key_figures: list[Block] = field(default_factory=list)
    curves: list[Block] = field(default_factory=list)
    working: list[Block] = field(default_factory=list)
    tables: list[Block] = field(default_factory=list)

    def __post_init__(self) -> None:
        life, year = number(self.job, "service_life"), resolved(self.job.year)
        self.years, self.target = math.ceil(life), resolved(self.job.target)
        if life != self.years:
            self.warn(f"The service life is rounded up to {self.years} whole years.", "service_life")
        if year is not None and (year != int(year) or year > self.years):
            raise Refusal(f"The chosen year must be a whole number from 1 to {self.years}.", self.job.id, "year")
        self.year = int(year or self.years)
        self.figures |= {"year": self.year, "service_life_years": self.years}

    def warn(self, text: str, field: str | None = None) -> None:
        self.warnings.append(Problem.warning(text, self.job.id, field))

    def verdict(self, line: Timeline) -> list[Fact]:
        return [] if self.target is None else [line.verdict(self.target)]

    def life_history(self) -> History:
        job, life = self.job, models.life_model(self.job)
        if job.life_model is Model.ONE_SLOPE:
            slope = number(job, "slope")
            self.working.append(working.one_slope_working(life, slope, self.years))
            self.figures |= {"median_life_years": life.median_life(slope), "sigma_ln_life": life.life_log_sd(slope)}
            self.figures["cov_a"] = math.sqrt(math.expm1(life.curve_log_sd**2))
            return life.one_slope(slope, self.years)
        curve, cycles, shape = job.sn_curve, number(job, "cycles_per_year"), number(job, "weibull_shape")
        try:
            scale = life.weibull_scale(curve, cycles, shape)
        except ValueError:
            raise Refusal("No stress gives that life on this curve.", job.id, "design_curve_life") from None
        median = life.median_factor / float(curve.weibull_damage(cycles, scale * life.stress_median, shape))
        self.working.append(working.two_slope_working(life, scale, median))
        self.figures |= {"median_life_years": median, "weibull_scale_mpa": scale}
        return life.two_slopes(curve, cycles, scale, shape, self.years)

    def lognormal_format(self) -> None:
        line = Timeline("S-N model", self.life_history(), self.year)
        how = "closed form" if self.job.model is Model.ONE_SLOPE else "numerical integration"
        advice = "An S-N model has no crack to inspect. Choose crack growth, and calibrate that to this model."
        facts = [*line.facts(how), *self.verdict(line), Fact("Inspections", "not counted", method=advice)]
        self.figures |= line.figures()
        self.key_figures.append(Facts("Failure probability", facts))
        self.curves += charts([line], self.target, (), _CUMULATIVE)
        self.tables.append(year_table("Year by year", line, self.target, _CUMULATIVE))

    def crack_growth(self) -> None:
        job, model = self.job, models.crack_model(self.job)
        evidence = models.evidence(job, self.years)
        wanted = self.life_history().cumulative if job.life_model else None
        if wanted:
            if not model.is_random and job.fitted is not Fitted.C_AND_SCATTER:
                raise Refusal("A crack model with no scatter cannot be calibrated. Fit C's scatter.", job.id, "fitted")
            self.progress(None, "Calibrating")
            model = models.calibrated(job, model, wanted)
        self.check_model(model)
        life = model.median_integral / model.median_rate
        self.figures |= {"cycles_at_medians": life * model.cycles_per_year, "life_at_medians_years": life}
        self.figures["depth_at_medians_mm"] = model.median_depths(range(1, self.years + 1)).tolist()
        self.working += [working.growth_working(job, model), *working.growth_curve(job, model)]
        if not model.is_random:
            self.warn("Nothing is uncertain, so there is a growth curve but no probability, updating or plan.")
            return
        outlook = Outlook(model, self.years, (), job.samples, job.seed, self.progress)
        lines = [Timeline("No inspection", outlook.history, self.year)]
        if wanted:
            self.report_fit(model, wanted, outlook.history.cumulative)
        if evidence:
            outlook = Outlook(model, self.years, evidence, job.samples, job.seed, self.progress)
            if not outlook.effective_size:
                text = "No sampled crack agrees with the inspections. Check them, the sizing errors and the model."
                raise Refusal(text, job.inspections[-1].id, "finding")
            lines.append(Timeline("Inspections made", outlook.history, self.year, evidence[-1].time))
        self.report_outlook(outlook, lines, evidence)

    def report_outlook(self, outlook: Outlook, lines: list[Timeline], evidence: Sequence[Evidence]) -> None:
        job, line = self.job, lines[-1]
        note = f"{_CUMULATIVE} {_RESTARTS}" if evidence else _CUMULATIVE
        title = "Given the inspections made" if evidence else "With no inspection"
        self.figures |= {**line.figures(), "effective_sample_size": outlook.effective_size, "seed": job.seed}
        self.key_figures.append(Facts(title, [*line.facts(), *self.verdict(line)]))
        self.tables.append(year_table(f"Year by year, {title.lower()}", line, self.target, note))
        if self.year not in line.ahead:
            self.warn(f"Year {self.year} is past: its probability is as it stood before later inspections.", "year")
        sizes, dates = [outlook.effective_size], list[int]()
        if job.plan and self.target is not None and _has_known_crack(evidence):
            self.warn("No plan is made: a plan assumes that nothing is found, but a crack was found and not repaired.")
        elif job.plan and self.target is not None:
            plan = outlook.plan(detection(job, job.pod), self.target)
            planned = Timeline("With the plan", plan.history, self.year, line.now, ", with the plan")
            dates = list(plan.dates)
            self.report_plan(planned, dates, plan.unmet)
            if dates:
                note, sizes = f"{note} {_CHAINED}", [*sizes, plan.effective_size]
                lines.append(planned)
                self.tables.append(year_table("Year by year, with the plan", planned, self.target, note, dates))
        self.curves += charts(lines, self.target, dates, note)
        self.report_sampling(lines[1:] if evidence else lines, min(sizes))
        if evidence or dates:
            self.curves.append(detection_chart(job))
            pods = {row.pod or job.pod for row in job.inspections} | ({job.pod} if dates else set())
            if pods & POD_PRESETS.keys():
                self.warn(f"The detection curve is unconfirmed. {POD_SOURCE}", "pod")

    def report_plan(self, line: Timeline, dates: Sequence[int], unmet: Sequence[int]) -> None:
        self.figures |= {**line.figures("planned_"), "inspect_at_end_of_years": dates, "plan_meets_target": not unmet}
        rule = (
            "At the end of the year before each that would exceed the target. The plan assumes that nothing is "
            "found: enter each result, and it is made anew."
        )
        none = "none can help" if unmet else "none needed"
        facts = [Fact("Inspect at the end of years", _listed(dates) or none, method=rule), *self.verdict(line)]
        if unmet:
            text = (
                f"No plan of yearly inspections by this method meets the target. Years above it: "
                f"{_listed(unmet)}. Use a better method, lower the stresses or improve the detail."
            )
            self.warn(text, "target")
        self.key_figures.append(Facts("With the inspection plan", [*facts, *(line.facts() if dates else ())]))

    def report_sampling(self, lines: Sequence[Timeline], size: float) -> None:
        error = max(_relative_errors(lines), default=0.0)
        facts = [
            Fact("Samples for each year", sample_count(self.job.samples), method=_SAMPLING),
            Fact("Seed", self.job.seed, method="Standard errors are from 16 independent sets of Sobol points."),
            Fact("Effective sample size", round(size), method="(Σw)²/Σw² over all years, after the inspections."),
        ]
        self.working.append(Facts("Sampling", facts))
        if error > _LARGEST_ERROR or size < _FEWEST_EFFECTIVE:
            text = (
                f"The sampling is coarse: a standard error is {error:.0%} of its probability, and the effective "
                f"sample size is {size:.0f}. Raise the number of samples."
            )
            self.warn(text, "samples")

    def report_fit(self, model: CrackModel, wanted: Probabilities, found: Probabilities) -> None:
        years = fitted_years(wanted)
        gaps = [found.beta[year - 1] - wanted.beta[year - 1] for year in years]
        largest, mean = max(gaps, key=abs), math.sqrt(sum(gap**2 for gap in gaps) / len(gaps))
        poor = abs(largest) > _LARGEST_MISFIT
        fit = {"ln_c_mean": model.c.log_median, "ln_c_sd": model.c.log_sd, "initial_depth_mm": _mean_depth(model)}
        self.figures["calibration"] = {**fit, "largest_beta_difference": largest, "rms_beta_difference": mean}
        fitted = {
            Fitted.C: [Fact("Fitted mean of ln C", model.c.log_median, method="C in mm/cycle and MPa√mm.", digits=5)],
            Fitted.DEPTH: [Fact("Fitted mean initial depth", _mean_depth(model), "mm")],
        }
        fitted[Fitted.C_AND_SCATTER] = [*fitted[Fitted.C], Fact("Fitted deviation of ln C", model.c.log_sd)]
        method = (
            f"Least squares on the cumulative β, years {years[0]} to {years[-1]}. Fitted values replace the inputs."
        )
        sign = "Crack model less S-N model: above 0, the crack model is the less cautious."
        facts = [
            *fitted[self.job.fitted],
            Fact("Root mean square difference in β", mean, method=method, digits=2),
            Fact("Largest difference in β", largest, method=sign, tone=Tone.BAD if poor else None, digits=2),
        ]
        times = [float(year) for year in range(1, self.years + 1)]
        series = [Series("S-N model", times, wanted.beta), Series("Calibrated crack model", times, found.beta)]
        chart = Chart("Fit to the S-N model", Axis("Years in service"), Axis("Cumulative β"), series)
        self.working[1:1] = [Facts("Calibration to the S-N model", facts), chart]
        if poor:
            text = (
                f"The crack model fits the S-N model poorly: β differs by up to {abs(largest):.2f}. Fit C and its "
                "scatter, or bring the CoVs of the stress and of Y nearer to that of B."
            )
            self.warn(text, "fitted")

    def check_model(self, model: CrackModel) -> None:
        job = self.job
        growth = math.exp(model.c.log_median) * 1000**model.slope
        if not _USUAL_GROWTH[0] <= growth <= _USUAL_GROWTH[1]:
            text = (
                f"C and m give {format_number(growth, 2)} mm a cycle at ΔK = 1000 MPa√mm, far from the 2.6e-4 of steel "
                f"in air. Check {'the loading against the S-N life' if job.life_model else 'the units of C'}."
            )
            self.warn(text, "c_units")
        if job.geometry:
            depths = [number(point, "depth") for point in job.geometry]
            if min(depths) > model.initial_depth.value(0.0) or max(depths) < number(job, "critical_depth"):
                text = (
                    "The geometry factors do not reach from the initial to the critical depth. The end values are held."
                )
                self.warn(text, "shape")


def _has_known_crack(evidence: Sequence[Evidence]) -> bool:
    findings = [each for each in evidence if each.found]
    return bool(findings) and not findings[-1].repaired


def _relative_errors(lines: Sequence[Timeline]) -> Iterator[float]:
    for line in lines:
        for _, series, at in line.outputs.values():
            if not series.is_bound(at):
                yield series.error[at] / series.pf[at]


def _mean_depth(model: CrackModel) -> float:
    law = model.initial_depth
    assert isinstance(law, Lognormal | Exponential)
    return law.mean if isinstance(law, Exponential) else math.exp(law.log_median + law.log_sd**2 / 2)


def _listed(years: Sequence[int]) -> str:
    """Runs of three or more as "4 to 9"."""
    runs: list[list[int]] = []
    for year in years:
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
