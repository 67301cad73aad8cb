"""Gas under its own weight: what it conserves, and how fast it falls."""

import cucurv
import numpy as np
import pytest
from bodies import PI, mesh_of, positions, potential_of, scheme_of, wavy
from cucurv import Geometry, Physics

RINGS = ["wall", "wall", "periodic", "periodic"]
BALL = ["wall", "wall", "axis", "axis"]


def state_of(scheme, **fields):
    state = cucurv.State(scheme)
    state.set_primitive(**fields)
    return state


@pytest.mark.parametrize("kind", ["periodic", "thin_sheet"])
@pytest.mark.parametrize("sound", [0.2, 1e-4])
def test_jeans_wave_grows_at_its_rate(kind, sound):
    mesh = cucurv.Mesh(Geometry.cartesian(), cells=(48, 48), lower=(0, 0), upper=(1, 1))
    k = 2 * PI * np.sqrt(2)
    rate = np.sqrt((4 * PI if kind == "periodic" else 2 * PI * k) - (sound * k)**2)
    phase = 2 * PI * (mesh.centres[0] + mesh.centres[1])
    speed = -1e-6 * rate / k * np.sin(phase) / np.sqrt(2)
    scheme = scheme_of(mesh, kind, Physics.isothermal(sound), "periodic")
    state = state_of(scheme, density=1 + 1e-6 * np.cos(phase), velocity_1=speed, velocity_2=speed)
    cucurv.Integrator(scheme).advance(state, 2 / rate)
    assert np.log(2e6 * np.mean(state.primitive["density"] * np.cos(phase))) == pytest.approx(2, 0.01)
    assert abs(state.totals()["momentum_1"]) < 1e-16


def polytrope(mesh):
    """p = 2 pi rho^2, cut off by a wall before its surface at r = pi."""
    density = np.sinc(np.linalg.norm(positions(mesh), axis=0) / PI)
    return {"density": density, "pressure": 2 * PI * density**2}


def star(cells=(32, 12), angle=PI, **options):
    mesh = cucurv.Mesh(Geometry.spherical(), cells=cells, lower=(0, 0), upper=(2.8, angle))
    sides = BALL[:3] + ["axis" if angle == PI else "wall"]
    return scheme_of(mesh, "axisymmetric", Physics.euler(2, rotating=True), sides, **options)


def ringing(scheme):
    r, theta = scheme.mesh.centres
    return state_of(scheme, **polytrope(scheme.mesh), velocity_1=0.1 * np.sin(PI * r / 2.8) * (1 + np.cos(theta)**2),
                    velocity_3=0.05 * r * np.sin(theta))


def energy_of(state):
    return state.totals()["energy"] + state.potential_energy()


@pytest.mark.parametrize("method, order", [("ssprk2", 2), ("ssprk3", 3)])
def test_a_ringing_polytrope_keeps_its_energy_to_the_order_of_the_method(method, order):
    scheme, errors = star((24, 4)), []
    for cfl in 0.4, 0.2:
        state = ringing(scheme)
        energy, totals = energy_of(state), state.totals()
        cucurv.Integrator(scheme, method=method, cfl=cfl).advance(state, 1)
        errors.append(abs(energy_of(state) / energy - 1))
        for name in "mass", "angular_momentum":
            assert state.totals()[name] == pytest.approx(totals[name], 1e-13)
    assert errors[0] < 1e-6 and np.log2(errors[0] / errors[1]) > order - 0.3


def test_a_star_holds_itself_together_and_exactly_as_an_equilibrium():
    def speed(scheme):
        state = state_of(scheme, **polytrope(scheme.mesh))
        cucurv.Integrator(scheme).advance(state, 0.3)
        return np.sqrt(np.average(state.primitive["velocity_1"]**2, weights=scheme.mesh.volumes))
    assert speed(star((32, 4))) / speed(star((64, 4))) > 3.5
    scheme = star((32, 4))
    scheme.set_equilibrium(polytrope(scheme.mesh))
    assert speed(scheme) < 1e-14
    scheme.gravitational_constant = 1.0001  # the residual follows
    assert speed(scheme) < 1e-14


def test_half_a_star_and_its_mirror_image_move_as_the_whole_does():
    states = [ringing(star((12, 64))), ringing(star((12, 32), PI / 2, mirror=True))]
    for state in states:
        cucurv.Integrator(state.scheme).advance(state, 0.02)
    whole, half = (np.array(state.primitive) for state in states)
    assert half == pytest.approx(whole[:, :32], abs=1e-12)


def test_a_cold_sphere_reaches_a_hundredfold_density_on_time():
    mesh = cucurv.Mesh(Geometry.spherical(), cells=(100, 12), lower=(0, 0), upper=(1.25, PI / 2))
    scheme = scheme_of(mesh, "axisymmetric", Physics.isothermal(0.01), BALL[:3] + ["wall"], mirror=True)
    state = state_of(scheme, density=np.where(mesh.centres[0] < 1, 1, 1e-3))
    angle = np.arccos(100**(-1 / 6))
    exact = np.sqrt(3 * PI / 32) * (2 * angle + np.sin(2 * angle)) / PI
    integrator = cucurv.Integrator(scheme)
    integrator.advance(state, 0.995 * exact)
    assert state.primitive["density"][:, :10].max() < 100
    integrator.advance(state, 1.005 * exact)
    assert state.primitive["density"][:, :10].min() > 100


