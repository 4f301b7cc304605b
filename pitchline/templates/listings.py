"""A family's manifest, parts list and catalog. Each is written a design at a time."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from typing import Any, TypeAlias
from urllib.parse import quote

from pitchline.exporters.files import write_files
from pitchline.exporters.report import cell, rows_of
from pitchline.templates.entries import Entry
from pitchline.templates.journal import Journal
from pitchline.templates.tasks import PICTURES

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


def write_lists(
    journal: Journal,
    entries: Sequence[Entry],
    formats: Sequence[str],
    sheets: Sequence[str],
    failures: Sequence[str],
) -> list[str]:
    """Write all three for these built designs, and give the designs' warnings."""
    dimensions: dict[str, None] = {}
    warnings: list[str] = []

    def records() -> Iterator[dict[str, Any]]:
        lines = journal.records(entry.name for entry in entries)
        return (_record(entry, line, formats) for entry, line in zip(entries, lines, strict=True))

    def noted() -> Iterator[dict[str, Any]]:
        for record in records():
            for holder in (*record["parts"].values(), record):
                dimensions.update(dict.fromkeys(holder["dimensions"]))
            warnings.extend(f"{record['name']}: {warning}" for warning in record["warnings"])
            yield record

    carried = dict.fromkeys(name for entry in entries for name in entry.carried or ())
    contents = {
        MANIFEST: manifest(noted, sheets, failures),
        # The manifest is written first, and gathers the dimensions' names as it goes.
        PARTS_LIST: parts_list(records, dimensions, carried),
        CATALOG: catalog(records),
    }
    write_files(
        {journal.folder / name: text for name, text in contents.items()}, follow_links=False
    )
    return warnings


def _record(entry: Entry, line: dict[str, Any], formats: Sequence[str]) -> dict[str, Any]:
    """A design's report from its line in the journal, with what only its entry knows."""
    report, stamps = line["report"], line["stamps"]
    parts = [part["dimensions"] for part in report["parts"].values()]
    mismatches = filter(None, (claim.mismatch(parts) for claim in entry.claims))
    return {
        "name": entry.name,
        "note": entry.note,
        "picture": next(iter(stamps[PICTURES])),
        **report,
        "warnings": [*report["warnings"], *mismatches],
        "files": [file for suffix in formats for file in stamps[suffix]],
        "quantity": entry.quantity,
        "columns": entry.carried or {},
    }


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
