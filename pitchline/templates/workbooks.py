"""The sheets of an xlsx workbook, as their reader sees them."""

import bisect
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from pitchline.parameters.errors import DesignError
from pitchline.templates.cells import Grid, Row, tidy

LARGEST_UNPACKED = 200_000_000
MOST_CELLS = 5_000_000
_UNCALCULATED = (
    "a formula that was never calculated; open the workbook in a spreadsheet and save it"
)
_DATE = "a date; format the cell as text, and type the value again"


def read_sheets(content: bytes, path: Path) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns of the styles and extensions that it would not write back.
            warnings.simplefilter("ignore", UserWarning)
            if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
                raise DesignError(
                    f"{path} unpacks to over {LARGEST_UNPACKED // 10**6} MB; split it"
                )
            return list(_sheets(content, archive, path))
    except DesignError:
        raise
    except Exception as error:
        raise DesignError(f"{path} is not a workbook that can be read ({error})") from None


def _sheets(content: bytes, archive: zipfile.ZipFile, path: Path) -> Iterator[Grid]:
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    settings = (archive.read(n) for n in archive.namelist() if re.search(r"workbook\d*\.xml$", n))
    is_stale = any(re.search(rb'fullCalcOnLoad="(1|true)"', text) for text in settings)
    books: list[Any] = [
        openpyxl.load_workbook(io.BytesIO(content), True, data_only=d) for d in (True, False)
    ]
    budget = _Budget(path)
    for values, formulas in zip(*(book.worksheets for book in books), strict=True):
        values.reset_dimensions()
        formulas.reset_dimensions()
        rows = []
        for number, (cells, typed) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
            budget.spend(len(cells) + 1)
            read = [_text(*pair, is_stale) for pair in zip(cells, typed, strict=True)]
            flaws = {n: flaw for n, (_, flaw) in enumerate(read) if flaw}
            rows.append(Row(number, [text for text, _ in read], flaws))
        rows = tidy(rows)
        # openpyxl's quick reader gives no merged ranges, and its full one makes all their cells.
        markup = archive.read(vars(values)["_worksheet_path"])
        for cells in re.findall(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z\d:]+)"', markup):
            _spread(rows, cells.decode(), budget)
        yield Grid(rows, sheet=values.title, hidden=values.sheet_state != "visible")


class _Budget:
    def __init__(self, path: Path) -> None:
        self.path, self.left = path, MOST_CELLS

    def spend(self, cells: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise DesignError(f"{self.path} has over {MOST_CELLS:,} cells; split it")


def _text(cell: Any, typed: Any, is_stale: bool) -> tuple[str, str]:
    """What a cell shows, and what keeps that from being a value."""
    value = cell.value
    if typed.data_type == "f":
        is_missing = value is None and cell.data_type != "str"
        if is_missing or (is_stale and value == 0 and cell.data_type == "n"):
            return str(getattr(typed.value, "text", typed.value)), _UNCALCULATED
    if hasattr(value, "year"):
        return str(value).removesuffix(" 00:00:00"), _DATE
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value), ""


def _spread(rows: list[Row], cells: str, budget: _Budget) -> None:
    """Give a merged range's value to all that it covers, in the rows that are not blank."""
    left, top, right, bottom = (n or 0 for n in range_boundaries(cells))
    first, last = (
        bisect.bisect_left(rows, n, key=lambda row: row.number) for n in (top, bottom + 1)
    )
    if first == last or rows[first].number != top:
        return
    text, flaw = rows[first].at(left - 1), rows[first].flaws.get(left - 1)
    budget.spend((last - first) * right)
    for n in range(first, last):
        row, columns = rows[n], range(left - 1, right)
        row.cells.extend([""] * (right - len(row.cells)))
        row.cells[left - 1 : right] = [text] * len(columns)
        if flaw:
            rows[n] = row._replace(flaws={**row.flaws, **dict.fromkeys(columns, flaw)})
