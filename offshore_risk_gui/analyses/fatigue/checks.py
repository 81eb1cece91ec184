"""What is wrong with a curve, and where a loading leaves its range."""

from collections.abc import Iterator

from offshore_risk_gui.analyses.fatigue.library import CONFIRMED, STATUS_MEANINGS
from offshore_risk_gui.analyses.fatigue.spec import CurveSettings
from offshore_risk_gui.core.fields import fields_of, input_text
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.fatigue.sn_curve import FEWEST_CYCLES, SNCurve

_SECOND_SLOPE = ("log_a2", "m2", "knee_cycles")
_LARGEST_STEP = 0.05
_FIELDS = fields_of(CurveSettings)


def curve_problems(settings: CurveSettings, record: Id | None = None) -> Iterator[Problem]:
    """For a kind's `check`. The warnings go with the result into every export."""
    record = record or getattr(settings, "id", None)
    if settings.curve is None:
        yield Problem.error('Choose an S-N curve (on the command line, --set curve="DNV D air").', record, "curve")
        return
    needed = ["log_a1", "m1"]
    if any(getattr(settings, name) is not None for name in _SECOND_SLOPE):
        needed += _SECOND_SLOPE
    if getattr(settings, "thickness", None) is not None:
        needed.append("thickness_exponent")
    if settings.thickness_exponent:
        needed.append("reference_thickness")
    if missing := [name for name in needed if getattr(settings, name) is None]:
        for name in missing:
            yield Problem.error(f"The S-N curve has no value for “{_FIELDS[name].title}”.", record, name)
        return
    for text in (*_provenance(settings), *_step_at_knee(settings.sn_curve)):
        yield Problem.warning(text, record, "curve")


def _provenance(settings: CurveSettings) -> Iterator[str]:
    known = settings.library_curve
    if known is None:
        return
    if changed := settings.changed_numbers:
        listed = "; ".join(
            f"{_FIELDS[name].title} is {input_text(getattr(settings, name)) or 'empty'}, "
            f"not {input_text(known.numbers[name]) or 'empty'}"
            for name in changed
        )
        yield f"The study's numbers for {settings.curve} are used, and differ from the library's: {listed}."
    if known.status != CONFIRMED:
        words = (f"S-N curve {settings.curve}: {known.status}.", STATUS_MEANINGS[known.status], known.note)
        yield f"{' '.join(filter(None, words))} Check it against {known.edition}."


def _step_at_knee(curve: SNCurve) -> Iterator[str]:
    if curve.second and curve.knee_cycles:
        ratio = 10 ** curve.second[0] / curve.knee_range ** curve.second[1] / curve.knee_cycles
        if abs(ratio - 1) > _LARGEST_STEP:
            yield f"The S-N curve's slopes do not meet: at the knee the second gives {format_number(ratio, 3)} times N."


def loading_problems(settings: CurveSettings, largest_range: float, scf: float = 1.0) -> Iterator[Problem]:
    """For a result's warnings. `largest_range` is in MPa, with the SCF and the thickness factor in it."""
    limit = settings.sn_curve.range_at(FEWEST_CYCLES)
    if largest_range > limit:
        yield Problem.warning(
            f"The largest range, {format_number(largest_range)} MPa, is above the {format_number(limit)} MPa that "
            f"the curve allows for {format_number(int(FEWEST_CYCLES))} cycles. That is low-cycle fatigue, where the "
            "curve does not hold (the limit is unconfirmed). Check the unit of the stresses."
        )
    if scf > 10 and (settings.curve or "").startswith("DNV T2012") and settings.thickness_exponent != 0.3:
        yield Problem.warning("Above an SCF of 10 this curve's thickness exponent is 0.30. Set it in an own curve.")
