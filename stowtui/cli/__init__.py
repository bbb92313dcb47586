"""The command line."""

import io
import os
import sys

from engines.errors import EngineGaveUp, StowError
from stowtui.cli.output import Exit, warn


def main() -> None:
    from stowtui.cli.app import app

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the locale lacks is still shown
    try:
        app(prog_name="stowtui")
    except StowError as error:
        warn(str(error))
        sys.exit(Exit.UNDECIDED if isinstance(error, EngineGaveUp) else Exit.BAD_INPUT)
    except OSError as error:
        # Python would try the failed stream again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        warn(f"{error.filename or 'input or output failed'}: {error.strerror or error}")
        sys.exit(Exit.BAD_INPUT)
