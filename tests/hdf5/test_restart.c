/* A restart gives the bits of the unbroken run, and a file of another run is refused. */
#include "sample.h"
#include "scenario.h"
#include "team.h"

#include <stdio.h>

START_TEST(a_restart_gives_the_bits_of_the_unbroken_run) {
  struct run unbroken = create_scenario(&scenarios[_i], NULL), restarted = create_scenario(&scenarios[_i], NULL);
  struct record early = {0}, expected = {0}, found = {0};
  play_steps(&unbroken, 2, &early);
  cucurv_integrator_step(unbroken.integrator, unbroken.state, 1e-9, NULL); /* cut short; some scenarios fail it */
  OK(cucurv_state_write_hdf5(unbroken.state, NULL, PATH, NULL));
  OK(cucurv_state_read_hdf5(restarted.state, PATH));
  record_state(&expected, &unbroken), play_steps(&unbroken, 2, &expected);
  record_state(&found, &restarted), play_steps(&restarted, 2, &found);
  assert_same_record(scenarios[_i].name, &restarted, &found, &expected);
  record_destroy(&early), record_destroy(&expected);
  run_destroy(&unbroken), run_destroy(&restarted);
}
END_TEST

START_TEST(counters_come_back_past_the_precision_of_a_double) {
  const int64_t large = ((int64_t)1 << 61) + 1;
  struct run run = create_sample(sample_setup(), NULL, 0), other = run_create(sample_setup());
  for (int counter = 0; counter < 6; counter++) OK(cucurv_state_set_counter(run.state, counter, large + counter));
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  OK(cucurv_state_read_hdf5(other.state, PATH));
  for (int counter = 0; counter < 6; counter++) ck_assert_int_eq(run_count(&other, counter), large + counter);
  run_destroy(&run), run_destroy(&other);
}
END_TEST

START_TEST(a_file_is_read_into_the_hosts_own_array) {
  struct run run = create_sample(sample_setup(), NULL, 2);
  double *cell_major = doubles(5 * run.cells);
  cucurv_state *wrapped = NULL;
  OK(cucurv_state_create_wrapped(run.scheme, cell_major, (ptrdiff_t[]){5, 35, 1}, &wrapped));
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  OK(cucurv_state_read_hdf5(wrapped, PATH));
  OK(cucurv_state_get_conserved(run.state, run.field));
  for (size_t k = 0; k < 5 * run.cells; k++) ck_assert(cell_major[k] == run_variable(&run, k % 5)[k / 5]);
  cucurv_state_destroy(wrapped);
  free(cell_major);
  run_destroy(&run);
}
END_TEST

static void write_block(struct splitter *splitter, void *path) {
  struct run run = create_sample(sample_setup(), splitter, 2);
  OK(cucurv_state_write_hdf5(run.state, NULL, path, NULL));
  run_destroy(&run);
}

static void continue_block(struct splitter *splitter, void *unbroken) {
  struct run run = run_create_block(sample_setup(), splitter);
  struct record record = {0};
  OK(cucurv_state_read_hdf5(run.state, PATH));
  run_steps(&run, 2);
  record_state(&record, &run);
  assert_same_record("restart on blocks", &run, &record, unbroken);
  run_destroy(&run);
}

START_TEST(a_hosts_own_blocks_write_the_serial_file_and_restart_from_it) {
  int columns = 1 + _i % 3, rows = 1 + _i / 3;
  struct run whole = create_sample(sample_setup(), NULL, 4);
  struct record unbroken = {0};
  record_state(&unbroken, &whole);
  write_sample(sample_setup(), 2, PATH, NULL);
  run_team(columns, rows, _i, write_block, "blocks.h5");
  assert_same_files("blocks.h5", PATH);
  run_team(columns, rows, _i + 1, continue_block, &unbroken);
  record_destroy(&unbroken);
  run_destroy(&whole);
}
END_TEST

/* Chunks are 175 by 45 cells, so blocks share them along both directions. */
static void write_wide_block(struct splitter *splitter, void *path) {
  struct run run = create_sample(closed_box(CARTESIAN, 350, 90), splitter, 0);
  if (splitter) OK(cucurv_state_read_hdf5(run.state, PATH));
  OK(cucurv_state_write_hdf5(run.state, NULL, path, NULL));
  run_destroy(&run);
}

START_TEST(blocks_that_cut_through_chunks_read_and_write_the_serial_file) {
  write_wide_block(NULL, PATH);
  run_team(3, 3, 1, write_wide_block, "blocks.h5");
  assert_same_files("blocks.h5", PATH);
}
END_TEST

START_TEST(rows_longer_than_any_buffer_come_back) {
  struct setup setup = closed_box(CARTESIAN, 70001, 1);
  struct run run = create_sample(setup, NULL, 0), other = run_create(setup);
  struct record written = {0}, read = {0};
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  OK(cucurv_state_read_hdf5(other.state, PATH));
  record_state(&written, &run), record_state(&read, &other);
  assert_same_record("long rows", &other, &read, &written);
  record_destroy(&written);
  run_destroy(&run), run_destroy(&other);
}
END_TEST

