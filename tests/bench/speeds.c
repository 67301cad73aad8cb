/* Cell-steps per second. Each case lives in a process of its own, and they take turns, so that noise hits all alike. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const double SECONDS_A_TURN = 0.25;

static const struct trial {
  const char *name;
  struct settings settings;
  bool twice; /* in two processes at once */
} TRIALS[] = {
    {"", {QUADRANTS, .cells = 64}, false},
    {"", {QUADRANTS, .cells = 400}, false},
    {"", {QUADRANTS, .cells = 2048}, false},
    {"", {PULSE, .cells = 64}, false},
    {"", {PULSE, .cells = 400}, false},
    {"", {PULSE, .cells = 2048}, false},
    {"", {OBLATE_PULSE, .cells = 400}, false},
    {"", {OBLATE_PULSE, .cells = 2048}, false},
    {"", {QUADRANTS, .cells = 2048, .threads = 2}, false},
    {"two processes", {QUADRANTS, .cells = 2048}, true},
    {"MP5, LHLLC", {QUADRANTS, .cells = 2048, MP5, LHLLC, .threads = 2}, false},
    {"MP5, LHLLC, two processes", {QUADRANTS, .cells = 2048, MP5, LHLLC}, true},
    {"", {VORTEX, .cells = 400}, false},
    {"MP5", {VORTEX, .cells = 400, MP5}, false},
    {"WENO-Z", {VORTEX, .cells = 400, WENOZ}, false},
    {"LHLLC", {VORTEX, .cells = 400, LHLLC}, false},
    {"MP5, LHLLC", {VORTEX, .cells = 400, MP5, LHLLC}, false},
    {"WENO-Z, LHLLC", {VORTEX, .cells = 400, WENOZ, LHLLC}, false},
    {"MP5", {PULSE, .cells = 400, MP5}, false},
    {"WENO-Z", {PULSE, .cells = 400, WENOZ}, false},
    {"", {QUADRANTS, .cells = 400, .kernel = "avx2"}, false},
    {"", {PULSE, .cells = 400, .kernel = "avx2"}, false},
    {"", {QUADRANTS, .cells = 400, .kernel = "baseline"}, false},
    {"through callbacks", {QUADRANTS, .cells = 400, .extra = CALLBACKS}, false},
    {"contact flux", {QUADRANTS, .cells = 400, CONTACT}, false},
    {"contact flux", {PULSE, .cells = 400, CONTACT}, false},
    {"paper variant", {QUADRANTS, .cells = 400, .variant = CUCURV_VARIANT_PAPER}, false},
    {"paper variant", {PULSE, .cells = 400, .variant = CUCURV_VARIANT_PAPER}, false},
    {"trapezoidal rule", {QUADRANTS, .cells = 400, .quadrature = CUCURV_QUADRATURE_TRAPEZOID}, false},
    {"trapezoidal rule", {PULSE, .cells = 400, .quadrature = CUCURV_QUADRATURE_TRAPEZOID}, false},
    {"gravity", {QUADRANTS, .cells = 400, .extra = GRAVITY}, false},
    {"one tracer", {QUADRANTS, .cells = 400, .extra = TRACER}, false},
    {"host array, variable-major", {QUADRANTS, .cells = 400, .extra = VARIABLE_MAJOR}, false},
    {"host array, cell-major", {QUADRANTS, .cells = 400, .extra = CELL_MAJOR}, false},
    {"gas at rest round it", {BLAST, .cells = 400}, false},
    {"gas at rest, one tracer", {BLAST, .cells = 400, .extra = TRACER}, false},
    {"gravity", {DISK, .cells = 400}, false},
    {"gravity, a band of 384 sectors", {DISK, .cells = 25, .sectors = 384}, false},
    {"gravity, equilibrium", {DISK, .cells = 400, .extra = EQUILIBRIUM}, false},
    {"gravity, viscosity", {DISK, .cells = 400, .extra = VISCOSITY}, false},
    {"gravity, orbital advection", {DISK, .cells = 400, .extra = ORBITS}, false},
    {"gravity, alpha viscosity", {DISK, .cells = 400, .extra = ALPHA_VISCOSITY}, false},
    {"frame, damping, orbital advection", {PLANET, .cells = 128}, false},
    {"frame, damping, orbital advection", {PLANET, .cells = 256}, false},
    {"idle floor", {QUADRANTS, .cells = 400, .extra = IDLE_FLOOR}, false},
    {"a quarter at its floor", {QUADRANTS, .cells = 400, .extra = ACTIVE_FLOOR}, false},
    {"on a polar grid, ring averaging", {QUADRANTS, .cells = 400, .extra = RINGS}, false},
    {"on a polar grid, ring averaging, idle floor", {QUADRANTS, .cells = 400, .extra = RINGS_AND_FLOOR}, false},
};
enum { TRIAL_COUNT = sizeof TRIALS / sizeof *TRIALS };

struct report {
  double speed, bytes;
  char kernel[16];
};

struct worker {
  int orders, reports;
};

