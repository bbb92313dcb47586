"""The terminal interface. Importing this package does not import Textual; running it does."""

from stowtui.ui.launch import Launch

__all__ = ["Launch", "run"]


def run(launch: Launch) -> int:
    """The exit status. Raises `InputError`, before the screen opens, for a file that cannot be used."""
    from stowtui.ui.process import run_process

    return run_process(launch)
