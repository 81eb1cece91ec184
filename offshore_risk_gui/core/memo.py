"""Remembering what was derived from a frozen value."""

from collections import OrderedDict
from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


def by_identity(size: int) -> Callable[[Callable[[T], R]], Callable[[T], R]]:
    """Cache a one-argument function on the identity of its argument, since hashing a large value takes too long."""

    def decorate(function: Callable[[T], R]) -> Callable[[T], R]:
        # The argument is kept so that its id cannot be reused.
        kept: OrderedDict[int, tuple[T, R]] = OrderedDict()
        lock = Lock()

        @wraps(function)
        def cached(value: T) -> R:
            with lock:
                entry = kept.get(id(value))
            if entry is None:
                entry = (value, function(value))
            with lock:
                kept[id(value)] = entry
                kept.move_to_end(id(value))
                if len(kept) > size:
                    kept.popitem(last=False)
            return entry[1]

        return cached

    return decorate
