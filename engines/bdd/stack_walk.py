"""One stack's diagram under the choices, walked with a set of tallies at each node."""

from collections import defaultdict

from engines.bdd.manager import Function
from engines.bdd.variables import Variables

Edge = tuple[Function, int, Function]
"""A node, a kind for its slot, and the node that follows."""


class StackWalk:
    """Tallies count the slots without a choice, and the walk visits only those."""

    def __init__(self, variables: Variables, root: Function, slots: list[int], within: Function) -> None:
        self._variables = variables
        self._false = variables.manager.false
        self.root = root
        self.layers: list[list[Edge]] = []
        self._reached = [{root: variables.tallies.zero}]
        for slot in slots:
            self._advance(slot, within)
        self.tallies: Function = self._reached[-1].get(variables.manager.true, self._false)
        """Those of all the ways to fill the stack."""

    def kinds(self, goal: Function) -> list[set[int]]:
        """For each slot, what it holds in the fillings whose tally is in the goal."""
        found = []
        live = {self._variables.manager.true: goal}
        for layer, reached in zip(self.layers[::-1], self._reached[-2::-1], strict=True):
            before: dict[tuple[int, Function], Function] = {}
            earlier: dict[Function, Function] = {}
            kinds = set()
            for node, kind, child in layer:
                if child in live:
                    if (kind, child) not in before:
                        before[kind, child] = self._variables.tallies.one_fewer(live[child], kind)
                    if (through := reached[node] & before[kind, child]) != self._false:
                        kinds.add(kind)
                        earlier[node] = earlier.get(node, self._false) | through
            found.append(kinds)
            live = earlier
        return found[::-1]

    def pick(self, goal: Function) -> list[int]:
        """One filling whose tally is in the goal, which must hold one of `tallies`."""
        filling = []
        at = self._variables.manager.true
        for layer, reached in zip(self.layers[::-1], self._reached[-2::-1], strict=True):
            at, kind, goal = next(
                (node, kind, through)
                for node, kind, child in layer
                if child == at
                and (through := reached[node] & self._variables.tallies.one_fewer(goal, kind)) != self._false
            )
            filling.append(kind)
        return filling[::-1]

    def _advance(self, slot: int, within: Function) -> None:
        variables, reached = self._variables, self._reached[-1]
        edges = [(node, kind, child) for node in reached for kind, child in variables.branches(node, slot)]
        arriving: dict[tuple[int, Function], Function] = defaultdict(lambda: variables.manager.false)
        for node, kind, child in edges:
            arriving[kind, child] |= reached[node]
        following: dict[Function, Function] = {}
        used = set()
        for (kind, child), tallies in arriving.items():
            after = variables.tallies.one_more(tallies, kind) & within
            if after != self._false:
                following[child] = following.get(child, self._false) | after
                used.add((kind, child))
        self.layers.append([edge for edge in edges if edge[1:] in used])
        self._reached.append(following)
