"""What stops a long-term fatigue analysis, short of the numbers in its data tables."""

from collections.abc import Iterator, Sequence
from itertools import islice

from offshore_risk_gui.analyses.fatigue.checks import curve_problems
from offshore_risk_gui.analyses.fatigue.joint_links import joint_link_problems
from offshore_risk_gui.analyses.fatigue_long_term.job import job_of
from offshore_risk_gui.analyses.fatigue_long_term.spec import Abscissa, Law, Loading, LongTermFatigue
from offshore_risk_gui.core.fields import fields_of
from offshore_risk_gui.core.problems import Problem
from offshore_risk_gui.core.spec import Record
from offshore_risk_gui.model.data_table import DataColumn
from offshore_risk_gui.model.study import Study

_FIELDS = fields_of(LongTermFatigue)
_NEEDED = ("shape", "largest_range", "height_scale", "cycles", "duration", "damping")
_ASKED = {
    "period": "Say whether the periods of the scatter diagram are Tp or Tz.",
    "abscissa": "Say whether the first column of the frequency table is in Hz, rad/s or seconds.",
}
_TABLES = {
    "bins": ("the histogram", ("stress_range", "count")),
    "waves": ("the waves", ("height", "count")),
    "laws": ("the stress-height laws", ()),
    "runs": ("the structural runs", ("height", "stress_range")),
}
_DATA = {
    "scatter": "Paste or import a scatter diagram.",
    "transfer": "Paste or import the transfer functions: frequency or period, then a column for each heading.",
    "stress_spectrum": "Paste or import the stress spectrum: frequency, then spectral density.",
}
_ABSCISSAE = {
    Abscissa.HERTZ: ("hz", "1/s"),
    Abscissa.RADIANS: ("rad/s", "rad/sec", "omega", "ω"),
    Abscissa.PERIOD: ("s", "sec", "period", "wave period"),
}
_MOST_LISTED = 20


def stated_abscissa(column: DataColumn) -> Abscissa | None:
    """What a column's own unit or name says that it is."""
    words = (column.unit or column.name).strip().casefold()
    return next((abscissa for abscissa, names in _ABSCISSAE.items() if words in names), None)


def problems(analysis: LongTermFatigue) -> Iterator[Problem]:
    yield from _curves(analysis)
    for name in filter(analysis.applies, _DATA):
        asked = "period" if name == "scatter" else "abscissa"
        if not getattr(analysis, name).row_count:
            yield Problem.error(_DATA[name], analysis.id, name)
        elif getattr(analysis, asked) is None:
            yield Problem.error(_ASKED[asked], analysis.id, asked)
    for name in filter(analysis.applies, _NEEDED):
        if getattr(analysis, name) is None:
            yield Problem.error(f"Enter “{_FIELDS[name].title}”.", analysis.id, name)
    for name in filter(analysis.applies, _TABLES):
        yield from list(_rows(analysis, name))[:_MOST_LISTED]
    if analysis.applies("headings"):
        yield from _missing(analysis.headings, ("name", "share"), "the headings")
    yield from _contradictions(analysis)


def link_problems(analysis: LongTermFatigue, study: Study) -> Iterator[Problem]:
    job = job_of(analysis)
    found = (
        problem
        for spot in job.hot_spots
        for problem in joint_link_problems(study, spot.id, spot.scf, spot.thickness, job.largest_range, spot.name)
    )
    return islice(found, _MOST_LISTED)


def _curves(analysis: LongTermFatigue) -> Iterator[Problem]:
    """Each curve is spoken of once, however many hot spots use it."""
    spots, said = analysis.entered, set[str]()
    plain = [spot for spot in spots if spot.curve is None]
    found: list[Problem] = []
    if plain or not spots:
        thickness = next((spot.thickness for spot in plain if spot.thickness), analysis.thickness)
        found += curve_problems(analysis.model_copy(update={"thickness": thickness}))
    for spot in spots:
        if spot.curve:
            found += curve_problems(spot.model_copy(update={"thickness": spot.thickness or analysis.thickness}))
    for problem in found:
        if problem.text not in said:
            said.add(problem.text)
            yield problem


def _missing(rows: Sequence[Record], needed: Sequence[str], title: str) -> Iterator[Problem]:
    for number, row in enumerate(rows, 1):
        for name in needed:
            if getattr(row, name) in (None, "") and not getattr(row, "is_blank", False):
                text = f"Row {number} of {title} has nothing under “{fields_of(type(row))[name].title}”."
                yield Problem.error(text, row.id, name)


def _rows(analysis: LongTermFatigue, name: str) -> Iterator[Problem]:
    (title, needed), rows = _TABLES[name], getattr(analysis, name)
    if all(row.is_blank for row in rows):
        yield Problem.error(f"Enter {title}.", analysis.id, name)
    dynamic = ("period",) if name == "waves" and analysis.natural_period is not None else ()
    yield from _missing(rows, (*needed, *dynamic), title)
    if name == "laws":
        yield from _laws(rows)


def _laws(laws: Sequence[Law]) -> Iterator[Problem]:
    seen = set()
    for number, law in enumerate(laws, 1):
        if law.is_blank:
            continue
        given = tuple(value is not None for value in (law.c, law.g, law.a1, law.a2))
        if given not in ((True, True, False, False), (False, False, True, True)):
            yield Problem.error(f"Law {number} needs either c and g, or a1 and a2.", law.id, "c")
        if law.direction.casefold() in seen:
            yield Problem.error(f"Law {number} is for the same direction as an earlier one.", law.id, "direction")
        seen.add(law.direction.casefold())


def _contradictions(analysis: LongTermFatigue) -> Iterator[Problem]:
    """Between what was chosen and what the pasted tables say of themselves."""
    if analysis.applies("period") and analysis.period and analysis.scatter.columns:
        named = analysis.scatter.columns[0].role
        if named and named != analysis.period:
            words = "a mean or energy period" if named == "other" else named.capitalize()
            text = f"The scatter diagram's own labels speak of {words}, but it is read as {analysis.period.label}."
            yield Problem.warning(text, analysis.id, "period")
    table = analysis.transfer if analysis.loading is Loading.SPECTRAL else analysis.stress_spectrum
    if not (analysis.applies("abscissa") and analysis.abscissa and table.columns):
        return
    stated = stated_abscissa(table.columns[0])
    if stated and stated is not analysis.abscissa:
        text = f"The first column is headed as {stated.label}, but is read as {analysis.abscissa.label}."
        yield Problem.warning(text, analysis.id, "abscissa")
    wanted = "MPa/m"
    if analysis.loading is Loading.STRESS_SPECTRUM:
        wanted = "MPa²/(rad/s)" if analysis.abscissa is Abscissa.RADIANS else "MPa²/Hz"
        if analysis.abscissa is Abscissa.PERIOD:
            yield Problem.error("A stress spectrum must be given against Hz or rad/s.", analysis.id, "abscissa")
    if odd := [c for c in table.columns[1:] if c.unit and _plain(c.unit) not in (_plain(wanted), "mpa2srad")]:
        yield Problem.warning(
            f"“{odd[0].name}” is headed {odd[0].unit}, but is read as {wanted}. Nothing is converted.", analysis.id
        )


def _plain(unit: str) -> str:
    return "".join(filter(str.isalnum, unit.casefold().replace("²", "2"))).replace("nmm2", "mpa")
