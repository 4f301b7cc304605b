"""Headings and numbers as people type them."""

import re
from collections.abc import Iterable

from pitchline.parameters.errors import DesignError

UNIT_NAMES = {
    **dict.fromkeys(("mm", "millimeter", "millimeters", "millimetre", "millimetres"), "mm"),
    **dict.fromkeys(("in", "inch", "inches", '"'), "in"),
    **dict.fromkeys(("deg", "degree", "degrees", "°"), "deg"),
    **dict.fromkeys(("thou", "thous", "thousandths", "mil", "mils", "001 in", "0.001 in"), "thou"),
    **dict.fromkeys(("um", "\N{MICRO SIGN}m", "\N{GREEK SMALL LETTER MU}m"), "um"),
    **dict.fromkeys(("micron", "microns", "micrometers", "micrometres"), "um"),
    **dict.fromkeys(("meter", "meters", "metre", "metres"), "m"),
    **dict.fromkeys(("rad", "radian", "radians"), "rad"),
    "cm": "cm",
}
_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?\s*[a-zµμ°\"%]{0,4}")
_BRACKETS = str.maketrans("（）［］", "()[]")
_THOUSANDS = r"[-+]?[1-9]\d{0,2}%s\d{3}(?!\d)"


def heading_of(text: str) -> tuple[str, str]:
    """A heading's name, in lower case with underscores, and its unit or an empty string."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text.translate(_BRACKETS).strip(" #*:")).lower()
    unit = ""
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", text):
        text, unit = bracketed[1], bracketed[2].strip(" .")
    elif (trailing := re.fullmatch(r"(.+?)[\s_,/]+(\S+)", text)) and trailing[2] in UNIT_NAMES:
        text, unit = trailing[1].removesuffix(" in"), trailing[2]
    name = re.sub(r"[\s_.\-\u2010-\u2015]+", "_", text).strip("_").replace("centre", "center")
    return name, UNIT_NAMES.get(unit, unit)


def is_number(cell: str) -> bool:
    """Whether a cell looks like one number, perhaps with a unit."""
    return _NUMBER.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """The decimal mark that a table's numeric cells show beyond doubt, if they agree on one."""
    seen = set()
    for word in (word for cell in cells for word in cell.split()):
        for mark in ".,":
            plain = re.match(rf"[-+]?\d*\{mark}\d+(?![\d.,])", word)
            if plain and not re.match(_THOUSANDS % re.escape(mark), word):
                seen.add(mark)
    if not seen:
        return "." if delimiter == "," else None
    return seen.pop() if len(seen) == 1 else None


def with_point(word: str, mark: str | None) -> str:
    """One number, with a decimal point and no separators of thousands."""
    word = re.sub(r"(?<=\d)['’](?=\d{3})", "", word.lstrip("'"))
    if "," in word and "." in word:
        decimal, other = (",", ".") if word.rfind(",") > word.rfind(".") else (".", ",")
        grouped = re.match(rf"[-+]?\d{{1,3}}(\{other}\d{{3}})+\{decimal}", word)
        return word.replace(other, "").replace(decimal, ".") if grouped else word
    for own in ",.":
        doubtful = mark != "," if own == "," else mark == ","
        if doubtful and re.match(_THOUSANDS % re.escape(own), word):
            whole, decimal = (
                word.replace(own, ""),
                word.replace(own, ".") + "0" * word[-1].isdigit(),
            )
            raise DesignError(
                f"{word!r} may mean {whole} or {decimal}; write the one that you mean"
            )
    return word.replace(",", ".")
