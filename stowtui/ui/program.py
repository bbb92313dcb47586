"""The way through the interface: examples, recovery, rotation, overview, location."""

from __future__ import annotations

from dataclasses import replace

from stowtui.config import config_path, load_config
from stowtui.examples import resolve_path
from stowtui.ui import terminal
from stowtui.ui.app import StowApp
from stowtui.ui.desk import Desk
from stowtui.ui.files.examples import ExamplesPage
from stowtui.ui.files.overview import OverviewPage
from stowtui.ui.files.recovery import offer_recovery
from stowtui.ui.files.rotation import ask_rotation
from stowtui.ui.files.saving import confirm_quit
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.keymap import Keymap
from stowtui.ui.launch import Launch
from stowtui.ui.palette import make_palette
from stowtui.ui.stowing.page import StowPage
from stowtui.ui.stowing.stepper import Stepper
from stowtui.ui.views.dialog import Dialog

_STOP_SECONDS = 0.3
_OPEN_TWICE = (
    "This file is open in another stowtui too. Each keeps its own work, and asks before overwriting."
)


class Program:
    def __init__(self, launch: Launch) -> None:
        """Raises `InputError` for a file, script or setting that cannot be used."""
        self.config = config = load_config()
        if config.engine and not launch.engine_given:
            options = replace(launch.settings.options, engine=config.engine)
            launch = replace(launch, settings=replace(launch.settings, options=options))
        self._launch = launch
        keymap = Keymap(config.keys, str(config_path()))
        self._stepper = Stepper(resolve_path(launch.script)) if launch.script else None
        self.workspace = Workspace(launch, resolve_path(launch.path)) if launch.path else None
        self.page: StowPage | None = None
        """The location last entered."""
        theme = terminal.resolve_theme(launch.theme or config.theme)
        self.desk = Desk(keymap, make_palette(theme, terminal.has_256_colours()))
        ascii_only = launch.ascii or (not terminal.is_unicode() if config.ascii is None else config.ascii)
        self.app = StowApp(self.desk, self._run, ascii_only)

    def close(self) -> bool:
        """False if the engine did not stop in time."""
        workspace = self.workspace
        stopped = self.desk.engine.stop(workspace.close_engines if workspace else lambda: None, _STOP_SECONDS)
        if workspace:
            workspace.close()
        return stopped

    def farewell(self) -> list[str]:
        return self.workspace.farewell() if self.workspace else []

    async def _run(self) -> None:
        desk = self.desk
        self.workspace = workspace = self.workspace or await ExamplesPage(desk, self._launch).choose()
        desk.confirm_quit = lambda: confirm_quit(desk, workspace)

        async def enter(name: str, container: str | None) -> None:
            while True:
                configurator = await desk.work(lambda: workspace.open(name), "Opening")
                stepper, self._stepper = self._stepper, None
                self.page = StowPage(desk, workspace, name, configurator, stepper)
                await self.page.visit(container)
                if not self.page.reopen:
                    return

        async def begin() -> None:
            restored = await offer_recovery(desk, workspace)
            overview.reload()
            if workspace.document.rotation_guessed:
                await ask_rotation(desk, workspace)
            overview.reload()
            if not restored and workspace.journal.open_elsewhere():
                await Dialog(desk, "Already open", _OPEN_TWICE).run()
            if name := restored or workspace.first_location:
                await overview.enter(name)

        overview = OverviewPage(desk, workspace, enter)
        await overview.run(begin)
