"""The results for systems, observations and time, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass

from offshore_risk_gui.core.problems import Problem

Names = tuple[str, ...]


@dataclass(frozen=True)
class Chance:
    """A failure probability and its index; None where one was not established or has no finite value."""

    pf: float | None = None
    beta: float | None = None


@dataclass(frozen=True, kw_only=True)
class SystemFigures:
    modes: Mapping[str, Chance]
    """By FORM."""
    correlation: tuple[tuple[float, ...], ...] = ()
    multinormal: Chance = Chance()
    multinormal_cov: float | None = None
    simple_bounds: tuple[float, float] | None = None
    ditlevsen_bounds: tuple[float, float] | None = None
    headline: Chance = Chance()
    minimal_cut_sets: tuple[Names, ...] = ()
    minimal_path_sets: tuple[Names, ...] = ()


@dataclass(frozen=True, kw_only=True)
class UpdatedFigures:
    prior: Chance
    updated: Chance = Chance()
    is_exact: bool = False
    """Whether `updated` is the first-order figure, because everything is linear."""
    first_order: Chance = Chance()
    simulated: Chance = Chance()
    cov: float | None = None
    samples: int = 0
    effective_samples: float = 0.0
    """The lesser of the two integrals'."""
    observed_probability: float | None = None
    """The prior probability of the findings, if none is a measurement."""


@dataclass(frozen=True)
class LifeStep:
    end: int
    cumulative: Chance
    conditional: Chance
    cov: float | None


@dataclass(frozen=True, kw_only=True)
class LifeFigures:
    steps: tuple[LifeStep, ...]
    worst: LifeStep
    """The step likeliest to fail, given survival until it."""
    crossing_bound: float | None
    samples: int | None
    """None for quadrature."""


@dataclass(frozen=True, kw_only=True)
class MemberFigures:
    series: Chance
    all_fail: Chance
    ductile: Chance


@dataclass(frozen=True, kw_only=True)
class ConversionFigures:
    given: Chance
    independent: Chance
    correlated: Chance | None


@dataclass(frozen=True, kw_only=True)
class SystemsResult:
    """A part is None if it was not asked for, or could not be computed, which a warning then says."""

    system: SystemFigures | None = None
    updating: UpdatedFigures | None = None
    life: LifeFigures | None = None
    equal_members: MemberFigures | None = None
    conversion: ConversionFigures | None = None
    warnings: tuple[Problem, ...] = ()
