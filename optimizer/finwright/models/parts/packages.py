"""The standard packages, with their typical figures."""

from typing import NamedTuple

from finwright.models.parts.package_names import package_aliases


class Package(NamedTuple):
    """Typical values, in mm and K/W. `contact` is the metal that touches a sink or a pad.

    `span` is the length that it covers on a board, with its leads. `tab` is the thickness of that
    metal. `leads` is from the case to the air through the leads and their small solder pads; it is
    an estimate that gives a bare part the junction-to-ambient figure of usual data sheets.
    """

    contact: tuple[float, float]
    body: tuple[float, float, float]
    span: float
    tab: float
    emissivity: float
    leads: float
    junction_to_case: float
    surface_mount: bool = False


PACKAGES = {
    "TO-220": Package((13, 9), (15.6, 10, 3.2), 15.6, 1.3, 0.5, 140, 3),
    "TO-247": Package((16.5, 13.5), (21, 16, 5), 21, 2, 0.7, 120, 0.7),
    "TO-264": Package((20, 16), (26, 20, 5), 26, 2, 0.7, 120, 0.5),
    "TO-3": Package((24.5, 24.5), (27, 25, 8), 27, 1.5, 0.3, 200, 1.5),
    "TO-126": Package((7, 5), (11, 8, 2.7), 11, 0.5, 0.75, 220, 6),
    "TO-92": Package((2, 3.5), (4.8, 4.8, 3.7), 2.5, 0.1, 0.9, 250, 70),
    "D2PAK": Package((7, 8), (10, 10, 4.4), 15, 1.3, 0.7, 130, 2, True),
    "DPAK": Package((5.8, 6.4), (7, 6.5, 2.3), 10, 0.5, 0.7, 180, 4, True),
    "SOT-223": Package((2, 3.8), (3.5, 6.5, 1.6), 7, 0.25, 0.9, 200, 15, True),
    "SOT-23": Package((0.9, 1), (1.3, 2.9, 1), 2.4, 0.13, 0.9, 400, 100, True),
    "SOIC-8-EP": Package((2.3, 3), (3.9, 4.9, 1.5), 6, 0.2, 0.9, 160, 10, True),
    "QFN": Package((3.3, 3.3), (5, 5, 0.9), 5, 0.2, 0.9, 160, 5, True),
}
PACKAGE_ALIASES = package_aliases()
