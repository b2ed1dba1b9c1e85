"""Widgets for a live notebook. In an exported one, each leaves a display that needs no kernel."""

from fuzzyda.widgets.editor import Editor
from fuzzyda.widgets.explorers import Composition, TNorm
from fuzzyda.widgets.stepper import Stepper
from fuzzyda.widgets.workbench import Workbench

__all__ = ["Composition", "Editor", "Stepper", "TNorm", "Workbench"]
