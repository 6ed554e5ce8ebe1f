"""A surveyed milkline: where it sags, and what would mend it."""

from milkflow_core.design.survey.inputs import EXAMPLE, SurveyInputs
from milkflow_core.design.survey.solve import SurveyResult, solve
from milkflow_core.design.survey.stretches import State, Stretch

__all__ = ["EXAMPLE", "State", "Stretch", "SurveyInputs", "SurveyResult", "solve"]
