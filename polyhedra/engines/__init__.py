"""Engines find the dual of a cone, in a canonical form that is the same from each of them."""

from polyhedra.algebra.cone import Cone, canonical, minimal
from polyhedra.engines import cdd, native
from polyhedra.runtime import InputError

ENGINES = ("native", "cdd")


def dual(cone: Cone, engine: str, threads: int | None = None) -> Cone:
    """The dual cone. By default ours uses every core, and cddlib always uses one."""
    _check(engine, threads)
    return native.convert(cone, threads)[1] if engine == "native" else cdd.dual(cone)


def both_sides(cone: Cone, engine: str, threads: int | None = None) -> tuple[Cone, Cone]:
    """The cone without its redundant rays, and its dual."""
    _check(engine, threads)
    if engine == "native":  # the kernel knows the incidences already
        needed, found = native.convert(cone, threads)
        return canonical(needed), found
    found = cdd.dual(cone)
    return minimal(cone, found), found


def _check(engine: str, threads: int | None) -> None:
    if engine not in ENGINES:
        raise InputError(f"there is no engine {engine!r}: choose {' or '.join(ENGINES)}")
    if threads is not None and threads < 1:
        raise InputError(f"the number of threads must be at least 1, not {threads}")
