/* The paper's own flux. */
#include "kernel/two_waves.h"
#include "paper/flux_pass.h"

INLINE struct flux numerical_flux(const struct settings *settings, const struct face *face) {
  return two_wave_flux(settings, face, false);
}

const struct ccv_paper_central_upwind PASS(paper_central_upwind) = {flux_pass};
