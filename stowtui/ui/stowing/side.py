"""Draws the panel beside the grid: the list, or the moves of a preview."""

from __future__ import annotations

from itertools import groupby

from rich.cells import cell_len, set_cell_size
from textual.geometry import Size
from textual.strip import Strip

from engines.problem import Slot, overlapping
from engines.problem.naming import counted, slot_label
from stowtui.printout.grid import port_letter
from stowtui.ui.lines import fit, line, scrolled, spread
from stowtui.ui.palette import Palette
from stowtui.ui.stowing import scene as signs
from stowtui.ui.stowing.cargo_list import CargoList, Row
from stowtui.ui.stowing.cells import CellPainter, sign_style
from stowtui.ui.stowing.scene import Scene
from stowtui.ui.wording import size_name


class Side:
    def __init__(self, palette: Palette) -> None:
        self._palette = palette
        self._top = 0
        self._scene: Scene | None = None
        self._drawn: dict[tuple[Row, str, int], Strip] = {}
        self.row_numbers: list[int | None] = []
        """The row on each line last drawn; None for a heading."""

    def cargo(self, scene: Scene, cargo: CargoList, cursor: Slot, size: Size, focused: bool) -> list[Strip]:
        entries: list[int | str] = []
        for section, numbers in groupby(range(len(cargo.rows)), lambda n: cargo.rows[n].section):
            entries += [section, *numbers]
        if not entries:
            self.row_numbers = []
            return [
                line(
                    (f" Nothing matches {cargo.filter}" if cargo.filter else " No cargo", self._palette.faint)
                )
            ]
        height, position = max(2, size.height - 1), entries.index(cargo.selected)
        # One line more above, for the heading that stays in sight.
        self._top = scrolled(min(self._top, position - 1), position, height, len(entries))
        shown = entries[self._top : self._top + height]
        if isinstance(shown[0], int):
            shown[0] = cargo.rows[shown[0]].section
        self.row_numbers = [entry if isinstance(entry, int) else None for entry in shown]
        if scene is not self._scene:
            self._scene, self._drawn = scene, {}
        lines = []
        for entry in shown:
            if isinstance(entry, str):
                lines.append(self._heading(entry, cargo, size.width))
                continue
            row = cargo.rows[entry]
            pointed = entry == cargo.selected if focused else row.to_place and scene.hand in row.members
            key = row, _sign_here(scene, row, cursor), size.width - 1
            if key not in self._drawn:
                self._drawn[key] = self._row(scene, *key)
            strip = line(">" if pointed else " ", self._drawn[key])
            lines.append(line((strip.text, self._palette.cursor)) if pointed and focused else strip)
        below = len(entries) - self._top - len(shown)
        notes = [f"▼ {below} more"] * bool(below) + [f"only {cargo.filter}"] * bool(cargo.filter)
        return [*lines, line((" " + ", ".join(notes), self._palette.faint))]

    def moves(self, scene: Scene, size: Size, top: int) -> list[Strip]:
        problem, palette = scene.state.problem, self._palette
        moves = (scene.preview and scene.preview.moves) or ()
        lines = [line((f" Preview: {counted(len(moves), 'move')}", palette.strong))]
        routes = [
            (
                name,
                line(
                    f"{slot_label(problem, origin) if origin else 'no slot'} → {slot_label(problem, target)}"
                ),
            )
            for name, origin, target in moves
        ]
        tall = any(len(name) + route.cell_length + 2 > size.width for name, route in routes)
        shown = routes[top : top + (size.height - 2) // (1 + tall)]
        for name, route in shown:
            lines += (
                [line(" ", name), line("   ", route)]
                if tall
                else [spread(line(" ", name), route, size.width)]
            )
        below = len(moves) - top - len(shown)
        return [*lines, line((f" ▼ {below} more" if below else "", palette.faint))]

    def _heading(self, section: str, cargo: CargoList, width: int) -> Strip:
        rows = [row for row in cargo.rows if row.section == section]
        count = len(rows) if rows[0].breach else sum(len(row.members) for row in rows)
        style = self._palette.warning if rows[0].breach else self._palette.strong
        column = "slots" if rows[0].to_place else "" if rows[0].breach else f"by {cargo.order}"
        return spread(line((f" {section} {count}", style)), line((column, self._palette.faint)), width)

    def _row(self, scene: Scene, row: Row, sign: str, width: int) -> Strip:
        palette = self._palette
        state, problem = scene.state, scene.state.problem
        where = line((" " + slot_label(problem, row.slot), palette.faint)) if row.slot else line()
        if row.breach:
            return spread(line((signs.BREACH, palette.warning), f" {row.breach.rule}"), where, width)
        name = scene.hand if scene.hand in row.members else row.members[0]
        container = problem.by_id[name]
        chip = line((port_letter(container.port), CellPainter(scene, palette, 0).shade(container)))
        port_width = min(5, max(map(cell_len, problem.ports)))
        port = f" {set_cell_size(problem.ports[container.port], port_width)}" * (width >= 32)
        size, weight = size_name(container) + signs.PLUG * container.reefer, f"{container.weight / 1e6:5.1f}t"
        if not row.to_place:
            facts = line(
                f" {size:<5}" * (width >= 44), " ", chip, port * (width >= 44), weight * (width >= 32)
            )
            right = line(facts, fit(where, max(7, where.cell_length)))
            flag = scene.flags(name).replace(signs.PLUG, "")[:1]
            return spread(line(f"{flag:1} {name}"), right, width)
        known = len(state.valid[name])
        slots = f"{known or ''}{signs.UNDECIDED}" if state.undecided[name] else known
        facts = line(
            (sign, sign_style(sign, palette)),
            f"{len(row.members):>2}x {size:<{7 - chip.cell_length}}",
            chip,
            port,
            weight,
        )
        return spread(line(facts, (f"  {name}" * (width >= 44), palette.faint)), line(f" {slots}"), width)


def _sign_here(scene: Scene, row: Row, cursor: Slot) -> str:
    """What a class still to place can do under the cursor."""
    if not row.to_place:
        return ""
    state, name = scene.state, row.members[0]
    length = state.problem.by_id[name].length
    found = (state.verdict(name, slot) for slot in overlapping(cursor) if slot.length == length)
    return min((signs.VERDICT_SIGNS[verdict] for verdict in found), key=signs.BEST_FIRST.index)
