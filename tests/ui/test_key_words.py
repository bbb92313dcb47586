"""No flag and no script word reaches the screen."""

import ast
import re
from pathlib import Path

import pytest

from stowtui.cli.options import Reading
from stowtui.examples import example_path
from stowtui.ui.key_words import in_keys
from stowtui.ui.keymap import Keymap
from tests.ui.driving import using

ROOT = Path(__file__).parents[2]
COMMAND_LINE_TALK = re.compile(r"(?<![\w-])--[a-z]|`[a-z]")
NOT_FOR_THE_SCREEN = ("stowtui/cli/", "stowtui/bench/", "stowtui/printout/", "stowtui/ui/key_words.py")
IN_PLACE = re.compile(
    r"# re(play|corded) with|--X$"  # comments in a script, and the making of a flag's name
    r"|run `pip "  # to be done in a shell
    r"|`repair X` is for|which needs `reefer`"  # about a script line that the user has typed
)


def texts(node):
    """Those of the source, with X for what is filled in, and without docstrings."""
    match node:
        case ast.Expr(value=ast.Constant()):
            return
        case ast.Constant(value=str(text)):
            yield text
        case ast.JoinedStr(values=parts):
            yield "".join(part.value if isinstance(part, ast.Constant) else "X" for part in parts)
            for part in parts:
                yield from texts(part.value) if isinstance(part, ast.FormattedValue) else ()
        case _:
            for child in ast.iter_child_nodes(node):
                yield from texts(child)


def test_every_flag_and_script_word_in_a_message_becomes_a_key():
    keymap, left, reworded = Keymap({}), [], 0
    for path in (*ROOT.glob("engines/**/*.py"), *ROOT.glob("stowtui/**/*.py")):
        source = path.read_text("utf-8")
        if path.relative_to(ROOT).as_posix().startswith(NOT_FOR_THE_SCREEN):
            continue
        for text in texts(ast.parse(source)) if COMMAND_LINE_TALK.search(source) else ():
            if COMMAND_LINE_TALK.search(text) and not IN_PLACE.search(text):
                reworded += 1
                if COMMAND_LINE_TALK.search(shown := in_keys(text, keymap)):
                    left.append(f"{path.name}: {shown}")
    assert reworded > 20
    assert not left


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("give the ship's profile, or earlier BAPLIEs of it (--vessel)", "f5 v loads the ship's profile"),
        ("Not checked: stack weight (--stack-weight).", "stack weight (\\ sets it)."),
        ("relax the even rule (--relax even)", "(type :relax even)"),
        ("voyage (--voyage), sender (--sender)", "voyage, sender"),
        ("there is no file {jobs}--old.csv", "there is no file {jobs}--old.csv"),
    ],
)
def test_the_keys_are_the_users_own(message, shown):
    assert shown in in_keys(message, Keymap({"jobs": ("f5",), "limits": ("\\",)}))


async def test_the_notes_say_what_is_assumed_and_which_columns_were_read(tmp_path):
    cargo = tmp_path / "late.csv"
    cargo.write_text("Container,Type,Weight (kg),POD,Shipper\nLATE1,45G1,9000,NLRTM,Someone\n")
    reading = Reading(ports="ESALG,FRLEH,NLRTM,DEHAM,PLGDN", cargo=cargo)
    async with using(example_path("ship"), reading=reading, size=(80, 50)) as user:
        await user.press("i")
        for words in (
            "Ignored: Shipper",
            "POD (as port)",
            "No vessel profile",
            "stack weight (W sets it)",
            "from level 2 up",
            "estimated from nominal pitches",
            "not a clearance",
            "the loading computer's job",
        ):
            assert words in user.words
        assert not COMMAND_LINE_TALK.search(user.screen)
