/* The state between a gas and a far field. Its outgoing invariant, v + (c / index) ln p, is the gas's own, and the
 * incoming one is the far field's. Entropy, shear and tracers come from upwind. */
#include "boundary/boundary.h"

/* The invariants are linear in the Mach number, and hold for no greater difference than this. */
static const double MOST_MACH = 2;

static void meet(const cucurv_physics *gas, int side, const double *far, double pressure, ptrdiff_t c,
                 double *const *w) {
  const ptrdiff_t normal = gas->momentum[side / 2];
  const double outward = side % 2 ? 1 : -1, density = w[gas->density][c], far_density = far[gas->density];
  const double speed = outward * w[normal][c], far_speed = outward * far[normal];
  const double index = ccv_adiabatic_index_at(gas, density, pressure),
               sound = ccv_sound_speed_at(gas, density, pressure);
  if (speed >= sound) return;

  const double far_pressure =
      ccv_has_heat(gas) ? far[gas->energy] : ccv_pressure_on_adiabat(gas, density, pressure, far_density);
  double met_speed = far_speed, met_pressure = far_pressure;
  if (far_speed > -ccv_sound_speed_at(gas, far_density, far_pressure)) {
    const double contrast = log(pressure / far_pressure),
                 mach = ccv_min(ccv_max((speed - far_speed) / sound, -MOST_MACH), MOST_MACH);
    met_speed = 0.5 * (speed + far_speed + sound / index * contrast);
    met_pressure = far_pressure * exp(0.5 * (contrast + index * mach));
  }
  const bool enters = met_speed < 0;
  for (ptrdiff_t k = 0; enters && k < gas->variables; k++) w[k][c] = far[k];
  const double upwind_pressure = enters ? far_pressure : pressure;
  w[gas->density][c] *=
      pow(met_pressure / upwind_pressure, 1 / ccv_adiabatic_index_at(gas, w[gas->density][c], upwind_pressure));
  w[normal][c] = outward * met_speed;
  if (ccv_has_heat(gas)) w[gas->energy][c] = met_pressure;
}

void ccv_meet_far_field(const cucurv_physics *gas, int side, const double *far, const double *pressure, ptrdiff_t n,
                        double *const *primitive) {
  for (ptrdiff_t c = 0; c < n; c++) meet(gas, side, far, pressure[c], c, primitive);
}
