#include "integrator/operator.h"

/* From the outermost to the innermost; see struct ccv_turn. */
#define OPERATORS(OPERATOR)                                                                                            \
  OPERATOR(stiff_terms)                                                                                                \
  OPERATOR(kicks)                                                                                                      \
  OPERATOR(flow)                                                                                                       \
  OPERATOR(ring_averaging)                                                                                             \
  OPERATOR(drift)                                                                                                      \
  OPERATOR(shift)

#define DECLARE(name) extern const struct ccv_operator ccv_##name##_operator;
#define ENTRY(name) &ccv_##name##_operator,

OPERATORS(DECLARE)
const struct ccv_operator *const ccv_all_operators[] = {OPERATORS(ENTRY) NULL};
