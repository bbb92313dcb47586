"""The stop criterion of a piece of work."""

from __future__ import annotations

import math
import threading
import time

DEFAULT_SECONDS = 10.0
REASON_SECONDS = 1.0
"""How long a refusal may wait for its cause; `why` has the whole budget."""


class Budget:
    """A deadline that starts now, and a token through which another thread can cancel."""

    def __init__(self, seconds: float = DEFAULT_SECONDS, cancel: threading.Event | None = None) -> None:
        self._deadline = time.monotonic() + seconds
        self.cancel = cancel or threading.Event()

    @classmethod
    def unlimited(cls) -> Budget:
        return cls(math.inf)

    @property
    def remaining(self) -> float:
        return 0.0 if self.cancel.is_set() else max(0.0, self._deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return self.remaining <= 0

    def slice(self, seconds: float) -> Budget:
        """At most this much of what is left, cancelled together with it."""
        return Budget(min(seconds, self.remaining), self.cancel)
