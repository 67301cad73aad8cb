/* What other terms ask of self-gravity. */
#ifndef CCV_SELF_GRAVITY_H
#define CCV_SELF_GRAVITY_H

#include "field/model.h"

/* 0 until it is set. */
double ccv_gravitational_constant(const struct ccv_model *model);
/* Of its solver; empty if there is none. */
const char *ccv_self_gravity_name(const struct ccv_model *model);

#endif
