/* Series, and what a failure leaves behind. */
#include "samples.h"
#include "workplace.h"
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static struct run wind;

static void set_up(void) {
  enter_new_folder();
  wind = create_wind(NULL);
}

static void tear_down(void) {
  run_destroy(&wind);
  leave_folder();
}

/* It lasts until the next call. */
static const char *text_of(const char *path) {
  static char *text;
  size_t size = 0;
  free(text);
  return text = load_file(path, &size);
}

static void write_text(const char *path, const char *text) { store_file(path, text, strlen(text)); }

static int append_at(double time) {
  OK(cucurv_state_set_time(wind.state, time));
  return cucurv_state_append_vtk(wind.state, "run.pvd", 0, NULL, NULL);
}

#define HEAD "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n"
#define FRAME(time, number) "<DataSet timestep=\"" #time "\" file=\"run_" #number ".vts\"/>\n"
#define TAIL "</Collection></VTKFile>\n"

START_TEST(a_restart_keeps_the_earlier_frames_and_moves_the_later_to_another_index) {
  for (int frame = 0; frame < 4; frame++) OK(append_at(frame));
  OK(append_at(1.5));
  ck_assert_str_eq(text_of("run.pvd"), HEAD FRAME(0, 0000) FRAME(1, 0001) FRAME(1.5, 0004) TAIL);
  ck_assert_str_eq(text_of("run.earlier-1.pvd"), HEAD FRAME(0, 0000) FRAME(1, 0001) FRAME(2, 0002) FRAME(3, 0003) TAIL);
  ck_assert(strstr(text_of("run_0002.vts"), ">2<"));
  ck_assert(strstr(text_of("run_0004.vts"), ">1.5<"));
}
END_TEST

struct frame {
  double time;
  bool is_changed; /* in the last block alone */
};

static void append_on_blocks(struct splitter *splitter, void *user) {
  const struct frame *frame = user;
  struct run run = create_wind(splitter);
  size_t first[2], whole[2];
  OK(cucurv_mesh_get_block(run.mesh, first, whole));
  for (size_t cell = 0; cell < run.cells; cell++) run.field[cell] = frame->is_changed && first[0] && first[1];
  OK(cucurv_state_set_time(run.state, frame->time));
  OK(cucurv_state_append_vtk(run.state, "run.pvd", 1, (const char *[]){"mine"}, run.field));
  run_destroy(&run);
}

#define PIECES(time, number) "<DataSet timestep=\"" #time "\" file=\"run_" #number ".pvts\"/>\n"

START_TEST(a_frame_of_blocks_is_repeated_only_if_every_piece_is) {
  static const double times[] = {0, 1, 0, 2};
  for (int k = 0; k < COUNT(times); k++) run_team(2, 2, 0, append_on_blocks, &(struct frame){times[k], false});
  ck_assert_str_eq(text_of("run.pvd"), HEAD PIECES(0, 0000) PIECES(1, 0001) PIECES(2, 0002) TAIL);
  ck_assert_int_eq(count_files(), 1 + 3 * 5);
  run_team(2, 2, 0, append_on_blocks, &(struct frame){1, true});
  ck_assert_str_eq(text_of("run.pvd"), HEAD PIECES(0, 0000) PIECES(1, 0003) TAIL);
  run_team(2, 1, 0, append_on_blocks, &(struct frame){0, false});
  ck_assert_str_eq(text_of("run.pvd"), HEAD PIECES(0, 0004) TAIL);
  ck_assert_int_eq(count_files(), 3 + 4 * 5 + 3);
}
END_TEST

START_TEST(a_file_that_no_index_lists_is_not_overwritten) {
  static const char *const strays[] = {"run_0000.vts", "run_0001.pvts", "run_0002_0_0.vts"};
  for (int k = 0; k < COUNT(strays); k++) write_text(strays[k], "old");
  OK(append_at(0));
  ck_assert_str_eq(text_of("run.pvd"), HEAD FRAME(0, 0003) TAIL);
  for (int k = 0; k < COUNT(strays); k++) ck_assert_str_eq(text_of(strays[k]), "old");
}
END_TEST

