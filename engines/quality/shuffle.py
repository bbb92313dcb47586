"""Exchanges containers to cure excess weight, and then to put heavy below light at no higher price."""

import random
from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import islice
from typing import NamedTuple

from engines.problem import Slot, overlapping
from engines.quality.cost import HEAVIER, slots_under
from engines.quality.request import FillRequest, ports_price
from engines.quality.tuning import TUNING
from engines.rules.space import Filling
from engines.solving.budget import Budget


class _Score(NamedTuple):
    """Of one stack. Lower is better, and earlier fields come first."""

    faults: int
    """Containers that their slot, their footing or an order refuses."""
    excess: int
    """Over its limits."""
    price: int
    pairs: int
    overweight: int
    """What the upper containers of the pairs would have to lose: it leads the way to fewer."""


class _Place(NamedTuple):
    """What scoring reads of a slot."""

    number: int
    slot: Slot
    under: tuple[int, ...]
    footings: tuple[tuple[int, ...], ...]
    compared: tuple[tuple[int, ...], ...]
    """For each order, the slots below."""


class Shuffle:
    """It knows nothing of ties, allowances and excuses, and leaves the last word to the checker."""

    def __init__(self, request: FillRequest, seed: int) -> None:
        self._request, self._space, self._random = request, request.space, random.Random(seed)
        space = request.space
        self._allowed: list[list[bool]] = space.allowed.tolist()
        self._weights = [kind.weight for kind in space.classes]
        self._ranks = [tuple(order.ranks[k.members[0]] for order in space.orders) for k in space.classes]
        self._locked = {space.number[slot]: c.weight for slot, c in space.locked_at.items()}
        self._free = [[n for n in stack.slots if n in request.shapes_in] for stack in request.stacks]
        self._open_stacks = [stack for stack, slots in enumerate(self._free) if slots]
        self._places = [
            [self._place(n, stack.slots) for n in stack.slots if free]
            for stack, free in zip(request.stacks, self._free, strict=True)
        ]
        self._loads = [[x for x in space.loads if x.stack == stack] for stack in range(len(request.stacks))]
        self._chosen = [request.choices.get(slot, space.empty) for slot in range(len(space.slots))]
        self._least = [self._score(stack, self._chosen).pairs for stack in range(len(request.stacks))]
        """The pairs that the locked and the placed make among themselves."""

    def deal(self, shapes: Mapping[int, int]) -> list[int]:
        """Weights for an outline: the heaviest first, each to where the most room is left for each slot."""
        request, space = self._request, self._space
        filling = self._chosen.copy()
        loads = [load for stack in request.stacks for load in stack.loads if load.measure == "weight"]
        rooms, takers = [load.room for load in loads], [0] * len(loads)
        shares: dict[int, list[tuple[int, int]]] = {}
        places = defaultdict(list)
        for number in sorted(shapes, key=lambda n: space.slots[n].tier):
            stack, _, part = space.slots[number]
            shares[number] = [(n, x.shares[part]) for n, x in enumerate(loads) if x.stack == stack]
            for load, share in shares[number]:
                takers[load] += share
            places[shapes[number]].append(number)

        def room(number: int) -> float:
            return min((rooms[n] / takers[n] for n, share in shares[number] if share), default=float("inf"))

        for value in sorted(request.left.elements(), key=self._weights.__getitem__, reverse=True):
            candidates = places[space.shape_of[value]]
            number = max(candidates, key=room) if loads else candidates[0]
            candidates.remove(number)
            filling[number] = value
            for load, share in shares[number]:
                rooms[load] -= share * self._weights[value]
                takers[load] -= share
        return filling

    def improved(
        self,
        start: Filling,
        budget: Budget,
        passes: Callable[[Filling], bool] | None = None,
        pricing: bool = False,
    ) -> list[int]:
        """No worse than the start by `_Score`. With `passes`, only through plans that it passes.

        With `pricing` it works on every stack, and does not mind the pairs.
        """
        filling, depth = list(start), _Score._fields.index("pairs") if pricing else len(_Score._fields)
        scores = [self._score(stack, filling) for stack in range(len(self._places))]

        def attempt(trial: list[int], stacks: set[int], sort: bool) -> bool:
            """Takes the trial unless it is worse, and says whether it is better."""
            for stack in stacks if sort else ():
                self._sort(stack, trial)
            new = {stack: self._score(stack, trial) for stack in stacks}
            before = tuple(map(sum, zip(*(scores[stack] for stack in stacks), strict=True)))
            after = tuple(map(sum, zip(*new.values(), strict=True)))
            # Light below heavy is only worth it for a pair less.
            wanted = after[:depth] <= before[:depth] if sort else after[:-1] < before[:-1]
            if not wanted or (passes and not passes(trial)):
                return False
            filling[:] = trial
            for stack, score in new.items():
                scores[stack] = score
            return after[:depth] < before[:depth]

        for stack in self._open_stacks:
            attempt(filling.copy(), {stack}, sort=True)
        patience = max(TUNING.least_patience, TUNING.patience * self._request.left.total())
        patience *= TUNING.pricing_patience if pricing else 1
        tries = 0
        while (
            tries < patience
            and not budget.spent
            and (troubled := self._open_stacks if pricing else self._troubled(scores, bool(passes)))
        ):
            tries += 1
            if exchange := self._exchange(self._random.choice(troubled), filling):
                trial, (first, second) = filling.copy(), exchange
                trial[first], trial[second] = trial[second], trial[first]
                stacks = {self._space.slots[first].stack, self._space.slots[second].stack}
                if attempt(trial, stacks, sort=self._random.random() > TUNING.unsorted_share):
                    tries = 0
        return filling

    def _place(self, number: int, stack: list[int]) -> _Place:
        space, slot = self._space, self._space.slots[number]

        def numbers(slots: list[Slot]) -> tuple[int, ...]:
            return tuple(space.number[each] for each in slots if each in space.number)

        footings = (
            numbers([Slot(slot.stack, slot.tier - 1, part) for part in footing.carriers])
            for footing in space.footings[number]
        )
        compared = (tuple(n for n in stack if o.compares(slot, space.slots[n])) for o in space.orders)
        return _Place(number, slot, numbers(slots_under(slot)), tuple(footings), tuple(compared))

    def _troubled(self, scores: list[_Score], valid: bool) -> list[int]:
        """What looks like a fault in a valid plan is allowed or excused."""
        stacks = [] if valid else [n for n in self._open_stacks if scores[n].faults or scores[n].excess]
        return stacks or [stack for stack in self._open_stacks if scores[stack].pairs > self._least[stack]]

    def _exchange(self, stack: int, filling: list[int]) -> tuple[int, int] | None:
        """A container of the stack, and a slot of its length with another class or with nothing."""
        space, choose = self._space, self._random.choice
        own = [n for n in self._free[stack] if filling[n] != space.empty]
        if not own:
            return None
        shift = self._random.random() < TUNING.shift_share
        first = choose(own[-2:] if shift else own)
        value, allowed = filling[first], self._allowed
        slots = self._free[choose(self._open_stacks)]
        if shift:
            lowest = (n for n in slots if allowed[n][value] and self._is_open(n, filling))
            others = list(islice(lowest, 1 if space.classes[value].length == 40 else 2))
        else:
            others = [
                n
                for n in slots
                if allowed[n][value] and filling[n] not in (value, space.empty) and allowed[first][filling[n]]
            ]
        return (first, choose(others)) if others else None

    def _is_open(self, number: int, filling: list[int]) -> bool:
        space = self._space
        sharing = (space.number[s] for s in overlapping(space.slots[number]) if s in space.number)
        return all(filling[n] == space.empty for n in sharing)

    def _sort(self, stack: int, filling: list[int]) -> None:
        """Heavier to lower, among containers that may change places at no price."""
        space, weights, ranks, allowed = self._space, self._weights, self._ranks, self._allowed
        plugged = self._request.plugged
        columns = defaultdict(list)
        for number in self._free[stack]:
            if (value := filling[number]) != space.empty:
                columns[space.slots[number].part, ranks[value]].append(number)
        for column in columns.values():
            for index, low in enumerate(column):
                for high in column[index + 1 :]:
                    a, b = filling[low], filling[high]
                    if weights[b] <= weights[a] or not (allowed[low][b] and allowed[high][a]):
                        continue
                    if plugged[low] == plugged[high] or space.classes[a].reefer == space.classes[b].reefer:
                        filling[low], filling[high] = b, a

    def _score(self, stack: int, filling: list[int]) -> _Score:
        request, space, ranks = self._request, self._space, self._ranks
        facts, empty = request.stacks[stack], space.empty
        faults = price = pairs = overweight = 0
        ports, weights = set(facts.ports), {}
        sums = {"weight": [0, 0, 0], "height": [0, 0, 0]}
        for number, slot, under, footings, compared in self._places[stack]:
            if (value := filling[number]) != empty:
                kind = space.classes[value]
                weight = kind.weight
                ports.add(kind.port)
                sums["weight"][slot.part] += weight
                sums["height"][slot.part] += kind.height
                price += request.plug_price(number, space.shape_of[value])
                faults += not self._allowed[number][value]
                for order, below in enumerate(compared):
                    needs = ranks[value][order].needs
                    faults += any(
                        ranks[filling[n]][order].bears < needs for n in below if filling[n] != empty
                    )
            elif number in self._locked:
                weight = self._locked[number]
            else:
                continue
            weights[number] = weight
            for carriers in footings:
                faults += weights.keys().isdisjoint(carriers)
            for lower in under:
                if (over := weight - weights.get(lower, weight) - HEAVIER) > 0:
                    pairs += 1
                    overweight += over
        excess = sum(
            max(0, sum(map(int.__mul__, load.shares, sums[load.measure])) - load.room)
            for load in self._loads[stack]
        )
        return _Score(faults, excess, price + ports_price(len(ports)), pairs, overweight)
