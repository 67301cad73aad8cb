/* The settings of a run, as the core lists them: a text for each. */
#ifndef CCV_H5_SETTINGS_H
#define CCV_H5_SETTINGS_H

#include "description.h"

/* Fills the section of the settings. Collective. */
int ccv_h5_list_settings(const cucurv_state *state, struct description *description);
/* A state that is restarted has no integrator until it is stepped. If the file that it is to replace is of the same
 * moment, this takes that file's, so that a frame that is written again has the same bytes. */
int ccv_h5_recall_integrator(const char *path, struct description *description);

#endif
