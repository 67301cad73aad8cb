#include "scenario.h"

#include "custom_euler.h"
#include "disk.h"

#include <stdio.h>

enum { CELLS_1 = 13, CELLS_2 = 12, STEPS = 3 };
enum { TRAPEZOID = CUCURV_QUADRATURE_TRAPEZOID, PAPER = CUCURV_VARIANT_PAPER };

/* ---- Meshes and physics */

static void periodic(struct setup *setup) {
  for (int side = 0; side < 4; side++) setup->sides[side] = CUCURV_BOUNDARY_PERIODIC;
}

static void shearing(struct setup *setup) {
  periodic(setup);
  setup->sides[CUCURV_SIDE_X1_LOWER] = setup->sides[CUCURV_SIDE_X1_UPPER] = CUCURV_BOUNDARY_SHEARING;
}

static void open_sides(struct setup *setup) {
  memcpy(setup->sides, (int[]){CUCURV_BOUNDARY_OUTFLOW, CUCURV_BOUNDARY_DIODE, CUCURV_BOUNDARY_NO_SLIP, 0},
         sizeof setup->sides);
}

static void dye(struct setup *setup) {
  OK(cucurv_physics_create_euler(1.4, &setup->physics));
  OK(cucurv_physics_add_tracer(setup->physics, "dye"));
  OK(cucurv_physics_add_tracer(setup->physics, "ash"));
}

static void pole(struct setup *setup) { setup->sides[CUCURV_SIDE_X1_LOWER] = CUCURV_BOUNDARY_POLE; }

static void odd_pole(struct setup *setup) { pole(setup), setup->cells[1]--; }

/* With fewer sectors no ring would be averaged. */
static void crowded_pole(struct setup *setup) { pole(setup), setup->cells[1] = 32; }

static void dyed_pole(struct setup *setup) { crowded_pole(setup), dye(setup); }

static void contact_flux(struct setup *setup) {
  setup->flux = CUCURV_FLUX_CONTACT, setup->method = CUCURV_METHOD_SSPRK43;
}

static void ten_stages(struct setup *setup) { open_sides(setup), setup->method = CUCURV_METHOD_SSPRK104; }

static void custom(struct setup *setup) { setup->physics = create_custom_euler(), setup->flux = CUCURV_FLUX_CONTACT; }

static void isothermal(struct setup *setup) { *setup = with_isothermal_gas(*setup, 0.7); }

static void ring(struct setup *setup) { setup->lower[0] = 0.5, setup->sides[0] = CUCURV_BOUNDARY_NO_SLIP; }

static void cold_disk(struct setup *setup) { *setup = isothermal_annulus(CELLS_1, CELLS_2); }

static void logarithmic(struct setup *setup) {
  cucurv_geometry *base = create_grid(setup->grid);
  OK(cucurv_geometry_create_logarithmic(base, CUCURV_DIRECTION_X1, &setup->geometry));
  cucurv_geometry_destroy(base);
  setup->lower[0] = -1, setup->upper[0] = 0.5, setup->sides[0] = CUCURV_BOUNDARY_DIODE;
}

static void tracers(struct setup *setup) { open_sides(setup), dye(setup); }

/* It is Cartesian where x1 is small, so that some blocks could take it for a simpler geometry than it is. */
static int partly_flat_scale(void *user, size_t n, const double *x1, const double *x2, double *h1, double *h2,
                             double *h3) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    double bend = pow(fmax(0, x1[k] - 0.6), 3);
    h1[k] = 1 + bend * x2[k];
    h2[k] = 1 + bend * sin(x2[k] + x1[k]);
    h3[k] = 1 + bend * x2[k] * x2[k];
  }
  return 0;
}

static void partly_flat(struct setup *setup) { OK(cucurv_geometry_create(partly_flat_scale, NULL, &setup->geometry)); }

/* ---- Gases */