@pytest.mark.parametrize("n", [1, 4])
def test_a_cold_sphere_falls_evenly_on_a_logarithmic_grid(n):
    mesh = cucurv.Mesh(Geometry.spherical(), cells=(128, n), lower=(1e-4, 0), upper=(1, PI / 2),
                       spacing=("logarithmic", "even"))
    scheme = scheme_of(mesh, "axisymmetric", Physics.isothermal(1e-6), BALL[:3] + ["wall"], mirror=True)
    state = state_of(scheme, density=1)
    angle = np.arccos(10**(-1 / 6))
    cucurv.Integrator(scheme).advance(state, np.sqrt(3 * PI / 32) * (2 * angle + np.sin(2 * angle)) / PI)
    r = mesh.centres[0]
    assert state.primitive["density"][(r > 1e-3) & (r < 0.2)] == pytest.approx(10, 0.03)


@pytest.mark.parametrize("geometry, lower, upper", [(Geometry.polar(), 0.5, 2), (Geometry.polar(), 0, 2),
                                                    (Geometry.polar().logarithmic(direction=0), -0.7, 0.7)])
@pytest.mark.parametrize("omega, orbits, softening", [(0, False, 0), (0.7, True, 0.05)])
def test_a_lopsided_disk_exerts_no_torque_on_itself(geometry, lower, upper, omega, orbits, softening):
    mesh = cucurv.Mesh(geometry, cells=(16, 32), lower=(lower, 0), upper=(upper, 2 * PI))
    sides = ["pole" if lower == 0 else "wall", *RINGS[1:]]
    scheme = scheme_of(mesh, "thin_disk", Physics.isothermal(0.5), sides, softening=softening)
    scheme.rotating_frame = omega
    x, y, _ = positions(mesh)
    state = state_of(scheme, density=0.1 + np.exp(-8 * ((x - 1)**2 + y**2)) + 0.5 * np.exp(-8 * (x**2 + (y - 1.5)**2)),
                     velocity_2=(0.8 - omega) * np.hypot(x, y))
    mass, spin = state.totals()["mass"], state.angular_momentum()
    cucurv.Integrator(scheme, orbital_advection=orbits).advance(state, 0.3)
    assert state.totals()["mass"] == pytest.approx(mass, 1e-14)
    assert state.angular_momentum() == pytest.approx(spin, 1e-13)


KINDS = {
    "separable": ((Geometry.spherical, (70, 67), (0, 0), (1, PI)), "axisymmetric", BALL),
    "sparse": ((wavy, (12, 10), (0, 0.5), (1, 1)), "axisymmetric", "wall"),
    "even disk": ((Geometry.polar, (35, 20), (1, 0), (2, 2 * PI)), "thin_disk", RINGS),
    "log disk": ((lambda: Geometry.polar().logarithmic(direction=0), (35, 21), (0, 0), (1, 2 * PI)),
                 "thin_disk", RINGS),
    "sheet": ((Geometry.cartesian, (37, 20), (0, 0), (1, 1)), "thin_sheet", "periodic"),
}


@pytest.mark.parametrize("name", KINDS)
def test_threads_and_a_restart_keep_every_bit(name, tmp_path):
    grid, kind, sides = KINDS[name]
    mesh = mesh_of(grid)
    first, second = (state_of(scheme_of(mesh, kind, boundaries=sides),
                              density=np.random.default_rng(3).uniform(1, 2, mesh.shape)) for _ in range(2))
    second.scheme.threads = 3
    cucurv.Integrator(first.scheme).step(first)
    try:
        first.write_hdf5(tmp_path / "run.h5")
        second.read_hdf5(tmp_path / "run.h5")
    except cucurv.Error as error:
        assert "without HDF5" in str(error)
        second.set_conserved(first.conserved)
    for state in first, second:
        cucurv.Integrator(state.scheme).step(state)
    assert np.array_equal(first.conserved, second.conserved)


@pytest.mark.parametrize("name", KINDS)
def test_every_kernel_gives_the_same_bits(name, monkeypatch):
    grid, kind, _ = KINDS[name]
    mesh = mesh_of(grid)
    density = np.random.default_rng(3).uniform(1, 2, mesh.shape)
    widest, found = scheme_of(mesh, kind), []
    for kernel in {"baseline", "avx2" if widest.kernel == "avx512" else "baseline"}:
        monkeypatch.setenv("CUCURV_KERNEL", kernel)
        found.append(potential_of(scheme_of(mesh, kind), density))
    assert all(np.array_equal(potential, potential_of(widest, density)) for potential in found)
