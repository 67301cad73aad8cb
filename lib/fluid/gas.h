/* What the files of the built-in gases share, and what other layers ask of them. */
#ifndef CCV_FLUID_GAS_H
#define CCV_FLUID_GAS_H

#include "fluid/fluid.h"

/* gas.c */
void ccv_make_gas(struct ccv_model *model, struct ccv_fluid *fluid);
int ccv_load_gas(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed);
int ccv_write_gas_stage(const struct ccv_row *row, const struct ccv_stage *stage, struct ccv_span *suspects);
/* The central-upwind fluxes between any face states. */
void ccv_central_upwind_fluxes(const struct ccv_row *row, const struct ccv_faces *faces);

/* general_gas.c */
/* Changes a gas's table for an equation of state that is not inlined. */
void ccv_generalise_gas(struct ccv_fluid *fluid);
void ccv_general_fluxes(const struct ccv_row *row, const struct ccv_flux *flux, const struct ccv_faces *faces);

/* sound_speeds.c: tabulates a barotropic gas's, and notes in the fluid along what they do not vary. Collective. */
int ccv_find_sound_speeds(struct ccv_model *model, struct ccv_fluid *fluid);

#endif