START_TEST(times_one_bit_apart_are_two_frames_and_equal_times_one) {
  OK(append_at(0.3));
  OK(append_at(nextafter(0.3, 1)));
  OK(append_at(nextafter(0.3, 1)));
  ck_assert_str_eq(text_of("run.pvd"), HEAD FRAME(0.3, 0000) FRAME(0.30000000000000004, 0001) TAIL);
}
END_TEST

START_TEST(a_thinned_series_keeps_its_listed_frames) {
  write_text("run.pvd", HEAD FRAME(-1, 0001) FRAME(1e-3, 9999) TAIL);
  OK(append_at(2));
  ck_assert_str_eq(text_of("run.pvd"), HEAD FRAME(-1, 0001) FRAME(1e-3, 9999) FRAME(2, 10000) TAIL);
}
END_TEST

static const char *const foreign[] = {"my notes\n", HEAD FRAME(0, 0000), HEAD "<DataSet part=\"1\"/>\n" TAIL,
                                      HEAD FRAME(soon, 0000) TAIL, HEAD TAIL "<!-- more -->\n"};

START_TEST(another_file_is_not_taken_for_a_series) {
  write_text("run.pvd", foreign[_i]);
  FAILS(append_at(1), CUCURV_ERROR_IO, "run.pvd: it is not a series");
  ck_assert_str_eq(text_of("run.pvd"), foreign[_i]);
  ck_assert_int_eq(count_files(), 1);
}
END_TEST

START_TEST(a_write_that_fails_half_way_leaves_the_old_files) {
  OK(append_at(7));
  struct rlimit limit;
  getrlimit(RLIMIT_FSIZE, &limit);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){6000, limit.rlim_max});
  cucurv_state_set_time(wind.state, 3);
  int status = cucurv_state_append_vtk(wind.state, "run.pvd", 0, NULL, NULL);
  setrlimit(RLIMIT_FSIZE, &limit); /* before Check writes to its own file */
  FAILS(status, CUCURV_ERROR_IO, "run_0001.vts: File too large");
  ck_assert_str_eq(text_of("run.pvd"), HEAD FRAME(7, 0000) TAIL);
  ck_assert(strstr(text_of("run_0000.vts"), ">7<"));
  ck_assert_int_eq(count_files(), 2);
}
END_TEST

START_TEST(the_remains_of_a_killed_writer_are_replaced) {
  write_text("wind.vts.part", "half");
  OK(cucurv_state_write_vtk(wind.state, "wind.vts"));
  ck_assert(strstr(text_of("wind.vts"), "StructuredGrid"));
  ck_assert_int_eq(count_files(), 1);
}
END_TEST

START_TEST(a_second_writer_leaves_the_temporary_file_of_the_first_alone) {
  write_text("wind.vts.part", "half");
  int first = open("wind.vts.part", O_WRONLY);
  ck_assert(!flock(first, LOCK_EX));
  FAILS(cucurv_state_write_vtk(wind.state, "wind.vts"), CUCURV_ERROR_IO, "another writer");
  ck_assert_str_eq(text_of("wind.vts.part"), "half");
  close(first);
}
END_TEST

START_TEST(a_bad_path_is_named_with_its_cause) {
  FAILS(cucurv_state_write_vtk(wind.state, "none/a.vts"), CUCURV_ERROR_IO, "none/a.vts: No such file");
  FAILS(cucurv_state_append_vtk(wind.state, "none/a.pvd", 0, NULL, NULL), CUCURV_ERROR_IO, "none/a.pvd: No such file");
  ck_assert_int_eq(mkfifo("pipe", 0600), 0);
  FAILS(cucurv_state_write_vtk(wind.state, "pipe"), CUCURV_ERROR_IO, "pipe: it is not a regular file");
  FAILS(cucurv_state_append_vtk(wind.state, "pipe", 0, NULL, NULL), CUCURV_ERROR_IO, "not a regular file");
  FAILS(cucurv_state_write_vtk(wind.state, "out/"), CUCURV_ERROR_ARGUMENT, "names no file");
  FAILS(cucurv_state_write_vtk(wind.state, NULL), CUCURV_ERROR_ARGUMENT, "path");
  FAILS(cucurv_state_write_vtk(NULL, "a.vts"), CUCURV_ERROR_ARGUMENT, "state");
  FAILS(cucurv_state_append_vtk(wind.state, "caf\xe9.pvd", 0, NULL, NULL), CUCURV_ERROR_ARGUMENT, "UTF-8");
  static char long_path[5000];
  memset(long_path, 'a', sizeof long_path - 1);
  FAILS(cucurv_state_write_vtk(wind.state, long_path), CUCURV_ERROR_IO, "too long");
  ck_assert_int_eq(count_files(), 1);
}
END_TEST

