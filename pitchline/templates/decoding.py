"""A user's file as bytes or text, in whatever encoding it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from pitchline.parameters.errors import DesignError

LARGEST_FILE = 20_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise DesignError(f"cannot read {path}: {error.strerror}") from None
    if len(content) > LARGEST_FILE:
        raise DesignError(f"{path} is over the limit of {LARGEST_FILE // 10**6} MB; split it")
    return content


def decode(content: bytes, path: Path, encoding: str | None = None) -> tuple[str, bool]:
    """The file's text, and whether its code page had to be assumed."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if not marked and 5 * content[:200].count(0) > len(content[:200]):
        marked = (
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        )
    if content.startswith(codecs.BOM_UTF8):
        marked = "utf-8"
    for name in [marked or encoding] if marked or encoding else ["utf-8", "cp1252"]:
        try:
            text = content.decode(name or "")
        except UnicodeError:
            continue
        except LookupError:
            raise DesignError(f"encoding {name!r} is not known; give one such as cp1251") from None
        text = re.sub("\r\r?\n?", "\n", text.replace("\ufeff", "")).rstrip("\x1a\0")
        return unicodedata.normalize("NFC", text), name == "cp1252" and not encoding
    raise DesignError(f"{path} is not text in a known encoding; save it as UTF-8, or give encoding")


def guess_warning(path: Path) -> tuple[str, ...]:
    return (
        f"{path} is not UTF-8, and was read as Western Windows text; "
        "if names look wrong, give encoding",
    )
