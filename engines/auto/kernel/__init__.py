"""The inner loops of the auto engine.

They are plain Python that runs as it is. Where a C compiler is at hand, the build compiles each module
with Cython, taking the C types from the `.pxd` file beside it. Hence the flat arrays and simple loops.
"""
