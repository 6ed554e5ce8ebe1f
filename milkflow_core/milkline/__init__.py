"""Milkline fill and the change from stratified to slug flow (Reinemann and Mein 1995)."""

from milkflow_core.milkline import equations
from milkflow_core.milkline.inputs import MilklineInputs
from milkflow_core.milkline.solve import MilklineResult, solve

SOURCE = (
    "D. J. Reinemann and G. A. Mein, Prediction of milkline fill and transition from stratified "
    "to slug flow, Transactions of the ASAE 38(3):975–978, 1995."
)

__all__ = ["SOURCE", "MilklineInputs", "MilklineResult", "equations", "solve"]
