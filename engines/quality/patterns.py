"""Every mix of shapes that one stack can hold, each at its lowest price.

No valid plan is left out, and some false ones are let in: a container weighs as little as its shape can,
and ties, allowances and whatever an excuse touches go unchecked.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress, groupby, product
from typing import NamedTuple

from engines.problem import COLUMNS, Part
from engines.quality.request import FillRequest, Outline, StackFacts, ports_price

_NO_SHAPE = -1
_ANY = -1  # as a set of shapes


class Pattern(NamedTuple):
    counts: tuple[int, ...]
    """For each shape, of the containers that are still to be placed."""
    price: int
    shapes: tuple[int, ...]
    """For the stack's `slots`, as far as the pile goes: `_NO_SHAPE` unless it is newly filled."""


class _Content(NamedTuple):
    """One way to fill a slot or a cell. Sets of shapes and of parts are bits."""

    shapes: tuple[int, ...]
    parts: int = 0
    sums: int = 0
    price: int = 0
    carriers: tuple[int, ...] = ()
    """The cell below fills a part from each of these sets."""
    holds: tuple[int, int] = (0, 0)
    """The shapes in each column."""
    bears: tuple[int, int] = (_ANY, _ANY)
    """The shapes that may be above it in each column."""

    def beside(self, other: "_Content") -> "_Content":
        return _Content(
            self.shapes + other.shapes,
            self.parts | other.parts,
            self.sums + other.sums,
            self.price + other.price,
            self.carriers + other.carriers,
            (self.holds[0] | other.holds[0], self.holds[1] | other.holds[1]),
            (self.bears[0] & other.bears[0], self.bears[1] & other.bears[1]),
        )


_Cell = tuple[bool, tuple[_Content, ...]]
"""Whether it is directly on the one before, and its contents."""
_Piles = dict[int, tuple[int, tuple[int, ...]]]
"""By their sums: the lowest price, and the shapes that have it."""


def all_patterns(request: FillRequest, effort: int) -> list[list[Pattern]] | None:
    """For each stack; alike ones share a list. None if more than `effort` piles would have to be tried."""
    maker = _PatternMaker(request, effort)
    try:
        return [maker.patterns(stack) for stack in request.stacks]
    except _TooManyPiles:
        return None


def outline_of(request: FillRequest, chosen: Sequence[Pattern]) -> Outline:
    shapes = {
        slot: shape
        for stack, pattern in zip(request.stacks, chosen, strict=True)
        for slot, shape in zip(stack.slots, pattern.shapes, strict=False)
        if shape != _NO_SHAPE
    }
    return Outline(request.placed_plugs + sum(pattern.price for pattern in chosen), shapes)


class _TooManyPiles(Exception):
    pass


