import os
import shutil
import stat
import time
from pathlib import Path

import pytest

from engines.errors import InputError
from stowtui.journal import Journal, folders, log


@pytest.fixture
def plan(tmp_path):
    path = tmp_path / "bay.toml"
    path.write_text("as opened")
    return path


def abandon(path, *commands, options=None):
    journal = Journal(path, options)
    for command in commands:
        journal.record("14", command)
    journal.close()


def offers(path, options=None):
    journal = Journal(path, options)
    found = journal.recoveries()
    journal.close()
    return found


def commands(recovery):
    return [entry.command for entry in recovery.entries]


def state_files():
    return sorted(Path(os.environ["XDG_STATE_HOME"]).rglob("*"))


def test_unsaved_work_comes_back_with_its_locations(plan):
    journal = Journal(plan)
    entries = [("14", 'place "é\n\u2028" 1.1'), ("", "ports A,B"), ("18", "undo")]
    for entry in entries:
        journal.record(*entry)
    journal.close()
    (recovery,) = offers(plan)
    assert (list(recovery.entries), recovery.cautions) == (entries, ())
    assert recovery.summary.startswith("3 unsaved commands")


def test_a_link_to_the_file_finds_the_work_and_another_file_does_not(plan):
    abandon(plan, "fill")
    plan.with_name("link").symlink_to(plan)
    assert len(offers(plan.with_name("link"))) == 1
    assert offers(Path(shutil.copy(plan, plan.with_name("copy")))) == []


def test_only_the_user_can_read_it(plan):
    mask = os.umask(0)
    try:
        abandon(plan, "fill")
    finally:
        os.umask(mask)
    assert {stat.S_IMODE(path.stat().st_mode) for path in state_files()} == {0o700, 0o600}


def test_nothing_stays_after_looking_saving_or_discarding(plan):
    abandon(plan)
    saving, quitting = Journal(plan), Journal(plan)
    for journal in (saving, quitting):
        journal.record("14", "fill")
    saving.saved(plan.with_name("out.toml"))
    saving.close()
    quitting.close(discard=True)
    abandon(plan, "fill")
    declining = Journal(plan)
    declining.discard(*declining.recoveries())
    declining.close()
    assert not any(path.is_file() for path in state_files())


def test_a_log_cut_at_any_byte_gives_its_whole_lines(plan):
    abandon(plan, "one", "two")
    path = offers(plan)[0].folder / folders.LOG
    data = path.read_bytes()
    for size in range(data.index(b"\n") + 2, len(data)):
        path.write_bytes(data[:size])
        expected = [(["one"], not data[:size].endswith(b"\n"))] if data[:size].count(b"\n") == 2 else []
        assert [(commands(recovery), recovery.damaged) for recovery in offers(plan)] == expected


def test_resuming_goes_on_after_a_torn_line(plan):
    abandon(plan, "one", "two")
    path = offers(plan)[0].folder / folders.LOG
    path.write_bytes(path.read_bytes()[:-4] + bytes(500))
    journal = Journal(plan)
    journal.resume(*journal.recoveries())
    journal.record("14", "three")
    journal.close()
    assert [(commands(recovery), recovery.cautions) for recovery in offers(plan)] == [(["one", "three"], ())]


@pytest.mark.parametrize(
    ("old", "new"), [(b'"version": 2', b'"version": 3'), (b"{", b"\xff"), (b"digest", b"")]
)
def test_a_journal_that_cannot_be_read_is_left_alone(plan, old, new):
    abandon(plan, "fill")
    path = offers(plan)[0].folder / folders.LOG
    path.write_bytes(path.read_bytes().replace(old, new))
    assert offers(plan) == []
    assert path.exists()


def test_saving_midway_keeps_the_whole_history_on_the_input_as_opened(plan):
    journal = Journal(plan)
    journal.record("14", "one")
    plan.write_text("saved")
    journal.saved(plan)
    assert not journal.input_changed()
    journal.record("14", "undo")
    journal.close()
    (recovery,) = offers(plan)
    assert (commands(recovery), recovery.source.read_text()) == (["one", "undo"], "as opened")
    assert recovery.summary.startswith("1 unsaved command,")
    assert not recovery.input_changed


