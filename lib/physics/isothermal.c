/* The isothermal gas: p = rho c^2, where c may depend on the place. */
#include "physics/physics.h"

#include "base/numbers.h"

static void find_index(const cucurv_physics *gas, ptrdiff_t n, const double *density, const double *pressure,
                       double *index) {
  (void)gas, (void)density, (void)pressure;
  for (ptrdiff_t c = 0; c < n; c++) index[c] = 1;
}

static double follow_adiabat(const cucurv_physics *gas, double density, double pressure, double new_density) {
  (void)gas;
  return pressure * (new_density / density);
}

const struct ccv_eos ccv_isothermal_eos = {
    .name = "an isothermal gas", .is_inlined = true, .adiabatic_index = find_index, .follow_adiabat = follow_adiabat};

static int create(bool is_rotating, double sound_speed, cucurv_physics **physics) {
  REQUIRE(ccv_is_positive(sound_speed), "the sound speed is %g; it must be positive and finite", sound_speed);
  TRY(ccv_create_gas(&ccv_isothermal_eos, is_rotating, NULL, 0, physics));
  (*physics)->gamma = 1;
  (*physics)->sound_speed = sound_speed;
  return CUCURV_OK;
}

int cucurv_physics_create_isothermal(double sound_speed, cucurv_physics **physics) {
  return create(false, sound_speed, physics);
}

int cucurv_physics_create_isothermal_rotating(double sound_speed, cucurv_physics **physics) {
  return create(true, sound_speed, physics);
}

int cucurv_physics_set_sound_speed_profile(cucurv_physics *physics, cucurv_profile_fn sound_speed, void *user) {
  NOT_NULL(physics);
  NOT_NULL(sound_speed);
  REQUIRE(ccv_is_isothermal(physics), "only an isothermal gas takes a sound speed profile");
  TRY(ccv_physics_require_unused(physics));
  physics->sound_speed = 0;
  physics->sound_speed_profile = sound_speed;
  physics->sound_speed_user = user;
  return CUCURV_OK;
}

int cucurv_physics_get_sound_speed(const cucurv_physics *physics, double *sound_speed) {
  NOT_NULL(physics);
  NOT_NULL(sound_speed);
  *sound_speed = physics->sound_speed;
  return CUCURV_OK;
}
