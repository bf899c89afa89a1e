"""Engines find the dual of a cone, in a canonical form that is the same from each of them."""

from polyhedra.algebra.cone import Cone, minimal
from polyhedra.engines import cdd, native
from polyhedra.runtime import InputError

ENGINES = {"native": native.dual, "cdd": cdd.dual}


def dual(cone: Cone, engine: str, threads: int | None = None) -> Cone:
    """The extreme rays and the lines of the dual cone. By default every core may be used."""
    _check(engine, threads)
    return ENGINES[engine](cone, threads)


def both_sides(cone: Cone, engine: str, threads: int | None = None) -> tuple[Cone, Cone]:
    """The cone without its redundant rays, and its dual."""
    _check(engine, threads)
    if engine == "native":  # the kernel knows the incidences already
        return native.both_sides(cone, threads)
    found = dual(cone, engine, threads)
    return minimal(cone, found), found


def _check(engine: str, threads: int | None) -> None:
    if engine not in ENGINES:
        raise InputError(f"there is no engine {engine!r}: choose {' or '.join(ENGINES)}")
    if threads is not None and threads < 1:
        raise InputError(f"the number of threads must be at least 1, not {threads}")
