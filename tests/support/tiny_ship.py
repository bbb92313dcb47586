"""Seeded random ships that are small enough for brute force, and the brute force."""

import os
import random
from dataclasses import replace
from functools import cache
from itertools import permutations, product

from engines.checker import is_valid_plan
from engines.problem import Address, Cell, Centres, Container, Hazard, Overhang, Problem, Rules, Stack
from engines.ship import Location, Ship, Spot, as_opened, ship_breaches, tolerating
from engines.ship.ship import TONNE_METRE
from tests.support.tiny import TONNE

SEEDS = range(*map(int, os.environ.get("STOWTUI_SHIP_SEEDS", "16").split(",")))
PORTS = ("A", "B", "C")
# The rows of each hold and of each deck location: a lid's rows may differ above and below.
_BAYS = (([[1]], [[1]]), ([[2, 1]], [[1]]), ([[2], [1]], [[2, 1]]), ([[1]], [[1], [3]]), ([[2, 1]], []))


def tiny_ship(seed, *, dangerous=False, disrupted=False, waiting=0, partial=False):
    rng = random.Random(seed)
    rules = Rules(tier_caps=(15 * TONNE,) * (rng.random() < 0.5), max_overstows=int(rng.random() < 0.08))
    locations = [
        Location(
            f"{'D' * on_deck}{bay}-{n}", Problem(_stacks(rng, bay, rows, on_deck), (), PORTS, rules=rules)
        )
        for bay in (2, 6, 10)[: rng.choice((2, 2, 3))]
        for on_deck, groups in enumerate(rng.choice(_BAYS))
        for n, rows in enumerate(groups)
    ]
    twenties = rng.choice((0, 0, 0.4, 0.8))
    ship = Ship(tuple(locations), PORTS)
    for number in range(
        (4 if twenties or len(locations) > 4 else 5) - waiting + (locks := rng.choice((0, 1, 2, 4)))
    ):
        container = _container(rng, f"C{number}", twenties, dangerous)
        ship = _stowed(rng, ship, container, lock=number < locks, carelessly=disrupted and rng.random() < 0.2)
    ship = as_opened(ship)
    if rng.random() < 0.3:
        limits = {
            "lcg": 150 * TONNE_METRE,
            "tcg": 30 * TONNE_METRE,
            "vcg": 60 * TONNE_METRE,
            "bay": 12 * TONNE,
        }
        ship = replace(ship, rules=replace(ship.rules, max_shift=dict(rng.sample(sorted(limits.items()), 2))))
    for _ in range(disrupted * rng.choice((1, 2, 3))):
        ship = _disrupted(rng, ship)
        if rng.random() < 0.12:
            ship = tolerating(ship)
    if partial and movable(ship):
        name = rng.choice(movable(ship))
        home = ship.find(name)[1]
        ship = ship.with_locations([replace(home, plan={n: s for n, s in home.plan.items() if n != name})])
    return replace(ship, waiting=tuple(_container(rng, f"W{n}", twenties, dangerous) for n in range(waiting)))


def movable(ship):
    own = [n for each in ship.locations for n in each.problem.by_id if n not in each.problem.locked]
    return own + [container.id for container in ship.waiting]


def spots(ship):
    return [Spot(each.name, slot) for each in ship.locations for slot in each.problem.slots]


def completions(location):
    """With the plan itself, if it is complete and valid."""
    ways = permutations(location.problem.slots, len(location.unplaced))
    plans = ({**location.plan, **dict(zip(location.unplaced, slots, strict=True))} for slots in ways)
    return (replace(location, plan=plan) for plan in plans if is_valid_plan(location.problem, plan))


def ends_valid(after, names):
    """Whether these locations are valid or completable, and no rule of the ship is broken where they are."""

    def holds(ship, names, rules):
        return all(f.breach.tolerated for f in ship_breaches(ship, names) if f.breach.rule in rules)

    def completes(location):
        ships = (after.with_locations([done]) for done in completions(location))
        return any(not location.unplaced or holds(ship, [location.name], ("segregation",)) for ship in ships)

    sound = all(completes(after.by_name[name]) for name in names)
    return sound and holds(after, names, ("lid", "segregation", "shift"))


def is_valid_step(ship, targets):
    homes = {home.name for name in targets if (home := ship.find(name)[1])}
    return ends_valid(ship.after(targets), homes | {spot.location for spot in targets.values()})


