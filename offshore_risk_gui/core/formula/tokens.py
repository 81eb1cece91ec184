"""A formula's text as numbers, names and signs, each with its place."""

import re
from enum import Enum, auto
from typing import NamedTuple

from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.text import format_number

MAX_LENGTH = 20_000

NAME = re.compile(r"[^\W\d]\w*")
TOKEN = re.compile(
    rf"(?P<NUMBER>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?)|(?P<NAME>{NAME.pattern})"
    r"|(?P<SIGN>\*\*|[<>=!]=|<>|[-+*/^(),<>=−–×·÷≤≥≠])|\s+|#.*"
)
# As Python, Excel and word processors write them.
_SPELLINGS = {
    **{"**": "^", "<>": "!=", "−": "-", "–": "-", "×": "*", "·": "*", "÷": "/"},
    **{"≤": "<=", "≥": ">=", "≠": "!="},
}


class FormulaError(Refusal):
    """A fault at a line and a column, both counted from 1."""

    def __init__(self, cause: str, line: int, column: int) -> None:
        super().__init__(f"Line {line}, column {column}: {cause}")
        self.cause, self.line, self.column = cause, line, column


class TokenType(Enum):
    NUMBER = auto()
    NAME = auto()
    SIGN = auto()
    END = auto()


class Token(NamedTuple):
    type: TokenType
    text: str
    line: int
    column: int

    def error(self, cause: str) -> FormulaError:
        return FormulaError(cause, self.line, self.column)


def statements(text: str) -> list[list[Token]]:
    """The tokens of each statement, closed by an END. A line runs on inside brackets and after an operator."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"The formula is longer than {format_number(MAX_LENGTH)} characters.", 1, 1)
    found: list[list[Token]] = []
    current: list[Token] = []
    depth = 0
    for number, line in enumerate(re.split(r"\r\n|[\r\n\u2028\u2029]", text), 1):
        for token in _tokens(line, number):
            depth += (token.text == "(") - (token.text == ")")
            current.append(token)
        if current and depth <= 0 and (current[-1].type is not TokenType.SIGN or current[-1].text == ")"):
            found.append(current)
            current, depth = [], 0
    if current:
        found.append(current)
    return [[*each, Token(TokenType.END, "", each[-1].line, each[-1].column + len(each[-1].text))] for each in found]


def _tokens(line: str, number: int) -> list[Token]:
    tokens, position = [], 0
    while position < len(line):
        match = TOKEN.match(line, position)
        if match is None:
            character = line[position]
            shown = f"“{character}”" if character.isprintable() else f"The hidden character U+{ord(character):04X}"
            raise FormulaError(f"{shown} has no meaning in a formula.", number, position + 1)
        if match.lastgroup:
            text = _SPELLINGS.get(match[0], match[0].replace("−", "-"))
            tokens.append(Token(TokenType[match.lastgroup], text, number, position + 1))
        position = match.end()
    return tokens
