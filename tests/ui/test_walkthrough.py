import re
import shlex
from pathlib import Path

import pytest

from stowtui.cli.options import Reading
from stowtui.examples import example_named
from tests.ui.driving import typed, using
from tests.ui.terminal_process import TerminalProcess

PAGE = (Path(__file__).parents[2] / "docs" / "walkthrough.md").read_text("utf-8")
NAMED_KEYS = {"enter": ["enter"], "esc": ["escape"]}


async def test_the_walkthrough_shows_what_it_says():
    opening, checking = map(shlex.split, re.findall(r"^stowtui (.*)$", PAGE, re.MULTILINE))
    steps = re.findall(r"^\| (`.*?`) \| .* \| `(.*)` \|$", PAGE, re.MULTILINE)
    assert len(steps) > 15
    async with using(*opening, reading=Reading().for_example(example_named(Path(*opening)))) as user:
        for keys, shown in steps:
            for word in re.findall("`(.*?)`", keys):
                await user.press(*NAMED_KEYS.get(word, typed(word)))
            assert shown in user.words, f"after {keys}:\n{user.screen}"
        await user.quit("q")
    with TerminalProcess(*checking) as terminal:
        assert terminal.exit_status() == 0, terminal.text


@pytest.mark.parametrize("example", re.findall(r"^\| `stowtui (\w+)` \|", PAGE, re.MULTILINE))
def test_what_to_try_next_opens(example):
    with TerminalProcess(example) as terminal:
        terminal.expect("q quit")
        terminal.type("q")
        assert terminal.exit_status() == 0
