"""The acceleration that the gas feels, and the exact one of a uniform body of any shape."""

import cucurv
import numpy as np
from bodies import PI, scheme_of
from scipy.special import ellipe, ellipkm1

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)


def acceleration_of(mesh, kind, density=1, **options):
    """Along x1 and x2, from the rates of cold gas at rest."""
    sides = {"thin_disk": ["wall", "wall", "periodic", "periodic"], "axisymmetric": "wall"}.get(kind, "periodic")
    scheme = scheme_of(mesh, kind, cucurv.Physics.isothermal(1e-12), options.pop("boundaries", sides), **options)
    return np.array(scheme.rhs(0, {"mass": density, "momentum_1": 0, "momentum_2": 0}))[1:3] / density


def middles(mesh):
    return [(x[:-1, :-1] + x[1:, 1:]) / 2 for x in mesh.corners]


def widths(mesh):
    h = mesh.geometry.scale_factors(*middles(mesh))
    return np.array([h[0] * np.diff(mesh.corners[0], axis=1)[1:], h[1] * np.diff(mesh.corners[1], axis=0)[:, 1:]])


def graded(at, lower, upper):
    """Gauss's points and weights from lower to upper, on panels that shrink towards each of some places."""
    edges = np.array([1, 0.95, 0.85, 0.7, *2.0**-np.arange(1, 24), 0])
    half = -np.diff(edges)[:, None] / 2
    points, weights = (edges[1:, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()
    spans = [end - at[:, None] for end in (lower, upper)]
    return np.hstack([at[:, None] + span * points for span in spans]), np.hstack(np.abs(spans) * weights)


def unit_vectors(geometry, x):
    """Along x1 and x2, each as its parts along R and Z."""
    return np.array(geometry.basis(*x))[:2, ::2]


def pull_of_uniform_mesh(mesh, x, mirror=False):
    """Along x1 and x2 at some points. For unit density it is minus the integral of normal / distance over the sides."""
    geometry, pull = mesh.geometry, 0
    r, _, z = np.array(geometry.positions(*x))[..., None]
    for d, end in np.ndindex(2, 2):
        along, weight = graded(x[1 - d], mesh.lower[1 - d], mesh.upper[1 - d])
        side = [along, np.full_like(along, (mesh.lower, mesh.upper)[end][d])][::1 if d else -1]
        ring, _, height = geometry.positions(*side)
        h = geometry.scale_factors(*side)
        normal = (2 * end - 1) * unit_vectors(geometry, side)[d] * h[1 - d] * h[2] * weight
        for sign in (1, -1)[:1 + mirror]:
            far = (r + ring)**2 + (z - sign * height)**2
            m, rest = 4 * r * ring / far, ((r - ring)**2 + (z - sign * height)**2) / far
            k = ellipkm1(rest)
            cosine = np.where(m < 1e-3, PI / 16 * m * (1 + 0.75 * m), 2 * (k - ellipe(1 - rest)) / (m + 1e-300) - k)
            pull = pull - np.sum(4 * np.array([cosine, sign * k]) * normal / np.sqrt(far), axis=-1)
    return np.sum(unit_vectors(geometry, x) * pull, axis=1)


def pull_of_rings(mesh, density, softening):
    """Of a thin disk whose density is a function of r, as the mean over the width of each cell."""
    r = mesh.corners[0][0]
    log_ring, weight = graded(np.log(np.maximum(r, 1e-9)), np.log(max(r[0], 1e-9)), np.log(r[-1]))
    r, ring = r[:, None], np.exp(log_ring)
    height = softening**2 * r * ring
    far = (r + ring)**2 + height
    kernel = 4 * ellipkm1(((r - ring)**2 + height) / far + 1e-300) / np.sqrt(far)
    return np.diff(np.sum(kernel * density(ring) * ring**2 * weight, axis=1)) / np.diff(r[:, 0])
