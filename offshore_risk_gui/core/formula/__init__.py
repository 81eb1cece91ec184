"""Formulas that users type. They are parsed into a list of arithmetic steps, never executed as Python."""

from offshore_risk_gui.core.formula.parser import name_fault, parse_formula
from offshore_risk_gui.core.formula.program import Formula
from offshore_risk_gui.core.formula.tokens import FormulaError

__all__ = ["Formula", "FormulaError", "name_fault", "parse_formula"]
