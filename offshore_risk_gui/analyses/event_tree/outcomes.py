"""End states with frequencies and consequences: expected loss and the exceedance curve, for any kind that has them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import fsum
from typing import NamedTuple

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten
from offshore_risk_gui.report.blocks import Axis, Block, Cell, Chart, Column, Fact, Mark, Series, Table, Tone, Value

FREQUENCY = Column("frequency", "Frequency", ValueType.REAL, unit="per year", width=14)


class Outcome(NamedTuple):
    name: str
    frequency: float | None
    """Per year; None while a number is missing."""
    consequence: float | None = None

    @property
    def loss(self) -> float | None:
        if self.frequency == 0:
            return 0.0
        return None if self.frequency is None or self.consequence is None else self.frequency * self.consequence


def total(values: Iterable[float | None]) -> float | None:
    """None if any of them is."""
    listed = list(values)
    return None if None in listed else fsum(value for value in listed if value is not None)


def known(value: float | None) -> Value | Cell:
    return Cell("not known", Tone.CAUTION) if value is None else value


def expected_loss(outcomes: Sequence[Outcome]) -> float | None:
    """Σ frequency × consequence, per year."""
    return total(outcome.loss for outcome in outcomes) if _has_consequences(outcomes) else None


def exceedance(outcomes: Sequence[Outcome]) -> list[tuple[float, float]]:
    """Each consequence above 0, rising, with the frequency of that much or more. Empty while a number is missing."""
    if expected_loss(outcomes) is None:
        return []
    pairs = [(outcome.consequence, outcome.frequency) for outcome in outcomes]
    real = [(size, frequency) for size, frequency in pairs if size and frequency]
    return [(level, fsum(f for size, f in real if size >= level)) for level in sorted({size for size, _ in real})]


def loss_facts(outcomes: Sequence[Outcome], unit: str) -> Iterator[Fact]:
    if (loss := expected_loss(outcomes)) is not None:
        yield Fact("Expected loss", loss, _yearly(unit), "The sum of frequency × consequence over the end states.")
    elif _has_consequences(outcomes):
        names = shorten(", ".join(outcome.name for outcome in outcomes if outcome.loss is None), 120)
        method = f"A frequency or a consequence is missing for {names}."
        yield Fact("Expected loss", "not known", method=method, tone=Tone.CAUTION)


def outcome_blocks(
    outcomes: Sequence[Outcome],
    unit: str,
    targets: Callable[[int], Sequence[Id]] | None = None,
    noun: str = "End state",
) -> Iterator[Block]:
    """The table of end states, and the exceedance curve if there is one."""
    columns = [Column("name", noun, width=30), FREQUENCY]
    rows: list[list[Value | Cell]] = [[outcome.name, known(outcome.frequency)] for outcome in outcomes]
    if _has_consequences(outcomes):
        columns.append(Column("consequence", "Consequence", ValueType.REAL, unit=unit, width=16))
        columns.append(Column("loss", "Expected loss", ValueType.REAL, unit=_yearly(unit), width=20))
        for row, outcome in zip(rows, outcomes, strict=True):
            row += [known(outcome.consequence), known(outcome.loss)]
    yield Table(f"{noun}s", columns, rows, targets=targets)
    if curve := exceedance(outcomes):
        levels, frequencies = zip(*curve, strict=True)
        # Each frequency holds from just above the level before, up to its own.
        x = [edge for pair in zip((levels[0] / 2, *levels), levels, strict=False) for edge in pair]
        y = [frequency for frequency in frequencies for _ in range(2)]
        yield Chart(
            "Exceedance curve",
            Axis(f"Consequence ({unit})" if unit else "Consequence", log=True),
            Axis("Frequency of this or more (per year)", log=True),
            [Series("This or more", x, y), Series(f"{noun}s", levels, frequencies, Mark.POINTS)],
        )


def _has_consequences(outcomes: Sequence[Outcome]) -> bool:
    return any(outcome.consequence is not None for outcome in outcomes)


def _yearly(unit: str) -> str:
    return f"{unit} per year".strip()
