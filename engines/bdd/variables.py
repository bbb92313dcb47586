"""The variables of a location. All stacks share them, so stacks that are alike share one diagram."""

from collections import defaultdict

import numpy as np

from engines.bdd.fields import Field
from engines.bdd.kinds import Kinds
from engines.bdd.manager import Function, Manager
from engines.bdd.tallies import Tallies
from engines.rules.space import Space


class Variables:
    """A slot's code is 0 for empty, or counts through the kinds of its length."""

    def __init__(self, manager: Manager, space: Space) -> None:
        self.manager = manager
        self.space = space
        self.kinds = kinds = Kinds(space)
        self._kinds_by_code = {
            length: [kinds.empty, *(n for n, kind in enumerate(kinds.all) if kind.length == length)]
            for length in (20, 40)
        }
        self.code = {kind: code for row in self._kinds_by_code.values() for code, kind in enumerate(row)}
        usable = np.flatnonzero(kinds.allowed[:, :-1].any(axis=1)).tolist()
        usable.sort(key=lambda number: (space.slots[number].tier, -space.slots[number].part))
        shared: dict[str, Field] = {}
        self.fields: dict[int, Field] = {}
        self.slots_of: dict[int, list[int]] = defaultdict(list)
        """For each stack, the slots that can take a container, in variable order."""
        for number in usable:
            slot = space.slots[number]
            name = f"{slot.part.name.lower()}{slot.tier}"
            if name not in shared:
                shared[name] = Field(manager, name, len(self._kinds_by_code[slot.length]))
            self.fields[number] = shared[name]
            self.slots_of[slot.stack].append(number)
        self.tallies = Tallies(manager, [len(kind.members) for kind in kinds.all])
        self._branches: dict[tuple[Function, Field], list[tuple[int, Function]]] = {}

    def branches(self, node: Function, slot: int) -> list[tuple[int, Function]]:
        """Each kind that a diagram starting at this slot lets it hold, with the diagram of the rest."""
        field = self.fields[slot]
        if (node, field) not in self._branches:
            self.manager.checkpoint()
            kinds = self._kinds_by_code[self.space.slots[slot].length]
            children = (self.manager.restrict(node, code) for code in field.codes)
            self._branches[node, field] = [
                (kind, child)
                for kind, child in zip(kinds, children, strict=True)
                if child != self.manager.false
            ]
        return self._branches[node, field]