/* A number in [0, 1) that depends on a cell's place alone. */
static double noise(const struct run *run, size_t cell, size_t variable) {
  uint64_t seed = (uint64_t)(run->x1[cell] * 1e6 + 1e7) << 32 ^ (uint64_t)(run->x2[cell] * 1e6 + 1e7) << 4 ^ variable;
  return random_number(&seed);
}

static void lay_tracers(struct run *run) {
  for (size_t k = 4; k < run->variables; k++)
    for (size_t cell = 0; cell < run->cells; cell++) run_variable(run, k)[cell] = fmin(1, 2 * noise(run, cell, k));
  run_set(run);
}

static void lay_jumps(struct run *run) {
  for (size_t cell = 0; cell < run->cells; cell++)
    for (size_t k = 0; k < run->variables; k++) {
      double chance = noise(run, cell, k);
      run_variable(run, k)[cell] = k == 0 || k == run->variables - 1 ? pow(1e-12, chance) : 20 * (chance - 0.5);
    }
  run_set(run);
}

static void lay_rash_jumps(struct run *run) {
  lay_jumps(run);
  OK(cucurv_integrator_set_cfl(run->integrator, 1));
}

static void lay_tracers_on_jumps(struct run *run) {
  for (size_t cell = 0; cell < run->cells; cell++)
    for (size_t k = 0; k < 4; k++)
      run_variable(run, k)[cell] = k % 3 ? 20 * noise(run, cell, k) - 10 : pow(1e-9, noise(run, cell, k));
  lay_tracers(run);
  OK(cucurv_integrator_set_cfl(run->integrator, 1));
}

static struct gas cold_spin(const double point[3]) {
  struct gas gas = stirred_gas(point);
  return (struct gas){gas.density, {-point[Y], point[X], 0}, 1e-6};
}

static void lay_cold_spin(struct run *run) { lay_gas(run, cold_spin); }

/* ---- Features */

static int waving_boundary(void *user, int side, double time, size_t n, const double *x1, const double *x2,
                           const double *const *inner, double *const *ghost) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    ghost[0][k] = inner[0][k] * (1.2 + 0.1 * sin(5 * x1[k] + 7 * x2[k] + 9 * time));
    ghost[1 + side / 2][k] = side % 2 ? -0.3 : 0.3;
  }
  return 0;
}

static void mix_sides(struct run *run) {
  const double wind[] = {1.5, 0.8, 0.4, 1.2};
  OK(cucurv_scheme_set_boundary_state(run->scheme, 0, 0.1, 0.55, CUCURV_BOUNDARY_INFLOW, wind));
  OK(cucurv_scheme_set_boundary_state(run->scheme, 1, 0.15, INFINITY, CUCURV_BOUNDARY_FAR_FIELD, wind));
  OK(cucurv_scheme_set_boundary_callback(run->scheme, 2, -INFINITY, 0.15, waving_boundary, NULL));
  OK(cucurv_scheme_set_boundary_part(run->scheme, 2, 0.5, 0.85, CUCURV_BOUNDARY_DIODE));
  OK(cucurv_scheme_set_boundary_callback(run->scheme, 3, -INFINITY, INFINITY, waving_boundary, NULL));
}

static void set_floors(struct run *run) {
  OK(cucurv_scheme_set_floor(run->scheme, 0, 0.9));
  OK(cucurv_scheme_set_floor(run->scheme, run->variables - 1, 0.9));
}

static int moving_well(void *user, double time, size_t n, const double *x1, const double *x2, double *potential) {
  (void)user;
  for (size_t k = 0; k < n; k++) potential[k] = -0.3 / (1 + pow(x1[k] - time, 2) + pow(sin(x2[k]), 2));
  return 0;
}

static void add_gravity(struct run *run) {
  OK(cucurv_scheme_add_point_mass(run->scheme, 0.3, (double[]){0, 0, 0.2}, 0.2));
  OK(cucurv_scheme_add_uniform_gravity(run->scheme, (double[]){0, 0, -0.5}));
  OK(cucurv_scheme_add_moving_potential(run->scheme, moving_well, NULL));
}

static void tilt(struct run *run) { OK(cucurv_scheme_add_uniform_gravity(run->scheme, (double[]){0.3, -0.5, 0})); }

