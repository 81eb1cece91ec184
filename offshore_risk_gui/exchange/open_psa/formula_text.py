"""The format's expressions as the formulas that users type, and back."""

from collections.abc import Callable, Mapping
from xml.etree.ElementTree import Element as Xml

from offshore_risk_gui.core.formula import Formula
from offshore_risk_gui.core.formula.program import Action
from offshore_risk_gui.exchange.open_psa.definitions import PARAMETER
from offshore_risk_gui.exchange.open_psa.deviates import SUFFIX
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.exchange.open_psa.expressions import CHOICES, OF_ONE, Argument, cases
from offshore_risk_gui.exchange.open_psa.markup import number, xml

_ARITHMETIC = {"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "^"}
_COMPARISONS = {"eq": "==", "df": "!=", "lt": "<", "gt": ">", "leq": "<=", "geq": ">="}
_SIGNS = {**_ARITHMETIC, **_COMPARISONS}
_TAGS: Mapping[str, str] = {
    **{"subtract": "sub", "multiply": "mul", "divide": "div", "power": "pow", "negative": "neg"},
    **{"less": "lt", "less_equal": "leq", "greater": "gt", "greater_equal": "geq", "equal": "eq", "not_equal": "df"},
    **{"minimum": "min", "maximum": "max", "where": "ite"},
    **{tag: tag for tag in ("add", "abs", *OF_ONE)},
}
_MOST_ELEMENTS = 2000
_DEEPEST = 100


class NoFormulaError(Exception):
    """One side has no way to say what the other does."""


def formula_text(argument: Argument, name_of: Callable[[Argument], str]) -> str:
    """`name_of` gives what stands for a parameter or a deviate. Raises NoFormulaError."""

    def operand(element: Element) -> str:
        found = text(element)
        return f"({found})" if element.tag in (*_SIGNS, "mean", "not") or found.startswith("-") else found

    def truth(element: Element) -> str:
        return text(element) if element.tag in _COMPARISONS else f"{operand(element)} != 0"

    def extreme(function: str, parts: list[str]) -> str:
        return f"{function}({', '.join(parts * (2 if len(parts) == 1 else 1))})"

    def text(element: Element) -> str:
        tag, parts = element.tag, element.content
        if tag == PARAMETER or tag.endswith(SUFFIX):
            return name_of(Argument(element, argument.user))
        if tag in ("float", "int", "bool"):
            return repr(float(element.truth() if tag == "bool" else element.number("value"))).removesuffix(".0")
        if tag in _SIGNS:
            return f" {_SIGNS[tag]} ".join(map(operand, element.arguments()))
        if tag in ("abs", *OF_ONE):
            return f"{tag}({text(element.arguments(1)[0])})"
        if tag in ("min", "max"):
            return extreme(tag, [text(part) for part in parts])
        if tag in ("and", "or"):
            return extreme("min" if tag == "and" else "max", [truth(part) for part in parts])
        if tag in CHOICES:
            listed, otherwise = cases(element)
            return (
                "".join(f"if({truth(when)}, {text(then)}, " for when, then in listed)
                + text(otherwise)
                + ")" * len(listed)
            )
        forms = {"pi": "pi", "neg": "-{}", "not": "{} == 0", "mean": f"({{}}) / {len(parts)}"}
        if tag not in forms:
            raise NoFormulaError
        return forms[tag].format(" + ".join(map(operand, parts)))

    return text(argument.element)


def formula_xml(formula: Formula, reference: Callable[[str], Xml]) -> Xml:
    """Named lines are written out where they are used. Raises NoFormulaError."""
    stack: list[tuple[Xml, int, int]] = []
    lines: dict[str, tuple[Xml, int, int]] = {}
    for step in formula.steps:
        if step.action is Action.NUMBER:
            stack.append((number(step.number), 1, 1))
        elif step.action is Action.LOAD:
            stack.append(lines.get(step.name) or (reference(step.name), 1, 1))
        elif step.action is Action.STORE:
            lines[step.name] = stack.pop()
        else:
            parts, sizes, depths = zip(*stack[-step.arguments :], strict=True)
            if step.name not in _TAGS or sum(sizes) > _MOST_ELEMENTS or max(depths) > _DEEPEST:
                raise NoFormulaError
            stack[-step.arguments :] = [(xml(_TAGS[step.name], *parts), sum(sizes) + 1, max(depths) + 1)]
    return stack[-1][0]
