"""The screens that fill the window, and what they share. That of a location is in `location`."""
