/* The shearing sheet. */
#ifndef CCV_SHEET_H
#define CCV_SHEET_H

#include "row/term.h"

/* Both are 0 if there is none. */
struct ccv_sheet {
  double omega, shear;
};

const struct ccv_sheet *ccv_sheet_of(const struct ccv_model *model);

/* fluxes.c: the term's impose_fluxes(). */
int ccv_match_sheared_fluxes(void *data, const struct ccv_model *model, struct ccv_flux_matching *matching);

#endif
