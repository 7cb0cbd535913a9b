"""Each test has an engine of its own, which would compile every SQL statement again."""

from typing import Any

from sqlalchemy import Connection, Engine, event
from sqlalchemy.util import LRUCache


class _ByKindOfDatabase(LRUCache[Any, Any]):
    """SQLAlchemy's key begins with the engine's own dialect object. Here it begins with the dialect's class."""

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get((type(key[0]), *key[1:]), default)

    def __setitem__(self, key: Any, compiled: Any) -> None:
        super().__setitem__((type(key[0]), *key[1:]), compiled)


def share_compiled_statements() -> None:
    """Between all the engines of this process."""
    shared = _ByKindOfDatabase(2000)

    @event.listens_for(Engine, "engine_connect")
    def use_them(connection: Connection) -> None:
        connection.execution_options(compiled_cache=shared)
