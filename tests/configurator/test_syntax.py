import io
import random
from dataclasses import fields

import pytest

from stowtui import InputError, commands, parse_command
from stowtui.amounts import parse_cargo_weight, parse_height_limit
from stowtui.configurator import COMMANDS, complete_line
from stowtui.configurator.scripts import read_script, stream_lines


@pytest.mark.parametrize(
    "line",
    [
        "place C12 3.2F",
        "  PLACE\tC12   3.2F\r",
        "place C12 3.2F# why not",
        "\ufeffplace\xa0C12 3.2F",
        'place "C12" \u201c3.2F\u201d',
        "place;C12;3.2F;;",
        "place, C12, 3.2F, # a note, with a comma",
        '"place","C12","3.2F"',
    ],
)
def test_a_line_as_people_write_it(line):
    assert parse_command(line) == commands.Place("C12", "3.2F")


@pytest.mark.parametrize("line", ["", "   ", "# place C1 1.1", ";;", '"# one, two",,', "  # it's \"odd"])
def test_a_line_without_a_command(line):
    assert parse_command(line) is None


@pytest.mark.parametrize(
    "word", ["C1", "MSKU 123456-5", 'a"b', "#1", "C#1", "a;b", ",a", "a=b", "[red]", "40'", "t"]
)
def test_every_command_survives_being_written_and_read(word):
    structured = {
        commands.Arrange: [{word: "3.2F"}],
        commands.Amend: [{word: {"port": word, "vgm": "yes"}, "C2": {"cancelled": "yes"}}],
        commands.Add: [*[word] * 4, "reefer", "-18C", "vgm", word, "underdeck"],
        commands.In: [word, commands.Lock(word)],
    }
    for kind in COMMANDS.values():
        command = kind(*structured.get(kind, [word] * len(fields(kind))))
        assert parse_command(f"{command}  # a comment") == command


@pytest.mark.parametrize(
    "line, cause",
    [
        ("plase C1 1.1", "did you mean 'place'"),
        ("place C1", "place CONTAINER SLOT"),
        ("undo twice", "write it as: undo"),
        ('place "C1 1.1', "not closed"),
        ("arrange C1", "CONTAINER=SLOT"),
        ("arrange C1=1.1 C1=1.2", "named twice"),
        ("x" * 200_000, "longer than"),
    ],
    ids=range(7),
)
def test_a_bad_line_names_its_fault(line, cause):
    with pytest.raises(InputError, match=cause):
        parse_command(line)


@pytest.mark.parametrize(
    "text", ["26.9t", "26,9T", "26900kg", "26900.0 KG", "26,900t", "26.9", "26900", "26,900"]
)
def test_weights(text):
    assert parse_cargo_weight(parse_command(f"weight C1 {text}").weight) == 26_900_000


@pytest.mark.parametrize("text", ["950", "26,90,0kg", "-3t", "3m", "1e9t", "9" * 40 + "t", "nant"])
def test_a_doubtful_weight_is_not_guessed(text):
    with pytest.raises(InputError):
        parse_cargo_weight(text)


def test_heights():
    assert parse_height_limit("12,5m") == parse_height_limit("1250cm") == parse_height_limit("12.5") == 12_500


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_script_in_any_encoding(tmp_path, encoding, end):
    data = f"remove Kühl1{end}{end}fill{end}".encode(encoding)
    (tmp_path / "s").write_bytes(data)
    for lines in (read_script(tmp_path / "s"), stream_lines(io.BufferedReader(io.BytesIO(data)))):
        assert list(map(parse_command, lines))[:3] == [commands.Remove("Kühl1"), None, commands.Fill()]


def test_mangled_lines_are_refused_or_applied_but_never_crash(opened):
    configurator, rng = opened("figure4"), random.Random(0)
    words = [
        "C1",
        "c2",
        "1.1",
        "2.2F",
        "9.9",
        "0.0",
        "0140202",
        "all",
        "stack",
        "port",
        "A",
        "3t",
        "2m",
        "none",
    ]
    words += [
        "40HC",
        "1",
        "0",
        "-1",
        "row01",
        "\u00b2",
        "\u0663",
        '""',
        "\0",
        "C3=1.2",
        "reefer",
        "on",
        "empty",
        ";",
    ]
    accepted = 0
    for _ in range(5000):
        line = " ".join([rng.choice(list(COMMANDS)), *rng.choices(words, k=rng.choice((1, 1, 2, 2, 3, 4)))])
        before = configurator.state.partial_plan
        try:
            ok = configurator.apply(line).ok
        except InputError:
            ok = False
        accepted += ok
        assert ok or configurator.state.partial_plan is before
        if configurator.state.can_undo:
            configurator.apply("undo")
    assert accepted > 20


def test_completion_proposes_what_applies_now(opened):
    configurator = opened("figure4")
    configurator.run("place C2 1.1")
    state = configurator.state
    assert complete_line("pl", state) == ["place", "plug"]
    assert complete_line("place ", state) == ["place C1", "place C3"]
    assert (
        complete_line("place C1 ", state)
        == complete_line("place C1 2", state)
        == ["place C1 2.1", "place C1 2.2"]
    )
    assert complete_line("remove c", state) == ["remove C2"]
    assert complete_line("lift port ", state) == ["lift port A"]
    assert complete_line("relax re", state) == ["relax reefer"]
    assert complete_line("undo ", state) == complete_line("nonsense ", state) == []
