/* The part of each geometry on which the features meet. All are about one unit wide. */
#ifndef TESTS_PAIRS_DOMAIN_H
#define TESTS_PAIRS_DOMAIN_H

#include "feature.h"

enum {
  ANNULUS,
  DISK,
  BOX,
  CHANNEL,
  CYLINDER,
  SHELL,
  OBLATE_SHELL,
  PROLATE_CAP,
  PARABOLIC,
  SHEET,
  SPACED_ANNULUS,
  PROLATE_FOCUS
};

enum shape {
  PLANE,   /* with Cartesian coordinates */
  CURVED,  /* flat, with coordinates of no symmetry */
  CIRCLE,  /* x2 is the azimuth */
  MERIDIAN /* x3 is */
};

/* A side that takes the meeting's boundary. */
enum { FREE = -1 };

struct domain {
  int grid; /* or GRIDS, for parabolic coordinates */
  enum shape shape;
  size_t cells[2]; /* of the coarsest mesh */
  double lower[2], upper[2];
  int sides[4];
  bool is_logarithmic;
  int spacing; /* along x1 */
};

static inline bool is_sheet(const struct domain *domain) { return domain->sides[0] == CUCURV_BOUNDARY_SHEARING; }

const struct domain *domain_of(const struct meeting *meeting);
cucurv_geometry *create_geometry(const struct domain *domain);

/* How far along a direction a coordinate lies, from 0 to 1, and back. */
static inline double fraction_at(const struct domain *domain, int direction, double x) {
  return (x - domain->lower[direction]) / (domain->upper[direction] - domain->lower[direction]);
}

static inline double coordinate_at(const struct domain *domain, int direction, double fraction) {
  return domain->lower[direction] + fraction * (domain->upper[direction] - domain->lower[direction]);
}

/* Is at most 1, and vanishes with its slope at each free or shearing side. */
double window(const struct domain *domain, double x1, double x2);
/* A wave in that window, which is smooth across an axis or a pole. It travels along x2, if that is periodic. */
double wave(const struct domain *domain, double phase, double x1, double x2);

#endif
