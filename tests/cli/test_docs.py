"""The manual stays true: its commands run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TESTED_ELSEWHERE = ("scripting.md", "walkthrough.md")


def commands(page):
    lines = "".join(re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)).splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("stowtui")]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if commands(page) and page.name not in TESTED_ELSEWHERE],
    ids=lambda p: p.name,
)
def test_commands_run(cli, page):
    for arguments in commands(page):
        result = cli(*arguments)
        if any(word.startswith("$STOWTUI_DATA") or word == "slow" for word in arguments):
            # The long benchmarks get as far as looking for their files.
            assert result.status == 2 and re.search(r"STOWTUI_DATA|slow", result.err), (arguments, result.err)
        else:
            assert result.status == 0 or "needs a terminal" in result.err, (arguments, result.err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
