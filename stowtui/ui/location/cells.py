"""Draws one cell of the grid, at any width."""

from dataclasses import dataclass

from rich.cells import set_cell_size
from rich.segment import Segment
from rich.style import Style

from engines.problem import COLUMNS, Container, Part, Slot
from stowtui.signs import Sign, narrow_port_letter, port_letter
from stowtui.ui.colours import Colours
from stowtui.ui.legend import sign_style
from stowtui.ui.location.marks import Marks
from stowtui.ui.text import FAINT, STRONG, printable
from stowtui.ui.wording import is_high_cube, size_name

_UNDERLINE = Style(underline=True)


@dataclass(frozen=True)
class CellPainter:
    marks: Marks
    colours: Colours
    width: int
    height: int = 1

    def cell(self, stack: int, tier: int, row: int, cursor: Part | None) -> list[Segment]:
        """`row` counts the lines of a tall cell."""
        if not self.marks.is_split(stack, tier):
            return [self._slot(Slot(stack, tier), self.width, row, cursor is not None)]
        fore, aft = (self._slot(Slot(stack, tier, p), self.width // 2, row, cursor is p) for p in COLUMNS)
        return [fore, Segment(" "), aft] if self.width % 2 else [fore, aft]

    def shade(self, container: Container) -> Style:
        if self.marks.by_weight:
            return self.colours.weight(container.weight, *self.marks.weight_range)
        return self.colours.port(container.port)

    def _slot(self, slot: Slot, width: int, row: int, under_cursor: bool) -> Segment:
        name = self.marks.occupants.get(slot)
        text, style = self._filled(name, slot, width, row) if name else self._free(slot, width, row)
        if under_cursor:
            style = self.colours.cursor
        if name and row and row == self.height - 1:
            style += _UNDERLINE  # parts it from the container below
        return Segment(set_cell_size(text, width), style)

    def _free(self, slot: Slot, width: int, row: int) -> tuple[str, Style]:
        problem = self.marks.problem
        cell = problem.cell(slot)
        if not (cell.takes(slot.part) or cell.forty):
            return (" " if problem.stacks[slot.stack].on_deck else Sign.HULL) * width, FAINT
        sign = self.marks.free_sign(slot)
        if sign == Sign.BLOCKED:
            return sign * width, FAINT
        text = "" if row else " " * ((width - 1) // 2) + sign + Sign.PLUG * problem.has_plug(slot)
        return text, sign_style(sign, self.colours)

    def _filled(self, name: str, slot: Slot, width: int, row: int) -> tuple[str, Style]:
        marks = self.marks
        container = marks.problem.by_id[name]
        sign, forced = marks.sign(slot), name in marks.forced
        if marks.hides(container):
            return Sign.OTHER * width, FAINT
        if marks.is_moving and not sign and (other := marks.best_overlap(slot)):
            sign = marks.sign(other)
        if not marks.is_moving and sign != Sign.VALID:
            sign = ""
        style = self.shade(container)
        if marks.by_weight and slot.part is Part.AFT and not self.width % 2:
            style += STRONG  # No gap parts its figure from that of the fore half.
        if name in marks.breaches and not marks.is_moving:
            style = self.colours.breach
        elif sign == Sign.MOVED or name in marks.moved:
            style += STRONG + _UNDERLINE
        elif marks.is_preview or (marks.is_moving and sign in ("", Sign.INVALID)):
            style = FAINT
        if row:
            return (_tail(printable(name), width) if row == 1 else size_name(container)[:width]), style
        flags = sign if marks.is_moving and width < 3 else sign + marks.flags(name)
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
        if self.marks.by_weight:
            bodies.append(whole)
        if width == 1:  # A lock is common, and says less than the port.
            return flags.replace(Sign.LOCKED, "")[:1] or narrow_port_letter(container.port)
        room = width - (width > 3 or bool(flags))
        body = next((body for body in bodies if len(body) <= room), letter)
        if len(letter) > 1 and len(body) > room:
            body = narrow_port_letter(container.port)  # rather than lose a flag
        return body + flags[: width - len(body)].rjust(width - len(body))


def _tail(name: str, width: int) -> str:
    """The end of it, where container numbers differ."""
    return set_cell_size(name[::-1], width).rstrip()[::-1]
