#include "domain.h"

enum {
  AXIS = CUCURV_BOUNDARY_AXIS,
  POLE = CUCURV_BOUNDARY_POLE,
  PERIODIC = CUCURV_BOUNDARY_PERIODIC,
  SHEARING = CUCURV_BOUNDARY_SHEARING
};

static const struct domain domains[] = {
    [ANNULUS] = {POLAR, CIRCLE, {16, 32}, {0.5, 0}, {1.5, 2 * PI}, .sides = {FREE, FREE, PERIODIC, PERIODIC}},
    [DISK] = {POLAR, CIRCLE, {8, 32}, {0, 0}, {1, 2 * PI}, .sides = {POLE, FREE, PERIODIC, PERIODIC}},
    [BOX] = {CARTESIAN, PLANE, {16, 16}, {0.25, -0.25}, {1.25, 0.75}, .sides = {FREE, FREE, FREE, FREE}},
    [CHANNEL] = {CARTESIAN, PLANE, {16, 24}, {0.25, -1}, {1.25, 1}, .sides = {FREE, FREE, PERIODIC, PERIODIC}},
    [CYLINDER] = {CYLINDRICAL, MERIDIAN, {16, 16}, {-0.25, 0}, {0.75, 1}, .sides = {FREE, FREE, AXIS, FREE}},
    [SHELL] = {SPHERICAL, MERIDIAN, {16, 16}, {-0.5, 0}, {0.5, PI}, {FREE, FREE, AXIS, AXIS}, .is_logarithmic = true},
    [OBLATE_SHELL] = {OBLATE, MERIDIAN, {16, 16}, {0.5, -PI / 2}, {1.4, PI / 2}, .sides = {FREE, FREE, AXIS, AXIS}},
    [PROLATE_CAP] = {PROLATE, MERIDIAN, {16, 16}, {0.6, 0}, {1.5, 1.4}, .sides = {FREE, FREE, AXIS, FREE}},
    [PARABOLIC] = {GRIDS, CURVED, {16, 16}, {0.85, 0}, {1.75, 0.9}, .sides = {FREE, FREE, FREE, FREE}},
    [SHEET] = {CARTESIAN, PLANE, {16, 24}, {0.25, -1}, {1.25, 1}, .sides = {SHEARING, SHEARING, PERIODIC, PERIODIC}},
    [SPACED_ANNULUS] = {POLAR,
                        CIRCLE,
                        {16, 32},
                        {0.5, 0},
                        {1.5, 2 * PI},
                        {FREE, FREE, PERIODIC, PERIODIC},
                        .spacing = CUCURV_SPACING_LOGARITHMIC},
    [PROLATE_FOCUS] = {PROLATE, MERIDIAN, {8, 8}, {0, 0}, {1.1, 1.1}, .sides = {AXIS, FREE, AXIS, FREE}},
};

const struct domain *domain_of(const struct meeting *meeting) { return &domains[value_of(meeting, GEOMETRY)]; }

static int parabolic_scale(void *user, size_t n, const double *x1, const double *x2, double *h1, double *h2,
                           double *h3) {
  (void)user;
  for (size_t k = 0; k < n; k++) h1[k] = h2[k] = sqrt(x1[k] * x1[k] + x2[k] * x2[k]), h3[k] = 1;
  return 0;
}

static int parabolic_place(void *user, size_t n, const double *x1, const double *x2, double *const *position,
                           double *const *basis) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    const double h = sqrt(x1[k] * x1[k] + x2[k] * x2[k]);
    position[0][k] = (x1[k] * x1[k] - x2[k] * x2[k]) / 2, position[1][k] = x1[k] * x2[k];
    basis[0][k] = basis[4][k] = x1[k] / h, basis[1][k] = x2[k] / h, basis[3][k] = -x2[k] / h, basis[8][k] = 1;
  }
  return 0;
}

cucurv_geometry *create_geometry(const struct domain *domain) {
  cucurv_geometry *base = NULL, *stretched = NULL;
  if (domain->grid == GRIDS) {
    OK(cucurv_geometry_create(parabolic_scale, NULL, &base));
    OK(cucurv_geometry_set_position(base, parabolic_place, NULL));
    return base;
  }
  base = create_grid(domain->grid);
  if (domain->is_logarithmic)
    OK(cucurv_geometry_create_logarithmic(base, CUCURV_DIRECTION_X1, &stretched));
  else
    OK(cucurv_geometry_create_spaced(base, CUCURV_DIRECTION_X1, domain->spacing, 0, &stretched));
  cucurv_geometry_destroy(base);
  return stretched;
}

static double taper(const struct domain *domain, int direction, double x) {
  const bool shears = !direction && is_sheet(domain);
  if (domain->sides[2 * direction + 1] != FREE && !shears) return 1;
  const double s = fraction_at(domain, direction, x),
               root = domain->sides[2 * direction] == FREE || shears ? 4 * s * (1 - s) : 1 - s * s;
  return root * root;
}

double window(const struct domain *domain, double x1, double x2) { return taper(domain, 0, x1) * taper(domain, 1, x2); }

double wave(const struct domain *domain, double phase, double x1, double x2) {
  const double s = fraction_at(domain, 1, x2);
  if (domain->sides[2] != PERIODIC) return window(domain, x1, x2) * cos(phase + s * s * (6 - 4 * s));
  return window(domain, x1, x2) * cos(2 * PI * s - phase) * (domain->sides[0] == POLE ? 3 * x1 : 1);
}