static const char *const bad_names[][2] = {{NULL, "NULL"},
                                           {"", "empty"},
                                           {"density", "two fields"},
                                           {"a\nb", "byte 1 is 0x0a"},
                                           {"cut \xe2\x82", "byte 4"},
                                           {"\xc0\xaf", "UTF-8"},
                                           {"\xed\xa0\x80", "UTF-8"},
                                           {"\xef\xbf\xbf", "UTF-8"}};

START_TEST(a_name_that_cannot_stand_in_the_file_is_refused) {
  FAILS(cucurv_state_append_vtk(wind.state, "run.pvd", 1, bad_names[_i], wind.field), CUCURV_ERROR_ARGUMENT,
        bad_names[_i][1]);
  ck_assert_int_eq(count_files(), 0);
}
END_TEST

START_TEST(missing_or_countless_fields_are_refused) {
  const char *name = "mine";
  FAILS(cucurv_state_append_vtk(wind.state, "run.pvd", 1, NULL, wind.field), CUCURV_ERROR_ARGUMENT, "names");
  FAILS(cucurv_state_append_vtk(wind.state, "run.pvd", 1, &name, NULL), CUCURV_ERROR_ARGUMENT, "fields");
  FAILS(cucurv_state_append_vtk(wind.state, "run.pvd", SIZE_MAX, &name, wind.field), CUCURV_ERROR_ARGUMENT, "1024");
}
END_TEST

static void append_in_vain(struct splitter *splitter, void *words) {
  struct run run = create_wind(splitter);
  FAILS(cucurv_state_append_vtk(run.state, "run.pvd", 0, NULL, NULL), CUCURV_ERROR_IO, words);
  run_destroy(&run);
}

static char obstacles[][32] = {"run.pvd", "run_0000.pvts", "run_0000_15_7.vts"};

START_TEST(a_failure_on_one_block_comes_to_all_and_leaves_no_file) {
  ck_assert_int_eq(mkdir(obstacles[_i], 0700), 0);
  run_team(2, 2, 0, append_in_vain, obstacles[_i]);
  ck_assert_int_eq(count_files(), 1);
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_test(tests, a_restart_keeps_the_earlier_frames_and_moves_the_later_to_another_index);
  tcase_add_test(tests, a_frame_of_blocks_is_repeated_only_if_every_piece_is);
  tcase_add_test(tests, a_file_that_no_index_lists_is_not_overwritten);
  tcase_add_test(tests, times_one_bit_apart_are_two_frames_and_equal_times_one);
  tcase_add_test(tests, a_thinned_series_keeps_its_listed_frames);
  tcase_add_loop_test(tests, another_file_is_not_taken_for_a_series, 0, COUNT(foreign));
  tcase_add_test(tests, a_write_that_fails_half_way_leaves_the_old_files);
  tcase_add_test(tests, the_remains_of_a_killed_writer_are_replaced);
  tcase_add_test(tests, a_second_writer_leaves_the_temporary_file_of_the_first_alone);
  tcase_add_test(tests, a_bad_path_is_named_with_its_cause);
  tcase_add_loop_test(tests, a_name_that_cannot_stand_in_the_file_is_refused, 0, COUNT(bad_names));
  tcase_add_test(tests, missing_or_countless_fields_are_refused);
  tcase_add_loop_test(tests, a_failure_on_one_block_comes_to_all_and_leaves_no_file, 0, COUNT(obstacles));
  return run_tests("vtk", tests);
}
