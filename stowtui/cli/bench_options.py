"""The options of `stowtui bench` that say what is measured."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from engines.solving.budget import DEFAULT_SECONDS
from engines.solving.options import ENGINES, SAVINGS
from stowtui.bench.settings import MODES, RACE, SIMPLIFICATIONS, BenchSettings
from stowtui.cli.choices import one_of
from stowtui.cli.flatten import OptionGroup
from stowtui.cli.options import Empty, Restricted, Solving


@dataclass(frozen=True)
class Measuring(OptionGroup):
    mode: Annotated[str, one_of((*MODES, RACE), "Walks, first answers, moves, ships or solvers.")] = "walk"
    restricted: Restricted = False
    empty: Empty = False
    without: Annotated[list[str] | None, one_of(SIMPLIFICATIONS, "Simplify; may be repeated.")] = None
    stop_at_timeout: Annotated[
        bool, typer.Option("--stop-at-timeout", help="End a walk at its first undecided step.")
    ] = False
    max_steps: Annotated[int | None, typer.Option(min=0, metavar="N", help="Cap on a walk's choices.")] = None
    max_seconds: Annotated[
        float | None, typer.Option(min=0, metavar="SECONDS", help="Cap on a walk's time.")
    ] = None
    moves: Annotated[
        int, typer.Option(min=1, metavar="N", help="Moves a location, in the correction mode.")
    ] = BenchSettings.moves
    baseline: Annotated[
        bool, typer.Option("--baseline", help="Run the plain CP-SAT model on the same states.")
    ] = False
    cross_check: Annotated[str | None, one_of(ENGINES, "Run a second engine on the same states.")] = None
    every: Annotated[int, typer.Option(min=1, metavar="N", help="Give those two only every Nth state.")] = (
        BenchSettings.every
    )
    no_saving: Annotated[list[str] | None, one_of(SAVINGS, "Switch off in SAT; may be repeated.")] = None
    dump: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write slow SAT queries here as DIMACS.")
    ] = None
    warm: Annotated[
        bool, typer.Option("--warm", help="Use the cache of compiled BDDs, which bench otherwise ignores.")
    ] = False

    def settings(self, solving: Solving) -> BenchSettings:
        options = solving.options()
        options = replace(
            options,
            engine="sat" if solving.engine is None and (self.no_saving or self.dump) else options.engine,
            savings_off=frozenset(self.no_saving or ()),
            dump_folder=self.dump,
            cache_folder=options.cache_folder if self.warm else None,
        )
        # An option named like a setting is that setting.
        alike = {name: value for name, value in vars(self).items() if hasattr(BenchSettings, name)}
        alike["without"] = frozenset(self.without or ())
        budget = DEFAULT_SECONDS if solving.budget is None else solving.budget
        return BenchSettings(options, budget=budget, groups=solving.groups, **alike)
