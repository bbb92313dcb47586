"""Locations larger than the bundled ones."""

import random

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
