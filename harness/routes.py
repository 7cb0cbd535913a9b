"""Makes each of the tests' many apps quicker to create."""

from collections.abc import Callable
from functools import cache, partial

from flask import Flask
from werkzeug.routing import Rule


class _LazyRule(Rule):
    def _compile_builder(self, append_unknown: bool = True) -> Callable[..., tuple[str, str]]:
        builder = cache(partial(super()._compile_builder, append_unknown))
        return lambda rule, /, **values: builder()(rule, **values)


def compile_routes_at_first_use() -> None:
    """Werkzeug compiles code to write each route's address, which is most of the time that an app takes to make."""
    Flask.url_rule_class = _LazyRule
