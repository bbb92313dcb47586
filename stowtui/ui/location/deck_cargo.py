"""The cargo on deck above the stacks: drawn tier by tier where there is room, otherwise counted."""

from engines.problem import Container
from stowtui.configurator import State
from stowtui.signs import port_letter
from stowtui.vessel.positions import parse_iso


class DeckCargo:
    def __init__(self, state: State) -> None:
        rows = {s.address.row: number for number, s in enumerate(state.problem.stacks) if s.address}
        self._cells: dict[tuple[int, int], list[Container]] = {}
        for cargo in sorted(state.opened.deck, key=lambda cargo: cargo.position):
            if (at := parse_iso(cargo.position)) and at.row in rows:
                self._cells.setdefault((rows[at.row], at.tier), []).append(cargo.container)
        self.tiers = sorted({tier for _, tier in self._cells}, reverse=True)

    def cell(self, stack: int, tier: int, width: int) -> str:
        containers = self._cells.get((stack, tier), [])
        full = " ".join(f"{port_letter(c.port)}{c.weight / 1e6:.0f}" for c in containers)
        return full if len(full) <= width else " ".join(port_letter(c.port) for c in containers)

    def count(self, stack: int, width: int) -> str:
        count = sum(len(containers) for (number, _), containers in self._cells.items() if number == stack)
        return "" if not count else f"{count} on deck" if width >= 11 else f"({count})"
