"""Times one solver on one DIMACS query, in a process of its own so that any solver can be stopped."""

import multiprocessing
import signal
import time
from multiprocessing.connection import Connection
from pathlib import Path

from engines.errors import EngineGaveUp, InputError
from engines.sat.solvers import new_solver, solver_name
from engines.system import end_after_cpu, ended_after_cpu

SOLVERS = ("lingeling", "minisat22", "glucose42", "maplechrono", "cadical195")
MAX_VARIABLES = 50_000_000
_LONGEST_WAIT = 1e6  # seconds; a longer one overflows


def race(query: Path, solver: str, seconds: float) -> float | None:
    """The seconds that solving took, reading aside; None if they ran out."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    name = solver_name(solver, one_shot=True)
    process = context.Process(target=_solve, args=(query, name, seconds, sender), daemon=True)
    process.start()
    sender.close()
    try:
        outcome: float | InputError = receiver.recv()
        if outcome is False and not receiver.poll(min(seconds, _LONGEST_WAIT)):
            return None
        if isinstance(outcome, bool):  # solving has begun, with a timer of its own or without
            outcome = receiver.recv()
    except EOFError:
        process.join()
        if ended_after_cpu(process.exitcode):
            return None
        raise EngineGaveUp(f"{query}: solver {name} died with status {process.exitcode}") from None
    finally:
        process.kill()
        process.join()
        receiver.close()
    if isinstance(outcome, InputError):
        raise outcome
    return outcome if outcome <= seconds else None


def read_query(query: Path) -> bytes:
    try:
        return query.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {query}: {error.strerror}") from error


def read_dimacs(query: Path) -> list[list[int]]:
    lines = read_query(query).decode("utf-8-sig", errors="replace").splitlines()
    declared: list[int] = []
    clauses: list[list[int]] = [[]]
    for number, line in enumerate(lines, 1):
        words, place = line.split(), f"{query}, line {number}"
        if not words or words[0].startswith("c"):
            continue
        if words == ["%"]:  # how SATLIB's files end
            break
        if not declared:
            declared = _header(words, place)
            continue
        for literal in _integers(words, place):
            if abs(literal) > declared[0]:
                raise InputError(f"{place}: variable {abs(literal)} is beyond the {declared[0]} declared")
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    if not declared:
        raise InputError(f"{query}: there is no DIMACS header, 'p cnf VARIABLES CLAUSES'")
    if not clauses[-1]:
        clauses.pop()
    if len(clauses) != declared[1]:
        raise InputError(f"{query}: its header declares {declared[1]} clauses, and it has {len(clauses)}")
    return clauses


def _header(words: list[str], place: str) -> list[int]:
    if words[:2] != ["p", "cnf"] or len(words) != 4:
        raise InputError(f"{place}: expected the DIMACS header, 'p cnf VARIABLES CLAUSES'")
    declared = _integers(words[2:], place)
    if not 0 <= declared[0] <= MAX_VARIABLES:
        raise InputError(f"{place}: the number of variables must be from 0 to {MAX_VARIABLES:,}")
    return declared


def _integers(words: list[str], place: str) -> list[int]:
    try:
        return [int(word) for word in words]
    except ValueError:
        raise InputError(f"{place}: expected whole numbers") from None


def _solve(query: Path, name: str, seconds: float, sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        clauses = read_dimacs(query)
    except InputError as error:
        sender.send(error)
        return
    solver = new_solver(name)
    solver.append_formula(clauses)
    # The kernel ends the process on time, even if the solver holds the GIL or the parent is gone.
    # The timer counts CPU time, because the Maple solvers take the alarm clock for themselves.
    sender.send(end_after_cpu(seconds))
    started = time.perf_counter()
    solver.solve()
    sender.send(time.perf_counter() - started)
