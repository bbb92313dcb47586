"""Backtrack-free stowage of below-deck bay sections."""
