"""What the headings of a curve's table say: which columns to read, and in what units."""

import re
from collections.abc import Set
from typing import NamedTuple

from pitchline.templates.spelling import UNIT_NAMES, heading_of

_CRANK = {"crank", "crankshaft", "crankangle", "ca", "cad", "kw", "kurbelwinkel"}
_ANGLES = {"angle", "theta", "θ", "phi", "φ", "deg", "degree", "degrees", "rotation", *_CRANK}
_VALUES = {"lift", "displacement", "rise", "radius", "r", "ratio"}
_QUALIFIERS = {"cam", "valve", "driver", "speed", "pitch", "polar", "intake", "inlet", "exhaust"}
_QUALIFIERS |= {"follower", "tappet", "lobe", "measured"}
_PLAIN = ("-", "fraction", "normalized", "normalised", "relative", "%", "percent")


class Heading(NamedTuple):
    """`role` is angle, value, x, y or empty. A plain number has no `unit`."""

    name: str = ""
    unit: str = ""
    role: str = ""
    is_crank: bool = False


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))


def heading(text: str, below: str = "") -> Heading:
    """`below` is the cell under it in a row of units."""
    name, unit = heading_of(text.lstrip("/%!; "))
    if below and not unit:
        name, unit = heading_of(text := f"{name or '?'} ({below})")
    unit = "" if unit in _PLAIN else unit
    if not unit and name.endswith(("_m", "/m")):
        name, unit = name[:-2], "m"
    own = _words(name)
    if name in ("x", "y"):
        return Heading(name, unit, name)
    # Not `lift rate`, nor `rocker ratio`.
    if own & _VALUES and own <= _VALUES | _QUALIFIERS:
        return Heading(name, unit, "value")
    if own & _ANGLES or unit in ("deg", "rad") or _words(unit) & _ANGLES:
        # Such as °CA or deg ATDC.
        unit = "deg" if "°" in unit or _words(unit) & _ANGLES else unit
        return Heading(name, unit, "angle", says_crank(text, _CRANK))
    return Heading(name, unit)


def says_crank(text: str, names: Set[str] = frozenset({"crank", "crankshaft"})) -> bool:
    """Whether it names the crank as the measure of an angle, and not the cam too."""
    words = _words(text)
    return bool(words & names) and not words & {"cam", "camshaft"}


def unit_named(text: str) -> str | None:
    """A unit of length, other than mm, that a title or comment mentions."""
    words = _words(text) - {"in"}
    words |= set(re.findall(r"(?:[(\[]|units?\W+)(in|m)\b(?! \w)", text.lower()))
    units = (UNIT_NAMES.get(word, "m" if word == "m" else None) for word in sorted(words))
    return next((unit for unit in units if unit not in (None, "mm", "deg", "rad")), None)


def are_units(cells: list[str]) -> bool:
    """Whether a row gives the units of the headings above it."""
    units = [cell.strip("()[] ").lower() for cell in cells if cell]
    known = [unit in (*UNIT_NAMES, *_PLAIN, "m", *_CRANK) or unit[:1] == "°" for unit in units]
    return 2 * sum(known) >= len(units) and not any(heading(unit).role == "value" for unit in units)


def regrouped(words: list[str]) -> list[str]:
    """Headings that were split at their spaces, such as Crank, angle, (deg), Lift, in, mm."""
    groups: list[str] = []
    for word in filter(None, words):
        last = groups[-1] if groups else ""
        is_open = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        leads = last.split()[-1:] and last.split()[-1].lower() in _QUALIFIERS
        follows = last.lower() in _CRANK and _words(word) & (_ANGLES - _CRANK)
        is_its_unit = word[0] in "([" or word.lower() in (*UNIT_NAMES, "m")
        if groups and (is_open or leads or follows or is_its_unit):
            groups[-1] += f" {word}"
        elif word.strip("#/%!;"):
            groups.append(word)
    return groups
