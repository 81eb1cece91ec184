"""The format's common-cause models, and the order of their factors."""

from offshore_risk_gui.core.text import format_input, shorten
from offshore_risk_gui.exchange.open_psa.definitions import Definition, unsupported
from offshore_risk_gui.exchange.open_psa.document import Element
from offshore_risk_gui.model.common_cause import CommonCauseGroup, CommonCauseModel

MODELS = {
    "beta-factor": CommonCauseModel.BETA,
    "MGL": CommonCauseModel.MGL,
    "alpha-factor": CommonCauseModel.ALPHA,
    "phi-factor": CommonCauseModel.PHI,
}


def group_model(group: Element) -> CommonCauseModel:
    name = group.required("model")
    if name not in MODELS:
        raise group.error(f"The common-cause model “{shorten(name)}” is not one of {', '.join(MODELS)}.")
    return MODELS[name]


def levels(group: CommonCauseGroup) -> range:
    """The number of members that each of its factors is for."""
    size = len(group.members)
    return range(size + 1 - len(group.factor_names), size + 1)


def factor_elements(definition: Definition, group: CommonCauseGroup) -> list[Element]:
    """Their expressions, from the lowest level up. The highest levels may be left out, but none in between."""
    allowed, found = levels(group), dict[float, Element]()
    parts = (part for part in definition.element.content if part.tag not in ("members", "distribution"))
    level: float = allowed[0] - 1
    for factor in (factor for part in parts for factor in (part.arguments() if part.tag == "factors" else [part])):
        if factor.tag != "factor":
            raise unsupported(factor)
        # The beta model has one factor, whatever level a file gives it.
        is_numbered = "level" in factor.attributes and group.model is not CommonCauseModel.BETA
        level = factor.number("level") if is_numbered else level + 1
        if level not in allowed or level in found:
            raise factor.error(
                f"The {definition} takes one factor for each of {', '.join(group.factor_names)}; "
                f"this one, for level {format_input(level)}, is one too many."
            )
        found[level] = factor.arguments(1)[0]
    if missing := [level for level in allowed[: len(found) or 1] if level not in found]:
        raise definition.element.error(f"The {definition} has no factor for level {missing[0]}.")
    return [found[level] for level in sorted(found)]