def test_a_changed_input_is_told_and_still_guarded_after_resuming(plan):
    abandon(plan, "one")
    plan.write_text("from a colleague")
    journal = Journal(plan)
    (recovery,) = journal.recoveries()
    assert "has changed" in recovery.cautions[0]
    assert (recovery.source.name, recovery.source.read_text()) == ("bay.toml", "as opened")
    assert not journal.input_changed()
    journal.resume(recovery)
    assert journal.input_changed()
    journal.close()


def test_other_options_are_named(plan):
    options = {"--ports": "A,B", "--empty": ""}
    abandon(plan, "one", options=options)
    assert offers(plan, options)[0].cautions == ()
    assert "--ports A,B --empty" in offers(plan)[0].cautions[0]


def test_only_one_of_two_runs_gets_the_same_work(plan):
    abandon(plan, "one")
    first, second = Journal(plan), Journal(plan)
    (offer,) = second.recoveries()
    first.resume(*first.recoveries())
    for action in (second.resume, second.discard):
        with pytest.raises(InputError, match="another stowtui"):
            action(offer)
    first.record("14", "two")
    first.close()
    with pytest.raises(InputError, match="another stowtui"):
        second.resume(offer)
    second.close()
    assert commands(*offers(plan)) == ["one", "two"]


def test_a_journal_that_is_deleted_in_use_is_written_again(plan):
    journal = Journal(plan)
    journal.record("14", "one")
    shutil.rmtree(os.environ["XDG_STATE_HOME"])
    journal.record("14", "two")
    journal.close()
    assert commands(*offers(plan)) == ["one", "two"]


def test_a_pipe_is_not_read_again(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    journal = Journal(tmp_path / "pipe")
    journal.record("14", "one")
    assert "not journalled" in journal.warning
    assert not journal.input_changed()
    journal.close()


def test_a_log_stops_growing_with_a_warning(plan, monkeypatch):
    monkeypatch.setattr(log, "MAX_LOG_BYTES", 1000)
    journal = Journal(plan)
    for _ in range(50):
        journal.record("14", "undo")
    assert "save and reopen" in journal.warning
    journal.close()
    assert 0 < offers(plan)[0].contents.intact_bytes <= 1000


@pytest.mark.parametrize("limit", [("MAX_JOURNALS", 2), ("MAX_DAYS", 25), ("MAX_TOTAL_BYTES", 250_000)])
def test_the_oldest_journals_go_first_but_never_one_in_use(plan, monkeypatch, limit):
    plan.write_bytes(bytes(100_000))
    running = Journal(plan)
    running.record("14", "running")
    for name in ("old", "middle", "new"):
        abandon(plan, name)
        for path in state_files():
            os.utime(path, (time.time(), path.stat().st_mtime - 10 * 86400))
    monkeypatch.setattr(folders, *limit)
    assert [commands(recovery) for recovery in offers(plan)] == [["new"], ["middle"], ["running"]]
    assert len(folders.folders_of(plan)) == 3
    running.close()


@pytest.mark.parametrize("goes_on", [False, True])
def test_the_work_of_a_running_run_is_copied_and_offered_again_only_if_it_grows(plan, goes_on):
    stranded, fresh = Journal(plan), Journal(plan)
    assert fresh.recoveries() == []
    stranded.record("14", "first")
    (recovery,) = fresh.recoveries()
    assert "still open" in recovery.cautions[0]
    fresh.resume(recovery)
    fresh.record("14", "second")
    if goes_on:
        stranded.record("14", "other")
    assert not any(path.stat().st_mode & 0o077 for path in state_files())
    stranded.close()
    fresh.close()
    assert sorted(map(commands, offers(plan))) == [["first", "other"]] * goes_on + [["first", "second"]]
