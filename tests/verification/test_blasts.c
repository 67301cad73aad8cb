/* Strong shocks that leave the origin: Sedov's blast and Noh's implosion. */
#include "sedov.h"

static const struct blast {
  const char *name;
  int dimensions;
  double whole;       /* the volume of all the gas over that of the mesh */
  struct setup setup; /* at the coarsest resolution */
} blasts[] = {
    {"cylindrical; polar", 2, 1, {POLAR, .cells = {50, 1}, .upper = {1, 2 * PI}, .sides = {AXIS, EXACT, WALL, WALL}}},
    {"spherical; spherical",
     3,
     2 * PI,
     {SPHERICAL, .cells = {50, 1}, .upper = {1, PI}, .sides = {AXIS, EXACT, AXIS, AXIS}}},
    {"cylindrical; Cartesian",
     2,
     4,
     {CARTESIAN, .cells = {20, 20}, .upper = {1, 1}, .sides = {WALL, EXACT, WALL, EXACT}}},
    {"spherical; cylindrical",
     3,
     4 * PI,
     {CYLINDRICAL, .cells = {20, 20}, .upper = {1, 1}, .sides = {WALL, EXACT, AXIS, EXACT}}},
};

static struct setup refined(const struct blast *blast, int level) {
  struct setup setup = blast->setup;
  setup.cells[0] <<= level;
  if (setup.cells[1] > 1) setup.cells[1] <<= level;
  return setup;
}

/* Where the density, coming from outside along a line of cells, first reaches a level. */
static double find_shock(const struct run *run, size_t cells, size_t stride, double level) {
  const double *density = run_variable(run, 0);
  size_t inner = (cells - 2) * stride;
  while (inner > 0 && density[inner] < level) inner -= stride;
  double share = (density[inner] - level) / (density[inner] - density[inner + stride]);
  return radius_of(run, inner) + share * (radius_of(run, inner + stride) - radius_of(run, inner));
}

/* The worst miss, in cells, along the two sides and the diagonal. */
static double shock_offset(const struct run *run, size_t cells, double level, double exact) {
  const size_t strides[] = {1, cells, cells + 1};
  double worst = 0;
  for (int line = 0; line < (run->cells > cells ? 3 : 1); line++)
    worst = fmax(worst, fabs(find_shock(run, cells, strides[line], level) - exact) * (double)cells);
  return worst;
}

START_TEST(similarity_solution_has_the_known_energy_integrals) {
  static struct sedov sedov;
  solve_sedov(&sedov, 2 + _i);
  ck_assert_double_eq_tol(sedov.energy_integral, _i ? 0.85107 : 0.98407, 1e-5);
}
END_TEST

/* A unit of energy goes into the cells within two of the origin, at 1e10 times the pressure outside. */
static struct run ignite(const struct blast *blast, struct setup setup) {
  for (int side = 0; side < 4; side++)
    if (setup.sides[side] == EXACT) setup.sides[side] = OUTFLOW;
  struct run run = run_create(setup);
  double hot_radius = 2.0 / (double)setup.cells[0], hot_volume = 0;
  for (size_t c = 0; c < run.cells; c++)
    if (radius_of(&run, c) < hot_radius) hot_volume += blast->whole * run.volume[c];
  for (size_t c = 0; c < run.cells; c++) {
    run_variable(&run, 0)[c] = 1;
    run_variable(&run, 3)[c] = 0.4 / hot_volume * (radius_of(&run, c) < hot_radius ? 1 : 1e-10);
  }
  run_set(&run);
  return run;
}

static struct gas sedov_gas(const void *data, double time, const double position[3]) {
  return (struct gas){.density = sedov_density(data, time, hypot(hypot(position[0], position[1]), position[2]))};
}

