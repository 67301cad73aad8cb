#include "custom_euler.h"

#include <math.h>

#define GAMMA 1.4

enum { DENSITY, VELOCITY_1, VELOCITY_2, PRESSURE, VARIABLES };
enum { MASS, MOMENTUM_1, MOMENTUM_2, ENERGY };

/* The pragmas tell a compiler that the arrays do not overlap, so that it vectorises. */

static int to_primitive(void *user, size_t n, const double *const *conserved, double *const *primitive) {
  (void)user;
  const double *mass = conserved[MASS], *m1 = conserved[MOMENTUM_1], *m2 = conserved[MOMENTUM_2];
  const double *energy = conserved[ENERGY];
  double *rho = primitive[DENSITY], *v1 = primitive[VELOCITY_1], *v2 = primitive[VELOCITY_2], *p = primitive[PRESSURE];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    rho[i] = mass[i];
    v1[i] = m1[i] / mass[i];
    v2[i] = m2[i] / mass[i];
    p[i] = (GAMMA - 1) * (energy[i] - 0.5 * (m1[i] * v1[i] + m2[i] * v2[i]));
  }
  return 0;
}

static int to_conserved(void *user, size_t n, const double *const *primitive, double *const *conserved) {
  (void)user;
  const double *rho = primitive[DENSITY], *v1 = primitive[VELOCITY_1], *v2 = primitive[VELOCITY_2];
  const double *p = primitive[PRESSURE];
  double *mass = conserved[MASS], *m1 = conserved[MOMENTUM_1], *m2 = conserved[MOMENTUM_2], *energy = conserved[ENERGY];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    mass[i] = rho[i];
    m1[i] = rho[i] * v1[i];
    m2[i] = rho[i] * v2[i];
    energy[i] = p[i] * (1 / (GAMMA - 1)) + 0.5 * (m1[i] * v1[i] + m2[i] * v2[i]);
  }
  return 0;
}

static int fluxes(void *user, int direction, size_t n, const double *x1, const double *x2,
                  const double *const *primitive, const double *const *conserved, double *const *flux) {
  (void)user, (void)x1, (void)x2;
  int normal = MOMENTUM_1 + direction, across = MOMENTUM_2 - direction;
  const double *v = primitive[normal], *p = primitive[PRESSURE];
  const double *m_normal = conserved[normal], *m_across = conserved[across], *energy = conserved[ENERGY];
  double *f_mass = flux[MASS], *f_normal = flux[normal], *f_across = flux[across], *f_energy = flux[ENERGY];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    f_mass[i] = m_normal[i];
    f_normal[i] = m_normal[i] * v[i] + p[i];
    f_across[i] = m_across[i] * v[i];
    f_energy[i] = (energy[i] + p[i]) * v[i];
  }
  return 0;
}

static int eigenvalues(void *user, int direction, size_t n, const double *x1, const double *x2,
                       const double *const *primitive, const double *const *conserved, double *least,
                       double *greatest) {
  (void)user, (void)x1, (void)x2, (void)conserved;
  const double *rho = primitive[DENSITY], *v = primitive[VELOCITY_1 + direction], *p = primitive[PRESSURE];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    double sound_speed = sqrt(GAMMA * p[i] / rho[i]), velocity = v[i];
    least[i] = velocity - sound_speed;
    greatest[i] = velocity + sound_speed;
  }
  return 0;
}

static int geometric_source(void *user, size_t n, const double *x1, const double *x2, const double *const *commutator,
                            const double *const *primitive, const double *const *conserved, double *const *source) {
  (void)user, (void)x1, (void)x2;
  const double *c212 = commutator[CUCURV_COMMUTATOR_212], *c121 = commutator[CUCURV_COMMUTATOR_121];
  const double *c313 = commutator[CUCURV_COMMUTATOR_313], *c323 = commutator[CUCURV_COMMUTATOR_323];
  const double *v1 = primitive[VELOCITY_1], *v2 = primitive[VELOCITY_2], *p = primitive[PRESSURE];
  const double *m1 = conserved[MOMENTUM_1], *m2 = conserved[MOMENTUM_2];
  double *s1 = source[MOMENTUM_1], *s2 = source[MOMENTUM_2];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    s1[i] = (c212[i] + c313[i]) * p[i] + m2[i] * (c212[i] * v2[i] - c121[i] * v1[i]);
    s2[i] = (c121[i] + c323[i]) * p[i] + m1[i] * (c121[i] * v1[i] - c212[i] * v2[i]);
  }
  return 0;
}

static int admissible(void *user, size_t n, const double *const *primitive, int *fault) {
  (void)user;
  const double *rho = primitive[DENSITY], *p = primitive[PRESSURE];
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    int bad_pressure = p[i] > 0 ? -1 : PRESSURE;
    fault[i] = rho[i] > 0 ? bad_pressure : DENSITY;
  }
  return 0;
}

cucurv_physics *create_custom_euler(void) {
  cucurv_physics *physics = NULL;
  if (cucurv_physics_create(VARIABLES, &physics) || cucurv_physics_set_flux(physics, fluxes, NULL) ||
      cucurv_physics_set_eigenvalues(physics, eigenvalues, NULL) ||
      cucurv_physics_set_geometric_source(physics, geometric_source, NULL) ||
      cucurv_physics_set_conversions(physics, to_primitive, to_conserved, NULL) ||
      cucurv_physics_set_admissible(physics, admissible, NULL) ||
      cucurv_physics_set_variable(physics, MASS, CUCURV_ROLE_DENSITY, "mass", "density") ||
      cucurv_physics_set_variable(physics, MOMENTUM_1, CUCURV_ROLE_MOMENTUM_1, "momentum_1", "velocity_1") ||
      cucurv_physics_set_variable(physics, MOMENTUM_2, CUCURV_ROLE_MOMENTUM_2, "momentum_2", "velocity_2") ||
      cucurv_physics_set_variable(physics, ENERGY, CUCURV_ROLE_ENERGY, "energy", "pressure")) {
    cucurv_physics_destroy(physics);
    return NULL;
  }
  return physics;
}
