"""The answers of a metaquery that no single grounding proves."""

from workbench.answering.cases.widening import Widened, widened
from workbench.reasoning.cases.blocks import may_need_cases

__all__ = ["Widened", "may_need_cases", "widened"]
