"""Leffler's time-indexed models of the flexible job shop. Only these names are public."""

from formulations.time_indexed.models.printed import single_machine, time_indexed

__all__ = ["single_machine", "time_indexed"]
