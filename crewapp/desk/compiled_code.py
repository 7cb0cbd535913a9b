"""Keeps compiled code between starts. Python keeps none for what it imports from a zip, and compiling is most of a start."""

import marshal
import zipimport
from types import CodeType
from typing import Any

CODE: dict[str, CodeType] = {}


def use(kept: Any) -> None:
    """`kept` is the browser's buffer of what `everything` gave at an earlier start, or is empty."""
    if data := kept.to_bytes():
        CODE.update(marshal.loads(data))
    compile_source = vars(zipimport)["_compile_source"]

    def once(path: str, *source: Any) -> CodeType:
        if path not in CODE:
            CODE[path] = compile_source(path, *source)
        return CODE[path]

    vars(zipimport)["_compile_source"] = once


def everything() -> bytes:
    return marshal.dumps(CODE)
