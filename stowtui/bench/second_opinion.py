"""Puts the states of a finished walk to the baseline or to a second engine."""

import random
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from engines.errors import EngineGaveUp, EngineUnavailable
from engines.rules.space import Choices, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.protocol import Engine
from engines.solving.registry import create_engine
from engines.solving.survey import Survey, survey
from stowtui.bench.record import FIRST, Record
from stowtui.bench.settings import BenchSettings
from stowtui.bench.stopwatch import Stopwatch

SAME_STATES = "step, compared states"


@dataclass(frozen=True)
class WalkState:
    choices: Choices
    decided: bool
    feasible: bool | None
    packed: bytes
    """The valid and invalid masks, compressed so that they do not count towards the engine's memory."""

    @classmethod
    def of(cls, choices: Choices, answer: Survey) -> "WalkState":
        domains = answer.domains
        packed = zlib.compress(np.packbits([domains.valid, domains.invalid]).tobytes(), level=1)
        return cls(choices, answer.decided, domains.feasible, packed)

    def contradicts(self, other: Domains) -> bool:
        """Whether one says yes where the other says no. What either leaves undecided does not count."""
        packed = np.frombuffer(zlib.decompress(self.packed), np.uint8)
        bits = np.unpackbits(packed, count=2 * other.valid.size)
        valid, invalid = bits.astype(bool).reshape(2, *other.valid.shape)
        opposed = (valid & other.invalid) | (invalid & other.valid)
        return {self.feasible, other.feasible} == {True, False} or bool(opposed.any())


def compare(
    space: Space, states: list[WalkState], settings: BenchSettings, record: Record, report: Callable[[], None]
) -> None:
    # A random offset, or short walks would be seen only in their first and slowest state.
    rng = random.Random(f"{record.seed} {record.cells} {record.containers} {record.classes}")
    steps = range(rng.randrange(settings.every), len(states), settings.every)
    for name, create in _references(space, settings) if steps else ():
        record.series[SAME_STATES] = [record.answers[step] for step in steps if step]
        watch = Stopwatch()
        try:
            with closing(create()) as engine:
                engine.prepare(Budget(settings.prepare_seconds))
                for step in steps:
                    report()
                    if step:
                        watch.restart()
                    state = states[step]
                    answer = survey(engine, state.choices, Budget(settings.budget), settings.restricted)
                    sample = watch.sample(answer.decided, settings.budget)
                    record.add(name if step else f"{name}, {FIRST}", sample)
                    record.compared += 1
                    record.disagreements += state.contradicts(answer.domains)
        except (EngineGaveUp, EngineUnavailable) as error:
            record.note = f"{record.note}; {name}: {error}".removeprefix("; ")


def _references(space: Space, settings: BenchSettings) -> Iterator[tuple[str, Callable[[], Engine]]]:
    if settings.baseline:
        from stowtui.bench.baseline import Baseline

        yield Baseline.label, lambda: Baseline(space, settings.options.seed)
    if settings.cross_check:
        options = replace(settings.options, engine=settings.cross_check)
        yield settings.cross_check, lambda: create_engine(space, options)
