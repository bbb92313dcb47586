"""What the user has hold of in one location: the cursor, the hand, the list and a preview."""

from __future__ import annotations

import time
from collections.abc import Callable

from engines.problem import Slot, overlapping
from stowtui.configurator import Command, Configurator, Outcome, State, Status, Verdict, commands
from stowtui.ui.desk import Desk
from stowtui.ui.files.file_page import FilePage
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.stowing.analyst import Analyst
from stowtui.ui.stowing.cargo_list import CargoList
from stowtui.ui.stowing.cursor import Cursor, best_slot
from stowtui.ui.stowing.scene import Scene
from stowtui.ui.views.box import step_through
from stowtui.ui.wording import sentence

_GLANCE_SECONDS = 0.04
"""Most answers come within this, and waiting for them spares a flash of question marks."""
_SETTLE_SECONDS = 2.0
_NEED_ENGINE = (commands.Place, commands.Empty, commands.Fill, commands.Arrange)
_DOING = {"fill": "Filling", "why": "Looking for the cause", "repair": "Repairing"}


class Station(FilePage):
    def __init__(self, desk: Desk, workspace: Workspace, name: str, configurator: Configurator) -> None:
        super().__init__(desk, workspace)
        self.name = name
        self.analyst = Analyst(desk, configurator, self._on_answer, self.steer)
        self.cursor = Cursor(self.state.problem)
        self.cargo = CargoList()
        self.hand: str | None = None
        """The unplaced container that the grid is marked for."""
        self.preview: Outcome | None = None
        self.preview_top = 0
        self.in_list = self.by_weight = False
        self.guided_from: Slot | None = None
        """Set while the cursor goes by itself to the best slot near this one."""
        self.changed_at = time.monotonic()
        """When the marks or the guided cursor last changed."""
        self._listed = self.state
        self._scene = Scene(self.state)
        self._notice = ""
        self.cargo.rebuild(self.state)

    @property
    def state(self) -> State:
        return self.analyst.state

    @property
    def scene(self) -> Scene:
        moving, old = self.analyst.moving, self._scene
        parts = (
            self.state,
            moving or self.hand,
            self.analyst.reach if moving else None,
            self.preview,
            self.by_weight,
        )
        if parts != (old.state, old.hand, old.reach, old.preview, old.by_weight):
            self._scene = Scene(*parts)
        return self._scene

    @property
    def here(self) -> Slot:
        return self.cursor.slot(self.scene)

    @property
    def target(self) -> Slot:
        """The slot here for the container in hand."""
        return self.cursor.target(self.scene, self.scene.hand_length or self.here.length)

    @property
    def occupant(self) -> str | None:
        """Placed or forced."""
        return self.scene.occupants.get(self.here)

    def steer(self, action: str) -> None:
        if action == "switch_pane":
            self.in_list = not self.in_list and not self.analyst.moving and not self.preview
            self.cargo.select(self.hand or self.occupant)
        elif self.preview and action in ("page_up", "page_down"):
            last = len(self.preview.moves or ()) - 1
            self.preview_top = step_through(action, self.preview_top, 6, last)
        elif not self.in_list:
            self.guided_from = None
            self.cursor.step(action, self.scene)
            self.attend()
        elif action == "left":
            self.in_list = False
        else:
            self.select_row(step_through(action, self.cargo.selected, 10, len(self.cargo.rows) - 1))

    def select_row(self, number: int) -> None:
        if number < len(self.cargo.rows):
            self.cargo.selected, row = number, self.cargo.rows[number]
            if row.to_place:
                self.take(row.members[0])
            elif row.slot:
                self.go(row.slot)

    def go(self, slot: Slot) -> None:
        """Does nothing for a position outside the hold."""
        if any(map(self.state.problem.has_slot, overlapping(slot))):
            self.guided_from = None
            self.cursor.go(slot)
            self.attend()

    def take(self, name: str | None, *, guide: bool = False) -> None:
        """With `guide`, the cursor goes to a valid slot."""
        self.hand, self.changed_at = name, time.monotonic()
        self.cargo.select(name)
        if guide:
            self.guided_from = self.here
        self._guide()
        self.attend()

    def start_moving(self, name: str) -> None:
        self.go(self.state.placed[name])
        self.in_list, self.changed_at = False, time.monotonic()
        self.analyst.move(name)

    def take_first(self) -> None:
        waiting = self.cargo.to_place
        self.take(waiting[0].members[0] if waiting else None, guide=True)

    def show_container(self, name: str) -> None:
        self.in_list = False
        self.cargo.select(name)
        if name in self.state.placed:
            self.go(self.state.placed[name])
        else:
            self.take(name, guide=True)

    def attend(self) -> None:
        """What is under the cursor is answered first: that slot, and then the container in hand."""
        state, here = self.state, self.here
        if state.decided:
            return
        slots = tuple(slot for slot in overlapping(here) if state.problem.has_slot(slot))
        hand_open = self.hand is not None and bool(state.undecided[self.hand])
        slot_open = any(state.domains.undecided[state.space.number[slot]].any() for slot in slots)
        hand_first = hand_open and (self.in_list or self.guided_from is not None or not slot_open)
        self.analyst.attend(self.hand if hand_first else slots if slot_open else None)

    def cursor_is_settled(self) -> bool:
        guided = self.hand is not None and self.guided_from is not None and not self.analyst.moving
        return not guided or self.state.verdict(self.hand, self.target) is not Verdict.UNDECIDED

    async def apply(self, step: Command | Outcome, then: Callable[[], None] | None = None) -> Outcome:
        """Applies a command or accepts a preview, and says what came of it. `then` follows a success."""
        doing = "Deciding" if isinstance(step, Outcome) else _DOING.get(step.verb(), "Deciding")
        outcome = await self.analyst.call(
            lambda budget: self.workspace.apply(self.name, step, budget),
            doing,
            needs_engine=isinstance(step, _NEED_ENGINE),
        )
        self.tell(outcome)
        if outcome.ok:
            if then:
                then()
            await self.analyst.until(lambda: bool(self.desk.keyboard.waiting), _GLANCE_SECONDS)
        return outcome

    def tell(self, outcome: Outcome) -> None:
        if outcome.status is Status.UNDECIDED and self.analyst.cancelled:
            self.say("Cancelled while still undecided: nothing has changed.")
        else:
            self.say(
                sentence(outcome.warning or outcome.message), alarming=not outcome.ok or bool(outcome.warning)
            )

    async def settle(self) -> None:
        # The last containers may turn out to be forced, and then they belong to the plan.
        await self.analyst.until(lambda: self.state.decided, _SETTLE_SECONDS)

    def _on_answer(self) -> None:
        state = self.state
        if state.stowage is not self._listed.stowage:
            self._follow_plan()
        self._guide()
        notice = state.notice or self.analyst.trouble
        if notice and notice != self._notice:
            self.say(sentence(notice), alarming=True)
        self._notice = notice
        self.attend()

    def _follow_plan(self) -> None:
        """After a placement the next of that class is in hand, or else the next class of the list."""
        before, self._listed = self.cargo.to_place, self.state
        self.changed_at = time.monotonic()
        self.cargo.rebuild(self.state)
        if self.hand in self.state.unplaced:
            self.cargo.select(self.hand)
            return
        position = next((n for n, row in enumerate(before) if self.hand in row.members), 0)
        waiting = self.cargo.to_place
        wanted = self.hand is not None or not before
        self.hand = waiting[position % len(waiting)].members[0] if waiting and wanted else None
        self.cargo.select(self.hand)

    def _guide(self) -> None:
        if self.hand and self.guided_from and not self.analyst.moving and not self.preview:
            slot = best_slot(self.state, self.hand, self.guided_from)
            if slot and slot != self.target:
                self.cursor.go(slot)
                self.changed_at = time.monotonic()
