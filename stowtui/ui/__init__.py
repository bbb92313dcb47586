"""The terminal interface. Importing this package does not import Textual; running it does."""

import gc
import os

from stowtui.ui.launch import Launch

__all__ = ["Launch", "run"]

_ENVIRONMENT = {
    "TEXTUAL_FPS": "500",  # At the usual 60, a key waits up to 17 ms for the next frame.
    "OPENBLAS_NUM_THREADS": "1",  # Its idle threads spin while the interface starts.
}
_ALLOCATIONS_PER_COLLECTION = 20_000


def run(launch: Launch) -> int:
    """The exit status. Raises `InputError`, before the screen opens, for a file that cannot be used."""
    for name, value in _ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    if os.environ.get("COLORTERM", "").lower() in ("truecolor", "24bit"):
        os.environ.setdefault("TEXTUAL_COLOR_SYSTEM", "256")  # The same colours, in half the bytes.
    # Collecting slows the imports and the reading, and what they load would lengthen every later pause.
    gc.disable()
    try:
        from stowtui.ui.navigator import Navigator
        from stowtui.ui.process import run_process

        navigator = Navigator(launch)
        gc.freeze()
    finally:
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
        gc.enable()
    return run_process(navigator)
