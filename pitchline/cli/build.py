"""`pitchline build`: a family of parts from a design file or a table."""

import sys
from collections.abc import Sequence

from pitchline.cli.flags import Parser, values_for
from pitchline.exporters.formats import FORMATS
from pitchline.templates.build_options import BuildOptions
from pitchline.templates.family import build

_MOST_WARNINGS = 20


def run(arguments: Sequence[str]) -> int:
    parser = Parser(
        "build",
        "Build every design of a TOML design file or a CSV, TSV or xlsx table.",
        "FILE -d DIR [flags]",
    )
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "-d", "--directory", required=True, metavar="DIR", help="the folder to build in"
    )
    parser.add_argument(
        "--format",
        action="extend",
        nargs="+",
        default=[],
        metavar="EXT",
        help=f"of {', '.join(FORMATS)} (the file's own, or stl)",
    )
    parser.add_argument(
        "--encoding", help="the code page of a file that is not Unicode, such as cp1251"
    )
    parser.add_parameters(BuildOptions, "building")
    found = parser.read(arguments)
    options = values_for(BuildOptions, found)
    family = build(
        found.file, found.directory, found.format, encoding=found.encoding, progress=True, **options
    )
    for warning in family.warnings[:_MOST_WARNINGS]:
        print(f"warning: {warning}", file=sys.stderr)
    if (more := len(family.warnings) - _MOST_WARNINGS) > 0:
        print(f"warning: {more} more are in the parts list", file=sys.stderr)
    for fault in (*family.refused, *family.failed):
        print(f"pitchline: error: {fault}", file=sys.stderr)
    print(f"built {len(family.built)} and kept {len(family.reused)} in {found.directory}")
    return 2 if family.refused else 1 if family.failed else 0
