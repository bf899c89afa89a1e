"""What a plug-in may use beside the names of `tighten`. Only the names exported here are public."""

from polyhedra.runtime import Clock
from tighten.cli.output import note

__all__ = ["Clock", "note"]
