/* LHLLC: slow flow, the carbuncle, and waves that it must keep as sharp as HLLC does. */
#include "audit.h"
#include "averages.h"

enum { LINEAR = CUCURV_RECONSTRUCTION_LINEAR, CONTACT = CUCURV_FLUX_CONTACT, LHLLC = CUCURV_FLUX_LHLLC };

struct gresho {
  double mach;
  int is_isothermal;
};

/* Steady. Its greatest speed is 1, and the isothermal gas's density balances the same centrifugal force. */
static struct gas gresho(const void *data, double time, const double at[3]) {
  (void)time;
  const struct gresho *vortex = data;
  const double r = hypot(at[0], at[1]), s = fmin(r, 0.4), spin = r < 0.2 ? 5 : r < 0.4 ? 2 / r - 5 : 0;
  const double work = r < 0.2 ? 12.5 * r * r : 12.5 * s * s + 4 - 20 * s + 4 * log(5 * s);
  const double mach_squared = vortex->mach * vortex->mach;
  return (struct gas){vortex->is_isothermal ? exp(work * mach_squared) : 1,
                      {-spin * at[1], spin * at[0], 0},
                      1 / (1.4 * mach_squared) + work};
}

static double gresho_error(struct gresho vortex, size_t cells, double turns, int reconstruction, int flux) {
  struct setup setup = {.cells = {cells, cells},
                        .lower = {-0.5, -0.5},
                        .upper = {0.5, 0.5},
                        .sides = {PERIODIC, PERIODIC, PERIODIC, PERIODIC}};
  if (vortex.is_isothermal) OK(cucurv_physics_create_isothermal(1 / vortex.mach, &setup.physics));
  double error = error_of_averages(with_scheme(setup, reconstruction, flux), (struct solution){gresho, &vortex},
                                   turns * 0.4 * PI, 1);
  if (!vortex.is_isothermal && (reconstruction == CUCURV_RECONSTRUCTION_MP5 || turns == 1))
    table_row("low-mach", "Gresho, Mach %g, %zu² | %s | %s | %.3g", vortex.mach, cells,
              reconstruction_names[reconstruction], flux_names[flux], error);
  return error;
}

START_TEST(greshos_vortex_survives_a_turn_at_mach_one_hundredth) {
  ck_assert_double_lt(gresho_error((struct gresho){0.01, 0}, 48, 1, _i, LHLLC), 2.5e-3);
}
END_TEST

START_TEST(error_does_not_grow_as_the_mach_number_falls) {
  const struct gresho fast = {0.1, _i / 3}, slow = {0.005, _i / 3};
  const double error = gresho_error(slow, 20, 0.25, _i % 3, LHLLC);
  ck_assert_double_lt(error, 1.1 * gresho_error(fast, 20, 0.25, _i % 3, LHLLC));
  ck_assert_double_lt(error, 0.2 * gresho_error(slow, 20, 0.25, _i % 3, CONTACT));
}
END_TEST

/* The greatest spread of the density across the channel, relative to the greatest density, after a plane shock of Mach
 * 6 has crossed 360 cells of gas with noise of 1e-6. */
static double quirk_spread(int reconstruction, int flux, size_t along, int is_isothermal) {
  enum { LENGTH = 400, WIDTH = 16, START = 20 };
  struct setup setup = with_scheme((struct setup){0}, reconstruction, flux);
  setup.cells[along] = LENGTH, setup.cells[!along] = WIDTH, setup.upper[along] = LENGTH, setup.upper[!along] = WIDTH;
  setup.sides[2 - 2 * along] = setup.sides[3 - 2 * along] = PERIODIC;
  if (is_isothermal) OK(cucurv_physics_create_isothermal(1, &setup.physics));
  struct run run = run_create(setup);
  const double compression = is_isothermal ? 36 : 2.4 * 36 / (0.4 * 36 + 2), ahead[4] = {1, 0, 0, 1 / 1.4};
  double behind[4] = {compression, 0, 0, (2.8 * 36 - 0.4) / 2.4 / 1.4};
  behind[1 + along] = 6 * (1 - 1 / compression);
  OK(cucurv_scheme_set_boundary_state(run.scheme, 2 * (int)along, -INFINITY, INFINITY, CUCURV_BOUNDARY_INFLOW, behind));
  uint64_t seed = 1;
  for (size_t c = 0; c < run.cells; c++) {
    for (size_t k = 0; k < run.variables; k++)
      run_variable(&run, k)[c] = ((along ? run.x2 : run.x1)[c] < START ? behind : ahead)[k];
    run.field[c] *= 1 + 1e-6 * (2 * random_number(&seed) - 1);
  }
  run_set(&run);
  OK(cucurv_integrator_advance(run.integrator, run.state, 60));
  run_get(&run);
  double spread = 0;
  for (size_t place = 0; place < LENGTH; place++) {
    double least = INFINITY, greatest = 0;
    for (size_t k = 0; k < WIDTH; k++) {
      const double density = run.field[along ? place * WIDTH + k : k * LENGTH + place];
      least = fmin(least, density), greatest = fmax(greatest, density);
    }
    spread = fmax(spread, (greatest - least) / compression);
  }
  table_row("low-mach", "Quirk's spread, %s, along x%zu | %s | %s | %.3g", is_isothermal ? "isothermal" : "ideal",
            along + 1, reconstruction_names[reconstruction], flux_names[flux], spread);
  run_destroy(&run);
  return spread;
}