def cheapest(ship, names, scope, cost, pinned=(), must_mend=True, also=()):
    """The least cost of giving these containers slots in the scope, or None.

    Without `must_mend`, a location that is given nothing may stay as it is, unless it is in `also`.
    """
    bare = ship.after({}, names)
    containers = {name: ship.find(name)[0] for name in names}

    @cache
    def stowings(location, guests):
        base = bare.by_name[location]
        options = [[s for s in base.problem.slots if s.length == containers[n].length] for n in guests]
        filled = base.changed({}, (), [containers[name] for name in guests])
        plans = (
            dict(zip(guests, slots, strict=True))
            for slots in product(*options)
            if len({*slots}) == len(slots)
        )
        return [
            {name: Spot(location, slot) for name, slot in plan.items()}
            for plan in plans
            if all(pinned[name] == (location, plan[name]) for name in pinned if name in plan)
            if not (guests or must_mend)
            or (_may_stand(base, plan) and any(completions(filled.changed(plan))))
        ]

    candidates = []
    for homes in product(scope, repeat=len(names)):
        parts = [
            stowings(each, tuple(n for n, home in zip(names, homes, strict=True) if home == each))
            for each in scope
        ]
        candidates += [{n: spot for part in choice for n, spot in part.items()} for choice in product(*parts)]
    for targets in sorted(candidates, key=cost):
        if ends_valid(
            ship.after(targets), scope if must_mend else {*also, *(s.location for s in targets.values())}
        ):
            return cost(targets)
    return None


def _may_stand(location, plan):
    """Spares the checker the many plans with a container in mid-air, or two in one place."""
    slots = {*location.plan.values(), *plan.values()}
    cells = {slot[:2] for slot in slots}
    footed = (
        slot.tier == 0 or (slot.stack, slot.tier - 1) in cells
        for n, slot in plan.items()
        if n not in location.problem.excused
    )
    return len(slots) == len(location.plan) + len(plan) and (location.unplaced or all(footed))


def _stacks(rng, bay, rows, on_deck):
    def limit(choices):
        return rng.choice(choices) * TONNE if rng.random() < 0.6 else None

    def cell():
        return Cell(fore_plug=rng.random() < 0.3, forty_five=bool(on_deck) and rng.random() < 0.6)

    stacks = []
    for row in rows:
        tiers = range(rng.choice((1, 2, 2, 3)))
        lcg = -3575 * bay
        heights = tuple(20_000 * on_deck + 2600 * tier for tier in tiers)
        centres = Centres((lcg + 3070, lcg - 3070, lcg), {2: -1250, 1: 1250, 3: 3750}[row], heights, False)
        address = Address(
            (bay - 1, bay + 1, bay), row, tuple(2 + 80 * on_deck + 2 * t for t in tiers), centres
        )
        cells, height = tuple(cell() for _ in tiers), rng.choice((None, None, 5500))
        stacks.append(
            Stack(
                cells,
                None,
                height,
                (limit((20, 30)),) * 2,
                limit((25, 30, 45)),
                address,
                on_deck=bool(on_deck),
            )
        )
    return tuple(stacks)


def _container(rng, name, twenties, dangerous):
    length = 20 if rng.random() < twenties else 40
    return Container(
        name,
        length,
        rng.choice((2590, 2900)),
        rng.choice((5, 10, 10, 20)) * TONNE,
        rng.randrange(3),
        rng.random() < 0.15,
        other_length=45 if length == 40 and rng.random() < 0.15 else None,
        overhang=Overhang(top=200 * (rng.random() < 0.07)),
        hazards=(Hazard(rng.choice(("3", "5.1", "2.1", "6.2", "1.1"))),)
        if dangerous and rng.random() < 0.6
        else (),
    )


def _stowed(rng, ship, container, lock, carelessly):
    """In a valid slot, or else nowhere. `carelessly` takes any slot that has footing."""
    ship = replace(ship, waiting=(container,))
    options = [spot for spot in spots(ship) if spot.slot.length == container.length]
    rng.shuffle(options)
    options.sort(key=lambda spot: rng.random() < 0.7 and -spot.slot.tier)
    for spot in options:
        after = ship.after({container.id: spot})
        location = after.by_name[spot.location]
        if not any(
            not carelessly or b.rule in ("slot", "support") for b in location.breaches if not b.tolerated
        ):
            locked = {**location.problem.locked, **({container.id: spot.slot} if lock else {})}
            return after.with_locations([replace(location, problem=replace(location.problem, locked=locked))])
    return replace(ship, waiting=())


def _disrupted(rng, ship):
    names = movable(ship)
    if len(names) < 2:
        return ship
    container, home = ship.find(rng.choice(names))
    slot, problem, kind = home.plan[container.id], home.problem, rng.random()
    if kind < 0.25:
        return ship.with_locations(
            [replace(home, problem=replace(problem, blocked=problem.blocked | {slot}))]
        )
    if kind < 0.4:
        return ship.with_locations([home.changed({}, [container.id])])
    changes = ({"weight": container.weight + 12 * TONNE}, {"port": rng.randrange(3)}, {"reefer": True})
    changed = replace(container, **rng.choice(changes))
    return ship.with_locations([home.changed({container.id: slot}, [container.id], [changed])])
