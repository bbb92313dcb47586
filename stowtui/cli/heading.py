"""The options that give a written BAPLIE what its source does not."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from stowtui.cli.flatten import OptionGroup

if TYPE_CHECKING:
    from stowtui.formats import MessageHeader


def _fact(metavar: str, label: str) -> Any:
    return typer.Option(metavar=metavar, help=f"For a BAPLIE: {label}.", show_default=False)


@dataclass(frozen=True)
class Heading(OptionGroup):
    """The fields of `MessageHeader`, whose package is too slow to import for `--help`."""

    ship: Annotated[str, _fact("NAME", "the ship's name")] = ""
    call_sign: Annotated[str, _fact("CODE", "its call sign or IMO number")] = ""
    voyage: Annotated[str, _fact("CODE", "the voyage")] = ""
    carrier: Annotated[str, _fact("CODE", "the carrier")] = ""
    this_port: Annotated[str, _fact("PORT", "the port of departure")] = ""
    next_port: Annotated[str, _fact("PORT", "the next port")] = ""
    departure: Annotated[str, _fact("TIME", "the departure, like 2026-03-02T18:00")] = ""
    arrival: Annotated[str, _fact("TIME", "the arrival at the next port")] = ""
    sender: Annotated[str, _fact("NAME", "the sender")] = ""
    recipient: Annotated[str, _fact("NAME", "the recipient")] = ""
    baplie_version: Annotated[str, _fact("N", "the version, from 1.5 to 3.1")] = ""

    def header(self) -> "MessageHeader":
        from stowtui.formats import MessageHeader

        return MessageHeader(**asdict(self))
