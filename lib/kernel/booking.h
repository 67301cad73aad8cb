/* Exact sums of what is added to many cells, at the speed of a vector pass. */
#ifndef CCV_BOOKING_H
#define CCV_BOOKING_H

#include "kernel/kernel.h"

/* A variable's sum so far is that of so many partial sums, and of a struct ccv_sum for what they cannot hold. */
enum { CCV_PARTIAL_LEVELS = 3, CCV_PARTIAL_SUMS = CCV_PARTIAL_LEVELS * CCV_LANES };

struct ccv_booking {
  ptrdiff_t n, variables;
  double share;                      /* of the change that is booked */
  const double *fresh;               /* lines with the new values */
  struct ccv_lines field;            /* with the old ones, which they replace */
  const double *volume;              /* a line */
  const double *potential, *per_arm; /* lines, or NULL */
  ptrdiff_t density, energy,
      angular;     /* the energy gains the potential times the mass; `angular` is divided by per_arm */
  double *partial; /* a line for each variable */
  struct ccv_sum *sums;
};

struct ccv_booking_passes {
  void (*replace_and_book)(const struct ccv_booking *booking);
};
CCV_DECLARE_PASSES(booking_passes);

#endif