static void turn_frame(struct run *run) { OK(cucurv_scheme_set_rotating_frame(run->scheme, 0.7)); }

static struct gas atmosphere(const double point[3]) { return (struct gas){exp(-point[Z]), {0}, exp(-point[Z])}; }

static void disturb_equilibrium(struct run *run) {
  OK(cucurv_scheme_add_uniform_gravity(run->scheme, (double[]){0, 0, -1}));
  lay_gas(run, atmosphere);
  OK(cucurv_scheme_set_equilibrium(run->scheme, run->field));
  lay_gas(run, stirred_gas);
}

static void hold_gas(struct run *run) {
  OK(cucurv_scheme_set_equilibrium(run->scheme, run->field));
  for (size_t cell = 0; cell < run->cells; cell++) run->field[cell] *= 1 + 0.1 * noise(run, cell, 0);
  run_set(run);
}

static void hold_gas_against_sides(struct run *run) { tilt(run), mix_sides(run), hold_gas(run); }

static void make_viscous(struct run *run) { OK(cucurv_scheme_set_viscosity(run->scheme, 0.05)); }

static void mix_viscous_sides(struct run *run) { mix_sides(run), make_viscous(run); }

static int warm_viscosity(void *user, double time, size_t n, const double *x1, const double *x2,
                          const double *const *primitive, double *viscosity) {
  (void)user;
  for (size_t k = 0; k < n; k++) viscosity[k] = 0.02 * (1 + time + x1[k] + x2[k]) / primitive[0][k];
  return 0;
}

static void call_for_viscosity(struct run *run) {
  OK(cucurv_scheme_set_viscosity_callback(run->scheme, warm_viscosity, NULL));
}

/* The sides have slid past each other by some cells and a part of one. */
static void shear(struct run *run) {
  OK(cucurv_scheme_set_shearing_sheet(run->scheme, 0.7, 1.5));
  OK(cucurv_state_set_time(run->state, 0.42));
}

static void shear_viscous_gas(struct run *run) { shear(run), call_for_viscosity(run); }

static void shear_jumps(struct run *run) { shear(run), lay_rash_jumps(run); }

static void orbit(struct run *run) {
  OK(cucurv_scheme_add_point_mass(run->scheme, 1, (double[]){0, 0, 0}, 0));
  OK(cucurv_scheme_set_alpha_viscosity(run->scheme, 0.1, 1));
  lay_gas(run, lumpy_disk);
}

static void advect_orbits(struct run *run) {
  orbit(run), turn_frame(run);
  OK(cucurv_integrator_set_orbital_advection(run->integrator, 1));
}

/* The first is in the plane of a flat grid, and the second above it. */
static void add_bodies(struct run *run) {
  size_t body = 0;
  OK(cucurv_scheme_add_point_mass(run->scheme, 0.5, (double[]){0, 0, 0}, 0.1));
  OK(cucurv_scheme_set_indirect_term(run->scheme, 1));
  OK(cucurv_scheme_set_gravitational_constant(run->scheme, 0.1));
  for (int k = 0; k < 2; k++) {
    OK(cucurv_scheme_add_body(run->scheme, 0.05, (double[]){0.7, 0.4 - k, 0.2 * k}, (double[]){-0.3, 0.8, 0}, 0.3,
                              &body));
    OK(cucurv_scheme_set_body_feels_gas(run->scheme, body, 1));
  }
}

/* Light enough to be spared the axisymmetric pull, and so fast that it limits the step. */
static void add_planet(struct run *run) {
  size_t body = 0;
  OK(cucurv_scheme_add_point_mass(run->scheme, 0.5, (double[]){0, 0, 0}, 0.1));
  OK(cucurv_scheme_set_gravitational_constant(run->scheme, 0.1));
  OK(cucurv_scheme_add_body(run->scheme, 0.01, (double[]){0.7, 0.4, 0}, (double[]){-60, 80, 0}, 0.3, &body));
  OK(cucurv_scheme_set_body_softening_law(run->scheme, body, 0.8, 0.25));
  OK(cucurv_scheme_set_body_hill_taper(run->scheme, body, 2));
  OK(cucurv_scheme_set_body_feels_gas(run->scheme, body, 1));
}

