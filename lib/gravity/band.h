/* Bands round the axis on the sides of a mesh, which carry a source, and the integrals between two of them. All is per
 * radian, and a mass m has the potential m / (4 pi distance). */
#ifndef CCV_GRAVITY_BAND_H
#define CCV_GRAVITY_BAND_H

#include "gravity/outline.h"

enum ccv_source {
  CCV_MASS,    /* a unit, spread evenly over the area */
  CCV_DIPOLES, /* a double layer along the outward normal, across which the potential jumps by 1 */
  CCV_CURRENT, /* a unit round the axis; a double layer has the field of a current where its strength changes */
  CCV_SOURCES
};

/* One of Gauss's points. Dipoles have a vector for their weight, and the others only weight.r. */
struct ccv_ring {
  struct ccv_point at, weight;
};

struct ccv_band {
  const struct ccv_outline *outline;
  enum ccv_source source;
  double from, to; /* places on the outline */
  bool fades[2];   /* dipoles fall to zero, from the middle towards an end */
  /* What follows from those. */
  ptrdiff_t parts; /* with which an integral starts */
  double length, area;
  double current; /* near 1, and such that it has the moment of a unit in its middle: that tells beside an axis */
  struct ccv_point middle;
  struct ccv_ring ring[2]; /* which stand for a band of one part, from afar */
};

/* Finds what follows from the first members. */
void ccv_band_measure(struct ccv_band *band);
/* The potential of a mass or of dipoles at a point, or the flux of a current through the circle of that point. */
double ccv_band_at(const struct ccv_band *band, struct ccv_point point);
/* The mean of that over another band, of mass or of current as befits it, or over that one's image in Z = 0. Either
 * may come first. */
double ccv_band_mutual(const struct ccv_band *a, const struct ccv_band *b, bool is_image);

#endif
