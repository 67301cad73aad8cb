/* Nothing is lost to a killed writer or a full disk, and no damaged file is believed. */
#include "permissions.h"
#include "sample.h"
#include "team.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define TEMPORARY PATH ".cucurv-draft"

static size_t size_of(const char *path) {
  struct stat facts;
  ck_assert(!stat(path, &facts));
  return (size_t)facts.st_size;
}

static void flip_bit(size_t bit) {
  int descriptor = open(PATH, O_RDWR);
  unsigned char byte = 0;
  if (pread(descriptor, &byte, 1, (off_t)(bit / 8)) != 1) ck_abort();
  byte ^= 1U << bit % 8;
  if (pwrite(descriptor, &byte, 1, (off_t)(bit / 8)) != 1 || close(descriptor)) ck_abort();
}

/* Each bit of the six words that hold the checksums is tried, and beyond them a random bit of every seventh word. */
START_TEST(a_flipped_bit_anywhere_is_found) {
  struct run run = create_sample(closed_box(CARTESIAN, 3, 2), NULL, 1);
  uint64_t seed = 7;
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  for (size_t first = 0, bits = 8 * size_of(PATH); first < bits; first += first < 384 ? 1 : 7 * 64) {
    size_t bit = first + (first < 384 ? 0 : (size_t)(64 * random_number(&seed)));
    flip_bit(bit);
    FAILS(cucurv_state_read_hdf5(run.state, PATH), CUCURV_ERROR_IO, "corrupted");
    flip_bit(bit);
  }
  OK(cucurv_state_read_hdf5(run.state, PATH));
  run_destroy(&run);
}
END_TEST

static void refuse_on_block(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(sample_setup(), splitter, 0);
  assert_refused(&run, PATH, CUCURV_ERROR_IO, "the checksum of its data is wrong");
  run_destroy(&run);
}

START_TEST(values_that_have_changed_places_are_found_by_all_blocks) {
  write_sample(sample_setup(), 1, PATH, NULL);
  size_t size = 0;
  char *bytes = load_file(PATH, &size), *words = bytes + size - 24 - 968 * (size_t)_i, first[8];
  memcpy(first, words, 8), memcpy(words, words + 16, 8), memcpy(words + 16, first, 8);
  store_file(PATH, bytes, size);
  free(bytes);
  run_team(2, 2, _i, refuse_on_block, NULL);
}
END_TEST

START_TEST(damage_that_looks_like_another_programs_work_is_called_damage) {
  struct run run = create_sample(sample_setup(), NULL, 1);
  cucurv_snapshot *snapshot = NULL;
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  for (size_t byte = 512; byte < 512 + 48; byte++) { /* HDF5's superblock */
    flip_bit(8 * byte);
    FAILS(cucurv_state_read_hdf5(run.state, PATH), CUCURV_ERROR_IO, "corrupted");
    FAILS(cucurv_snapshot_create(PATH, &snapshot), CUCURV_ERROR_IO, "corrupted");
    flip_bit(8 * byte);
  }
  flip_bit(8 * size_of(PATH) - 100);
  FAILS(cucurv_state_recover_hdf5(run.state, PATH), CUCURV_ERROR_IO, "the checksum of its data is wrong");
  FAILS(cucurv_snapshot_create(PATH, &snapshot), CUCURV_ERROR_IO, "the checksum of its data is wrong");
  ck_assert(!truncate(PATH, (off_t)size_of(PATH) - 8));
  FAILS(cucurv_state_recover_hdf5(run.state, PATH), CUCURV_ERROR_IO, "truncated");
  FAILS(cucurv_snapshot_create(PATH, &snapshot), CUCURV_ERROR_IO, "truncated");
  ck_assert_ptr_null(snapshot);
  run_destroy(&run);
}
END_TEST

START_TEST(a_truncated_or_lengthened_file_is_refused) {
  struct run run = create_sample(sample_setup(), NULL, 1);
  cucurv_attributes *attributes = NULL;
  write_sample(sample_setup(), 2, PATH, NULL);
  off_t size = (off_t)size_of(PATH);
  ck_assert(!truncate(PATH, size + 8));
  assert_refused(&run, PATH, CUCURV_ERROR_IO, "edited or corrupted");
  const off_t sizes[] = {size - 1, size - 8, size / 2, 2048, 512, 48, 47, 8, 1, 0};
  for (int k = 0; k < COUNT(sizes); k++) {
    ck_assert(!truncate(PATH, sizes[k]));
    assert_refused(&run, PATH, CUCURV_ERROR_IO, "truncated");
    FAILS(cucurv_attributes_create_from_hdf5(PATH, &attributes), CUCURV_ERROR_IO, "truncated");
  }
  ck_assert_ptr_null(attributes);
  run_destroy(&run);
}
END_TEST

