"""Counting every channel, with its gaps named and treated as the user chose."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from offshore_risk_gui.analyses.fatigue.checks import loading_problems
from offshore_risk_gui.analyses.fatigue_history.channels import Channel, Clock, Flags, Floats, channels_of, clock_of
from offshore_risk_gui.analyses.fatigue_history.result import ChannelCount, HistoryResult, Principal
from offshore_risk_gui.analyses.fatigue_history.spec import Gaps, HistorySettings, Residue
from offshore_risk_gui.analyses.fatigue_history.spectrum import spectrum_of
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.progress import Progress
from offshore_risk_gui.core.spec import resolved
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.methods.fatigue.rainflow import listed, rainflow
from offshore_risk_gui.methods.fatigue.rosette import PlaneStress
from offshore_risk_gui.methods.fatigue.sn_curve import equivalent_range
from offshore_risk_gui.model.data_sheets import data_row_id

Listed = tuple[Floats, Floats, Floats]

_ROWS_NAMED = 8
_DIRECTIONS = range(-80, 91, 10)
_TREATMENTS = {
    Gaps.SPLIT: "The parts are counted separately, which loses the cycles that span a gap.",
    Gaps.JOIN: "The series is joined there, which can make ranges that never occurred.",
}


def compute(job: HistorySettings, progress: Progress) -> HistoryResult:
    clock, warnings = clock_of(job), list[Problem]()
    counts: list[ChannelCount] = []
    reported: tuple[ChannelCount, Listed] | None = None
    for channel in channels_of(job):
        progress(None, f"Counting {shorten(channel.name)}")
        count, cycles = _counted(job, channel, clock, warnings, progress)
        counts.append(count)
        if job.channel in ("", count.name) and (reported is None or _severity(count) > _severity(reported[0])):
            reported = count, cycles
    if reported is None:
        names = ", ".join(f"“{shorten(count.name)}”" for count in counts)
        raise Refusal(f"There is no channel “{shorten(job.channel)}”. The channels are {names}.", field="channel")
    count, cycles = reported
    largest = max(each.largest_range for each in counts) * job.stress_factor
    warnings += loading_problems(job, largest, resolved(job.scf) or 1.0)
    if job.design_life is not None and count.duration is None:
        text = "There is no life and no design check without a time column, the samples per second or the duration."
        warnings.append(Problem.warning(text, field="sampling_rate"))
    return HistoryResult(
        channels=tuple(counts),
        reported=count,
        spectrum=spectrum_of(*cycles, job.sn_curve, job.stress_factor) if count.cycles else None,
        stress_factor=job.stress_factor,
        thickness_factor=job.thickness_factor,
        warnings=tuple(warnings),
    )


def _severity(count: ChannelCount) -> tuple[float, float]:
    return count.damage_per_year or 0.0, count.damage


def _counted(
    job: HistorySettings, channel: Channel, clock: Clock, warnings: list[Problem], progress: Progress
) -> tuple[ChannelCount, Listed]:
    present = channel.present
    jumps = clock.jumps[: max(len(present) - 1, 0)]
    unbroken = present[1:] & present[:-1] & ~jumps
    # Where each part but the first begins, among the numbers that are present.
    starts = np.flatnonzero(~np.r_[False, unbroken][: len(present)][present])[1:]
    warnings += _gap_problems(job, channel.name, present, jumps, len(starts) > 0)

    def cycles_of(stress: Floats) -> Listed:
        parts = np.split(stress[present], starts if job.gaps is Gaps.SPLIT else [])
        return listed(*(rainflow(part, job.residue is Residue.REPEATING) for part in parts))

    def damage_of(cycles: Listed) -> float:
        return job.sn_curve.damage(cycles[0] * job.stress_factor, cycles[2])

    stress, principal = channel.stress, None
    if isinstance(stress, PlaneStress) and present.any():
        damages = {}
        for angle in _directions(stress, present):
            progress(None, f"Counting {shorten(channel.name)} at {angle:.0f}°")
            damages[angle] = damage_of(cycles_of(stress.normal(angle)))
        principal = _principal(stress, max(damages, key=damages.__getitem__))
    if isinstance(stress, PlaneStress):
        stress = stress.normal(principal.counted_angle if principal else 0.0)
    ranges, _, counts = cycles = cycles_of(stress)
    total = float(counts.sum())
    count = ChannelCount(
        name=channel.name,
        samples=int(present.sum()),
        duration=None if clock.steps is None else float(clock.steps[: len(unbroken)][unbroken].sum()) or None,
        cycles=total,
        damage=damage_of(cycles),
        largest_range=float(ranges.max(initial=0.0)),
        equivalent_range=equivalent_range(ranges, counts, job.sn_curve.m1, job.equivalent_cycles or total),
        equivalent_cycles=job.equivalent_cycles or total,
        principal=principal,
    )
    return count, cycles


def _directions(stress: PlaneStress, present: Flags) -> list[float]:
    """The principal directions of the largest change, which are the worst if the loading is proportional, and a fan."""
    change = PlaneStress(*(part[present] - part[present].mean() for part in stress))
    angle = float(change.angle()[np.hypot(change.along, change.shear).argmax()])
    return [angle, angle - 90 if angle > 0 else angle + 90, *map(float, _DIRECTIONS)]


def _principal(stress: PlaneStress, counted_angle: float) -> Principal:
    first, second = stress.principal()
    peak = np.nanargmax(first)
    lowest = np.nanmin(np.where(np.isnan(first), np.nan, second))
    return Principal(float(first[peak]), float(lowest), float(stress.angle()[peak]), counted_angle)


def _gap_problems(job: HistorySettings, name: str, present: Flags, jumps: Flags, breaks: bool) -> Iterator[Problem]:
    """Raises Refusal if the record breaks and the user has not said what to do."""
    missing, jumped, called = np.flatnonzero(~present), np.flatnonzero(jumps) + 1, f"“{shorten(name)}”"
    if (samples := len(present) - len(missing)) < 2:
        yield Problem.warning(f"{called} has {counted(samples, 'sample')}, so there is nothing to count.")
    elif len(present) < job.series.row_count:
        yield Problem.warning(f"{called} ends at row {len(present)}, before the other columns.")
    found = [f"{called} has no number at {_rows(missing)} of the table."] if len(missing) else []
    found += [f"In {called} the time jumps, stops or is missing at {_rows(jumped)}."] if len(jumped) else []
    if not found:
        return
    text, record = " ".join(found), data_row_id(int(np.r_[missing, jumped].min()))
    if not breaks:
        yield Problem.warning(f"{text} The rest is unbroken, and is counted.", record)
    elif job.gaps is None:
        raise Refusal(f"{text} Choose under “At gaps” to split or to join (--set gaps=split or gaps=join).", record)
    else:
        yield Problem.warning(f"{text} {_TREATMENTS[job.gaps]} The duration leaves the gaps out.", record)


def _rows(positions: NDArray[np.intp]) -> str:
    named = ", ".join(str(position + 1) for position in positions[:_ROWS_NAMED])
    more = f" and {len(positions) - _ROWS_NAMED} more" if len(positions) > _ROWS_NAMED else ""
    return f"row{'s' * (len(positions) > 1)} {named}{more}"
