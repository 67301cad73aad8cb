/* The flux that keeps contact and shear waves sharp. */
#include "kernel/contact_wave.h"
#include "kernel/flux_pass.h"
#include "kernel/fused_flux_pass.h"
#include "kernel/linear_flux_pass.h"

INLINE struct flux numerical_flux(const struct settings *settings, const struct face *face) {
  return contact_flux(settings, face);
}

const struct ccv_flux PASS(contact) = {.name = "CUCURV_FLUX_CONTACT",
                                       .pass = flux_pass,
                                       .linear_pass = linear_flux_pass,
                                       .fused_pass = fused_flux_pass,
                                       .custom = CCV_CUSTOM_SHARPENED};
