"""The open ship. The interface, `replay`, `repair` and Python all go through this."""

from stowtui.workspace.workspace import Workspace

__all__ = ["Workspace"]
