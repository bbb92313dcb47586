"""Keeps the traceback of an exception inside an engine, for a bug report."""

import os
import traceback
from datetime import datetime

from platformdirs import user_state_path

from stowtui.configurator.outcome import Outcome, Status

_MOST_BYTES = 2**20  # a longer log starts afresh


def log_failure(error: Exception) -> str:
    """Words that name the log, to end a message. Empty if it cannot be written."""
    path = user_state_path("stowtui") / "errors.log"
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        mode = "w" if path.exists() and path.stat().st_size > _MOST_BYTES else "a"
        with open(
            path,
            mode,
            encoding="utf-8",
            errors="replace",
            opener=lambda name, flags: os.open(name, flags, 0o600),
        ) as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{''.join(traceback.format_exception(error))}\n")
    except OSError:
        return ""
    return f"; the traceback is in {path}"


def failed_search(error: Exception) -> Outcome:
    message = f"undecided: the search failed ({type(error).__name__}: {error}); the plan is unchanged"
    return Outcome(message + log_failure(error), Status.UNDECIDED)
