from contextlib import ExitStack

import pytest

from engines.solving.options import EngineOptions
from stowtui import Configurator, Settings, example_path, read_document, select_location
from stowtui.document import Location


@pytest.fixture
def opened():
    """Opens a bundled example, a location or a problem, and closes it after the test."""
    with ExitStack() as stack:

        def open_one(source, plan=None, *, engine="auto", empty=False, **settings):
            if isinstance(source, str):
                source = select_location(read_document(example_path(source)))
            elif not isinstance(source, Location):
                source = Location("1", source, plan or {})
            settings = Settings(EngineOptions(engine), **{"seconds": 120} | settings)
            return stack.enter_context(Configurator(source, settings, empty=empty))

        yield open_one
