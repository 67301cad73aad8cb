/* The runs that are timed. A failed call ends the benchmark. */
#ifndef BENCH_PROBLEMS_H
#define BENCH_PROBLEMS_H

#include <cucurv.h>
#include <stdbool.h>

enum problem { QUADRANTS, PULSE, OBLATE_PULSE, DISK, VORTEX, SOUND, BLAST, PLANET };

/* What is left zero takes the library's default, one thread and SSP-RK3. */
struct settings {
  enum problem problem;
  size_t cells;   /* a side, or the rings of the planet's disk */
  size_t sectors; /* if left zero, three times the rings of the planet's disk, and else as many as `cells` */
  int variant, quadrature, reconstruction, flux, method, threads;
  double theta, cfl;
  enum extra {
    PLAIN,
    CALLBACKS,
    GRAVITY,
    TRACER,
    VARIABLE_MAJOR,
    CELL_MAJOR,
    EQUILIBRIUM,
    VISCOSITY,
    ORBITS,
    ALPHA_VISCOSITY,
    IDLE_FLOOR,
    ACTIVE_FLOOR,
    RINGS,
    RINGS_AND_FLOOR
  } extra;
  const char *kernel;
};

struct simulation {
  struct settings settings;
  cucurv_scheme *scheme;
  cucurv_state *state;
  cucurv_integrator *integrator;
  double *host_array;
};

void check(int status);
double seconds(void);
double cpu_seconds(void);
double median(double *values, int count);
/* Zeros, for free(). */
double *doubles(size_t count);

size_t cell_count(struct settings settings);
/* How many of the method's steps one step is: two under orbital advection. */
int method_steps(struct settings settings);

struct simulation create_simulation(struct settings settings);
void destroy_simulation(struct simulation *simulation);
/* The two coordinates of the barycentres, one after the other, for free(). */
double *get_centres(const struct simulation *simulation);
/* The mean error of the density, for the vortex and the sound wave. */
double density_error(const struct simulation *simulation);

#endif
