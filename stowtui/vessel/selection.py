"""Taking a location out of a document and putting it back."""

from engines.errors import InputError
from stowtui.document import Document, Location


def select_location(document: Document, name: str | None = None) -> Location:
    for location in document.locations:
        if location.name == name or (name is None and len(document.locations) == 1):
            return location
    raise InputError(f"{document.path} has no location '{name}'")


def store_location(document: Document, location: Location) -> Document:
    return document.with_location(location)
