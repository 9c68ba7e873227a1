"""Evidence for each step of the paper, and for formulas that a reviewer types."""