/* The process's own resident memory, or 0 where the system does not tell. */
double bytes_in_use(void) {
  FILE *status = fopen("/proc/self/status", "r");
  char line[256];
  double kilobytes = 0;
  while (status && fgets(line, sizeof line, status))
    if (strncmp(line, "RssAnon:", 8) == 0) kilobytes = strtod(line + 8, NULL);
  if (status) (void)fclose(status);
  return 1024 * kilobytes;
}

/* Reports once when it is ready, and then takes a turn for each order. Only a case on one core is timed by CPU time. */
static void serve(const struct trial *trial, int orders, int reports) {
  const struct settings settings = trial->settings;
  double (*const timer)(void) = trial->twice || settings.threads > 1 ? seconds : cpu_seconds;
  const double cells = (double)cell_count(settings), before = bytes_in_use();
  struct simulation simulation = create_simulation(settings);
  struct report report = {0};
  const char *kernel = "";
  char order = 0;
  check(cucurv_scheme_get_kernel(simulation.scheme, &kernel));
  (void)snprintf(report.kernel, sizeof report.kernel, "%s", kernel);
  do {
    double end = seconds() + SECONDS_A_TURN, start = timer(), steps = 0;
    for (; seconds() < end; steps++) check(cucurv_integrator_step(simulation.integrator, simulation.state, 1, NULL));
    report.speed = 1e-6 * cells * steps * method_steps(settings) / (timer() - start);
    report.bytes = (bytes_in_use() - before) / cells;
  } while (write(reports, &report, sizeof report) == sizeof report && read(orders, &order, 1) == 1 && order);
  _exit(EXIT_SUCCESS);
}

static struct worker start_worker(const struct trial *trial) {
  int orders[2], reports[2];
  pid_t child = pipe(orders) || pipe(reports) ? -1 : fork();
  if (child < 0) perror("bench"), exit(EXIT_FAILURE);
  close(orders[child ? 0 : 1]), close(reports[child ? 1 : 0]);
  if (child == 0) serve(trial, orders[0], reports[1]);
  return (struct worker){orders[1], reports[0]};
}

static void order(const struct worker workers[2], int count, char go) {
  for (int k = 0; k < count; k++)
    if (write(workers[k].orders, &go, 1) != 1) exit(EXIT_FAILURE);
}

/* With the speeds added up. */
static struct report collect(const struct worker workers[2], int count) {
  struct report report = {0};
  double speed = 0;
  for (int k = 0; k < count; k++, speed += report.speed)
    if (read(workers[k].reports, &report, sizeof report) != sizeof report) exit(EXIT_FAILURE);
  report.speed = speed;
  return report;
}

static bool has_kernel(const char *kernel) {
#if defined(__x86_64__)
  return !kernel || strcmp(kernel, "avx2") != 0 || __builtin_cpu_supports("avx2");
#else
  return !kernel || strcmp(kernel, "avx2") != 0;
#endif
}

static void describe(const struct trial *trial, char text[128]) {
  static const char *const names[] = {[QUADRANTS] = "quadrants | Cartesian | Euler",
                                      [PULSE] = "pulse | cylindrical | rotating Euler",
                                      [OBLATE_PULSE] = "pulse | oblate, by callback | rotating Euler",
                                      [DISK] = "disk | polar | Euler",
                                      [PLANET] = "planet | polar | isothermal",
                                      [VORTEX] = "vortex | Cartesian | Euler",
                                      [BLAST] = "blast | Cartesian | Euler"};
  (void)snprintf(text, 128, "| %s | %s | %zu |", names[trial->settings.problem], trial->name, trial->settings.cells);
}

void print_speeds(const struct options *options) {
  static double speeds[TRIAL_COUNT][MOST_ROUNDS], others[MOST_OTHERS][MOST_ROUNDS];
  struct worker workers[TRIAL_COUNT][2];
  struct report reports[TRIAL_COUNT];
  char texts[TRIAL_COUNT][128];
  int processes[TRIAL_COUNT];
  for (int t = 0; t < TRIAL_COUNT; t++) {
    describe(&TRIALS[t], texts[t]);
    processes[t] = strstr(texts[t], options->only) && has_kernel(TRIALS[t].settings.kernel) ? 1 + TRIALS[t].twice : 0;
    for (int k = 0; k < processes[t]; k++) workers[t][k] = start_worker(&TRIALS[t]);
    reports[t] = collect(workers[t], processes[t]);
  }
  for (int round = 0; round < options->rounds; round++) {
    for (int t = 0; t < TRIAL_COUNT; t++) {
      order(workers[t], processes[t], 1);
      speeds[t][round] = collect(workers[t], processes[t]).speed;
    }
    run_others(options, round, others);
  }
  printf("| Problem | Geometry | Physics | With | Cells a side | Kernel | Threads | Million cell-steps/s | Bytes a "
         "cell |\n|---|---|---|---|---|---|---|---|---|\n");
  for (int t = 0; t < TRIAL_COUNT; t++) {
    int threads = TRIALS[t].settings.threads;
    if (processes[t])
      printf("%s %s | %d | %.1f | %.0f |\n", texts[t], reports[t].kernel, threads ? threads : 1,
             median(speeds[t], options->rounds), reports[t].bytes);
    order(workers[t], processes[t], 0);
  }
  while (wait(NULL) > 0) continue;
  print_others(options, others);
}
