/* The list of settings tells each change of a setting, and nothing else. */
#include "flows.h"

#include <stdio.h>
#include <string.h>

struct list {
  char text[4096];
};

static int append(void *user, const char *name, const char *value) {
  struct list *list = user;
  const size_t used = strlen(list->text);
  ck_assert_int_gt(snprintf(list->text + used, sizeof list->text - used, "%s = %s\n", name, value), 0);
  return 0;
}

static struct list list_of(const struct run *run) {
  struct list list = {""};
  OK(cucurv_state_list_settings(run->state, append, &list));
  return list;
}

static void assert_has(const struct run *run, const char *line) {
  const struct list list = list_of(run);
  ck_assert_msg(strstr(list.text, line), "no %s in\n%s", line, list.text);
}

START_TEST(numbers_are_listed_in_full) {
  struct run run = run_create(closed_box(CYLINDRICAL, 4, 3));
  OK(cucurv_scheme_set_theta(run.scheme, nextafter(1.5, 2)));
  OK(cucurv_scheme_set_floor(run.scheme, 0, 1e-7));
  assert_has(&run, "theta = 1.5000000000000002\n");
  assert_has(&run, "floor.density = 1e-07\n");
  assert_has(&run, "flux = central_upwind\n");
  run_destroy(&run);
}
END_TEST

START_TEST(a_setting_that_is_taken_back_leaves_no_trace) {
  struct run run = run_create(closed_box(CARTESIAN, 4, 3));
  const struct list before = list_of(&run);
  OK(cucurv_scheme_set_rotating_frame(run.scheme, 0.5));
  ck_assert_str_ne(list_of(&run).text, before.text);
  OK(cucurv_scheme_set_rotating_frame(run.scheme, 0));
  ck_assert_str_eq(list_of(&run).text, before.text);
  run_destroy(&run);
}
END_TEST

START_TEST(a_state_knows_how_it_was_last_stepped) {
  struct run run = run_create(closed_box(CYLINDRICAL, 4, 3));
  start_waves(&run);
  ck_assert_ptr_null(strstr(list_of(&run).text, "integrator."));
  run_steps(&run, 1);
  OK(cucurv_integrator_set_cfl(run.integrator, 0.25));
  assert_has(&run, "integrator.cfl = 0.4\n");
  run_steps(&run, 1);
  assert_has(&run, "integrator.cfl = 0.25\n");
  assert_has(&run, "integrator.method = ssprk3\n");
  run_destroy(&run);
}
END_TEST

static int refuse(void *user, const char *name, const char *value) {
  (void)name, (void)value;
  ++*(int *)user;
  return -1;
}

START_TEST(a_callback_can_stop_the_list) {
  struct run run = run_create(closed_box(CYLINDRICAL, 4, 3));
  int calls = 0;
  ck_assert_int_eq(cucurv_scheme_list_settings(run.scheme, refuse, &calls), CUCURV_ERROR_CALLBACK);
  ck_assert_int_eq(calls, 1);
  run_destroy(&run);
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_test(tests, numbers_are_listed_in_full);
  tcase_add_test(tests, a_setting_that_is_taken_back_leaves_no_trace);
  tcase_add_test(tests, a_state_knows_how_it_was_last_stepped);
  tcase_add_test(tests, a_callback_can_stop_the_list);
  return run_tests("listing", tests);
}
