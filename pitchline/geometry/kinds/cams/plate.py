"""Plate cams, with a spring or with positive drive."""

from typing import Any

from pitchline.geometry.assembly.assembly import Assembly
from pitchline.geometry.blanks.features import Features
from pitchline.geometry.blanks.round_blank import ROUND, RoundBlank
from pitchline.geometry.design import Design
from pitchline.geometry.kinds.cams.blank import fit_middle
from pitchline.geometry.kinds.cams.groups import CamFollower, Motion, PositiveDrive
from pitchline.geometry.kinds.cams.linkage import cycle_by_base, linkage_of
from pitchline.geometry.kinds.cams.plate_parts import plate_parts
from pitchline.geometry.kinds.cams.plate_paths import plate_figures, surfaces_for, trace_paths
from pitchline.geometry.kinds.cams.plate_running import plate_assembly
from pitchline.geometry.kinds.cams.sizing import least_base_radius
from pitchline.parameters.declarations import length
from pitchline.parameters.errors import DesignError


class Cam(Design):
    """A plate cam: the exact envelope of a knife, roller or flat follower."""

    kind = "cam"
    groups = (Motion, CamFollower, PositiveDrive, *ROUND)

    width: float = length("thickness of the plate", 0.01, 5000)
    base_radius: float | None = length(
        "smallest radius of the cam's surface (the least that meets the limits)",
        0.1,
        20_000,
        default=None,
    )
    curvature_margin: float | None = length(
        "least convex radius of a cam that is sized for you (a tenth of the stroke)", default=None
    )

    def _implied(self) -> dict[str, Any]:
        return Motion(**self.inputs).implied()

    def _lay_out(self) -> Assembly:
        motion, positive = self._held(Motion), self._held(PositiveDrive)
        blank = RoundBlank.of(self._shares[0])

        def fit(base: float) -> Features:
            return fit_middle(
                blank, base, self.width, "the cam's surface", marked=motion.timing_mark
            )

        linkage = linkage_of(self._held(CamFollower), positive, motion, blank.process)
        if self.base_radius and self.curvature_margin:
            raise DesignError("curvature_margin only sizes a cam; leave it or base_radius out")
        cycle_on = cycle_by_base(motion, linkage)
        base = self.base_radius or least_base_radius(linkage, cycle_on, self.curvature_margin, fit)
        paths = trace_paths(linkage, cycle_on(base), base)
        features = fit(base)
        sides = surfaces_for(paths)
        figures = plate_figures(paths, sides, self.width)
        parts = plate_parts(paths, sides, positive, features, figures.sizes)
        return plate_assembly(paths, sides, parts, positive, features, figures)
