"""What is to be filled, in the terms that the parts of the search share."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from engines.problem import Part, overlapping
from engines.quality.cost import PLUG_PRICE, PORT_PRICE, STACK_PRICE
from engines.rules.loads import StackLoad
from engines.rules.space import Choices, Filling, Space
from engines.rules.standing import Footing
from engines.solving.domains import Domains


class StackFacts(NamedTuple):
    slots: list[int]
    """Bottom up: those that hold a container, or may."""
    ports: frozenset[int]
    """Of its locked and its placed containers."""
    loads: list[StackLoad]
    """Their `room` is what the placed containers leave."""
    plain: bool
    """It has no excuse, so it keeps every order and has no 20' on a 40'."""


class Outline(NamedTuple):
    """A plan without weights. It may not be valid."""

    price: int
    shapes: dict[int, int]
    """For each open slot that takes a container."""
    least: bool = True
    """Proven: no valid plan has a lower price."""


class FillRequest:
    """A price is a cost less the plugs that the locked containers waste, which no plan changes."""

    def __init__(self, space: Space, choices: Choices) -> None:
        """The choices must have a plan."""
        self.space, self.choices = space, choices
        self.placed = {slot: value for slot, value in choices.items() if value != space.empty}
        self.filled = {*self.placed, *map(space.number.__getitem__, space.locked_at)}
        self.left = Counter(space.class_of.values()) - Counter(choices.values())
        """For each class, how many are still to be placed."""
        self.supply = [0] * len(space.shapes)
        """The same for each shape."""
        for value, count in self.left.items():
            self.supply[space.shape_of[value]] += count
        self.plugged = [space.problem.has_plug(slot) for slot in space.slots]
        self.possible = ~Domains.initial(space, choices).invalid
        self._make_way()
        self.shapes_in: dict[int, list[int]] = defaultdict(list)
        """For each open slot, the shapes that it may take."""
        if space.classes:
            firsts = np.searchsorted(space.shape_of, range(len(space.shapes)))
            present = np.logical_or.reduceat(self.possible[:, :-1], firsts, axis=1)
            for slot, shape in np.argwhere(present).tolist():
                if slot not in choices:
                    self.shapes_in[slot].append(shape)
        self.shapes_in = dict(self.shapes_in)
        usable = defaultdict(list)
        for slot in sorted({*self.shapes_in, *self.filled}):
            usable[space.slots[slot].stack].append(slot)
        self.stacks = [self._facts(stack, usable[stack]) for stack in range(len(space.problem.stacks))]
        self.placed_plugs = sum(self.plug_price(n, space.shape_of[value]) for n, value in self.placed.items())

    def part(self, slot: int) -> Part:
        return self.space.slots[slot].part

    def footings(self, slot: int) -> tuple[Footing, ...]:
        """None where an excuse might lift one."""
        space = self.space
        return () if any(home == slot for home, _ in space.excused_footings) else space.footings[slot]

    def bearable(self, across: bool = False) -> list[int]:
        """For each shape, as bits, those that may be above it: in its own column, or in the other."""
        space, shapes = self.space, range(len(self.space.shapes))
        orders = [order for order in space.orders if not order.allowance and order.across >= across]
        ranks = [[order.ranks[shape.members[0]] for shape in space.shapes] for order in orders]
        return [
            sum(1 << upper for upper in shapes if all(r[upper].needs <= r[lower].bears for r in ranks))
            for lower in shapes
        ]

    def plug_price(self, slot: int, shape: int) -> int:
        return PLUG_PRICE if self.plugged[slot] and not self.space.shapes[shape].reefer else 0

    def price(self, filling: Filling) -> int:
        space, price = self.space, 0
        for stack in self.stacks:
            stowed = [(n, space.shape_of[filling[n]]) for n in stack.slots if filling[n] != space.empty]
            price += ports_price(len(stack.ports | {space.shapes[shape].port for _, shape in stowed}))
            price += sum(self.plug_price(*each) for each in stowed)
        return price

    def _make_way(self) -> None:
        """Takes out of `possible` what overlaps a placed container, or cannot be above or below it."""
        space, possible = self.space, self.possible
        for number in self.placed:
            for slot in overlapping(space.slots[number]):
                if slot in space.number and space.number[slot] != number:
                    possible[space.number[slot], :-1] = False
        open_slots = defaultdict(list)
        for number in np.flatnonzero(possible[:, :-1].any(axis=1)).tolist():
            if number not in self.placed and not space.problem.stacks[space.slots[number].stack].excuses:
                open_slots[space.slots[number].stack].append(number)
        for order in (order for order in space.orders if not order.allowance):
            needs, bears = space.ranks(order)
            for number, value in self.placed.items():
                slot = space.slots[number]
                if above := [n for n in open_slots[slot.stack] if order.compares(space.slots[n], slot)]:
                    possible[above, :-1] &= needs <= bears[value]
                if below := [n for n in open_slots[slot.stack] if order.compares(slot, space.slots[n])]:
                    possible[below, :-1] &= bears >= needs[value]

    def _facts(self, stack: int, slots: list[int]) -> StackFacts:
        space = self.space
        placed = [(self.part(n), space.classes[self.placed[n]]) for n in slots if n in self.placed]
        ports = {c.port for slot, c in space.locked_at.items() if slot.stack == stack}
        loads = [
            load._replace(room=load.room - sum(load.shares[p] * c.amount(load.measure) for p, c in placed))
            for load in space.loads
            if load.stack == stack
        ]
        ports |= {kind.port for _, kind in placed}
        return StackFacts(slots, frozenset(ports), loads, not space.problem.stacks[stack].excuses)


def ports_price(ports: int) -> int:
    """Of a stack with this many ports."""
    return STACK_PRICE + PORT_PRICE * ports if ports else 0
