"""Seeded random locations, small enough for brute force, in which every rule gets to bind."""

import random
from dataclasses import replace

from engines.problem import HULL, Cell, Container, Part, Problem, Rules, Slot, Stack

TONNE = 1_000_000


def figure_4():
    """The paper's example: two stacks of two 40' slots, plugs in the second, one reefer among three."""
    dry, plugged = Cell(fore=False, aft=False), Cell(fore=False, aft=False, fore_plug=True)
    containers = tuple(Container(f"C{n}", 40, 2590, n * TONNE, 0, reefer=n == 1) for n in (1, 2, 3))
    return Problem((Stack((dry, dry)), Stack((plugged, plugged))), containers, ("A",))


def tiny_problem(seed, *, allowance=False, movable=5):
    """About half are feasible. With `allowance`, one or two overstows are permitted."""
    rng = random.Random(seed)
    tiers = rng.choice((2, 3, 3, 4))
    stacks = [_stack(rng, tiers) for _ in range(rng.choice((2, 2, 3)) if tiers < 4 else 2)]
    if rng.random() < 0.3:
        stacks[-1] = stacks[0]
    rules = Rules(
        frozenset(rule for rule in ("even", "weight", "overstow", "reefer", "height") if rng.random() < 0.1),
        rng.choice(("column", "column", "cell")),
        rng.choice((1, 1, 2)) if allowance else 0,
    )
    problem = Problem(tuple(stacks), (), ("A", "B", "C"), rules=rules)
    twenties = rng.choice((0, 0.5, 0.5, 0.8, 1))
    containers, locked = [], {}
    for slot in problem.slots:
        low = slot.tier <= min(stacks[slot.stack].floors) + 1
        if rng.random() < (0.05 if low else 0.015) and not any(map(slot.overlaps, locked.values())):
            containers.append(_container(rng, f"L{len(locked) + 1}", slot.length))
            locked[containers[-1].id] = slot
    for number in range(1, rng.randint(2, movable) + 1):
        if containers and rng.random() < 0.3:
            containers.append(replace(rng.choice(containers), id=f"C{number}"))
        else:
            containers.append(_container(rng, f"C{number}", 20 if rng.random() < twenties else 40))
    block = Slot(rng.randrange(len(stacks)), rng.randrange(tiers), rng.choice(list(Part)))
    blocked = {block} if rng.random() < 0.15 and not any(map(block.overlaps, locked.values())) else set()
    return replace(problem, containers=tuple(containers), locked=locked, blocked=frozenset(blocked))


def _container(rng, name, length):
    weight = rng.choice((5, 10, 10, 15, 20, 25)) * TONNE + rng.choice((0, 0, 0, 1))
    return Container(
        name, length, rng.choice((2590, 2590, 2900)), weight, rng.randrange(3), rng.random() < 0.15
    )


def _stack(rng, tiers):
    cells = [Cell(fore_plug=rng.random() < 0.35, aft_plug=rng.random() < 0.35) for _ in range(tiers)]
    shape = rng.random()
    if shape < 0.15:
        cells[0] = HULL
    elif shape < 0.4:
        missing = rng.choice(("fore", "aft"))
        for tier in range(rng.randint(1, tiers - 1)):
            cells[tier] = replace(cells[tier], forty=False, **{missing: False})
    elif shape < 0.55:
        tier = rng.randrange(tiers)
        cells[tier] = replace(cells[tier], **{rng.choice(("fore", "aft", "forty")): False})

    def limit(chance, choices):
        return rng.choice(choices) * TONNE if rng.random() < chance else None

    profile = 0.8 if rng.random() < 0.3 else 0
    return Stack(
        tuple(cells),
        limit(0.6, (25, 30, 40, 45, 60)),
        rng.choice((None, None, 5180, 5490, 5800, 8080)),
        (limit(profile, (15, 25, 35)), limit(profile, (15, 25, 35))),
        limit(profile, (20, 30, 45)),
    )
