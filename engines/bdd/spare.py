"""Keeps one idle child for a moment, since starting one costs more than a small compile."""

import threading

from engines.bdd.child import Child

_KEEP_SECONDS = 2.0

_lock = threading.Lock()
_idle: dict[threading.Timer, Child] = {}


def take_child() -> Child:
    with _lock:
        if _idle:
            timer, child = _idle.popitem()
            timer.cancel()
            if child.alive:
                return child
    return Child()


def release_child(child: Child) -> None:
    with _lock:
        if child.alive and not child.busy and not _idle:
            timer = threading.Timer(_KEEP_SECONDS, _expire)
            timer.daemon = True
            _idle[timer] = child
            timer.start()
            return
    child.kill()


def _expire() -> None:
    with _lock:
        for timer in [timer for timer in _idle if timer is threading.current_thread()]:
            _idle.pop(timer).kill()
