"""How a long computation reports on itself."""

from collections.abc import Callable

Progress = Callable[[float | None, str], None]
"""Takes the share done (0 to 1, or None if unknown) and a few words on the step.

It may raise to abandon the computation, so call it only where that leaves no cache half-written.
"""


def no_progress(share: float | None, step: str) -> None:
    """Ignore a progress report."""
