"""The list beside the grid: breaches, the classes still to place, and the placed containers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from engines.checker import Breach
from engines.problem import Container, Slot
from engines.problem.naming import slot_label
from stowtui.configurator import State
from stowtui.printout.grid import port_letter
from stowtui.ui.wording import describe

ORDERS: Mapping[str, Callable[[Container], tuple[object, ...]]] = {
    "port": lambda c: (-c.port, c.length, not c.reefer, -c.weight, c.height),  # the order of stowing
    "weight": lambda c: (-c.weight, -c.port, c.length),
    "type": lambda c: (not c.reefer, c.length, c.height, -c.weight, -c.port),
    "number": lambda c: (len(c.id), c.id),
}


@dataclass(frozen=True)
class Row:
    section: str
    members: tuple[str, ...]
    slot: Slot | None = None
    breach: Breach | None = None

    @property
    def to_place(self) -> bool:
        return self.section == "To place"


class CargoList:
    def __init__(self) -> None:
        self.order = "port"
        self.filter = ""
        self.rows: list[Row] = []
        self.selected = 0

    @property
    def to_place(self) -> list[Row]:
        return [row for row in self.rows if row.to_place]

    def rebuild(self, state: State) -> None:
        problem = state.problem
        breaches = [b for b in state.breaches if not b.tolerated]
        self.rows = [Row("Breaches", b.containers, b.slots[0] if b.slots else None, b) for b in breaches]
        classes: dict[int, list[str]] = {}
        placed = []
        for container in sorted(problem.containers, key=ORDERS[self.order]):
            if not self._passes(state, container):
                continue
            if container.id in state.placed:
                placed.append(Row("Placed", (container.id,), state.placed[container.id]))
            else:
                classes.setdefault(state.space.class_of[container.id], []).append(container.id)
        self.rows += [Row("To place", tuple(members)) for members in classes.values()] + placed
        self.selected = max(0, min(self.selected, len(self.rows) - 1))

    def select(self, name: str | None) -> None:
        """Goes to the container's row, if it is listed."""
        listed = (n for n, row in enumerate(self.rows) if name in row.members and not row.breach)
        self.selected = next(listed, self.selected)

    def next_order(self) -> None:
        names = list(ORDERS)
        self.order = names[(names.index(self.order) + 1) % len(names)]

    def _passes(self, state: State, container: Container) -> bool:
        """Each word must be part of the description. A lone letter means a port; 20 and 40, a length."""
        if not self.filter:
            return True
        problem, slot = state.problem, state.placed.get(container.id)
        where = "unplaced" if slot is None else slot_label(problem, slot)
        locked = "locked" * (container.id in problem.locked)
        text = f"{describe(problem, container.id)} {container.size_type} {container.special} {where} {locked}"

        def matches(word: str) -> bool:
            if word in ("20", "40"):
                return container.length == int(word)
            if len(word) == 1 and word.isalpha():
                return port_letter(container.port).casefold() == word
            return word in text.casefold()

        return all(map(matches, self.filter.casefold().split()))