/* The noise grows a little, the more so the less the reconstruction damps it. */
START_TEST(quirks_shock_stays_plane) {
  static const double bounds[] = {1e-5, 1e-4, 5e-4};
  ck_assert_double_lt(quirk_spread(_i % 3, LHLLC, _i % 2, _i / 3), bounds[_i % 3]);
}
END_TEST

START_TEST(quirks_shock_breaks_up_under_the_contact_flux) {
  ck_assert_double_gt(quirk_spread(LINEAR, CONTACT, 0, 0), 0.1);
}
END_TEST

START_TEST(contact_and_shear_at_rest_stay_sharp) {
  struct run run = run_create(with_scheme((struct setup){.cells = {16, 1}, .upper = {1, 1}}, _i, LHLLC));
  for (size_t c = 0; c < run.cells; c++)
    run.field[c] = c < 8 ? 1 : 8, run_variable(&run, 2)[c] = c < 8 ? 0.5 : -2, run_variable(&run, 3)[c] = 1;
  run_set(&run);
  run_steps(&run, 50);
  run_get(&run);
  for (size_t c = 0; c < run.cells; c++) {
    ck_assert_double_eq_tol(run.field[c], c < 8 ? 1 : 8, 1e-13);
    ck_assert_double_eq_tol(run_variable(&run, 2)[c], c < 8 ? 0.5 : -2, 1e-13);
  }
  run_destroy(&run);
}
END_TEST

/* Acoustics: the gas behind the wave moves at half the speed of the gas outside. */
START_TEST(slow_inflow_brings_in_the_mass_of_its_sound_wave) {
  const int side = _i % 4, along = side / 2;
  const double mach = 0.01, time = 0.5;
  double outside[4] = {1, 0, 0, 1 / 1.4};
  struct setup setup = with_scheme((struct setup){.cells = {1, 1}, .upper = {1, 1}}, _i % 3, LHLLC);
  setup.cells[along] = 61;
  struct run run = run_create(setup);
  for (size_t c = 0; c < run.cells; c++) run.field[c] = 1, run_variable(&run, 3)[c] = outside[3];
  run_set(&run);
  outside[1 + along] = side % 2 ? -mach : mach;
  OK(cucurv_scheme_set_boundary_state(run.scheme, side, -INFINITY, INFINITY, CUCURV_BOUNDARY_INFLOW, outside));
  OK(cucurv_integrator_advance(run.integrator, run.state, time));
  ck_assert_double_eq_tol((state_total(&run, 0) - 1) / (0.5 * mach * time), 1, 0.02);
  run_destroy(&run);
}
END_TEST

/* The greatest second difference of the velocity in an atmosphere of three scale heights, which starts at rest. */
static double roughness_of_atmosphere(int reconstruction, int flux) {
  struct setup setup = {.cells = {24, 1}, .upper = {3, 3}, .sides = {WALL, WALL, PERIODIC, PERIODIC}};
  struct run run = run_create(with_scheme(setup, reconstruction, flux));
  OK(cucurv_scheme_add_uniform_gravity(run.scheme, (double[]){-1, 0, 0}));
  for (size_t c = 0; c < run.cells; c++) run.field[c] = run_variable(&run, 3)[c] = exp(-run.x1[c]);
  run_set(&run);
  OK(cucurv_integrator_advance(run.integrator, run.state, 50));
  run_get(&run);
  const double *v = run_variable(&run, 1);
  double roughness = 0;
  for (size_t c = 8; c < 16; c++) roughness = fmax(roughness, fabs(v[c - 1] - 2 * v[c] + v[c + 1]));
  run_destroy(&run);
  return roughness;
}

/* Undamped, the velocity alternates by nearly a hundredth of the speed of sound. */
START_TEST(atmosphere_has_no_odd_even_velocity) { ck_assert_double_lt(roughness_of_atmosphere(_i, LHLLC), 5e-5); }
END_TEST

int main(void) {
  table_begin("low-mach", "Problem | Reconstruction | Flux | Error");
  const int all = tables_are_wanted();
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, greshos_vortex_survives_a_turn_at_mach_one_hundredth, all ? 1 : 2, 3);
  tcase_add_loop_test(tests, error_does_not_grow_as_the_mach_number_falls, all ? 0 : 2, all ? 6 : 4);
  tcase_add_loop_test(tests, quirks_shock_stays_plane, all ? 0 : 1, all ? 6 : 4);
  tcase_add_test(tests, quirks_shock_breaks_up_under_the_contact_flux);
  tcase_add_loop_test(tests, contact_and_shear_at_rest_stay_sharp, 0, 3);
  tcase_add_loop_test(tests, slow_inflow_brings_in_the_mass_of_its_sound_wave, 0, 12);
  tcase_add_loop_test(tests, atmosphere_has_no_odd_even_velocity, 0, 3);
  return run_tests("low Mach", tests);
}