START_TEST(what_is_no_checkpoint_is_refused_by_its_cause) {
  struct run run = create_sample(sample_setup(), NULL, 1);
  const char text[] = "# radius density pressure, in a table that is longer than six words\n";
  store_file("table", text, sizeof text);
  ck_assert(!mkfifo("pipe", 0600));
  assert_refused(&run, "table", CUCURV_ERROR_IO, "not written by libcucurv");
  assert_refused(&run, "absent", CUCURV_ERROR_IO, "cannot open \"absent\": No such file");
  assert_refused(&run, ".", CUCURV_ERROR_IO, "not a regular file");
  assert_refused(&run, "pipe", CUCURV_ERROR_IO, "not a regular file");
  assert_refused(&run, NULL, CUCURV_ERROR_ARGUMENT, "path is NULL");
  FAILS(cucurv_state_read_hdf5(NULL, PATH), CUCURV_ERROR_ARGUMENT, "state");
  run_destroy(&run);
}
END_TEST

START_TEST(a_path_that_cannot_be_written_is_refused_and_leaves_nothing) {
  struct run run = create_sample(sample_setup(), NULL, 0);
  ck_assert(!mkfifo("pipe", 0600));
  FAILS(cucurv_state_write_hdf5(run.state, NULL, "absent/run.h5", NULL), CUCURV_ERROR_IO, "No such file");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, PATH, "absent/run.xmf"), CUCURV_ERROR_IO, "absent/run.xmf");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, "pipe", SERIES), CUCURV_ERROR_IO, "not a regular file");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, ".", NULL), CUCURV_ERROR_IO, "not a regular file");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, PATH, "./" PATH), CUCURV_ERROR_ARGUMENT, "the same file");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, "12:30.h5", SERIES), CUCURV_ERROR_ARGUMENT, "XDMF cannot refer");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, "", NULL), CUCURV_ERROR_ARGUMENT, "path is empty");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, PATH, ""), CUCURV_ERROR_ARGUMENT, "series is empty");
  FAILS(cucurv_state_write_hdf5(run.state, NULL, NULL, NULL), CUCURV_ERROR_ARGUMENT, "path is NULL");
  FAILS(cucurv_state_write_hdf5(NULL, NULL, PATH, NULL), CUCURV_ERROR_ARGUMENT, "state");
  ck_assert_int_eq(count_files(), 1);
  run_destroy(&run);
}
END_TEST

static void write_to_own_path(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(sample_setup(), splitter, 0);
  const char *path = run.x1[0] < 0.2 ? PATH : "elsewhere.h5";
  FAILS(cucurv_state_write_hdf5(run.state, NULL, path, NULL), CUCURV_ERROR_IO, "all blocks must give the same path");
  run_destroy(&run);
}

START_TEST(blocks_that_do_not_see_the_same_file_all_fail) {
  run_team(2, 1, 0, write_to_own_path, NULL);
  ck_assert_int_eq(count_files(), 0);
}
END_TEST

START_TEST(a_full_disk_leaves_the_checkpoint_and_the_series_as_they_were) {
  write_sample(sample_setup(), 1, PATH, SERIES);
  size_t size = 0, series_size = 0;
  char *bytes = load_file(PATH, &size), *series = load_file(SERIES, &series_size);
  store_file("copy.h5", bytes, size), store_file("copy.xmf", series, series_size);
  struct run run = create_sample(sample_setup(), NULL, 2);
  struct rlimit usual;
  getrlimit(RLIMIT_FSIZE, &usual);
  signal(SIGXFSZ, SIG_IGN);
  const rlim_t limits[] = {0, 100, series_size / 2, size / 2, size - 1};
  for (int k = 0; k < COUNT(limits); k++) {
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){limits[k], usual.rlim_max});
    int status = cucurv_state_write_hdf5(run.state, NULL, PATH, SERIES);
    setrlimit(RLIMIT_FSIZE, &usual);
    FAILS(status, CUCURV_ERROR_IO, "File too large");
    assert_same_files(PATH, "copy.h5"), assert_same_files(SERIES, "copy.xmf");
    ck_assert_int_eq(count_files(), 4);
  }
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, SERIES));
  free(bytes), free(series);
  run_destroy(&run);
}
END_TEST

