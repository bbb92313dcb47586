"""Invents a ship with its cargo, from a seed: python -m tests.tools.make_ship FOLDER [--large [--seed N]]

With the folder `instances` and no option, it writes the bundled example `ship`. The files are written as
plain text, so that they owe nothing to the readers and writers that are tried on them.
"""

import argparse
import random
from copy import deepcopy
from dataclasses import dataclass, field, replace
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from stowtui.vessel.identifiers import check_digit
from stowtui.vessel.positions import across

LOAD_PORTS = ("CNSHA", "SGSIN", "LKCMB")  # the ship is at the last
ROTATION = ("ESALG", "FRLEH", "NLRTM", "DEHAM", "PLGDN")
OPERATORS = ("QXA", "QXB", "QXC", "QXD")
DANGEROUS_GOODS = (("3", "1263"), ("8", "1830"), ("5.1", "1942"), ("2.1", "1075"), ("6.1", "2810"))
SET_POINTS = (-25, -18, -18, 2, 13)
HIGH, LOW = 2.896, 2.591
BAY_PITCH, ROW_PITCH = 14.6, 2.52
FIRST_DECK_TIER = 82
FIRST_45_LEVEL = 2  # from 0: above the lashing bridge
PLUG_LEVELS = 2
SPARE_PLUG_ROWS = (5, 6)  # their upper plug has dry cargo at it


class Build(NamedTuple):
    bays: int
    hold_rows: int
    hold_tiers: int
    deck_tiers: int
    lids: int
    containers: int
    late: int
    """How many are on the load list."""


SMALL = Build(bays=9, hold_rows=8, hold_tiers=5, deck_tiers=4, lids=2, containers=680, late=6)
LARGE = Build(bays=46, hold_rows=24, hold_tiers=12, deck_tiers=9, lids=4, containers=28_000, late=500)


@dataclass
class Consignment:
    number: str
    type: str
    kg: int
    port: str
    load_port: str
    set_point: int | None = None
    hazard: tuple[str, str] | None = None
    over_height: int = 0
    full: bool = True


@dataclass
class Pile:
    """One row of a 40' bay, on deck or below."""

    bay: int
    row: int
    tiers: range
    lid: int
    plugs: bool = False
    cells: list[list[Consignment]] = field(default_factory=list)
    """From the bottom: a 40' or 45', or the fore and the aft 20'."""

    @property
    def on_deck(self):
        return self.tiers[0] >= FIRST_DECK_TIER

    def limit(self, feet):
        """In tonnes."""
        return len(self.tiers) * ({20: 17, 40: 21} if self.on_deck else {20: 23, 40: 26})[feet]

    @property
    def height_limit(self):
        """A hold takes one box too few of full height to be filled with them."""
        return len(self.tiers) * HIGH + (1 if self.on_deck else -0.25)

    @property
    def is_plain(self):
        """Of dry 40's only, and at least two."""
        types = {box.type for cell in self.cells for box in cell}
        return len(self.cells) > 1 and types <= {"42G1", "45G1"} and not any(c[0].hazard for c in self.cells)

    def stowed(self):
        for tier, cell in zip(self.tiers, self.cells, strict=False):
            bays = (self.bay,) if len(cell) == 1 else (self.bay - 1, self.bay + 1)
            yield from (
                (f"{bay:03d}{self.row:02d}{tier:02d}", box) for bay, box in zip(bays, cell, strict=True)
            )


def rows_of(count):
    """From port to starboard."""
    return sorted(range(1, count + 1), key=across)


