"""Offers back the work that an earlier run left unsaved."""

from functools import partial

from engines.errors import InputError
from stowtui.ui.desk import Desk
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.views.dialog import Dialog

_ANSWERS = {"enter": "restore it", "d": "discard it", "esc": "not now"}


async def offer_recovery(desk: Desk, workspace: Workspace) -> str | None:
    """The location last worked on, if work was restored."""
    for recovery in workspace.journal.recoveries():
        text = f"An earlier run on {workspace.path.name} left {recovery.summary}."
        answers = {key: label for key, label in _ANSWERS.items() if key != "d" or not recovery.running}
        body = "\n".join((text, *recovery.cautions))
        aliases = {"y": "enter", "r": "enter", "n": "esc"}
        answer = await Dialog(desk, "Restore unsaved work?", body, answers, aliases).run()
        try:
            if answer == "enter":
                return await desk.work(partial(workspace.recover, recovery), "Restoring")
            if answer == "d":
                workspace.journal.discard(recovery)
        except InputError as error:
            await Dialog(desk, "Not done", f"{error}\nThe journal is kept, and will be offered again.").run()
    return None
