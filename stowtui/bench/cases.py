"""Turns files and folders into the cases to measure: one for each location and seed."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from pathlib import Path

from engines.errors import InputError
from engines.problem import Container, Problem
from stowtui.bench.record import Ending, Record
from stowtui.bench.settings import MODES, BenchSettings
from stowtui.bench.variants import apply_settings
from stowtui.document import Document, Location
from stowtui.vessel import select_location

# With `_later_rules` they hold all that a rule reads of a container.
_CONTAINER_FIELDS = ("id", "length", "height", "weight", "port", "reefer", "size_type")
# No rule of a location reads the first two, and `_later_rules` has the others.
_UNKEYED_FIELDS = (
    "centres",
    "compartment",
    "stack_weights",
    "barred",
    "lid_barred",
    "forty_five",
    "tier_caps",
)
_VERSION_1_FIELDS = """
    blocked rules relaxed overstow max_overstows weight_limit height_limit limits_20 limit_40 address
    fore aft forty fore_plug aft_plug engine seed encoding magnitude solver savings_off dump_folder
    compile_seconds compile_megabytes cache_folder mode budget restricted groups without empty
    stop_at_timeout max_steps max_seconds moves baseline cross_check every
""".split()  # noqa: SIM905


@dataclass(frozen=True)
class Case:
    name: str
    location: Location
    settings: BenchSettings
    document: Document | None = None
    """For a mode that measures the whole ship."""

    @property
    def key(self) -> str:
        """Changes with the location's content and the settings, and not with the file's name."""
        location = self.location
        parts = location.problem, location.plan, location.kept_empty, self.settings
        ship = (
            [[(at.problem, at.plan) for at in self.document.locations], self.document.waiting]
            if self.document
            else []
        )
        return hashlib.sha256(
            json.dumps((*parts, *ship), default=_keyed, sort_keys=True).encode()
        ).hexdigest()

    def new_record(self) -> Record:
        problems = [each.problem for each in (self.document.locations if self.document else [self.location])]
        movable = [c for problem in problems for c in problem.containers if c.id not in problem.locked]
        classes = {(c.length, c.height, c.port, c.reefer, c.weight) for c in movable}
        cells, containers = sum(p.cell_count for p in problems), sum(len(p.containers) for p in problems)
        return Record(self.name, self.settings.options.seed, cells, containers, len(classes))


def list_files(paths: Sequence[Path], pattern: str = "*") -> list[Path]:
    """The files given, and the visible ones anywhere in the folders given."""
    files = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        inside = [
            file
            for file in sorted(path.rglob(pattern))
            if file.is_file() and not any(part.startswith(".") for part in file.relative_to(path).parts)
        ]
        if not inside:
            raise InputError(f"{path}: this folder has no files to measure")
        files += inside
    return list(dict.fromkeys(files))


def gather_cases(
    paths: Sequence[Path],
    read: Callable[[Path], Document],
    only: str | None,
    settings: BenchSettings,
    walks: int,
) -> tuple[list[Case], list[Record]]:
    """The cases, and a record for each file or location that cannot be measured."""
    options = settings.options
    seeded = [replace(settings, options=replace(options, seed=options.seed + n)) for n in range(walks)]
    cases: list[Case] = []
    refused: list[Record] = []
    for file in list_files(paths):
        try:
            document = read(file)
            locations = [select_location(document, only)] if only else document.locations
        except InputError as error:
            if file in paths:
                raise
            refused.append(Record(str(file), status=Ending.SKIPPED, note=str(error)))
            continue
        if not locations:
            refused.append(Record(str(file), status=Ending.SKIPPED, note="it has no hold location"))
        elif MODES[settings.mode].whole_ship:
            cases += [Case(str(file), locations[0], each, document) for each in seeded]
            continue
        for location in locations:
            name = str(file) if len(locations) == 1 else f"{file}:{location.name}"
            try:
                variant = apply_settings(location, settings)
                cases += [Case(name, variant, each) for each in seeded]
            except InputError as error:
                refused.append(Record(name, status=Ending.SKIPPED, note=str(error)))
    if not cases:
        raise InputError(f"nothing can be measured: {refused[0].name}: {refused[0].note}")
    return cases, refused


def _keyed(value: object) -> object:
    """A field that version 1 lacks counts only where it is set, so that stored results keep their keys."""
    if isinstance(value, Container):
        special = "; ".join(value.reasons())
        return {name: getattr(value, name) for name in _CONTAINER_FIELDS} | {"special": special}
    if is_dataclass(value):
        keyed = {
            field.name: getattr(value, field.name)
            for field in fields(value)
            if field.name in _VERSION_1_FIELDS or getattr(value, field.name) != field.default
            if field.name not in _UNKEYED_FIELDS
        }
        return keyed | _later_rules(value) if isinstance(value, Problem) else keyed
    if isinstance(value, frozenset):
        return sorted(value)
    return dict(value) if isinstance(value, Mapping) else str(value)


def _later_rules(problem: Problem) -> dict[str, object]:
    """Each counts only where it has an effect. Version 1 shared the weights, and locked every 45'."""
    cargo = problem.containers
    long = [c.id for c in cargo if c.feet > 40 and c.id not in problem.locked]
    limited = any(limit is not None for stack in problem.stacks for limit in stack.limits_20)
    rules: dict[str, object] = {
        "separate": limited and problem.rules.stack_weights == "separate",
        "45'": long and (long, [slot for slot in problem.slots if problem.cell(slot).forty_five]),
        "tier_caps": any(stack.on_deck for stack in problem.stacks) and problem.rules.tier_caps,
        "sides": [(c.id, c.deck_only, c.on_deck) for c in cargo if c.deck_only or c.on_deck is not None],
        "barred": [(n, sorted(slots)) for n, slots in (*problem.barred.items(), *problem.lid_barred.items())],
    }
    return {name: rule for name, rule in rules.items() if rule}
