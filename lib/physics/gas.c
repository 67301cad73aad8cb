/* The variables of the built-in gases. */
#include "physics/physics.h"

#include <string.h>

static const struct ccv_variable BEFORE_ENERGY[] = {
    {CUCURV_ROLE_DENSITY, "mass", "density", 0},
    {CUCURV_ROLE_MOMENTUM_1, "momentum_1", "velocity_1", 0},
    {CUCURV_ROLE_MOMENTUM_2, "momentum_2", "velocity_2", 0},
    {CUCURV_ROLE_MOMENTUM_3, "momentum_3", "velocity_3", 0},
};
static const struct ccv_variable ENERGY = {CUCURV_ROLE_ENERGY, "energy", "pressure", 0};

static int equations_of(const struct ccv_eos *eos, bool is_rotating) {
  if (eos->has_energy) return is_rotating ? CUCURV_EQUATIONS_EULER_ROTATING : CUCURV_EQUATIONS_EULER;
  return is_rotating ? CUCURV_EQUATIONS_ISOTHERMAL_ROTATING : CUCURV_EQUATIONS_ISOTHERMAL;
}

int ccv_create_gas(const struct ccv_eos *eos, bool is_rotating, const void *data, size_t size,
                   cucurv_physics **physics) {
  NOT_NULL(physics);
  const size_t before_energy = is_rotating ? 4 : 3, variables = before_energy + eos->has_energy;
  cucurv_physics *gas = NULL;
  TRY(cucurv_physics_create(variables, &gas));
  if (size) gas->eos_data = ccv_allocate(1, size);
  if (size && !gas->eos_data) {
    cucurv_physics_destroy(gas);
    return CUCURV_ERROR_MEMORY;
  }
  if (size) memcpy(gas->eos_data, data, size);
  for (size_t k = 0; k < variables; k++) {
    const struct ccv_variable *variable = k < before_energy ? &BEFORE_ENERGY[k] : &ENERGY;
    (void)cucurv_physics_set_variable(gas, k, variable->role, variable->conserved, variable->primitive);
  }
  gas->eos = eos;
  gas->equations = equations_of(eos, is_rotating);
  *physics = gas;
  return CUCURV_OK;
}
