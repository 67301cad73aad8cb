/* Nothing is lost to a killed writer or a full disk, and no damaged file is believed. */
#include "permissions.h"
#include "sample.h"
#include "team.h"

#include <fcntl.h>
#include <hdf5.h>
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

enum { MOST_NUMBERS = 9000 };

#ifdef __SANITIZE_ADDRESS__
/* HDF5 1.10 leaks what it had made of a damaged header. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void) { return "leak:libhdf5"; }
#endif

static void put_attribute(FILE *stream, const cucurv_attributes *attributes, size_t index) {
  static double values[MOST_NUMBERS];
  const char *name = NULL, *text = "";
  size_t n = 0;
  if (cucurv_attributes_get_name(attributes, index, &name) || cucurv_attributes_get_size(attributes, name, &n) ||
      n > MOST_NUMBERS ||
      (n ? cucurv_attributes_get_numbers(attributes, name, n, values)
         : cucurv_attributes_get_text(attributes, name, &text)))
    ck_abort();
  fprintf(stream, "%s=%s", name, text);
  fwrite(values, sizeof *values, n, stream);
}

static int put_object(FILE *stream, const cucurv_snapshot *snapshot, size_t index) {
  static double values[MOST_NUMBERS];
  const char *name = NULL;
  cucurv_attributes *attributes = NULL;
  size_t count = 0, shape[3] = {0};
  if (cucurv_snapshot_get_name(snapshot, index, &name) || cucurv_snapshot_get_shape(snapshot, name, shape) ||
      cucurv_snapshot_get_attributes(snapshot, name, &attributes) || cucurv_attributes_get_count(attributes, &count))
    ck_abort();
  fputs(name, stream);
  for (size_t k = 0; k < count; k++) put_attribute(stream, attributes, k);
  const size_t n = shape[0] * shape[1] * (shape[2] ? shape[2] : 1);
  int status = n ? cucurv_snapshot_get_numbers(snapshot, name, n, values) : 0;
  fwrite(values, sizeof *values, n, stream);
  return status;
}

/* Returns the bytes of all that a snapshot gives, for free(), or NULL if the file is refused. */
static char *load_everything(size_t *size) {
  char *bytes = NULL;
  FILE *stream = open_memstream(&bytes, size);
  cucurv_snapshot *snapshot = NULL;
  size_t objects = 0;
  int status = cucurv_snapshot_create(PATH, &snapshot);
  if (!status) cucurv_snapshot_get_count(snapshot, &objects);
  for (size_t k = 0; k < objects && !status; k++) status = put_object(stream, snapshot, k);
  cucurv_snapshot_destroy(snapshot);
  fclose(stream);
  if (!status) return bytes;
  FAILS(status, CUCURV_ERROR_IO, "\"run.h5\" is truncated or corrupted");
  free(bytes);
  return NULL;
}

/* HDF5 stores attributes in different ways, by their number and size. */
static const size_t ATTRIBUTES[] = {0, 12, 130};

/* A bit may lie in unused space, and change nothing. */
START_TEST(a_flipped_bit_anywhere_is_refused_or_changes_nothing) {
  enum { FLIPS = 150 };
  static double table[MOST_NUMBERS] = {1, 2, 3};
  struct run run = create_sample(closed_box(CARTESIAN, 6, 5), NULL, 1);
  cucurv_attributes *attributes = NULL;
  OK(cucurv_attributes_create(&attributes));
  for (size_t k = 0; k < ATTRIBUTES[_i]; k++) {
    char name[24];
    snprintf(name, sizeof name, "%zu", k);
    OK(cucurv_attributes_set_numbers(attributes, name, k < 5 ? MOST_NUMBERS >> k : 1, table));
  }
  OK(cucurv_state_write_hdf5(run.state, attributes, PATH, NULL));
  size_t right_size = 0, size = 0, refusals = 0;
  char *right = load_everything(&right_size);
  uint64_t seed = 7;
  for (int k = 0; k < FLIPS; k++) {
    const size_t bit = (size_t)((k + random_number(&seed)) * 8 * (double)size_of(PATH) / FLIPS);
    flip_bit(bit);
    char *found = load_everything(&size);
    ck_assert_msg(!found || (size == right_size && !memcmp(found, right, size)), "bit %zu is misread", bit);
    refusals += !found;
    free(found);
    flip_bit(bit);
  }
  ck_assert_uint_gt(refusals, FLIPS / 2);
  OK(cucurv_state_read_hdf5(run.state, PATH));
  free(right);
  cucurv_attributes_destroy(attributes);
  run_destroy(&run);
}
END_TEST

static void refuse_on_block(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_sample(closed_box(CARTESIAN, 300, 4), splitter, 0);
  assert_refused(&run, PATH, CUCURV_ERROR_IO, "Fletcher32");
  run_destroy(&run);
}

/* Only the blocks on the right read the chunk that holds the cell. */
START_TEST(a_flipped_bit_in_the_part_of_one_block_is_refused_by_all) {
  struct run run = create_sample(closed_box(CARTESIAN, 300, 4), NULL, 0);
  const double density = 1.2345678901234;
  run.field[run.cells - 1] = density;
  run_set(&run);
  OK(cucurv_state_write_hdf5(run.state, NULL, PATH, NULL));
  size_t size = 0;
  char *bytes = load_file(PATH, &size);
  for (size_t k = 0; k + sizeof density <= size; k++)
    if (!memcmp(bytes + k, (const char *)&density, sizeof density)) flip_bit(8 * k);
  free(bytes);
  run_team(2, 2, 0, refuse_on_block, NULL);
  run_destroy(&run);
}
END_TEST

START_TEST(a_truncated_file_is_refused) {
  struct run run = create_sample(sample_setup(), NULL, 1);
  cucurv_attributes *attributes = NULL;
  write_sample(sample_setup(), 2, PATH, NULL);
  off_t size = (off_t)size_of(PATH);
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
  ck_assert_int_eq(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
  ck_assert(H5close() >= 0); /* as at exit, where a file that failed to close would crash the host */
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
  tcase_add_loop_test(tests, a_flipped_bit_anywhere_is_refused_or_changes_nothing, 0, COUNT(ATTRIBUTES));
  tcase_add_test(tests, a_flipped_bit_in_the_part_of_one_block_is_refused_by_all);
  tcase_add_test(tests, a_truncated_file_is_refused);
  tcase_add_test(tests, what_is_no_checkpoint_is_refused_by_its_cause);
  tcase_add_test(tests, a_path_that_cannot_be_written_is_refused_and_leaves_nothing);
  tcase_add_test(tests, blocks_that_do_not_see_the_same_file_all_fail);
  tcase_add_test(tests, a_full_disk_leaves_the_checkpoint_and_the_series_as_they_were);
  tcase_add_test(tests, a_writer_killed_at_any_moment_leaves_a_whole_checkpoint);
  tcase_add_test(tests, a_second_writer_leaves_the_temporary_file_of_the_first_alone);
  tcase_add_loop_test(tests, a_checkpoint_and_its_series_keep_their_owner_group_and_mode, 0, COUNT(MODES));
  return run_tests("hdf5: damage", tests);
}
