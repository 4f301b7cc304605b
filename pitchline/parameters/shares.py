"""Each part's share of a set's values."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from pitchline.parameters.declarations import REQUIRED, Parameter, needless
from pitchline.parameters.errors import DesignError, show
from pitchline.parameters.groups import Group, Holding

AnyGroup = TypeVar("AnyGroup", bound=Group)


class Owner(NamedTuple):
    """The part that some values are for. A lone part has no name.

    `place` is its place in a per-part list, and `counted_by` the parameter that gives its teeth.
    """

    name: str = ""
    place: int = 0
    counted_by: str = "teeth"

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Name the part in a refusal, and aim its remedies at the part's own values."""
        try:
            yield
        except DesignError as error:
            if not self.name:
                raise
            remedies = (
                r._replace(part=self.place, parameter=self.counted_by)
                if r.parameter == "teeth"
                else r._replace(part=self.place)
                for r in error.remedies
            )
            raise DesignError(f"on the {self.name}, {error}", *remedies) from None


class Role(NamedTuple):
    """A part of a set, and the per-part parameters that it `takes`: groups, or single names.

    It takes those that are `listed` only from a list, and not when one value is given for all.
    """

    name: str
    takes: Sequence[type[Group] | Holding | str]
    listed: Sequence[str] = ()


class Share(NamedTuple):
    """One part's values: those of the whole design, with its own of the per-part ones."""

    values: Mapping[str, Any]
    owner: Owner = Owner()

    def of(self, group: type[AnyGroup]) -> AnyGroup:
        return group(**{name: self.values[name] for name in group.parameters.keys() & self.values})


def deal(
    parameters: Mapping[str, Parameter], values: Mapping[str, Any], roles: Sequence[Role]
) -> tuple[Share, ...]:
    """A share for each role. Refuses a per-part value that no part can use."""
    unset = {k: item.default for k, item in parameters.items() if item.each}
    dealt = {name: values[name] for name in unset if values[name] != unset[name]}
    for name, value in dealt.items():
        if isinstance(value, tuple) and len(value) > len(roles):
            each = ", ".join(role.name for role in roles)
            raise DesignError(f"{name} takes one value, or one each for {each}; not {show(value)}")
    common = {**values, **{k: None if v is REQUIRED else v for k, v in unset.items()}}
    shares, hands = [], []
    for n, role in enumerate(roles):
        owner = Owner(role.name, n, role.name if role.name in parameters else "teeth")
        with owner.blamed():
            hands.append(_hand(parameters, common, dealt, role, n))
        shares.append(Share(common | hands[n], owner))
    for name, value in sorted(dealt.items()):
        if not isinstance(value, tuple):
            if value and not any(name in hand for hand in hands):
                raise DesignError(f"{name} {show(value)} has no effect on this set; leave it out")
            continue
        for item, hand, role in zip(value, hands, roles, strict=False):
            if item and item != unset[name] and name not in hand:
                raise DesignError(
                    f"the {role.name} cannot take {name} {show(item)}; write none for it"
                )
    return tuple(shares)


def _hand(
    parameters: Mapping[str, Parameter],
    common: Mapping[str, Any],
    dealt: Mapping[str, Any],
    role: Role,
    n: int,
) -> dict[str, Any]:
    """The per-part values that go to role `n`. The last parts' may be left off a list."""
    names = {k for h in role.takes for k in ((h,) if isinstance(h, str) else Holding.of(h).names)}
    hand = {}
    for name in (name for name in dealt if name in names):
        value, item = dealt[name], parameters[name]
        if isinstance(value, tuple):
            value = value[n] if n < len(value) else item.read(name, None)
        elif name in role.listed:
            continue
        if value != item.default:
            hand[name] = value
    # A value given once goes only to the parts on which it has an effect.
    while idle := [k for k in hand if not parameters[k].has_effect({**common, **hand})]:
        if isinstance(dealt[idle[0]], tuple):
            raise needless(idle[0], hand[idle[0]], parameters)
        del hand[idle[0]]
    return hand
