"""The one place that reads the calendar, so that a test can set the day."""

from datetime import date


def today() -> date:
    return date.today()
