/* A machine's cache of names may be out of date, as on NFS. Hard links mock that. */
#include "sample.h"
#include "team.h"

#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

#define SUFFIX ".cucurv-draft"
/* Stands for PATH as a second machine sees it. */
#define REMOTE "remote.h5"

static atomic_bool cache_can_refresh;

/* This program's own fsync. The second machine learns the true name when it looks at the folder. */
__attribute__((visibility("default"))) int fsync(int fd) {
  struct stat facts;
  if (fstat(fd, &facts) || !S_ISDIR(facts.st_mode) || !atomic_exchange(&cache_can_refresh, 0)) return 0;
  unlink(REMOTE SUFFIX);
  return link(PATH SUFFIX, REMOTE SUFFIX);
}

static const char *path_of(const struct run *run) {
  size_t first[2], whole[2];
  OK(cucurv_mesh_get_block(run->mesh, first, whole));
  return first[0] ? REMOTE : PATH;
}

static void write_in_vain(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(sample_setup(), splitter, 2);
  FAILS(cucurv_state_write_hdf5(run.state, NULL, path_of(&run), NULL), CUCURV_ERROR_IO, "another temporary file");
  run_destroy(&run);
}

START_TEST(a_block_that_finds_the_last_checkpoint_under_the_temporary_name_leaves_it_whole) {
  write_sample(sample_setup(), 1, PATH, NULL), write_sample(sample_setup(), 1, "copy.h5", NULL);
  ck_assert(!link(PATH, REMOTE SUFFIX));
  run_team(2, 1, 0, write_in_vain, NULL);
  assert_same_files(PATH, "copy.h5");
  ck_assert_int_eq(count_files(), 3);
}
END_TEST

static void write_block(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(sample_setup(), splitter, 2);
  OK(cucurv_state_write_hdf5(run.state, NULL, path_of(&run), NULL));
  run_destroy(&run);
}

START_TEST(a_stale_or_missing_name_is_looked_up_again) {
  write_sample(sample_setup(), 1, PATH, NULL), write_sample(sample_setup(), 2, "expected.h5", NULL);
  if (_i) ck_assert(!link(PATH, REMOTE SUFFIX));
  cache_can_refresh = 1;
  run_team(2, 1, 0, write_block, NULL);
  assert_same_files(PATH, "expected.h5");
}
END_TEST

START_TEST(the_first_block_never_writes_to_what_it_finds_under_the_temporary_name) {
  write_sample(sample_setup(), 1, PATH, NULL), write_sample(sample_setup(), 1, "copy.h5", NULL);
  ck_assert(!link(PATH, "earlier.h5") && !(_i ? symlink : link)(PATH, PATH SUFFIX));
  write_sample(sample_setup(), 2, PATH, NULL), write_sample(sample_setup(), 2, "expected.h5", NULL);
  assert_same_files("earlier.h5", "copy.h5"), assert_same_files(PATH, "expected.h5");
  ck_assert_int_eq(count_files(), 4);
}
END_TEST

static void read_in_vain(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(sample_setup(), splitter, 0);
  assert_refused(&run, path_of(&run), CUCURV_ERROR_IO, "not the file that the first block sees");
  run_destroy(&run);
}

START_TEST(blocks_do_not_restart_from_two_files) {
  struct run run = create_sample(sample_setup(), NULL, 1);
  OK(cucurv_state_write_hdf5(run.state, NULL, REMOTE, NULL));
  OK(cucurv_state_set_time(run.state, 5));
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  run_team(2, 1, 0, read_in_vain, NULL);
  run_destroy(&run);
}
END_TEST

int main(void) {
  TCase *tests = create_file_tests();
  tcase_add_test(tests, a_block_that_finds_the_last_checkpoint_under_the_temporary_name_leaves_it_whole);
  tcase_add_loop_test(tests, a_stale_or_missing_name_is_looked_up_again, 0, 2);
  tcase_add_loop_test(tests, the_first_block_never_writes_to_what_it_finds_under_the_temporary_name, 0, 2);
  tcase_add_test(tests, blocks_do_not_restart_from_two_files);
  return run_tests("hdf5: stale names", tests);
}
