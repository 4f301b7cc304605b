"""One named design of a family, as it was read and before it is checked."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pitchline.exporters.options import ExportOptions
from pitchline.geometry.design import Design
from pitchline.geometry.kinds import design_class
from pitchline.parameters.declarations import Parameter, count
from pitchline.parameters.errors import DesignError, nearest, show

MOST_DESIGNS = 100_000
QUANTITY: Parameter = count("copies on sheets and in the parts list", 0, 10_000, default=1)
_SAME_AS = {"outside_diameter": ("outside_diameter", "outer_diameter", "tip_diameter")}
_LONGEST_NAME = 150
_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f-\x9f\u2028-\u202e]|^[.\s]|[.\s]$')
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class Claim(NamedTuple):
    """A result that a table states: the `sizes` of each part's `dimension`, `within` so much.

    `text` is the cell as it was typed, in a `unit` of so many mm.
    """

    dimension: str
    sizes: tuple[float, ...]
    within: float
    column: str
    text: str
    unit: float

    def mismatch(self, parts: Iterable[Mapping[str, Any]]) -> str | None:
        """What to tell the user, if the parts with these dimensions are otherwise."""
        names = _SAME_AS.get(self.dimension, (self.dimension,))
        made = [next(part[n] for n in names if n in part) for part in parts if part.keys() & names]
        if not made:
            return f"column {self.column} is not compared, since the design has no such size"
        if len(made) >= len(self.sizes) and all(
            abs(size - own) <= self.within for size, own in zip(self.sizes, made, strict=False)
        ):
            return None
        found = show(tuple(float(size) / self.unit for size in made))
        return (
            f"column {self.column} says {self.text}, but the part is made to {found}; "
            "check the row's units, teeth, pitch and shift"
        )


class Entry(NamedTuple):
    """`place` says where it was read. `columns` has a table's column for each parameter.

    `carried` holds a table's own cells by heading, for the parts list.
    """

    name: str
    kind: str
    values: dict[str, Any]
    place: str
    note: str = ""
    columns: Mapping[str, str] | None = None
    quantity: int = 1
    carried: Mapping[str, str] | None = None
    claims: tuple[Claim, ...] = ()

    def made(self) -> tuple[Design, ExportOptions]:
        cls = design_class(self.kind)
        for name in self.values.keys() - cls.parameters.keys() - ExportOptions.parameters.keys():
            raise DesignError(f"a {self.kind} takes no {name}; {nearest(name, cls.parameters)}")
        own = {name: value for name, value in self.values.items() if name in cls.parameters}
        return cls(**own), ExportOptions(**{k: v for k, v in self.values.items() if k not in own})

    def fault(self, message: str) -> str:
        """The message with its place, and the column of the first parameter that it names."""
        columns = self.columns or {}
        named = [word for word in re.findall(r"\w+", message) if word in columns]
        first = next((word for word in named if word in self.values), named[0] if named else None)
        return f"{self.place}{f', column {columns[first]}' if first else ''}: {message}"


class Source(NamedTuple):
    """What a file describes, and what was wrong with the designs that are not among the entries."""

    entries: list[Entry]
    faults: list[str]
    formats: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def check_name(name: str) -> None:
    """Refuse a name that is not a plain file name on every common system."""
    if len(name.encode(errors="replace")) > _LONGEST_NAME or not name:
        raise DesignError(f"name {name[:30]!r} must have 1 to {_LONGEST_NAME} characters")
    if _UNSAFE.search(name) or _DEVICES.fullmatch(name):
        safe = _UNSAFE.sub("-", name).strip("-.") if _UNSAFE.search(name) else f"{name}-1"
        raise DesignError(f"name {name!r} cannot be a file's name; write {safe or 'part'!r}")


def folded(name: str) -> str:
    """The name as a file system that ignores case and accents' encoding sees it."""
    return unicodedata.normalize("NFKC", name).casefold()


def kind_of(text: str) -> str:
    return re.sub(r"[\s_]+", "-", text.strip().lower())
