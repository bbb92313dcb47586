"""The command line."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path

from engines.errors import EngineGaveUp, StowError
from engines.system import prepare_output
from stowtui.cli.output import Exit, warn

_ALLOCATIONS_PER_COLLECTION = 50_000
"""Python's own 700 makes it search the freshly imported modules for garbage again and again."""


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would only spin while numpy loads
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)  # spares a last search, through memory that is about to be returned anyway
    from stowtui.cli.app import make_app

    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by the caller, as some schedulers do
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            prepare_output(stream)
    try:
        make_app(sys.argv[1:])(prog_name="stowtui")
    except StowError as error:
        warn(str(error))
        sys.exit(Exit.UNDECIDED if isinstance(error, EngineGaveUp) else Exit.BAD_INPUT)
    except OSError as error:
        # Python would try the failed stream again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        warn(f"{error.filename or 'input or output failed'}: {error.strerror or error}")
        sys.exit(Exit.BAD_INPUT)
