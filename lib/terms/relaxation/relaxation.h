/* Relaxation: dq/dt = -rate (q - target) for some primitive variables q, solved exactly. */
#ifndef CCV_RELAXATION_H
#define CCV_RELAXATION_H

#include "row/stiff.h"

struct ccv_relaxation {
  struct ccv_table rate;
  struct ccv_table *target; /* for each primitive variable; its row is NULL if it has none */
  bool is_temperature;      /* the target in the place of the pressure is one of p / rho */
  struct ccv_span *spans;   /* outside which the rate is zero */
  ptrdiff_t *first_span;    /* of each row, and of the one after the last */
  double *weight;           /* of this half step, for each column or each row, unless the rate varies along both */
};

extern const struct ccv_stiff_term ccv_relaxation_term;

/* A run of a built-in gas. */
struct ccv_relaxing_gas {
  ptrdiff_t n;
  struct ccv_lines conserved;
  const double *weight;
  const double *target[5]; /* lines, or NULL */
  bool is_temperature;
  const double *per_h3; /* NULL unless the third momentum is angular momentum */
  double *out;          /* lines */
};

/* They are described in passes.c. */
struct ccv_relaxation_passes {
  void (*find_weights)(const double *rate, double duration, ptrdiff_t n, double *weight);
  void (*relax_gas)(const struct ccv_gas *gas, const struct ccv_relaxing_gas *run);
  void (*relax_tracer)(const double *tracer, const double *const density[2], const double *target, const double *weight,
                       ptrdiff_t n, double *out);
  void (*relax_line)(const double *line, const double *target, const double *weight, ptrdiff_t n, double *out);
};
CCV_DECLARE_PASSES(relaxation_passes);

#endif
