"""Frozen values made of declared parameters."""

import inspect
from contextvars import ContextVar
from functools import cached_property, partial
from typing import Any, ClassVar, Self, dataclass_transform

from pitchline.parameters import declarations as declare
from pitchline.parameters.declarations import REQUIRED, Parameter
from pitchline.parameters.errors import DesignError, nearest, show
from pitchline.parameters.remedies import advise

# A set makes its parts as designs of their own. Only the outermost one looks for a remedy,
# since only its parameters are the user's.
_nested = ContextVar("nested", default=False)


class _Signature:
    def __get__(self, instance: object, owner: type["Declared"]) -> inspect.Signature:
        keyword = partial(inspect.Parameter, kind=inspect.Parameter.KEYWORD_ONLY)
        return inspect.Signature(
            [
                keyword(name) if item.default is REQUIRED else keyword(name, default=item.default)
                for name, item in owner.parameters.items()
            ]
        )


@dataclass_transform(
    kw_only_default=True,
    field_specifiers=(
        declare.length,
        declare.angle,
        declare.number,
        declare.count,
        declare.switch,
        declare.choice,
        declare.custom,
    ),
)
class Declared:
    """A frozen value whose keywords are read, checked and compared by their declarations."""

    parameters: ClassVar[dict[str, Parameter]] = {}
    is_set: ClassVar[bool] = False
    _own: ClassVar[dict[str, Parameter]] = {}
    __signature__ = _Signature()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls._own = {name: item for name, item in vars(cls).items() if isinstance(item, Parameter)}
        cls.parameters = {}
        for base in cls.__mro__:
            for name, item in vars(base).get("_own", {}).items():
                cls.parameters.setdefault(name, item)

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
        self._refuse_idle()
        outermost, token = not _nested.get(), _nested.set(True)
        try:
            self._validate()
        except DesignError as error:
            if not (outermost and error.remedies):
                raise
            raise DesignError(advise(error, self.parameters, self.inputs, self.replace)) from None
        finally:
            _nested.reset(token)

    def _implied(self) -> dict[str, Any]:
        """Values that the given ones bring with them, as a table's headings may."""
        return {}

    def _validate(self) -> None:
        """Raise a DesignError unless the values make sense together."""

    @cached_property
    def _supplied(self) -> dict[str, Any]:
        """Values that were left out and that `process` filled in, noted as they are used."""
        return {}

    def _supply(self, name: str, value: float) -> float:
        self._supplied[name] = value
        return value

    def _refuse_idle(self) -> None:
        given = self.given
        for name, value in given.items():
            needs = self.parameters[name].needs.split()
            if needs and not any(self.__dict__.get(other) for other in needs):
                others = " or ".join(other for other in needs if other in self.parameters)
                raise DesignError(
                    f"{name} {show(value)} has no effect without {others}; "
                    f"give {others} too, or leave {name} out"
                )

    def _refuse_without(self, condition: object, what: str, *names: str) -> None:
        """Refuse these parameters, if they are given, unless the condition holds."""
        for name in () if condition else names:
            if name in self.given:
                raise DesignError(
                    f"{name} has no effect without {what}; give {what}, or leave {name} out"
                )

    @property
    def inputs(self) -> dict[str, Any]:
        """Every parameter's value, in millimeters and degrees."""
        return {name: self.__dict__[name] for name in self.parameters}

    @property
    def given(self) -> dict[str, Any]:
        """The values that differ from their defaults."""
        return {
            name: value
            for name, item in self.parameters.items()
            if (value := self.__dict__[name]) != item.default
        }

    def replace(self, **changes: Any) -> Self:
        """A copy with some values changed."""
        return type(self)(**self.given | changes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is frozen; use replace({name}=...)")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.inputs == self.inputs

    def __hash__(self) -> int:
        return hash((type(self), *self.inputs.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self.given), ()

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self.given.items())
        return f"{type(self).__name__}({values})"
