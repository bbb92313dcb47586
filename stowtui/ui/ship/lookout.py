"""Keeps the engine's thread at work on the ship: steps first, then the checks, then the cursor's slot."""

import asyncio
import threading
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from engines.errors import StowError
from engines.ship import Ship, Spot
from engines.solving.budget import Budget
from stowtui.signs import Sign
from stowtui.ui.app import Control, Quit, StowApp
from stowtui.ui.location.search import explained
from stowtui.ui.ship.carry import Carry
from stowtui.ui.ship.inspection import Inspection, inspect
from stowtui.workspace import Workspace

T = TypeVar("T")

_REST_SECONDS = 0.15
"""A slot is looked into once the cursor has stayed on it so long."""


class Lookout:
    """Its attributes belong to the interface's thread."""

    def __init__(self, app: StowApp, workspace: Workspace, steer: Callable[[str], None]) -> None:
        self.ship = workspace.ship
        """As of the last step."""
        self.inspection: Inspection | None = None
        self.carry: Carry | None = None
        self.trouble = ""
        self.cancelled = False
        """The user stopped the last call."""
        self._app, self._workspace, self._steer = app, workspace, steer
        self._token = app.engine.token()
        self._checking: asyncio.Future[Inspection] | None = None
        self._probed: Spot | None = None
        self._timer: asyncio.TimerHandle | None = None

    @property
    def working(self) -> bool:
        """Something on screen is still to come."""
        return self._checking is not None or self._probed is not None

    def follow(self) -> None:
        """Takes up the workspace's ship. What was known of another one is dropped."""
        if self._workspace.ship is not self.ship:
            self.pause()
            self.ship, self.inspection, self.carry, self._checking = self._workspace.ship, None, None, None

    def resume(self) -> None:
        self.follow()
        if self.inspection is None and self._checking is None:
            self._checking = self._app.engine.submit(self._inspecting())
            self._checking.add_done_callback(self._checked)
        if self._token.is_set():
            self._token = self._app.engine.token()
        self._app.engine.submit(partial(self._workspace.warm, Budget(cancel=self._token)))

    def pause(self) -> None:
        self._token.set()
        self._probed = None
        if self._timer:
            self._timer.cancel()

    async def checked(self) -> Inspection:
        if self.inspection is None:
            self.resume()
            await self._app.wait(lambda: self._checking is None, "Checking the plan", None)
        if self.inspection is None:
            raise StowError(self.trouble)
        return self.inspection

    def begin(self, work: Callable[[Budget], T]) -> tuple[asyncio.Future[T], threading.Event]:
        """Runs ahead of the background work. Returns its result to come, and what cancels it."""
        self.pause()
        token, seconds = self._app.engine.token(), self._workspace.settings.seconds
        result = self._app.engine.submit(lambda: _guarded(work, Budget(seconds, token)))
        result.add_done_callback(lambda _: self.stir())
        return result, token

    async def call(self, work: Callable[[Budget], T], doing: str) -> T:
        """Waits for it, while the cursor and cancel stay free."""
        result, token = self.begin(work)
        await self._app.wait(result.done, doing, Control(token.set, self._steer))
        self.cancelled = token.is_set()
        if self._workspace.ship is not self.ship:  # The step and its checks reach the screen together.
            found = await self._app.work(self._inspecting(), "Checking the plan")
            self.follow()
            self.inspection = found
        self.resume()
        return result.result()

    def attend(self, spot: Spot | None) -> None:
        """Finds out whether more moves would bring the container in hand to this slot."""
        carry = self.carry
        if carry is None or spot in carry.causes or spot in carry.best or spot == carry.origin:
            spot = None
        if spot != self._probed:
            self.pause()
            if spot and carry:
                self._probed = spot
                self._timer = asyncio.get_running_loop().call_later(_REST_SECONDS, self._probe, carry, spot)

    def stir(self) -> None:
        self._app.keyboard.stirred.set()
        self._app.changed()

    def _inspecting(self) -> Callable[[], Inspection]:
        return partial(inspect, self._workspace.ship, self._workspace.original.ship)

    def _probe(self, carry: Carry, spot: Spot) -> None:
        def learn(job: asyncio.Future[tuple[Sign, str]]) -> None:
            sign, cause = (Sign.UNDECIDED, str(job.exception())) if job.exception() else job.result()
            if self._token is token and self._probed == spot and self.carry is carry:
                self.carry, self._probed = carry.learning(spot, sign, cause), None

        result, token = self.begin(partial(_reach, self.ship, carry.name, spot))
        self._token, self._probed = token, spot
        result.add_done_callback(learn)

    def _checked(self, job: asyncio.Future[Inspection]) -> None:
        error = job.exception()
        if job is self._checking:
            self._checking, self.trouble = None, explained(error) if error else ""
            self.inspection = None if error else job.result()
            self.stir()


def _reach(ship: Ship, name: str, spot: Spot, budget: Budget) -> tuple[Sign, str]:
    """Any way there answers it, so the search stops at the first."""
    from engines.ship.moving import move  # The picture does not wait for the solvers to load.

    step = move(ship, {name: spot}, budget, on_update=lambda _: budget.cancel.set())
    if not step.feasible:
        return Sign.UNDECIDED if step.feasible is None else Sign.INVALID, step.cause
    return (Sign.VALID if len(step.moves) == 1 else Sign.MORE), ""


def _guarded(work: Callable[[Budget], T], budget: Budget) -> T:
    try:
        return work(budget)
    except (StowError, OSError, Quit):
        raise
    except Exception as error:  # Whatever a solver raises, it is reported and the plan stays.
        raise StowError(explained(error)) from error
