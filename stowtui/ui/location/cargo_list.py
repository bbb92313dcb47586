"""The list beside the grid: breaches, the classes still to place, and the placed containers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import groupby

from rich.cells import cell_len, set_cell_size
from rich.text import Text
from textual import getters
from textual.strip import Strip
from textual.widgets import OptionList

from engines.checker import Breach
from engines.problem import Container, Slot
from engines.problem.naming import slot_label
from stowtui.configurator import State
from stowtui.signs import Sign, port_letter
from stowtui.ui.app import StowApp
from stowtui.ui.legend import sign_style
from stowtui.ui.location.cells import CellPainter
from stowtui.ui.location.marked_plan import MarkedPlan
from stowtui.ui.text import FAINT, STRONG, fit, line, spread
from stowtui.ui.wording import describe, size_name

_ORDERS: Mapping[str, Callable[[Container], tuple[object, ...]]] = {
    "port": lambda c: (-c.port, c.length, not c.reefer, -c.weight, c.height),  # the order of stowing
    "weight": lambda c: (-c.weight, -c.port, c.length),
    "type": lambda c: (not c.reefer, c.length, c.height, -c.weight, -c.port),
    "number": lambda c: (len(c.id), c.id),
}
_MEDIUM, _WIDE = 32, 44
"""From these widths on, a row gives more facts."""
_Look = tuple[int | str, str, str, int]
"""All that a line depends on for one marked plan: its entry, sign, pointer and width."""


@dataclass(frozen=True)
class CargoRow:
    section: str
    members: tuple[str, ...]
    slot: Slot | None = None
    breach: Breach | None = None

    @property
    def to_place(self) -> bool:
        return self.section == "To place"


class CargoList(OptionList, can_focus=False):
    """Its options are blank, and only the lines in sight are drawn: a cursor key changes their signs."""

    app = getters.app(StowApp)

    def __init__(self) -> None:
        super().__init__()
        self.order, self.filter = "port", ""
        self.rows: list[CargoRow] = []
        self.selected = 0
        self._entries: list[int | str] = []
        """For each option, the number of its row, or its heading."""
        self._marks: MarkedPlan | None = None
        self._cursor, self._focused = Slot(0, 0), False
        self._looks: list[_Look | None] = []
        self._drawn: dict[_Look, Strip] = {}

    @property
    def to_place(self) -> list[CargoRow]:
        return [row for row in self.rows if row.to_place]

    @property
    def selection(self) -> CargoRow | None:
        return self.rows[self.selected] if self.rows else None

    def class_number(self, name: str | None) -> int | None:
        """Among the classes still to place."""
        return next((n for n, row in enumerate(self.to_place) if name in row.members), None)

    def first_of_class(self, number: int) -> str | None:
        """The numbers go round."""
        return waiting[number % len(waiting)].members[0] if (waiting := self.to_place) else None

    def rebuild(self, state: State) -> None:
        breaches = [b for b in state.breaches if not b.tolerated]
        self.rows = [CargoRow("Breaches", b.containers, b.slots[0] if b.slots else None, b) for b in breaches]
        classes: dict[int, list[str]] = {}
        placed = []
        for container in sorted(state.problem.containers, key=_ORDERS[self.order]):
            if not self._passes(state, container):
                continue
            if container.id in state.placed:
                placed.append(CargoRow("Placed", (container.id,), state.placed[container.id]))
            else:
                classes.setdefault(state.space.class_of[container.id], []).append(container.id)
        self.rows += [CargoRow("To place", tuple(members)) for members in classes.values()] + placed
        self.selected = max(0, min(self.selected, len(self.rows) - 1))
        sections = groupby(range(len(self.rows)), lambda n: self.rows[n].section)
        self._entries = [entry for section, numbers in sections for entry in (section, *numbers)] or [""]
        self._marks = None

    def select(self, name: str | None) -> None:
        """Goes to the container's row, if it is listed."""
        listed = (n for n, row in enumerate(self.rows) if name in row.members and not row.breach)
        self.selected = next(listed, self.selected)

    def next_order(self) -> None:
        names = list(_ORDERS)
        self.order = names[(names.index(self.order) + 1) % len(names)]

    def row_number(self, option: int) -> int | None:
        entry = self._entries[option] if option < len(self._entries) else None
        return entry if isinstance(entry, int) else None

    def show(self, marks: MarkedPlan, cursor: Slot, focused: bool) -> None:
        if self.option_count != len(self._entries):
            top = self.scroll_y
            self.set_options([""] * len(self._entries)).scroll_y = top
        self.highlighted = self._entries.index(self.selected) if self.rows else None
        if marks is not self._marks:
            self._marks, self._drawn, self._looks = marks, {}, []
        self._cursor, self._focused = cursor, focused
        if (looks := [self._look(y) for y in range(self.size.height)]) != self._looks:
            self._looks = looks
            self.refresh()

    def on_resize(self) -> None:
        self.call_later(self.scroll_to_highlight)

    def scroll_to_highlight(self, top: bool = False) -> None:
        super().scroll_to_highlight(top)
        if self.highlighted == self.scroll_y:
            self.scroll_y -= 1  # The top line is covered by the heading.

    def render_line(self, y: int) -> Strip:
        if self._marks is None or (look := self._look(y)) is None:
            return Strip.blank(self.size.width)
        if look not in self._drawn:
            entry, sign, pointer, width = look
            if isinstance(entry, str):
                text = self._heading(entry, width)
            else:
                facts = self._facts(self._marks, self.rows[entry], sign, width - 1)
                text = line(">" if pointer else " ", facts)
            text = line((text.plain, self.app.colours.cursor)) if pointer == "selected" else text
            strip = Strip(line(fit(text, width), " ").render(self.app.console))
            self._drawn[look] = strip.apply_meta({"option": self._entries.index(entry)})
        return self._drawn[look]

    def _look(self, y: int) -> _Look | None:
        option, width = y + self.scroll_offset.y, self.size.width - 1  # The scrollbar takes one column.
        if self._marks is None or option >= len(self._entries):
            return None
        entry = self._entries[option]
        if isinstance(entry, str) or y == 0:
            return entry if isinstance(entry, str) else self.rows[entry].section, "", "", width
        row = self.rows[entry]
        sign = self._marks.class_sign(row.members[0], self._cursor) if row.to_place else ""
        held = "held" * (row.to_place and self._marks.hand in row.members)
        return entry, sign, "selected" * (entry == self.selected) if self._focused else held, width

    def _heading(self, section: str, width: int) -> Text:
        rows = [row for row in self.rows if row.section == section]
        if not rows:
            return line((f" Nothing matches {self.filter}" if self.filter else " No cargo", FAINT))
        if rows[0].breach:
            return line((f" {section} {len(rows)}", self.app.colours.warning))
        count, only = sum(len(row.members) for row in rows), f" only {self.filter}" * bool(self.filter)
        column = "slots" if rows[0].to_place else f"by {self.order}"
        return spread(line((f" {section} {count}", STRONG), (only, FAINT)), (f" {column}", FAINT), width)

    def _facts(self, marks: MarkedPlan, row: CargoRow, sign: str, width: int) -> Text:
        colours, state, problem = self.app.colours, marks.state, marks.state.problem
        where = line((" " + slot_label(problem, row.slot), FAINT)) if row.slot else line()
        if row.breach:
            return spread(line((Sign.BREACH, colours.warning), f" {row.breach.rule}"), where, width)
        name = marks.hand if marks.hand in row.members else row.members[0]
        container, medium, wide = problem.by_id[name], width >= _MEDIUM, width >= _WIDE
        chip = line((port_letter(container.port), CellPainter(marks, colours, 0).shade(container)))
        port = f" {set_cell_size(problem.ports[container.port], min(5, max(map(cell_len, problem.ports))))}"
        size, weight = size_name(container) + Sign.PLUG * container.reefer, f"{container.weight / 1e6:5.1f}t"
        if not row.to_place:
            facts = line(f" {size:<5}" * wide, " ", chip, port * wide, weight * medium)
            flag = marks.flags(name).replace(Sign.PLUG, "")[:1]
            return spread(f"{flag:1} {name}", line(facts, fit(where, max(7, where.cell_len))), width)
        known = len(state.valid[name])
        slots = f"{known or ''}{Sign.UNDECIDED}" if state.undecided[name] else known
        kind = f"{len(row.members):>2}x {size:<{7 - chip.cell_len}}"
        facts = line((sign, sign_style(sign, colours)), kind, chip, port * medium, weight)
        return spread(line(facts, (f"  {name}" * wide, FAINT)), f" {slots}", width)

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
