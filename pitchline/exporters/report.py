"""A design's figures: as plain data for JSON, and as a table to read."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pitchline.geometry.design import Design
from pitchline.parameters.errors import show

# A figure in other units than millimeters and degrees ends with their name.
_UNITS = {"mpa": "MPa", "nm": "N m", "ppm": "ppm", "n": "N", "w": "W", "rpm": "rpm", "mps": "m/s"}


def report(
    design: Design, files: Iterable[Path] = (), warnings: Iterable[str] = ()
) -> dict[str, Any]:
    """What `--json` prints, in millimeters and degrees."""
    parts = {
        name: {
            "dimensions": part.dimensions,
            "placement": part.placement,
            "placements": part.placements,
        }
        for name, part in design.parts.items()
    }
    result: dict[str, Any] = plain(
        {
            "kind": design.kind,
            "inputs": {name: value for name, value in design.inputs.items() if value is not None},
            "supplied": design.supplied,
            "dimensions": design.dimensions,
            "warnings": [*design.warnings, *warnings],
            "files": list(files),
            "parts": parts,
        }
    )
    return result


def plain(value: Any) -> Any:
    """The value in JSON's own types, without the last digits' rounding noise."""
    if isinstance(value, float):
        return float(value if value.is_integer() else round(float(value), 12)) + 0.0
    if value is None or isinstance(value, (int, str)):
        return value
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, (np.ndarray, np.generic)):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return str(value)


def cell(value: Any) -> str:
    """One figure of a report, for people."""
    if isinstance(value, list):
        return ", ".join(map(cell, value)) or "none"
    return ("no", "yes")[value] if isinstance(value, bool) else show(value)


def table(data: Mapping[str, Any]) -> str:
    """A report as text, with a column for each part."""
    parts = {name: part["dimensions"] for name, part in data["parts"].items()}
    blocks = [_block(parts, "" if len(parts) > 1 else None)]
    if data["dimensions"] not in parts.values():
        blocks.insert(0, _block({"": data["dimensions"]}))
    if data["supplied"]:
        blocks.append([f"supplied by process {data['inputs']['process']}:"])
        blocks[-1] += _block({"": data["supplied"]})
    if "check" in data:
        figures = {name: value for name, value in data["check"].items() if name != "failures"}
        blocks.append(["check:", *_block({"": figures})])
    return "\n\n".join([f"{data['kind']} (millimeters and degrees)", *map("\n".join, blocks)])


def rows_of(columns: Mapping[str, Mapping[str, Any]]) -> Iterator[list[str]]:
    """A row for each name in any column: the name in words, then its value in each column."""
    for key in dict.fromkeys(key for column in columns.values() for key in column):
        values = (cell(column[key]) if key in column else "" for column in columns.values())
        stem, _, last = key.rpartition("_")
        yield [(f"{stem} ({_UNITS[last]})" if last in _UNITS else key).replace("_", " "), *values]


def _block(columns: Mapping[str, Mapping[str, Any]], corner: str | None = None) -> list[str]:
    rows = ([] if corner is None else [[corner, *columns]]) + list(rows_of(columns))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
