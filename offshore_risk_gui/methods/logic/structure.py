"""The Boolean structure of a fault tree, free of names and numbers. True means failed."""

from dataclasses import dataclass
from enum import StrEnum


class Operator(StrEnum):
    """What a gate asks of its inputs. XOR is true when an odd number are true."""

    AND = "and"
    OR = "or"
    ATLEAST = "atleast"
    NOT = "not"
    XOR = "xor"
    NAND = "nand"
    NOR = "nor"


@dataclass(frozen=True, slots=True)
class Node:
    """A gate. Inputs are indices into a `Logic`, and one listed twice counts twice.

    An AND with no inputs is TRUE and an OR with none is FALSE, which is how house events enter.
    NOT takes exactly one input. Only ATLEAST reads `k`: it is true when `k` or more inputs are.
    """

    operator: Operator
    inputs: tuple[int, ...] = ()
    k: int = 0


TRUE = Node(Operator.AND)
FALSE = Node(Operator.OR)


@dataclass(frozen=True, slots=True)
class Logic:
    """Independent events and the gates over them, in any order and without a cycle.

    Index i < `event_count` is event i; index `event_count` + j is `gates[j]`.
    """

    event_count: int
    gates: tuple[Node, ...]


class TooLarge(Exception):
    """The decision diagram of a tree does not fit in the memory allowed."""
