"""The closed outline in a DXF or SVG drawing, as points."""

import io
import itertools
import logging
import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from pitchline.geometry.shapes.arrays import Floats, Points, steps
from pitchline.geometry.tables.rows import Rows
from pitchline.parameters.errors import DesignError
from pitchline.parameters.units import INCH
from pitchline.templates.decoding import read_bytes

MOST_STROKES = 20_000
_POINTS = 720
"""To an outline: about one for each half degree."""
_FACET = 1 / 20
"""Of the outline's length. Shorter lines in a row are the facets of a curve, not flats."""
_GAP = 1e-4
"""Of the drawing's size. Ends nearer than this are joined."""
_MOST_CLONES = 24
"""Clones of clones multiply; so many make some thousands of shapes at the worst."""
_PIXEL = INCH / 96
_SVG_UNITS = {"mm": 1.0, "cm": 10.0, "in": INCH, "pt": INCH / 72, "pc": INCH / 6}
_DXF_UNITS = {
    1: INCH,
    2: 12 * INCH,
    4: 1.0,
    5: 10.0,
    6: 1000.0,
    9: INCH / 1000,
    13: 0.001,
    14: 100.0,
}


class _Stroke(NamedTuple):
    """A line or a curve: its points for shares of the way along it."""

    at: Callable[[Floats], Points]
    is_line: bool = False

    @classmethod
    def line(cls, start: complex, end: complex) -> "_Stroke":
        return cls(lambda t: np.asarray(start + t * (end - start)), True)

    def reversed(self) -> "_Stroke":
        return self._replace(at=lambda t: self.at(1 - t))

    @property
    def length(self) -> float:
        return float(abs(np.diff(self.at(steps(1 if self.is_line else 32)))).sum())


def read_outline(path: Path) -> Rows:
    """The largest closed outline, in mm from the drawing's origin."""
    content, notes, is_svg = read_bytes(path), list[str](), path.suffix.lower() == ".svg"
    try:
        found, unit = (_svg_strokes if is_svg else _dxf_strokes)(content, path, notes)
        strokes = [s for s in itertools.islice(found, MOST_STROKES + 1) if s.length > 0]
    except DesignError:
        raise
    except Exception as error:
        kind = "an SVG" if is_svg else "a DXF"
        raise DesignError(f"{path} is not {kind} file that can be read ({error})") from None
    if len(strokes) > MOST_STROKES:
        raise DesignError(f"{path} has over {MOST_STROKES:,} lines; save the outline alone")
    loops, loose = _loops(strokes)
    if not loops:
        where = f"; join the ends at {loose[0].real:.3f} {loose[0].imag:.3f}" if loose else ""
        raise DesignError(f"{path} has no closed outline{where}")
    outline = max(loops, key=_area)
    if others := len(loops) - 1 + len(loose):
        notes.append(f"{path} has {others + 1} shapes, and only its largest closed outline is read")
    points = unit * _points(outline)
    return Rows(
        zip(points.real.tolist(), points.imag.tolist(), strict=True),
        "picture" if is_svg else "points",
        notes,
    )


def _svg_strokes(content: bytes, path: Path, notes: list[str]) -> tuple[Iterator[_Stroke], float]:
    """In the file's own coordinates, with the size of one of their units in mm."""
    import svgelements

    if len(re.findall(rb"<(?:\w+:)?use\b", content)) > _MOST_CLONES:
        raise DesignError(f"{path} has over {_MOST_CLONES} clones; save the outline alone")
    picture = svgelements.SVG.parse(io.BytesIO(content), on_error="raise")
    back = ~svgelements.Matrix(picture.viewbox_transform)
    size = re.fullmatch(r"\s*([\d.eE+]+)\s*([a-z]*)\s*", str(picture.values.get("width")))
    if not (size and size[2] in _SVG_UNITS):
        notes.append(f"{path} gives its width in no unit of length, so 96 pixels are an inch")
    # svgelements rounds the pixels in a millimeter, so the scale comes from the width as written.
    is_scaled = size and size[2] in _SVG_UNITS and picture.viewbox
    pixel = float(size[1]) * _SVG_UNITS[size[2]] / picture.width if size and is_scaled else _PIXEL

    def strokes() -> Iterator[_Stroke]:
        for shape in picture.elements():
            if isinstance(shape, svgelements.Shape) and shape.values.get("visibility") != "hidden":
                for segment in svgelements.Path(shape * back).segments():
                    if isinstance(segment, svgelements.Linear):
                        yield _Stroke.line(complex(segment.start), complex(segment.end))
                    elif not isinstance(segment, svgelements.Move):
                        yield _Stroke(_svg_curve(segment))

    return strokes(), pixel / abs(back.a)


def _svg_curve(segment: Any) -> Callable[[Floats], Points]:
    return lambda t: np.asarray(np.array(segment.npoint(t), float) @ np.array([1, 1j]))


