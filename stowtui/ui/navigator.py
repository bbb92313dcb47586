"""The way through the interface: the examples, recovery, and then from page to page."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from engines.errors import StowError
from stowtui.config import config_path, load_config
from stowtui.examples import resolve_path
from stowtui.ui import terminal
from stowtui.ui.app import StowApp
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.keymap import Keymap
from stowtui.ui.launch import Launch
from stowtui.ui.location.page import LocationPage
from stowtui.ui.location.stepper import Stepper
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.plan_page import Destination
from stowtui.ui.wording import sentence

if TYPE_CHECKING:
    from stowtui.ui.pages.overview import OverviewPage

_STOP_SECONDS = 0.3
_OPEN_TWICE = (
    "This file is open in another stowtui too. Each keeps its own work, and asks before overwriting."
)


class Navigator:
    def __init__(self, launch: Launch) -> None:
        """Raises `InputError` for a file, script or setting that cannot be used."""
        self.config = config = load_config()
        if config.engine and not launch.engine_given:
            options = replace(launch.settings.options, engine=config.engine)
            launch = replace(launch, settings=replace(launch.settings, options=options))
        self._launch = launch
        keymap = Keymap(config.keys, str(config_path()))
        self._stepper = Stepper(resolve_path(launch.script)) if launch.script else None
        self.file = OpenFile(launch, resolve_path(launch.path)) if launch.path else None
        ascii_only = launch.ascii or (not terminal.is_unicode() if config.ascii is None else config.ascii)
        theme = terminal.resolve_theme(launch.theme or config.theme)
        self.app = StowApp(self._run, keymap, theme, ascii_only)

    def close(self) -> bool:
        """False if the engine did not stop in time."""
        file = self.file
        stopped = self.app.engine.stop(file.workspace.close_engines if file else lambda: None, _STOP_SECONDS)
        if file:
            file.close()
        return stopped

    @cached_property
    def _overview(self) -> OverviewPage:
        from stowtui.ui.pages.overview import OverviewPage  # A single location starts sooner without a table.

        assert self.file is not None
        page = OverviewPage(self.file)
        self.app.install_screen(page, "overview")
        return page

    async def _run(self) -> None:
        if self.file is None:
            from stowtui.ui.pages.examples import ExamplesPage

            examples = ExamplesPage(self._launch)
            await examples.show()
            self.file = await examples.run()
        self.app.confirm_quit = self.file.confirm_quit
        destination = await self._begin(self.file)
        while True:
            if destination.location:
                destination = await self._visit_location(self.file, destination)
            else:
                await self._overview.show()
                destination = await self._overview.run()

    async def _begin(self, file: OpenFile) -> Destination:
        workspace = file.workspace
        if file.journal.recoveries() or not workspace.first_location:
            await self._overview.show()
        restored = await file.offer_recovery(self.app)
        if workspace.document.rotation_guessed:
            await self._overview.show()
            await self._overview.perform(self._overview.action_rotation)
        if not restored and file.journal.open_elsewhere():
            await Dialog("Already open", _OPEN_TWICE).ask()
        return Destination(restored or workspace.first_location)

    async def _visit_location(self, file: OpenFile, destination: Destination) -> Destination:
        try:
            configurator = await self.app.work(partial(file.workspace.open, destination.location), "Opening")
        except StowError as error:
            await self._overview.show()
            await self._overview.report(sentence(str(error)), alarming=True)
            return Destination()
        page, self._stepper = LocationPage(file, configurator, self._stepper), None
        onward = await page.visit(destination)
        if not onward.location:
            self._overview.point_at(configurator.name)
        return onward
