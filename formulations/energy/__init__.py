"""The energy-efficient job shop of Yan, Bragin and Luh. Only the names exported here are public."""

from formulations.energy.decomposition.decompose import Decomposition, decompose
from formulations.energy.examples import constant_speed_shop, example1
from formulations.energy.models.big_m import EnergyModel
from formulations.energy.models.hull import HullModel
from formulations.energy.models.operation import part_with_speeds, single_part, two_operations
from formulations.energy.trade_offs import trade_off, trade_off_figure

__all__ = [
    "Decomposition",
    "EnergyModel",
    "HullModel",
    "constant_speed_shop",
    "decompose",
    "example1",
    "part_with_speeds",
    "single_part",
    "trade_off",
    "trade_off_figure",
    "two_operations",
]
