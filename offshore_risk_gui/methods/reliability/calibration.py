"""Partial factors for the format φ Rₖ ≥ Σ γᵢ Qₖᵢ, with the limit state g = Rₖ X_R − Σ Qₖᵢ Xᵢ.

Each X is a variable divided by its characteristic value, and all are independent. A set of factors is an array with
φ first and then the γ of each load; a case is an array of characteristic loads.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from offshore_risk_gui.core.progress import Progress, no_progress
from offshore_risk_gui.methods.reliability.distributions import Array, Law
from offshore_risk_gui.methods.reliability.form import DesignPoint, design_points, value_and_gradient
from offshore_risk_gui.methods.reliability.limit_state import LimitState
from offshore_risk_gui.methods.reliability.mixture import Mixture
from offshore_risk_gui.methods.reliability.sampling import Estimate, importance_sampling

FACTOR_RANGE = (0.01, 100.0)
_ROUNDS = 60
_UNDETERMINED = 1e-6


class Trouble(Enum):
    FORM = auto()
    UNSETTLED = auto()
    UNDETERMINED = auto()
    OUT_OF_RANGE = auto()


class NoFactors(ArithmeticError):
    """`positions` are those of the cases, if FORM failed, and otherwise those of the factors at fault."""

    def __init__(self, trouble: Trouble, positions: Sequence[int] = ()) -> None:
        super().__init__(trouble, positions)
        self.trouble, self.positions = trouble, positions


@dataclass(frozen=True)
class Load:
    law: Law
    """Of its maximum in the reference period, if it varies in time."""
    companion: Law | None = None
    """Of its value at any one time, if it takes turns with others."""
    psi: float = 1.0
    """What the format multiplies it by while another load leads."""


@dataclass(frozen=True, eq=False)
class Design:
    """A case of a given resistance, in the combination that has the lowest β."""

    resistance: float
    leading: int | None
    state: LimitState
    points: list[DesignPoint]

    @property
    def beta(self) -> float:
        return self.points[0].beta

    @property
    def design_values(self) -> list[float]:
        """x*/xₖ at the design point: the factors that this one design implies."""
        return [float(x[0]) for x in self.state.variables(self.points[0].u[None]).values()]

    @property
    def slope(self) -> float:
        """dβ/d ln Rₖ = Rₖ x*_R/|∇G|."""
        gradient = value_and_gradient(self.state, self.points[0].u[None])[1]
        return self.design_values[0] / float(np.linalg.norm(gradient))

    def simulate(self, rng: np.random.Generator, progress: Progress) -> Estimate:
        """By importance sampling about the design points, to a COV of 2 %."""
        density, survival = Mixture.at(self.points), self.beta < 0
        return importance_sampling(
            self.state,
            density,
            rng,
            of_survival=survival,
            plane=None,
            target_cov=0.02,
            limit=200_000,
            progress=progress,
        )


@dataclass(frozen=True)
class Code:
    resistance: Law
    loads: Sequence[Load]

    def _leaders(self, case: Array) -> Sequence[int | None]:
        """Turkstra's rule: each varying load in turn is at its maximum, and the others at their point-in-time laws."""
        return [at for at, load in enumerate(self.loads) if load.companion and case[at] > 0] or [None]

    def factored_loads(self, factors: Array, case: Array) -> Array:
        """ψᵢ γᵢ Qₖᵢ, in the combination whose sum is largest."""
        options = (
            factors[1:] * case * [x.psi if x.companion and at != leading else 1 for at, x in enumerate(self.loads)]
            for leading in self._leaders(case)
        )
        return np.asarray(max(options, key=np.sum))

    def sized(self, factors: Array, case: Array) -> Design | None:
        """The case with the resistance that meets the format exactly."""
        return self.design(float(self.factored_loads(factors, case).sum() / factors[0]), case)

    def design(self, resistance: float, case: Array) -> Design | None:
        """None if FORM does not converge in some combination."""
        shares = case / resistance

        def margin(x: Mapping[str, Array]) -> Array:
            strength, *loads = x.values()
            return strength - shares @ np.array(loads)

        # Loads with long tails can each have a design point of their own.
        starts = np.vstack([np.zeros(len(case) + 1), 4 * np.eye(len(case) + 1)[1:][case > 0]])
        designs = []
        for leading in self._leaders(case):
            laws = [x.companion if x.companion and at != leading else x.law for at, x in enumerate(self.loads)]
            state = LimitState(margin, {str(at): law for at, law in enumerate([self.resistance, *laws])})
            designs.append(Design(resistance, leading, state, design_points(state, starts)))
        return min(designs, key=lambda design: design.beta) if all(design.points for design in designs) else None

    def design_for(self, target: float, case: Array) -> Design | None:
        """The design whose β is the target, by Newton's method in ln Rₖ; None if it is not found."""
        resistance = 1.5 * float(case @ [load.law.mean for load in self.loads]) / self.resistance.mean
        low, high, size = -math.inf, math.inf, math.log(resistance)
        for _ in range(_ROUNDS):
            design = self.design(math.exp(size), case)
            if design is None or abs(design.beta - target) < 1e-5:
                return design
            if not design.slope > 1e-4:
                break
            low, high = (size, high) if design.beta < target else (low, size)
            size += min(max((target - design.beta) / design.slope, -1), 1)
            if not low < size < high:
                size = (low + high) / 2
        return None


