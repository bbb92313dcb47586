"""The moves of a preview, shown in place of the cargo list."""

from textual.containers import VerticalScroll
from textual.widgets import Static

from engines.problem.naming import slot_label
from engines.problem.words import counted
from stowtui.ui.keymap import step_through
from stowtui.ui.location.marked_plan import MarkedPlan
from stowtui.ui.text import STRONG, line, spread, stacked


class MoveList(VerticalScroll, can_focus=False):
    def __init__(self) -> None:
        self._text = Static()
        super().__init__(self._text)

    def show(self, marks: MarkedPlan, width: int) -> None:
        problem, moves = marks.state.problem, (marks.preview and marks.preview.moves) or ()
        routes = {
            name: f"{slot_label(problem, origin) if origin else 'no slot'} → {slot_label(problem, target)}"
            for name, origin, target in moves
        }
        tall = any(len(name) + len(route) + 2 > width for name, route in routes.items())
        lines = [line((f" Preview: {counted(len(moves), 'move')}", STRONG))]
        for name, route in routes.items():
            lines += [line(" ", name), line("   ", route)] if tall else [spread(f" {name}", route, width)]
        if (text := stacked(lines)) != self._text.content:
            self._text.update(text)
            self.scroll_y = 0

    def steer(self, action: str) -> None:
        self.scroll_y = step_through(action, int(self.scroll_y), self.size.height - 2, self.max_scroll_y)
