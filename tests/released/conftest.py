import shutil
from pathlib import Path

import pytest

from tests.cli.conftest import cli as cli


@pytest.fixture(autouse=True)
def released_files(tmp_path, monkeypatch):
    """Each test works on copies, under the names that the release knew them by."""
    for name in ("inputs", "stored"):
        shutil.copytree(Path(__file__).with_name(name), tmp_path / name)
    monkeypatch.chdir(tmp_path)
