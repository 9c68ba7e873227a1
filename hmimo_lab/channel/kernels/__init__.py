"""Spatial correlation kernels, and the plane waves that they are made of."""
