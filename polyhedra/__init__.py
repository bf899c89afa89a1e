"""Exact polyhedral geometry. Only the names exported here are public."""

from polyhedra.decomposition.partial import PartialHull
from polyhedra.description import Description
from polyhedra.formats import read, write
from polyhedra.hull import convert
from polyhedra.operations.faces import Face
from polyhedra.polyhedron import Polyhedron
from polyhedra.runtime import InputError, LimitError

__all__ = [
    "Description",
    "Face",
    "InputError",
    "LimitError",
    "PartialHull",
    "Polyhedron",
    "convert",
    "read",
    "write",
]
