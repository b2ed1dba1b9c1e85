"""JFLAP's files: automata and expressions of JFLAP 7 both ways, and those of JFLAP 8 to read."""

from fuzzyda.formats.jflap.reading import read
from fuzzyda.formats.jflap.writing import write

__all__ = ["read", "write"]
