"""The page of one location: which action each key has now, and where each part goes on the screen."""

from __future__ import annotations

import time
from functools import partial

from textual.geometry import Offset, Size
from textual.strip import Strip

from stowtui.configurator import Configurator, commands
from stowtui.ui import legend
from stowtui.ui.desk import PATIENCE, Desk
from stowtui.ui.files.notes import notes_text
from stowtui.ui.files.rotation import ask_rotation
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.keyboard import Press
from stowtui.ui.keymap import CURSOR_ACTIONS
from stowtui.ui.lines import Panel
from stowtui.ui.stowing import correcting, disrupting, finding, placing, scripting
from stowtui.ui.stowing.drawing import Drawing
from stowtui.ui.stowing.station import Station
from stowtui.ui.stowing.stepper import Stepper
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.page import Handler
from stowtui.ui.views.prompt import ask_path

_AT_CURSOR = ("choose", "remove", "keep_empty", "why", "move", "swap", "lift", "lock", "disrupt", "limits")


class StowPage(Station):
    introduction = (
        "The grid is marked for the container in hand. Every + leads to a complete valid plan, so you can "
        "never get stuck. With nothing in hand, choose a placed container to move it."
    )

    def __init__(
        self, desk: Desk, workspace: Workspace, name: str, configurator: Configurator, stepper: Stepper | None
    ) -> None:
        super().__init__(desk, workspace, name, configurator)
        self.reopen = False
        """It closed only because the location must be opened anew."""
        self._stepper = stepper
        self._history: list[str] = []
        self._drawing = Drawing(self)

    async def visit(self, container: str | None) -> None:
        self.workspace.on_progress = self.analyst.on_progress
        self.take_first()
        if container:
            self.show_container(container)
        await self.run(self._begin)
        self.analyst.leave()

    def panels(self, size: Size) -> list[Panel]:
        return self._drawing.panels(size, str(self._stepper or ""))

    def legend(self) -> list[Strip]:
        return legend.full_legend(self.desk.palette)

    async def handle(self, press: Press) -> None:
        """A key typed before the screen could show its answer waits for that answer."""
        action, analyst = self.desk.keymap.action(press.key), self.analyst
        typed_ahead = press.time < self.changed_at + PATIENCE
        uses_cursor = action in _AT_CURSOR or (action in CURSOR_ACTIONS and not self.in_list)
        if typed_ahead and uses_cursor and analyst.working and not self.cursor_is_settled():
            self.desk.keyboard.waiting.appendleft(press)
            await analyst.until(self.cursor_is_settled)
            return
        if (
            typed_ahead
            and action in ("next_slot", "previous_slot")
            and not await analyst.until(self._marks_known)
        ):
            return
        await super().handle(press)

    async def click(self, at: Offset) -> None:
        """A click goes there; a second one chooses."""
        slot, row = self._drawing.slot_at(at), self._drawing.row_at(at)
        if slot and not self.in_list and slot.overlaps(self.here):
            await self.act("choose")
        elif slot:
            self.in_list = False
            self.go(slot)
        elif row is not None and self.in_list and row == self.cargo.selected:
            await self.act("choose")
        elif row is not None and not self.analyst.moving:
            self.in_list = True
            self.select_row(row)

    def own_actions(self) -> dict[str, Handler]:
        actions: dict[str, Handler] = {name: partial(self.steer, name) for name in CURSOR_ACTIONS}
        actions |= {"go_to": partial(finding.go_to, self), "shade": self._shade, "notes": self._notes}
        if self.preview:
            return actions | {
                "choose": partial(correcting.accept, self),
                "cancel": partial(correcting.put_back, self),
            }
        actions |= {
            "find": partial(finding.find, self),
            "why": partial(placing.why, self),
            "swap": partial(correcting.swap, self),
        }
        if self.scene.hand:
            actions["next_slot"] = partial(finding.next_slot, self, backwards=False)
            actions["previous_slot"] = partial(finding.next_slot, self, backwards=True)
        if self.analyst.moving:
            drop = partial(correcting.drop, self)
            return actions | {"choose": drop, "move": drop, "cancel": partial(correcting.put_back, self)}
        return actions | super().own_actions() | self._editing_actions()

    def _editing_actions(self) -> dict[str, Handler]:
        state, stepper = self.state, self._stepper
        actions: dict[str, Handler | None] = {
            "choose": partial(placing.choose, self),
            "cancel": self._cancel,
            "remove": partial(placing.remove, self),
            "keep_empty": partial(placing.keep_empty, self),
            "fill": partial(self.apply, commands.Fill()) if state.unplaced else None,
            "undo": partial(placing.apply_and_show, self, commands.Undo()) if state.can_undo else None,
            "redo": partial(placing.apply_and_show, self, commands.Redo()) if state.can_redo else None,
            "move": partial(correcting.pick_up, self),
            "lift": partial(correcting.lift, self),
            "repair": partial(correcting.propose, self, commands.Repair()),
            "breaches": partial(correcting.list_breaches, self),
            "lock": partial(disrupting.toggle_lock, self),
            "disrupt": partial(disrupting.disrupt, self),
            "limits": partial(disrupting.set_limit, self),
            "allowance": partial(disrupting.allow_overstows, self),
            "next_container": partial(finding.take_next, self, 1) if self.cargo.to_place else None,
            "previous_container": partial(finding.take_next, self, -1) if self.cargo.to_place else None,
            "filter": partial(finding.filter_list, self),
            "sort": partial(finding.sort_list, self),
            "restricted": partial(self.apply, commands.Restricted("off" if state.restricted else "on")),
            "engine": partial(scripting.switch_engine, self),
            "command": partial(scripting.command_line, self, self._history),
            "open_script": self._open_script,
            "step": partial(stepper.forward, self) if stepper else None,
            "step_back": partial(stepper.back, self) if stepper else None,
            "overview": self._leave if len(self.workspace.document.locations) > 1 else None,
            "rotation": self._rotation,
        }
        return {name: handler for name, handler in actions.items() if handler}

    async def _begin(self) -> None:
        await self.desk.paint()  # The engine's imports would hold up the first screen.
        self.changed_at = time.monotonic()
        self.analyst.resume()

    def _marks_known(self) -> bool:
        hand = self.hand
        return not self.analyst.moving and (hand is None or not self.state.undecided[hand])

    def _cancel(self) -> None:
        if self.analyst.progress:
            self.analyst.pause()
            self.say(
                f"Cancelled. {self.desk.keymap.label('engine')} switches the engine; a command restarts it."
            )
        elif self.in_list:
            self.in_list = False
        elif self.cargo.filter:
            finding.set_filter(self, "")
        elif self.hand:
            self.take(None)

    def _shade(self) -> None:
        self.by_weight = not self.by_weight

    async def _notes(self) -> None:
        await Dialog(self.desk, "Notes", notes_text(self.workspace.document, self.state.location)).run()

    async def _open_script(self) -> None:
        if path := await ask_path(self.desk, "Script", "It is stepped through from the plan as it is now."):
            self._stepper = Stepper(path)

    async def _leave(self) -> None:
        await self.settle()
        await self.analyst.call(lambda _: self.workspace.place_forced(self.name), "Placing the forced")
        self.close()

    async def _rotation(self) -> None:
        await self.settle()
        self.analyst.pause()
        try:
            self.reopen = await ask_rotation(self.desk, self.workspace)
        finally:
            if self.reopen:
                self.close()
            else:
                self.analyst.resume()
