"""What can be asked of the middle of any round part."""

from typing import NamedTuple

from pitchline.geometry.blanks.bolts import BoltHoles
from pitchline.geometry.blanks.bores import Bore
from pitchline.geometry.blanks.processes import Process
from pitchline.parameters.declarations import angle, count, length
from pitchline.parameters.groups import Group
from pitchline.parameters.shares import Owner, Share


class Hub(Group):
    """A boss round the bore."""

    title = "Hub and set screw"

    hub_diameter: float | None = length(
        "diameter of a hub on the +Z face; on a bevel or face wheel, on the back",
        default=None,
        each=True,
        needs="hub_length",
    )
    hub_length: float | None = length(
        "how far the hub stands out", 0.01, default=None, each=True, needs="hub_diameter"
    )
    set_screw: float | None = length(
        "diameter of a radial hole through the middle of the hub, such as a tapping size",
        0.05,
        default=None,
        each=True,
        needs="hub_diameter",
    )
    set_screw_angle: float = angle(
        "direction of the set screw, from the keyway or flat",
        -360,
        360,
        default=0.0,
        each=True,
        needs="set_screw",
    )


class Web(Group):
    """Openings between the hub and the rim."""

    title = "Spokes and lightening holes"

    lightening_holes: int | None = count(
        "number of round holes in the web", 2, 100, default=None, each=True
    )
    lightening_diameter: float | None = length(
        "diameter of each lightening hole (the largest that fits)",
        0.05,
        default=None,
        each=True,
        needs="lightening_holes",
    )
    spokes: int | None = count("number of spokes", 2, 100, default=None, each=True)
    spoke_width: float | None = length(
        "width of each spoke (in proportion to the wheel)",
        0.05,
        default=None,
        each=True,
        needs="spokes",
    )
    rim_thickness: float | None = length(
        "material left outside the spokes or lightening holes (2 modules)",
        default=None,
        each=True,
        needs="spokes lightening_holes",
    )


ROUND = (Bore, Hub, BoltHoles, Web, Process)
"""The groups of a round part."""


class RoundBlank(NamedTuple):
    """One part's values of those groups."""

    bore: Bore
    hub: Hub
    bolts: BoltHoles
    web: Web
    process: Process
    owner: Owner = Owner()

    @classmethod
    def of(cls, share: Share) -> "RoundBlank":
        of = share.of
        return cls(of(Bore), of(Hub), of(BoltHoles), of(Web), of(Process), share.owner)

    @property
    def hub_length(self) -> float:
        return (self.hub.hub_diameter and self.hub.hub_length) or 0.0
