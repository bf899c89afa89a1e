"""A user's Python file, run for a function or a model that it defines."""

import inspect
import os
import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import wraps
from pathlib import Path
from typing import Any

from polyhedra.runtime import InputError, LimitError, abruptly
from tighten.bridges.libraries import AnyModel, is_model, remedy


def defined_in(path: str, name: str | None) -> Any:
    if not Path(path).is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    sys.path.append(str(Path(path).resolve().parent))  # for the modules beside it
    with _running(path), abruptly():
        namespace = runpy.run_path(path, run_name=Path(path).stem)
    found = namespace.get(name or "")
    if is_model(found):
        return found
    if not callable(found):
        own = [key for key, one in namespace.items() if is_model(one) or _is_function_of(one, path)]
        raise InputError(
            f"name a function or a model as {path}:NAME; it has {', '.join(own) or 'none'}"
        )

    @wraps(found)
    def guarded(**parameters: object) -> AnyModel:
        with _running(path):
            return found(**parameters)

    return guarded


def _is_function_of(value: object, path: str) -> bool:
    return inspect.isfunction(value) and value.__code__.co_filename == path


@contextmanager
def _running(path: str) -> Iterator[None]:
    """Keep the script off standard output, and report its errors by line."""
    try:
        with _output_aside():
            yield
    except LimitError:
        raise
    except (Exception, SystemExit) as error:
        lines = [
            at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == path
        ]
        place = f"{path}, line {lines[-1]}" if lines else path
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{place}: {cause}{remedy(error)}") from error


@contextmanager
def _output_aside() -> Iterator[None]:
    """Solvers print from C, past sys.stdout, so the descriptor moves.

    sys.stdout stays if it writes there: Pyomo's solvers hang when it is sys.stderr.
    """
    sys.stdout.flush()
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stdout if sys.stdout is sys.__stdout__ else sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)
        os.close(kept)
