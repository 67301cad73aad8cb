/* Whether a file is of the run that a state belongs to. */
#ifndef CCV_H5_COMPATIBILITY_H
#define CCV_H5_COMPATIBILITY_H

#include "description.h"
#include "rows.h"

/* Refuses the description of another mesh, physics, variant or frame, or one that no state could take. */
int ccv_h5_check_description(const struct contents *contents, const char *path, const struct description *found);
/* Refuses a band of scale factors or volumes that is not the mesh's own. */
int ccv_h5_check_geometry_band(struct rows *rows, const char *path, const double *found);

#endif