def hull(build):
    """The empty piles. The hull narrows towards the keel, and most at the bow and the stern."""
    for index in range(build.bays):
        bay, half = 4 * index + 2, build.hold_rows // 2
        taper = max(0, 2 - index, index + 2 - build.bays)
        for row in rows_of(build.hold_rows + 2):
            outboard = abs(across(row)) - half + taper  # above 0, there is no hold beneath
            place = across(row) + half - (across(row) > 0)
            lid = min(build.lids - 1, max(0, place * build.lids // build.hold_rows))
            if outboard <= 0:
                step = max(0, outboard + 1 + (taper > 0))
                yield Pile(bay, row, range(2 + 2 * step, 2 * build.hold_tiers + 1, 2), lid)
            if outboard <= 1:
                top = FIRST_DECK_TIER + 2 * (build.deck_tiers - (index == 0))
                plugs = index % 3 == 1 and index > 1 and abs(across(row)) <= half - 1
                yield Pile(bay, row, range(FIRST_DECK_TIER, top, 2), lid, plugs)


class Planner:
    """Stows in blocks under each lid: later ports and earlier loads below, heavy below, 20's below."""

    def __init__(self, build, seed):
        self.build, self.random = build, random.Random(seed)
        self.piles = list(hull(build))
        self._serial = 100_000
        for bay in sorted({pile.bay for pile in self.piles}):
            for lid in range(build.lids):
                self._stow_block([pile for pile in self.piles if (pile.bay, pile.lid) == (bay, lid)])
        self.late = self._leave_ashore()
        self._add_special_cargo()
        self._add_faults()

    def box(self, type, kg, port, load_port=LOAD_PORTS[-1]):
        self._serial += self.random.randint(1, 30 if self.build is LARGE else 1200)
        number = f"{self.random.choices(OPERATORS, (5, 3, 2, 1))[0]}U{self._serial:06d}"
        return Consignment(number + check_digit(number), type, round(kg, -1), port, load_port)

    def plain(self, on_deck):
        """Piles of dry 40's, in no order."""
        piles = [pile for pile in self.piles if pile.on_deck == on_deck and pile.is_plain]
        return self.random.sample(piles, len(piles))

    def _stow_block(self, piles):
        build, choose = self.build, self.random
        last = (piles[0].bay // 4 * 2 + piles[0].lid // 2 + choose.randint(0, 1)) % len(ROTATION)
        upper = max(0, last - choose.choice((0, 0, 1)))
        deck = max(0, upper - choose.choice((0, 0, 1)))
        loads = sorted(choose.randint(1, build.hold_tiers + build.deck_tiers // 2) for _ in range(2))
        twenties = choose.choice((0, 0.4, 0.6, 1))
        for pile in piles:
            pairs = 0 if pile.plugs else round(len(pile.tiers) * twenties * (0.6 if pile.on_deck else 1))
            for level, tier in enumerate(pile.tiers):
                height = build.hold_tiers + level if pile.on_deck else tier // 2 - 1
                port = deck if pile.on_deck else upper if height >= build.hold_tiers - 2 else last
                load_port = LOAD_PORTS[sum(height >= first for first in loads)]
                pile.cells.append(self._cell(pile, level, level < pairs, ROTATION[port], load_port))

    def _cell(self, pile, level, is_pair, port, load_port):
        share = 1.15 - 0.65 * level / max(1, len(pile.tiers) - 1)
        mean = 1000 * pile.limit(20 if is_pair else 40) / len(pile.tiers) * share
        if is_pair:
            types = ["22G1"] * 2
        elif pile.plugs and level < PLUG_LEVELS - (pile.row in SPARE_PLUG_ROWS):
            types = ["45R1"]
        elif pile.on_deck and level >= FIRST_45_LEVEL and takes_45(pile) and abs(across(pile.row)) <= 2:
            types = ["L5G1"]
        else:
            types = ["42G1" if (level == 0 and not pile.on_deck) or self.random.random() < 0.25 else "45G1"]
        boxes = [self.box(t, int(mean * self.random.uniform(0.75, 1.02)), port, load_port) for t in types]
        if types == ["45R1"]:
            boxes[0].set_point = self.random.choice(SET_POINTS)
        elif pile.on_deck and level == len(pile.tiers) - 1 and self.random.random() < 0.3:
            boxes = [replace(box, kg=2250 if is_pair else 3900, full=False) for box in boxes]
        return boxes

    def _leave_ashore(self):
        """Takes boxes off the tops, so that there is room. The last taken are the load list."""
        excess, taken = (
            sum(len(cell) for pile in self.piles for cell in pile.cells) - self.build.containers,
            [],
        )
        decks, holds = ([pile for pile in self.piles if pile.on_deck == level] for level in (True, False))
        while len(taken) < excess:
            pile = self.random.choice(decks if self.random.random() < 0.85 else holds)
            lowest = max(PLUG_LEVELS, len(pile.tiers) // 2 if pile.on_deck else len(pile.tiers) - 1)
            if len(pile.cells) > lowest and len(taken) + len(pile.cells[-1]) <= excess:
                taken += pile.cells.pop()
        return taken[-self.build.late :]

    def _add_special_cargo(self):
        """Dangerous goods go outboard on deck, a bay apart, clear of the reefers."""
        bays = sorted({pile.bay for pile in self.piles} - {pile.bay for pile in self.piles if pile.plugs})
        for index, bay in enumerate(bays):
            decks = [pile for pile in self.piles if pile.bay == bay and pile.on_deck]
            for pile in decks[:2] if index % 2 else decks[-2:]:
                pile.cells[0][0].hazard = DANGEROUS_GOODS[index % len(DANGEROUS_GOODS)]
        self.plain(False)[0].cells[-1][0].hazard = ("9", "3082")
        top = next(pile for pile in self.plain(True) if pile.cells[-1][0].full).cells[-1][0]
        top.type, top.over_height = "42U1", 60

    def _add_faults(self):
        """An overweight stack, an overstow, and three boxes on the lid over an earlier port's cargo."""
        heavy, *others = (pile for pile in self.plain(False) if len(pile.cells) == len(pile.tiers) > 3)
        for cell in heavy.cells:
            cell[0].kg = 1000 * heavy.limit(40) // len(heavy.cells) + 10 * self.random.randint(10, 90)
        top = next(pile for pile in others if pile.cells[-2][0].port != ROTATION[-1]).cells
        top[-1][0].port = ROTATION[ROTATION.index(top[-2][0].port) + 1]
        holds = {(p.bay, p.lid) for p in self.piles if not p.on_deck and p.cells[-1][0].port == ROTATION[0]}
        over = [pile for pile in self.plain(True) if (pile.bay, pile.lid) in holds]
        for pile in over[:3]:
            pile.cells[0][0].port = ROTATION[1]


def takes_45(pile):
    return pile.on_deck and pile.bay % 8 == 2 and pile.bay > 2


def staf(build, piles):
    def centre(bay):
        return f"{(build.bays + 2 - bay / 4) * BAY_PITCH:.2f}"

    sections, stacks, slots, lids = [], [], [], []
    for bay, level in dict.fromkeys((pile.bay, "BA"[pile.on_deck]) for pile in piles):
        own = [pile for pile in piles if (pile.bay, "BA"[pile.on_deck]) == (bay, level)]
        for half in (bay - 1, bay + 1):
            name, bulkhead = f"{half:02d}", level == "B" and half % 8 == 1
            middle = centre(bay + 0.84 * (half - bay))
            sections.append((name, level, middle, centre(bay), "AF"[half > bay], "NY"[bulkhead]))
            for lid in range(build.lids):
                if rows := [f"{pile.row:02d}" for pile in own if pile.lid == lid]:
                    lids.append((f"{name}{level}{lid + 1}", name, level, rows[0], rows[-1]))
            for pile in own:
                stacks.append((name, level, *_stack_line(build, pile)))
                for height, tier in enumerate(pile.tiers if half > bay else ()):
                    plug, long = (
                        pile.plugs and height < PLUG_LEVELS,
                        takes_45(pile) and height >= FIRST_45_LEVEL,
                    )
                    if plug or long:
                        slots.append((f"{half:03d}{pile.row:02d}{tier:02d}", "NY"[long], "NI"[plug]))
    blocks = (
        ("SHIP", "CLASS,UNITS,POSITION FORMAT", [("EXAMPLE", "METRIC", "BAY-STACK-TIER")]),
        ("SECTION", "STAF BAY,LEVEL,LCG 20,LCG 40,PAIRED BAY,BULKHEAD", sections),
        (
            "STACK",
            "STAF BAY,LEVEL,ISO STACK,TOP TIER,BOTTOM TIER,BOTTOM VCG,TCG,"
            "ACCEPTS 20,ACCEPTS 40,ACCEPTS 45,STACK WT 20,STACK WT 40,MAX HT",
            stacks,
        ),
        ("SLOT", "SLOT,ACCEPTS 45,REEFER TYPE", slots),
        ("LID", "LID ID,STAF BAY,LEVEL,PORT ISO STACK,STBD ISO STACK", lids),
    )
    lines = []
    for name, header, rows in blocks:
        lines += [f"*{name}", "**" + header.replace(",", "\t"), *("\t".join(row) for row in rows)]
    return "\n".join([*lines, "*END\n"])


def _stack_line(build, pile):
    floor = 4 + build.hold_tiers * HIGH if pile.on_deck else 2 + (pile.tiers[0] // 2 - 1) * LOW
    tcg = (across(pile.row) - (0.5 if pile.row % 2 else -0.5)) * ROW_PITCH
    numbers = (f"{number:02d}" for number in (pile.row, pile.tiers[-1], pile.tiers[0]))
    limits = str(pile.limit(20)), str(pile.limit(40)), f"{pile.height_limit:.2f}"
    return *numbers, f"{floor:.2f}", f"{tcg:.2f}", "Y", "Y", "N", *limits


def baplie(piles, sender="PLANNER", recipient="TERMINAL", time="0900"):
    message = [
        "UNH+1+BAPLIE:D:95B:UN:SMDG22",
        "BGM++1+9",
        f"DTM+137:260302{time}:201",
        f"TDT+20+014W+++{OPERATORS[0]}:172:20+++EXMPL2:103:ZZZ:EXAMPLE VOYAGER",
        f"LOC+5+{LOAD_PORTS[-1]}:139:6",
        f"LOC+61+{ROTATION[0]}:139:6",
        "DTM+133:2603022200:201",
    ]
    for position, box in (entry for pile in piles for entry in pile.stowed()):
        message += [f"LOC+147+{position}::5", f"MEA+{'VGM' if box.full else 'WT'}++KGM:{box.kg}"]
        if box.over_height:
            message.append(f"DIM+9+CMT:::{box.over_height}")
        if box.set_point is not None:
            message.append(f"TMP+2+{'-' * (box.set_point < 0)}{abs(box.set_point):03d}:CEL")
        message += [f"LOC+9+{box.load_port}", f"LOC+11+{box.port}", "RFF+BM:1"]
        message += [f"EQD+CN+{box.number}+{box.type}+++{4 + box.full}", f"NAD+CA+{box.number[:3]}:172:20"]
        if box.hazard:
            message.append(f"DGS+IMD+{'+'.join(box.hazard)}")
    envelope = f"UNB+UNOA:2+{sender}+{recipient}+260302:{time}+1"
    return "".join(
        f"{segment}'\n" for segment in (envelope, *message, f"UNT+{len(message) + 1}+1", "UNZ+1+1")
    )


def load_list(boxes):
    rows = (f"{box.number},{box.type},{box.kg},{box.port},{box.number[:3]}\n" for box in boxes)
    return "Container,Type,Weight (kg),POD,Operator\n" + "".join(rows)


def loaded_here(planner):
    """Deck piles of dry 40's whose top box is full and is loaded at this port."""
    tops = ((pile, pile.cells[-1][0]) for pile in planner.plain(True))
    return [pile for pile, top in tops if top.full and top.load_port == LOAD_PORTS[-1]]


def updates(planner, piles):
    tops = [pile.cells[-1][0] for pile in piles]
    rows = [f"{box.number},{box.kg + planner.random.randint(-90, 40) * 10},\n" for box in tops[:4]]
    return "Container,VGM (kg),Cancelled\n" + "".join([*rows, *(f"{box.number},,yes\n" for box in tops[4:])])


def final_plan(planner):
    """As the terminal loaded it: a swap, a move, a box short, one extra, and three facts that differ."""
    planner = deepcopy(planner)
    piles = loaded_here(planner)
    port = max(ROTATION, key=[pile.cells[-1][0].port for pile in piles].count)
    first, second, short, moved, *rest = (pile for pile in piles if pile.cells[-1][0].port == port)
    first.cells[-1], second.cells[-1] = second.cells[-1], first.cells[-1]
    short.cells[-1] = moved.cells.pop()
    extra, heavier, diverted, *_ = (pile for pile in piles if pile.cells[-1][0].port != port)
    room = next(p for p in (*rest, extra, *piles) if len(p.cells) < len(p.tiers) and p is not moved)
    room.cells.append([planner.box("42G1", 7400, room.cells[-1][0].port)])
    heavier.cells[-1][0].kg += 1200
    diverted.cells[-1][0].port = ROTATION[diverted.cells[-1][0].port == ROTATION[0]]
    next(box for pile in planner.piles for _, box in pile.stowed() if box.set_point == -18).set_point = -20
    return planner.piles


def script(planner, updated):
    top, other = next(
        (a.cells[-1][0], b.cells[-1][0])
        for a, b in combinations([pile for pile in loaded_here(planner) if pile not in updated], 2)
        if a.bay != b.bay and len(a.cells) == len(b.cells) and a.cells[-1][0].port == b.cells[-1][0].port
    )
    dead = next(position for pile in planner.piles for position, box in pile.stowed() if box.set_point)
    late = planner.box("45G1", 18_400, ROTATION[2])
    return f"""\
# Correct a ship's plan: stowtui replay ship ship.stow --changes order.html

# It arrived with an overweight stack and an overstow.
repair

# Two containers in different bays change places.
swap {top.number} {other.number}

# Verified weights and cancellations come in, and then a late booking.
update ship-weights.csv
add {late.number} 40HC 18.4t {late.port}
fill

# The plug of a reefer has died.
unplug {dead}
repair
"""


def files(build=SMALL, seed=1):
    """Each file's name and text."""
    planner = Planner(build, seed)
    updated = loaded_here(planner)[:6]
    return {
        "ship.staf": staf(build, planner.piles),
        "ship.edi": baplie(planner.piles),
        "ship-late.csv": load_list(planner.late),
        "ship-weights.csv": updates(planner, updated),
        "ship-final.edi": baplie(final_plan(planner), "TERMINAL", "PLANNER", "2130"),
        "ship.stow": script(planner, updated),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--large", action="store_true", help=f"{LARGE.containers:,} containers")
    parser.add_argument("--seed", type=int, default=1, help="with --large")
    arguments = parser.parse_args()
    if arguments.seed != 1 and not arguments.large:
        parser.error(
            "--seed needs --large: a small ship seldom has the stacks that the faults and files need"
        )
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name, text in files(LARGE if arguments.large else SMALL, arguments.seed).items():
        (arguments.folder / name).write_bytes(text.encode())
    print(f"Open with: --vessel {arguments.folder / 'ship.staf'} --ports {','.join(ROTATION)}")
