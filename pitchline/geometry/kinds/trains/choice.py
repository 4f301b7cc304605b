"""Which train to build: those that come nearest to a ratio and can be set up on their shafts."""

import bisect
import cmath
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from typing import Any, Never

from pitchline.geometry.blanks.features import Features, LoneBody, RoundBody, fit_features
from pitchline.geometry.design import Design
from pitchline.geometry.kinds.cylindrical.pair import Pair
from pitchline.geometry.kinds.cylindrical.spur import root_seat
from pitchline.geometry.kinds.trains.search import (
    Stages,
    ratio_of,
    reverted_trains,
    trains,
)
from pitchline.geometry.shapes.roots import solve
from pitchline.geometry.teeth.groups import Pitched, declare_teeth
from pitchline.parameters.declarations import angle, choice, count, length, number, one_of, switch
from pitchline.parameters.errors import DesignError, Remedy, show
from pitchline.parameters.remedies import refusal
from pitchline.parameters.units import INCH

_LISTED, _MOST_TRIED, _MOST_ORDERS = 5, 3000, 50_000


class Chosen(Design, Pitched[Never], RoundBody[Never]):
    """The parameters of a train, and the ranked trains that meet them."""

    ratio: float | None = number(
        "wanted turns of the input for each of the output, such as 60 or 1/60",
        1e-9,
        1e9,
        default=None,
    )
    thread_pitch: float | None = length(
        "to cut this thread on a lathe; 4/51in is 12¾ per inch",
        default=None,
        needs="leadscrew_pitch leadscrew_tpi",
    )
    thread_tpi: float | None = number(
        "the same in threads per inch",
        0.01,
        1000,
        default=None,
        needs="leadscrew_pitch leadscrew_tpi",
    )
    leadscrew_pitch: float | None = length(
        "of the lathe's leadscrew", default=None, needs="thread_pitch thread_tpi"
    )
    leadscrew_tpi: float | None = number(
        "the same in threads per inch", 0.01, 1000, default=None, needs="thread_pitch thread_tpi"
    )
    teeth: Sequence[int] | None = declare_teeth(many=True, default=None)
    width: float = length("face width of each wheel", 0.01, 5000)
    stages: int | None = count(
        "number of meshes (the fewest that give the ratio; 4 only if 3 miss by 1%)",
        1,
        4,
        default=None,
    )
    fewest_teeth: int = count("on any wheel", 6, 400, default=12)
    most_teeth: int = count("on any wheel", 6, 400, default=120)
    wheels: Sequence[int] | None = count(
        "the wheels on hand, each to be used once at most", 6, 2000, default=None, many=True
    )
    hunting: bool = switch("no mesh's counts share a factor, so that wear spreads", default=False)
    coaxial: bool = switch("the output turns about the input's axis", default=False)
    pick: int = count("which of the ranked trains to build", 1, 50, default=1)
    form: str = choice("form of the teeth", ("involute", "cycloidal"), default="involute")
    pressure_angle: float | None = angle("pressure angle (20)", 14.5, 30, default=None)

    @cached_property
    def _body(self) -> LoneBody:
        """The features of every wheel. They turn on shafts, so they always have a bore."""
        given: dict[str, Any] = {k: v for k, v in self.given.items() if k in LoneBody.parameters}
        given["bore"] = self.bore or 2.5 * self._module()
        return LoneBody(**given)

    @property
    def _wanted(self) -> float | None:
        one_of(
            {name: self.inputs[name] for name in ("ratio", "thread_pitch", "thread_tpi", "teeth")},
            example="ratio 12",
        )
        one_of({"leadscrew_pitch": self.leadscrew_pitch, "leadscrew_tpi": self.leadscrew_tpi})
        if not (self.thread_pitch or self.thread_tpi):
            return self.ratio
        return (self.leadscrew_pitch or INCH / (self.leadscrew_tpi or 1)) / (
            self.thread_pitch or INCH / (self.thread_tpi or 1)
        )

    def _centers(self, stages: Stages) -> list[complex] | None:
        """The shafts: in a line, or on a circle if coaxial. None if the circle cannot close."""
        sides = [self._module() * (driver + follower) / 2 for driver, follower in stages]
        if not self.coaxial:
            return [complex(x) for x in itertools.accumulate(sides, initial=0.0)]
        if len(sides) < 3 or 2 * max(sides) >= sum(sides):
            return [0j, complex(sides[0]), 0j] if len(sides) == 2 and sides[0] == sides[1] else None

        def sweeps(radius: float) -> list[float]:
            return [2 * math.asin(min(side / (2 * radius), 1.0)) for side in sides]

        longest = sides.index(max(sides))
        reflex = sum(sweeps(max(sides) / 2)) < math.tau

        def arcs(radius: float) -> list[float]:
            return [
                math.tau - a if reflex and n == longest else a for n, a in enumerate(sweeps(radius))
            ]

        radius = solve(lambda r: sum(arcs(r)) - math.tau, max(sides) / 2, 1e4 * sum(sides))
        return [
            cmath.rect(radius, turn) - radius
            for turn in itertools.accumulate(arcs(radius)[:-1], initial=0.0)
        ] + [0j]

    def _obstacle(self, stages: Stages) -> str | None:
        """What keeps these stages from being set up, if anything."""
        if (centers := self._centers(stages)) is None:
            return "its shafts cannot come back to the first axis"
        module, shaft = (
            self._module(),
            max(self._body.bore or 0.0, self._body.hub_diameter or 0.0) / 2,
        )
        for n, pair in enumerate(stages):
            for own, teeth in zip(centers[n : n + 2], pair, strict=True):
                if any(
                    0 < abs(other - own) < module * (teeth / 2 + 1.25) + shaft
                    for other in centers
                    if other not in centers[n : n + 2]
                ):
                    return f"the wheel of {teeth} teeth hits a neighboring shaft"
        return None

    def _pair(self, teeth: tuple[int, int]) -> Pair:
        module = self._module()
        try:
            return Pair(
                teeth=teeth,
                module=module,
                width=self.width,
                backlash=self._backlash(module),
                form=self.form,
                pressure_angle=self.pressure_angle,
            )
        except DesignError as error:
            raise DesignError(
                f"with teeth {show(teeth)}, {error}",
                Remedy("backlash", 0),
                Remedy("pressure_angle", 25, 20),
                Remedy("fewest_teeth", 20),
                Remedy("most_teeth", 120),
            ) from None

    def _features(self, root: float, top: float) -> Features:
        """Those of a wheel, or of two on a spacer, with this least root radius."""
        module = self._module()
        features = fit_features(self._body, root_seat(root - module / 10, module, top))
        self._supplied.update(self._body._supplied)
        return features

    @cached_property
    def _usable(self) -> list[int]:
        """The allowed wheels, less those too small for the bore or to run with any other."""
        wheels = sorted(self.wheels or range(self.fewest_teeth, self.most_teeth + 1))

        def build(teeth: int) -> None:
            form = self._pair((teeth, wheels[-1]))._faces[0].form
            self._features(form.pitch.level(form.root), self.width)

        build(wheels[-1])
        if refusal(build, teeth=wheels[0]) is None:
            return wheels
        return wheels[bisect.bisect(wheels, False, key=lambda n: not refusal(build, teeth=n)) :]

    @cached_property
    def _runs(self) -> Callable[[tuple[int, int]], bool]:
        """Whether a mesh keeps contact. Only small pinions need be tried."""
        smallest = self._usable[0]
        if refusal(self._pair, teeth=(smallest, smallest)) is None:
            return lambda pair: True
        return cache(lambda pair: min(pair) > 17 or refusal(self._pair, teeth=pair) is None)

    def _candidates(self, wanted: float, stages: int) -> Iterator[Stages]:
        wheels = self._usable
        if self.coaxial and stages == 2:
            groups: Iterator[list[Stages]] = (
                [train] for train in reverted_trains(wanted, wheels, each_once=bool(self.wheels))
            )
        else:
            groups = (
                [
                    tuple(zip(first, second, strict=True))
                    for first in dict.fromkeys(itertools.permutations(drivers))
                    for second in dict.fromkeys(itertools.permutations(followers))
                ]
                for drivers, followers in trains(
                    wanted, wheels, stages, each_once=bool(self.wheels)
                )
            )
        for orders in itertools.islice(
            groups, min(_MOST_TRIED, _MOST_ORDERS // math.factorial(stages) ** 2)
        ):
            allowed = (
                train
                for train in orders
                if not self.hunting or all(math.gcd(*pair) == 1 for pair in train)
            )
            sound = (t for t in allowed if not self._obstacle(t) and all(map(self._runs, t)))
            if train := next(sound, None):
                yield train

    def _ranked(self, wanted: float) -> list[Stages]:
        self._refuse_without(
            not self.wheels, "limits in place of wheels", "fewest_teeth", "most_teeth"
        )
        if self.coaxial and self.stages == 1:
            raise DesignError("a coaxial train cannot have stages 1; give stages 2")
        if self.fewest_teeth > self.most_teeth:
            raise DesignError(
                f"fewest_teeth {self.fewest_teeth} is over most_teeth", Remedy("most_teeth", 400)
            )

        def error(found: list[Stages]) -> float:
            return (
                round(abs(ratio_of(found[0]) / wanted - 1), 14)
                if len(found) >= self.pick
                else math.inf
            )

        best: list[Stages] = []
        for stages in [self.stages] if self.stages else range(1 + self.coaxial, 5):
            if not self.stages and (error(best) == 0 or (stages == 4 and error(best) < 0.01)):
                break
            if self.wheels and 2 * stages > len(self._usable):
                break
            best = min(
                best,
                list(itertools.islice(self._candidates(wanted, stages), max(_LISTED, self.pick))),
                key=error,
            )
        if error(best) > 0.1:
            raise DesignError(
                f"no train of these wheels comes within 10% of ratio {show(wanted)} and clears its "
                f"shafts; {', or '.join(self._loosenings())}"
            )
        return best

    def _loosenings(self) -> Iterator[str]:
        """The limits that may be what leaves no train."""
        if self.pick > 1:
            yield "give pick 1"
        if self.stages and self.stages < 4:
            yield f"give stages {self.stages + 1}"
        yield from (f"leave {name} out" for name in ("coaxial", "hunting") if name in self.given)
        if self._usable[0] > min(self.wheels or [self.fewest_teeth]):
            yield f"reduce bore or backlash, which rule out wheels under {self._usable[0]} teeth"
        yield "add wheels" if self.wheels else "widen fewest_teeth and most_teeth"
