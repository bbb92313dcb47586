"""The open file as a whole: its locations, journal, rotation and saving."""
