"""Seeded locations in the paper's proportions. A plan is laid out first, and the limits are fitted to it."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace

from engines.errors import InputError
from engines.problem import COLUMNS, HULL, Cell, Container, Part, Plan, Problem, Slot, Stack
from engines.rules.space import MAX_CELLS

_PORTS = ("NLRTM", "DEHAM", "PLGDN")
_TONNE = 1_000_000
_STANDARD, _HIGH_CUBE = 2591, 2896
_MOST_TIERS = 11
_WEIGHT_PER_CELL = 22 * _TONNE


@dataclass
class _StackCargo:
    """What one stack will carry."""

    cells: int
    twenties: list[Container]
    forties: list[Container]


def generate(
    cells: int, containers: int, groups: int, seed: int, *, varied: bool = False
) -> tuple[Problem, Plan]:
    """A location with exactly `groups` classes, and one valid plan for it.

    A sixth of the containers are 20' and a twentieth are reefers. With `varied`, as in real locations,
    the weights within a group differ and most 40' groups are high cubes.
    """
    if not 1 <= cells <= MAX_CELLS:
        raise InputError(f"the number of cells must be from 1 to {MAX_CELLS}, not {cells}")
    if containers < 1:
        raise InputError(f"the number of containers must be at least 1, not {containers}")
    rng = random.Random(seed)
    sizes = _stack_sizes(cells)
    twenties = _count_twenties(containers, sizes)
    if twenties is None:
        most = next(n for n in range(2 * cells, 0, -1) if _count_twenties(n, sizes) is not None)
        raise InputError(f"{containers} containers do not fit in {cells} cells: the most is {most}")
    loads = _deal(rng, sizes, _cargo(rng, containers, twenties, groups, varied))
    _clear_overstows(loads)

    stacks, stowed = [], []
    heaviest = max(sum(c.weight for c in load.twenties + load.forties) / load.cells for load in loads)
    for number, load in enumerate(loads):
        placed = _stow(rng, load, number, floor=max(sizes) - load.cells, varied=varied)
        stacks.append(_stack(rng, load.cells, max(sizes), placed, max(heaviest, _WEIGHT_PER_CELL), varied))
        stowed += placed
    rng.shuffle(stowed)
    named = [(replace(c, id=f"C{n}"), slot) for n, (c, slot) in enumerate(stowed, 1)]
    problem = Problem(tuple(stacks), tuple(c for c, _ in named), _PORTS)
    return problem, {c.id: slot for c, slot in named}


def _stack_sizes(cells: int) -> list[int]:
    """A full rectangle, less hull in the two outer stacks."""
    tiers = min(_MOST_TIERS, cells, math.ceil(math.sqrt(2 * cells)))
    sizes = [tiers] * math.ceil(cells / tiers)
    for missing in range(sum(sizes) - cells):
        sizes[-(missing % 2)] -= 1
    return sizes


def _count_twenties(containers: int, sizes: list[int]) -> int | None:
    """Nothing stands on an odd 20', so in a tight location it gets a partner. None if there is no room."""
    wanted = (containers + 3) // 6
    for twenties in (wanted, wanted + wanted % 2):
        wasted = max(0, min(sizes) - (twenties + 1) // 2) if twenties % 2 else 0
        if containers - twenties // 2 + wasted <= sum(sizes):
            return twenties
    return None


def _cargo(rng: random.Random, containers: int, twenties: int, groups: int, varied: bool) -> list[Container]:
    """The members of a group share an id for now."""
    reefers = (containers + 10) // 20
    kinds = +Counter(
        {(40, False): containers - twenties - reefers, (20, False): twenties, (40, True): reefers}
    )
    if not len(kinds) <= groups <= containers:
        raise InputError(
            f"{containers} containers make from {len(kinds)} to {containers} groups, not {groups}"
        )
    shares = Counter(kinds.keys())
    shares.update(rng.sample(list((kinds - shares).elements()), groups - len(kinds)))
    # Distinct weights keep the groups apart, whatever ports they end up with.
    step = _TONNE if groups <= 20 else _TONNE // 100
    weights = rng.sample(range(5 * _TONNE, 29 * _TONNE, step), groups)
    cargo = []
    for (length, reefer), count in kinds.items():
        samples = []
        for _ in range(shares[length, reefer]):
            height = _HIGH_CUBE if varied and length == 40 and rng.random() < 0.6 else _STANDARD
            port = rng.randrange(len(_PORTS))
            samples.append(Container(str(len(weights)), length, height, weights.pop(), port, reefer))
        cargo += samples + rng.choices(samples, k=count - len(samples))
    rng.shuffle(cargo)
    return cargo


def _deal(rng: random.Random, sizes: list[int], cargo: list[Container]) -> list[_StackCargo]:
    twenties, forties = ([c for c in cargo if c.length == length] for length in (20, 40))
    loads = [_StackCargo(size, [], []) for size in sizes]
    usable = rng.sample(loads, len(loads))
    if len(twenties) % 2:
        usable.sort(key=lambda load: load.cells == min(sizes))
        shortest = usable.pop()
        shortest.twenties = [twenties.pop() for _ in range(min(len(twenties), 2 * shortest.cells - 1))]
    # The 20's take the lower halves of a few stacks, and the 40's any cells that are left.
    cells = [load for load in usable for _ in range(load.cells // 2)]
    cells += [load for load in usable for _ in range(load.cells - load.cells // 2)]
    pairs = len(twenties) // 2
    for load in cells[:pairs]:
        load.twenties += [twenties.pop(), twenties.pop()]
    chosen = sorted(rng.sample(cells[pairs:], len(forties)), key=lambda load: not load.twenties)
    on_twenties = sum(bool(load.twenties) for load in chosen)
    forties.sort(key=lambda c: c.port)
    forties[on_twenties:] = rng.sample(forties[on_twenties:], len(forties) - on_twenties)
    for load, container in zip(chosen, forties, strict=True):
        load.forties.append(container)
    return loads


def _clear_overstows(loads: list[_StackCargo]) -> None:
    """Send each 20' group at least as far as every 40' that stands above one of its members."""
    ports: dict[str, int] = {}
    for load in loads:
        for c in load.twenties:
            ports[c.id] = max(ports.get(c.id, 0), c.port, *(above.port for above in load.forties))
    for load in loads:
        load.twenties = [replace(c, port=ports[c.id]) for c in load.twenties]


def _stow(
    rng: random.Random, load: _StackCargo, number: int, floor: int, varied: bool
) -> list[tuple[Container, Slot]]:
    slots = [Slot(number, floor + n // 2, COLUMNS[n % 2]) for n in range(len(load.twenties))]
    slots += [Slot(number, floor + len(load.twenties) // 2 + n) for n in range(len(load.forties))]
    cargo = sorted(load.twenties + load.forties, key=lambda c: (c.length, -c.port, -c.weight))
    if varied:
        # Only lighter, so that the limits fitted to the groups' weights still hold.
        cargo = [replace(c, weight=c.weight - rng.randrange(0, 3 * _TONNE, _TONNE // 100)) for c in cargo]
    return list(zip(cargo, slots, strict=True))


def _stack(
    rng: random.Random,
    size: int,
    tiers: int,
    stowed: list[tuple[Container, Slot]],
    weight_per_cell: float,
    varied: bool,
) -> Stack:
    floor = tiers - size
    plugged = {slot.tier for c, slot in stowed if c.reefer}
    if rng.random() < 0.6:
        plugged |= {floor + 1, floor + 2}
    cells = tuple(HULL if tier < floor else Cell(aft_plug=tier in plugged) for tier in range(tiers))
    height = sum(c.height for c, slot in stowed if slot.part is not Part.AFT)
    usual_height = size * ((_STANDARD + _HIGH_CUBE) // 2 if varied else _STANDARD)
    return Stack(cells, _round_up(size * weight_per_cell, _TONNE), _round_up(max(height, usual_height), 100))


def _round_up(amount: float, unit: int) -> int:
    return math.ceil(amount / unit) * unit
