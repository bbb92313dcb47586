"""Keeps the engine's thread at work on one location: commands first, then the cursor, then the rest."""

import asyncio
import math
import threading
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from engines.correction import Reach
from engines.errors import StowError
from engines.problem import Slot
from engines.quality.cheapest import GoodPlan
from engines.solving.budget import Budget
from stowtui.configurator import Configurator
from stowtui.ui.app import Control, Quit, StowApp
from stowtui.ui.engine_thread import post

T = TypeVar("T")
_Focus = str | tuple[Slot, ...] | None
"""A container, or some slots."""

_UPDATE_SECONDS = 0.03
_IDLE_BUDGETS = (2, 4, 8)
"""Further tries at what is undecided, as multiples of the budget. After those the processor rests."""
_ENRICH_SECONDS = 1.0
_GUIDE_SECONDS = 0.5
"""For a good plan to guide the cursor, which should not move once the user has had time to look."""


class BackgroundSearch:
    """Its attributes belong to the interface's thread. `state` is always that of the latest command."""

    def __init__(
        self,
        app: StowApp,
        configurator: Configurator,
        on_answer: Callable[[], None],
        steer: Callable[[str], None],
    ) -> None:
        self.configurator = configurator
        self.state = configurator.state
        self.moving: str | None = None
        """The placed container whose `reach` is wanted, in place of the domains."""
        self.reach: Mapping[Slot, Reach] = {}
        self.progress: tuple[str, float] | None = None
        self.draft: GoodPlan | None = None
        """The best so far of a `fill` that is under way."""
        self.trouble = ""
        self.working = True
        """An answer is being sought, within its first budget."""
        self.paused = True
        self.cancelled = False
        """The user stopped the last call."""
        self._app, self._on_answer, self._steer = app, on_answer, steer
        self._loop = asyncio.get_running_loop()
        self._focus: _Focus = None
        self._token, self._compile_token = app.engine.token(), app.engine.token()
        self._in_call = self._update_due = False
        configurator.on_cheaper = self._on_cheaper

    def start(self) -> None:
        """Begins the background work afresh."""
        self._token.set()
        if self._in_call or self.paused:
            return
        self._token = token = self._app.engine.token()
        if self._compile_token.is_set():
            self._compile_token = self._app.engine.token()
        self.working, self.trouble = True, ""
        if self.moving:
            work = partial(self._find_reach, self.moving, token)
        else:
            work = partial(self._examine, self._focus, token, self._compile_token)
        self._app.engine.submit(work).add_done_callback(partial(self._ended, token))

    def attend(self, focus: _Focus) -> None:
        """Has this container, or these slots, answered first."""
        if focus is not None and focus != self._focus:
            self._focus = focus
            if not self.moving and not self.progress:
                self.start()

    def move(self, container: str | None) -> None:
        self.moving, self.reach = container, {}
        self._compile_token.set()
        self.start()

    def pause(self) -> None:
        """Stops the background work, a compile included, until the next command."""
        self.paused, self.working = True, False
        self._token.set()
        self._compile_token.set()

    def resume(self) -> None:
        self.paused = False
        self.start()

    def leave(self) -> None:
        self.pause()
        self._app.engine.submit(self.configurator.close)

    async def call(self, work: Callable[[Budget], T], doing: str, *, needs_engine: bool = False) -> T:
        """Runs ahead of the background work. Only what needs the engine waits for a compile to end."""
        token = self._app.engine.token()
        self._in_call, self.paused, self.cancelled = True, False, False
        self._token.set()
        if not needs_engine:
            self._compile_token.set()

        def cancel() -> None:
            token.set()
            self._compile_token.set()
            self.paused, self.cancelled = self.progress is not None, True

        try:
            control = Control(cancel, self._steer, lambda: "keeps this plan" if self.draft else "cancels")
            return await self._app.work(lambda: work(Budget(self._seconds, token)), doing, control)
        except (StowError, Quit):
            raise
        except Exception as error:  # Whatever a solver raises, it is reported and the plan stays.
            raise StowError(explained(error)) from error
        finally:
            self._in_call = self.working = False
            self._focus = self.progress = self.draft = None
            self.state = self.configurator.state
            self.start()
            self._update()

    async def until(self, enough: Callable[[], bool], seconds: float = math.inf) -> bool:
        """Waits for the background work to get so far, or to end. False if the user cancels."""
        cancelled = threading.Event()
        control = Control(cancelled.set, self._steer)
        await self._app.wait(
            lambda: cancelled.is_set() or not self.working or enough(), "Deciding", control, seconds
        )
        return not cancelled.is_set()

    def on_progress(self, doing: str, share: float) -> None:
        """Called on the engine's thread."""
        self.progress = doing, share
        self._signal()

    def _on_cheaper(self, draft: GoodPlan) -> None:
        """Called on the engine's thread, when any compile is over."""
        self.draft, self.progress = draft, None
        self._signal()

    @property
    def _seconds(self) -> float:
        return self.configurator.settings.seconds

    def _examine(self, focus: _Focus, token: threading.Event, compiling: threading.Event) -> None:
        configurator = self.configurator
        if token.is_set():
            return
        if not configurator.state.decided:
            # With its own token, since a cursor key must not throw a compile away.
            configurator.prepare(Budget(cancel=compiling))
            self.progress = None
        for multiple in (1, *_IDLE_BUDGETS):
            if token.is_set():
                return
            state = configurator.examine(Budget(multiple * self._seconds, token), focus, self._signal)
            if state.feasible and state.guide is None and not state.notice and not token.is_set():
                self._signal()
                configurator.plan_ahead(Budget(_GUIDE_SECONDS, token))
            post(self._loop, partial(self._answered, token))
            if state.decided or state.notice:
                break
        if state.unplaced and state.decided and not token.is_set():
            configurator.idle(Budget(_ENRICH_SECONDS, token))

    def _find_reach(self, container: str, token: threading.Event) -> None:
        def learn(reach: Mapping[Slot, Reach]) -> None:
            if not token.is_set():
                known = {slot: kind for slot, kind in reach.items() if kind is not Reach.UNDECIDED}
                post(self._loop, partial(self._reached, token, known))

        if not token.is_set():
            learn(self.configurator.reach(container, Budget(self._seconds, token), learn))

    def _reached(self, token: threading.Event, known: Mapping[Slot, Reach]) -> None:
        if not token.is_set():
            self.reach = {**self.reach, **known}
            self._signal()

    def _signal(self, *_: object) -> None:
        """From any thread. A stream of partial answers is shown at a pace that a slow link can take."""
        if not self._update_due:
            self._update_due = True
            post(self._loop, partial(self._loop.call_later, _UPDATE_SECONDS, self._update))

    def _answered(self, token: threading.Event) -> None:
        if token is self._token:
            self.working, self.progress = False, None
            self._update()

    def _ended(self, token: threading.Event, job: asyncio.Future[None]) -> None:
        if (error := job.exception()) and not token.is_set():
            self.trouble = explained(error)
        self._answered(token)

    def _update(self) -> None:
        self._update_due = False
        if not self._in_call:
            self.state = self.configurator.state
            self._on_answer()
        self._app.keyboard.stirred.set()
        self._app.changed()


def explained(error: BaseException) -> str:
    if isinstance(error, StowError):
        return str(error)
    return f"the search failed ({type(error).__name__}: {error}); the plan is unchanged"
