"""Sets whose parts are made from the same parameters as lone parts."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, ClassVar, TypeAlias, TypeVar

from pitchline.geometry.blanks.features import Features, LoneBody, Seat, fit_features
from pitchline.geometry.design import Design
from pitchline.parameters.declared import Declared
from pitchline.parameters.errors import DesignError, show

Several: TypeAlias = Sequence[Any]
Member = TypeVar("Member", bound=Declared)


class PartSet(Design):
    """A set that deals its parameters out to its parts, and refuses any that no part takes."""

    is_set = True
    _part_names: ClassVar[tuple[str, ...]]
    _withheld: ClassVar[tuple[str, ...]] = ()
    """Parameters that the set reads itself and does not pass on."""

    @cached_property
    def _taken(self) -> set[tuple[str, int]]:
        return set()

    @property
    def _has_own_values(self) -> bool:
        """Whether any per-part parameter is given one value for each part."""
        return any(isinstance(v, tuple) and self.parameters[n].each for n, v in self.given.items())

    def _value_for(self, name: str, n: int) -> Any:
        """Part `n`'s value of a parameter. The last parts' values may be left off a list."""
        value, item = self.__dict__[name], self.parameters[name]
        if not (item.each and isinstance(value, tuple)):
            return value
        return value[n] if n < len(value) else None

    def _member(self, cls: type[Member], n: int, skip: Sequence[str] = (), **own: Any) -> Member:
        """Part `n` as a value of its own. It takes what `skip` names only from a list."""
        values = {}
        for name in self.given.keys() & cls.parameters.keys() - {*self._withheld}:
            shared = not isinstance(self.given[name], tuple)
            if not (shared and name in skip) and (value := self._value_for(name, n)) is not None:
                values[name] = value
        values |= own
        # A value given once goes only to the parts on which it has an effect.
        while idle := [
            name
            for name in values
            if (needs := cls.parameters[name].needs.split())
            and not isinstance(self.given.get(name), tuple)
            and not any(values.get(other) for other in needs)
        ]:
            values = {name: value for name, value in values.items() if name not in idle}
        self._taken.update((name, n) for name in values)
        with self._blaming(n):
            return cls(**values)

    def _hub_length(self, n: int) -> float:
        return (self._value_for("hub_diameter", n) and self._value_for("hub_length", n)) or 0.0

    def _features(self, n: int, seat: Seat, **own: Any) -> Features:
        """Part `n`'s bore, hub and holes, fitted in its seat."""
        body = self._member(LoneBody, n, **own)
        with self._blaming(n):
            features = fit_features(body, seat)
        self._supplied.update(body._supplied)
        return features

    def _gather(self, members: Mapping[str, Design]) -> list[str]:
        """Note what the parts' process filled in, and give their warnings with their names."""
        found: dict[str, list[float]] = {}
        for part in members.values():
            for name, value in part.supplied.items():
                found.setdefault(name, []).append(value)
        for name, values in found.items():
            self._supplied[name] = values[0] if len(set(values)) == 1 else tuple(values)
        return [
            f"on the {name}, {text}" for name, part in members.items() for text in part.warnings
        ]

    @contextmanager
    def _blaming(self, n: int) -> Iterator[None]:
        """Name part `n` in a refusal, and aim its remedies at that part's values."""
        try:
            yield
        except DesignError as error:
            name = self._part_names[n]
            own_count = name if name in self.parameters else "teeth"
            remedies = (
                r._replace(part=n, parameter=own_count if r.parameter == "teeth" else r.parameter)
                for r in error.remedies
            )
            raise DesignError(f"on the {name}, {error}", *remedies) from None

    def _validate(self) -> None:
        dealt = {n: v for n, v in self.given.items() if self.parameters[n].each}
        for name, value in dealt.items():
            if isinstance(value, tuple) and len(value) > len(self._part_names):
                each = ", ".join(self._part_names)
                raise DesignError(
                    f"{name} takes one value, or one each for {each}; not {show(value)}"
                )
        super()._validate()
        for name in sorted(dealt.keys() - {*self._withheld}):
            value, default = dealt[name], self.parameters[name].default
            takers = [n for n in range(len(self._part_names)) if (name, n) in self._taken]
            if not isinstance(value, tuple):
                if value and not takers:
                    raise DesignError(
                        f"{name} {show(value)} has no effect on this set; leave it out"
                    )
                continue
            for n, item in enumerate(value):
                if item and item != default and n not in takers:
                    part = self._part_names[n]
                    raise DesignError(
                        f"the {part} cannot take {name} {show(item)}; write none for it"
                    )