def _dxf_strokes(content: bytes, path: Path, notes: list[str]) -> tuple[Iterator[_Stroke], float]:
    from ezdxf import disassemble, recover
    from ezdxf.filemanagement import readfile

    # The reader logs what it repairs, which would reach the terminal.
    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    is_binary = content.startswith(b"AutoCAD Binary DXF")
    document = readfile(path) if is_binary else recover.read(io.BytesIO(content))[0]
    # A file without units gets ezdxf's own default, which is meters.
    code = document.header.get("$INSUNITS") if b"$INSUNITS" in content else 0
    if code not in _DXF_UNITS:
        notes.append(f"{path} states no units, so it is read as mm")
    hidden = {layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen()}

    def strokes() -> Iterator[_Stroke]:
        entities = disassemble.recursive_decompose(document.modelspace())
        for n, entity in enumerate(entities):
            if n > MOST_STROKES:
                raise DesignError(
                    f"{path} has over {MOST_STROKES:,} shapes; save the outline alone"
                )
            if entity.dxf.layer not in hidden:
                yield from _entity_strokes(entity)

    return strokes(), _DXF_UNITS.get(code, 1.0)


def _entity_strokes(entity: Any) -> Iterator[_Stroke]:
    def flat(vertices: Any) -> Points:
        return np.array([complex(vertex.x, vertex.y) for vertex in vertices])

    def along(vertices: Callable[[Floats], Any], start: float, span: float) -> _Stroke:
        return _Stroke(lambda t: flat(vertices(start + span * t)))

    kind, own = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield _Stroke.line(*flat([own.start, own.end]).tolist())
    elif kind in ("LWPOLYLINE", "POLYLINE"):
        for piece in entity.virtual_entities():
            yield from _entity_strokes(piece)
    elif kind == "CIRCLE":
        yield along(entity.vertices, 0, 360)
    elif kind == "ARC":
        yield along(
            entity.vertices, own.start_angle, (own.end_angle - own.start_angle) % 360 or 360
        )
    elif kind == "ELLIPSE":
        yield along(
            entity.vertices, own.start_param, entity.construction_tool().param_span or math.tau
        )
    elif kind == "SPLINE":
        spline = entity.construction_tool()
        first, last = spline.knots()[spline.degree], spline.knots()[spline.count]
        yield along(spline.points, first, last - first)


def _loops(strokes: list[_Stroke]) -> tuple[list[list[_Stroke]], list[complex]]:
    """The chains that close, and an end of each that does not."""
    if not strokes:
        return [], []
    ends = np.array([stroke.at(steps(2)) for stroke in strokes])
    gap, ends = _GAP * abs(ends - ends.mean()).max(), ends[:, ::2]
    unused, loops, loose = np.array([s.length > gap / 100 for s in strokes]), [], []
    tree = shapely.STRtree(shapely.points(ends.real.ravel(), ends.imag.ravel()))
    for first in range(len(strokes)):
        if not unused[first]:
            continue
        chain, unused[first], end, last = [strokes[first]], False, ends[first, 1], first
        while abs(end - ends[first, 0]) > gap or (len(chain) < 3 and all(s.is_line for s in chain)):
            near = tree.query(shapely.Point(end.real, end.imag), "dwithin", gap)
            if not len(near := near[unused[near // 2]]):
                loose.append(complex(end))
                break
            # Where several meet, the one drawn next goes on with the outline.
            last, backwards = divmod(int(near[((near // 2 - last) % len(strokes)).argmin()]), 2)
            chain.append(strokes[last].reversed() if backwards else strokes[last])
            unused[last], end = False, ends[last, 1 - backwards]
        else:
            loops.append(chain)
    return loops, loose


def _area(loop: list[_Stroke]) -> float:
    points = np.concatenate([stroke.at(steps(1 if stroke.is_line else 8)) for stroke in loop])
    return abs(float((points.conj() * np.roll(points, -1)).imag.sum()))


def _points(loop: list[_Stroke]) -> Points:
    """Points that lie on the curve that the drawing stands for, about evenly spaced."""
    lengths = np.array([stroke.length for stroke in loop])
    spacing, found = lengths.sum() / _POINTS, []
    short = np.array([stroke.is_line for stroke in loop]) & (lengths < _FACET * lengths.sum())
    facets = short & (np.roll(short, 1) | np.roll(short, -1))
    for stroke, length, is_facet in zip(loop, lengths, facets, strict=True):
        found += stroke.at(steps(1 if is_facet else math.ceil(length / spacing))[:-1]).tolist()
    kept = found[:1]
    for point in found:
        if min(abs(point - kept[-1]), abs(point - kept[0])) > spacing / 4:
            kept.append(point)
    return np.array(kept)
