"""Advice for a system that lacks a library which the CAD kernel loads."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

# By the start of the library's name: its package on Debian and Ubuntu, and on Fedora.
_PACKAGES = {
    "libGL.": ("libgl1", "mesa-libGL"),
    "libX11.": ("libx11-6", "libX11"),
    "libXrender.": ("libxrender1", "libXrender"),
    "libexpat.": ("libexpat1", "expat"),
}


class MissingLibraryError(ImportError):
    """A system library is not installed. The message names its package."""


@contextmanager
def naming_system_libraries() -> Iterator[None]:
    """Wraps the imports of the CAD kernel, which servers and containers often cannot load."""
    try:
        yield
    except ImportError as error:
        missing = re.search(r"(lib\w+\.)so[.\d]*(?=: cannot open)", str(error))
        if not missing or missing[1] not in _PACKAGES:
            raise
        debian, fedora = _PACKAGES[missing[1]]
        raise MissingLibraryError(
            f"STEP files and solids need the system library {missing[0]}; install it with "
            f"`apt install {debian}` or `dnf install {fedora}`. STL and DXF do not need it"
        ) from error
