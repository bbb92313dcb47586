"""The exact number of complete plans."""

import math

import numpy as np
from numpy.typing import NDArray

from engines.bdd.join import Join
from engines.bdd.kinds import arrangements
from engines.bdd.lattice import Lattice, WayTable
from engines.bdd.manager import Function
from engines.bdd.stack_walk import StackWalk
from engines.rules.space import Integers

_MAX_TALLIES = 2**22
# The cost of one tally of the lattice, and of one filling of a stack, in pairs combined.
_PAIRS_A_TALLY = 100
_PAIRS_A_FILLING = 3000
_NOTHING = WayTable(np.zeros(1, dtype=np.int64), np.ones(1, dtype=object))


def counting_work(join: Join) -> float:
    """What `count_plans` would cost, in pairs of tallies to combine."""
    size = math.prod(count + 1 for count in join.left)
    if size > _MAX_TALLIES:
        return math.inf
    count = join.variables.tallies.count
    work = 0.0
    for stack, walk in enumerate(join.walks):
        work += _PAIRS_A_TALLY * size + _PAIRS_A_FILLING * count(walk.tallies)
        border = stack if stack < len(join.walks) // 2 else stack + 1
        work += count(join.taken(border) & join.needed(border)) * count(join.live(stack))
    return work


def count_plans(join: Join) -> int:
    """Combines the stacks from either end, and meets in the middle. The choices must be feasible."""
    lattice = Lattice(join.left, join.variables.manager.checkpoint)
    everything = lattice.size - 1
    stacks = range(len(join.walks))
    middle = len(stacks) // 2
    fillings = {walk: _fillings(walk, lattice) for walk in set(join.walks)}

    def among(tallies: Function, numbers: Integers) -> NDArray[np.bool_]:
        return join.variables.tallies.holds(tallies, lattice.digits(numbers))

    def extended(table: WayTable, stack: int) -> WayTable:
        own = fillings[join.walks[stack]]
        own = own.keeping(among(join.live(stack), own.tallies))
        return own if table is _NOTHING else lattice.combine(table, own)

    first = last = _NOTHING
    for stack in stacks[:middle]:
        first = extended(first, stack)
        first = first.keeping(among(join.needed(stack + 1), first.tallies))
    for stack in reversed(stacks[middle:]):
        last = extended(last, stack)
        last = last.keeping(among(join.taken(stack), everything - last.tallies))
    # What is left of the two tables pairs off, each tally with its complement.
    return int(first.ways.dot(last.ways[::-1])) * arrangements(join.unchosen)


def _fillings(walk: StackWalk, lattice: Lattice) -> WayTable:
    """The number of paths through a stack's diagram for each tally."""
    strides, limit = np.append(lattice.strides, 0), np.append(lattice.limit, 1)
    numbers = {walk.root: 0}
    starts, (tallies, ways) = np.array([0, 1]), _NOTHING
    for layer in walk.layers:
        lattice.checkpoint()
        following: dict[Function, int] = {}
        edges = [
            (numbers[node], kind, following.setdefault(child, len(following))) for node, kind, child in layer
        ]
        sources, kinds, children = np.array(edges).T
        # Entries are sorted by node, so each edge takes one run of them.
        lengths = np.diff(starts)[sources]
        edge = np.repeat(np.arange(len(edges)), lengths)
        entry = np.arange(len(edge)) + (starts[sources] - (lengths.cumsum() - lengths))[edge]
        stride, most = strides[kinds][edge], limit[kinds][edge]
        fits = (stride == 0) | (tallies[entry] // np.maximum(stride, 1) % (most + 1) < most)
        keys = (children[edge] * lattice.size + tallies[entry] + stride)[fits]
        order = keys.argsort(kind="stable")
        keys, entry = keys[order], entry[fits][order]
        (firsts,) = np.diff(keys, prepend=-1).nonzero()
        nodes, tallies = np.divmod(keys[firsts], lattice.size)
        ways = np.add.reduceat(ways[entry], firsts)
        numbers, starts = following, nodes.searchsorted(np.arange(len(following) + 1))
    return WayTable(tallies, ways)