START_TEST(sedovs_shock_is_in_its_place) {
  static struct sedov sedov;
  const struct blast *blast = &blasts[_i];
  solve_sedov(&sedov, blast->dimensions);
  double time = 0.5, errors[3], offsets[3];
  for (int level = 0; level < 3; level++) {
    struct setup setup = refined(blast, level);
    struct run run = ignite(blast, setup);
    OK(cucurv_integrator_advance(run.integrator, run.state, time));
    run_get(&run);
    errors[level] = measure_errors(&run, (struct solution){sedov_gas, &sedov}, time).density;
    double least[4], greatest[4];
    OK(cucurv_state_compute_extrema(run.state, least, greatest));
    offsets[level] = shock_offset(&run, setup.cells[0], (1 + greatest[0]) / 2, sedov_shock_radius(&sedov, time));
    table_row("sedov", "%s | %zu × %zu | %.3f | %.2f", blast->name, setup.cells[0], setup.cells[1], errors[level],
              offsets[level]);
    run_destroy(&run);
  }
  for (int level = 0; level < 3; level++) ck_assert_double_lt(offsets[level], 1.6);
  /* The dense shell is only a few cells thick, so the error falls more slowly than the cell size. */
  for (int level = 1; level < 3; level++) ck_assert_double_lt(errors[level], 0.8 * errors[level - 1]);
  ck_assert_double_lt(errors[2], 0.1);
}
END_TEST

static struct gas noh_gas(const void *data, double time, const double position[3]) {
  const struct blast *blast = data;
  double r = hypot(hypot(position[0], position[1]), position[2]), plateau = pow(4, blast->dimensions);
  if (r < time / 3) return (struct gas){.density = plateau, .pressure = plateau / 3};
  return (struct gas){
      pow(1 + time / r, blast->dimensions - 1), {-position[0] / r, -position[1] / r, -position[2] / r}, 1e-6};
}

static double mean_density(const struct run *run, double inner, double outer) {
  double mass = 0, volume = 0;
  for (size_t c = 0; c < run->cells; c++)
    if (radius_of(run, c) > inner && radius_of(run, c) < outer)
      mass += run->volume[c] * run_variable(run, 0)[c], volume += run->volume[c];
  return mass / volume;
}

START_TEST(nohs_shock_leaves_a_density_of_16_or_64) {
  const struct blast *blast = &blasts[_i];
  struct solution solution = {noh_gas, blast};
  double time = 2, plateau = pow(4, blast->dimensions), errors[3], density = 0, offset = 0;
  for (int level = 0; level < 3; level++) {
    struct setup setup = refined(blast, level);
    OK(cucurv_physics_create_euler(5.0 / 3, &setup.physics));
    struct run run = solve(setup, solution, time);
    errors[level] = measure_errors(&run, solution, time).density / plateau;
    density = mean_density(&run, 0.3, 0.6);
    offset = shock_offset(&run, setup.cells[0], 0.625 * plateau, time / 3);
    table_row("noh", "%s | %zu × %zu | %.4f | %.2f | %.2f", blast->name, setup.cells[0], setup.cells[1], errors[level],
              density, offset);
    run_destroy(&run);
  }
  ck_assert_double_eq_tol(density / plateau, 1, 0.026);
  ck_assert_double_lt(offset, 0.75);
  ck_assert_double_lt(errors[2], errors[0] / 3);
  ck_assert_double_lt(errors[2], 0.011);
}
END_TEST

int main(void) {
  table_begin("sedov", "Blast; grid | Cells | Error of density | Shock's miss, in cells");
  table_begin(
      "noh",
      "Implosion; grid | Cells | Error of density, over 16 or 64 | Density behind the shock | Shock's miss, in cells");
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, similarity_solution_has_the_known_energy_integrals, 0, 2);
  tcase_add_loop_test(tests, sedovs_shock_is_in_its_place, 0, COUNT(blasts));
  tcase_add_loop_test(tests, nohs_shock_leaves_a_density_of_16_or_64, 0, COUNT(blasts));
  return run_tests("blasts", tests);
}
