"""The life of the process: signals, a lost terminal, and leaving nothing behind."""

import os
import signal
import sys
from types import FrameType

from engines.errors import InputError
from stowtui.ui.launch import Launch
from stowtui.ui.navigator import Navigator
from stowtui.ui.text import printable

_SWITCH_SECONDS = 0.0005
"""A key passes through three threads, each of which waits this long for a busy engine."""
_SIGNAL_STATUS = 128
_HANG_UP_SECONDS = 5


def run_process(launch: Launch) -> int:
    navigator = Navigator(launch)
    if not sys.stderr.isatty():
        navigator.close()
        raise InputError("the interface draws on standard error: do not redirect it")
    status = 0

    def hang_up(number: int, _: FrameType | None) -> None:
        # There is no terminal left to restore, and writing to it could block for ever.
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.alarm(_HANG_UP_SECONDS)  # in case the signal came while a lock that closing needs was held
        try:
            navigator.close()
        finally:
            os._exit(_SIGNAL_STATUS + number)

    def terminate(number: int, _: FrameType | None) -> None:
        nonlocal status
        status = _SIGNAL_STATUS + number
        navigator.app.exit_soon()

    signal.signal(signal.SIGHUP, hang_up)
    signal.signal(signal.SIGTERM, terminate)
    signal.signal(signal.SIGINT, terminate)
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        navigator.app.run(mouse=navigator.config.mouse)
    finally:
        stopped = navigator.close()
    for remark in navigator.file.farewell() if navigator.file else ():
        print(printable(remark), file=sys.stderr, flush=True)
    status = status or navigator.app.return_code or 0
    if not stopped:
        os._exit(status)  # Shutting Python down under a running solver can hang or abort.
    return status
