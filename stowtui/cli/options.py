"""The options that commands share. Nothing heavy is imported until one is used, so `--help` stays quick."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from engines.errors import InputError
from engines.problem import RELAXABLE, Rules
from engines.solving.budget import DEFAULT_SECONDS
from engines.solving.options import ENCODINGS, ENGINES, EngineOptions
from stowtui.cli.choices import one_of
from stowtui.cli.flatten import OptionGroup
from stowtui.examples import Example, example_named, example_path, resolve_path

if TYPE_CHECKING:
    from stowtui.configurator import Settings
    from stowtui.document import Document, Location

FILE_HELP = "A location, a BAPLIE, a container list, or the name of a bundled example."

File = Annotated[Path, typer.Argument(metavar="FILE", help=FILE_HELP, show_default=False)]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="Save here, in the format of the extension."),
]
Force = Annotated[bool, typer.Option("--force", help="Allow any output to replace any input file.")]
Empty = Annotated[bool, typer.Option("--empty", help="Start with only the locked containers placed.")]
Restricted = Annotated[bool, typer.Option("--restricted", help="Offer only the slots that have a footing.")]
Groups = Annotated[int | None, typer.Option(metavar="N", help="Round the weights up into N classes.")]
Seed = Annotated[int, typer.Option(min=0, max=2**31 - 1, metavar="N", help="Makes a run reproducible.")]
Seconds = Annotated[
    float | None,
    typer.Option(
        "--budget", min=0, metavar="SECONDS", help=f"For each step.  [default: {DEFAULT_SECONDS:g}]"
    ),
]


@dataclass(frozen=True)
class Reading(OptionGroup):
    """What a file leaves open, and changes to its rules."""

    location: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="One location; A+B opens neighbours as one, and all the whole ship."
        ),
    ] = None
    vessel: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="STAF, OpenVesselDefinition or an earlier BAPLIE; may be repeated."
        ),
    ] = None
    ports: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="The ports, in the order of the calls.")
    ] = None
    cargo: Annotated[Path | None, typer.Option(metavar="FILE", help="A load list to add, unplaced.")] = None
    stack_weight: Annotated[
        str | None, typer.Option(metavar="TONNES", help="The limit of stacks that have no weight limit.")
    ] = None
    stack_height: Annotated[
        str | None, typer.Option(metavar="METRES", help="The limit of stacks that have no height limit.")
    ] = None
    stack_weights: Annotated[
        Literal["separate", "shared"] | None,
        typer.Option(help="With shared, half the 40's count against each 20' limit."),
    ] = None
    tier_weights: Annotated[
        str | None, typer.Option(metavar="T,T,T", help="Caps on a deck container's weight, from level 2 up.")
    ] = None
    at: Annotated[str | None, typer.Option(metavar="PORT", help="Lock what was loaded at another port.")] = (
        None
    )
    max_shift: Annotated[
        str | None,
        typer.Option(
            metavar="LIMITS", help="Such as lcg=2000,tcg=300,vcg=200,bay=60: tonne-metres; bay in t."
        ),
    ] = None
    relax: Annotated[list[str] | None, one_of(RELAXABLE, "Switch a rule off; may be repeated.")] = None
    overstow: Annotated[
        Literal["column", "cell"] | None,
        typer.Option(help="With cell, ports are compared across fore and aft."),
    ] = None
    max_overstows: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Let N containers stand above an earlier one.")
    ] = None

    def read(self, path: Path) -> "Document":
        """The file, or the bundled example of that name, with these options applied."""
        return self.for_example(example_named(path))._read(resolve_path(path))

    def for_example(self, example: Example | None) -> "Reading":
        """With the example's profile and rotation, where none are given."""
        if example is None or example.vessel is None:
            return self
        return replace(
            self, vessel=self.vessel or [example_path(example.vessel)], ports=self.ports or example.ports
        )

    def _read(self, path: Path) -> "Document":
        from stowtui.amounts import parse_height_limit, parse_weight_limit
        from stowtui.formats import ReadOptions, read_document

        options = ReadOptions(
            vessel=[resolve_path(name) for name in self.vessel] if self.vessel else None,
            ports=None if self.ports is None else tuple(self.ports.replace(",", " ").split()),
            cargo=self.cargo and resolve_path(self.cargo),
            location=self.location,
            stack_weight=None if self.stack_weight is None else parse_weight_limit(self.stack_weight),
            stack_height=None if self.stack_height is None else parse_height_limit(self.stack_height),
            stack_weights=self.stack_weights,
            tier_weights=None if self.tier_weights is None else _tier_weights(self.tier_weights),
            at=self.at,
            max_shift=None if self.max_shift is None else _shift_limits(self.max_shift),
        )
        document = read_document(path, options)
        if not self.relax and self.overstow is None and self.max_overstows is None:
            return document
        locations = tuple(
            replace(location, problem=replace(location.problem, rules=self._rules(location.problem.rules)))
            for location in document.locations
        )
        return replace(document, locations=locations)

    @property
    def part(self) -> str | None:
        """The location or area that was asked for, unless that is the whole ship."""
        from stowtui.vessel import WHOLE_SHIP

        return None if self.location is None or self.location.lower() == WHOLE_SHIP else self.location

    def chosen(self, document: "Document") -> tuple["Location", ...]:
        """The location that was asked for, or else all."""
        from stowtui.vessel import select_location

        return document.locations if self.part is None else (select_location(document, self.part),)

    def inputs(self, path: Path) -> list[Path]:
        return [resolve_path(name) for name in (path, *(self.vessel or ()), self.cargo) if name]

    def flags(self) -> dict[str, str]:
        """The options given that change what `read` returns, in a form that does not depend on the folder."""
        given = {name: value for name, value in vars(self).items() if value not in (None, [])}
        for name, paths in (("vessel", self.vessel), ("cargo", self.cargo and [self.cargo])):
            if paths:
                given[name] = f" --{name} ".join(str(resolve_path(path).resolve()) for path in paths)
        if self.relax:
            given["relax"] = ",".join(sorted(set(self.relax)))
        if self.cargo is None:
            given.pop("location", None)
        return {f"--{name.replace('_', '-')}": str(value) for name, value in given.items()}

    def _rules(self, stored: Rules) -> Rules:
        return replace(
            stored,
            relaxed=stored.relaxed | frozenset(self.relax or ()),
            overstow=self.overstow or stored.overstow,
            max_overstows=stored.max_overstows if self.max_overstows is None else self.max_overstows,
        )


