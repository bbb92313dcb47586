"""Measures one case, in the process that calls it."""

from collections.abc import Callable

from engines.checker import is_valid_plan
from engines.errors import InputError
from stowtui.bench.cases import Case
from stowtui.bench.record import Record, Status
from stowtui.bench.second_opinion import compare
from stowtui.bench.stopwatch import peak_megabytes
from stowtui.bench.walk import Walk


def measure_case(case: Case, on_sample: Callable[[Record], None]) -> Record:
    record = case.new_record()
    measure = _corrections if case.settings.mode == "correction" else _walk
    try:
        measure(case, record, lambda: on_sample(record))
    except InputError as error:
        record.end(Status.FAILED, str(error))
    return record


def _walk(case: Case, record: Record, report: Callable[[], None]) -> None:
    walk = Walk(case.location, case.settings, record, report)
    walk.run()
    # Before the second opinions, whose memory is not the engine's.
    record.megabytes = peak_megabytes()
    compare(walk.space, walk.states, case.settings, record, report)


def _corrections(case: Case, record: Record, report: Callable[[], None]) -> None:
    from stowtui.bench.correction import measure

    location, settings = case.location, case.settings
    if not is_valid_plan(location.problem, location.plan):
        record.end(Status.SKIPPED, "it has no complete, valid stored plan")
        return
    for name, sample in measure(location, settings.options, seconds=settings.budget, moves=settings.moves):
        record.add(name, sample)
        report()
    record.megabytes = peak_megabytes()
    record.end(Status.DONE)
