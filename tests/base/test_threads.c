/* Threads of the host's, and the library's own. This program is also run under ThreadSanitizer. */
#include "audit.h"
#include "flows.h"
#include "scenario.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>

/* The threads use no assertion, since Check is not made for that. */
struct job {
  const struct run *shared;
  int variant, status;
  double *result;
  char error[512];
};

static int simulate(struct job *job, cucurv_scheme **scheme, cucurv_state **state, cucurv_integrator **integrator) {
  const struct run *shared = job->shared;
  int status = cucurv_scheme_create(shared->mesh, shared->physics, job->variant, scheme);
  for (int side = 0; side < 4 && !status; side++)
    status = cucurv_scheme_set_boundary(*scheme, side, CUCURV_BOUNDARY_WALL);
  if (!status) status = cucurv_scheme_add_uniform_gravity(*scheme, (double[]){0, 0, -1});
  if (!status) status = cucurv_state_create(*scheme, state);
  if (!status) status = cucurv_integrator_create(*scheme, CUCURV_METHOD_SSPRK3, integrator);
  if (!status) status = cucurv_state_set_primitive(*state, shared->field);
  if (!status) status = cucurv_integrator_advance(*integrator, *state, 0.2);
  return status ? status : cucurv_state_get_conserved(*state, job->result);
}

static void *work(void *argument) {
  struct job *job = argument;
  for (int round = 0; round < 5 && !job->status; round++) {
    cucurv_scheme *scheme = NULL;
    cucurv_state *state = NULL;
    cucurv_integrator *integrator = NULL;
    job->status = simulate(job, &scheme, &state, &integrator);
    (void)(job->variant ? cucurv_scheme_set_theta(scheme, 9) : cucurv_scheme_set_threads(scheme, -9));
    cucurv_integrator_destroy(integrator), cucurv_state_destroy(state), cucurv_scheme_destroy(scheme);
  }
  (void)snprintf(job->error, sizeof job->error, "%s", cucurv_last_error());
  return NULL;
}

START_TEST(two_host_threads_share_a_mesh_and_a_physics_but_no_error_text) {
  struct setup setup = closed_box(OBLATE, 16, 12);
  setup.rotating = 1;
  struct run shared = run_create(setup);
  start_waves(&shared);
  size_t n = shared.variables * shared.cells;
  struct job jobs[2];
  pthread_t threads[2];
  cucurv_set_last_error("the host's");
  for (int t = 0; t < 2; t++) jobs[t] = (struct job){.shared = &shared, .variant = t, .result = doubles(n)};
  for (int t = 0; t < 2; t++) ck_assert_int_eq(pthread_create(&threads[t], NULL, work, &jobs[t]), 0);
  for (int t = 0; t < 2; t++) ck_assert_int_eq(pthread_join(threads[t], NULL), 0);
  ck_assert_str_eq(cucurv_last_error(), "the host's");
  for (int t = 0; t < 2; t++) {
    struct job alone = {.shared = &shared, .variant = t, .result = doubles(n)};
    work(&alone);
    ck_assert_int_eq(jobs[t].status, CUCURV_OK);
    ck_assert_ptr_nonnull(strstr(jobs[t].error, t ? "theta" : "threads"));
    assert_same_bits(jobs[t].result, alone.result, n);
    free(jobs[t].result), free(alone.result);
  }
  run_destroy(&shared);
}
END_TEST

/* On so small a mesh the first thread would take every band, and no race could show. This holds it up, without the
 * synchronization that would hide one. */
static int linger(void *user, double time, size_t n, const double *x1, const double *x2, const double *const *primitive,
                  const double *const *conserved, double *const *rate, double *max_step) {
  (void)time, (void)n, (void)x1, (void)x2, (void)primitive, (void)conserved, (void)rate, (void)max_step;
  if (user) (void)nanosleep(&(struct timespec){.tv_nsec = 1000}, NULL);
  return 0;
}

static struct record play_on_threads(const struct scenario *scenario, int threads, struct run *run) {
  struct record record = {0};
  *run = create_scenario(scenario, NULL);
  OK(cucurv_scheme_set_threads(run->scheme, threads));
  OK(cucurv_scheme_add_source(run->scheme, linger, threads > 1 ? run : NULL));
  ck_assert_int_eq(play_steps(run, 3, &record), scenario->status);
  if (scenario->status) return record;
  ck_assert_int_gt(run_count(run, scenario->counter), 0);
  record_diagnostics(&record, run);
  return record;
}

/* The scenarios have every rescue, floors, split terms, orbital advection, ring averaging, the sheet and failures. */
START_TEST(three_threads_give_the_bits_of_one) {
  const struct scenario scenario = _i < scenario_count ? scenarios[_i] : at_high_order(_i - scenario_count);
  struct run alone, shared;
  struct record expected = play_on_threads(&scenario, 1, &alone), record = play_on_threads(&scenario, 3, &shared);
  assert_same_record(scenario.name, &shared, &record, &expected);
  record_destroy(&expected);
  run_destroy(&alone), run_destroy(&shared);
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_test(tests, two_host_threads_share_a_mesh_and_a_physics_but_no_error_text);
  tcase_add_loop_test(tests, three_threads_give_the_bits_of_one, 0, 2 * scenario_count);
  return run_small_tests("threads", tests);
}
