"""Small reports for the renderers' tests."""

from datetime import date

from offshore_risk_gui.core.fields import ValueType
from offshore_risk_gui.report.blocks import (
    Axis,
    Cell,
    Chart,
    Column,
    Diagram,
    Fact,
    Facts,
    Mark,
    Report,
    Section,
    Series,
    Table,
    Text,
    Tone,
)

AWKWARD_TEXTS = (
    "=A1+B1",
    "#N/A",
    "1.10",
    "-5 barg",
    "https://example.com/a",
    "{=SUM(A1)}",
    "<r>bold</r>",
    "#bold[x] *a* $5$ @ref // c \\u{41}",
    "Ålesund, βγ, Отказ",
)


def report_of(*blocks, sections=None, title="Riser & flowline study"):
    entries = {
        "Title": title,
        "Facility": "Platform A",
        "Document number": "R&D-001",
        "Revision": "B",
        "Checked by": "",
    }
    sections = [Section("Risers", "Illustrative", blocks)] if sections is None else sections
    return Report(title, "R&D-001", "B", [Fact(*entry) for entry in entries.items()], sections)


def text_table(*texts, **options):
    return Table("Texts", [Column("text", "Text", editable=True)], [(text,) for text in texts], **options)


def worksheet():
    rating = {"minimum": 1, "maximum": 10, "digits": None, "editable": True}
    columns = [
        Column("mode", "Failure mode", width=20, editable=True),
        Column("s", "S", ValueType.WHOLE, **rating),
        Column("o", "O", ValueType.WHOLE, **rating),
        Column("sxo", "Criticality", ValueType.WHOLE, formula='IF(COUNT({s},{o})=2,{s}*{o},"")'),
        Column("rate", "Rate", ValueType.REAL, unit="/h"),
        Column("due", "Due", ValueType.DATE, editable=True),
        Column("state", "State", ValueType.CHOICE, choices=("Open", "Closed"), editable=True),
    ]
    rows = [
        (
            "Seal leaks at the flex joint after years of bending",
            7,
            4,
            Cell(28, Tone.BAD),
            1e-9,
            date(2027, 3, 1),
            "Open",
        ),
        ("Valve sticks", 3, None, None, 0.012345678, None, "Closed"),
    ]
    return Table("Worksheet", columns, rows, worksheet=True)


def bar_chart(names=("Seal", "Valve"), **options):
    bars = Series("Criticality", list(names), [28.0 + index for index in range(len(names))], Mark.BARS)
    return Chart("Ranking", Axis("Mode"), Axis("Criticality"), [bars], **options)


def diagram(page_count=1):
    def pages(width, height):
        return [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 50 30">'
            '<rect width="50" height="30" fill="none" stroke="black"/>'
            f'<text x="9" y="20" font-family="DejaVu Sans" font-size="8">GATE{number}</text></svg>'
            for number in range(page_count)
        ]

    return Diagram("Tree", pages)


def whole_report():
    facts = Facts("Key figures", [Fact("Leak frequency", 1.2346e-9, "/yr", "Exact."), Fact("Life", None, "yr")])
    warning = Text("Warning: not converged.", Tone.CAUTION)
    return report_of(
        sections=[
            Section("Riser FMEA", "FMEA", [warning, worksheet(), facts, bar_chart()]),
            Section("Loss of containment", "Fault tree", [diagram(2), text_table(*AWKWARD_TEXTS * 2, total=500)]),
        ]
    )
