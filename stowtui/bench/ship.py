"""Times a coordinator's steps on a whole ship, as the commands that a script or a key would give."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from engines.problem import Container, Part
from engines.ship import Spot
from engines.solving.budget import Budget
from stowtui.bench.cases import Case
from stowtui.bench.correction import PROOF_SECONDS, Timings
from stowtui.bench.record import Ending, Record
from stowtui.bench.stopwatch import Sample, Stopwatch
from stowtui.configurator import Command, Outcome, Settings, Status, commands
from stowtui.document import Document
from stowtui.vessel import WHOLE_SHIP
from stowtui.workspace import Workspace

_WHERES_A_MOVE = 3  # they are quick, and a percentile needs many
_LATE_CONTAINERS = 50
_FILLS = 3
_WEIGHTS_UPDATED = 500
_EXTRA_WEIGHT = 8_000_000  # grams
_MOST_REWEIGHED = 300_000  # grams, either way


def run(case: Case, record: Record, report: Callable[[], None]) -> None:
    assert case.document is not None
    for name, sample in _ShipTimer(case, case.document).measure():
        record.add(name, sample)
        report()
    record.end(Ending.DONE)


class _ShipTimer:
    """Every step starts from the repaired plan. The waiting cargo is the load list."""

    def __init__(self, case: Case, document: Document) -> None:
        self._settings = case.settings
        self._load_list = document.waiting
        self._workspace = self._opened(replace(document, waiting=()))
        self._random = random.Random(case.settings.options.seed)
        self._watch = Stopwatch()

    def measure(self) -> Timings:
        workspace, count = self._workspace, self._settings.moves
        outcome, _, sample = self._timed(commands.Repair(), self._settings.budget)
        yield "repair as it stands", sample
        workspace.accept(outcome)
        workspace.apply(commands.Tolerate())
        workspace.warm(Budget.unlimited())
        ship = workspace.ship
        cargo = [
            c for each in ship.locations for c in each.problem.containers if c.id not in each.problem.locked
        ]
        if not cargo:
            return
        spots = [Spot(each.name, slot) for each in ship.locations for slot in each.problem.slots]
        for container in self._random.choices(cargo, k=_WHERES_A_MOVE * count):
            yield "where", self._timed(commands.Where(container.id))[2]
        for container in self._random.choices(cargo, k=count):
            spot = self._random.choice([spot for spot in spots if spot.slot.length == container.length])
            outcome, first, last = self._timed(commands.Move(container.id, workspace.position(spot)))
            yield "move, first preview", first
            yield "move, proven", last._replace(settled=last.settled and (outcome.minimal or not outcome.ok))
        for _ in range(count):
            yield from self._repairs(cargo)
        yield from self._fills(cargo)
        yield "update", self._update(cargo)

    def _repairs(self, cargo: list[Container]) -> Timings:
        for kind, disruption in self._disruptions(cargo):
            if self._workspace.apply(disruption).ok:
                outcome, first, last = self._timed(commands.Repair())
                yield "repair, first plan", first
                proven = last._replace(settled=last.settled and (outcome.minimal or not outcome.ok))
                yield "repair, proven", proven
                yield f"- after {kind}", proven
                self._workspace.apply(commands.Undo())

    def _disruptions(self, cargo: list[Container]) -> Iterator[tuple[str, Command]]:
        workspace, choice = self._workspace, self._random.choice

        def position(container: Container, whole_cell: bool) -> str:
            spot = workspace.ship.spot_of(container.id)
            assert spot is not None
            cell = spot._replace(slot=spot.slot._replace(part=Part.FORTY))
            exists = workspace.ship.by_name[spot.location].problem.has_slot(cell.slot)
            return workspace.position(cell if whole_cell and exists else spot)

        yield "a lost cell", commands.Block(position(choice(cargo), True))
        if reefers := [container for container in cargo if container.reefer]:
            yield "a dead plug", commands.Unplug(position(choice(reefers), False))
        heavy, late = choice(cargo), choice(self._load_list or cargo)
        yield "8 t more", commands.Weight(heavy.id, f"{(heavy.weight + _EXTRA_WEIGHT) // 1000}kg")
        port, reefer = workspace.ship.ports[late.port], "reefer" if late.reefer else None
        size_type = late.size_type or f"{late.length}DV"
        yield "a late container", commands.Add("LATE", size_type, f"{late.weight // 1000}kg", port, reefer)

    def _fills(self, cargo: list[Container]) -> Timings:
        """Without a load list, the late containers are copies of some on board."""
        late = self._load_list or [replace(c, id=f"LATE{number}") for number, c in enumerate(cargo)]
        size = min(_LATE_CONTAINERS, len(late))
        lists = [(f"fill {_LATE_CONTAINERS}", tuple(self._random.sample(late, size))) for _ in range(_FILLS)]
        for name, waiting in (*lists, ("fill the load list", self._load_list)):
            if waiting:
                workspace = self._opened(replace(self._workspace.document, waiting=waiting))
                yield name, self._timed(commands.Fill(), self._settings.budget, workspace)[2]

    def _update(self, cargo: list[Container]) -> Sample:
        rows = [
            f"{c.id},{(c.weight + self._random.randint(-_MOST_REWEIGHED, _MOST_REWEIGHED)) // 1000}\n"
            for c in self._random.sample(cargo, min(_WEIGHTS_UPDATED, len(cargo)))
        ]
        with TemporaryDirectory() as folder:
            path = Path(folder, "weights.csv")
            path.write_text("".join(["Container,Weight (kg)\n", *rows]), encoding="utf-8")
            self._watch.restart()
            done = self._workspace.apply(commands.Update(str(path))).ok
            return self._watch.sample(settled=done and self._workspace.feasible() is not None)

    def _timed(
        self, command: Command, seconds: float = PROOF_SECONDS, workspace: Workspace | None = None
    ) -> tuple[Outcome, Sample, Sample]:
        """The outcome, the time to the first preview or else the end, and the time to the end."""
        previews: list[Sample] = []
        self._watch.restart()
        outcome = (workspace or self._workspace).preview(
            command,
            Budget(min(seconds, self._settings.budget)),
            on_update=lambda _: previews.append(self._watch.sample(settled=True)),
        )
        last = self._watch.sample(settled=outcome.status is not Status.UNDECIDED)
        return outcome, previews[0] if previews else last, last

    def _opened(self, document: Document) -> Workspace:
        return Workspace(document, Settings(self._settings.options), location=WHOLE_SHIP)
