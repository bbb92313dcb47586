"""The first page when no file is given."""

from pathlib import Path

from stowtui.examples import EXAMPLES
from stowtui.ui.dialogs.prompt import ask_path
from stowtui.ui.launch import Launch
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.table_page import TablePage
from stowtui.ui.text import STRONG, line


class ExamplesPage(TablePage[OpenFile]):
    introduction = "Open a bundled example or a file of your own. The examples themselves are never changed."

    def __init__(self, launch: Launch) -> None:
        super().__init__()
        self._launch = launch

    def on_mount(self) -> None:
        self.table.add_columns("  Examples  ", "")
        self.table.add_rows(
            (line((f"  {example.name}", STRONG)), line(example.title)) for example in EXAMPLES
        )
        self.table.add_row(line(), line("Open a file of your own…"))

    def redraw(self) -> None:
        title = line(("stowtui", STRONG), "  stow a hold without dead ends")
        advice = "From the shell: stowtui NAME opens an example, stowtui FILE your own file."
        self.show_frame(title, "", [], advice, [("down", "next"), ("choose", "open")])

    async def action_choose(self) -> None:
        path: Path | None
        if self.table.cursor_row < len(EXAMPLES):
            path = EXAMPLES[self.table.cursor_row].path
        else:
            path = await ask_path("Open", "A location, a BAPLIE or a container list.")
        if path:
            self.leave(OpenFile(self._launch, path))
