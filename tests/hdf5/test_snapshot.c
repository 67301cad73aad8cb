/* A file is looked at without a scheme, and read after another program has written to it. */
#include "sample.h"
#include "team.h"

#include <hdf5.h>

START_TEST(a_snapshot_refuses_wrong_arguments_and_outlives_its_file) {
  cucurv_snapshot *snapshot = NULL;
  cucurv_attributes *root = NULL;
  const char *name = NULL;
  size_t count = 0, shape[3];
  double steps = 0;
  write_sample(sample_setup(), 2, PATH, NULL);
  FAILS(cucurv_snapshot_create(NULL, &snapshot), CUCURV_ERROR_ARGUMENT, "path is NULL");
  FAILS(cucurv_snapshot_create(PATH, NULL), CUCURV_ERROR_ARGUMENT, "snapshot is NULL");
  FAILS(cucurv_snapshot_create("absent", &snapshot), CUCURV_ERROR_IO, "No such file");
  OK(cucurv_snapshot_create(PATH, &snapshot));
  struct run run = create_sample(sample_setup(), NULL, 2);
  double *mass = calloc(run.cells, sizeof *mass);
  write_sample(sample_setup(), 3, PATH, NULL);
  OK(cucurv_snapshot_get_attributes(snapshot, "/", &root));
  OK(cucurv_attributes_get_numbers(root, "step", 1, &steps));
  OK(cucurv_snapshot_get_numbers(snapshot, "/conserved/mass", run.cells, mass));
  OK(cucurv_state_get_conserved(run.state, run.field));
  ck_assert(steps == 2 && !memcmp((char *)mass, (char *)run.field, run.cells * sizeof *mass));

  OK(cucurv_snapshot_get_count(snapshot, &count));
  FAILS(cucurv_snapshot_get_count(NULL, &count), CUCURV_ERROR_ARGUMENT, "snapshot is NULL");
  FAILS(cucurv_snapshot_get_count(snapshot, NULL), CUCURV_ERROR_ARGUMENT, "count is NULL");
  FAILS(cucurv_snapshot_get_name(snapshot, count, &name), CUCURV_ERROR_ARGUMENT, "index is");
  FAILS(cucurv_snapshot_get_name(snapshot, 0, NULL), CUCURV_ERROR_ARGUMENT, "name is NULL");
  FAILS(cucurv_snapshot_get_shape(snapshot, "/mash", shape), CUCURV_ERROR_ARGUMENT, "no group or dataset \"/mash\"");
  FAILS(cucurv_snapshot_get_shape(snapshot, NULL, shape), CUCURV_ERROR_ARGUMENT, "name is NULL");
  FAILS(cucurv_snapshot_get_shape(snapshot, "/", NULL), CUCURV_ERROR_ARGUMENT, "shape is NULL");
  FAILS(cucurv_snapshot_get_numbers(snapshot, "/mesh", 0, mass), CUCURV_ERROR_ARGUMENT, "is a group");
  FAILS(cucurv_snapshot_get_numbers(snapshot, "/mesh/x1", 1, mass), CUCURV_ERROR_ARGUMENT, "numbers, not 1");
  FAILS(cucurv_snapshot_get_numbers(snapshot, "/mesh/x1", 1, NULL), CUCURV_ERROR_ARGUMENT, "values is NULL");
  FAILS(cucurv_snapshot_get_attributes(snapshot, "/", NULL), CUCURV_ERROR_ARGUMENT, "attributes is NULL");
  FAILS(cucurv_state_recover_hdf5(run.state, NULL), CUCURV_ERROR_ARGUMENT, "path is NULL");
  FAILS(cucurv_state_recover_hdf5(NULL, PATH), CUCURV_ERROR_ARGUMENT, "state");
  cucurv_snapshot_destroy(snapshot);
  cucurv_snapshot_destroy(NULL);
  free(mass);
  run_destroy(&run);
}
END_TEST

static void read_and_write(struct splitter *splitter, void *path) {
  struct run run = create_sample(sample_setup(), splitter, 0);
  OK(cucurv_state_read_hdf5(run.state, PATH));
  OK(cucurv_state_write_hdf5(run.state, NULL, path, NULL));
  run_destroy(&run);
}

START_TEST(blocks_read_every_byte_of_a_file_that_has_been_added_to) {
  write_sample(sample_setup(), 2, PATH, NULL);
  read_and_write(NULL, "original.h5");
  hid_t file = H5Fopen(PATH, H5F_ACC_RDWR, H5P_DEFAULT);
  ck_assert(H5Ocopy(file, "/mesh/volume", file, "/another", H5P_DEFAULT, H5P_DEFAULT) >= 0 && H5Fclose(file) >= 0);
  run_team(2, 2, 0, read_and_write, "again.h5");
  assert_same_files("again.h5", "original.h5");
}
END_TEST

int main(void) {
  TCase *tests = create_file_tests();
  tcase_add_test(tests, a_snapshot_refuses_wrong_arguments_and_outlives_its_file);
  tcase_add_test(tests, blocks_read_every_byte_of_a_file_that_has_been_added_to);
  return run_tests("hdf5: snapshot", tests);
}
