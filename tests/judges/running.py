"""Sets rolled by other means than the package's check: written files, and boolean operations."""

from dataclasses import replace

import ezdxf
import numpy as np
import shapely
from scipy.optimize import brentq

import pitchline as pl
from tests.judges import readers


def regions_of(design, folder, **options):
    paths = pl.export(design, folder / "set.dxf", **options)
    regions = (readers.region_of(ezdxf.readfile(path), 2e-4) for path in paths)
    return dict(zip(design.parts, regions, strict=True))


def put(region, matrix, turn=0.0):
    """A flat part, turned on its own axis and then placed."""
    turned = shapely.affinity.rotate(region, turn, (0, 0), use_radians=True)
    return shapely.affinity.affine_transform(turned, [*matrix[:2, :2].ravel(), *matrix[:2, 3]])


def flat_play(design, regions, angle, driver, driven, reach):
    """In radians, how far the driven part's DXF turns each way before it touches the driver's."""
    poses = design.placements(angle)
    held = put(regions[driver], poses[driver][0])
    near = put(held.buffer(0, 1).envelope.buffer(3), np.linalg.inv(poses[driven][0]))
    free = regions[driven].intersection(near)
    shapely.prepare(held)

    def touches(turn):
        return held.intersects(put(free, poses[driven][0], turn)) - 0.5

    return [abs(brentq(touches, 0, way * reach, xtol=reach / 2000)) for way in (1, -1)]


def assert_runs(design):
    result = pl.check(design)
    assert result.passed, result.failures
    play = design.assembly.contacts[0].play
    assert play - result.allowance <= result.least_play <= result.greatest_play
    assert result.greatest_play <= play + result.allowance
    return result


def altered(design, parts=None, nudge=None):
    """The design with some parts swapped, or with its second part moved by the function `nudge`."""
    name, layout = list(design.parts)[1], design.assembly

    def poses(angle):
        found = layout.poses(angle)
        return found if nudge is None else found | {name: tuple(map(nudge, found[name]))}

    copy = design.replace()
    vars(copy)["assembly"] = replace(layout, parts=layout.parts | (parts or {}), poses=poses)
    return copy
