"""A table's rows, as they are typed or read from a file."""

from collections.abc import Callable, Iterable
from typing import Any, Literal, Self, TypeAlias

import numpy as np

from pitchline.geometry.assembly.notes import Caution
from pitchline.parameters.declarations import LARGEST_LENGTH, length
from pitchline.parameters.errors import DesignError, show
from pitchline.parameters.units import read_number

Row: TypeAlias = tuple[float, float]
Form: TypeAlias = Literal["", "angles", "crank", "points", "picture", "upright"]
"""What a file says of its columns. A picture has x,y points whose y runs down, as in SVG;
they are upright once they have been mirrored about the design's center."""
FEWEST_ROWS, MOST_ROWS = 3, 10_001
CLOSEST_ROWS = 1e-3


class Rows(list[Row]):
    """The rows of a file, with their `form` and any `notes` on how they were read."""

    def __init__(self, rows: Iterable[Row], form: Form = "", notes: Iterable[Caution] = ()) -> None:
        super().__init__(rows)
        self.form, self.notes = form, tuple(notes)

    def __repr__(self) -> str:
        # A family's journal knows a design by this text, so it shows what changes the part.
        return super().__repr__() + f" as {self.form}" * (self.form not in ("", "angles"))


class Table(tuple[Row, ...]):
    """`Rows` as a design keeps them."""

    form: Form
    notes: tuple[Caution, ...]

    def __new__(cls, rows: Iterable[Row], form: Form = "", notes: Iterable[Caution] = ()) -> Self:
        table = super().__new__(cls, rows)
        table.form, table.notes = form, tuple(notes)
        return table


def declare_smoothing(needs: str) -> Any:
    return length(
        "how far the curve may depart from a table's rows; 0 passes through them "
        "(the least that cures a dense table's rounding or noise)",
        0,
        100,
        default=None,
        needs=needs,
    )


def table_reader(name: str, *, sort: bool = True) -> Callable[[Any], Table]:
    """A reader of pairs, or of text such as `0 0; 90 10; 180 20`, which is never run as code.

    A Python function of the angle in degrees is tabulated at every half degree.
    """

    def read(value: Any) -> Table:
        marks = (value.form, value.notes) if isinstance(value, Rows | Table) else ()
        if callable(value):
            value = [(n / 2, value(n / 2)) for n in range(721)]
        try:
            if isinstance(value, str):
                lines = (row.split() for row in value.split(";") if row.strip())
                value = [[read_number(word) for word in row] for row in lines]
            if not FEWEST_ROWS <= len(value) <= MOST_ROWS and len(value) > 1:
                raise DesignError(
                    f"{name} takes {FEWEST_ROWS} to {MOST_ROWS} rows, not {len(value)}"
                )
            rows = [(float(x), float(y)) for x, y in value]
        except DesignError:
            raise
        except (TypeError, ValueError, OverflowError):
            rows = []
        if len(rows) < FEWEST_ROWS or not all(abs(n) <= LARGEST_LENGTH for r in rows for n in r):
            raise DesignError(
                f"{name} takes rows of two numbers, such as '0 0; 120 10; 240 5', or a CSV or "
                "xlsx file; in Python, pitchline.read_curve reads the file"
            )
        return Table(in_order(name, rows) if sort else rows, *marks)

    return read


def in_order(name: str, rows: Iterable[Row]) -> tuple[Row, ...]:
    """The rows by their first values, which must differ."""
    table = tuple(sorted(rows))
    if (crowded := np.diff([x for x, _ in table]) < CLOSEST_ROWS).any():
        raise DesignError(f"{name} has two rows at {show(table[crowded.argmax()][0])}; keep one")
    return table
