"""Apertures, kernels, their decomposition into modes, and degrees of freedom."""
