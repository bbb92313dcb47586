"""The rules as data for the engines, worked out once for a problem."""
