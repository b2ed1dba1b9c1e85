"""Weighted automata, deterministic automata and transition trees (chapter 2 of the thesis)."""
