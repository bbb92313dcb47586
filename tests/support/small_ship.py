"""An invented ship of two bays, on which each answer can be worked out by eye.

     bay 02                              bay 14
     row 02 (02-1)     row 01 (02-2)     row 02       row 01
84   -                 -                 -            -
82   DA for NLRTM      DB for PLGDN      RF, reefer   OX, class 5.1, locked     plugs on tier 82
---- lid ----          lid ----          lid -----------------
06   -                 -                 -            -
04   A2 for NLRTM      -                 -            -
02   A1 for DEHAM      B1 for PLGDN      C1, DEHAM    C2, DEHAM
"""

from pathlib import Path

from engines.problem import Address, Cell, Centres, Container, Hazard, Problem, Slot, Stack
from engines.ship import Location
from stowtui.document import Document
from stowtui.vessel.opening import take_as_opened

PORTS = ("NLRTM", "DEHAM", "PLGDN")


def small_ship():
    locations = (
        _location("02-1", 2, [2], (_box("A1", 1, load_port="CNYTN"), 0, 0), (_box("A2", 0), 0, 1)),
        _location("02-2", 2, [1], (_box("B1", 2), 0, 0)),
        _location("14", 14, [2, 1], (_box("C1", 1), 0, 0), (_box("C2", 1), 1, 0)),
        _location("D02-1", 2, [2], (_box("DA", 0, load_port="CNYTN"), 0, 0)),
        _location("D02-2", 2, [1], (_box("DB", 2), 0, 0)),
        _location(
            "D14",
            14,
            [2, 1],
            (_box("RF", 0, reefer=True), 0, 0),
            (_box("OX", 0, hazards=(Hazard("5.1"),), deck_only=True), 1, 0),
        ),
    )
    return take_as_opened(Document(Path("small.toml"), "native", locations, 9, this_port="ESALG"))


def _box(name, port, load_port="ESALG", **fields):
    return Container(name, 40, 2591, 10**7, port, size_type="42G1", load_port=load_port, **fields)


def _location(name, bay, rows, *cargo):
    on_deck = name.startswith("D")
    tiers = (82, 84) if on_deck else (2, 4, 6)
    cells = tuple(Cell(fore_plug=(bay, tier) == (14, 82), forty_five=on_deck) for tier in tiers)
    lcg = (3000 - 3000 * bay, -3000 - 3000 * bay, -3000 * bay)
    vcg = tuple(1500 * (tier % 80) + 10_000 * on_deck for tier in tiers)
    addresses = (
        Address((bay - 1, bay + 1, bay), row, tiers, Centres(lcg, 2500 * (3 - 2 * row) // 2, vcg))
        for row in rows
    )
    stacks = tuple(Stack(cells, address=address, on_deck=on_deck) for address in addresses)
    plan = {box.id: Slot(stack, tier) for box, stack, tier in cargo}
    locked = {box.id: plan[box.id] for box, _, _ in cargo if box.hazards}
    return Location(name, Problem(stacks, tuple(box for box, _, _ in cargo), PORTS, locked), plan)
