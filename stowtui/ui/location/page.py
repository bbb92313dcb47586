"""The page of one location: what the user has hold of there, and what each key does with it."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.geometry import Size
from textual.widgets import OptionList

from engines.correction import Move, Reach
from engines.problem import Slot, overlapping
from engines.problem.naming import tonnes
from engines.ship import Finding, Ship, ship_breaches
from stowtui.configurator import (
    Command,
    Configurator,
    Outcome,
    State,
    Status,
    Verdict,
    commands,
    complete_line,
)
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.ship.lookup import spot_in
from stowtui.document import Document
from stowtui.ui import legend
from stowtui.ui.app import PATIENCE
from stowtui.ui.dialogs.dialog import Dialog, confirm
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.notes import notes_text
from stowtui.ui.dialogs.prompt import Prompt
from stowtui.ui.keyboard import Press
from stowtui.ui.keymap import CURSOR_ACTIONS, step_through
from stowtui.ui.location import advice, questions
from stowtui.ui.location.bay_grid import BayGrid
from stowtui.ui.location.cargo_list import CargoList
from stowtui.ui.location.cursor import Cursor, best_slot, next_open_slot
from stowtui.ui.location.marked_plan import MarkedPlan
from stowtui.ui.location.move_list import MoveList
from stowtui.ui.location.search import BackgroundSearch
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.destination import Destination
from stowtui.ui.pages.page import FRAME_LINES
from stowtui.ui.pages.plan_page import PlanPage
from stowtui.ui.pages.stepper import Milestone, Stepper
from stowtui.ui.ship.captions import breach_text, short_shift
from stowtui.ui.ship.finding import ask_container
from stowtui.ui.ship.inspection import differences
from stowtui.ui.text import FAINT, STRONG, line, spread
from stowtui.ui.wording import sentence, unlock_warning
from stowtui.vessel import sole_location

T = TypeVar("T")

_GLANCE_SECONDS = 0.04
"""Most answers come within this, and waiting for them spares a flash of question marks."""
_ANSWER_SECONDS, _SETTLE_SECONDS = 1.0, 2.0
"""The longest waits for the answer on one slot, and on all of them."""
_LIST_WIDTHS, _LIST_SHARE, _LIST_PAGE = (26, 52), 0.3, 10
_GRID_LINES = 5
"""In a window too low for these, the notes give way."""

_ALWAYS = CURSOR_ACTIONS | {"help", "palette", "redraw", "quit"}
_IN_PREVIEW = _ALWAYS | {"choose", "cancel", "go_to", "shade", "notes"}
_WHILE_MOVING = _IN_PREVIEW | {"find", "why", "swap", "move", "carry", "next_slot", "previous_slot", "jobs"}
_AT_CURSOR = (
    "choose",
    "carry",
    "remove",
    "keep_empty",
    "why",
    "move",
    "swap",
    "lift",
    "lock",
    "disrupt",
    "limits",
)
_NEED_ENGINE = (commands.Place, commands.Empty, commands.Fill, commands.Arrange)
_DOING = {"fill": "Filling", "why": "Looking for the cause", "repair": "Repairing"}
_HINT_WORDS = {"next_slot": "next", "next_container": "take one", "overview": "ship", "step_back": "back"}
"""Any other action goes by its own name."""


class LocationPage(PlanPage):
    introduction = (
        "The grid is marked for the container in hand. Every + leads to a complete valid plan, so you can "
        "never get stuck. With nothing in hand, choose a placed container to move it."
    )

    def __init__(self, file: OpenFile, configurator: Configurator, stepper: Stepper | None) -> None:
        super().__init__(file, stepper)
        self.configurator = configurator
        self.search = BackgroundSearch(self.app, configurator, self._on_answer, self.steer)
        self.cursor = Cursor(self.state.problem)
        self.grid, self.cargo, self.move_list = BayGrid(), CargoList(), MoveList()
        self.hand: str | None = None
        """The unplaced container that the grid is marked for."""
        self.preview: Outcome | None = None
        self.in_list = False
        self._guided_from: Slot | None = None
        """Set while the cursor goes by itself to the best slot near this one."""
        self._changed_at = time.monotonic()
        """When the marks or the guided cursor last changed."""
        self._listed, self._marks, self._notice = self.state, MarkedPlan(self.state), ""
        self._shared: tuple[Ship | None, list[Finding]] = None, []
        self._refused_repair: PartialPlan | None = None
        self._unguided: PartialPlan | None = None
        """Keys have waited long enough for a guide to this one."""
        self.cargo.rebuild(self.state)

    async def visit(self, destination: Destination) -> Destination:
        self.workspace.on_progress = self.search.on_progress
        self.hold_first()
        if destination.container and destination.container in self.state.problem.by_id:
            self.show_container(destination.container)
        elif destination.spot:
            self.go(destination.spot.slot)
        self.say(destination.message)
        await self.show()
        await self.app.painted()  # The engine's imports would hold up the first screen.
        self._changed_at = time.monotonic()
        self.search.resume()
        onward = await self.run()
        self.search.leave()
        return onward

    @property
    def state(self) -> State:
        return self.search.state

    @property
    def marks(self) -> MarkedPlan:
        moving, old = self.search.moving, self._marks
        reach = self.search.reach if moving else None
        parts = self.state, moving or self.hand, reach, self.preview or self._draft(), self.by_weight
        if parts != (old.state, old.hand, old.reach, old.preview, old.by_weight):
            self._marks = MarkedPlan(*parts)
        return self._marks

    def _draft(self) -> Outcome | None:
        """What a `fill` has so far, once it takes long enough to be watched."""
        if not (draft := self.search.draft) or not self.app.busy:
            return None
        added = (Move(name, None, slot) for name, slot in draft.plan.items() if name not in self.state.placed)
        return Outcome("", moves=tuple(added))

    @property
    def here(self) -> Slot:
        return self.cursor.slot(self.marks)

    @property
    def target(self) -> Slot:
        """The slot here for the container in hand."""
        return self.cursor.target(self.marks, self.marks.hand_length or self.here.length)

    @property
    def occupant(self) -> str | None:
        """Placed or forced."""
        return self.marks.occupants.get(self.here)

    # Drawing

    def body(self) -> ComposeResult:
        yield from (self.grid, self.cargo, self.move_list)

    def legend(self) -> list[Text]:
        return legend.full_legend()

    def redraw(self) -> None:
        marks, (width, height) = self.marks, self.app.size
        notes = self._notes(width - 2)[::-1][: max(0, height - FRAME_LINES - _GRID_LINES - 1)][::-1]
        least, most = _LIST_WIDTHS
        list_width = min(width // 2, max(least, min(most, int(width * _LIST_SHARE))))
        room = Size(width - list_width, max(0, height - FRAME_LINES - len(notes) - 1))
        self.grid.decks = [
            at for at in self.workspace.document.ship.across_lid(self.state.opened) if at.on_deck
        ]
        left_over = self.grid.show(marks, self.here, room, width - most)
        if notes:
            notes[0] = legend.appended(notes[0], left_over, width - 2)
        self.cargo.display, self.move_list.display = not self.preview, bool(self.preview)
        self.cargo.show(marks, self.here, self.in_list)
        if self.preview:
            self.move_list.show(marks, width - self.grid.size.width - 2)
        notes.append(advice.under_cursor(marks, self.here))
        self.show_frame((self._title(), STRONG), self._summary(), notes, self._advice(), self._hints())

    def _title(self) -> str:
        opened, alone = self.state.opened, len(self.workspace.document.locations) == 1
        untitled = alone and opened.title in ("", f"Location {opened.name}")
        return self.workspace.path.name if untitled else opened.title or opened.name

    def _summary(self) -> str:
        state = self.state
        if state.decided:
            answer = "" if state.ms is None else f"{state.ms:.0f} ms"
        else:
            answer = "thinking" if self.search.working else "undecided"
        weights = "exact" if state.groups is None else f"rounded +{tonnes(state.loss)}"
        parts = (
            "unsaved" * self.workspace.dirty,
            f"{len(state.placed)}/{len(state.problem.containers)} placed",
            f"cost {state.cost.total}",
            "restricted" * state.restricted,
            f"{state.engine} {weights} {answer}".strip(),
        )
        return "  ".join(filter(None, parts))

    def _notes(self, width: int) -> list[Text]:
        workspace, problem, colours = self.workspace, self.state.problem, self.app.colours
        if self.by_weight:
            notes = [legend.weight_line(*self.marks.weight_range, colours)]
        else:
            ports, guessed = sorted({c.port for c in problem.containers}), workspace.document.rotation_guessed
            notes = [legend.rotation_line(problem.ports, ports, guessed, width, colours)]
        is_area, warnings = len(workspace.parts(self.configurator.name)) > 1, len(workspace.document.warnings)
        if workspace.warning:
            notes.append(line((sentence(workspace.warning), colours.warning)))
        elif caveats := advice.caveats(self.state, is_area, warnings, self.app.keymap):
            notes.append(line((caveats, FAINT)))
        if len(workspace.document.locations) > 1 and (shift := short_shift(workspace.ship.shift)):
            notes[0] = spread(notes[0], (f"  {shift}", FAINT), width)
        return notes + [line((f"Script {self.stepper}", colours.good))] * bool(self.stepper)

    def _advice(self) -> str:
        state, search, label = self.state, self.search, self.key_for
        if search.progress:
            doing, share = search.progress
            keys = f"{label('cancel')} cancels, {label('engine')} switches the engine"
            return f"{sentence(doing)}… {share:.0%}; {keys}."
        if draft := search.draft:
            return f"So far, {draft.cost}."
        if self.preview:
            return f"Preview: {self.preview.message}.\nNothing changes until you accept."
        if search.moving:
            reach = search.reach.get(self.target, Reach.UNDECIDED)
            return advice.on_moving(state, search.moving, self.target, reach, self.app.size.width - 2)
        if state.feasible is False:
            breach = self.cargo.selection.breach if self.in_list and self.cargo.selection else None
            here = [breach.message] if breach else self.marks.breaches.get(self.occupant or "", [])
            return advice.on_broken_plan(state, here, self.app.keymap, self._is_beyond_repair)
        if not state.decided and (state.notice or search.trouble):
            return sentence(state.notice or search.trouble)
        if state.complete:
            if shared := [f for f in self._shared_breaches() if not f.breach.tolerated]:
                return f"Complete, but: {breach_text(shared[0])}"
            whole = "The plan" if sole_location(self.workspace.document) else "This location"
            forced = " The last containers are forced." * bool(state.unplaced)
            return f"{whole} is complete and valid.{forced}\n{sentence(str(state.cost))}"
        if self.hand:
            return advice.on_placing(state, self.hand, self.target, self.app.keymap)
        if not self.cargo.to_place:
            return f"The filter hides what is left to place: {label('cancel')} clears it."
        return f"Nothing in hand: {label('next_container')} takes a container.{advice.plans_left(state)}"

    @property
    def _is_beyond_repair(self) -> bool:
        return self._refused_repair is self.state.partial_plan

    def _shared_breaches(self) -> list[Finding]:
        """Of `lid`, `segregation` and the shift, which the location cannot see by itself."""
        ship = self.workspace.ship
        if self._shared[0] is not ship:
            found = ship_breaches(ship, self.workspace.parts(self.configurator.name))
            self._shared = ship, [each for each in found if each.locations or not ship.unplaced]
        return self._shared[1]

    def _hints(self) -> list[tuple[str, str]]:
        state, common, words = self.state, "undo save overview", {"choose": "place", "switch_pane": "list"}
        if self.preview:
            long = 2 * len(self.marks.moved) > self.grid.size.height - 2
            names, words = (
                "choose cancel" + " page_down" * long,
                {"choose": "accept", "page_down": "more moves"},
            )
        elif self.search.moving:
            names, words = (
                "choose cancel next_slot carry swap why",
                {"choose": "preview", "next_slot": "next slot"},
            )
        elif self.in_list:
            names, words = "choose switch_pane find filter sort", {"choose": "take", "switch_pane": "grid"}
        elif state.feasible is False:
            names = "repair" * (not self._is_beyond_repair)
            names += f" why {'breaches' * bool(state.breaches)} move {common} remove"
        elif self.hand and self.occupant in state.placed:
            names = f"move remove next_slot switch_pane {common}"
        elif self.hand and not state.complete:
            names = f"choose switch_pane next_slot fill why {common} remove next_container"
            words["next_container"] = "next container"
        else:
            names = (
                f"{'next_container fill' * (not state.complete)} move jobs disrupt {common} changes lift find"
            )
        return [(name, (_HINT_WORDS | words).get(name, name)) for name in f"step step_back {names}".split()]

    # Keys and clicks

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action not in (_IN_PREVIEW if self.preview else _WHILE_MOVING if self.search.moving else [action]):
            return False
        match action:
            case "next_slot" | "previous_slot":
                return self.marks.hand is not None
            case "next_container" | "previous_container":
                return bool(self.cargo.to_place)
            case "step" | "step_back":
                return self.stepper is not None
            case "overview" | "carry" | "highlight":
                return len(self.workspace.document.locations) > 1
            case "undo" | "redo":
                return self.workspace.can_undo if action == "undo" else self.workspace.can_redo
        return action != "fill" or bool(self.state.unplaced)

    async def take(self, press: Press) -> None:
        """A key typed before the screen could show its answer waits for that answer."""
        action, search = press.action, self.search
        typed_ahead = press.time < self._changed_at + PATIENCE
        uses_cursor = action in _AT_CURSOR or (action in CURSOR_ACTIONS and not self.in_list)
        uses_marks = action in ("next_slot", "previous_slot")
        if typed_ahead and uses_cursor and search.working and not self._cursor_is_settled():
            self.app.keyboard.waiting.appendleft(press)
            await search.until(self._cursor_is_settled)
        elif typed_ahead and uses_cursor and search.working and self._lacks_guide():
            self.app.keyboard.waiting.appendleft(press)
            await search.until(lambda: not self._lacks_guide(), _ANSWER_SECONDS)
            self._unguided = self.state.partial_plan
        elif not (typed_ahead and uses_marks) or await search.until(self._marks_are_known):
            await super().take(press)

    def on_bay_grid_clicked(self, event: BayGrid.Clicked) -> None:
        """A click goes there; a second one chooses."""
        if not self.in_list and event.half.overlaps(self.here):
            self.app.keyboard.act_next("choose")
        else:
            self.go_in_grid(event.half)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        row = self.cargo.row_number(event.option_index)
        if self.in_list and row == self.cargo.selected:
            self.app.keyboard.act_next("choose")
        elif row is not None and not self.search.moving:
            self.in_list = True
            self._select_row(row)

    def _cursor_is_settled(self) -> bool:
        guided = self.hand is not None and self._guided_from is not None and not self.search.moving
        return not guided or self.state.verdict(self.hand, self.target) is not Verdict.UNDECIDED

    def _lacks_guide(self) -> bool:
        """Whether the cursor may yet go to the slot of a good plan."""
        guided = self.hand is not None and self._guided_from is not None and not self.search.moving
        return guided and self.state.guide is None and self._unguided is not self.state.partial_plan

    def _marks_are_known(self) -> bool:
        return not self.search.moving and (self.hand is None or not self.state.undecided[self.hand])

    # The cursor and the hand

    def steer(self, action: str) -> None:
        if action == "switch_pane":
            self.in_list = not self.in_list and not self.search.moving and not self.preview
            self.cargo.select(self.hand or self.occupant)
        elif self.preview and action in ("page_up", "page_down"):
            self.move_list.steer(action)
        elif not self.in_list:
            self._guided_from = None
            self.cursor.step(action, self.marks)
            self._attend()
        elif action == "left":
            self.in_list = False
        else:
            self._select_row(step_through(action, self.cargo.selected, _LIST_PAGE, len(self.cargo.rows) - 1))

    def go(self, slot: Slot) -> None:
        """Does nothing for a position outside the hold."""
        if any(map(self.state.problem.has_slot, overlapping(slot))):
            self._guided_from = None
            self.cursor.go(slot)
            self._attend()

    def go_in_grid(self, slot: Slot) -> None:
        self.in_list = False
        self.go(slot)

    def hold(self, name: str | None, *, guide: bool = False) -> None:
        """With `guide`, the cursor goes to a valid slot."""
        self.hand, self._changed_at = name, time.monotonic()
        self.cargo.select(name)
        if guide:
            self._guided_from = self.here
        self._guide()
        self._attend()

    def hold_first(self) -> None:
        self.hold(self.cargo.first_of_class(0), guide=True)

    def _hold_next(self) -> None:
        """In restricted mode, the guide's slot for the next of the list may have no footing yet."""
        names = (row.members[0] for row in self.cargo.to_place)
        ready = filter(self.state.suggested, (self.hand, *names) if self.hand else ())
        self.hold(next(ready, self.hand), guide=True)

    def show_container(self, name: str) -> None:
        self.in_list = False
        self.cargo.select(name)
        if name in self.state.placed:
            self.go(self.state.placed[name])
        else:
            self.hold(name, guide=True)

    def _select_row(self, number: int) -> None:
        if number < len(self.cargo.rows):
            self.cargo.selected, row = number, self.cargo.rows[number]
            if row.to_place:
                self.hold(row.members[0])
            elif row.slot:
                self.go(row.slot)

    def _attend(self) -> None:
        """What is under the cursor is answered first: that slot, and then the container in hand."""
        state, here = self.state, self.here
        if state.decided:
            return
        slots = tuple(slot for slot in overlapping(here) if state.problem.has_slot(slot))
        hand_open = self.hand is not None and bool(state.undecided[self.hand])
        slot_open = any(state.domains.undecided[state.space.number[slot]].any() for slot in slots)
        hand_first = hand_open and (self.in_list or self._guided_from is not None or not slot_open)
        self.search.attend(self.hand if hand_first else slots if slot_open else None)

    def _guide(self) -> None:
        if self.hand and self._guided_from and not self.search.moving and not self.preview:
            slot = best_slot(self.state, self.hand, self._guided_from)
            if slot and slot != self.target:
                self.cursor.go(slot)
                self._changed_at = time.monotonic()

    def _on_answer(self) -> None:
        if self.state.partial_plan is not self._listed.partial_plan:
            self._follow_plan()
        self._guide()
        notice = self.state.notice or self.search.trouble
        if notice and notice != self._notice:
            self.say(sentence(notice), alarming=True)
        self._notice = notice
        self._attend()

    def _follow_plan(self) -> None:
        """After a placement the next of that class is in hand, or else the next class of the list."""
        self._listed, self._changed_at = self.state, time.monotonic()
        position, wanted = self.cargo.class_number(self.hand), self.hand or not self.cargo.to_place
        self.cargo.rebuild(self.state)
        if wanted and self.hand not in self.state.unplaced:
            self.hand = self.cargo.first_of_class(position or 0)
        self.cargo.select(self.hand)

    # Taking a step

    async def apply(self, step: Command | Outcome, then: Callable[[], None] | None = None) -> Outcome:
        """Applies a command or accepts a preview, and says what came of it. `then` follows a success."""
        name, before = self.configurator.name, self.workspace.document
        outcome = await self.search.call(
            lambda budget: self.workspace.apply(step, budget, name),
            "Deciding" if isinstance(step, Outcome) else _DOING.get(step.verb(), "Deciding"),
            needs_engine=isinstance(step, _NEED_ENGINE),
        )
        self.tell(outcome, self.search.cancelled)
        elsewhere = outcome.touched and self.workspace.parts(name).isdisjoint(outcome.touched)
        if outcome.ok and (outcome.scope not in ("", name) or elsewhere):
            self._follow_step(outcome, before)
        elif outcome.ok:
            if then:
                then()
            await self.search.until(lambda: bool(self.app.keyboard.waiting), _GLANCE_SECONDS)
        return outcome

    async def change(self, step: Callable[[], T], doing: str) -> T:
        return await self.search.call(lambda _: step(), doing)

    async def settle(self) -> None:
        # The last containers may turn out to be forced, and then they belong to the plan.
        await self.search.until(lambda: self.state.decided, _SETTLE_SECONDS)

    async def apply_and_show(self, command: Command) -> tuple[Outcome, Milestone]:
        """If one container came or went, the cursor shows where."""
        before = self.state.placed

        def show_difference() -> None:
            difference = before.items() ^ self.state.placed.items()
            if len(difference) == 1:
                ((name, slot),) = difference
                self.go(slot)
                if name in self.state.unplaced:
                    self.hold(name)

        return await self.apply(command, show_difference), self.milestone

    def _follow_step(self, outcome: Outcome, before: Document) -> None:
        """Goes to where a step was undone or redone."""
        container = next(iter(differences(before.ship, self.workspace.ship)), None)
        if outcome.scope:
            self.leave(Destination(outcome.scope, container, f"In {outcome.scope}: {outcome.message}"))
        else:
            self.leave(Destination(container=container, message=sentence(outcome.message)))

    # Finding

    def action_next_container(self, step: int = 1) -> None:
        position = self.cargo.class_number(self.hand)
        self.hold(self.cargo.first_of_class(min(step, 0) if position is None else position + step))

    def action_previous_container(self) -> None:
        self.action_next_container(-1)

    def action_next_slot(self, backwards: bool = False) -> None:
        self.in_list = False
        if slot := next_open_slot(self.marks, self.target, backwards):
            self.go(slot)
        else:
            self.say("No slot is known to be valid for it.")

    def action_previous_slot(self) -> None:
        self.action_next_slot(backwards=True)

    async def action_go_to(self) -> None:
        if slot := await questions.ask_slot(self.state.problem, self.here):
            self.go_in_grid(slot)

    async def action_find(self) -> None:
        if not (name := await ask_container(self.workspace.document)):
            return
        if (name := self.workspace.find(name)) not in self.state.problem.by_id:
            await self._to_ship(Destination(container=name, carry=self.workspace.ship.spot_of(name) is None))
        elif name in self.state.placed or not self.search.moving:
            self.show_container(name)

    async def action_filter(self) -> None:
        words = "Any of: a port or its letter, 20, 40, HC, reefer, locked, part of a number."
        if (text := await Prompt("Filter", str, words, self.cargo.filter).ask()) is not None:
            self._relist(text)

    def action_sort(self) -> None:
        self.cargo.next_order()
        self.say(f"The list is in order of {self.cargo.order}.")
        self._relist(self.cargo.filter)

    def _relist(self, words: str) -> None:
        self.cargo.filter, self.cargo.selected = words, 0
        self.cargo.rebuild(self.state)
        self.hold(self.cargo.first_of_class(0) or self.hand)

    # Placing

    async def action_choose(self) -> None:
        if outcome := self.preview:
            self.preview = self.search.moving = None
            await self.apply(outcome)
        elif self.search.moving:
            await self._drop(self.search.moving)
        elif self.in_list:
            await self._choose_row()
        elif not self.hand and self.occupant in self.state.placed:
            self._pick_up()
        elif name := self.hand or self.occupant:
            place = commands.Place(name, self.target if self.hand else self.here)
            if not (await self.apply(place, self._hold_next)).ok:
                await self.report(self.message, alarming=self.alarming)
        elif self.cargo.to_place:
            self.steer("switch_pane")

    async def _choose_row(self) -> None:
        self._select_row(self.cargo.selected)
        self.in_list = False
        if (name := self.hand) and self.cargo.selection and self.cargo.selection.to_place:
            await self.search.until(
                lambda: self.state.verdict(name, self.target) is not Verdict.UNDECIDED, _ANSWER_SECONDS
            )
            if self.state.verdict(name, self.target) in (Verdict.INVALID, Verdict.NOT_OFFERED):
                self.hold(name, guide=True)

    def action_cancel(self) -> None:
        if self.preview or self.search.moving:
            if not self.preview:
                self.search.move(None)
            self.preview = None
            self.say("Cancelled: nothing has changed.")
        elif self.search.progress:
            self.search.pause()
            self.say(f"Cancelled. {self.key_for('engine')} switches the engine; a command restarts it.")
        elif self.in_list:
            self.in_list = False
        elif self.cargo.filter:
            self._relist("")
        elif self.hand:
            self.hold(None)

    async def action_remove(self) -> None:
        name, here = self.occupant, self.here
        if name in self.marks.forced:
            self.say(f"{name} is forced, not placed: {self.key_for('why')} says by what.")
        elif name:
            self.go(here)
            await self.apply(commands.Remove(name), lambda: self.hold(name))
        elif here in self.state.kept_empty:
            await self.apply(commands.Release(here))
        else:
            self.say("There is no container here.")

    async def action_keep_empty(self) -> None:
        self.go(here := self.here)
        await self.apply(commands.Release(here) if here in self.state.kept_empty else commands.Empty(here))

    async def action_fill(self) -> None:
        await self.apply(commands.Fill())

    async def action_why(self) -> None:
        name, slot, outcome = self.occupant, self.target, None
        if moving := self.search.moving:
            # For a slot out of reach, the cause; for one in reach, why the others cannot all stay.
            if self.search.reach.get(slot, Reach.UNDECIDED) in (Reach.UNREACHABLE, Reach.UNDECIDED):
                outcome = await self._try_out(commands.Move(moving, slot), _DOING["why"])
            question = commands.Why(moving, slot)
        elif self.state.feasible is False:
            question = commands.Why()
        elif self.hand and name not in self.marks.forced:
            question = commands.Why(self.hand, slot)
        else:
            question = commands.Why(name) if name else commands.Why("empty", self.here)
        answer = await self.apply(question) if outcome is None or outcome.ok else outcome
        await self.explain(answer, self.search.cancelled)

    # Correcting

    async def action_move(self) -> None:
        if self.search.moving:
            await self._drop(self.search.moving)
        else:
            self._pick_up()

    async def action_swap(self) -> None:
        name, other = self.search.moving, self.occupant
        if name is None:
            self._pick_up()
            if self.search.moving:
                self.say(f"Go to the other container and press {self.key_for('swap')} again.")
        elif other is None:
            self.say("There is no container here to swap with.")
        else:
            await self._propose(commands.Swap(name, other))

    async def action_repair(self) -> None:
        await self._propose(commands.Repair())

    def _pick_up(self) -> None:
        name, problem = self.occupant, self.state.problem
        if name is None or name not in self.state.placed:
            self.say("Put the cursor on a placed container to move it.")
        elif name in problem.locked:
            reason = f" ({special})" if (special := problem.by_id[name].special) else ""
            self.say(f"{name} is locked{reason}: {self.key_for('lock')} unlocks it.", alarming=True)
        else:
            self.go_in_grid(self.state.placed[name])
            self._changed_at = time.monotonic()
            self.search.move(name)

    async def _drop(self, name: str) -> None:
        search, slot = self.search, self.target
        if slot == self.state.placed[name]:
            self.action_cancel()
        elif await search.until(lambda: slot in search.reach, _ANSWER_SECONDS):
            other = self.marks.occupants.get(slot) if search.reach.get(slot) is Reach.SWAP else None
            await self._propose(commands.Swap(name, other) if other else commands.Move(name, slot))

    async def _try_out(self, command: Command, doing: str) -> Outcome:
        return await self.search.call(lambda budget: self.configurator.preview(command, budget), doing)

    async def _propose(self, command: Command) -> None:
        outcome = await self._try_out(command, "Looking for the fewest moves")
        if outcome.status is Status.REFUSED and isinstance(command, commands.Repair):
            self._refused_repair = self.state.partial_plan
        if not outcome.ok:
            await self.explain(outcome, self.search.cancelled)
        elif outcome.moves:
            self.preview, self.in_list = outcome, False
        else:
            self.tell(outcome, self.search.cancelled)

    async def action_lift(self) -> None:
        if command := await questions.ask_lift(self.state, self.here.stack):
            await self.apply(command, self.hold_first)

    async def action_breaches(self) -> None:
        placed = self.state.placed
        own = [(b, sentence(b.message), b.slots) for b in self.state.breaches]
        shared = [
            (f.breach, breach_text(f), tuple(placed[name] for name in f.breach.containers if name in placed))
            for f in self._shared_breaches()
        ]
        items = [
            MenuItem("Tolerated: " * breach.tolerated + text, slots, detail=text)
            for breach, text, slots in sorted(own + shared, key=lambda entry: entry[0].tolerated)
        ]
        if not items:
            self.say("No placed container breaks a rule.")
        elif slots := await Menu("Breaches: choose one to go there", items).ask():
            self.go_in_grid(slots[0])

    async def action_lock(self) -> None:
        name, problem = self.occupant, self.state.problem
        if name is None:
            self.say("There is no container here.")
        elif name not in problem.locked:
            await self.apply(commands.Lock(name))
        else:
            container = problem.by_id[name]
            if not container.special or await confirm(
                "Unlock?", unlock_warning(container), "unlock", "keep it locked"
            ):
                await self.apply(commands.Unlock(name))

    async def action_disrupt(self) -> None:
        self.go(self.here)
        command = await questions.ask_disruption(
            self.state.problem,
            self.here,
            self.occupant or self.hand,
            partial(self._try_out, doing="Checking"),
        )
        if isinstance(command, commands.Add):
            await self.apply(command, lambda: self.show_container(command.name))
        elif command:
            await self.apply(command)

    async def action_limits(self) -> None:
        self.go(self.here)
        if command := await questions.ask_limit(self.state.problem, self.here.stack):
            await self.apply(command)

    async def action_allowance(self) -> None:
        if command := await questions.ask_allowance(self.state.problem):
            await self.apply(command)

    # The vessel and the settings

    async def action_overview(self) -> None:
        await self._to_ship(Destination())

    async def action_jobs(self) -> None:
        await self._to_ship(Destination(view="bay", action="jobs", back_to=self.configurator.name))

    async def action_highlight(self) -> None:
        await self._to_ship(Destination(view="side", action="highlight"))

    async def action_carry(self) -> None:
        if name := self.search.moving or (self.occupant if self.occupant in self.state.placed else self.hand):
            await self._to_ship(Destination(container=name, view="side", carry=True))
        else:
            self.say("Put the cursor on a container to carry it.")

    async def _to_ship(self, destination: Destination) -> None:
        """The cursor stays on its slot."""
        if self.search.moving:
            self.search.move(None)
        await self.settle()
        if not self.workspace.can_redo:  # A further step would end what can be redone.
            await self.change(lambda: self.workspace.place_forced(self.configurator.name), "Placing")
        self.leave(replace(destination, spot=spot_in(self.workspace.ship, self.configurator.name, self.here)))

    async def action_notes(self) -> None:
        await Dialog("Notes", notes_text(self.workspace.document, self.state.location)).ask()

    async def action_restricted(self) -> None:
        await self.apply(commands.Restricted("off" if self.state.restricted else "on"))

    async def action_engine(self) -> None:
        now = self.configurator.settings.options
        if engine := await questions.ask_engine(now.engine):
            options = replace(now, engine=engine)
            await self.change(lambda: self.configurator.use_engine(options), "Starting the engine")
            self.workspace.settings = replace(self.workspace.settings, options=options)
            self.say(f"The engine is {engine}.")

    # Scripts

    @property
    def milestone(self) -> Milestone:
        return Milestone(self.state.partial_plan, self.state.can_undo, self.state.restricted)

    def completions(self, text: str) -> list[str]:
        return complete_line(text, self.state)

    async def obey(self, command: Command) -> None:
        outcome, _ = await self.apply_and_show(command)
        if outcome.explanation or not outcome.ok:
            await self.explain(outcome, self.search.cancelled)
