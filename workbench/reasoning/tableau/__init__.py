"""A tableau reasoner for SHIN that traces justifications.

>>> from workbench.logic import axioms as ax, expressions as owl
>>> shin = Shin([ax.SubClassOf(owl.Class("Cat"), owl.Class("Animal"))])
>>> tableau = Tableau(shin)
>>> tableau.add([ConceptAssertion("tom", shin.concept("Cat"))]) is None
True
>>> len(tableau.test([ConceptAssertion("tom", shin.concept("Animal") ^ 1)]).assertions)
2
"""

from workbench.reasoning.tableau.assertions import (
    Assertion,
    ConceptAssertion,
    Different,
    Justification,
    RoleAssertion,
    Same,
)
from workbench.reasoning.tableau.concepts import BOTTOM, TOP
from workbench.reasoning.tableau.forest import Forest
from workbench.reasoning.tableau.justifications import justifications, minimal
from workbench.reasoning.tableau.search import Tableau
from workbench.reasoning.tableau.shin import Shin

__all__ = [
    "BOTTOM",
    "TOP",
    "Assertion",
    "ConceptAssertion",
    "Different",
    "Forest",
    "Justification",
    "RoleAssertion",
    "Same",
    "Shin",
    "Tableau",
    "justifications",
    "minimal",
]
