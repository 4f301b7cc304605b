"""Exact gears, cams and stepped cone pulleys, shown to run, written as STEP, STL and DXF.

Lengths are in millimeters and angles in degrees. Names are imported on first use, which keeps
the command quick to start.
"""

import importlib
from typing import TYPE_CHECKING, Any

from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.design import NOTEBOOK_VIEWS, Design
from pitchline.geometry.kinds import KINDS
from pitchline.parameters.errors import DesignError, DesignWarning

if TYPE_CHECKING:
    from pitchline.checking.running import CheckResult, check
    from pitchline.exporters.formats import export
    from pitchline.exporters.objects import to_cadquery, to_trimesh
    from pitchline.exporters.report import report
    from pitchline.geometry.kinds.belts.cones import Cones
    from pitchline.geometry.kinds.belts.fusee import Fusee
    from pitchline.geometry.kinds.belts.pulley import Pulley
    from pitchline.geometry.kinds.bevel.bevel import BevelPair
    from pitchline.geometry.kinds.bevel.face_gear import FaceGearPair
    from pitchline.geometry.kinds.cams.barrel import BarrelCam
    from pitchline.geometry.kinds.cams.linear import LinearCam
    from pitchline.geometry.kinds.cams.plate import Cam
    from pitchline.geometry.kinds.cams.program import Drop, Dwell, Fall, Rise
    from pitchline.geometry.kinds.cylindrical.gears import HelicalGear, Rack, RingGear, SpurGear
    from pitchline.geometry.kinds.cylindrical.pair import Pair
    from pitchline.geometry.kinds.cylindrical.rack_pinion import RackPinion
    from pitchline.geometry.kinds.epicyclic.planetary import Planetary
    from pitchline.geometry.kinds.indexing.geneva import Geneva
    from pitchline.geometry.kinds.indexing.intermittent import IntermittentPair
    from pitchline.geometry.kinds.indexing.ratchet import Ratchet
    from pitchline.geometry.kinds.noncircular.elliptic import EccentricPair, EllipticPair
    from pitchline.geometry.kinds.noncircular.general import NoncircularPair
    from pitchline.geometry.kinds.skew.crossed_helical import SpiralPair
    from pitchline.geometry.kinds.skew.hyperboloid import HyperboloidPair
    from pitchline.geometry.kinds.skew.worm import WormPair
    from pitchline.geometry.kinds.trains.search import epicyclic_turns
    from pitchline.geometry.kinds.trains.train import Train
    from pitchline.templates.curve_tables import read_curve
    from pitchline.templates.design_files import save
    from pitchline.templates.family import Family, build

__version__ = "0.1.0"
__all__ = [
    "BarrelCam",
    "BevelPair",
    "Cam",
    "CheckResult",
    "Cones",
    "Design",
    "DesignError",
    "DesignWarning",
    "Drop",
    "Dwell",
    "EccentricPair",
    "EllipticPair",
    "FaceGearPair",
    "Fall",
    "Family",
    "Fusee",
    "Geneva",
    "HelicalGear",
    "HyperboloidPair",
    "IntermittentPair",
    "LinearCam",
    "NoncircularPair",
    "Pair",
    "Part",
    "Planetary",
    "Pulley",
    "Rack",
    "RackPinion",
    "Ratchet",
    "RingGear",
    "Rise",
    "SpiralPair",
    "SpurGear",
    "Train",
    "WormPair",
    "build",
    "check",
    "epicyclic_turns",
    "export",
    "read_curve",
    "report",
    "save",
    "to_cadquery",
    "to_trimesh",
]

_HOMES = {
    "epicyclic_turns": "geometry.kinds.trains.search",
    "build": "templates.family",
    "Family": "templates.family",
    "save": "templates.design_files",
    **dict.fromkeys(("Drop", "Dwell", "Fall", "Rise"), "geometry.kinds.cams.program"),
    "read_curve": "templates.curve_tables",
    "check": "checking.running",
    "CheckResult": "checking.running",
    "export": "exporters.formats",
    "report": "exporters.report",
    "to_cadquery": "exporters.objects",
    "to_trimesh": "exporters.objects",
} | {place.split(":")[1]: f"geometry.kinds.{place.split(':')[0]}" for place in KINDS.values()}


def _in_notebook(design: Design) -> str:
    from pitchline.exporters.markup import notebook

    return notebook(design)


NOTEBOOK_VIEWS.append(_in_notebook)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'pitchline' has no attribute {name!r}")
        return getattr(importlib.import_module(f"pitchline.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted(__all__)
