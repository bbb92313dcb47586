"""The inner loops of the auto engine.

They are plain Python that runs as it is. Where a C compiler is at hand, the build compiles each module
with Cython, taking the C types from the `.pxd` file beside it. Hence the flat arrays and simple loops.
"""

from importlib.machinery import ExtensionFileLoader
from importlib.util import find_spec


def is_compiled() -> bool:
    """Quick: it imports neither the kernel nor numpy."""
    spec = find_spec(f"{__name__}.tree")
    return spec is not None and isinstance(spec.loader, ExtensionFileLoader)
