"""Draws one cell of the grid, at any width."""

from __future__ import annotations

from dataclasses import dataclass

from rich.style import Style
from textual.strip import Strip

from engines.problem import COLUMNS, Container, Part, Slot
from stowtui.printout.grid import port_letter
from stowtui.ui.lines import fit, line, tail
from stowtui.ui.palette import Palette
from stowtui.ui.stowing import scene as signs
from stowtui.ui.stowing.scene import Scene
from stowtui.ui.wording import is_high_cube, size_name

_UNDERLINE = Style(underline=True)


def is_split(scene: Scene, stack: int, tier: int) -> bool:
    """Whether a cell is shown, and walked, as two halves."""
    whole = Slot(stack, tier)
    problem = scene.state.problem
    cell = problem.cell(whole)
    if whole in scene.occupants or not (cell.fore or cell.aft):
        return False
    halves = [Slot(stack, tier, column) for column in COLUMNS]
    if not cell.forty or scene.hand_length == 20 or any(half in scene.occupants for half in halves):
        return True
    return problem.is_blocked(halves[0]) != problem.is_blocked(halves[1]) or any(
        half in scene.state.kept_empty for half in halves
    )


def sign_style(sign: str, palette: Palette) -> Style:
    if sign in (signs.VALID, signs.SWAP):
        return palette.good
    return palette.warning if sign in (signs.UNDECIDED, signs.MORE) else palette.faint


@dataclass(frozen=True)
class CellPainter:
    scene: Scene
    palette: Palette
    width: int
    height: int = 1

    def cell(self, stack: int, tier: int, row: int, cursor: Part | None) -> Strip:
        """`row` counts the lines of a tall cell."""
        if not is_split(self.scene, stack, tier):
            return self._slot(Slot(stack, tier), self.width, row, cursor is not None)
        fore, aft = (
            self._slot(Slot(stack, tier, part), self.width // 2, row, cursor is part) for part in COLUMNS
        )
        return line(fore, " " * (self.width % 2), aft)

    def shade(self, container: Container) -> Style:
        if not self.scene.by_weight:
            return self.palette.port(container.port)
        lightest, heaviest = self.scene.weight_range
        shades = self.palette.weights
        return shades[(container.weight - lightest) * len(shades) // (heaviest - lightest + 1)]

    def _slot(self, slot: Slot, width: int, row: int, under_cursor: bool) -> Strip:
        name = self.scene.occupants.get(slot)
        text, style = self._filled(name, slot, width, row) if name else self._free(slot, width, row)
        if under_cursor:
            style = self.palette.cursor
        if name and row and row == self.height - 1:
            style += _UNDERLINE  # parts it from the container below
        return fit(line((text, style)), width, style)

    def _free(self, slot: Slot, width: int, row: int) -> tuple[str, Style]:
        problem = self.scene.state.problem
        cell = problem.cell(slot)
        if not (cell.takes(slot.part) or cell.forty):
            return signs.HULL * width, self.palette.faint
        sign = self.scene.free_sign(slot)
        if sign == signs.BLOCKED:
            return sign * width, self.palette.faint
        text = "" if row else " " * ((width - 1) // 2) + sign + signs.PLUG * problem.has_plug(slot)
        return text, sign_style(sign, self.palette)

    def _filled(self, name: str, slot: Slot, width: int, row: int) -> tuple[str, Style]:
        scene = self.scene
        container = scene.state.problem.by_id[name]
        sign, forced = scene.sign(slot), name in scene.forced
        if scene.is_moving and not sign and (other := scene.best_overlap(slot)):
            sign = scene.sign(other)
        if scene.reach is None and sign != signs.VALID:
            sign = ""
        style = self.shade(container)
        if scene.by_weight and slot.part is Part.AFT and not self.width % 2:
            style += self.palette.strong  # No gap parts its figure from that of the fore half.
        if name in scene.breaches and scene.reach is None:
            style = self.palette.breach
        elif sign == signs.MOVED or name in scene.moved:
            style += self.palette.strong + _UNDERLINE
        elif scene.preview or (scene.reach is not None and sign in ("", signs.INVALID)):
            style = self.palette.faint
        if row:
            return (tail(line(name), width).text if row == 1 else size_name(container)[:width]), style
        flags = sign + scene.flags(name)
        if not forced:
            return self._label(container, flags, width), style
        if width > 2:
            return f"[{self._label(container, flags, width - 2)}]", style
        letter = port_letter(container.port)
        return (f"[{letter}" if slot.part is Part.FORE else f"{letter}]"), style

    def _label(self, container: Container, flags: str, width: int) -> str:
        """The port and as much of the weight as fits, with the flags at the right."""
        letter, tonnes = port_letter(container.port), container.weight / 1e6
        whole = f"{round(tonnes):>2}"
        high = "HC" if is_high_cube(container) else "  "
        bodies = [
            f"{letter} {tonnes:4.1f} {high} ",
            f"{letter} {tonnes:4.1f}",
            f"{letter} {whole}",
            letter + whole,
        ]
        if self.scene.by_weight:
            bodies.append(whole)
        room = width - (width > 3 or bool(flags))
        body = next((body for body in bodies if len(body) <= room), letter)
        if len(letter) > 1 and len(body) > room:
            body = letter[-1].lower()  # AA is cut to a, rather than lose a flag
        return body + flags[: width - len(body)].rjust(width - len(body))
