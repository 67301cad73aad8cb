/* Who may use a file that is written again. */
#include "permissions.h"
#include "samples.h"
#include "workplace.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

static void append_frame(struct splitter *splitter, void *user) {
  (void)user;
  struct run run = create_wind(splitter);
  OK(cucurv_state_append_vtk(run.state, "run.pvd", 0, NULL, NULL));
  OK(cucurv_state_write_vtk(run.state, "last.vts"));
  run_destroy(&run);
}

static void write_whole_and_split(void) {
  run_team(2, 1, 0, append_frame, NULL);
  append_frame(NULL, NULL);
}

static unsigned mode_of(const char *path) {
  struct stat facts;
  ck_assert(!stat(path, &facts));
  return facts.st_mode & 0777;
}

static const unsigned MODES[] = {0600, 0660, 0440};

START_TEST(every_kind_of_file_keeps_its_owner_group_and_mode) {
  static const char *const files[] = {"run.pvd", "last.vts", "last.pvts", "last_0_0.vts"};
  umask(022);
  write_whole_and_split();
  for (int k = 0; k < COUNT(files); k++) ck_assert_uint_eq(mode_of(files[k]), 0644);
  for (int k = 0; k < COUNT(files); k++) give_away(files[k], MODES[_i]);
  write_whole_and_split();
  for (int k = 0; k < COUNT(files); k++) assert_given_away(files[k], MODES[_i]);
  assert_given_away("run.earlier-2.pvd", MODES[_i]);
}
END_TEST

/* A user who is not in the file's group writes it, in place of what another user's killed writer left. */
START_TEST(a_group_that_cannot_be_kept_passes_no_rights_to_the_writers) {
  struct run run = create_wind(NULL);
  store_file("run.vts", "", 0), store_file("run.vts.part", "", 0);
  give_away("run.vts", 0664), give_away("run.vts.part", 0600);
  ck_assert(!chown("run.vts", 1, 54321) && !chmod(".", 0777) && !seteuid(2));
  int status = cucurv_state_write_vtk(run.state, "run.vts");
  ck_assert(!seteuid(0));
  OK(status);
  ck_assert_uint_eq(mode_of("run.vts"), 0644);
  run_destroy(&run);
}
END_TEST

#ifdef __linux__
#define ENTRY(tag, rights) tag, 0, rights, 0, 255, 255, 255, 255
/* As the kernel stores it: the owner writes, user 7 reads, the group does nothing, the mask is read, others nothing. */
static const unsigned char LIST[] = {2, 0, 0, 0,           ENTRY(1, 6),  2,           0, 4, 0, 7,
                                     0, 0, 0, ENTRY(4, 0), ENTRY(16, 4), ENTRY(32, 0)};
static const char ACCESS[] = "system.posix_acl_access", DEFAULT[] = "system.posix_acl_default";

START_TEST(a_file_keeps_its_access_control_list_and_gains_none_from_its_folder) {
  unsigned char found[sizeof LIST];
  append_frame(NULL, NULL);
  ck_assert(!setxattr("run.pvd", ACCESS, LIST, sizeof LIST, 0));
  if (_i) ck_assert(!setxattr(".", DEFAULT, LIST, sizeof LIST, 0));
  append_frame(NULL, NULL);
  ck_assert_int_eq(getxattr("run.pvd", ACCESS, found, sizeof found), sizeof LIST);
  ck_assert_mem_eq(found, LIST, sizeof LIST);
  ck_assert_int_lt(getxattr("last.vts", ACCESS, found, sizeof found), 0);
}
END_TEST

static int has_access_control_lists(void) {
  const char *parent = getenv("TMPDIR");
  return getxattr(parent ? parent : "/tmp", ACCESS, NULL, 0) >= 0 || errno == ENODATA;
}
#endif

int main(void) {
  TCase *tests = create_tests();
  tcase_add_checked_fixture(tests, enter_new_folder, leave_folder);
  tcase_add_loop_test(tests, every_kind_of_file_keeps_its_owner_group_and_mode, 0, COUNT(MODES));
  if (!geteuid()) tcase_add_test(tests, a_group_that_cannot_be_kept_passes_no_rights_to_the_writers);
#ifdef __linux__
  if (has_access_control_lists())
    tcase_add_loop_test(tests, a_file_keeps_its_access_control_list_and_gains_none_from_its_folder, 0, 2);
#endif
  return run_tests("vtk: permissions", tests);
}
