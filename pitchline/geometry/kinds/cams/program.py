"""A motion program: rises, dwells and falls, as typed values or as text."""

import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from pitchline.geometry.kinds.cams.motion_laws import LAWS
from pitchline.parameters.declarations import LARGEST_LENGTH
from pitchline.parameters.errors import DesignError, nearest
from pitchline.parameters.units import ANGLE_UNITS, LENGTH_UNITS, read_number

MOST_STEPS = 200
EXAMPLE = "'rise 20 over 120 cycloidal; dwell 60; fall 20 over 120; dwell 60'"


@dataclass(frozen=True)
class Rise:
    """Move out by `lift` mm (degrees, on an arm) while the cam turns `over` degrees."""

    lift: float
    over: float
    law: str = "cycloidal"

    def __str__(self) -> str:
        return f"{type(self).__name__.lower()} {self.lift!r} over {self.over!r} {self.law}"


@dataclass(frozen=True)
class Fall(Rise):
    """Move back by `lift` while the cam turns `over` degrees."""


@dataclass(frozen=True)
class Dwell:
    """Stay still while the cam turns `over` degrees."""

    over: float

    def __str__(self) -> str:
        return f"dwell {self.over!r}"


@dataclass(frozen=True)
class Drop:
    """Fall by `lift` at once, off a step."""

    lift: float

    def __str__(self) -> str:
        return f"drop {self.lift!r}"


Step: TypeAlias = Rise | Dwell | Drop


@dataclass(frozen=True)
class Program:
    steps: tuple[Step, ...]

    def __str__(self) -> str:
        return "; ".join(map(str, self.steps))

    def __repr__(self) -> str:
        return repr(str(self))


def read_program(value: Any) -> Program:
    if isinstance(value, Program):
        return value
    if isinstance(value, str):
        value = [text for text in re.split("[;\n]", value) if text.strip()]
    if not isinstance(value, Sequence) or not 0 < len(value) <= MOST_STEPS:
        raise DesignError(f"motion takes 1 to {MOST_STEPS} steps, such as {EXAMPLE}")
    steps = []
    for n, step in enumerate(value, 1):
        try:
            steps.append(_checked(_parsed(step) if isinstance(step, str) else step))
        except DesignError as error:
            raise DesignError(f"step {n} of motion, {str(step).strip()[:80]!r}: {error}") from None
    return Program(tuple(steps))


_SIZE = r"(?:\d+ (?=\d+/))?\S+(?: (?:mm|cm|in|inch|deg)\b)?"
_STEP = re.compile(
    rf"(?P<verb>rise|fall) (?P<lift>{_SIZE}) over (?P<over>{_SIZE})(?: (?P<law>.+))?"
    rf"|dwell (?:over |for )?(?P<dwell>{_SIZE})|drop (?P<drop>{_SIZE})"
)


def _parsed(text: str) -> Step:
    found = _STEP.fullmatch(" ".join(text.lower().split())[:200])
    if found is None:
        raise DesignError("write rise 20 over 120 cycloidal, fall 20 over 120, dwell 60 or drop 20")

    def size(name: str) -> float:
        if (number := read_number(found[name], LENGTH_UNITS | ANGLE_UNITS)) is None:
            raise DesignError(f"{found[name]!r} is not a number, such as 20 or 0.5in")
        return number

    if found["verb"]:
        kind = Rise if found["verb"] == "rise" else Fall
        return kind(size("lift"), size("over"), found["law"] or "cycloidal")
    return Dwell(size("dwell")) if found["dwell"] else Drop(size("drop"))


def _checked(step: Any) -> Step:
    if not isinstance(step, Rise | Dwell | Drop):
        raise DesignError("give a Rise, Fall, Dwell or Drop, or text")
    values: dict[str, Any] = {}
    for name, value in vars(step).items():
        if name == "law":
            values[name] = law = re.sub("[ _]", "-", str(value).lower())
            if law not in LAWS:
                raise DesignError(f"there is no law {law!r}; {nearest(law, LAWS)}")
        elif _is_size(value):
            values[name] = float(value)
        else:
            raise DesignError(f"give sizes from 0.001 to {LARGEST_LENGTH:g}")
    return type(step)(**values)


def _is_size(value: Any) -> bool:
    real = isinstance(value, numbers.Real)
    return real and bool(0.001 <= value <= LARGEST_LENGTH)
