"""AT&T text, as OpenFst prints it: `source target label [weight]`, and `state [weight]`."""

from fuzzyda.formats.att.reading import LAYOUTS, read
from fuzzyda.formats.att.writing import write, write_symbols

__all__ = ["LAYOUTS", "read", "write", "write_symbols"]
