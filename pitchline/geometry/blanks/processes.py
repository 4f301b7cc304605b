"""Defaults that follow from how a part will be made."""

from typing import Generic, NamedTuple, TypeVar

from pitchline.parameters.declarations import choice, length
from pitchline.parameters.declared import Declared

Each = TypeVar("Each")
"""What a per-part parameter takes besides one value: a sequence in a set, `Never` otherwise."""


class Process(NamedTuple):
    """Starting values in mm."""

    least_backlash: float = 0.0
    hole_allowance: float = 0.0
    chamfer: float = 0.0

    def backlash(self, module: float) -> float:
        """4% of the module or the process's own least, but never so much as to ruin the tooth."""
        return min(max(0.04 * module, self.least_backlash), 0.4 * module)


PROCESSES = {
    "fdm": Process(0.2, 0.2, 0.3),
    "resin": Process(0.1, 0.1),
    "laser": Process(0.1),
    "machined": Process(),
}


class Made(Declared, Generic[Each]):
    """The parameters that say how a part will be made."""

    process: str | None = choice(
        "supplies defaults for backlash, hole allowance and chamfer", PROCESSES, default=None
    )
    hole_allowance: float | Each | None = length(
        "added to the size of every hole that takes a shaft, key or bolt",
        0,
        5,
        default=None,
        each=True,
        needs="bore bolt_holes",
    )


def allowance_of(design: "Made[Each]", *, has_holes: bool) -> float:
    """A lone part's hole allowance."""
    if isinstance(design.hole_allowance, float):
        return design.hole_allowance
    if design.process and has_holes:
        return design._supply("hole_allowance", PROCESSES[design.process].hole_allowance)
    return 0.0
