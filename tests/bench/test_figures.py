import subprocess
import sys
from dataclasses import replace

import psutil
import pytest

from engines.errors import EngineGaveUp, InputError
from engines.problem.generator import generate
from engines.solving.options import EngineOptions
from stowtui.bench import race_table
from stowtui.bench.cases import Case
from stowtui.bench.paper import PaperTable
from stowtui.bench.record import STEP, Ending, Record
from stowtui.bench.report import run_report, totals
from stowtui.bench.second_opinion import SAME_STATES
from stowtui.bench.settings import BenchSettings
from stowtui.bench.stopwatch import Sample, Stopwatch, peak_megabytes, running_peak_megabytes
from stowtui.bench.store import Store
from stowtui.document import Location


def record(*seconds, size=(14, 10, 5), status=Ending.DONE, settled=True):
    return Record("x", 0, *size, status, series={STEP: [Sample(s, s / 2, settled) for s in seconds]})


def case(cells=14, containers=10, groups=5, name="x", **settings):
    return Case(name, Location("1", generate(cells, containers, groups, 0)[0]), BenchSettings(**settings))


def test_steps_are_pooled_with_those_of_files_that_did_not_finish():
    records = [record(*(n / 1000 for n in range(1, 99))), record(10, 10, status=Ending.TIME, settled=False)]
    figures = totals(records)["series"][STEP]
    assert figures.wall_ms == {
        "mean": 248.51,
        "median": 50,
        "p90": 90,
        "p95": 95,
        "p99": 10_000,
        "max": 10_000,
    }
    assert (figures.count, figures.settled, figures.cpu_ms["median"]) == (100, 0.98, 25)


def test_the_speedup_compares_the_same_states():
    one = record(9, 9, 0.002)
    one.series |= {SAME_STATES: one.series[STEP][2:], "baseline": [Sample(1, 1, True)]}
    assert totals([one])["baseline_speedup"] == 500


def test_the_report_lists_every_case_that_is_not_clean():
    records = [replace(record(1, status=status), name=f"{status}\x1b.txt") for status in Ending]
    text = run_report([*records, record(10, settled=False)], BenchSettings(), per_file=False).as_text()
    assert all(
        (f"- {status}: {status}\ufffd.txt" in text) == (status is not Ending.DONE) for status in Ending
    )
    assert "- done: x: 1 of 1 answers undecided" in text


def test_the_papers_tables_have_their_rows():
    assert [len(PaperTable.parse(number, "5").rows) for number in (1, 2, 4)] == [34, 34, 35]
    assert [PaperTable.parse(n, "5").adapt(BenchSettings()).restricted for n in (2, 4)] == [False, True]


def test_a_table_selects_by_content():
    cases = [case(14, 5, 5), case(14, 10, 10), case(14, 10, 5), case(15, 10, 10), case(88, 30, 10)]
    assert PaperTable.parse(1, "10").select(cases) == cases[:2]
    assert PaperTable.parse(4, "5,10").select(cases) == cases[4:]
    with pytest.raises(InputError, match="no file has"):
        PaperTable.parse(4, "6").select(cases)


def test_a_table_has_times_and_time_and_mem_cells():
    report = PaperTable.parse(1, "5,10").report(
        [
            record(1, 3, size=(14, 5, 5)),
            record(size=(14, 10, 5), status=Ending.TIME),
            record(size=(14, 10, 10), status=Ending.MEMORY),
            record(1, size=(24, 10, 5)),
            record(10, size=(24, 10, 5), settled=False),
        ]
    )
    rows = [" ".join(line.replace("|", " ").split()) for line in report.lines]
    assert rows[4:8] == ["14 5 2.000 3.000 2.000 3.000", "14 10 Time Mem", "24 5 - -", "24 10 Time -"]
    assert rows[-2:] == ["walked 1/34 1/34", "paper 34/34 20/34"]


def test_a_race_is_counted_as_in_table_3():
    times = {"a": {"x": 5, "y": 100}, "b": {"x": None, "y": 59}, "c": {"x": None, "y": None}}
    data = race_table.race_report(times, ["x", "y"], 300).data
    assert data["limits"] == [10, 60, 300]
    assert (data["solvers"], data["unsolved_by_all"]) == ({"x": [1, 0, 0, 2], "y": [0, 1, 1, 1]}, [2, 1, 1])


def test_a_solver_that_crashes_is_listed_and_counts_as_unsolved(tmp_path, monkeypatch):
    def crash(query, solver, seconds):
        raise EngineGaveUp("it died")

    monkeypatch.setattr(race_table, "race", crash)
    (tmp_path / "q.cnf").touch()
    data = race_table.run_races(
        [tmp_path / "q.cnf"], BenchSettings(EngineOptions(solver="x")), Store(None), lambda *_: None
    ).data
    assert (data["solvers"], data["crashes"]) == ({"x": [0, 0, 0, 1]}, ["it died"])


def test_the_key_follows_content_and_settings_but_not_the_name():
    others = [case(groups=6), case(budget=1), case(options=EngineOptions(seed=1)), case(restricted=True)]
    assert case().key == case(name="y").key
    assert len({other.key for other in (case(), *others)}) == 5


def test_the_results_file_survives_a_torn_line(tmp_path):
    path = tmp_path / "results"
    for key in "ab":
        Store(path).add(key, record(1, 2))
    path.write_bytes(path.read_bytes()[:-9])
    Store(path).add("c", record(3))
    store = Store(path)
    assert (store.records, store.damaged) == ({"a": record(1, 2), "c": record(3)}, 1)


def test_another_file_is_never_taken_for_results(tmp_path):
    path = tmp_path / "notes"
    path.write_text("mine")
    with pytest.raises(InputError, match="not a results file"):
        Store(path)
    assert path.read_text() == "mine"


def test_a_child_process_counts_in_time_and_memory():
    work = "import time\nlen(b'x' * 2**27)\nwhile time.process_time() < 0.3: pass\nprint(flush=True)\ninput()"
    watch = Stopwatch()
    with subprocess.Popen(
        [sys.executable, "-c", work], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        running = watch.sample(True).cpu
        assert running_peak_megabytes([psutil.Process(child.pid)]) > 128
        child.communicate(b"\n")
    assert 0.25 < running <= watch.sample(True).cpu + 0.05
    assert peak_megabytes() > 128
