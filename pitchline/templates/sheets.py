"""Flat parts laid out on sheets, in rows from the tallest down."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely.ops import polylabel

from pitchline.exporters import dxf, svg
from pitchline.exporters.cut_paths import Cutting, Label, cut_paths
from pitchline.exporters.job import Job
from pitchline.exporters.options import ExportOptions
from pitchline.geometry.shapes.offset import coordinates
from pitchline.parameters.errors import DesignError
from pitchline.templates.entries import Entry

_LARGEST_TEXT = 5.0
_SHARED = ("dxf_version", "dxf_units", "splines", "cut_color", "engrave_color")


class Sheets(NamedTuple):
    """The files by name, the designs' faults, and the parts left off for not being flat."""

    files: dict[str, bytes]
    faults: list[str]
    left_off: list[str]


def _flat_pieces(job: Job, name: str, left_off: list[str]) -> Iterator[tuple[str, str, int]]:
    """The label, the job's name and the number of each piece to cut."""
    for part, made in job.design.parts.items():
        label = f"{name}-{part}" if len(job.design.parts) > 1 else name
        pieces = [(f"{label}-{layer}", f"{part}/{layer}") for layer in made.drawing.layers or ()]
        if not pieces and (made.drawing.caveat or made.drawing.is_profile):
            left_off.append(label)
        else:
            yield from ((*piece, len(made.placements)) for piece in pieces or [(label, part)])


def _label(text: str, cutting: Cutting) -> Label:
    """The text, as large as fits in the widest stretch of material."""
    region = shapely.Polygon()
    for outline in cutting.drawing.outlines:
        region ^= shapely.make_valid(
            shapely.Polygon(coordinates(outline.points(20 * cutting.tolerance)))
        )
    largest = max(shapely.get_parts(region), key=lambda piece: piece.area)
    center = polylabel(largest, math.sqrt(largest.area) / 100)
    height = 1.8 * largest.boundary.distance(center) / math.hypot(0.8 * len(text), 1)
    return Label(text, complex(center.x, center.y), min(height, _LARGEST_TEXT))


def lay_out(
    entries: Sequence[Entry], size: complex, gap: float, labels: bool, formats: Sequence[str]
) -> Sheets:
    """Parts keep `gap` from each other and from the sheet's edges."""
    result, pieces, styles = Sheets({}, [], []), [], set()
    for entry in entries:
        job = Job(*entry.made())
        try:
            for text, part, copies in _flat_pieces(job, entry.name, result.left_off):
                cutting = cut_paths(job, part)
                (low, high), margin = cutting.box(), (2 + 2j) * cutting.tolerance
                low, extent = low - margin, high - low + 2 * margin
                needed = extent + (2 + 2j) * gap
                if needed.real > size.real or needed.imag > size.imag:
                    raise DesignError(
                        f"{text} needs a sheet of {math.ceil(needed.real)} {math.ceil(needed.imag)}"
                    )
                label = _label(text, cutting) if labels else None
                piece = extent, cutting._replace(origin=-low, label=label)
                pieces += [piece] * (copies * entry.quantity)
                styles.add(tuple(job.options.inputs[name] for name in _SHARED))
        except DesignError as error:
            result.faults.append(f"{entry.place}: {error}")
    if len(styles) > 1:
        raise DesignError(f"parts on one sheet must share {', '.join(_SHARED)}; give each 1 value")
    options = ExportOptions(**dict(zip(_SHARED, styles.pop(), strict=True)) if styles else {})
    for n, page in enumerate(_pack(pieces, size, gap), 1):
        for suffix in formats:
            result.files[f"sheet-{n}.{suffix}"] = (
                dxf.draw(page, options) if suffix == "dxf" else svg.draw(page, options, size)
            )
    return result


def _pack(pieces: list[tuple[complex, Cutting]], size: complex, gap: float) -> list[list[Cutting]]:
    """Each piece goes in the first row with room, or starts a row on the first sheet with room."""
    pages: list[list[Cutting]] = []
    heights: list[float] = []
    rows: list[tuple[int, complex]] = []
    for extent, cutting in sorted(pieces, key=lambda piece: -piece[0].imag):
        row = next(
            (n for n, (_, at) in enumerate(rows) if at.real + extent.real + gap <= size.real),
            len(rows),
        )
        if row == len(rows):
            page = next(
                (n for n, used in enumerate(heights) if used + extent.imag + gap <= size.imag),
                len(pages),
            )
            if page == len(pages):
                pages.append([])
                heights.append(gap)
            rows.append((page, complex(gap, heights[page])))
            heights[page] += extent.imag + gap
        page, at = rows[row]
        pages[page].append(cutting._replace(origin=cutting.origin + at))
        rows[row] = page, at + extent.real + gap
    return pages
