"""Values that a user gives by keyword, and that are read and checked by their declarations."""

import inspect
from functools import partial
from typing import Any, ClassVar

from pitchline.parameters.declarations import REQUIRED, needless
from pitchline.parameters.errors import DesignError, nearest
from pitchline.parameters.groups import Groups, Holding, Values
from pitchline.parameters.remedies import advise, is_trial


class _Signature:
    def __get__(self, instance: object, owner: type["Declared"]) -> inspect.Signature:
        keyword = partial(inspect.Parameter, kind=inspect.Parameter.KEYWORD_ONLY)
        return inspect.Signature(
            [
                keyword(name) if item.default is REQUIRED else keyword(name, default=item.default)
                for name, item in owner.parameters.items()
            ]
        )


class Declared(Values):
    """Its keywords are its own parameters, and those of the `groups` that it holds.

    A parameter of its own stands in for a group's of the same name.
    """

    groups: ClassVar[Groups] = ()
    is_set: ClassVar[bool] = False
    __signature__ = _Signature()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for group, names in map(Holding.of, cls.groups):
            for name in names:
                cls.parameters.setdefault(name, group.parameters[name])

    def __init__(self, **values: Any) -> None:
        for name in values:
            if name not in self.parameters:
                hint = nearest(name, self.parameters)
                raise DesignError(f"{type(self).__name__} has no parameter {name}; {hint}")
        for name, item in self.parameters.items():
            if name in values or item.default is REQUIRED:
                self.__dict__[name] = item.read(name, values.get(name), in_set=self.is_set)
            else:
                self.__dict__[name] = item.default
        self.__dict__.update(self._implied())
        for name, value in self.given.items():
            if not self.parameters[name].has_effect(self.__dict__):
                raise needless(name, value, self.parameters)
        try:
            self._validate()
        except DesignError as error:
            if not error.remedies or is_trial.get():
                raise
            raise DesignError(advise(error, self.parameters, self.inputs, self.replace)) from None

    def _implied(self) -> dict[str, Any]:
        """Values that the given ones bring with them, as a table's headings may."""
        return {}

    def _validate(self) -> None:
        """Raise a DesignError unless the values make sense together."""

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self.given), ()


def sections_of(declared: type[Declared]) -> dict[str, list[str]]:
    """The parameters' names under their groups' titles. Its own come first, untitled."""
    sections: dict[str, list[str]] = {"": []}
    for group, names in map(Holding.of, declared.groups):
        held = (name for name in names if declared.parameters[name].default is not REQUIRED)
        sections.setdefault(group.title, []).extend(held)
    grouped = {name for names in sections.values() for name in names}
    sections[""] = [name for name in declared.parameters if name not in grouped]
    return {title: names for title, names in sections.items() if names}
