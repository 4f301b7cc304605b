"""The cells of a table, from a file as people really save it."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from pitchline.parameters.errors import DesignError
from pitchline.templates.cells import Grid, Row, letters, tidy
from pitchline.templates.decoding import decode, read_bytes

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx")
EARLY_ROWS = 50
"""The headings, and the first numbers, are looked for among so many rows."""
_END = "\ue000"


def read_grids(
    path: Path,
    score: Callable[[list[Row]], float],
    encoding: str | None = None,
    *,
    delimiters: str = "\t;,|",
    cleaned: Callable[[str], str] = str,
) -> list[Grid]:
    """A workbook's sheets, or a text split at the delimiter that gives the best early rows."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        from pitchline.templates.workbooks import read_sheets

        return read_sheets(content, path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DesignError(f"{path} is an old or protected Excel file; save it as xlsx or CSV")
    text, guessed = decode(content, path, encoding)
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE)
    text = cleaned(text[declared.end() - 1 :] if declared else text)
    start = "\n".join(text.split("\n", 4 * EARLY_ROWS)[: 4 * EARLY_ROWS])
    delimiter = max(
        declared[1] if declared else delimiters, key=lambda d: score(tidy(_split(start, d, path)))
    )
    return [Grid(tidy(_whole_rows(text, delimiter, path)), delimiter, guessed)]


def _split(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +", "", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    for number in itertools.count(1):
        try:
            yield Row(number, next(reader))
        except StopIteration:
            return
        except csv.Error:
            raise DesignError(f"{path}, row {number}: a quote is never closed; close it") from None


def _whole_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    """The rows. A quote that is left open would swallow those after it, so it is refused."""
    widest = 0
    for row in _split(f"{text}\n{_END}", delimiter, path):
        if row.cells == [_END]:
            return
        for column, cell in enumerate(row.cells):
            # A cell may hold several lines, but not ones that are split as the rows are.
            lines = cell.split("\n")[1:]
            is_row = (line.count(delimiter) >= max(widest - 1, 2) for line in lines)
            if _END in lines or any(is_row) or (lines and len(row.cells) > widest > 1):
                raise DesignError(
                    f"{path}, row {row.number}, column {letters(column)}: a quote is never closed, "
                    "and would swallow the rows below; close it, or take it out"
                )
        widest = max(widest, len(row.cells))
        yield row
