"""The page of the whole ship: what the user has hold of, and what each key does with it."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.geometry import Size
from textual.widgets import DataTable

from engines.problem import Slot
from engines.problem.words import counted
from engines.ship import Ship, Spot
from stowtui.configurator import Command, Outcome, commands, complete_ship_line
from stowtui.signs import Sign
from stowtui.ui import legend
from stowtui.ui.app import PATIENCE, Control
from stowtui.ui.dialogs.dialog import Dialog, confirm
from stowtui.ui.dialogs.notes import notes_text
from stowtui.ui.engine_thread import post
from stowtui.ui.key_words import job_keys
from stowtui.ui.keymap import CURSOR_ACTIONS
from stowtui.ui.location import questions
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.destination import Destination
from stowtui.ui.pages.page import FRAME_LINES
from stowtui.ui.pages.plan_page import PlanPage
from stowtui.ui.pages.stepper import Milestone, Stepper
from stowtui.ui.ship import captions, finding
from stowtui.ui.ship.bays import bays_of
from stowtui.ui.ship.carry import Carry
from stowtui.ui.ship.highlight import Highlight, ask_highlight
from stowtui.ui.ship.inspection import differences
from stowtui.ui.ship.lookout import Lookout
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.ship.proposal import Proposal
from stowtui.ui.ship.views import ShipViews
from stowtui.ui.text import STRONG, line
from stowtui.ui.wording import sentence, unlock_warning
from stowtui.vessel import WHOLE_SHIP, neighbours, select_location

T = TypeVar("T")

_LEAST_BODY = 5
"""In a window too low for these lines, the notes give way."""
_LEAST_TITLE = 20
"""Columns; the cost gives way to them."""
_NO_LOCATION = "This file has no location.\nTo stow a list as cargo, run: stowtui LOCATION-FILE --cargo LIST"

_ALWAYS = frozenset({"help", "palette", "redraw", "quit"})
_WITHOUT_LOCATIONS = _ALWAYS | {"notes", "save", "save_as", "changes"}
_IN_PREVIEW = _ALWAYS | CURSOR_ACTIONS | {"choose", "cancel", "overview"}
_LOOKING = {
    "find",
    "go_to",
    "next_slot",
    "previous_slot",
    "next_bay",
    "previous_bay",
    "table",
    "shade",
    "zoom",
}
_WHILE_CARRYING = _IN_PREVIEW | _LOOKING | {"why", "swap", "move", "carry", "notes", "next_container"}
_WHILE_CARRYING |= {"jobs", "repair", "command", "save", "save_as", "undo", "redo"}
_IN_THE_BAY = {"move", "carry", "swap", "remove", "lock", "limits", "zoom"}
_SEARCHES = (commands.Move, commands.Swap, commands.Repair, commands.Fill)
_DOING = {"fill": "Filling", "why": "Looking for the cause", "repair": "Repairing"}
_HINT_WORDS = {
    "next_bay": "next bay",
    "next_container": "take waiting",
    "next_slot": "next",
    "open": "location",
    "overview": "ship",
    "step_back": "back",
    "switch_pane": "list",
    "mark": "mark area",
}
"""Any other action goes by its own name."""


class ShipPage(PlanPage):
    introduction = (
        "From the side, the bow is on the left, and each line of a bay is a bar of the ports in its tiers. "
        "Open a bay to see its deck, lids and hold from aft. Pick a container up there, and every slot of "
        "the ship that it can take is marked and counted. Nothing changes until you accept the preview."
    )

    def __init__(self, file: OpenFile, stepper: Stepper | None) -> None:
        super().__init__(file, stepper)
        self.lookout = Lookout(self.app, self.workspace, self.steer)
        drawable = any(bay.numbered for bay in bays_of(self.ship))
        self.views = ShipViews("side" if drawable else "table")
        self.proposal: Proposal | None = None
        self.highlight: Highlight | None = None
        self._marks = MarkedShip(self.ship)
        self._shift = self._cost = ""
        """They stay in sight while the next are worked out."""
        self._beyond_repair: Ship | None = None
        self._area: set[str] = set()
        self._answer: bool | None = None
        """Whether the preview is accepted."""

    async def show(self) -> None:
        self.lookout.follow()
        await super().show()
        await self.app.painted()  # The checks would hold up the first screen.
        self.lookout.resume()

    async def visit(self, destination: Destination) -> Destination:
        self.lookout.follow()
        if destination.spot:
            self.views.cursor.go(self.marks, destination.spot)
        self.say(destination.message)
        if destination.container:
            self.show_container(destination.container)
        self.views.view = destination.view or self.views.view
        await self.show()
        await self.perform(partial(self._arrive, destination))
        onward = await self.run()
        self.lookout.pause()
        return onward

    async def _arrive(self, destination: Destination) -> None:
        if destination.container and destination.carry:
            await self.carry(destination.container)
        if destination.command:
            await self.propose(destination.command)
        if destination.action:
            before = self.ship, self.highlight
            await self.act(destination.action)
            idle = self.ship is before[0] or destination.back_to == self.workspace.first_location
            if destination.back_to and idle and self.highlight is before[1] and not self.lookout.carry:
                spot = self.spot if self.spot and self.spot.location == destination.back_to else None
                self.leave(Destination(destination.back_to, message=self.message, spot=spot))

    @property
    def ship(self) -> Ship:
        return self.lookout.ship

    @property
    def marks(self) -> MarkedShip:
        old, lookout = self._marks, self.lookout
        parts = lookout.inspection, lookout.carry, self.highlight, self.by_weight
        if self.ship is not old.ship or parts != (old.inspection, old.carry, old.highlight, old.by_weight):
            self._marks = MarkedShip(self.ship, *parts)
        return self._marks

    @property
    def spot(self) -> Spot | None:
        """Under the cursor, where a single slot is in sight."""
        return self.views.cursor.spot(self.marks) if self.views.view == "bay" else None

    @property
    def occupant(self) -> str | None:
        spot = self.spot
        return spot and self.marks.of(spot.location).occupants.get(spot.slot)

    @property
    def target(self) -> Spot | None:
        """The slot here for the container in hand."""
        return self.spot and self.views.cursor.target(self.marks)

    # Drawing

    def body(self) -> ComposeResult:
        yield self.views

    def legend(self) -> list[Text]:
        return legend.full_legend(on_ship=True)

    def redraw(self) -> None:
        marks, (width, height), proposal = self.marks, self.app.size, self._shown_proposal
        notes = (
            proposal.facts(width - 2, self.workspace.document.this_port)
            if proposal
            else self._notes(width - 2)
        )
        notes = notes[: max(1, min(height // 3, height - FRAME_LINES - _LEAST_BODY))]
        room = Size(width, max(0, height - FRAME_LINES - len(notes)))
        if proposal:
            self.views.show_proposal(proposal, room)
        else:
            notes[0] = legend.appended(notes[0], self.views.show(marks, self._area, room), width - 2)
        if marks.inspection:
            self._shift = captions.short_shift(marks.inspection.shift)
            self._cost = f"cost {marks.inspection.cost.total}" * bool(marks.bays)
        self.show_frame(self._title(), self._summary(width), notes, self._advice(), self._hints())

    def _summary(self, width: int) -> str:
        facts = ["unsaved" * self.workspace.dirty]
        if not self._shown_proposal:
            facts += [self._shift, self._cost, captions.standing(self.marks)]
            if len("  ".join(facts)) > width - _LEAST_TITLE:
                facts.remove(self._cost)
        return "  ".join(filter(None, facts))

    @property
    def _shown_proposal(self) -> Proposal | None:
        return self.proposal if self.proposal and self.proposal.outcome else None

    def _title(self) -> Text:
        document = self.workspace.document
        name = document.title or self.workspace.path.name
        if self._shown_proposal or self.spot:
            part = "Preview" if self._shown_proposal else self.views.cursor.bay(self.marks).title
            return line((part, STRONG), "  ", name)
        size = f"  {counted(document.container_count, 'container')}"
        return line((name, STRONG), size * (not self._shift))

    def _notes(self, width: int) -> list[Text]:
        marks, colours, cursor, spot = self.marks, self.app.colours, self.views.cursor, self.spot
        ports, guessed = self.ship.ports, self.workspace.document.rotation_guessed
        if self.by_weight:
            notes = [legend.weight_line(*marks.weight_range, colours)]
        elif spot and marks.carry:
            notes = [
                captions.openings(
                    marks, cursor.bay(marks).section(cursor.place(marks).level.on_deck), colours
                )
            ]
        else:
            locations = cursor.bay(marks).locations if spot else ()
            shown = sorted({c.port for each in locations for c in each.problem.containers}) or range(
                len(ports)
            )
            notes = [legend.rotation_line(ports, shown, guessed, width, colours)]
        if self.workspace.warning:
            notes.append(line((sentence(self.workspace.warning), colours.warning)))
        if self.stepper:
            notes.append(line((f"Script {self.stepper}", colours.good)))
        if spot:
            notes.append(captions.of_slot(marks, spot, width))
        elif self.views.view == "side" and marks.bays:
            notes.append(
                captions.of_section(marks, cursor.bay(marks), cursor.place(marks).level.on_deck, colours)
            )
        elif self.views.view == "table" and marks.inspection:
            notes.append(line(sentence(str(marks.inspection.cost))))
        return notes

    def _advice(self) -> str:
        marks, label, proposal = self.marks, self.key_for, self._shown_proposal
        if proposal and proposal.outcome:
            keys = f"{label('cancel')} stops the search and keeps this plan."
            hint = keys if proposal.cheapening else "Nothing changes until you accept."
            return f"Preview: {proposal.outcome.message}.\n{hint}"
        if carry := marks.carry:
            target = self.target
            if not carry.best and target in (None, carry.origin):
                here = captions.no_opening(marks, self.app.keymap)
            elif target:
                here = captions.on_target(marks, target, label("choose"))
            else:
                here = f"{label('choose')} opens the bay at its best slot."
            return here if len(here) > self.app.size.width - 2 else f"{captions.on_carrying(marks)}\n{here}"
        if self._area:
            return f"{label('choose')} opens the marked locations as one area; stability is not checked."
        if not marks.bays:
            return _NO_LOCATION
        if marks.highlight and (note := marks.highlight.notes.get(self.occupant or "")):
            return f"{sentence(note)}.\n{self._outlook()}"
        return self.lookout.trouble or captions.breaches_of(marks, self.occupant) or self._outlook()

    def _outlook(self) -> str:
        marks, label, warnings = self.marks, self.key_for, self.workspace.document.warnings
        lines = list(filter(None, [captions.special_of(marks, self.occupant)]))
        if marks.highlight:
            keys = f"{label('next_slot')} goes to the next, {label('cancel')} ends the highlight"
            lines.append(f"{sentence(marks.highlight.label)}: {len(marks.highlighted):,} on board. {keys}.")
        if unplaced := self.ship.unplaced:
            keys = f"{label('next_container')} takes one, {label('fill')} places all"
            lines.append(f"{counted(len(unplaced), 'container')} without a slot: {keys}.")
        if marks.faults:
            cure = f"{label('repair')} looks for a repair"
            if self._beyond_repair is self.ship:
                cure = f"{job_keys('tolerate', self.app.keymap)} tolerates them"
            keys = f"{label('breaches')} lists them, {cure}"
            lines.append(f"Breaches are marked '!': {keys}.")
        if warnings and not self.spot:
            lines.append(f"{counted(len(warnings), 'warning')} about this file: {label('notes')} shows more.")
        if marks.inspection and self.views.view == "side":
            lines.append(sentence(str(marks.inspection.cost)))
        return "\n".join(lines[:2])

    def _hints(self) -> list[tuple[str, str]]:
        marks, view, words = self.marks, self.views.view, {"choose": "open bay"}
        undo = "undo save" if self.workspace.dirty else ""
        if proposal := self._shown_proposal:
            names = f"choose cancel {'down' * (len(proposal.moves) > 1)} {'overview' * bool(proposal.moves)}"
            words = {
                "choose": "accept",
                "cancel": "stop" if proposal.cheapening else "cancel",
                "down": "next move",
                "overview": "ends" if proposal.whole_ship else "ship",
            }
        elif marks.carry:
            names = (
                f"choose cancel next_slot switch_pane {'next_bay overview why' if view == 'bay' else 'table'}"
            )
            words = {"choose": "preview" if view == "bay" else "open bay", "next_slot": "next best"}
        elif view == "bay":
            names = (
                f"{'choose' * bool(self.occupant)} jobs {undo} next_bay overview open find disrupt lock zoom"
            )
            words = {"choose": "pick up"}
        elif view == "table":
            names, words = f"choose mark overview jobs find {undo} changes notes", {"choose": "open"}
        else:
            names = f"choose jobs find {undo} highlight table breaches changes notes"
        return [(name, (_HINT_WORDS | words).get(name, name)) for name in f"step step_back {names}".split()]

    # Keys and clicks

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if not self.ship.locations:
            return action in _WITHOUT_LOCATIONS
        if action not in (
            _IN_PREVIEW if self.proposal else _WHILE_CARRYING if self.lookout.carry else [action]
        ):
            return False
        match action:
            case "step" | "step_back":
                return self.stepper is not None
            case "undo" | "redo":
                return self.workspace.can_undo if action == "undo" else self.workspace.can_redo
            case "fill" | "next_container":
                return bool(self.ship.unplaced)
            case "mark":
                return self.views.view == "table"
            case "switch_pane":
                return not self.proposal
        return action not in _IN_THE_BAY or self.views.view == "bay"

    async def act(self, action: str) -> None:
        if action == "switch_pane" and self.applies(action):
            await self._list_best() if self.lookout.carry else self.action_table()
        else:
            await super().act(action)
        self.lookout.attend(None if self.proposal else self.target)

    def steer(self, action: str) -> None:
        if proposal := self._shown_proposal:
            proposal.steer(action)
        elif self.marks.bays:
            self.views.steer(action, self.marks)

    def on_ship_views_pointed(self, event: ShipViews.Pointed) -> None:
        """A click goes there; a second one chooses."""
        if not self.proposal and self.views.point(self.marks, event.offset):
            self.app.keyboard.act_next("choose")
        self.lookout.attend(None if self.proposal else self.target)

    def on_data_table_row_selected(self, event: DataTable.RowSelected) -> None:
        self.views.select(self.marks, event.cursor_row)
        self.app.keyboard.act_next("choose")

    # Going about

    def go(self, spot: Spot) -> None:
        self.views.cursor.go(self.marks, spot)
        self.views.view = "bay"

    def show_container(self, name: str) -> None:
        """Brings the cursor to it, in its bay."""
        for location in self.ship.locations:
            if name in location.plan:
                self.go(Spot(location.name, location.plan[name]))

    async def action_choose(self) -> None:
        marks, view, location = self.marks, self.views.view, self.views.location(self.marks)
        if self.proposal:
            self._answer = True
        elif view == "bay":
            await self.action_move()
        elif view == "table" and not marks.carry:
            self.action_open()
        elif location:
            section = (
                [location] if view == "table" else self.views.cursor.bay(marks).section(location.on_deck)
            )
            names = {each.name for each in section}
            self.views.view = "bay"
            if spot := next((spot for spot in self._stops() if spot.location in names), None):
                self.go(spot)

    def action_cancel(self) -> None:
        if self.proposal:
            self._answer = False
        elif self.lookout.carry:
            self.lookout.carry = None
            self.say("Cancelled: nothing has changed.")
        elif self._area:
            self._area = set()
        elif self.highlight:
            self.highlight = None
        elif self.views.view == "bay":
            self.views.view = "side"

    def action_overview(self) -> None:
        if self.proposal:
            self.proposal.whole_ship = not self.proposal.whole_ship
        else:
            self.views.view = "bay" if self.views.view == "side" else "side"

    def action_table(self) -> None:
        self.views.view = "side" if self.views.view == "table" else "table"

    def action_next_bay(self) -> None:
        self.views.cursor.step_along("right", self.marks)

    def action_previous_bay(self) -> None:
        self.views.cursor.step_along("left", self.marks)

    def action_open(self) -> None:
        if self._area:
            name, self._area = "+".join(self._area), set()
            self.leave(Destination(select_location(self.workspace.document, name).name))
        elif location := self.views.location(self.marks):
            self.leave(Destination(location.name, spot=self.spot))

    def action_mark(self) -> None:
        location = self.views.location(self.marks)
        if location and (location.name in self._area or neighbours(self.workspace.document, location.name)):
            self._area ^= {location.name}
            self.steer("down")
        else:
            self.say("This location has no neighbour in its bay.")

    def action_zoom(self) -> None:
        self.views.zoom()

    async def action_notes(self) -> None:
        location = self.views.location(self.marks) if self.spot else None
        await Dialog("Notes", notes_text(self.workspace.document, location)).ask()

    # Finding

    async def action_find(self) -> None:
        if name := await finding.ask_container(self.workspace.document):
            self.show_container(self.workspace.find(name))
            if not self.ship.spot_of(name):
                await self.carry(name)

    async def action_go_to(self) -> None:
        here = self.views.cursor.spot(self.marks)
        if spot := here and await finding.ask_spot(self.workspace, self.workspace.position(here)):
            self.go(spot)

    async def action_highlight(self) -> None:
        await self.lookout.checked()
        self.highlight = await ask_highlight(self.ship, self.marks.edited) or self.highlight

    async def action_breaches(self) -> None:
        inspection = await self.lookout.checked()
        if not inspection.findings:
            self.say("No placed container breaks a rule.")
        elif chosen := await finding.ask_breach(inspection):
            if spot := finding.spot_of_breach(self.ship, chosen):
                self.go(spot)
            self.say(captions.breach_text(chosen))

    async def action_next_slot(self, step: int = 1) -> None:
        await self.lookout.checked()
        marks, stops = self.marks, self._stops()
        here = self.target if marks.carry else self.spot
        if not stops:
            self.say(
                "It has no free slot and no swap." if marks.carry else "Nothing is highlighted or broken."
            )
        elif here and here in stops:
            self.go(stops[(stops.index(here) + step) % len(stops)])
        else:
            start = marks.reading_order(here)[:1] if here and not marks.carry else ()
            self.go(next((spot for spot in stops if marks.reading_order(spot) >= start), stops[0]))

    async def action_previous_slot(self) -> None:
        await self.action_next_slot(-1)

    def _stops(self) -> list[Spot]:
        """The best slots, or else the highlighted containers, or else the breaches."""
        marks = self.marks
        if marks.carry or marks.highlight:
            return marks.carry.best if marks.carry else marks.highlighted
        spots = filter(None, (finding.spot_of_breach(self.ship, each) for each in marks.faults))
        return sorted(set(spots), key=marks.reading_order)

    async def _list_best(self) -> None:
        if not self._stops():
            await self.action_next_slot()
        elif spot := await finding.ask_best(self.marks):
            self.go(spot)

    # Carrying

    async def carry(self, name: str) -> None:
        """Takes a container in hand. For one without a slot, the cursor goes to the best."""
        container, home = self.ship.find(name)
        if home and name in home.problem.locked:
            reason = f" ({container.special})" * bool(container.special)
            self.say(f"{name} is locked{reason}: {self.key_for('lock')} unlocks it.", alarming=True)
        elif home and home.closed:
            self.say(
                f"{home.name} is closed: cargo that is already on board stands on its lid.", alarming=True
            )
        else:
            carry = await self.lookout.call(partial(Carry.of, self.ship, name), "Looking for slots")
            self.lookout.carry = None if self.lookout.cancelled else carry
            if carry.best and not carry.origin and self.lookout.carry:
                self.go(carry.best[0])

    async def action_next_container(self) -> None:
        names, held = self.ship.unplaced, self.lookout.carry
        await self.carry(
            names[(names.index(held.name) + 1) % len(names) if held and held.name in names else 0]
        )

    async def action_move(self) -> None:
        carry, target, other = self.lookout.carry, self.target, self.occupant
        if carry is None or target is None:
            await self.carry(other) if other else self.say("Put the cursor on a container to pick it up.")
        elif target == carry.origin:
            self.action_cancel()
        elif other and carry.signs.get(target) is Sign.SWAP:
            await self.propose(commands.Swap(carry.name, other))
        else:
            await self.propose(commands.Move(carry.name, self.workspace.position(target)))

    action_carry = action_move

    async def action_swap(self) -> None:
        carry, other = self.lookout.carry, self.occupant
        if other is None:
            self.say("There is no container here to swap.")
        elif carry:
            await self.propose(commands.Swap(carry.name, other))
        else:
            await self.carry(other)
            if self.lookout.carry:
                self.say(f"Go to the other container and press {self.key_for('swap')} again.")

    # Taking a step

    async def change(self, step: Callable[[], T], doing: str) -> T:
        return await self.lookout.call(lambda _: step(), doing)

    async def apply(self, step: Command | Outcome) -> Outcome:
        """Applies a command or accepts a preview, and says what came of it."""
        doing = "Deciding" if isinstance(step, Outcome) else _DOING.get(step.verb(), "Deciding")
        outcome = await self.lookout.call(
            lambda budget: self.workspace.apply(step, budget, WHOLE_SHIP), doing
        )
        self.tell(outcome, self.lookout.cancelled)
        return outcome

    async def propose(self, command: Command) -> Outcome | None:
        """Previews a step. Returns it if it is accepted; a refusal is explained."""
        self.proposal = proposal = Proposal(self.ship, self.app.colours)
        try:
            outcome, cancelled = await self._deliberate(command, proposal)
            if outcome and outcome.ok:  # The preview stays until the step is taken, which spares a frame.
                return await self._accept(outcome)
        finally:
            self.proposal = None
            self.lookout.resume()
        if outcome and not cancelled and isinstance(command, commands.Repair):
            self._beyond_repair = self.ship
        if outcome is None:
            self.say("Cancelled: nothing has changed.")
        elif outcome.unmendable and isinstance(command, commands.Repair) and not cancelled:
            return await self._offer_the_rest(command, outcome)
        else:
            await self.explain(outcome, cancelled)
        return None

    async def _accept(self, outcome: Outcome) -> Outcome | None:
        taken = await self.apply(outcome)
        if taken.ok and outcome.transfers and self.views.view == "bay":
            self.go(outcome.transfers[0].target)
        return taken if taken.ok else None

    async def _deliberate(self, command: Command, proposal: Proposal) -> tuple[Outcome | None, bool]:
        """The outcome, unless the user turns it down, and whether the search was stopped."""
        app, loop = self.app, asyncio.get_running_loop()

        def offer(outcome: Outcome) -> None:
            if outcome.ok and outcome.revision and outcome.transfers != ():
                proposal.offer(outcome)
                self.lookout.stir()

        def conclude(job: asyncio.Future[Outcome]) -> None:
            proposal.improving = False
            if not job.exception():
                offer(job.result())

        job, token = self.lookout.begin(
            lambda budget: self.workspace.preview(
                command, budget, WHOLE_SHIP, lambda outcome: post(loop, partial(offer, outcome))
            )
        )
        job.add_done_callback(conclude)
        control, doing = (
            Control(token.set, self.steer, lambda: "keeps this plan" if proposal.cheapening else "cancels"),
            _DOING.get(command.verb(), "Looking for the fewest moves"),
        )
        try:
            await app.wait(lambda: not proposal.improving or proposal.outcome is not None, doing, control)
            if proposal.outcome is None:
                return job.result(), token.is_set()
            self._answer, shown_at = None, time.monotonic()
            while self._answer is None:
                press = await app.next_press()
                if (
                    press.action == "choose" and press.time < shown_at + PATIENCE
                ):  # It was not meant for a draft.
                    await app.wait(lambda: not proposal.improving, doing, control)
                    if token.is_set() and not isinstance(command, commands.Fill):
                        return None, True
                elif press.action == "cancel" and proposal.cheapening and not token.is_set():
                    token.set()
                    continue
                self.say("")
                await self.take(press)
            return proposal.outcome if self._answer else None, False
        finally:
            token.set()

    async def _offer_the_rest(self, command: commands.Repair, refusal: Outcome) -> Outcome | None:
        self.tell(refusal)
        if command.extent or len(refusal.unmendable) == len(self.ship.locations):
            await self.explain(refusal)
            return None
        details = refusal.explanation.details if refusal.explanation else ()
        text = "\n".join((self.message, "", *(f"- {sentence(detail)}" for detail in details))).strip()
        if await confirm("Mend the rest?", text, "mend the other locations", "leave all as it is"):
            self.say("")
            return await self.propose(commands.Repair("rest"))
        return None

    async def apply_and_show(self, command: Command) -> tuple[Outcome, Milestone]:
        before = self.ship
        outcome = await self.apply(command)
        for name in differences(before, self.ship)[:1] if self.ship.ports == before.ports else ():
            ship = next((s for s in (self.ship, before) if any(name in at.plan for at in s.locations)), None)
            if spot := ship and ship.spot_of(name):
                self.views.cursor.go(self.marks, spot)
        return outcome, self.milestone

    async def action_fill(self) -> None:
        await self.propose(commands.Fill())

    async def action_repair(self) -> None:
        await self.propose(commands.Repair())

    async def action_why(self) -> None:
        carry, target, name = self.lookout.carry, self.target, self.occupant
        if carry and target:
            question = commands.Why(carry.name, self.workspace.position(target))
        else:
            question = commands.Why(name if name in self.marks.breaches else None)
        await self.explain(await self.apply(question), self.lookout.cancelled)

    async def action_remove(self) -> None:
        if not (name := self.occupant):
            self.say("There is no container here.")
        elif (await self.apply(commands.Remove(name))).ok:
            self.say(f"{self.message}. {self.key_for('next_container')} takes it in hand.")

    async def action_lock(self) -> None:
        container, home = self.ship.find(self.occupant) if self.occupant else (None, None)
        if container is None or home is None:
            self.say("There is no container here.")
        elif container.id not in home.problem.locked:
            await self.apply(commands.Lock(container.id))
        elif not container.special or await confirm(
            "Unlock?", unlock_warning(container), "unlock", "keep it locked"
        ):
            await self.apply(commands.Unlock(container.id))

    async def action_disrupt(self) -> None:
        from stowtui.ui.jobs.loading import take_on  # The first picture does not wait for the jobs.
        from stowtui.ui.jobs.repairing import disrupt

        if not (spot := self.spot):
            await self.act("jobs")
        elif command := await questions.ask_disruption(
            self.ship.by_name[spot.location].problem, spot.slot, self.occupant, self.try_out
        ):
            if isinstance(command, commands.Add):
                await take_on(self, command)
            else:
                await disrupt(self, self._aimed(command, spot.location))

    async def action_jobs(self) -> None:
        from stowtui.ui.jobs.menu import run_jobs

        await run_jobs(self)

    async def action_limits(self) -> None:
        spot = self.spot
        if spot and (
            command := await questions.ask_limit(self.ship.by_name[spot.location].problem, spot.slot.stack)
        ):
            await self.apply(self._aimed(command, spot.location))

    def _aimed(self, command: Command, location: str) -> Command:
        """One that names a slot or a stack as its location does, for the ship."""
        if isinstance(slot := getattr(command, "slot", None), Slot):
            return replace(command, slot=self.workspace.position(Spot(location, slot)))  # type: ignore[call-arg]
        return commands.In(location, command) if isinstance(command, commands.Limit) else command

    # Scripts

    @property
    def milestone(self) -> Milestone:
        return Milestone(self.workspace.document, self.workspace.can_undo, self.workspace.settings.restricted)

    def completions(self, text: str) -> list[str]:
        return complete_ship_line(text, self.ship)

    async def obey(self, command: Command) -> None:
        if isinstance(command, commands.Where):
            self.show_container(name := self.workspace.find(command.container))
            await self.carry(name)
        elif isinstance(command, _SEARCHES):
            await self.propose(command)
        else:
            outcome, _ = await self.apply_and_show(command)
            await self.explain(outcome, self.lookout.cancelled)
