import errno
import io
import os
import zipfile

import pytest

from engines.errors import InputError
from stowtui.formats import (
    check_writable,
    decode_text,
    printable,
    read_document,
    write_atomically,
    write_document,
)
from stowtui.formats.files import MAX_FILE_BYTES
from stowtui.formats.size_limits import MAX_UNPACKED_BYTES
from tests.formats.samples import SLOT_PLANNING, box, example, message, read


def test_saving_keeps_permissions_and_symlinks(tmp_path):
    target, link = tmp_path / "plan.toml", tmp_path / "link.toml"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o640)


def test_a_full_disk_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = tmp_path / "plan.toml"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"plan\.toml: No space left"):
        write_atomically(target, b"new")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "old")]


@pytest.mark.parametrize(
    ("name", "cause"), [("absent/a.toml", "No such file"), ("a.pdf", r"must end in one of \.toml")]
)
def test_a_bad_target_is_named(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_document(example(), tmp_path / name)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_decoded_however_it_was_saved(encoding, line_end):
    assert decode_text(f"Göteborg{line_end}a\xa0b{line_end}".encode(encoding), "x") == "Göteborg\na b\n"


def test_control_characters_cannot_reach_a_terminal():
    assert printable("a\x1b[2J\n\x9bb") == "a\ufffd[2J \ufffdb"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"\x1f\x8b\x08", "unpack it"),
        (b"<html><table>", "HTML or XML"),
        (b"", "empty"),
        (b"\x89PNG\x00\x00\x01\x02\x03", "not a text file"),
        (b"Dear Sir,\n", "not a BAPLIE"),
    ],
)
def test_other_files_are_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=f"input: .*{cause}"):
        read(tmp_path, content)


def zipped(name, content):
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, content)
    return output.getvalue()


def test_a_zipped_message_is_named_as_such(tmp_path):
    with pytest.raises(InputError, match="unpack it"):
        read(tmp_path, zipped("ship.edi", message()))


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        read_document(tmp_path)


@pytest.mark.parametrize(
    "make",
    [
        lambda: b" " * (MAX_FILE_BYTES + 1),
        lambda: message(box("0020102", "A") * 100_001),
        lambda: message(*(box(f"{2 + 4 * n:03d}0102", f"A{n}", port=f"P{n}") for n in range(101))),
        lambda: "Type,Weight,POD\n" + "40,9,A\n" * 100_001,
        lambda: "version = 1\nstacks = [{ cells = 1000000 }]",
        lambda: "version = 1\nnotes = [" + "1," * 1_000_000 + "]",
        lambda: "*SHIP\n" + "\n" * 500_000,
        lambda: SLOT_PLANNING + "\n" * 500_000,
        lambda: zipped("[Content_Types].xml", b"<c/>" * 9_000_000),
        lambda: zipped("[Content_Types].xml", bytes(MAX_UNPACKED_BYTES + 1)),
        lambda: "version = 1\nstacks = [" + "{ cells = 1 }," * 201 + "]",
    ],
)
def test_sizes_past_the_limits_are_refused(tmp_path, make):
    with pytest.raises(InputError, match=r"than the limit of|and the limit is 30"):
        read(tmp_path, make())


def test_a_name_can_be_refused_before_any_work(tmp_path):
    check_writable(example(), tmp_path / "ship.EDI")
    with pytest.raises(InputError, match="must end in one of"):
        check_writable(example(), tmp_path / "ship.xls")
    assert list(tmp_path.iterdir()) == []
