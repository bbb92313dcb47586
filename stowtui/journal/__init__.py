"""Keeps each accepted command in the user's state folder, and offers the work back after a crash."""

from stowtui.journal.entries import Entry
from stowtui.journal.journal import Journal
from stowtui.journal.migration import WHOLE_SHIP
from stowtui.journal.recovery import Recovery

__all__ = ["WHOLE_SHIP", "Entry", "Journal", "Recovery"]
