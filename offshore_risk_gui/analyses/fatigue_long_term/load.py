"""What each way of loading provides, and the working that they share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from offshore_risk_gui.analyses.fatigue_long_term.report import put, real
from offshore_risk_gui.analyses.fatigue_long_term.result import SpotLife
from offshore_risk_gui.analyses.fatigue_long_term.spec import HotSpot, LongTermFatigue
from offshore_risk_gui.core.problems import Problem, Refusal
from offshore_risk_gui.core.text import format_number
from offshore_risk_gui.methods.fatigue.sn_curve import SNCurve
from offshore_risk_gui.methods.fatigue.weibull import Floats, RangeMix, gamma_terms
from offshore_risk_gui.report.blocks import Block, Column, Table, Value


class Load(ABC):
    """Made from a job; raises Refusal. Its ranges are nominal, and its cycles those of one year."""

    mix: RangeMix

    def __init__(self, job: LongTermFatigue) -> None:
        self.job = job
        self.warnings: list[Problem] = []

    def ranges(self, curve: SNCurve) -> RangeMix:
        return self.mix

    def allowable(self, spot: HotSpot, factor: float) -> float | None:
        return None

    def largest_range(self, curve: SNCurve) -> float:
        """That which is reached once in the design life, or in a year if there is none."""
        return self.ranges(curve).range_exceeded(1 / (self.job.design_life or 1))

    def damage_by_part(self, life: SpotLife) -> Floats:
        mix = self.ranges(life.spot.sn_curve)
        return np.bincount(mix.parts, mix.damage(life.spot.sn_curve, life.factor)).astype(float)

    @abstractmethod
    def figures(self, worst: SpotLife) -> dict[str, Any]: ...

    @abstractmethod
    def blocks(self, worst: SpotLife) -> Iterable[Block]:
        """Where the damage comes from, and the working."""

    def warn(self, text: str, field: str | None = None) -> None:
        self.warnings.append(Problem.warning(text, self.job.id, field))

    def heading_shares(self) -> dict[str, float]:
        """By name, scaled to add up to 1."""
        shares: dict[str, float] = {}
        for heading in self.job.headings:
            if heading.name.casefold() in map(str.casefold, shares):
                raise Refusal(f"The heading “{heading.name}” is listed twice.", heading.id, "name")
            if heading.share is not None:
                shares[heading.name] = heading.share
        total = sum(shares.values())
        if shares and not total:
            raise Refusal("The shares of the headings are all zero.", self.job.headings[0].id, "share")
        if shares and not any(abs(total / whole - 1) < 0.005 for whole in (1, 100)):
            self.warn(f"The shares of the headings add up to {format_number(total)}. They are scaled to add up to 1.")
        return {name: share / total for name, share in shares.items()}


def per_cent(part: float, whole: float) -> float | None:
    return 100 * float(part) / whole if whole else None


def weibull_terms(title: str, names: Sequence[str], terms: RangeMix, life: SpotLife) -> Table:
    """W(n, q, h) of each term, with all that a checker needs."""
    curve = life.spot.sn_curve
    columns = [
        Column("term", "Term", width=22),
        real("n", "n", "per year", 5),
        real("q", "q", "MPa", 5),
        real("h", "h"),
    ]
    if curve.second:
        columns += [real("z", "z", digits=5), real("upper", "Γ(1 + m1/h, z)", digits=5)]
        columns.append(real("lower", "γ(1 + m2/h, z)", digits=5))
        formula = put(
            "W = n q^{0} Γ(1 + {0}/h, z)/10^{1} + n q^{3} γ(1 + {3}/h, z)/10^{2}, with z = ({4}/q)^h. Γ and γ are the "
            "upper and lower incomplete gamma functions, not regularised.",
            *(curve.m1, curve.log_a1, *curve.second, curve.knee_range),
        )
    else:
        columns.append(real("gamma", "Γ(1 + m/h)", digits=5))
        formula = put("W = n q^{0} Γ(1 + {0}/h)/10^{1}.", curve.m1, curve.log_a1)
    rows: list[list[Value]] = []
    for name, n, q, h, damage in zip(
        names, terms.cycles, terms.scale * life.factor, terms.shape, terms.damage(curve, life.factor), strict=True
    ):
        gammas = gamma_terms(curve, float(q), float(h))
        rows.append([name, float(n), float(q), float(h), *(gammas if curve.second else gammas[1:2]), float(damage)])
    note = f"{formula} q includes the stress factor {format_number(life.factor, 5)}."
    return Table(title, [*columns, real("damage", "Damage W", "per year", 5)], rows, note=note)
