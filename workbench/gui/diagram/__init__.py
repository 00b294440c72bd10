"""Draws a `Diagram`.

`arrange` is a layered layout in the manner of Sugiyama, with one module for each step: measures, ranking, layers,
ordering, placing and routing. `painting` draws the result, for the view, the legend and exported files alike.
"""

from workbench.gui.diagram.arrangement import Arrangement, Direction, arrange
from workbench.gui.diagram.legend import Legend
from workbench.gui.diagram.view import DiagramView

__all__ = ["Arrangement", "DiagramView", "Direction", "Legend", "arrange"]
