"""Draw docs/overview.png, the README's figure: the two questions of the course."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import hmimo_lab as hl

plt.style.use("hmimo_lab.teaching.course")
figure, (field, nodes, modes) = plt.subplots(1, 3, figsize=(10, 3), width_ratios=(1, 1.3, 1.3))
square = hl.Rectangle(10, 10)

axis = np.linspace(-5, 5, 200)
points = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
channel = hl.decompose(square, hl.Isotropic()).sample(points, 1, rng=0)
field.imshow(abs(channel).reshape(200, 200), extent=(-5, 5, -5, 5))
field.set(title="A channel, 10×10", xticks=[], yticks=[])

orders = np.arange(15, 53)
rules = map(hl.gauss_legendre, orders)
nodes.semilogy(orders, [abs(w @ np.cos(20 * np.pi * t)) for t, w in rules], ".")
nodes.axvline(10 * np.pi, color="C1", linestyle="--", label="πL")
nodes.set(title="How many nodes?", xlabel="nodes along a side", ylabel="quadrature error")
nodes.legend()

values = hl.eigenvalues(square, hl.FlatDisk())[:650]
thresholds = np.geomspace(1e-8, 0.9, 100)
estimates = [hl.effective_dof(square, eps, "paper") for eps in thresholds]
modes.semilogy(np.arange(1, 651), values, label="eigenvalues")
modes.semilogy(estimates, thresholds, "--", label="the paper's formula")
modes.set(title="How many modes?", xlabel="mode")
modes.legend()

figure.savefig(Path(__file__).parents[1] / "docs" / "overview.png")
