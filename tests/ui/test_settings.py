import re
from pathlib import Path

import pytest

from engines.errors import InputError
from stowtui.config import config_path, load_config
from stowtui.ui.keymap import ACTIONS, Keymap
from stowtui.ui.terminal import is_unicode, resolve_theme
from tests.ui.driving import using

KEYS_PAGE = (Path(__file__).parents[2] / "docs" / "keys.md").read_text("utf-8")


def configure(text, encoding="utf-8"):
    config_path().parent.mkdir(parents=True, exist_ok=True)
    config_path().write_text(text, encoding)


def test_no_key_has_two_actions_and_the_manual_lists_them_all():
    keys = [key for action in ACTIONS for key in action.keys]
    assert len(keys) == len(set(keys))
    for action in ACTIONS:
        assert f"| {' '.join(f'`{key}`' for key in action.keys)} | {action.name} |" in KEYS_PAGE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
async def test_the_manuals_config_file_takes_effect(encoding):
    configure(re.search(r"```toml\n(.*?)```", KEYS_PAGE, re.DOTALL)[1], encoding)
    async with using("figure4") as user:
        await user.press("enter", "u")
        assert user.state.placed
        assert user.state.engine.startswith("sat")
        assert "z undo" in user.screen
        assert user.screen.isascii()
        await user.press("z")
        assert not user.state.placed


async def test_the_command_line_wins_over_the_config_file():
    configure('engine = "sat"')
    async with using("figure4", engine_given=True) as user:
        assert user.state.engine.startswith("auto")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("engine = ", "line 1|end of document"),
        ('engine = "cplex"', "engine must be auto or"),
        ("version = 2", "version must be 1"),
        ("ascii = 1", "ascii must be true or false"),
        ("colour = true", "no setting 'colour'"),
        ("keys = 3", "must be a table"),
        ("[keys]\nundo = 3", "keys.undo must be a key"),
        ('[keys]\nfly = "z"', "no action 'fly'"),
        ('[keys]\nundo = "ctrl+m"', "cannot be the key"),
        ('[keys]\nundo = "z"\nredo = "z"', "both undo and redo"),
    ],
)
def test_a_bad_config_file_is_named_with_its_fault(text, cause):
    configure(text)
    with pytest.raises(InputError, match=rf"config\.toml.*({cause})"):
        Keymap(load_config().keys, str(config_path()))


def test_a_key_given_away_leaves_its_old_action():
    keymap = Keymap({"fill": ("x",)})
    assert (keymap.action("x"), keymap.action("f"), keymap.label("remove")) == ("fill", None, "del")


@pytest.mark.parametrize(
    ("environ", "expected"),
    [
        ({"LANG": "en_GB.UTF-8"}, True),
        ({"LANG": "de_DE.utf8"}, True),
        ({"LANG": "de_DE.ISO-8859-1"}, False),
        ({"LANG": "en_GB.UTF-8", "LC_ALL": "C"}, False),
        ({}, False),
    ],
)
def test_ascii_follows_the_locale(environ, expected):
    assert is_unicode(environ) == expected


def test_the_theme_follows_the_environment():
    assert resolve_theme("auto", {"COLORFGBG": "0;15"}) == "light"
    assert resolve_theme("auto", {"NO_COLOR": ""}) == "dark"
    assert resolve_theme("light", {"NO_COLOR": "1"}) == "mono"
