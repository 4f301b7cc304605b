"""Sweeps: lists and ranges of values, crossed or zipped, with a pattern for the names."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pitchline.parameters.errors import DesignError
from pitchline.parameters.units import LENGTH_UNITS, read_number

_FIELD = re.compile(r"\{(\w+)(?::(0?\d?(?:\.\d)?[dfg]?))?\}")


class _Range(Sequence[float]):
    """From the first value to the last, inclusive. Its values are made only when asked for."""

    def __init__(self, name: str, ends: Mapping[str, Any]) -> None:
        sizes = [
            read_number(str(ends.get(key, "1" * (key == "step"))), LENGTH_UNITS)
            for key in ("from", "to", "step")
        ]
        first, last, step = (math.nan if size is None else size for size in sizes)
        if ends.keys() - {"from", "to", "step"} or not (
            step and 0 <= (last - first) / step < math.inf
        ):
            raise DesignError(f"the range of {name} must be like {{from = 20, to = 60, step = 5}}")
        self.first, self.step = first, step
        self.size = min(math.floor((last - first) / step + 1e-9) + 1, 10**18)

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, n: Any) -> Any:
        if n >= self.size:
            raise IndexError(n)
        return float(f"{self.first + n * self.step:.12g}")


class Sweep:
    def __init__(self, vary: Any, combine: Any, pattern: Any) -> None:
        if not (
            isinstance(vary, Mapping)
            and vary
            and all(isinstance(v, list | Mapping) and v for v in vary.values())
        ):
            raise DesignError("vary must give lists or ranges, such as {teeth = [20, 30]}")
        self.axes = {k: _Range(k, v) if isinstance(v, Mapping) else v for k, v in vary.items()}
        sizes, self.zipped = [len(axis) for axis in self.axes.values()], combine == "zip"
        if combine not in ("cross", "zip"):
            raise DesignError(f"combine {combine!r} is not known; give cross or zip")
        if self.zipped and len(set(sizes)) > 1:
            raise DesignError(
                f"zipped lists must be equally long, not {', '.join(map(str, sizes))}"
            )
        self.size = sizes[0] if self.zipped else math.prod(sizes)
        self.pattern = (
            "-".join(["{kind}", *(f"{{{name}}}" for name in vary)])
            if pattern is None
            else str(pattern)
        )

    def __iter__(self) -> Iterator[dict[str, Any]]:
        axes = self.axes.values()
        for values in zip(*axes, strict=True) if self.zipped else itertools.product(*axes):
            yield dict(zip(self.axes, values, strict=True))

    def name(self, values: Mapping[str, Any]) -> str:
        """The pattern with its fields filled. `str.format` would let it reach attributes."""

        def written(value: Any, style: str) -> str:
            if isinstance(value, list):
                return "-".join(written(item, style) for item in value)
            if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
                whole = value == int(value) and "." not in style
                return format(
                    int(value) if whole else float(value),
                    style if whole else style.replace("d", "g"),
                )
            return str(value).replace("/", "_")

        def field(found: re.Match[str]) -> str:
            if found[1] not in values:
                raise DesignError(f"the name's field {found[0]} is not one of {', '.join(values)}")
            return written(values[found[1]], found[2] or "")

        if "{" in _FIELD.sub("", self.pattern):
            raise DesignError(
                f"name {self.pattern!r} has a field that is not like {{teeth}} or {{teeth:03d}}"
            )
        return _FIELD.sub(field, self.pattern)
