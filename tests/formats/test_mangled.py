"""Mangled input either opens, and can then be checked and saved, or is refused with a message."""

import random
import re

import pytest

from engines.errors import InputError
from tests.formats.samples import PROFILE, SLOT_PLANNING, box, breaches, cargo, message, read, saved

MESSAGES = {
    version: message(
        box("0010102", "A", "22G1", extra="DIM+9+CMT:10:20:30'DGS+IMD+3'", version=version),
        box("0030102", "B", "22R1", extra="TMP+2+5:CEL'", version=version),
        box("0020104", "C", port="DEHAM", version=version),
        "LOC+147+0020106'FTX+AGW++LOST'CNT+8:0'",
        box("0020182", "D", version=version),
        version=version,
    )
    for version in (2, 3)
}
INTRUDERS = [
    *(b"", b"0", b"-1", b"99", b"1e99", b"9" * 5000, b"nan", b"1,5", b"[]", b"{}", b"true", b"%", b"000"),
    *(
        b"'",
        b'"',
        b"?",
        b"+",
        b":",
        b"\n",
        b"\t",
        b"\x00",
        b"\xff",
        b"\x1b[2J",
        "\u00b2".encode(),
        "\u0663".encode(),
    ),
]


def mangle(data, rng):
    for _ in range(rng.choice((1, 1, 2, 4))):
        pieces = re.split(rng.choice((rb"(\w+)", rb"(\w+)", rb"([^'\n]*['\n])", rb"(.)")), data)
        here, there = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        action = rng.random()
        if action < 0.55:
            pieces[here] = rng.choice(INTRUDERS)
        elif action < 0.95:
            pieces[here] = pieces[there]
        else:
            del pieces[here:]
        data = b"".join(pieces)
    return data


def sample(tmp_path, kind):
    if kind in ("toml", "csv", "xlsx"):
        return saved(tmp_path, read(tmp_path, MESSAGES[3]), f"sample.{kind}")[0]
    return {"slots": SLOT_PLANNING, "staf": PROFILE.read_text(), **MESSAGES}[kind].encode()


@pytest.mark.parametrize(
    ("kind", "runs"),
    [("slots", 300), ("toml", 300), ("csv", 200), ("xlsx", 40), ("staf", 80), (2, 250), (3, 250)],
)
def test_never_a_traceback(tmp_path, kind, runs):
    original, refused = sample(tmp_path, kind), 0
    for seed in range(runs):
        data = mangle(original, random.Random(seed))
        try:
            document = read(tmp_path, data)
        except InputError as error:
            assert str(error).startswith(str(tmp_path / "input")) and str(error).isprintable(), seed
            refused += 1
            continue
        breaches(document)
        assert all(warning.isprintable() for warning in document.warnings), seed
        assert cargo(read(tmp_path, saved(tmp_path, document, "out.toml")[0])) == cargo(document), seed
        if document.format == "baplie":
            assert saved(tmp_path, document)[0] == data, seed
    assert refused > 0