static void add_planet_to_orbits(struct run *run) { advect_orbits(run), add_planet(run); }

static void add_unsoftened_body(struct run *run) {
  size_t body = 0;
  OK(cucurv_scheme_add_body(run->scheme, 0.01, (double[]){0.7, 1.01, 0}, (double[]){0, -50, 0}, 0, &body));
}

/* The rate is zero in a part of the mesh, and varies along one direction or both, depending on the block. */
static void relax(struct run *run) {
  double *rate = doubles(run->cells), *targets = doubles(run->variables * run->cells);
  for (size_t cell = 0; cell < run->cells; cell++)
    rate[cell] = 300 * (fmax(0, run->x1[cell] - 0.6) + fmax(0, 0.3 - run->x2[cell]));
  for (size_t k = 0; k < run->variables * run->cells; k++)
    targets[k] = k < run->cells ? 0.5 : 0.2 + 0.7 * noise(run, k % run->cells, k / run->cells);
  OK(cucurv_scheme_add_relaxation(run->scheme, rate, 3, (int[]){0, 1, (int)run->variables - 1}, targets));
  free(rate), free(targets);
}

static void relax_tracers(struct run *run) { lay_tracers(run), relax(run); }

static void relax_in_gravity(struct run *run) { add_gravity(run), relax(run), set_floors(run); }

static void relax_among_bodies(struct run *run) { add_bodies(run), relax(run); }

static void relax_orbits(struct run *run) { advect_orbits(run), relax(run); }

static void cool(struct run *run) {
  OK(cucurv_scheme_add_cooling(run->scheme, 7, (double[]){1e-9, 1e-5, 0.3, 0.8, 1, 1.1, 50},
                               (double[]){1e3, 1e-2, 0, 40, 5, 5.5, 1e4}));
}

static void cool_jumps(struct run *run) { lay_jumps(run), cool(run); }

static void average_rings(struct run *run) { OK(cucurv_integrator_set_ring_averaging(run->integrator, 1)); }

static void average_jumps(struct run *run) { lay_tracers_on_jumps(run), average_rings(run); }

static void use_threads(struct run *run) { OK(cucurv_scheme_set_threads(run->scheme, 2)); }

/* ---- What happens in one cell of the unit square, and so on one block */

static int is_marked(double x1, double x2) { return (int)(x1 * CELLS_1) == 9 && (int)(x2 * CELLS_2) == 7; }

enum mishap { LIMIT, ASK_SHORTER, STOP, NOT_A_NUMBER, DRAIN };

static int marked_source(void *user, double time, size_t n, const double *x1, const double *x2,
                         const double *const *primitive, const double *const *conserved, double *const *rate,
                         double *max_step) {
  (void)primitive, (void)conserved;
  enum mishap mishap = *(const enum mishap *)user;
  for (size_t k = 0; k < n; k++) {
    if (!is_marked(x1[k], x2[k])) continue;
    rate[3][k] = time;
    if (mishap == LIMIT) *max_step = 1e-3;
    if (mishap == ASK_SHORTER && time > 0.008 && time < 0.02) return 1;
    if (mishap == STOP && time > 0.02) return -1;
    if (mishap == NOT_A_NUMBER && time > 0.02) rate[1][k] = NAN;
    if (mishap == DRAIN) rate[0][k] = -1e300;
  }
  return 0;
}

static void add_mishap(struct run *run, enum mishap mishap) {
  static enum mishap mishaps[] = {LIMIT, ASK_SHORTER, STOP, NOT_A_NUMBER, DRAIN};
  OK(cucurv_scheme_add_source(run->scheme, marked_source, &mishaps[mishap]));
}

