"""`pitchline new`: list the starter designs, or write one."""

from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from pitchline.cli.flags import Parser
from pitchline.exporters.files import check_writable, write_files
from pitchline.parameters.errors import DesignError, nearest


def starters() -> dict[str, str]:
    """Each starter's text by name."""
    found = files("pitchline.templates").joinpath("starters").iterdir()
    return dict(
        sorted((file.name.removesuffix(".toml"), file.read_text("utf-8")) for file in found)
    )


def run(arguments: Sequence[str]) -> int:
    parser = Parser(
        "new", "Write a starter design file, or without a name list them.", "[NAME] [-o FILE]"
    )
    parser.add_argument("name", nargs="?", metavar="NAME")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="where to write it (NAME.toml)"
    )
    found, texts = parser.read(arguments), starters()
    if found.name is None:
        if found.output:
            raise DesignError(f"-o needs a starter's name; choose from {', '.join(texts)}")
        print(*(f"  {name:23}{text.splitlines()[0][2:]}" for name, text in texts.items()), sep="\n")
        return 0
    if found.name not in texts:
        raise DesignError(f"there is no starter {found.name!r}; {nearest(found.name, texts)}")
    path = found.output or Path(f"{found.name}.toml")
    check_writable(path)
    if path.exists():
        raise DesignError(f"{path} is already there; give another name with -o")
    write_files({path: texts[found.name].encode()})
    print(f"wrote {path}; build it with: pitchline build {path} -d parts")
    return 0
