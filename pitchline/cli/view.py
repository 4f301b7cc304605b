"""`pitchline view`: serve the viewer until it is interrupted."""

import sys
import threading
import webbrowser
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from pitchline.cli.examples import example
from pitchline.cli.flags import Parser
from pitchline.cli.make import design_from
from pitchline.exporters.scene import start_server
from pitchline.geometry.design import Design
from pitchline.geometry.kinds import KINDS
from pitchline.parameters.errors import DesignError
from pitchline.templates.entries import Entry
from pitchline.templates.sources import read_source

_MOST_LISTED = 500


def run(arguments: Sequence[str]) -> int:
    parser = Parser(
        "view",
        "Open a design in the browser: a kind with its flags, or a design file or table.",
        "[KIND [flags] | FILE] [--port N] [--no-browser]",
    )
    parser.add_argument("--port", type=int, default=0, metavar="N", help="a free one by default")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    found, rest = parser.parse_known_args(arguments)
    if not 0 <= found.port < 65536:
        raise DesignError(f"port {found.port} is out of range; give 1024 to 65535")
    designs = _designs(rest or ["pair"])
    designs |= {kind: partial(example, kind) for kind in KINDS if kind not in designs}
    server = start_server(found.port)
    try:
        from pitchline.viewer.page import Page

        Page(server, designs)
        address = f"http://127.0.0.1:{server.get_port()}"
        print(f"The viewer is at {address}; Ctrl+C stops it.", flush=True)
        if not found.no_browser:
            webbrowser.open(address)
        # Without a timeout, Windows would not deliver Ctrl+C.
        while not threading.Event().wait(0.5):
            pass
    except KeyboardInterrupt:
        pass
    finally:
        server.stop()
    return 0


def _designs(arguments: Sequence[str]) -> dict[str, Callable[[], Design]]:
    first, *flags = arguments
    if not Path(first).suffix:
        design = design_from(first, flags) if flags else example(first)
        return {design.kind: lambda: design}
    if flags:
        raise DesignError(f"{flags[0]} cannot follow a file; change the value on the page")
    source = read_source(first)
    if not source.entries:
        raise DesignError("\n".join(source.faults))
    unlisted = [f"only the first {_MOST_LISTED} designs are listed"] * (
        len(source.entries) > _MOST_LISTED
    )
    for warning in (*source.faults, *source.warnings, *unlisted):
        print(f"warning: {warning}", file=sys.stderr)
    return {entry.name: partial(_design_of, entry) for entry in source.entries[:_MOST_LISTED]}


def _design_of(entry: Entry) -> Design:
    return entry.made()[0]
