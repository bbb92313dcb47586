"""STAF, the tab-separated vessel profile of terminal systems."""