class _PatternMaker:
    """Builds piles cell by cell. All their counts and loads are fields of one integer, the `sums`.

    A field starts so high that it spills into its top bit once it passes its limit.
    """

    def __init__(self, request: FillRequest, effort: int) -> None:
        self._request, self._space, self._effort = request, request.space, effort
        space = request.space
        self._width = max(request.supply).bit_length() + 2
        self._lightest = {space.shape_of[v]: space.classes[v] for v in sorted(request.left, reverse=True)}
        heaviest = max((max(kind.weight, kind.height) for kind in space.classes), default=0)
        self._load_width = max([4 * heaviest, *(load.room for load in space.loads)]).bit_length() + 1
        self._known: dict[object, list[Pattern]] = {}
        self._bears, self._bears_across = request.bearable(), request.bearable(across=True)

    def patterns(self, stack: StackFacts) -> list[Pattern]:
        cells, rooms = tuple(self._cells(stack)), tuple(load.room for load in stack.loads)
        if (key := (cells, rooms, stack.ports)) not in self._known:
            self._known[key] = self._priced(self._piles(cells, rooms), stack.ports)
        return self._known[key]

    def _cells(self, stack: StackFacts) -> Iterator[_Cell]:
        previous = None
        for tier, slots in groupby(stack.slots, lambda n: self._space.slots[n].tier):
            contents = []
            for first, *others in product(*(self._contents(n, stack) for n in slots)):
                for other in others:
                    first = first.beside(other)
                if first.parts <= 1 << Part.FORTY:  # a 40' has the cell to itself
                    contents.append(first)
            yield previous == tier - 1, tuple(contents)
            previous = tier

    def _contents(self, number: int, stack: StackFacts) -> list[_Content]:
        request, space = self._request, self._space
        slot = space.slots[number]
        carriers = tuple(sum(1 << part for part in each.carriers) for each in request.footings(number))
        if number in request.filled:
            return [_Content((_NO_SHAPE,), 1 << slot.part, carriers=carriers)]
        contents = [_Content((_NO_SHAPE,))]
        fore, aft = (column in slot.part.columns for column in COLUMNS)
        for shape in request.shapes_in[number]:
            sums = 1 << shape * self._width
            for index, load in enumerate(stack.loads):
                sums += load.shares[slot.part] * self._lightest[shape].amount(
                    load.measure
                ) << self._load_field(index)
            own, other = (self._bears[shape], self._bears_across[shape]) if stack.plain else (_ANY, _ANY)
            holds, bears = (fore << shape, aft << shape), (own if fore else other, own if aft else other)
            price = request.plug_price(number, shape)
            contents.append(_Content((shape,), 1 << slot.part, sums, price, carriers, holds, bears))
        return contents

    def _load_field(self, index: int) -> int:
        return len(self._request.supply) * self._width + index * self._load_width

    def _piles(self, cells: Sequence[_Cell], rooms: Sequence[int]) -> Iterator[tuple[int, _Piles]]:
        """Finished piles, with the sums of an empty one."""
        fields = [(n * self._width, self._width, most) for n, most in enumerate(self._request.supply)]
        fields += [(self._load_field(n), self._load_width, most) for n, most in enumerate(rooms)]
        spilled = sum(1 << start + width - 1 for start, width, _ in fields)
        nothing = spilled - sum(most + 1 << start for start, _, most in fields)
        # By what the next cell must know: the parts that are filled, and what each column bears.
        tops: dict[tuple[int, int, int], _Piles] = {(0, _ANY, _ANY): {nothing: (0, ())}}
        ending = _ending(cells)
        for index, (adjacent, contents) in enumerate(cells):
            if index >= ending:
                yield from ((nothing, piles) for piles in tops.values())
                contents = contents[1:]
            grown: dict[tuple[int, int, int], _Piles] = defaultdict(dict)
            for (below, fore, aft), piles in tops.items():
                self._effort -= len(contents)
                for shapes, parts, added, price, carriers, holds, bears in contents:
                    if holds[0] & ~fore or holds[1] & ~aft:
                        continue
                    if not all(adjacent and below & each for each in carriers):
                        continue
                    self._effort -= len(piles)
                    best = grown[parts, fore & bears[0], aft & bears[1]]
                    for sums, (paid, pile) in piles.items():
                        sums += added
                        if not sums & spilled and (sums not in best or paid + price < best[sums][0]):
                            best[sums] = paid + price, pile + shapes
                if self._effort < 0:
                    raise _TooManyPiles
            tops = {top: piles for top, piles in grown.items() if piles}
        yield from ((nothing, piles) for piles in tops.values())

    def _priced(self, tops: Iterator[tuple[int, _Piles]], ports: frozenset[int]) -> list[Pattern]:
        cheapest: _Piles = {}
        all_counts, one_count = (1 << self._load_field(0)) - 1, (1 << self._width) - 1
        for nothing, piles in tops:
            for sums, pile in piles.items():
                if (mix := sums - nothing & all_counts) not in cheapest or pile[0] < cheapest[mix][0]:
                    cheapest[mix] = pile
        patterns, starts = [], range(0, self._load_field(0), self._width)
        shape_ports = [shape.port for shape in self._space.shapes]
        for mix, (price, shapes) in cheapest.items():
            counts = tuple([mix >> start & one_count for start in starts])
            called = ports.union(compress(shape_ports, counts))
            patterns.append(Pattern(counts, price + ports_price(len(called)), shapes))
        return patterns


def _ending(cells: Sequence[_Cell]) -> int:
    """From this cell up, each may be empty, and nothing can be above an empty one."""
    index = len(cells)
    while index and not cells[index - 1][1][0].parts:
        index -= 1
        if not all(content.carriers for content in cells[index][1][1:]):
            break
    return index
