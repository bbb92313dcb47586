import pytest
from pysat.examples.genhard import PHP

from engines.errors import InputError
from engines.rules.space import Space
from engines.sat import dimacs
from engines.sat.solvers import new_solver
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.survey import survey
from stowtui.bench.race import SOLVERS, race, read_dimacs
from tests.engines.test_engines import prepared
from tests.support.tiny import figure_4


def dump_every_query(folder, monkeypatch):
    monkeypatch.setattr(dimacs, "SLOW_SECONDS", 0)
    with prepared(Space(figure_4()), EngineOptions("sat", dump_folder=folder)) as engine:
        survey(engine, {2: engine.space.class_of["C2"]}, Budget.unlimited())


def test_a_dumped_query_has_the_answer_that_the_engine_got(tmp_path, monkeypatch):
    dump_every_query(tmp_path / "new/slow", monkeypatch)
    answers = set()
    for query in (tmp_path / "new/slow").iterdir():
        with new_solver("glucose4") as solver:
            solver.append_formula(read_dimacs(query))
            answer = "satisfiable" if solver.solve() else "unsatisfiable"
        assert query.read_text().splitlines()[0].endswith(f": {answer}")
        answers.add(answer)
    assert len(answers) == 2


def test_a_dump_folder_that_is_a_file_gets_a_message(tmp_path, monkeypatch):
    (tmp_path / "slow").touch()
    with pytest.raises(InputError, match="cannot write a query"):
        dump_every_query(tmp_path / "slow", monkeypatch)


@pytest.mark.parametrize("solver", SOLVERS)
def test_each_solver_finishes_an_easy_query(solver, tmp_path):
    PHP(3).to_file(str(tmp_path / "easy.cnf"))
    assert 0 <= race(tmp_path / "easy.cnf", solver, 600) < 600


@pytest.mark.parametrize(("solver", "seconds"), [("cadical103", 0), *((name, 0.05) for name in SOLVERS)])
def test_every_solver_is_stopped(solver, seconds, tmp_path):
    PHP(20).to_file(str(tmp_path / "hard.cnf"))
    assert race(tmp_path / "hard.cnf", solver, seconds) is None


def test_clauses_may_span_lines_and_lack_the_last_zero(tmp_path):
    (tmp_path / "query.cnf").write_bytes(b"c note\r\np cnf 3 3\r\n1 -2\r\n3 0 2 0\r\n\r\n-1")
    assert read_dimacs(tmp_path / "query.cnf") == [[1, -2, 3], [2], [-1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no DIMACS header"),
        ("1 2 0", "line 1: expected the DIMACS header"),
        ("p cnf 2 1\n1 x 0", "line 2: expected whole numbers"),
        ("p cnf 2 1\n1 -3 0", "line 2: variable 3 is beyond"),
        ("p cnf 2 2\n1 0", "declares 2 clauses, and it has 1"),
        ("p cnf 99999999999 0", "line 1: the number of variables"),
    ],
)
def test_a_malformed_query_gets_a_message(text, message, tmp_path):
    (tmp_path / "query.cnf").write_text(text)
    with pytest.raises(InputError, match=message):
        read_dimacs(tmp_path / "query.cnf")


def test_a_race_passes_on_what_is_wrong_with_its_file(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        race(tmp_path / "missing.cnf", "minisat", 1)
