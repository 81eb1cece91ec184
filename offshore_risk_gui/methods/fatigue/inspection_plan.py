"""Failure probability year by year, updated on inspections, and the dates that keep it under a target."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.fatigue.crack_growth import CrackModel
from offshore_risk_gui.methods.fatigue.inspection import Detection, Evidence
from offshore_risk_gui.methods.fatigue.inspection_sampling import REPLICATES, SMALLEST_SAMPLED, Joints, standard_error
from offshore_risk_gui.methods.fatigue.life_reliability import Floats, History, Probabilities


@dataclass(frozen=True)
class Plan:
    dates: tuple[int, ...]
    """Inspect at the end of these years."""
    history: History
    """If none of them finds a crack. The cumulative value is 1 − Π(1 − annual) since the last inspection made."""
    unmet: tuple[int, ...]
    """The years that stay above the target."""
    effective_size: float


class Outlook:
    """Each year's probability, given the inspections before it. The cumulative one starts again at each.

    `evidence` is in order of time, all before the end of year `years`. The year in which the last inspection falls
    counts from that inspection, since the joint is known to have lasted until then.
    """

    def __init__(
        self,
        model: CrackModel,
        years: int,
        evidence: Sequence[Evidence],
        samples: int,
        seed: int,
        progress: Progress = no_progress,
    ) -> None:
        self._years, self._progress = years, progress
        self._now = evidence[-1].time if evidence else 0.0
        times = np.union1d(np.arange(years + 1.0), [each.time for each in evidence])
        joints = Joints(model, times, (), samples, seed)
        self._annual, self._cumulative = np.zeros((2, years, REPLICATES + 1))
        running = np.zeros(REPLICATES + 1)
        for start, end in pairwise(times.tolist()):
            year = math.floor(start)
            for position, each in enumerate(evidence):
                if each.time == start:
                    progress(start / years, "Updating on inspections")
                    running = np.zeros(REPLICATES + 1)
                    if each.repaired:
                        joints = Joints(model, times[times >= start], evidence[: position + 1], samples, seed)
                    else:
                        joints = joints.given(each)
            step = joints.log_survival(start, end)
            running = running + step
            self._annual[year] = step if start == self._now else self._annual[year] + step
            self._cumulative[year] = running
        self._joints = joints
        self.history = History(_probabilities(self._annual), _probabilities(self._cumulative))
        self.effective_size = joints.effective_size

    def plan(self, detection: Detection, target: float) -> Plan:
        """Where a year would exceed the target, inspect at the end of the year before, and take nothing as found."""
        joints, first = self._joints, math.floor(self._now)
        annual, cumulative = self._annual.copy(), self._cumulative.copy()
        dates, unmet, limit = [], [], math.log1p(-target)
        for start in range(first, self._years):
            if start > self._now:
                annual[start] = joints.log_survival(start, start + 1)
                if annual[start, 0] < limit:
                    self._progress(start / self._years, "Planning inspections")
                    joints = joints.given(Evidence(start, detection))
                    annual[start] = joints.log_survival(start, start + 1)
                    dates.append(start)
            if annual[start, 0] < limit:
                unmet.append(start + 1)
        cumulative[first:] = np.cumsum(annual[first:], axis=0)
        history = History(_probabilities(annual), _probabilities(cumulative))
        return Plan(tuple(dates), history, tuple(unmet), joints.effective_size)


def _probabilities(log_survival: Floats) -> Probabilities:
    return Probabilities.of(log_survival[:, 0], SMALLEST_SAMPLED, standard_error(-np.expm1(log_survival)))
