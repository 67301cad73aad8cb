/* The solvers as guests of a host that has its own libraries, threads, floating-point traps and limits on memory. */
#include "audit.h"
#include "flows.h"

#include <cucurv/gravity.h>
#include <dlfcn.h>
#include <fenv.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { BALL, DISK, BOX, SHEET, KINDS };

static struct run create(int kind, size_t n1, size_t n2) {
  struct run run = run_create(kind < BOX ? closed_box(kind == BALL ? SPHERICAL : POLAR, n1, n2)
                                         : unit_square(n1, n2, CUCURV_BOUNDARY_PERIODIC));
  OK(cucurv_scheme_set_gravitational_constant(run.scheme, 1));
  return run;
}

static int set_solver(cucurv_scheme *scheme, int kind) {
  switch (kind) {
  case BALL: return cucurv_scheme_set_axisymmetric_gravity(scheme, 0);
  case DISK: return cucurv_scheme_set_thin_disk_gravity(scheme, 0);
  case BOX: return cucurv_scheme_set_periodic_gravity(scheme);
  default: return cucurv_scheme_set_thin_sheet_gravity(scheme);
  }
}

START_TEST(each_solver_refuses_null) { REFUSED(set_solver(NULL, _i), "NULL"); }
END_TEST

START_TEST(no_solver_raises_a_floating_point_exception) {
  struct run run = create(_i, 12, 16);
  start_waves(&run);
  feclearexcept(FE_ALL_EXCEPT);
  OK(set_solver(run.scheme, _i));
  run_steps(&run, 2);
  ck_assert_int_eq(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
  run_destroy(&run);
}
END_TEST

/* Each has threads, locks or settings that belong to the whole process, and so to the host. */
START_TEST(neither_blas_nor_fftw_is_loaded) {
  void *program = dlopen(NULL, RTLD_LAZY);
  ck_assert_ptr_nonnull(dlsym(program, "cucurv_scheme_set_periodic_gravity"));
  ck_assert_ptr_null(dlsym(program, "dgemm_"));
  ck_assert_ptr_null(dlsym(program, "fftw_execute"));
  dlclose(program);
}
END_TEST

struct job {
  struct run run;
  int kind, status;
};

static void *set_up_and_step(void *context) {
  struct job *job = context;
  for (int k = 0; k < 4 && !job->status; k++) {
    job->status = set_solver(job->run.scheme, job->kind);
    if (!job->status) job->status = cucurv_integrator_step(job->run.integrator, job->run.state, 1, NULL);
  }
  return NULL;
}

/* A sanitizer's own locks do not survive a fork among threads. */
static void step_in_a_child(struct job *job) {
#ifndef __SANITIZE_ADDRESS__
  int status = 1;
  const pid_t child = fork();
  if (child == 0) alarm(20), set_up_and_step(job), _exit(job->status != 0);
  ck_assert(child > 0 && waitpid(child, &status, 0) == child);
  ck_assert_int_eq(status, 0);
#endif
  (void)job;
}

START_TEST(threads_that_set_up_and_step_at_once_keep_their_bits_and_a_fork_among_them_runs) {
  struct job jobs[3];
  pthread_t threads[2];
  for (int k = 0; k < 3; k++) {
    jobs[k] = (struct job){create(_i, 30, 67), _i, 0};
    start_noise(&jobs[k].run, 1, 2, 0.1);
  }
  for (int k = 0; k < 2; k++) ck_assert(!pthread_create(threads + k, NULL, set_up_and_step, jobs + k));
  step_in_a_child(jobs + 2);
  set_up_and_step(jobs + 2);
  for (int k = 0; k < 2; k++) ck_assert(!pthread_join(threads[k], NULL));
  for (int k = 0; k < 2; k++) assert_same_state(&jobs[k].run, &jobs[2].run);
  for (int k = 0; k < 3; k++) {
    OK(jobs[k].status);
    run_destroy(&jobs[k].run);
  }
}
END_TEST

#ifndef __SANITIZE_ADDRESS__ /* whose shadow memory is beyond any such limit */
START_TEST(a_step_needs_no_more_address_space) {
  struct run run = create(_i, 130, 134);
  struct rlimit old;
  start_waves(&run);
  OK(set_solver(run.scheme, _i));
  ck_assert(!getrlimit(RLIMIT_DATA, &old));
  ck_assert(!setrlimit(RLIMIT_DATA, &(struct rlimit){1, old.rlim_max}));
  const int status = cucurv_integrator_step(run.integrator, run.state, 1, NULL);
  ck_assert(!setrlimit(RLIMIT_DATA, &old));
  OK(status);
  run_destroy(&run);
}
END_TEST

/* It needs more than 8 GB for its dense matrices. */
START_TEST(a_solver_that_would_not_fit_is_refused_and_the_old_one_stays) {
  struct run run = create(DISK, 30000, 4);
  struct rlimit old, low;
  const char *name = NULL;
  ck_assert(!getrlimit(RLIMIT_AS, &old));
  low = old, low.rlim_cur = old.rlim_cur < 8e9 ? old.rlim_cur : 8000000000;
  ck_assert(!setrlimit(RLIMIT_AS, &low));
  FAILS(set_solver(run.scheme, DISK), CUCURV_ERROR_MEMORY, "cells is too large: it needs 1");
  ck_assert(!setrlimit(RLIMIT_AS, &old));
  OK(cucurv_scheme_get_self_gravity(run.scheme, &name));
  ck_assert_str_eq(name, "");
  run_destroy(&run);
}
END_TEST
#endif

int main(void) {
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, each_solver_refuses_null, 0, KINDS);
  tcase_add_loop_test(tests, no_solver_raises_a_floating_point_exception, 0, KINDS);
  tcase_add_test(tests, neither_blas_nor_fftw_is_loaded);
  tcase_add_loop_test(tests, threads_that_set_up_and_step_at_once_keep_their_bits_and_a_fork_among_them_runs, 0, KINDS);
#ifndef __SANITIZE_ADDRESS__
  tcase_add_loop_test(tests, a_step_needs_no_more_address_space, 0, KINDS);
  tcase_add_test(tests, a_solver_that_would_not_fit_is_refused_and_the_old_one_stays);
#endif
  return run_small_tests("gravity: as a guest", tests);
}
