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
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.destination import Destination
from stowtui.ui.pages.stepper import Stepper
from stowtui.ui.wording import sentence

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage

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
    def _ship(self) -> ShipPage:
        from stowtui.ui.ship.page import ShipPage  # A single location starts sooner without it.

        assert self.file is not None
        page = ShipPage(self.file, self._stepper)
        self.app.install_screen(page, "ship")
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
                destination = await self._ship.visit(destination)

    async def _begin(self, file: OpenFile) -> Destination:
        workspace = file.workspace
        if file.journal.recoveries() or not workspace.first_location:
            await self._ship.show()
        restored = await file.offer_recovery(self.app)
        if workspace.document.rotation_guessed:
            await self._ship.show()
            await self._ship.perform(self._ship.action_rotation)
        if not restored and file.journal.open_elsewhere():
            await Dialog("Already open", _OPEN_TWICE).ask()
        return Destination(restored or workspace.first_location)

    async def _visit_location(self, file: OpenFile, destination: Destination) -> Destination:
        from stowtui.ui.location.page import LocationPage  # A ship starts sooner without it.

        try:
            configurator = await self.app.work(partial(file.workspace.open, destination.location), "Opening")
        except StowError as error:
            await self._ship.show()
            await self._ship.report(sentence(str(error)), alarming=True)
            return Destination()
        # A script that no page has begun may be one for this location.
        stepper, self._stepper = self._stepper, None
        if stepper and stepper.started:
            stepper = None
        elif stepper and "_ship" in vars(self):
            self._ship.stepper = None
        return await LocationPage(file, configurator, stepper).visit(destination)
