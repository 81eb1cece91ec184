"""A closed list of options, each with a key for the file and words for people."""

from enum import StrEnum
from typing import Self


class Choice(StrEnum):
    """Declare members as `KEY = "key", "Words on screen"`."""

    label: str

    def __new__(cls, key: str, label: str = "") -> Self:
        member = str.__new__(cls, key)
        member._value_ = key
        member.label = label or key
        return member
