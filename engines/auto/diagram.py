"""A decision diagram for each stack: its paths are the ways to fill it, weight aside.

A path takes the cargo in rounds, deepest rank first, and in each round puts some of it on top of either
column. So a node needs no memory of ranks: it is a round and a state of the stack.
"""

import math
from collections.abc import Hashable
from functools import cache
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from engines.auto.layout import Layout
from engines.auto.stack_states import CLOSING, LOCKED, Blueprint, Size, stack_steps
from engines.auto.tuning import Tuning
from engines.rules.space import Integers, Mask

PASS = -1
"""In place of a form, on an edge that only leads to a later round."""

_HUGE = 2**62


class _Rounds(NamedTuple):
    """Each array has a row for each round. The round after the last only closes the columns."""

    rank: Integers
    after: Integers
    """The round that follows each form, or -1 where it is not its turn; last, that for "no cargo"."""
    following: Integers
    """The first round of the next turn."""
    only_forties: Mask


class Diagrams:
    """Edges by source, as rows of (source, target, offset in the stack, form, uses the allowance).

    A form is a shape, or last "no cargo". The first edge leaves the root, every edge leads to a later node,
    and the last node ends every path.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout, space = layout, layout.space
        self._firsts = np.searchsorted(space.shape_of, range(len(space.shapes)))
        self._counts = np.array([len(shape.members) for shape in space.shapes], dtype=int)
        self._forty = np.array([shape.length == 40 for shape in space.shapes], dtype=bool)
        self._ranks = [space.ranks(order)[:, self._firsts] for order in space.orders]
        topmost = np.zeros(len(space.shapes), dtype=bool)
        for order, (needs, bears) in zip(space.orders, self._ranks, strict=True):
            topmost |= (bears < needs.min(initial=_HUGE)) & (not order.allowance)
        sizes = [Size(shape.height, top) for shape, top in zip(space.shapes, topmost.tolist(), strict=True)]
        # Ranks fall up a column only among those that bear no more than they need. The finest order is kept.
        turns = [len(set(bears[bears <= needs].tolist())) for needs, bears in self._ranks]
        main = turns.index(max(turns)) if turns else None
        # Each fallback only adds paths, so what it refutes is still refuted.
        plain = [Size(min((size.height for size in sizes), default=0), False)] * len(sizes)
        forties = [size if forty else plain[0] for size, forty in zip(sizes, self._forty, strict=True)]
        self._fallbacks = [(sizes, main), (forties, main), (plain, main), (plain, None)]
        self.forties_on_top = cache(self._has_forties_on_top)
        self._built: dict[Hashable, Integers] = {}
        self.edges = [self._build(stack) for stack in range(layout.stacks)]

    def free_steps(self, stack: int) -> tuple[Integers, Integers]:
        """A stack's steps with its columns in any interleaving, and the size that each shape has in them."""
        for sizes, _ in self._fallbacks[:-1]:
            blueprint, size_of = self._blueprint(stack, sizes, level=False)
            if (steps := stack_steps(blueprint, Tuning.stack_states)) is not None:
                return steps, size_of
        steps = stack_steps(blueprint, _HUGE)
        assert steps is not None
        return steps, size_of

    def _used(self, stack: int) -> slice:
        first, tiers = stack * self._layout.span, self._layout.used_tiers(stack)
        return slice(first + 3 * tiers.start, first + 3 * tiers.stop)

    def _takes(self, stack: int) -> Mask:
        """For each used position, the shapes that it accepts."""
        allowed = self._layout.allowed[self._used(stack), : self._layout.empty]
        takes: Mask = np.logical_or.reduceat(allowed, self._firsts, axis=1)
        return takes

    def _blueprint(self, stack: int, sizes: list[Size], level: bool) -> tuple[Blueprint, Integers]:
        layout, used, distinct = self._layout, self._used(stack), sorted(set(sizes))
        size_of = np.array([distinct.index(size) for size in sizes], dtype=int)
        options = tuple(
            (LOCKED,) if position in layout.locked else tuple(sorted(set(size_of[row].tolist())))
            for position, row in enumerate(self._takes(stack), used.start)
        )
        footings = tuple(map(tuple, layout.footings[used]))
        return Blueprint(tuple(distinct), options, footings, self._rooms(stack), level), size_of

    def _build(self, stack: int) -> Integers:
        layout, used = self._layout, self._used(stack)
        build = layout.allowed[used].tobytes(), tuple(map(tuple, layout.footings[used])), self._rooms(stack)
        if build not in self._built:
            # A 40' joins the columns, so with a 20' above it the cargo may have no order that suits both.
            fallbacks = self._fallbacks if self.forties_on_top(stack) else self._fallbacks[-1:]
            tries = (self._edges(stack, *fallback) for fallback in fallbacks)
            self._built[build] = next(edges for edges in tries if edges is not None)
        return self._built[build] + np.array([0, 0, used.start % layout.span, 0, 0], dtype=np.int64)

    def _edges(self, stack: int, sizes: list[Size], order: int | None) -> Integers | None:
        """None if too large."""
        layout, used, takes = self._layout, self._used(stack), self._takes(stack)
        present: Mask = np.logical_or.reduce(takes, axis=0)
        rule = None if order is None else layout.space.orders[order]
        excuses = bool(rule and rule.allowance)
        needs, rank = np.zeros((2, len(sizes)), dtype=int) if order is None else self._ranks[order]
        rank = np.where(rank > needs, _HUGE, rank)
        out_of_turn = present & (excuses | (rank == _HUGE))
        rounds = self._rounds(rank, present, out_of_turn, self.forties_on_top(stack))

        level = (
            rule is None or rule.across or (len(set(rank[present].tolist()) - {_HUGE}) < 2 and not excuses)
        )
        blueprint, size_of = self._blueprint(stack, sizes, level)
        last_resort = rule is None and len(blueprint.sizes) < 2
        steps = stack_steps(blueprint, _HUGE if last_resort else Tuning.stack_states)
        if steps is None:
            return None
        if not len(steps):
            return np.zeros((0, 5), dtype=np.int64)

        # Each step once for every form that can take it, then once for every round that has the form.
        free = steps[:, 3] < 0
        cargo = (steps[:, 3:4] == size_of) & takes[steps[:, 2]]
        rows, forms = np.column_stack([cargo, free & (steps[:, 3] != CLOSING)]).nonzero()
        exists = np.where(rounds.only_forties[:, np.newaxis], self._around_forties(steps), True)
        supply = ((rank >= rounds.rank[:, np.newaxis]) & present & ~self._forty) @ self._counts
        turn, index = (rounds.after >= 0)[:, forms].nonzero()
        kept = exists[turn, steps[rows[index], 0]] & (steps[rows[index], 4] <= supply[turn])
        turn, form, (source, target, offset, *_) = turn[kept], forms[index[kept]], steps[rows[index[kept]]].T
        if len(turn) > Tuning.diagram_edges and not last_resort:
            return None
        excused = form * 0
        if order is not None and excuses:
            excused = self._excused(used, order, rounds.rank[turn], offset, form)

        states, last = exists.shape[1], len(exists)
        entered = np.full((last + 1, states), last)  # where each state next has a node, from a round on
        for number in reversed(range(last)):
            entered[number] = np.where(exists[number], number, entered[rounds.following[number]])
        waiting, state = exists.nonzero()
        closing = steps[free].T
        parts = (
            (turn * states + source, rounds.after[turn, form] * states + target, offset, form, excused),
            (
                waiting * states + state,
                entered[rounds.following[waiting], state] * states + state,
                0,
                PASS,
                0,
            ),
            (last * states + closing[0], last * states + closing[1], closing[2], len(sizes), 0),
        )
        edges = np.concatenate([np.column_stack(np.broadcast_arrays(*part)) for part in parts])
        is_node = np.zeros((last + 1) * states, dtype=bool)
        is_node[edges[:, :2]] = True
        edges[:, :2] = (is_node.cumsum() - 1)[edges[:, :2]]
        return edges[edges[:, 0].argsort(kind="stable")]

    def _rounds(self, rank: Integers, present: Mask, out_of_turn: Mask, forties_on_top: bool) -> _Rounds:
        """A turn is the cargo of one rank. It has a round for each way to have used up its rare forms, so
        that a path cannot take more of them than there are. Some forms may also come after their turn."""
        late = out_of_turn.nonzero()[0].tolist()
        own_turn = self._forty & (forties_on_top and not late)
        forms = sorted(present.nonzero()[0].tolist(), key=lambda f: (-rank[f], own_turn[f], self._counts[f]))
        rows = [(_HUGE, [-1] * len(rank) + [0], 1, False)]  # for what is locked below all cargo
        for (bears, forties), group in groupby(forms, lambda f: (int(rank[f]), bool(own_turn[f]))):
            turn, first = list(group), len(rows)
            ways = [int(count) + 1 for count in self._counts[turn]]
            if out_of_turn[turn].any() or (not forties and math.prod(ways) > Tuning.twenty_rounds):
                ways = []
            while math.prod(ways) > Tuning.forty_rounds:
                ways.pop()
            for number, taken in enumerate(product(*map(range, ways)), first):
                after = [-1] * len(rank) + [number]
                for form in late:
                    after[form] = number if rank[form] > bears else -1
                for index, form in enumerate(turn):
                    if index >= len(ways):
                        after[form] = number
                    elif taken[index] + 1 < ways[index]:
                        after[form] = number + math.prod(ways[index + 1 :])
                rows.append((bears, after, first + math.prod(ways), forties))
        return _Rounds(*(np.array(column) for column in zip(*rows, strict=True)))

    @staticmethod
    def _around_forties(steps: Integers) -> Mask:
        """The states that a round of 40's can come to."""
        around = np.zeros(steps[:, 1].max() + 1, dtype=bool)
        around[steps[(steps[:, 2] % 3 == 2) & (steps[:, 3] >= 0), :2]] = True
        for source, target, _, step, _ in steps[steps[:, 3] < 0].tolist():
            around[target] |= around[source] and step != CLOSING
        return around

    def _has_forties_on_top(self, stack: int) -> bool:
        """False if an excuse lets a 20' be above a 40' that is unlocked, or is itself above such cargo."""
        layout, used = self._layout, self._used(stack)
        cargo_below = forty_below = False
        for position in range(used.start, used.stop):
            takes_cargo = bool(layout.allowed[position, : layout.empty].any())
            filled, cargo_below = takes_cargo or position in layout.locked, cargo_below or takes_cargo
            if position % 3 == 2:
                forty_below |= filled and cargo_below
            elif (
                forty_below and filled and (position % 3, 1 << position % 3) not in layout.footings[position]
            ):
                return False
        return True

    def _rooms(self, stack: int) -> tuple[int, ...]:
        """A sum that is not a plain column's is weakened into one, or left to search and CP-SAT."""
        heights = [x for x in self._layout.space.loads if x.stack == stack and x.measure == "height"]
        return tuple(
            min((x.room // share for x in heights if (share := min(x.shares[c], x.shares[2]))), default=2**40)
            for c in (0, 1)
        )

    def _excused(self, used: slice, order: int, borne: Integers, offset: Integers, form: Integers) -> Mask:
        """Which steps use the allowance, where the unlocked containers below bear no more than `borne`."""
        layout, (needs, bears) = self._layout, self._ranks[order]
        locked = [
            layout.ranks[layout.locked.get(p, layout.empty)][order] for p in range(used.start, used.stop)
        ]
        across = layout.space.orders[order].across
        locked_bear = [
            min(
                (
                    r.bears
                    for low, r in enumerate(locked[: high - high % 3])
                    if across or low % 3 + high % 3 != 1
                ),
                default=_HUGE,
            )
            for high in range(len(locked))
        ]
        late = np.append(np.minimum(needs, bears), -_HUGE)[form] > borne
        over_locked = np.append(needs, -_HUGE)[form] > np.array(locked_bear)[offset]
        excused: Mask = late | over_locked | (np.array([r.needs for r in locked])[offset] > borne)
        return excused
