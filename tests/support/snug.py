"""Seeded locations of 10 to 25 containers whose limits lie just above a stowed plan. Most are feasible."""

import random
from dataclasses import replace

from engines.problem import COLUMNS, Cell, Container, Part, Problem, Rules, Slot, Stack
from tests.support.tiny import TONNE


def snug_problem(seed, *, allowance=0):
    rng = random.Random(seed)
    tiers, ports = rng.randint(4, 5), rng.randint(1, 3)
    weights = [rng.randrange(40, 300) * TONNE // 10 for _ in range(rng.randint(2, 4))]
    heights = rng.choice(((2590,), (2590, 2900)))
    stacks, plan, containers = [], {}, []
    for number in range(rng.randint(3, 4)):
        cells = [Cell(aft_plug=rng.random() < 0.3) for _ in range(tiers)]
        stepped = rng.random() < 0.25
        if stepped:
            cells[0] = Cell(aft=False, forty=False)
        filled, halved = tiers - rng.choice((0, 0, 1, 2)), rng.choice((0, 0, 1, 2)) + stepped
        stowed = []
        for tier, port in enumerate(sorted((rng.randrange(ports) for _ in range(filled)), reverse=True)):
            for part in filter(cells[tier].takes, COLUMNS if tier < halved else (Part.FORTY,)):
                slot, name = Slot(number, tier, part), f"C{len(plan) + 1}"
                reefer = cells[tier].has_plug(part) and rng.random() < 0.3
                stowed.append(
                    Container(name, slot.length, rng.choice(heights), rng.choice(weights), port, reefer)
                )
                plan[name] = slot
        stacks.append(_limited(rng, Stack(tuple(cells)), [(c, plan[c.id].part) for c in stowed]))
        containers += stowed
    if rng.random() < 0.4:
        stacks = [replace(stack, weight_limit=max(s.weight_limit for s in stacks)) for stack in stacks]
    locked = {name: slot for name, slot in plan.items() if rng.random() < 0.06}
    rules = Rules(overstow=rng.choice(("column", "cell")), max_overstows=allowance)
    return Problem(tuple(stacks), tuple(containers), ("A", "B", "C"), locked, rules=rules)


def _limited(rng, stack, stowed):
    fore, aft, forty = (sum(c.weight for c, at in stowed if at is part) for part in Part)
    height = max(sum(c.height for c, at in stowed if column in at.columns) for column in COLUMNS)
    spare = rng.choice((0, 1, 5, 15)) * TONNE
    stack = replace(
        stack, weight_limit=fore + aft + forty + spare, height_limit=height + rng.choice((0, 3000))
    )
    if rng.random() < 0.2:
        limit_20 = max(fore, aft) + forty // 2 + spare
        return replace(stack, limits_20=(limit_20, limit_20), limit_40=forty + (fore + aft) // 2 + spare)
    return stack
