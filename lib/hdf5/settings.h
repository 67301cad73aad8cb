/* The settings of a run, as the core lists them: a text for each. */
#ifndef CCV_H5_SETTINGS_H
#define CCV_H5_SETTINGS_H

#include "description.h"

/* Fills the section of the settings. Collective. */
int ccv_h5_list_settings(const cucurv_state *state, struct description *description);
/* Gives a state the settings of the integrator that made a file's last step, or none if the file has none. */
int ccv_h5_restore_integrator(const cucurv_attributes *settings, cucurv_state *state);

#endif