static void limit_step(struct run *run) { add_mishap(run, LIMIT); }
static void ask_shorter(struct run *run) { add_mishap(run, ASK_SHORTER); }
static void stop_in_source(struct run *run) { add_mishap(run, STOP); }
static void spoil_source(struct run *run) { add_mishap(run, NOT_A_NUMBER); }
static void drain(struct run *run) { add_mishap(run, DRAIN); }

/* It takes more energy from one cell than a full step allows. */
static int marked_split_source(void *user, double time, double duration, size_t n, const double *x1, const double *x2,
                               const double *const *primitive, double *const *conserved) {
  for (size_t k = 0; k < n; k++) {
    conserved[1][k] += duration * time * primitive[0][k];
    if (is_marked(x1[k], x2[k])) conserved[3][k] *= user ? -1 : 1 - 200 * duration;
  }
  return 0;
}

static void split_thrice(struct run *run) {
  relax(run), cool(run), use_threads(run);
  OK(cucurv_scheme_add_split_source(run->scheme, marked_split_source, NULL));
}

static void spoil_split_source(struct run *run) {
  OK(cucurv_scheme_add_split_source(run->scheme, marked_split_source, run->x1));
}

static int failing_boundary(void *user, int side, double time, size_t n, const double *x1, const double *x2,
                            const double *const *inner, double *const *ghost) {
  (void)user, (void)side, (void)n, (void)x1, (void)x2, (void)inner, (void)ghost;
  return time > 0.02 ? -1 : 0;
}

static void stop_at_boundary(struct run *run) {
  OK(cucurv_scheme_set_boundary_callback(run->scheme, CUCURV_SIDE_X2_UPPER, 0.7, 0.77, failing_boundary, NULL));
}

static int stop_if_marked(void *user, cucurv_state *state, double dt) {
  (void)state, (void)dt;
  return user != NULL;
}

static void stop_in_hook(struct run *run) {
  void *marked = NULL;
  for (size_t cell = 0; cell < run->cells; cell++)
    if (is_marked(run->x1[cell], run->x2[cell])) marked = run->x1;
  OK(cucurv_integrator_set_hook(run->integrator, stop_if_marked, marked));
}

static void collapse_step(struct run *run) { OK(cucurv_integrator_set_min_step(run->integrator, 1)); }

