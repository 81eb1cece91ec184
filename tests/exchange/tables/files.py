"""Writing small sheets and reading them back."""

import xlsxwriter

from offshore_risk_gui.analyses.fmea.kind import KIND
from offshore_risk_gui.core.progress import no_progress
from offshore_risk_gui.exchange.tables.reader import read_tables
from offshore_risk_gui.study.evaluation import evaluate_study

HEADER = "Item,Failure mode,Effect,Cause,S,O,D,RPN,Action"


def text_file(folder, content, name="pumps.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(folder, rows, merges=(), **other_sheets):
    """A tuple is a formula and its stored value."""
    path = folder / "pumps.xlsx"
    with xlsxwriter.Workbook(path) as book:
        for name, content in {"Pumps": rows, **other_sheets}.items():
            sheet = book.add_worksheet(name)
            for merge in merges if name == "Pumps" else ():
                sheet.merge_range(merge, "")
            for row, values in enumerate(content):
                for column, value in enumerate(values):
                    if isinstance(value, tuple):
                        sheet.write_formula(row, column, value[0], None, value[1])
                    elif value not in ("", None):
                        sheet.write(row, column, value)
    return path


def fmea_in(path):
    (fmea,) = read_tables(path).study.analyses
    return fmea


def actions_in(path):
    return read_tables(path).study.actions


def figures(fmea):
    return KIND.figures(fmea, None, KIND.evaluate(KIND.job(fmea, None), no_progress))


def figures_in(study, analysis):
    return evaluate_study(study).figures(analysis)


def rpns(fmea):
    return list(figures(fmea)["rpns"])


def custom(fmea, row):
    names = {column.key: column.name for column in fmea.custom_columns}
    return {names[key]: text for key, text in fmea.rows[row].custom}


def notes(fmea):
    return "\n".join(note.text for note in fmea.import_notes)
