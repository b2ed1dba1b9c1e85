"""Structures of weights, and vectors and matrices over them (chapter 1 of the thesis)."""
