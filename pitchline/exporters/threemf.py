"""3MF, with the parts side by side on the print bed.

Written here because trimesh's writer puts random identifiers and the time in each file.
"""

import io
import math
import zipfile

from pitchline.exporters.job import Job

_GAP = 5.0
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_SCHEMAS = "http://schemas.microsoft.com/3dmanufacturing"
_TYPES = (
    f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" '
    'ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
)
_RELATIONS = (
    f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="model" Target="/3D/3dmodel.model" Type="{_SCHEMAS}/2013/01/3dmodel"/>'
    "</Relationships>"
)


def encode(job: Job) -> bytes:
    numbers = {part: n for n, part in enumerate(job.design.parts, 1)}
    lines = [f'<model unit="millimeter" xmlns="{_SCHEMAS}/core/2015/02">', "<resources>"]
    for part, number in numbers.items():
        vertices, triangles = job.mesh(part)
        lines.append(f'<object id="{number}" name="{part}" type="model"><mesh><vertices>')
        lines += [f'<vertex x="{x:.9g}" y="{y:.9g}" z="{z:.9g}"/>' for x, y, z in vertices.tolist()]
        lines.append("</vertices><triangles>")
        lines += [f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in triangles.tolist()]
        lines.append("</triangles></mesh></object>")
    lines.append("</resources><build>")
    for part, (x, y, z) in _arrange(job):
        move = f"1 0 0 0 1 0 0 0 1 {x:.9g} {y:.9g} {z:.9g}"
        lines.append(f'<item objectid="{numbers[part]}" transform="{move}"/>')
    lines.append("</build></model>")
    entries = {
        "[Content_Types].xml": _TYPES,
        "_rels/.rels": _RELATIONS,
        "3D/3dmodel.model": "\n".join(lines),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in entries.items():
            archive.writestr(zipfile.ZipInfo(name), _XML + text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _arrange(job: Job) -> list[tuple[str, tuple[float, float, float]]]:
    """A shift for each piece that sets them in rows, about as deep as wide.

    3MF asks that everything lie in the positive octant.
    """
    parts = [copy.part for copy in job.copies()]
    lows = {part: job.mesh(part).vertices.min(axis=0).astype(float) for part in parts}
    sizes = {part: job.mesh(part).vertices.max(axis=0) - lows[part] + _GAP for part in parts}
    width = 1.4 * math.sqrt(sum(sizes[part][0] * sizes[part][1] for part in parts))
    placed, x, y, depth = [], 0.0, 0.0, 0.0
    for part in parts:
        if x and x + sizes[part][0] > width:
            x, y, depth = 0.0, y + depth, 0.0
        placed.append((part, (x - lows[part][0], y - lows[part][1], 0.0 - lows[part][2])))
        x, depth = x + sizes[part][0], max(depth, sizes[part][1])
    return placed
