"""The commands on the whole ship."""
