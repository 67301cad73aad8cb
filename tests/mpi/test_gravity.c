/* Self-gravity on one to four ranks gives the bits of the serial run. */
#include "audit.h"
#include "ranks.h"

#include <cucurv/gravity.h>

enum { N1 = 9, N2 = 10 };

static struct run play(int kind, struct splitter *splitter) {
  struct setup setup = closed_box((int[]){SPHERICAL, POLAR, CARTESIAN}[kind], N1, N2);
  for (int side = 0; kind == 2 && side < 4; side++) setup.sides[side] = CUCURV_BOUNDARY_PERIODIC;
  struct run run = run_create_block(setup, splitter);
  OK(cucurv_scheme_set_gravitational_constant(run.scheme, 1));
  OK(kind == 0   ? cucurv_scheme_set_axisymmetric_gravity(run.scheme, 0)
     : kind == 1 ? cucurv_scheme_set_thin_disk_gravity(run.scheme, 0)
                 : cucurv_scheme_set_periodic_gravity(run.scheme));
  if (kind < 2) {
    OK(cucurv_scheme_add_point_mass(run.scheme, 1, (double[]){0, 0, 0}, 0.3));
    OK(cucurv_scheme_set_indirect_term(run.scheme, 1));
  }
  for (size_t cell = 0; cell < run.cells; cell++)
    run_variable(&run, 0)[cell] = 2 + sin(3 * run.x1[cell] + run.x2[cell]), run_variable(&run, 3)[cell] = 1;
  run_set(&run);
  run_steps(&run, 3);
  run_get(&run);
  return run;
}

START_TEST(every_split_gives_the_bits_of_the_serial_run) {
  struct run whole = play(_i, NULL);
  double expected[4 * N1 * N2], energy[2];
  OK(cucurv_state_compute_potential_energy(whole.state, &energy[0]));
  for (int k = 0; k < SPLITS; k++) {
    struct rank_splitter split;
    if (!join_split(splits[k], &split)) continue;
    struct run block = play(_i, &split.splitter);
    cut_out_block(block.mesh, 4, whole.field, expected);
    assert_same_bits(block.field, expected, 4 * block.cells);
    OK(cucurv_state_compute_potential_energy(block.state, &energy[1]));
    ck_assert_double_eq(energy[0], energy[1]);
    run_destroy(&block);
  }
  run_destroy(&whole);
}
END_TEST

int main(void) {
  start_ranks();
  TCase *tests = create_rank_tests();
  tcase_add_loop_test(tests, every_split_gives_the_bits_of_the_serial_run, 0, 3);
  return run_rank_tests("mpi: self-gravity", tests);
}
