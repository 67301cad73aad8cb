/* The Runge-Kutta methods, each a convex mix of forward Euler steps. */
#ifndef CCV_METHODS_H
#define CCV_METHODS_H

#include <stdbool.h>

/* out = base + weight (in + step dt L(in, t + time dt) - base). The base is the method's input. */
struct ccv_rule {
  double time, step, weight;
  double share; /* of the stage's output that reaches the step's */
};

/* Ketcheson's form with two registers: after a stage, its output and the base each move to a part of the way from the
 * method's input to that output. */
struct ccv_remix {
  int after_stages; /* 0 for never */
  double output, base;
};

struct ccv_method {
  const char *name;
  int order, stages;
  double ssp_coefficient;    /* the step, in those of forward Euler */
  double damping;            /* the greatest rate of decay that it damps, times the step of forward Euler */
  bool needs_monotone_steps; /* it is unstable if its Euler steps may make new extrema */
  struct ccv_remix remix;
  struct ccv_rule rule[10];
};

/* By its public constant; NULL if there is none. */
const struct ccv_method *ccv_find_method(int method);

#endif
