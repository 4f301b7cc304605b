"""Flags made from the parameter declarations."""

import argparse
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from pitchline.geometry.design import Design
from pitchline.parameters.declarations import REQUIRED, Parameter
from pitchline.parameters.declared import Declared
from pitchline.parameters.errors import DesignError, nearest, show


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


class _Once(argparse.Action):
    """Stores a flag's values, and refuses a second use, which would hide the first."""

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: Any, values: Any, flag: str | None = None
    ) -> None:
        if hasattr(namespace, self.dest):
            raise DesignError(f"{flag} is given twice; give it once")
        typed = values if isinstance(values, list) else [values]
        words = [word.strip() for word in typed if isinstance(word, str)]
        if not words and self.const is None:
            raise DesignError(f"{flag} needs a value")
        setattr(namespace, self.dest, words or self.const)


class Parser(argparse.ArgumentParser):
    """Raises a DesignError for every mistake, and takes flags from declared parameters."""

    def __init__(self, command: str, description: str | None, usage: str = "[flags]") -> None:
        self._flags: list[str] = []
        name = f"pitchline {command}"
        super().__init__(name, f"%(prog)s {usage}", description, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise DesignError(f"{message}; see {self.prog} --help")

    def add_parameters(self, declared: type[Declared], title: str) -> None:
        group = self.add_argument_group(title)
        for name, item in declared.parameters.items():
            self._flags.append(flag_of(name))
            options: dict[str, Any] = {"dest": name, "action": _Once, "default": argparse.SUPPRESS}
            several = item.many or (item.each and declared.is_set)
            alone = item.type is bool or item.bare
            group.add_argument(
                flag_of(name),
                nargs=("*" if alone else "+") if several else ("?" if alone else None),
                const=True if alone else None,
                metavar=item.unit.upper()
                or {int: "N", float: "X", bool: "no"}.get(item.type, "WORD"),
                help=describe(item).replace("%", "%%"),
                **options,
            )
            if item.default is True:
                opposite = flag_of(f"no_{name}")
                group.add_argument(opposite, nargs=0, const=False, help="the opposite", **options)

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        found, extra = self.parse_known_args([_tidy(word) for word in arguments])
        if extra and extra[0].startswith("-"):
            flag = extra[0].partition("=")[0]
            raise DesignError(f"{self.prog} has no flag {flag}; {nearest(flag, self._flags)}")
        if extra:
            self.error(f"{extra[0].strip()!r} belongs to no flag: the one before it takes no more")
        return found


def _tidy(word: str) -> str:
    if word.startswith("--"):
        flag, equals, value = word.partition("=")
        return flag.replace("centre", "center").replace("_", "-") + equals + value
    # A space in front keeps argparse from taking -5mm or -1e-3 for a flag.
    return f" {word}" if re.match(r"-([\d.]|inf)", word) else word


def describe(item: Parameter) -> str:
    """A parameter's help, with its choices and default."""
    notes = [item.accepts] if item.choices else []
    if item.default is REQUIRED:
        notes.append("required")
    elif item.default:
        notes.append(f"default {'yes' if item.default is True else show(item.default)}")
    return f"{item.help} [{'; '.join(notes)}]" if notes else item.help


def values_for(declared: type[Declared], found: argparse.Namespace) -> dict[str, Any]:
    """The keywords that the flags give to a class."""
    given = {name: getattr(found, name) for name in declared.parameters if hasattr(found, name)}
    values = {k: v[0] if isinstance(v, list) and len(v) == 1 else v for k, v in given.items()}
    if any(declared.parameters[name].columns for name in values):
        from pitchline.templates.curve_tables import with_tables_read

        return with_tables_read(declared, values, Path())
    return values


def words_of(value: Any) -> list[str]:
    """A stored value as it would be typed after its flag."""
    if isinstance(value, tuple) and isinstance(value[0], tuple):
        return ["; ".join(" ".join(words_of(row)) for row in value)]
    if isinstance(value, tuple):
        return [word for item in value for word in words_of(item)]
    if isinstance(value, bool):
        return ["yes" if value else "no"]
    if isinstance(value, float):
        return [repr(value).removesuffix(".0")]
    return ["none" if value is None else str(value)]


def command_line(design: Design) -> str:
    """The command that makes this design, quoted for this system's shells."""
    words = ["pitchline", design.kind]
    for name, value in design.given.items():
        words += [flag_of(name), *([] if value is True else words_of(value))]
    if sys.platform != "win32":
        return shlex.join(words)
    # Double quotes suit both PowerShell and the Command Prompt.
    return " ".join(word if re.fullmatch(r"[\w.+-]+", word) else f'"{word}"' for word in words)
