"""Tooth counts that assemble into a planetary set."""

import math
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from pitchline.geometry.teeth.groups import MOST_TEETH
from pitchline.parameters.errors import DesignError, show

_MOST_TRIED = 60
PLANET_GAP = 0.25
"""In modules: the least space between the tips of neighboring planets."""


class Counts(NamedTuple):
    sun: int
    planet: int
    ring: int

    @classmethod
    def standard(cls, sun: int, planet: int) -> "Counts":
        return cls(sun, planet, sun + 2 * planet)

    def ratio(self, fixed: str) -> float:
        """Input turns per output turn. The sun drives, or the ring if the sun is fixed."""
        base = self.ring / self.sun
        return {"ring": 1 + base, "sun": 1 + 1 / base, "carrier": -base}[fixed]

    def assembles(self, planets: int) -> bool:
        """Whether equally spaced planets can all mesh with both sun and ring."""
        return (self.sun + self.ring) % planets == 0

    def has_room(self, planets: int) -> bool:
        """Whether unshifted planets of standard height clear each other."""
        apart = (self.sun + self.planet) * math.sin(math.pi / planets)
        return planets == 1 or apart >= self.planet + 2 + PLANET_GAP

    def __str__(self) -> str:
        return f"sun {self.sun} with planet {self.planet}"


def nearest_counts(counts: Counts, planets: int, works: Callable[[Counts, int], bool]) -> str:
    """The nearest tooth counts that work with this many planets, and the planets that would."""
    near = [
        Counts.standard(sun, planet)
        for sun in range(max(counts.sun - 60, 6), counts.sun + 61)
        for planet in range(max(counts.planet - 60, 6), counts.planet + 61)
    ]
    near = [
        c for c in near if c.ring <= MOST_TEETH and c.assembles(planets) and c.has_room(planets)
    ]
    near.sort(key=lambda c: (abs(c.sun - counts.sun) + abs(c.planet - counts.planet), -c.ring))
    others = (str(other) for other in near[:_MOST_TRIED] if works(other, planets))
    fewer = (f"planets {n}" for n in range(planets - 1, 0, -1) if works(counts, n))
    if not (options := [*islice(others, 2), *islice(fewer, 1)]):
        return f"{near[0] if near else 'planets 1'} cures this, but more must change"
    return f"the nearest that work are {', or '.join(options)}"


def counts_for(
    ratio: float, fixed: str, planets: int, sun: int | None, planet: int | None
) -> Counts:
    """The counts nearest to a ratio; of equally near ones, the smallest. Given counts are kept.

    Free counts start at 17 teeth, where undercut ends, and keep the ring under 200 if they can.
    """
    base = {"ring": ratio - 1, "sun": 1 / (ratio - 1), "carrier": ratio}[fixed]
    if base <= 1.02:
        wanted = {"ring": "above 2, such as 5", "sun": "between 1 and 2, such as 1.25"}
        raise DesignError(
            f"with the {fixed} fixed, ratio {show(ratio)} cannot be had; "
            f"give one {wanted.get(fixed, 'above 1, such as 3')}"
        )
    options = []
    for trial in [sun] if sun else range(17, MOST_TEETH):
        ideal = round(trial * (base - 1) / 2)
        for teeth in (
            [planet]
            if planet
            else range(max(ideal - planets, 6 if sun else 17), ideal + planets + 1)
        ):
            option = Counts.standard(trial, teeth)
            if option.ring <= MOST_TEETH and option.assembles(planets) and option.has_room(planets):
                options.append(option)

    def error(option: Counts) -> float:
        return round(abs(abs(option.ratio(fixed)) / ratio - 1), 12)

    close = [option for option in options if error(option) < 0.05]
    if not close:
        fewer = f"planets {planets - 1}" if planets > 1 else "two stages"
        raise DesignError(
            f"no tooth counts give ratio {show(ratio)} with {planets} planets; try {fewer}"
        )
    largest = max(200, 1.2 * min(option.ring for option in close))
    return min((c for c in close if c.ring <= largest), key=lambda c: (error(c), c.ring))
