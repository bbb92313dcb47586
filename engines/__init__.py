"""The stowage problem, its rules and the engines that answer it. The public API is `stowtui`."""

__all__: list[str] = []
