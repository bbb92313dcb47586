"""One location or area of a history, with the engine that answers for it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Self

from engines.correction import Reach, reach
from engines.errors import InputError
from engines.problem import Slot
from engines.quality.cheapest import Effort, OnCheaper
from engines.ship import as_opened
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.protocol import OnProgress
from stowtui.configurator import commands
from stowtui.configurator.commands import Command
from stowtui.configurator.confinement import Confinement
from stowtui.configurator.decider import Decider
from stowtui.configurator.dispatch import work_out
from stowtui.configurator.guide import Guide
from stowtui.configurator.history import History
from stowtui.configurator.lookup import find_container
from stowtui.configurator.outcome import STALE, Outcome, Revision, Status
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.scripts import opening_lines
from stowtui.configurator.settings import Settings
from stowtui.configurator.ship.builder import ShipBuilder
from stowtui.configurator.ship.dispatch import SHIP_ONLY, work_out_on_ship
from stowtui.configurator.state import State
from stowtui.configurator.step_builder import StepBuilder
from stowtui.configurator.surroundings import concerns_ship, vetted
from stowtui.configurator.syntax import as_command, keyword
from stowtui.document import Document, Location
from stowtui.vessel import select_location

Focus = str | Iterable[Slot] | None
"""A container, or some slots, to answer first."""


class _Visit(NamedTuple):
    """What a configurator has made of its locations in one revision."""

    locations: tuple[Location, ...]
    partial_plan: PartialPlan
    found: tuple[Location, ...]
    """The locations before this view's steps. A container that loses its slot goes back to its own."""
    opened: Location


