"""Keeps each accepted command in the user's state folder, and offers the work back after a crash."""

from stowtui.journal.entries import Entry
from stowtui.journal.journal import Journal
from stowtui.journal.recovery import Recovery

__all__ = ["Entry", "Journal", "Recovery"]
