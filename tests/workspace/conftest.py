import pytest

from stowtui import Settings, Workspace
from tests.support.small_ship import small_ship


@pytest.fixture
def small(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Workspace(small_ship(), Settings(seconds=120)) as workspace:
        yield workspace