def _tier_weights(text: str) -> tuple[int, ...]:
    from stowtui.amounts import parse_weight_limit
    from stowtui.formats.text import at

    with at("--tier-weights"):
        return tuple(parse_weight_limit(word) for word in text.split(","))


def _shift_limits(text: str) -> dict[str, int]:
    from engines.ship import Moments
    from stowtui.amounts import METRE, TONNE, parse_amount, parse_weight_limit

    limits: dict[str, int] = {}
    for entry in text.split(","):
        name, _, amount = (word.strip() for word in entry.lower().partition("="))
        if name in limits or name not in (*Moments._fields, "bay") or not amount:
            raise InputError(
                f"--max-shift cannot take '{entry}': write it like lcg=2000,tcg=300,vcg=200,bay=60"
            )
        if name == "bay":
            limits[name] = parse_weight_limit(amount, "t")
        else:
            limits[name] = parse_amount(amount, METRE, f"--max-shift {name}", limit=True) * TONNE
    return limits


@dataclass(frozen=True)
class Solving(OptionGroup):
    """The engine and its limits."""

    engine: Annotated[str | None, one_of(ENGINES, "[default: auto]")] = None
    encoding: Annotated[str | None, one_of(ENCODINGS, "For the sat engine.")] = None
    magnitude: Annotated[
        int, typer.Option(min=1, max=64, metavar="M", help="Digits of the compact encoding.")
    ] = EngineOptions.magnitude
    solver: Annotated[str | None, typer.Option(metavar="NAME", help="A solver of python-sat.")] = None
    groups: Groups = None
    budget: Seconds = None
    compile_seconds: Annotated[
        float | None,
        typer.Option(
            min=0,
            metavar="SECONDS",
            help=f"Cap on a BDD compile.  [default: --budget, or {EngineOptions.compile_seconds:g}]",
        ),
    ] = None
    compile_megabytes: Annotated[
        int, typer.Option(min=1, metavar="MB", help="Memory cap on a BDD compile.")
    ] = EngineOptions.compile_megabytes
    cache: Annotated[bool, typer.Option(help="Keep compiled BDDs in the user's cache folder.")] = True
    seed: Seed = 0

    def options(self) -> EngineOptions:
        from platformdirs import user_cache_path

        caps = (self.compile_seconds, self.budget, EngineOptions.compile_seconds)
        return EngineOptions(
            engine=self.engine or ("sat" if self.encoding or self.solver else EngineOptions.engine),
            seed=self.seed,
            encoding=self.encoding,
            magnitude=self.magnitude,
            solver=self.solver,
            compile_seconds=next(cap for cap in caps if cap is not None),
            compile_megabytes=self.compile_megabytes,
            cache_folder=user_cache_path("stowtui") / "bdd" if self.cache else None,
        )

    def unused_on_ship(self) -> list[str]:
        """The flags given that concern only the engines of a location."""
        return [f"--{name}" for name in ("engine", "encoding", "solver", "groups") if getattr(self, name)]

    def settings(self, restricted: bool = False) -> "Settings":
        from stowtui.configurator import Settings

        seconds = DEFAULT_SECONDS if self.budget is None else self.budget
        return Settings(self.options(), restricted, self.groups, seconds)
