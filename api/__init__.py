"""Every container route worth considering on cost, carbon and reliability, ranked and reported.

The names in `__all__` are the public API. The subpackages are not, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .commands.allocate import allocate
    from .commands.book import book
    from .commands.carbon import carbon
    from .commands.check import check
    from .commands.compare import compare
    from .commands.delays import delays
    from .commands.front import front
    from .commands.init import init
    from .commands.offers import offers
    from .commands.plan import plan
    from .commands.rank import rank
    from .commands.route import route
    from .commands.statement import statement
    from .model.errors import FreightfrontError, FreightfrontWarning, InputError, NoRouteError, StoppedError
    from .studies import Study, load

__all__ = [
    "FreightfrontError",
    "FreightfrontWarning",
    "InputError",
    "NoRouteError",
    "StoppedError",
    "Study",
    "allocate",
    "book",
    "carbon",
    "check",
    "compare",
    "delays",
    "front",
    "init",
    "load",
    "offers",
    "plan",
    "rank",
    "route",
    "statement",
]

_HOMES = {"Study": ".studies", "load": ".studies"}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `--help` does not wait for NumPy."""
    if name == "__version__":
        return import_module("importlib.metadata").version("freightfront")
    if name not in __all__:
        raise AttributeError(f"module 'freightfront' has no attribute {name!r}")
    home = _HOMES.get(name, f".commands.{name}" if name.islower() else ".model.errors")
    return getattr(import_module(home, __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
