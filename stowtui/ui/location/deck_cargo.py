"""The cargo on deck above the stacks: drawn tier by tier where there is room, otherwise counted."""

from collections.abc import Sequence

from engines.problem import Container
from stowtui.configurator import State
from stowtui.document import Location
from stowtui.signs import port_letter


class DeckCargo:
    def __init__(self, state: State, decks: Sequence[Location]) -> None:
        rows = {s.address.row: number for number, s in enumerate(state.problem.stacks) if s.address}
        self._cells: dict[tuple[int, int], list[Container]] = {}
        for deck in decks:
            for name, slot in sorted(deck.plan.items(), key=lambda entry: entry[1]):
                if (at := deck.problem.stacks[slot.stack].address) and at.row in rows:
                    cell = rows[at.row], at.tiers[slot.tier]
                    self._cells.setdefault(cell, []).append(deck.problem.by_id[name])
        self.tiers = sorted({tier for _, tier in self._cells}, reverse=True)

    def cell(self, stack: int, tier: int, width: int) -> str:
        containers = self._cells.get((stack, tier), [])
        full = " ".join(f"{port_letter(c.port)}{c.weight / 1e6:.0f}" for c in containers)
        return full if len(full) <= width else " ".join(port_letter(c.port) for c in containers)

    def count(self, stack: int, width: int) -> str:
        count = sum(len(containers) for (number, _), containers in self._cells.items() if number == stack)
        return "" if not count else f"{count} on deck" if width >= 11 else f"({count})"
