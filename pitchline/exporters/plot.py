"""A design's figures over its cycle, plotted as PNG."""

from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from pitchline.exporters.chart_table import chart_of
from pitchline.exporters.figures import saved
from pitchline.exporters.job import Job


def encode(job: Job) -> bytes:
    return saved(lambda: _figure(job), format="png", dpi=110, metadata={"Software": "Pitchline"})


def _figure(job: Job) -> Figure:
    (across, x), *columns = chart_of(job).items()
    traced = job.design.assembly.traced
    curves = {name: (x, y) for name, y in columns}
    if traced and traced.curve:
        curves = {traced.name: traced.curve} | curves
    figure = Figure(figsize=(8, 1.4 + 1.5 * len(curves)), layout="constrained")
    panels = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    for panel, (name, curve) in zip(panels, curves.items(), strict=True):
        panel.plot(*curve, label="curve", zorder=3)
        if traced and name.startswith(traced.name):
            panel.plot(traced.x, traced.y, ".", markersize=3, color="tab:red", label="table's rows")
            panel.legend(loc="upper right", fontsize=8)
        panel.set_title(name, loc="left", fontsize=10)
        panel.grid(alpha=0.3)
    panels[-1].set(xlabel=across, xlim=(x[0], x[-1]))
    if x[-1] == 360:
        panels[-1].xaxis.set_major_locator(MultipleLocator(30))
    return figure
