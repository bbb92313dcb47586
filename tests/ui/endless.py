"""The program with engines that never finish, however fast they are: python -m tests.ui.endless FILE

Each does real work and tells nobody. On reaching the end, it starts again from nothing.
"""

from engines.solving.domains import Domains
from engines.solving.protocol import Completion
from stowtui.cli import main
from stowtui.configurator import engine_pool

_create_engine = engine_pool.create_engine


class EndlessEngine:
    def __init__(self, space, options):
        self._options = options
        self._engine = _create_engine(space, options)

    def __getattr__(self, name):
        return getattr(self._engine, name)

    def examine(self, choices, wanted, budget, on_update=None):
        self._repeat(lambda: self._engine.examine(choices, wanted, budget), budget)
        return Domains.initial(self.space, choices)

    def complete(self, choices, budget):
        self._repeat(lambda: self._engine.complete(choices, budget), budget)
        return Completion(None)

    def _repeat(self, work, budget):
        work()
        while not budget.spent:
            self._engine.close()
            self._engine = _create_engine(self.space, self._options)
            self._engine.prepare(budget, None)
            work()


if __name__ == "__main__":
    engine_pool.create_engine = EndlessEngine
    main()
