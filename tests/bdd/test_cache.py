import io
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from engines.bdd import cache
from engines.bdd.cache import CacheEntry
from engines.problem import Cell, Container, Rules, Slot, Stack
from engines.rules.space import Space
from tests.support.bdd import examined, prepared
from tests.support.tiny import TONNE, figure_4, tiny_problem

SPACE = Space(figure_4())


def opens_from_cache(folder, **options):
    with prepared(SPACE, cache_folder=folder, **options) as engine:
        assert examined(engine, {SPACE.number[Slot(1, 0)]: SPACE.class_of["C1"]}).plan_count == 4
        return engine.session.from_cache


@pytest.fixture
def entry(tmp_path):
    assert not opens_from_cache(tmp_path)
    return CacheEntry(tmp_path, SPACE)


def test_the_second_opening_needs_no_time_to_compile(entry):
    assert opens_from_cache(entry.path.parent, compile_seconds=0)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-40] + bytes([data[-40] ^ 1]) + data[-39:],
        lambda data: data.replace(b"bdd %d" % cache.VERSION, b"bdd 0", 1),
    ],
    ids=["empty", "cut short", "one bit", "other version"],
)
def test_a_damaged_entry_is_rebuilt(entry, damage):
    entry.path.write_bytes(damage(entry.path.read_bytes()))
    assert not opens_from_cache(entry.path.parent)
    assert opens_from_cache(entry.path.parent)


@pytest.mark.parametrize("renamed", [False, True])
def test_an_entry_of_version_1_is_rebuilt(tmp_path, renamed):
    """The release that wrote version 1 compiled this entry for `figure_4()`."""
    (old,) = (Path(__file__).parent / "version_1").glob("*.bdd")
    assert old.read_bytes().startswith(b"stowtui bdd 1\n")
    (CacheEntry(tmp_path, SPACE).path if renamed else tmp_path / old.name).write_bytes(old.read_bytes())
    assert not opens_from_cache(tmp_path)
    assert opens_from_cache(tmp_path)


def test_an_entry_over_other_variables_is_rebuilt(entry):
    compiled = entry.read()
    entry.write(compiled._replace(variables=compiled.variables[::-1]))
    assert not opens_from_cache(entry.path.parent)
    assert opens_from_cache(entry.path.parent)


def test_an_entry_under_the_name_of_another_location_is_not_used(entry):
    other = CacheEntry(entry.path.parent, Space(tiny_problem(1)))
    entry.path.rename(other.path)
    assert other.read() is None


def test_nothing_is_unpickled(entry):
    arrays = entry.read()._asdict()
    buffer = io.BytesIO()
    np.savez(buffer, **arrays | {"nodes": arrays["nodes"].astype(object)})
    entry.path.write_bytes(entry._preamble(buffer.getvalue()) + buffer.getvalue())
    assert entry.read() is None


def test_the_key_follows_content_and_rules_but_not_names(tmp_path):
    problem = figure_4()
    first, *others = problem.containers
    stack = problem.stacks[0]

    def path(**changes):
        return CacheEntry(tmp_path, Space(replace(problem, **changes))).path

    assert path() == path(containers=(*others, replace(first, id="renamed")), ports=("Z",))
    mixed = {
        "stacks": (Stack((Cell(), Cell())),),
        "containers": (Container("A", 20, 2590, 1, 0), Container("B", 20, 2590, 1, 1)),
        "ports": ("A", "B"),
    }
    different = [
        path(),
        path(containers=tuple(others)),
        path(containers=(*problem.containers, replace(first, id="C4"))),
        path(containers=(replace(first, weight=first.weight + 1), *others)),
        path(locked={"C2": Slot(0, 0)}),
        path(locked={"C2": Slot(0, 1)}),
        path(blocked=frozenset({Slot(0, 1)})),
        path(**mixed),
        path(**mixed, rules=Rules(frozenset({"even"}))),
        path(**mixed, rules=Rules(frozenset({"overstow"}))),
        path(**mixed, rules=Rules(overstow="cell")),
        path(stacks=(replace(stack, weight_limit=4 * TONNE), problem.stacks[1])),
        path(stacks=(replace(stack, height_limit=3000), problem.stacks[1])),
        path(stacks=(stack, stack)),
        path(stacks=(Stack((Cell(), Cell())), problem.stacks[1])),
    ]
    assert len(set(different)) == len(different)


def test_the_entries_used_longest_ago_make_room(entry, monkeypatch):
    compiled, folder = entry.read(), entry.path.parent
    monkeypatch.setattr(cache, "MAX_BYTES", 3 * entry.path.stat().st_size)
    old, older, new = (CacheEntry(folder, Space(tiny_problem(seed))) for seed in range(3))
    old.write(compiled)
    older.write(compiled)
    abandoned, foreign = folder / "x.partial", folder / "notes.txt"
    for age, path in enumerate((entry.path, older.path, old.path, abandoned, foreign)):
        path.touch()
        os.utime(path, (age, age))
    entry.read()
    new.write(compiled)
    assert set(folder.iterdir()) == {entry.path, old.path, new.path, foreign}


def test_readers_never_see_half_an_entry(entry):
    compiled = entry.read()

    def write_and_read(_):
        entry.write(compiled)
        return entry.read().nodes.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(write_and_read, range(40))) == [compiled.nodes.tolist()] * 40
    assert list(entry.path.parent.iterdir()) == [entry.path]


def test_a_cache_that_cannot_be_written_does_not_stop_the_work(tmp_path):
    (tmp_path / "file").touch()
    assert not opens_from_cache(tmp_path / "file" / "cache")
