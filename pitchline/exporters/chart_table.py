"""A design's figures over its cycle, such as a cam's lift table, as CSV."""

import math

from pitchline.exporters.job import Job
from pitchline.geometry.shapes.arrays import Floats
from pitchline.parameters.errors import DesignError


def chart_of(job: Job) -> dict[str, Floats]:
    if not (chart := job.design.chart):
        raise DesignError(
            f"a {job.design.kind} has no figures over a cycle to list or plot; "
            "cams and non-circular gears do"
        )
    return chart


def encode(job: Job) -> bytes:
    chart = chart_of(job)
    rows = zip(*(column.tolist() for column in chart.values()), strict=True)
    lines = (",".join(f"{x:z.8f}" if math.isfinite(x) else "" for x in row) for row in rows)
    return "\n".join([",".join(chart), *lines, ""]).encode()
