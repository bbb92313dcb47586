"""`generate`, `bench` and `show` through the command line, and bench's processes."""

import json
import signal
import subprocess
import sys
from xml.etree import ElementTree

import psutil
import pytest

from engines.checker import is_valid_plan
from engines.problem.generator import generate
from stowtui.bench import runner
from stowtui.bench.cases import Case
from stowtui.bench.record import Ending
from stowtui.bench.settings import BenchSettings
from stowtui.cli import main
from stowtui.document import Location
from stowtui.formats import read_document


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        monkeypatch.setattr(sys, "argv", ["stowtui", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        printed = capsys.readouterr()
        assert end.value.code == status, printed
        return printed.err if status == 2 else printed.out

    (tmp_path / "set").mkdir()
    run("generate --cells 14 --containers 5 -o set/a.toml")
    return run


@pytest.mark.parametrize("name", ["out.toml", "out.txt"])
def test_generate_writes_a_location_with_a_valid_plan(run, tmp_path, name):
    run(f"generate --cells 30 --containers 28 --varied --seed 3 -o {name}")
    (location,) = read_document(tmp_path / name).locations
    assert (location.problem.cell_count, len(location.plan)) == (30, 28)
    assert is_valid_plan(location.problem, location.plan)


def test_generate_prints_what_it_would_write(run, tmp_path):
    assert run("generate --cells 14 --containers 5") == (tmp_path / "set/a.toml").read_text()
    assert "slot =" not in run("generate --empty")


def test_bench_leaves_no_file_out_and_resumes(run, tmp_path, monkeypatch):
    location = (tmp_path / "set/a.toml").read_text()
    (tmp_path / "set/b.toml").write_text(location.replace("weight_limit_t = ", "weight_limit_t = 0."))
    (tmp_path / "set/notes").write_text("not a location")
    command = "bench set --engine sat --jobs 2 --budget 600 --results kept"
    report = json.loads(run(f"{command} --json"))
    assert [entry["status"] for entry in report["locations"]] == ["done", "infeasible", "skipped"]
    assert (report["series"]["first answer"]["count"], report["series"]["step"]["settled"]) == (2, 1)
    assert report["peak_mb"] > 10

    monkeypatch.setattr(runner, "Worker", lambda case: pytest.fail("measured again"))
    text = run(f"{command} --per-file -o report.json")
    assert json.loads((tmp_path / "report.json").read_text()) == report
    assert "- infeasible: set/b.toml" in text
    assert "- skipped: set/notes" in text


def test_bench_fills_a_table_of_the_paper(run):
    table = json.loads(run("bench set --engine sat --budget 600 --table 2 --columns 5,10 --json"))["table"]
    assert table["walked"] == {"5": 1, "10": 1}


def test_bench_measures_corrections(run):
    report = json.loads(run("bench set --mode correction --moves 2 --budget 600 --json"))
    assert (report["statuses"], report["series"]["preview"]["count"]) == ({"done": 1}, 2)


@pytest.mark.parametrize("compiled", [False, True])
def test_bench_says_once_when_the_kernel_is_not_compiled(run, monkeypatch, compiled):
    said = []
    monkeypatch.setattr("engines.auto.kernel.is_compiled", lambda: compiled)
    monkeypatch.setattr("stowtui.cli.opening.warn", said.append)
    run("bench set --mode first --walks 2")
    assert ["not compiled" in line for line in said] == ([] if compiled else [True])


def test_bench_races_solvers(run, tmp_path):
    (tmp_path / "set/query.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")
    report = json.loads(run("bench set --mode race --solver minisat,glucose --budget 3000 --json"))
    assert report["solvers"] == {"minisat": [1, 0, 0, 0], "glucose": [1, 0, 0, 0]}


def test_show_writes_each_format(run, tmp_path):
    assert "5 of 5 placed" in run("show set/a.toml")
    for name in ("plan.svg", "plan.HTML"):
        assert run(f"show set/a.toml -o {name}") == ""
    assert ElementTree.parse(tmp_path / "plan.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "plan.HTML").read_text() == run("show set/a.toml --format html")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate --cells 601", "from 1 to 600"),
        ("bench missing.txt", "cannot read missing.txt"),
        ("bench set --table 3", "--mode race"),
        ("bench set --table 1 --columns 4", "from 5 to 10"),
        ("bench set --table 4", "no file has"),
        ("bench set --groups 1", "the least that works"),
        ("bench set --engine sat --solver none", "no solver 'none'"),
        ("bench set --engine bdd --dump slow", "need --engine sat"),
        ("bench set --budget inf", "number of seconds"),
        ("bench set --mode race", "no files"),
        ("bench set --results set/a.toml", "not a results file"),
        ("bench set -o set/a.toml", "is an input"),
        ("show set/a.toml -o plan.pdf", ".svg"),
        ("show set/a.toml --format text -o set/a.toml", "is an input"),
    ],
)
def test_bad_input_gets_a_message(run, line, message):
    assert message in run(line, status=2)


@pytest.mark.parametrize(("fate", "status"), [(signal.SIGKILL, Ending.FAILED), (signal.SIGSTOP, Ending.TIME)])
def test_a_process_that_dies_or_hangs_is_charged_its_step(monkeypatch, fate, status):
    case = Case("x", Location("1", generate(600, 550, 20, seed=0)[0]), BenchSettings(budget=7))
    doomed = runner.Worker(case)
    process = psutil.Process(doomed._pid)
    process.send_signal(fate)
    if fate is signal.SIGSTOP:
        monkeypatch.setattr(runner, "_GRACE_SECONDS", -1000)
    while not doomed.poll():
        doomed.connection.poll(1)
    doomed.close()
    assert (doomed.record.status, doomed.record.answers[-1].settled) == (status, False)
    assert doomed.record.answers[-1].wall >= 7
    assert not process.is_running()


def test_no_process_outlives_a_killed_bench(run):
    run("generate --cells 600 --varied -o big.toml")
    command = [sys.executable, "-m", "stowtui", "bench", "big.toml", "--engine", "sat", "--walks", "99"]
    with subprocess.Popen(command) as bench:
        family = []
        # The resource tracker and the fork server come before the first worker.
        while len(family) < 3 and not psutil.wait_procs([psutil.Process(bench.pid)], timeout=0.1)[0]:
            family = psutil.Process(bench.pid).children(recursive=True)
        bench.kill()
    assert len(family) >= 3
    for _ in range(600):
        left = [p for p in psutil.wait_procs(family, timeout=0.1)[1] if p.status() != psutil.STATUS_ZOMBIE]
        if not left:
            break
    assert left == []
