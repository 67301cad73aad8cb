/* The ideal gas: p = (gamma - 1) times the heat. */
#include "physics/physics.h"

#include "base/numbers.h"

static void find_heat(const cucurv_physics *gas, ptrdiff_t n, const double *density, const double *pressure,
                      double *heat) {
  (void)density;
  for (ptrdiff_t c = 0; c < n; c++) heat[c] = pressure[c] / (gas->gamma - 1);
}

static void find_index(const cucurv_physics *gas, ptrdiff_t n, const double *density, const double *pressure,
                       double *index) {
  (void)density, (void)pressure;
  for (ptrdiff_t c = 0; c < n; c++) index[c] = gas->gamma;
}

static double follow_adiabat(const cucurv_physics *gas, double density, double pressure, double new_density) {
  return pressure * pow(new_density / density, gas->gamma);
}

const struct ccv_eos ccv_ideal_eos = {.name = "an ideal gas",
                                      .has_energy = true,
                                      .is_inlined = true,
                                      .heat = find_heat,
                                      .adiabatic_index = find_index,
                                      .follow_adiabat = follow_adiabat};

static int create(bool is_rotating, double gamma, cucurv_physics **physics) {
  REQUIRE(isfinite(gamma) && gamma > 1, "gamma is %s; it must be finite and above 1", ccv_digits(gamma).text);
  TRY(ccv_create_gas(&ccv_ideal_eos, is_rotating, NULL, 0, physics));
  (*physics)->gamma = gamma;
  return CUCURV_OK;
}

int cucurv_physics_create_euler(double gamma, cucurv_physics **physics) { return create(false, gamma, physics); }

int cucurv_physics_create_euler_rotating(double gamma, cucurv_physics **physics) {
  return create(true, gamma, physics);
}

int cucurv_physics_get_gamma(const cucurv_physics *physics, double *gamma) {
  NOT_NULL(physics);
  NOT_NULL(gamma);
  *gamma = physics->gamma;
  return CUCURV_OK;
}
