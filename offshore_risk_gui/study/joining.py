"""The risk matrix and the registers of a study that joins another."""

from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.model.matrix_presets import is_preset
from offshore_risk_gui.model.matrix_uses import on_matrix, uses
from offshore_risk_gui.model.registers import Action, Numbered, Safeguard
from offshore_risk_gui.model.study import Study


def adopts_matrix(study: Study, other: Study) -> bool:
    """Whether nothing is lost by taking the other's matrix, and something is gained."""
    return is_preset(study.risk_matrix) and not uses(study) and (bool(uses(other)) or not is_preset(other.risk_matrix))


def under_matrix_of(study: Study, other: Study, notes: list[str]) -> Study:
    carried, changes = on_matrix(other, study.risk_matrix, "other matrix")
    notes += changes
    return carried


def with_registers_of(study: Study, other: Study, notes: list[str]) -> Study:
    """A record keeps its number unless this study has ever given it."""
    record_types: tuple[type[Numbered], ...] = (Safeguard, Action)
    for record_type in record_types:
        name = record_type.register_name
        own, incoming = getattr(study, name), getattr(other, name)
        given = max([getattr(study.last_numbers, name), *(record.number for record in own)])
        last = max([given, getattr(other.last_numbers, name), *(record.number for record in incoming)])
        added, renumbered = [], []
        for record in incoming:
            clashes = given and record.number <= given
            last += bool(clashes)
            added.append(record.replace(number=last) if clashes else record)
            if clashes:
                renumbered.append(f"{record.caption} is now {added[-1].caption}")
        if renumbered:
            notes.append(
                f"{counted(len(renumbered), record_type.noun)} renumbered, in order, since this study had already "
                f"given those numbers: {shorten(', '.join(renumbered), 300)}."
            )
        study = study.replace(**{name: (*own, *added)}, last_numbers=study.last_numbers.replace(**{name: last}))
    return study
