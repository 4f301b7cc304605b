"""A family's manifest, parts list and catalog. Each is written a design at a time."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from typing import Any, TypeAlias
from urllib.parse import quote

from pitchline.exporters.report import cell, rows_of

MANIFEST, PARTS_LIST, CATALOG = "manifest.json", "parts.csv", "catalog.html"
MANIFEST_VERSION = 1
Records: TypeAlias = Callable[[], Iterable[dict[str, Any]]]
_HEADLINE = (
    "module",
    "teeth",
    "width",
    "pitch_diameter",
    "tip_diameter",
    "bore",
    "ratio",
    "center_distance",
    "base_radius",
    "lift",
    "belt_length",
    "length",
)
_PAGE = """<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="script-src 'none'">
<title>Parts</title>
<style>
body { font: 14px sans-serif; display: flex; flex-wrap: wrap; gap: 1em; margin: 1em }
section { border: 1px solid #ccc; padding: 1em; width: 15em; overflow-wrap: anywhere }
h2 { font-size: 1.1em; margin: .5em 0 } img { height: 160px; width: 100%; object-fit: contain }
td + td { padding-left: 1em } .warning { color: #a40 }
</style>
"""


def manifest(records: Records, sheets: Sequence[str], failures: Sequence[str]) -> Iterator[bytes]:
    head = {"version": MANIFEST_VERSION, "sheets": sheets, "failures": failures}
    yield json.dumps(head)[:-1].encode() + b', "designs": ['
    for n, record in enumerate(records()):
        yield b"," * (n > 0) + b"\n" + json.dumps(record).encode()
    yield b"\n]}\n"


def _text(value: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{value}" if value.lstrip().startswith(tuple("=+-@＝＋－＠")) else value


def parts_list(
    records: Records, dimensions: Iterable[str], carried: Iterable[str]
) -> Iterator[bytes]:
    """A row for each distinct part, with a column for each dimension and carried heading."""

    def line(cells: Iterable[object]) -> bytes:
        csv.writer(text := io.StringIO()).writerow(cells)
        return text.getvalue().encode()

    # The mark tells Excel that this is UTF-8.
    yield b"\xef\xbb\xbf" + line(
        ["name", "kind", "part", "quantity", *dimensions, "warnings", "note", *map(_text, carried)]
    )
    for record in records():
        for name, part in record["parts"].items():
            sizes = record["dimensions"] | part["dimensions"]
            figures = (cell(sizes[key]) if key in sizes else "" for key in dimensions)
            own = (record["columns"].get(heading, "") for heading in carried)
            remarks = map(_text, ("; ".join(record["warnings"]), record["note"], *own))
            yield line(
                [
                    _text(record["name"]),
                    record["kind"],
                    name,
                    len(part["placements"]) * record["quantity"],
                    *figures,
                    *remarks,
                ]
            )


def catalog(records: Records) -> Iterator[bytes]:
    yield _PAGE.encode()
    for record in records():
        sizes = next(iter(record["parts"].values()))["dimensions"] | record["dimensions"]
        rows = rows_of(
            {"": {"kind": record["kind"]} | {k: sizes[k] for k in _HEADLINE if k in sizes}}
        )
        pieces = [
            f'<section><img loading="lazy" alt="" src="{quote(record["picture"])}">',
            f"<h2>{escape(record['name'])}</h2><p>{escape(record['note'])}</p><table>",
            *(f"<tr><td>{escape(name)}<td>{escape(value)}" for name, value in rows),
            "</table><p>",
            *(f'<a href="./{quote(file)}">{escape(file)}</a> ' for file in record["files"]),
            *(f'<p class="warning">{escape(warning)}' for warning in record["warnings"]),
        ]
        yield ("".join(pieces) + "</section>\n").encode()