const struct scenario scenarios[] = {
    {.name = "walls"},
    {"periodic", .choose = periodic},
    {"periodic corners", .choose = periodic, .quadrature = TRAPEZOID},
    {"paper, periodic corners", .choose = periodic, .quadrature = TRAPEZOID, .variant = PAPER},
    {"paper, cylinder", .grid = CYLINDRICAL, .variant = PAPER},
    {"paper, oblate", .grid = OBLATE, .quadrature = TRAPEZOID, .variant = PAPER},
    {"oblate", .grid = OBLATE},
    {"prolate corners", .grid = PROLATE, .quadrature = TRAPEZOID},
    {"logarithmic sphere", .choose = logarithmic, .grid = SPHERICAL},
    {"geometry by callback", .choose = partly_flat},
    {"geometry by callback, corners", .choose = partly_flat, .quadrature = TRAPEZOID},
    {"contact flux", .choose = contact_flux, .grid = SPHERICAL},
    {"ten stages", .choose = ten_stages},
    {"partial and callback sides", .prepare = mix_sides},
    {"partial and callback sides, corners", .prepare = mix_sides, .quadrature = TRAPEZOID},
    {"pole", .choose = pole, .grid = POLAR},
    {"pole, odd, corners", .choose = odd_pole, .grid = POLAR, .quadrature = TRAPEZOID},
    {"scaled slopes", .prepare = lay_jumps, .grid = SPHERICAL, .quadrature = TRAPEZOID,
     .counter = CUCURV_COUNTER_SCALED_SLOPES},
    {"first order", .choose = periodic, .prepare = lay_rash_jumps, .counter = CUCURV_COUNTER_FIRST_ORDER},
    {"first order, pole", pole, lay_rash_jumps, POLAR, TRAPEZOID, .counter = CUCURV_COUNTER_FIRST_ORDER},
    {"first order, tracers", tracers, lay_tracers_on_jumps, .counter = CUCURV_COUNTER_FIRST_ORDER},
    {"entropy rescue", .prepare = lay_cold_spin, .grid = CYLINDRICAL, .counter = CUCURV_COUNTER_ENTROPY_RESCUE},
    {"floors", .prepare = set_floors, .grid = CYLINDRICAL, .counter = CUCURV_COUNTER_FLOORS},
    {"tracers", .choose = tracers, .prepare = lay_tracers},
    {"tracers, corners", .choose = tracers, .prepare = lay_tracers, .quadrature = TRAPEZOID},
    {"gravity", .choose = logarithmic, .prepare = add_gravity, .grid = SPHERICAL},
    {"gravity, periodic", .choose = periodic, .prepare = tilt},
    {"bodies, polar", .choose = ring, .prepare = add_bodies, .grid = POLAR},
    {"bodies, periodic", .choose = periodic, .prepare = add_bodies},
    {"planet, polar", .choose = ring, .prepare = add_planet, .grid = POLAR},
    {"planet, Cartesian", .prepare = add_planet},
    {"planet, orbital advection", cold_disk, add_planet_to_orbits, .whole_rings = 1},
    {"unsoftened body enters", .prepare = add_unsoftened_body, .status = CUCURV_ERROR_ARGUMENT},
    {"frame, polar", .choose = ring, .prepare = turn_frame, .grid = POLAR},
    {"frame, isothermal", .choose = isothermal, .prepare = turn_frame, .grid = CYLINDRICAL},
    {"equilibrium", .prepare = disturb_equilibrium, .grid = SPHERICAL},
    {"equilibrium, pole, corners", pole, hold_gas, POLAR, .quadrature = TRAPEZOID},
    {"equilibrium, driven", .prepare = hold_gas_against_sides, .quadrature = TRAPEZOID},
    {"viscosity, periodic", .choose = periodic, .prepare = make_viscous},
    {"viscosity, partial sides", .choose = open_sides, .prepare = mix_viscous_sides},
    {"viscosity, pole", .choose = pole, .prepare = make_viscous, .grid = POLAR},
    {"viscosity, focus", .prepare = make_viscous, .grid = OBLATE},
    {"viscosity by callback", .prepare = call_for_viscosity, .grid = OBLATE, .quadrature = TRAPEZOID},
    {"shearing sheet, viscous", .choose = shearing, .prepare = shear_viscous_gas},
    {"shearing sheet, first order", shearing, shear_jumps, .counter = CUCURV_COUNTER_FIRST_ORDER},
    {"locally isothermal alpha disk", .choose = cold_disk, .prepare = orbit},
    {"custom physics", .choose = custom, .grid = POLAR},
    {"custom physics, corners", .choose = custom, .prepare = mix_sides, .quadrature = TRAPEZOID},
    {"ring averaging", crowded_pole, average_rings, POLAR, .whole_rings = 1},
    {"ring averaging, first order", dyed_pole, average_jumps, POLAR, .whole_rings = 1,
     .counter = CUCURV_COUNTER_FIRST_ORDER},
    {"orbital advection", cold_disk, advect_orbits, .whole_rings = 1},
    {"threads", .prepare = use_threads, .grid = CYLINDRICAL},
    {"relaxation, tracers", .choose = tracers, .prepare = relax_tracers},
    {"relaxation, gravity, floors", logarithmic, relax_in_gravity, SPHERICAL, .counter = CUCURV_COUNTER_FLOORS},
    {"relaxation, bodies", .prepare = relax_among_bodies},
    {"relaxation, paper", .prepare = relax, .grid = CYLINDRICAL, .variant = PAPER},
    {"relaxation, custom physics", .choose = custom, .prepare = relax},
    {"relaxation, orbital advection", cold_disk, relax_orbits, .whole_rings = 1},
    {"cooling", .prepare = cool_jumps, .grid = SPHERICAL},
    {"three split terms", .prepare = split_thrice, .counter = CUCURV_COUNTER_SHORTER_STEPS},
    {"split source drains a cell", .prepare = spoil_split_source, .status = CUCURV_ERROR_UNPHYSICAL},
    {"source limits the step", .prepare = limit_step},
    {"source asks for a shorter step", .prepare = ask_shorter, .counter = CUCURV_COUNTER_SHORTER_STEPS},
    {"source stops", .prepare = stop_in_source, .status = CUCURV_ERROR_CALLBACK},
    {"source is not a number", .prepare = spoil_source, .status = CUCURV_ERROR_CALLBACK},
    {"source drains a cell", .prepare = drain, .status = CUCURV_ERROR_UNPHYSICAL},
    {"boundary stops", .prepare = stop_at_boundary, .status = CUCURV_ERROR_CALLBACK},
    {"hook stops", .prepare = stop_in_hook, .status = CUCURV_STOPPED},
    {"step collapses", .prepare = collapse_step, .status = CUCURV_ERROR_UNPHYSICAL},
};
const int scenario_count = COUNT(scenarios);

