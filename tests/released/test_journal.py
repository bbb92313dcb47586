"""A journal that release 196e78b left behind gives back the work that it gave back there."""

import hashlib
import os
import shutil
from pathlib import Path

import pytest

import stowtui
from stowtui.workspace import Workspace


@pytest.fixture
def ship():
    """Laid out as that release did, whose folder names hold a digest of the input's path."""
    path = Path("stored/ship.toml").resolve()
    name = f"{hashlib.sha256(os.fsencode(path)).hexdigest()[:16]}-0123456789abcdef"
    folder = Path(os.environ["XDG_STATE_HOME"], "stowtui/journal", name)
    (folder / "input").mkdir(parents=True)
    shutil.copy(path, folder / "input")
    shutil.copy("stored/log.jsonl", folder)
    return path


def recovered(path):
    workspace = Workspace(stowtui.read_document(path))
    (recovery,) = workspace.start_journal({}).recoveries()
    assert not recovery.cautions
    workspace.recover(recovery, stowtui.read_document)
    return workspace


def contents(document):
    return {place.name: (place.problem, dict(place.plan), place.kept_empty) for place in document.locations}


def test_the_work_comes_back_whole(ship):
    expected = stowtui.read_document(Path("stored/recovered.toml"))
    with recovered(ship) as workspace:
        assert workspace.dirty
        workspace.save("now.toml")
    assert contents(stowtui.read_document(Path("now.toml"))) == contents(expected)


def test_work_that_goes_on_from_it_comes_back_too(ship):
    with recovered(ship) as workspace:
        assert workspace.apply("weight EXMU1005222 17t", location="02").ok
        assert workspace.apply("cancel EXMU1007523", location="02").ok
        assert workspace.apply("undo").ok
        left = contents(workspace.current())
    with recovered(ship) as workspace:
        assert contents(workspace.current()) == left
        assert workspace.apply("redo").ok


def test_its_steps_can_all_be_undone(ship):
    with recovered(ship) as workspace:
        assert workspace.changes()
        while workspace.can_undo:
            assert workspace.apply("undo").ok
        assert contents(workspace.current()) == contents(stowtui.read_document(ship))
