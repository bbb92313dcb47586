"""The menu of the day's jobs."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Mapping
from typing import TYPE_CHECKING

from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.jobs import arrival, comparing, disruptions, loading
from stowtui.ui.jobs.catalogue import JOBS

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage

_RUNNERS: Mapping[str, Callable[[ShipPage], Awaitable[None]]] = {
    "swap": loading.swap,
    "add": loading.add,
    "cargo": loading.load_list,
    "edit": disruptions.edit,
    "update": disruptions.update,
    "unplug": disruptions.unplug,
    "skip": disruptions.skip,
    "vessel": arrival.load_profile,
    "rotation": arrival.set_rotation,
    "on_board": arrival.mark_on_board,
    "tolerate": arrival.tolerate,
    "compare": comparing.compare,
    "order": lambda page: page.action_changes(),
}


async def run_jobs(page: ShipPage) -> None:
    items = [MenuItem(job.title, name, job.key, job.detail) for name, job in JOBS.items()]
    if name := await Menu("The day's jobs", items).ask():
        page.lookout.carry = None  # Its marks would hide what the job shows.
        await _RUNNERS[name](page)
