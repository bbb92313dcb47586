"""Tiny locations with the rules of a whole ship: deck stacks, odd sizes, barred slots and excuses."""

import random
from dataclasses import replace

from engines.checker import check_plan
from engines.problem import Overhang, Slot, overlapping
from engines.problem.excuses import excusing
from tests.support.tiny import TONNE, tiny_problem


def varied_problem(seed, *, allowance=False, movable=5):
    """Every other one tolerates the breaches of a careless plan."""
    rng = random.Random(f"varied {seed}")
    problem = with_ship_rules(tiny_problem(seed, allowance=allowance, movable=movable), rng)
    if seed % 2 == 0:
        return problem
    for _ in range(rng.choice((1, 1, 2))):
        excused = excusing(problem, check_plan(problem, careless_plan(problem, rng), partial=False))
        problem = replace(excused, rules=problem.rules)
    if rng.random() < 0.3:  # what changes afterwards is not excused
        changed = rng.choice(problem.containers)
        change = replace(changed, weight=changed.weight + rng.choice((0, TONNE)), port=rng.randrange(3))
        problem = replace(
            problem, containers=tuple(change if c is changed else c for c in problem.containers)
        )
    return problem


def with_ship_rules(problem, rng):
    deck = rng.choice((0, 0.5, 1))
    built = {stack: _stack(stack, rng, deck) for stack in dict.fromkeys(problem.stacks)}
    containers = tuple(_container(container, rng) for container in problem.containers)
    rules = replace(
        problem.rules,
        relaxed=problem.rules.relaxed | {rule for rule in ("tier", "segregation") if rng.random() < 0.1},
        stack_weights=rng.choice(("separate", "shared")),
        tier_caps=tuple(cap * TONNE for cap in rng.choice(((), (20,), (25, 10), (15, 10, 5), (10, 20)))),
    )
    barred = {
        c.id: dict.fromkeys(rng.sample(problem.slots, len(problem.slots) // 3), "is too close to X")
        for c in containers
        if rng.random() < 0.1
    }
    stacks = tuple(built[stack] for stack in problem.stacks)
    return replace(
        problem,
        stacks=stacks,
        containers=containers,
        rules=rules,
        **{rng.choice(("barred", "lid_barred")): barred},
    )


def careless_plan(problem, rng):
    """It piles up, minding only lengths and, as a rule, that there is something underneath."""
    plan = dict(problem.locked)
    for container in rng.sample(problem.containers, len(problem.containers)):
        taken = {other for slot in plan.values() for other in overlapping(slot)}
        free = [slot for slot in problem.slots if slot.length == container.length and slot not in taken]
        if container.id not in plan and free:
            piled = [s for s in free if all(Slot(s.stack, s.tier - 1, c) in taken for c in s.part.columns)]
            low = [slot for slot in free if problem.stacks[slot.stack].level(slot) == 1]
            plan[container.id] = rng.choice((piled * 5 + low if rng.random() < 0.95 else []) or free)
    return plan


def _stack(stack, rng, deck):
    return replace(
        stack,
        cells=tuple(replace(cell, forty_five=rng.random() < 0.6) for cell in stack.cells),
        on_deck=rng.random() < deck,
        column_heights=tuple(rng.choice((None, None, None, 3000, 5490, 8000)) for _ in range(2)),
    )


def _container(container, rng):
    oddities = (
        {"overhang": Overhang(top=300)},
        {"overhang": Overhang(port=300)},
        {"break_bulk": True},
        {"do_not_overstow": True},
        {"other_length": 45} if container.length == 40 else {},
        {"deck_only": True},
        {"on_deck": rng.random() < 0.5},
    )
    return replace(container, **rng.choice(oddities)) if rng.random() < 0.3 else container
