/* The flux that keeps contact and shear waves sharp, in the paper's scheme. */
#include "kernel/contact_wave.h"
#include "paper/flux_pass.h"

INLINE struct flux numerical_flux(const struct settings *settings, const struct face *face) {
  return contact_flux(settings, face);
}

const struct ccv_paper_contact PASS(paper_contact) = {flux_pass};
