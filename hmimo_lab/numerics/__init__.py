"""Quadrature, polynomials and prolate functions. Nothing here knows of antennas."""