struct scenario at_high_order(int index) {
  struct scenario scenario = scenarios[index];
  scenario.variant = CUCURV_VARIANT_BALANCED, scenario.quadrature = CUCURV_QUADRATURE_MIDPOINT;
  scenario.reconstruction = CUCURV_RECONSTRUCTION_WENOZ + index % 2;
  scenario.flux = index / 2 % 2 ? CUCURV_FLUX_LHLLC : CUCURV_FLUX_CENTRAL_UPWIND;
  return scenario;
}

struct run create_scenario(const struct scenario *scenario, struct splitter *splitter) {
  struct setup setup = closed_box(scenario->grid, CELLS_1, CELLS_2);
  setup.quadrature = scenario->quadrature;
  setup.variant = scenario->variant;
  setup.reconstruction = scenario->reconstruction, setup.flux = scenario->flux;
  setup.rotating = is_axisymmetric(scenario->grid);
  if (scenario->choose) scenario->choose(&setup);
  struct run run = run_create_block(setup, splitter);
  lay_gas(&run, stirred_gas);
  if (scenario->prepare) scenario->prepare(&run);
  return run;
}

int play_steps(struct run *run, int steps, struct record *record) {
  int status = 0;
  for (int step = 0; step < steps && !status; step++) {
    double dt = 0;
    size_t cell[2] = {0, 0};
    status = cucurv_integrator_step(run->integrator, run->state, INFINITY, &dt);
    record_status(record, status);
    if (!status) OK(cucurv_integrator_get_limiting_cell(run->integrator, cell));
    record_numbers(record, "step and limiting cell", 3, (double[]){dt, (double)cell[0], (double)cell[1]});
    record_state(record, run);
  }
  return status;
}

static struct record play(const struct scenario *scenario, struct run *run) {
  struct record record = {0};
  int status = play_steps(run, STEPS, &record);
  ck_assert_msg(status == scenario->status, "%s: ended with %d \"%s\"", scenario->name, status, cucurv_last_error());
  if (!status) record_diagnostics(&record, run);
  return record;
}

struct record play_whole(const struct scenario *scenario) {
  struct run run = create_scenario(scenario, NULL);
  struct record record = play(scenario, &run);
  ck_assert_msg(scenario->status || run_count(&run, scenario->counter) > 0, "%s: counter %d stayed 0", scenario->name,
                scenario->counter);
  run_destroy(&run);
  return record;
}

void assert_block_plays_alike(const struct scenario *scenario, struct splitter *splitter, const struct record *whole) {
  struct run run = create_scenario(scenario, splitter);
  struct record record = play(scenario, &run);
  size_t first[2], cells[2];
  OK(cucurv_mesh_get_block(run.mesh, first, cells));
  char title[128];
  snprintf(title, sizeof title, "%s, on %d x %d blocks, in that from cell (%zu, %zu)", scenario->name,
           splitter->blocks[0], splitter->blocks[1], first[0], first[1]);
  assert_same_record(title, &run, &record, whole);
  run_destroy(&run);
}