static struct setup with_tracers(int count, const char *stem) {
  struct setup setup = sample_setup();
  OK(cucurv_physics_create_euler_rotating(1.4, &setup.physics));
  for (int k = 0; k < count; k++) {
    char name[64];
    snprintf(name, sizeof name, "%s%d", stem, k);
    OK(cucurv_physics_add_tracer(setup.physics, name));
  }
  return setup;
}

START_TEST(a_thousand_tracers_with_long_names_come_back) {
  const char *stem = "//////////////////////////////////////////////////////////";
  struct run run = create_sample(with_tracers(1000, stem), NULL, 0), other = run_create(with_tracers(1000, stem));
  run.field[run.variables * run.cells - 1] = 0.5;
  run_set(&run);
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, SERIES));
  OK(cucurv_state_read_hdf5(other.state, PATH));
  run_get(&other);
  ck_assert_double_eq_tol(other.field[run.variables * run.cells - 1], 0.5, 1e-15);
  run_destroy(&run), run_destroy(&other);
}
END_TEST

static void assert_other_run(struct setup setup, const char *words) {
  struct run run = create_sample(setup, NULL, 0);
  assert_refused(&run, PATH, CUCURV_ERROR_ARGUMENT, words);
  run_destroy(&run);
}

START_TEST(another_mesh_is_refused_by_what_differs) {
  write_sample(sample_setup(), 1, PATH, NULL);
  struct setup finer = sample_setup(), hollow = finer, larger = finer, corners = finer, prolate = finer;
  finer.cells[1] = 12, hollow.lower[0] = 1e-9, larger.upper[0] = 1.5;
  hollow.sides[CUCURV_SIDE_X1_LOWER] = CUCURV_BOUNDARY_WALL;
  corners.quadrature = CUCURV_QUADRATURE_TRAPEZOID, prolate.grid = PROLATE;
  assert_other_run(finer, "\"run.h5\" is of another mesh: cells[1] is 6 in the file, and 12 here");
  assert_other_run(hollow, "another mesh: lower[0] is 0 in the file, and 1e-09 here");
  assert_other_run(larger, "another mesh: upper[0] is 1 in the file, and 1.5 here");
  assert_other_run(corners, "quadrature is \"midpoint\" in the file, and \"trapezoid\" here");
  assert_other_run(prolate, "another geometry: the scale factor h1 of cell (0, 0) is 1 in the file");
}
END_TEST

START_TEST(another_physics_variant_or_frame_is_refused_by_what_differs) {
  write_sample(sample_setup(), 1, PATH, NULL);
  struct setup still = sample_setup(), monatomic = still, paper = still;
  still.rotating = 0, paper.variant = CUCURV_VARIANT_PAPER;
  OK(cucurv_physics_create_euler_rotating(1.625, &monatomic.physics));
  assert_other_run(still, "another physics: equations is \"euler_rotating\" in the file, and \"euler\" here");
  assert_other_run(monatomic, "another physics: gamma is 1.4 in the file, and 1.625 here");
  assert_other_run(paper, "another variant: variant is \"balanced\" in the file, and \"paper\" here");
  assert_other_run(with_tracers(1, "dye"), "variables is 5 in the file, and 6 here");

  struct run turning = create_sample(sample_setup(), NULL, 0);
  OK(cucurv_scheme_set_rotating_frame(turning.scheme, 2));
  assert_refused(&turning, PATH, CUCURV_ERROR_ARGUMENT, "another frame: rotating_frame is 0 in the file, and 2 here");
  run_destroy(&turning);

  write_sample(with_tracers(1, "dye"), 0, PATH, NULL);
  assert_other_run(with_tracers(1, "ash"), "primitive_names[5] is \"dye0\" in the file, and \"ash0\" here");
  write_sample(with_isothermal_gas(sample_setup(), 1), 0, PATH, NULL);
  assert_other_run(with_isothermal_gas(sample_setup(), 2), "sound_speed is 1 in the file, and 2 here");
}
END_TEST

/* Keeps h1 h2 h3, and so the volumes; only the cells at the greatest x1 are changed. */
static int squeezed_sphere(void *squeeze, size_t n, const double *r, const double *theta, double *h1, double *h2,
                           double *h3) {
  for (size_t k = 0; k < n; k++) {
    double factor = r[k] > 0.86 ? *(double *)squeeze : 1;
    h1[k] = 1, h2[k] = r[k] * factor, h3[k] = r[k] * sin(theta[k]) / factor;
  }
  return 0;
}

static void read_into_squeezed_block(struct splitter *splitter, void *squeeze) {
  struct setup setup = sample_setup();
  OK(cucurv_geometry_create(squeezed_sphere, squeeze, &setup.geometry));
  struct run run = create_sample(setup, splitter, 0);
  assert_refused(&run, PATH, CUCURV_ERROR_ARGUMENT, "another geometry: the scale factor h2 of cell (6, 0)");
  run_destroy(&run);
}

