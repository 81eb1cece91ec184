"""The worksheet rows that list each action and safeguard."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from offshore_risk_gui.analyses.registry import kind_of
from offshore_risk_gui.core.fields import SpecField
from offshore_risk_gui.core.problems import Refusal
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.core.text import counted, shorten
from offshore_risk_gui.model.kind import Mention
from offshore_risk_gui.model.matrix_uses import with_references
from offshore_risk_gui.model.registers import Numbered, Safeguard
from offshore_risk_gui.model.study import Analysis, ImportNote, Study
from offshore_risk_gui.report.blocks import Cell

_ROWS_NOTED = 50


class Source(NamedTuple):
    analysis: Analysis
    mention: Mention

    @property
    def place(self) -> str:
        return f"{self.analysis.caption}, {self.mention.number}"


Sources = Mapping[Id, Sequence[Source]]


def find_sources(study: Study) -> Sources:
    found = defaultdict(list)
    for analysis in study.analyses:
        for mention in kind_of(analysis).mentions(analysis, study):
            found[mention.shared].append(Source(analysis, mention))
    return dict(found)


_latest: list[tuple[object, Sources]] = []


def source_rows(study: Study) -> Sources:
    """Kept while only the registers are edited, so its places and ranks are current but not its contexts."""
    basis = (study.analyses, study.risk_matrix)
    if not _latest or _latest[0][0] != basis:
        _latest[:] = [(basis, find_sources(study))]
    return _latest[0][1]


def places_text(sources: Sequence[Source]) -> str:
    """A line for each analysis."""
    numbers: dict[str, dict[str, None]] = defaultdict(dict)
    for analysis, mention in sources:
        numbers[analysis.caption][mention.number] = None
    return "\n".join(f"{name}: {', '.join(rows)}" for name, rows in numbers.items())


def worst_rank(sources: Sequence[Source]) -> Cell:
    """One for each kind of analysis, since their scales cannot be compared."""
    worst: dict[str, int] = {}
    colours: dict[str, str] = {}
    for analysis, mention in sorted((s for s in sources if s.mention.rank_order), key=lambda s: s.mention.rank_order):
        if worst.setdefault(analysis.kind, mention.rank_order) == mention.rank_order:
            colours.setdefault(mention.rank, mention.colour)
    return Cell("; ".join(colours), colour=next(iter(colours.values()), ""))


def unlinked(study: Study, gone: Collection[Numbered]) -> Study:
    """The study with these records taken out of every row, and a note at each of those rows."""
    records = {record.id: record for record in gone}
    sources = source_rows(study)

    def unlink(analysis: Analysis) -> Analysis:
        listing = [s for shared in records for s in sources.get(shared, ()) if s.analysis.id == analysis.id]

        def without(field: SpecField, value: Any) -> Any:
            if field.is_tuple:
                return tuple(each for each in value if each not in records)
            if isinstance(records.get(value), Safeguard):
                # A protection layer that only lost its link would keep its credit.
                rows = ", ".join(dict.fromkeys(s.mention.number for s in listing if s.mention.shared == value))
                raise Refusal(
                    f"“{analysis.caption}” is computed with {records[value].caption}{rows and f' ({shorten(rows)})'}. "
                    "Remove it there first."
                )
            return value if value not in records else None if field.optional else ""

        notes = [_note(records[source.mention.shared], source.mention) for source in listing[:_ROWS_NOTED]]
        if len(listing) > _ROWS_NOTED:
            more = counted(len(listing) - _ROWS_NOTED, "more place")
            notes.append(ImportNote(text=f"What was deleted from the register was also listed in {more}."))
        changed = with_references(analysis, without)
        return changed.replace(import_notes=(*changed.import_notes, *notes)) if notes else changed

    return study.replace(analyses=tuple(map(unlink, study.analyses)))


def _note(record: Numbered, mention: Mention) -> ImportNote:
    text = f"The {record.noun} {record.caption}, “{shorten(record.text)}”, was deleted; {mention.number} listed it."
    return ImportNote(text=text, record=mention.record, field=mention.field)
