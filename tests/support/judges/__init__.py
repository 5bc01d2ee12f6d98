"""Judges of every analysis. They use `forces`, `stiffness`, `ultimate` and the drawing, and share no search with it."""

from .rules import Judge

__all__ = ["Judge"]
