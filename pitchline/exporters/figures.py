"""Figures that are the same whatever the user's own matplotlib settings."""

import io
import threading
from collections.abc import Callable
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

_SETTINGS = threading.Lock()


def saved(draw: Callable[[], Figure], **options: Any) -> bytes:
    """The file of the figure that `draw` makes. The settings are shared, so threads take turns."""
    buffer = io.BytesIO()
    with _SETTINGS, matplotlib.style.context("default"):
        draw().savefig(buffer, **options)
    return buffer.getvalue()
