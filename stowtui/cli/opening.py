"""Opening a location for a command that has no screen, and saving what becomes of it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engines.errors import InputError
from stowtui.cli.flatten import OptionGroup
from stowtui.cli.options import Force, Output, Reading, Solving
from stowtui.cli.output import show_progress, warn

if TYPE_CHECKING:
    from stowtui.document import Document
    from stowtui.formats import MessageHeader
    from stowtui.workspace import Workspace


def remarks(document: "Document") -> list[str]:
    """What a reader of any report on this file should know."""
    from stowtui.vessel import rotation_of

    if not document.rotation_guessed:
        return list(document.warnings)
    guess = f"the port rotation is guessed: {','.join(rotation_of(document))}; give it with --ports"
    return [*document.warnings, guess]


def require_plan(document: "Document") -> None:
    """For the commands that give a verdict, which would be about cargo that is not on board."""
    if document.source.withdrawn:
        raise InputError(
            f"{document.path} is a message to delete or cancel cargo of an earlier plan: "
            "it is not a whole ship, and holds no plan"
        )


def columns_json(document: "Document") -> dict[str, object]:
    """Of the lists that were read."""
    return {
        "used": {title: meaning for title, meaning in document.columns if meaning},
        "ignored": [title for title, meaning in document.columns if not meaning],
    }


def open_workspace(
    file: Path, reading: Reading, solving: Solving, restricted: bool, empty: bool
) -> "Workspace":
    """With the location that was asked for, or that the file opens as; or else on the whole ship."""
    from stowtui.document import location_notes
    from stowtui.vessel import WHOLE_SHIP, select_location, sole_location
    from stowtui.workspace import Workspace

    document = reading.read(file)
    if not document.locations:
        select_location(document)  # says why there is nothing to work on
    location = reading.location or (None if sole_location(document) else WHOLE_SHIP)
    settings = solving.settings(restricted)
    workspace = Workspace(document, settings, location=location, empty=empty, on_progress=show_progress)
    opened = [workspace.open().state.opened] if workspace.first_location else document.locations
    for remark in (*remarks(document), *location_notes(opened)):
        warn(remark)
    if not workspace.first_location and (unused := solving.unused_on_ship()):
        warn(f"steps on the whole ship use exact weights and their own search, without {', '.join(unused)}")
    mention_slow_kernel()
    return workspace


def mention_slow_kernel() -> None:
    from engines.auto.kernel import is_compiled

    if not is_compiled():
        warn("the search kernel is not compiled, so searches are slower: install a C compiler and reinstall")


def check_target(target: Path | None, inputs: list[Path], force: bool) -> None:
    """Fails before any work is done."""
    if target is None:
        return
    if target.is_dir():
        raise InputError(f"cannot write {target}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")
    if not force and target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        raise InputError(f"{target} is an input: give another name, or --force to replace it")


def save_document(
    document: "Document", target: Path, header: "MessageHeader | None" = None
) -> tuple[str, ...]:
    """Shows, and returns, the warnings about what the format could not hold."""
    from stowtui.formats import write_document

    warnings = write_document(document, target, header)
    for warning in warnings:
        warn(warning)
    return warnings


@dataclass(frozen=True)
class Saving(OptionGroup):
    output: Output = None
    change_list: Annotated[
        Path | None,
        typer.Option(
            "--changes", metavar="FILE", help="Write the work order: .html, .csv, .xlsx or else text."
        ),
    ] = None
    force: Force = False

    def check(self, document: "Document", inputs: list[Path]) -> None:
        """The opened file is the first input. To name it with -o is to ask for it to be replaced."""
        from stowtui.formats import check_writable

        check_target(self.output, inputs[1:], self.force)
        check_target(self.change_list, inputs, self.force)
        if self.output:
            check_writable(document, self.output)
        if self.output and self.change_list and self.output.resolve() == self.change_list.resolve():
            raise InputError("-o and --changes name the same file")

    def save(self, workspace: "Workspace", header: "MessageHeader") -> None:
        from stowtui.printout import make_work_order, write_order

        for warning in workspace.save(self.output, header) if self.output else ():
            warn(warning)
        if self.change_list:
            write_order(make_work_order(workspace.original, workspace.current()), self.change_list)
