import re
from pathlib import Path

from engines.checker import is_valid_plan
from stowtui.formats import read_document
from tests.ui.driving import typed, using

PAGE = (Path(__file__).parents[2] / "docs" / "walkthrough.md").read_text("utf-8")
NAMED_KEYS = {"enter": ["enter"], "esc": ["escape"]}


async def test_the_walkthrough_shows_what_it_says():
    steps = re.findall(r"^\| (`.*?`) \| .* \| `(.*)` \|$", PAGE, re.MULTILINE)
    assert len(steps) > 15
    async with using("correct") as user:
        for keys, shown in steps:
            for word in re.findall("`(.*?)`", keys):
                await user.press(*NAMED_KEYS.get(word, typed(word)))
            assert shown in user.words, f"after {keys}:\n{user.screen}"
        await user.quit("q")
    location = read_document(Path("correct-edited.toml")).locations[0]
    assert is_valid_plan(location.problem, location.plan)
