"""What `cli/check.py` imports in place of `document.source`."""

from stowtui.document import Document, SourceFile


def origin_of(document: Document) -> SourceFile:
    return document.source
