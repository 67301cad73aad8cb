/* The group of a state's bodies, which only a file with bodies has. */
#ifndef CCV_H5_BODIES_H
#define CCV_H5_BODIES_H

#include "attributes.h"
#include "contents.h"

/* Leaves the set empty if there are none. */
int ccv_h5_describe_bodies(const struct contents *contents, cucurv_attributes *set);
/* Is this attribute one that a restart sets, and not a setting? */
bool ccv_h5_is_body_state(const char *name);
/* Refuses a file's bodies unless the state would take them. It leaves the state as it is. */
int ccv_h5_check_bodies(const cucurv_attributes *found, const char *path, cucurv_state *state);
/* Sets them, after that. */
int ccv_h5_restore_bodies(const cucurv_attributes *found, cucurv_state *state);

#endif
