"""Commands on a location or a ship, and their history. Keys, scripts and Python all go through this."""

from stowtui.configurator import commands
from stowtui.configurator.changes import Change, list_changes
from stowtui.configurator.commands import COMMANDS, Command
from stowtui.configurator.completion import complete_line, complete_ship_line
from stowtui.configurator.configurator import Configurator
from stowtui.configurator.outcome import Outcome, Status
from stowtui.configurator.settings import Settings
from stowtui.configurator.state import State, Verdict
from stowtui.configurator.syntax import parse_command, usage

__all__ = [
    "COMMANDS",
    "Change",
    "Command",
    "Configurator",
    "Outcome",
    "Settings",
    "State",
    "Status",
    "Verdict",
    "commands",
    "complete_line",
    "complete_ship_line",
    "list_changes",
    "parse_command",
    "usage",
]
