"""Locations larger than the bundled ones."""

import random
from itertools import product

from engines.problem import Cell, Container, Part, Problem, Slot, Stack
from stowtui.document import Document, Location
from stowtui.formats import write_document

TONNE = 1_000_000


def write_location(path, problem, plan):
    location = Location("1", problem, plan, title="Test hold")
    write_document(Document(path, "native", (location,), len(problem.containers)), path)
    return path


def write_large(path, spare_tonnes=300):
    """10 stacks of 13 tiers with 140 containers, the most that must fit 80x24, and a valid plan.

    With few tonnes to spare in each stack, it is hard for every engine.
    """
    rng = random.Random(1)
    containers, plan, stacks = [], {}, []
    for stack in range(10):
        plugged = [stack % 3 == 0 and tier in (2, 3) for tier in range(13)]
        ports = sorted((rng.randrange(4) for _ in range(12)), reverse=True)
        for tier, port in enumerate(ports):
            for part in (Part.FORE, Part.AFT) if tier < 2 else (Part.FORTY,):
                slot, name = Slot(stack, tier, part), f"TEST{len(containers) + 1:07d}"
                weight = rng.randrange(40, 300) * TONNE // 10
                containers.append(Container(name, slot.length, 2591, weight, port, plugged[tier]))
                plan[name] = slot
        limit = sum(container.weight for container in containers[-14:]) + spare_tonnes * TONNE
        stacks.append(Stack(tuple(Cell(fore_plug=plug) for plug in plugged), limit, 34_000))
    return write_location(
        path, Problem(tuple(stacks), tuple(containers), ("NLRTM", "DEHAM", "PLGDN", "FIHEL")), plan
    )


def write_ship(path, bays, rows, tiers):
    """A BAPLIE of full bays, with so many tiers in the hold and as many on deck."""
    levels = [*range(2, 2 * tiers + 1, 2), *range(72, 72 + 2 * tiers, 2)]
    cells = product(range(2, 4 * bays, 4), range(rows), levels)
    segments = ["UNH+1+BAPLIE:D:95B:UN:SMDG20", "BGM++1+9", "TDT+20+1+++EXM:172:20+++EXMP:103::EXAMPLE"]
    for number, (bay, row, tier) in enumerate(cells):
        segments += [
            f"LOC+147+{bay:03d}{row:02d}{tier:02d}::5",
            f"MEA+WT++KGM:{5000 + number * 37 % 200 * 100}",
            f"LOC+11+{'DEHAM' if tier < 72 and row % 3 else 'NLRTM'}",
            f"EQD+CN+EXMU{number:07d}+45G1+++5",
        ]
    segments.append(f"UNT+{len(segments) + 1}+1")
    path.write_text(
        "".join(f"{segment}'\n" for segment in ("UNB+UNOA:2+A+B+260101:0000+1", *segments, "UNZ+1+1")),
        "ascii",
    )
    return path
