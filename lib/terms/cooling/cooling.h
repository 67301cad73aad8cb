/* Optically thin cooling: dT/dt = -(gamma - 1) rho loss(T), solved exactly (Townsend 2009). */
#ifndef CCV_COOLING_H
#define CCV_COOLING_H

#include "row/stiff.h"

/* Above `lowest`, and up to the next law's, the loss is a power of x = T - origin. The origin is zero, unless one end
 * has no loss: then it is that end, and the power is 1. */
struct ccv_cooling_law {
  double lowest, origin;
  double per_reference; /* 1 / x at a row of the table */
  double log_rate;      /* ln(loss / |x|) there */
  double bend;          /* one minus the power */
  double sign;          /* of x, or 0 if there is no loss */
};

struct ccv_cooling {
  ptrdiff_t count;
  struct ccv_cooling_law *laws;        /* the first is that of no loss, below the table */
  const double *temperatures, *losses; /* as the host gave them */
};

struct ccv_cooling_passes {
  /* Gives the energy of n cells after a time, and tells whether any has cooled. `per_h3` is NULL unless the third
   * momentum is angular momentum. */
  bool (*cool)(const struct ccv_cooling *cooling, const struct ccv_gas *gas, struct ccv_lines conserved,
               const double *per_h3, double duration, ptrdiff_t n, double *energy);
};
CCV_DECLARE_PASSES(cooling_passes);

#endif
