"""Starting a bow-tie from a HAZOP deviation."""

from offshore_risk_gui.analyses.bow_tie.spec import Barrier, BowTie, Consequence, Threat
from offshore_risk_gui.analyses.hazop.spec import Deviation, Node
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import shorten, unused_name
from offshore_risk_gui.model.sheets import SheetEdit
from offshore_risk_gui.model.study import ImportNote, Study

_NOTE = (
    "A HAZOP does not say whether a safeguard prevents or mitigates. Those listed for every consequence of a cause "
    "were put on its threat, and the rest on their consequence, where they act against every threat. Check each side."
)


def start_bow_tie(study: Study, node: Node, deviation: Deviation | None) -> SheetEdit:
    """Add a bow-tie with the deviation as its top event, or go to the one that was started from it."""
    if deviation is None or not deviation.causes:
        raise Refusal("Choose a row that has a cause to start a bow-tie.")
    for known in study.analyses_of(BowTie):
        if known.source == deviation.id:
            first = known.threats[0].id if known.threats else known.id
            return SheetEdit(study, first, message=f"This deviation already has the bow-tie “{known.caption}”.")

    threats = []
    consequences: dict[object, Consequence] = {}
    for cause in deviation.causes:
        # An empty row says nothing about which safeguards are common to the cause.
        rows = [row for row in cause.consequences if row.text.strip() or row.safeguards]
        preventing = [
            each for each in (rows[0].safeguards if rows else ()) if all(each in row.safeguards for row in rows)
        ]
        threats.append(Threat(text=cause.text, barriers=_barriers(preventing)))
        for row in rows:
            mitigating = [each for each in row.safeguards if each not in preventing]
            consequences.setdefault(
                (" ".join(row.text.casefold().split()), row.category, row.current, frozenset(mitigating)),
                Consequence(text=row.text, category=row.category, rating=row.current, barriers=_barriers(mitigating)),
            )
    has_safeguards = any(row.safeguards for cause in deviation.causes for row in cause.consequences)
    bow_tie = BowTie(
        name=unused_name(f"Bow-tie: {shorten(deviation.name, 40)}", {each.name for each in study.analyses}),
        hazard=" ".join(node.name.split()),
        top_event=" ".join(deviation.name.split()),
        source=deviation.id,
        threats=tuple(threats),
        consequences=tuple(consequences.values()),
        import_notes=(ImportNote(text=_NOTE),) if has_safeguards else (),
    )
    message = f"Started “{bow_tie.caption}”. J on its top event leads back."
    return SheetEdit(study.with_analysis(bow_tie), threats[0].id, message=message)


def _barriers(safeguards: list[Id]) -> tuple[Barrier, ...]:
    return tuple(Barrier(safeguard=each) for each in safeguards)
