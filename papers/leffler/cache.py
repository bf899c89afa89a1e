"""Finished runs, kept in a file so that a study can be interrupted and resumed."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from polyhedra.runtime import InputError, write_text

_VERSION = 1


class Cache:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._runs: dict[str, Any] = {}
        if not path.exists():
            return
        try:
            content = json.loads(path.read_text(encoding="utf-8"))
            if content["version"] != _VERSION:
                raise ValueError(content["version"])
            self._runs = dict(content["runs"])
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"{path} is no cache of this study: name another file") from error

    def get(self, key: str, run: Callable[[], Any]) -> Any:
        if key not in self._runs:
            click.echo(f"running {key}", err=True)
            self._runs[key] = json.loads(json.dumps(run()))
            write_text(self._path, [json.dumps({"version": _VERSION, "runs": self._runs})])
        return self._runs[key]