class Configurator:
    """Used by one thread at a time; `state` may be read, and a budget cancelled, from any other.

    Opening searches nothing. A call without a budget gets `settings.seconds`.
    """

    def __init__(
        self,
        location: Location,
        settings: Settings | None = None,
        *,
        empty: bool = False,
        on_progress: OnProgress | None = None,
        history: History | None = None,
    ) -> None:
        """A workspace gives the `history` of its ship. Without one, the location has its own."""
        self.name = location.name
        self.settings = settings or Settings()
        if history is None:
            alone = Document(Path(), "", (location,), len(location.problem.containers))
            history = History(alone.with_ship(as_opened(alone.ship)))
        self._history = history
        self._parts = self._history.parts(self.name)
        self._empty = empty
        self._visits: dict[tuple[int, ...], _Visit] = {}
        self._decider = Decider(self.settings.options, on_progress)
        self.on_cheaper: OnCheaper = None
        """Gets each better plan while `fill` searches."""
        self._guide: Guide | None = None
        self._opening: list[str] = []
        self._seen: Revision | None = None
        self._arrive(self._visit())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def recording(self) -> list[str]:
        """The `recorded` line of every command accepted here."""
        return self._history.recordings.get(self.name, [])

    def close(self) -> None:
        """Free the engine. It starts again if it is needed."""
        self._decider.close()

    def run(self, command: Command | str, budget: Budget | None = None) -> Outcome:
        """Apply a command and examine the result, within one budget."""
        budget = self._budget(budget)
        outcome = self.apply(command, budget)
        self.examine(budget)
        return outcome

    def apply(
        self, command: Command | str, budget: Budget | None = None, *, trusted: bool = False
    ) -> Outcome:
        """Decide this command alone. Raises `InputError` if it cannot be read or names what is not here.

        `trusted` is for restoring a recording on the file that it was made on: nothing is searched.
        """
        command = self._own(command)
        if isinstance(command, commands.Undo | commands.Redo):
            outcome = self._history.retrace(command)
            if outcome.ok:
                self._decider.engines.notice = ""
                with suppress(InputError):  # the step gave the parts of this area different rules
                    self.refresh()
            return self._history.record(outcome)
        if isinstance(command, commands.Restricted):
            switch = keyword("switch", command.switch)
            self.settings = replace(self.settings, restricted=switch == "on")
            self.follow()
            self._begin_editing()
            self._publish()
            outcome = Outcome(f"restricted mode is {switch}", recorded=str(command), scope=self.name)
            return self._history.record(outcome)
        return self.accept(self._work_out(command, budget, trusted))

    def preview(self, command: Command | str, budget: Budget | None = None) -> Outcome:
        """What a command would do. The plan stays as it is until the outcome is given to `accept`."""
        outcome = self._work_out(self._own(command), budget, trusted=False)
        self.refresh()
        return outcome

    def accept(self, outcome: Outcome) -> Outcome:
        """Take exactly the previewed step, as one undo step."""
        step, history = outcome.step, self._history
        if outcome.revision is not None:
            if outcome.basis is not history.current:
                return STALE
            outcome = history.push(outcome.revision, outcome)
            with suppress(InputError):  # the step gave the parts of this area different rules
                self.refresh()
            return history.record(outcome)
        if step is None:
            self.refresh()  # a refusal may have proven something
            return outcome
        if outcome.basis is not self.follow():
            return STALE
        self._begin_editing()
        before, after = self._here, step.partial_plan
        outcome = history.push(self._revised(after, outcome.message), outcome)
        self._decider.engines.witness = step.witness or self._decider.engines.witness
        self._decider.note_step(before.partial_plan, after, step.feasible)
        self._arrive(before._replace(locations=history.locations(self._parts), partial_plan=after))
        return history.record(outcome)

    def follow(self) -> PartialPlan:
        """Catch up with the steps that were taken elsewhere in the workspace."""
        if self._history.current is not self._seen and (visit := self._visit()) is not self._here:
            self._arrive(visit)
        return self._here.partial_plan

    def refresh(self) -> State:
        self.follow()
        return self._publish(self.state.ms)

    def hand_over(self) -> None:
        """Work goes on in an overlapping view. From here on, each container belongs where it is now."""
        self._visits.pop(tuple(map(id, self._here.locations)), None)
        self._seen = None

    def prepare(self, budget: Budget | None = None) -> State:
        """Compile now what would otherwise be compiled on first need. Only cancelling the budget stops it."""
        self._decider.engines.prepare(self.follow().prepared, self._budget(budget))
        return self._publish(self.state.ms)

    def examine(
        self,
        budget: Budget | None = None,
        focus: Focus = None,
        on_update: Callable[[State], None] | None = None,
    ) -> State:
        """Decide every placement on offer, as far as the budget goes. A further call carries on."""
        started, budget = time.perf_counter(), self._budget(budget)
        partial, decider = self.follow(), self._decider
        update = (lambda: on_update(self._publish())) if on_update else None
        if focus is not None and not self.state.decided:
            decider.decide(partial, self.state.focus(focus), budget)
            if update:
                update()
        if not (decider.examined(partial) and self.state.decided):
            decider.survey(partial, self.settings.restricted, budget, update)
        return self._conclude(budget, started)

    def find_forced(self, budget: Budget | None = None) -> State:
        """Decide only what `feasible`, `forced` and `complete` need."""
        started, budget, partial = time.perf_counter(), self._budget(budget), self.follow()
        if not self.state.forced_decided:
            self._decider.settle_forced(partial, self.settings.restricted, budget)
        return self._conclude(budget, started)

    def idle(self, budget: Budget) -> State:
        """Use spare time: decide what is left, or else let the engine make later answers quicker."""
        partial = self.follow()
        if not self.state.decided:
            return self.examine(budget)
        if self.state.feasible:
            self._decider.engines.idle(partial.prepared, partial.choices, budget)
        return self._publish(self.state.ms)

    def plan_ahead(self, budget: Budget | None = None) -> State:
        """Find a good plan for `State.suggested`. It lasts for as long as the placements follow it."""
        partial, budget = self.follow(), self._budget(budget)
        if self.state.guide is None and not partial.all_placed:
            feasible, valid = self._decider.complete(partial, budget)
            if feasible:
                plan = self._builder(budget).cheapest(valid, Effort.QUICK).plan
                if not budget.cancel.is_set():
                    self._guide = Guide(partial, partial.prepared.filling(plan))
        return self._publish(self.state.ms)

    def reach(
        self,
        container: str,
        budget: Budget | None = None,
        on_update: Callable[[dict[Slot, Reach]], None] | None = None,
    ) -> dict[Slot, Reach]:
        """For each slot of its length, what it takes to move a placed container there."""
        partial = self.follow()
        return reach(
            partial.prepared.rounded,
            partial.plan,
            find_container(partial.problem, container),
            self._budget(budget),
            on_update=on_update,
            kept_empty=partial.kept_empty,
            seed=self.settings.options.seed,
        )

    def use_engine(self, options: EngineOptions) -> State:
        """Start an engine afresh, keeping the history. On `EngineUnavailable` the old one stays."""
        decider = Decider(options, self._decider.engines.on_progress)
        decider.engines.require(self.follow().prepared)
        decider.engines.witness = self._decider.engines.witness
        self._decider.close()
        self._decider, self.settings = decider, replace(self.settings, options=options)
        return self._publish()

    def mark_saved(self) -> State:
        """Note that the current state is on disk."""
        self._history.mark_saved(self._history.current.document)
        return self.refresh()

    def script(self, forced: bool = True) -> str:
        """The work so far as a script that leads from the opened file to the same plan."""
        lines = [*self.opening_lines(), *self.recording, *(self.closing_lines() if forced else ())]
        return "".join(f"{line}\n" for line in lines)

    def opening_lines(self) -> list[str]:
        """Those of a script that stand for the options."""
        if self.recording:
            return self._opening
        return opening_lines(self.state.problem, self.settings.groups, self._only_shown_empty)

    def closing_lines(self) -> list[str]:
        """Those that place the forced containers, where they complete the plan."""
        state = self.state
        return [f"{commands.Arrange(state.forced)}  # forced"] if state.complete and state.forced else []

    @property
    def _only_shown_empty(self) -> bool:
        """Under `empty`, a location that is merely looked at keeps its stored plan."""
        return self._empty and self._history.edited.isdisjoint(self._parts)

    def _begin_editing(self) -> None:
        self._opening = self.opening_lines()
        if self._only_shown_empty:
            self._history.start_empty(self._parts)
            self._arrive(self._here._replace(locations=self._history.locations(self._parts)))

    def _visit(self) -> _Visit:
        """A revision that was seen before gets the same partial plan, and with it its answers."""
        locations, revision = self._history.locations(self._parts), self._history.current
        ship = revision.document.ship
        if known := self._visits.get(tuple(map(id, locations))):
            partial = known.partial_plan
            confinement = Confinement.of(ship, self._parts, partial.problem)
            if confinement == partial.prepared.confinement:
                return known
            return known._replace(partial_plan=partial.with_problem(partial.problem, confinement))
        opened = location = select_location(revision.document, self.name)
        with suppress(InputError):  # in the file, the parts of this area have different rules
            opened = select_location(revision.opened, self.name)
        start = location.without_choices() if self._only_shown_empty else location
        partial = PartialPlan.of(
            start, self.settings.groups, Confinement.of(ship, self._parts, start.problem)
        )
        return _Visit(locations, partial, locations, opened)

    def _revised(self, after: PartialPlan, description: str) -> Revision:
        here = self._here
        base = here.locations[0] if len(here.locations) == 1 else here.opened
        edited = replace(base, problem=after.problem, plan=dict(after.plan), kept_empty=after.kept_empty)
        return self._history.revised(edited, here.found, description)

    def _own(self, command: Command | str) -> Command:
        command = as_command(command)
        if not isinstance(command, commands.In):
            return command
        if select_location(self._history.current.document, command.location).name != self.name:
            raise InputError(f"this is {self.name}, and not {command.location}")
        return as_command(command.command)

    def _arrive(self, visit: _Visit) -> None:
        self._here: _Visit = visit
        self._seen = self._history.current
        self._visits[tuple(map(id, visit.locations))] = visit
        if visit.partial_plan.all_placed and not visit.partial_plan.broken:
            self._decider.engines.witness = visit.partial_plan.plan
        self._publish()

    def _conclude(self, budget: Budget, started: float) -> State:
        self._decider.weigh_rounding(self._here.partial_plan, budget)
        return self._publish(1000 * (time.perf_counter() - started))

    def _work_out(self, command: Command, budget: Budget | None, trusted: bool) -> Outcome:
        self.follow()
        self._decider.engines.notice = ""
        if command.verb() in SHIP_ONLY:
            return self._work_out_on_ship(command, self._budget(budget), trusted)
        document = self._history.current.document
        outcome = work_out(self._builder(self._budget(budget), trusted, self.on_cheaper), command)
        if outcome.step and not trusted and concerns_ship(command, document.ship, self._parts):
            after = self._revised(outcome.step.partial_plan, "").document
            outcome = vetted(outcome, command, document.ship, after.ship)
        if outcome.status is Status.UNDECIDED and (notice := self._decider.engines.notice):
            return replace(outcome, message=f"undecided: {notice}")
        return outcome

    def _builder(self, budget: Budget, trusted: bool = False, on_cheaper: OnCheaper = None) -> StepBuilder:
        partial, document = self._here.partial_plan, self._history.current.document
        return StepBuilder(
            partial, document, self._parts, trusted, self.state, self._decider, budget, on_cheaper
        )

    def _work_out_on_ship(self, command: Command, budget: Budget, trusted: bool) -> Outcome:
        if not isinstance(command, commands.Where):
            self._begin_editing()
        basis = (
            self._revised(self._here.partial_plan, "") if self._only_shown_empty else self._history.current
        )
        return work_out_on_ship(ShipBuilder(basis, self.settings, budget, trusted, scope=self.name), command)

    def _publish(self, ms: float | None = None) -> State:
        partial, engines, history = self._here.partial_plan, self._decider.engines, self._history
        guide = self._guide.filling if self._guide and self._guide.serves(partial) else None
        if guide:
            self._decider.admit(partial, guide)
        self.state: State = State(
            partial,
            self._decider.known(partial),
            self._here.opened,
            self.settings.restricted,
            engines.label,
            history.can_undo,
            history.can_redo,
            not history.unsaved.isdisjoint(self._parts),
            engines.notice,
            self._decider.only_rounding.get(partial),
            ms,
            guide,
        )
        return self.state

    def _budget(self, budget: Budget | None) -> Budget:
        return budget or Budget(self.settings.seconds)
