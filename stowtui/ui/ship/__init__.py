"""The screens of the whole ship."""
