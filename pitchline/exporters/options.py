"""What can be asked of a file, besides its format."""

import re
from typing import Any

from pitchline.parameters.declarations import choice, custom, length, switch
from pitchline.parameters.declared import Declared
from pitchline.parameters.errors import DesignError

COLORS = {
    "red": "#ff0000",
    "yellow": "#ffff00",
    "green": "#00ff00",
    "cyan": "#00ffff",
    "blue": "#0000ff",
    "magenta": "#ff00ff",
    "black": "#000000",
}
"""The pure colors that cutters' software knows, in the order of DXF's numbers from 1."""


def _read_color(value: Any) -> str:
    text = str(value).strip().lower()
    if not (found := re.fullmatch(r"#?([\da-f]{3}|[\da-f]{6})", COLORS.get(text, text))):
        raise DesignError(
            f"{value!r} is not a color; give six hex digits such as ff8000, or {', '.join(COLORS)}"
        )
    return "#" + "".join(digit * (6 // len(found[1])) for digit in found[1])


def declare_color(help: str, **options: Any) -> Any:
    return custom(f"{help}: a name or hex digits", _read_color, default=None, **options)


class ExportOptions(Declared):
    """The keywords of `export`, and the flags that go with `-o`."""

    tolerance: float | None = length(
        "largest distance from the file's surface to the exact one "
        "(STEP 0.0005, DXF and SVG 0.002, meshes 0.01; less for modules below 1)",
        1e-5,
        10,
        default=None,
    )
    kerf: float = length(
        "DXF and SVG: width of the cut; the path moves away from the part by half of it",
        0,
        20,
        default=0.0,
    )
    dxf_version: str = choice("DXF: file version", ("r2000", "r12"), default="r2000")
    dxf_units: str = choice("DXF: drawing units", ("mm", "inch"), default="mm")
    splines: bool = switch("DXF: write smooth curves as splines, not arcs", default=False)
    reference_layer: bool = switch(
        "DXF and SVG: add the pitch curve and a center mark on a layer of their own", default=False
    )
    cut_color: str | None = declare_color("DXF and SVG: color of the cuts (black)")
    engrave_color: str | None = declare_color(
        "DXF and SVG: color of a sheet's labels (red) and of the reference layer (blue)"
    )

    def _validate(self) -> None:
        if self.splines and self.dxf_version == "r12":
            raise DesignError(
                "DXF R12 has no splines; give dxf_version r2000, or leave splines out"
            )
