"""A LOPA from this program's own worksheet, which has a line for each factor."""

from typing import Any

from offshore_risk_gui.analyses.lopa.spec import Factor, Lopa, Scenario
from offshore_risk_gui.core.spec import Id
from offshore_risk_gui.exchange.gathered import Gathered
from offshore_risk_gui.exchange.tables.cells import RawSheet
from offshore_risk_gui.exchange.tables.custom_columns import CustomColumns
from offshore_risk_gui.exchange.tables.exported_study import typed_fields
from offshore_risk_gui.exchange.tables.lines import SourceRow
from offshore_risk_gui.exchange.tables.mapping import TableMapping
from offshore_risk_gui.exchange.tables.notes import Notes
from offshore_risk_gui.exchange.tables.row_cells import RowCells
from offshore_risk_gui.model.registers import Safeguard


def build_exported_lopa(
    sheet: RawSheet, table: TableMapping, name: str, identity: Id, notes: Notes, gathered: Gathered
) -> Lopa:
    custom, scenarios = CustomColumns(), dict[tuple[Any, ...], Scenario]()
    cells, columns = RowCells(sheet, table, custom, notes, gathered), {c.index: c for c in table.columns}
    for line in table.body_rows:
        cells.begin(SourceRow(line, sheet.rows[line]))
        faults: list[tuple[int, str]] = []
        own, factor = (typed_fields(blank, sheet, table, line, faults) for blank in (Scenario(), Factor()))
        for index, cause in faults:
            cells.keep_unread(columns[index], sheet.text(line, index), cause, "cells that cannot be read")
        number = cells.text("number")
        read = Scenario(
            id=f"{identity}-{line}",
            number=int(number) if number.isdecimal() and len(number) < 10 else 0,
            actions=cells.actions(),
            custom=cells.custom_cells(),
            **own,
        )
        # Lines of one number that were edited apart become scenarios of their own, each with fewer layers.
        key = (number or line, *own.items())
        scenario = scenarios.setdefault(key, read)
        factors = (_factor(f"{identity}-{line}-factor", factor, gathered),) if factor else ()
        scenarios[key] = scenario.replace(
            factors=(*scenario.factors, *factors),
            actions=tuple(dict.fromkeys((*scenario.actions, *read.actions))),
            custom=tuple(sorted(dict((*read.custom, *scenario.custom)).items())),
        )
        notes.point(line, scenario.id, {})
    return Lopa(
        id=identity,
        name=name,
        import_notes=notes.in_order(),
        custom_columns=custom.columns(identity),
        scenarios=tuple(scenarios.values()),
    )


def _factor(identity: Id, fields: dict[str, Any], gathered: Gathered) -> Factor:
    label, _, words = fields.get("text", "").partition(": ")
    digits = label.removeprefix(Safeguard.prefix)
    is_shared = digits != label and digits.isdecimal() and len(digits) < 10
    safeguard = gathered.numbered(Safeguard, int(digits)) if is_shared else None
    if safeguard is None or safeguard.text.split() != words.split():
        return Factor(id=identity, **fields)
    shown = {"text": fields["text"], "probability": safeguard.pfd, "tag": safeguard.tag}
    own = {name: value for name, value in fields.items() if shown.get(name) != value}
    return Factor(id=identity, safeguard=safeguard.id, **own)
