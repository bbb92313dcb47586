"""The terminal interface. Importing this package does not import Textual; running it does."""

import gc

from stowtui.ui.launch import Launch

__all__ = ["Launch", "run"]


def run(launch: Launch) -> int:
    """The exit status. Raises `InputError`, before the screen opens, for a file that cannot be used."""
    # Collecting slows the imports, and what they load would lengthen every later pause.
    gc.disable()
    from stowtui.ui.process import run_process

    gc.freeze()
    gc.enable()
    return run_process(launch)
