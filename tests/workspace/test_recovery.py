"""Work comes back from the journal, of this version and of version 1."""

import json
import random
from contextlib import suppress
from pathlib import Path

import pytest

from stowtui import InputError, Settings, Workspace, example_path
from stowtui.journal import Journal, folders
from tests.workspace.make_journals import SCOPES, random_line, read, summary

PATH = example_path("vessel.edi")
RELEASED = json.loads(Path(__file__).with_name("journals_v1.json").read_text())


def journalled(empty=False):
    workspace = Workspace(read(PATH), Settings(seconds=120), empty=empty)
    return workspace, workspace.start_journal({})


def restored(empty=False):
    workspace, journal = journalled(empty)
    (recovery,) = journal.recoveries()
    workspace.recover(recovery, read)
    return workspace


def leave_journal(lines):
    folder = folders.new_folder(PATH.resolve())
    folders.make_folder(folder, PATH.name, PATH.read_bytes())
    (folder / folders.LOG).write_text("".join(f"{line}\n" for line in lines))
    return folder


@pytest.mark.parametrize("case", RELEASED)
def test_a_version_1_journal_restores_the_same_ship_and_goes_on_as_version_2(case):
    old = leave_journal(case["log"])
    with restored(case["empty"]) as workspace:
        assert summary(workspace.current()) == case["ship"]
        assert not old.exists()
        assert workspace.apply("undo").ok
        expected = summary(workspace.current())
    with restored(case["empty"]) as workspace:
        assert summary(workspace.current()) == expected


@pytest.mark.parametrize("seed", range(4))
def test_random_work_comes_back_with_its_whole_history(seed):
    rng, empty = random.Random(seed), seed % 2 == 0
    workspace, journal = journalled(empty)
    for _ in range(40):
        with suppress(InputError):
            if rng.random() < 0.05:
                workspace.set_rotation(rng.sample(["NLRTM", "DEHAM", "PLGDN"], 3))
            view = workspace.open(rng.choice(SCOPES))
            view.apply(random_line(rng, view.state))
    journal.close()
    with workspace, restored(empty) as again:
        assert summary(again.document) == summary(workspace.document)
        for line in ["redo"] * 3 + ["undo"] * 40:
            assert again.apply(line).status is workspace.apply(line).status
            assert summary(again.document) == summary(workspace.document)
        assert not workspace.can_undo
        assert workspace.document.container_count == read(PATH).container_count


@pytest.mark.parametrize("entry", [("02", "remove NOBODY"), ("", "{"), ("", '{"ports": 1}'), ("", "redo")])
def test_a_journal_that_does_not_apply_is_named_and_kept(entry):
    writer = Journal(PATH)
    writer.record("02", "lift all")
    writer.record(*entry)
    writer.close()
    workspace, journal = journalled()
    with workspace:
        with pytest.raises(InputError):
            workspace.recover(journal.recoveries()[0], read)
        assert (workspace.changes(), workspace.dirty, len(journal.recoveries())) == ((), False, 1)
