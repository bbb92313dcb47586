"""The life of the process: signals, a lost terminal, and leaving nothing behind."""

import os
import signal
import sys
from types import FrameType

from engines import system
from engines.errors import InputError
from stowtui.ui.navigator import Navigator
from stowtui.ui.text import printable

_SWITCH_SECONDS = 0.0005
"""A key passes through three threads, each of which waits this long for a busy engine."""
_HANG_UP_SECONDS = 5


def run_process(navigator: Navigator) -> int:
    if not sys.stderr.isatty():
        navigator.close()
        raise InputError("the interface draws on standard error: do not redirect it")
    status = 0

    def terminate(number: int, _: FrameType | None) -> None:
        nonlocal status
        status = system.signal_status(number)
        navigator.app.exit_soon()

    # After a hang-up there is no terminal left to restore, and writing to it could block for ever.
    system.on_hang_up(navigator.close, _HANG_UP_SECONDS)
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