START_TEST(a_geometry_with_the_same_volumes_that_differs_on_one_block_is_refused_on_all) {
  write_sample(sample_setup(), 1, PATH, NULL);
  run_team(2, 2, 0, read_into_squeezed_block, &(double){1 + 1e-7});
}
END_TEST

START_TEST(the_rounding_of_another_machine_and_other_settings_are_accepted) {
  write_sample(sample_setup(), 1, PATH, NULL);
  struct setup setup = sample_setup();
  double squeeze = 1 + 1e-14;
  setup.upper[1] = nextafter(PI, 0), setup.flux = CUCURV_FLUX_CONTACT;
  setup.sides[CUCURV_SIDE_X1_UPPER] = CUCURV_BOUNDARY_WALL;
  OK(cucurv_geometry_create(squeezed_sphere, &squeeze, &setup.geometry));
  OK(cucurv_physics_create_euler_rotating(nextafter(1.4, 2), &setup.physics));
  struct run run = run_create(setup);
  OK(cucurv_scheme_set_theta(run.scheme, 2));
  OK(cucurv_state_read_hdf5(run.state, PATH));
  ck_assert_int_eq(run_count(&run, CUCURV_COUNTER_STEPS), 1);
  run_destroy(&run);
}
END_TEST

/* The whole mesh writes the file. The equilibrium is a field, whose digest must not depend on the split. */
static void compare_on_block(struct splitter *splitter, void *user) {
  struct run run = create_sample(sample_setup(), splitter, 0);
  OK(cucurv_scheme_set_equilibrium(run.scheme, run.field));
  if (!splitter) OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  OK(cucurv_scheme_set_theta(run.scheme, 2));
  cucurv_attributes *differences = user;
  FAILS(cucurv_state_compare_hdf5(run.state, "absent", &differences), CUCURV_ERROR_IO, "No such file");
  FAILS(cucurv_state_compare_hdf5(run.state, NULL, &differences), CUCURV_ERROR_ARGUMENT, "path is NULL");
  FAILS(cucurv_state_compare_hdf5(run.state, PATH, NULL), CUCURV_ERROR_ARGUMENT, "differences is NULL");
  FAILS(cucurv_state_compare_hdf5(NULL, PATH, &differences), CUCURV_ERROR_ARGUMENT, "state");
  ck_assert_ptr_null(differences);
  OK(cucurv_state_compare_hdf5(run.state, PATH, &differences));
  size_t count = 0;
  const char *text = NULL;
  OK(cucurv_attributes_get_count(differences, &count));
  OK(cucurv_attributes_get_text(differences, "theta", &text));
  ck_assert_uint_eq(count, 1);
  ck_assert_str_eq(text, "\"1.3\" in the file, and \"2\" here");
  cucurv_attributes_destroy(differences);
  run_destroy(&run);
}

START_TEST(every_block_is_told_the_one_setting_that_differs) {
  compare_on_block(NULL, NULL);
  run_team(2, 2, 0, compare_on_block, NULL);
}
END_TEST

START_TEST(a_sound_file_of_an_unphysical_state_is_refused) {
  struct run run = create_sample(sample_setup(), NULL, 1);
  double *conserved = doubles(5 * run.cells);
  cucurv_state *spoilt = NULL;
  OK(cucurv_state_get_conserved(run.state, conserved));
  OK(cucurv_state_create_wrapped(run.scheme, conserved, (ptrdiff_t[]){1, 7, 42}, &spoilt));
  conserved[7 * 2 + 3] = -1;
  OK(cucurv_state_write_hdf5(spoilt, NULL, PATH, NULL));
  assert_refused(&run, PATH, CUCURV_ERROR_UNPHYSICAL, "(3, 2)");
  cucurv_state_destroy(spoilt);
  free(conserved);
  run_destroy(&run);
}
END_TEST

int main(void) {
  TCase *tests = create_file_tests();
  tcase_add_loop_test(tests, a_restart_gives_the_bits_of_the_unbroken_run, 0, scenario_count);
  tcase_add_test(tests, counters_come_back_past_the_precision_of_a_double);
  tcase_add_test(tests, a_file_is_read_into_the_hosts_own_array);
  tcase_add_loop_test(tests, a_hosts_own_blocks_write_the_serial_file_and_restart_from_it, 0, 9);
  tcase_add_test(tests, blocks_that_cut_through_chunks_read_and_write_the_serial_file);
  tcase_add_test(tests, rows_longer_than_any_buffer_come_back);
  tcase_add_test(tests, a_thousand_tracers_with_long_names_come_back);
  tcase_add_test(tests, another_mesh_is_refused_by_what_differs);
  tcase_add_test(tests, another_physics_variant_or_frame_is_refused_by_what_differs);
  tcase_add_test(tests, a_geometry_with_the_same_volumes_that_differs_on_one_block_is_refused_on_all);
  tcase_add_test(tests, the_rounding_of_another_machine_and_other_settings_are_accepted);
  tcase_add_test(tests, every_block_is_told_the_one_setting_that_differs);
  tcase_add_test(tests, a_sound_file_of_an_unphysical_state_is_refused);
  return run_tests("hdf5: restart", tests);
}
