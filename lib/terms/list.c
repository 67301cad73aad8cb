#include "terms/list.h"

/* In any order; their traits decide that in which they act. */
#define TERMS(TERM)                                                                                                    \
  TERM(focus)                                                                                                          \
  TERM(gravity)                                                                                                        \
  TERM(gravity_laws)                                                                                                   \
  TERM(bodies)                                                                                                         \
  TERM(host_potentials)                                                                                                \
  TERM(self_gravity)                                                                                                   \
  TERM(indirect)                                                                                                       \
  TERM(frame)                                                                                                          \
  TERM(shearing_sheet)                                                                                                 \
  TERM(equilibrium)                                                                                                    \
  TERM(equilibrium_budget)                                                                                             \
  TERM(viscosity)                                                                                                      \
  TERM(host_settings)                                                                                                  \
  TERM(host_sources)

#define DECLARE(name) extern const struct ccv_term ccv_##name##_term;
#define ENTRY(name) &ccv_##name##_term,

TERMS(DECLARE)
const struct ccv_term *const ccv_all_terms[] = {TERMS(ENTRY) NULL};
