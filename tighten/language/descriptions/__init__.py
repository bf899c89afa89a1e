"""Descriptions of a model's points for all parameter values, and whether a model fits one."""
