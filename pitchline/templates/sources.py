"""The designs that a file, a table or a mapping describes."""

import os
from collections.abc import Mapping
from pathlib import Path

from pitchline.geometry.design import Design
from pitchline.parameters.errors import DesignError
from pitchline.templates.design_files import read_design_file
from pitchline.templates.design_tables import read_design_table
from pitchline.templates.entries import MOST_DESIGNS, Entry, Source
from pitchline.templates.grids import TABLE_SUFFIXES


def read_source(
    source: str | os.PathLike[str] | Mapping[str, Design], encoding: str | None = None
) -> Source:
    if isinstance(source, Mapping):
        if len(source) > MOST_DESIGNS:
            raise DesignError(
                f"there are {len(source):,} designs, and the limit is {MOST_DESIGNS:,}"
            )
        return Source(
            [Entry(str(name), d.kind, d.given, f"design {name}") for name, d in source.items()], []
        )
    suffix = (path := Path(source)).suffix.lower()
    if suffix not in (".toml", *TABLE_SUFFIXES):
        raise DesignError(
            f"cannot read {path}; give a .toml design file, or a {', '.join(TABLE_SUFFIXES)} table"
        )
    found = (read_design_file if suffix == ".toml" else read_design_table)(path, encoding)
    if not (found.entries or found.faults):
        raise DesignError(f"{path} describes no design; `pitchline new` writes examples")
    return found
