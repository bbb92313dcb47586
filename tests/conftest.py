import gc
import os

import pytest

_ALLOCATIONS_PER_COLLECTION = 50_000


def pytest_configure():
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)  # as in the program itself
    os.environ.setdefault("TEXTUAL_FPS", "500")  # likewise
    # Dozens of child processes would each compile the program again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_collection_finish():
    """The modules and the tests stay to the end, so no collection need search them."""
    gc.freeze()


@pytest.fixture(autouse=True)
def private_user_folders(tmp_path_factory, monkeypatch):
    """Keeps caches, journals and settings out of the real home folder, in child processes too."""
    home = tmp_path_factory.mktemp("user")
    for kind in ("CACHE", "CONFIG", "STATE", "DATA"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(home / kind.lower()))
