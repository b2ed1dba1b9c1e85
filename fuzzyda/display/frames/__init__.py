"""A picture for each step of a trace. The stepper, the kernel-less HTML and slides all show these.

Frames come with a style sheet and a script, so unlike other displays they use classes.
"""

from fuzzyda.display.frames import standalone
from fuzzyda.display.frames.sequence import Frames

__all__ = ["Frames", "standalone"]