/* It goes on from the state's time. Each file that it writes has its own, which is also its density. */
static void write_for_ever(struct run *run, int signal_pipe) {
  double start = 0;
  if (cucurv_state_get_time(run->state, &start)) _exit(EXIT_FAILURE);
  for (int count = 1;; count++) {
    for (size_t cell = 0; cell < run->cells; cell++) run->field[cell] = start + count;
    if (cucurv_state_set_primitive(run->state, run->field) || cucurv_state_set_time(run->state, start + count) ||
        cucurv_state_write_hdf5(run->state, NULL, PATH, SERIES) || (count == 1 && write(signal_pipe, "", 1) != 1))
      _exit(EXIT_FAILURE);
  }
}

/* The delay counts from the start of a temporary file, so that it suits a slow machine too. */
static void kill_a_writer(struct run *run, useconds_t delay) {
  int ends[2], status = 0;
  char byte = 0;
  ck_assert(!pipe(ends));
  pid_t writer = fork();
  ck_assert_int_ge(writer, 0);
  if (!writer) write_for_ever(run, ends[1]);
  close(ends[1]);
  ssize_t started = read(ends[0], &byte, 1);
  while (started == 1 && access(TEMPORARY, F_OK) && !waitpid(writer, &status, WNOHANG)) usleep(100);
  usleep(delay);
  if (!waitpid(writer, &status, WNOHANG) && !kill(writer, SIGKILL)) waitpid(writer, &status, 0);
  close(ends[0]);
  ck_assert_msg(started == 1 && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL, "the writer failed by itself");
}

START_TEST(a_writer_killed_at_any_moment_leaves_a_whole_checkpoint) {
  struct run run = create_sample(closed_box(CARTESIAN, 48, 48), NULL, 0);
  uint64_t seed = 11;
  for (int kills = 0, leftovers = 0; kills < 20 || !leftovers; kills++) { /* one at least must be caught in the act */
    double time = 0;
    kill_a_writer(&run, (useconds_t)(2e4 * pow(random_number(&seed), 3)));
    leftovers += !access(TEMPORARY, F_OK);
    OK(cucurv_state_read_hdf5(run.state, PATH));
    OK(cucurv_state_get_time(run.state, &time));
    run_get(&run);
    ck_assert(run.field[0] == time && run.field[run.cells - 1] == time);
  }
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, SERIES));
  ck_assert_int_eq(count_files(), 2);
  run_destroy(&run);
}
END_TEST

START_TEST(a_second_writer_leaves_the_temporary_file_of_the_first_alone) {
  struct run run = create_sample(sample_setup(), NULL, 0);
  store_file(TEMPORARY, "half", 4);
  int first = open(TEMPORARY, O_WRONLY);
  ck_assert(!flock(first, LOCK_EX));
  FAILS(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL), CUCURV_ERROR_IO, "another writer");
  ck_assert_uint_eq(size_of(TEMPORARY), 4);
  close(first);
  run_destroy(&run);
}
END_TEST

static void write_with_series(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(sample_setup(), splitter, 1);
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, SERIES));
  run_destroy(&run);
}

static const unsigned MODES[] = {0600, 0660, 0440};

START_TEST(a_checkpoint_and_its_series_keep_their_owner_group_and_mode) {
  struct stat facts;
  umask(022);
  write_sample(sample_setup(), 0, PATH, SERIES);
  ck_assert(!stat(PATH, &facts) && (facts.st_mode & 0777) == 0644);
  give_away(PATH, MODES[_i]), give_away(SERIES, MODES[_i]);
  run_team(2, 1, 0, write_with_series, NULL);
  assert_given_away(PATH, MODES[_i]), assert_given_away(SERIES, MODES[_i]);
}
END_TEST

int main(void) {
  TCase *tests = create_file_tests();
  tcase_add_test(tests, a_flipped_bit_anywhere_is_found);
  tcase_add_loop_test(tests, values_that_have_changed_places_are_found_by_all_blocks, 0, 8);
  tcase_add_test(tests, damage_that_looks_like_another_programs_work_is_called_damage);
  tcase_add_test(tests, a_truncated_or_lengthened_file_is_refused);
  tcase_add_test(tests, what_is_no_checkpoint_is_refused_by_its_cause);
  tcase_add_test(tests, a_path_that_cannot_be_written_is_refused_and_leaves_nothing);
  tcase_add_test(tests, blocks_that_do_not_see_the_same_file_all_fail);
  tcase_add_test(tests, a_full_disk_leaves_the_checkpoint_and_the_series_as_they_were);
  tcase_add_test(tests, a_writer_killed_at_any_moment_leaves_a_whole_checkpoint);
  tcase_add_test(tests, a_second_writer_leaves_the_temporary_file_of_the_first_alone);
  tcase_add_loop_test(tests, a_checkpoint_and_its_series_keep_their_owner_group_and_mode, 0, COUNT(MODES));
  return run_tests("hdf5: damage", tests);
}
