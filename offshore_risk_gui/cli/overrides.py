"""`--set KEY=VALUE`: a top-level field of each analysis that has it, in the unit of the study file."""

from collections.abc import Sequence
from dataclasses import replace

from offshore_risk_gui.core.fields import SpecField, editable_fields
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Quantity
from offshore_risk_gui.model.study import Analysis, Study


def with_overrides(studies: Sequence[Study], settings: Sequence[str]) -> list[Study]:
    changed = list(studies)
    # A choice may fill in other fields, as a curve does its numbers, so it must not undo what is set beside it.
    fields = (field for study in studies for analysis in study.analyses for field in _fields(analysis).values())
    choices = {field.name for field in fields if field.choices}
    for setting in sorted(settings, key=lambda setting: setting.partition("=")[0] not in choices):
        key, equals, text = setting.partition("=")
        if not equals:
            raise Refusal(f"--set {setting}: write it as KEY=VALUE.")
        keys = {name for study in changed for analysis in study.analyses for name in _fields(analysis)}
        if key not in keys:
            raise Refusal(f"--set {setting}: no analysis has a field “{key}”. They have {', '.join(sorted(keys))}.")
        try:
            changed = [s.replace(analyses=tuple(_set(a, key, text) for a in s.analyses)) for s in changed]
        except Refusal as refusal:
            raise Refusal(f"--set {setting}: {refusal}") from None
    return changed


def _fields(analysis: Analysis) -> dict[str, SpecField]:
    return {field.name: field for field in editable_fields(type(analysis))}


def _set(analysis: Analysis, key: str, text: str) -> Analysis:
    field = _fields(analysis).get(key)
    if field is None:
        return analysis
    if isinstance(field.label, Quantity):
        field = replace(field, label=replace(field.label, show=None))
    return analysis.replace(**{key: field.parse(text)})