def calibrate(
    code: Code,
    cases: Array,
    weights: Array,
    target: float,
    start: Array,
    free: NDArray[np.bool_],
    progress: Progress = no_progress,
) -> Array:
    """The factors that minimise Σ wⱼ(βⱼ − target)², changing only the `free` ones of `start`. Raises NoFactors."""
    counted = np.flatnonzero(weights > 0).tolist()
    roots = np.sqrt(weights[counted] / weights.sum())

    def factors_at(logs: Sequence[float] | Array) -> Array:
        factors = start.copy()
        factors[free] = np.exp(logs)
        return factors

    @lru_cache(maxsize=1)
    def linearised(logs: tuple[float, ...]) -> tuple[Array, Array, Array]:
        """For each case β, dβ/d ln Rₖ, and d ln Rₖ/d ln(factor)."""
        progress(None, "Calibrating the factors")
        factors = factors_at(logs)
        designs = {row: design for row in counted if (design := code.sized(factors, cases[row]))}
        if failed := [row for row in counted if row not in designs]:
            raise NoFactors(Trouble.FORM, failed)
        loads = np.array([code.factored_loads(factors, cases[row]) for row in counted])
        shares = np.column_stack([-np.ones(len(loads)), loads / loads.sum(axis=1, keepdims=True)])
        betas, slopes = np.array([(design.beta, design.slope) for design in designs.values()]).T
        return betas, slopes, shares[:, free]

    def jacobian(logs: Array) -> Array:
        _, slopes, shares = linearised(tuple(logs))
        return (roots * slopes)[:, None] * shares

    guess, positions = start, np.flatnonzero(free)
    # The design values of the average case start the search near the target, where FORM is well behaved.
    if average := code.design_for(target, weights @ (cases / cases.sum(axis=1, keepdims=True))):
        values = np.maximum(average.design_values, FACTOR_RANGE[0])
        guess = values * np.mean(start[~free] / values[~free])
    first = np.log(np.clip(guess[free], 2 * FACTOR_RANGE[0], FACTOR_RANGE[1] / 2))
    bounds = tuple(map(math.log, FACTOR_RANGE))
    found = optimize.least_squares(
        lambda logs: roots * (linearised(tuple(logs))[0] - target),
        first,
        jacobian,
        bounds,
        "dogbox",
        xtol=1e-7,
        ftol=1e-10,
        gtol=1e-9,
        max_nfev=_ROUNDS,
    )
    _, singular, directions = np.linalg.svd(linearised(tuple(found.x))[2])
    if len(lost := directions[np.count_nonzero(singular > _UNDETERMINED) :]):
        raise NoFactors(Trouble.UNDETERMINED, positions[np.linalg.norm(lost, axis=0) > 1e-3].tolist())
    if (at_end := np.abs(found.x) > bounds[1] - 1e-3).any():
        raise NoFactors(Trouble.OUT_OF_RANGE, positions[at_end].tolist())
    if not found.success:
        raise NoFactors(Trouble.UNSETTLED)
    return factors_at(found.x)
