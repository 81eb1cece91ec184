"""CPU time to import an FMEA of 20,000 rows, beside only reading its cells with openpyxl."""

import csv
import tempfile
import time
from pathlib import Path

import openpyxl
import xlsxwriter

from offshore_risk_gui.exchange.tables.reader import read_tables

HEADER = ["ID", "Item", "Failure mode", "Effect", "Cause", "S", "O", "D", "RPN", "Action", "Owner", "Due date"]


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def read_with_openpyxl(path):
    return list(openpyxl.load_workbook(path, read_only=True, data_only=True).active.values)


def measure(folder, count):
    rows = [HEADER]
    for n in range(count):
        texts = [f"{heading} number {n}" for heading in HEADER[1:5]]
        rows.append([n, *texts, n % 10 + 1, 3, 4, 12 * (n % 10 + 1), f"Inspect {n}", "Operations", "25/03/2027"])
    with (folder / "rows.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    with xlsxwriter.Workbook(folder / "rows.xlsx") as book:
        sheet = book.add_worksheet()
        for n, row in enumerate(rows):
            sheet.write_row(n, 0, row)
    text, ours = (seconds(read_tables, folder / name) for name in ("rows.csv", "rows.xlsx"))
    peer = seconds(read_with_openpyxl, folder / "rows.xlsx")
    print(f"{count} rows: csv {text:.2f} s, xlsx {ours:.2f} s; openpyxl's cells alone {peer:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), 2_000)
        measure(Path(scratch), 20_000)
