/* The built-in gases. Their formulas are inlined in the kernels; here they get their variables and constants. */
#include "physics/physics.h"

#include "base/numbers.h"

static const struct ccv_variable VARIABLES[] = {
    {CUCURV_ROLE_DENSITY, "mass", "density", 0},
    {CUCURV_ROLE_MOMENTUM_1, "momentum_1", "velocity_1", 0},
    {CUCURV_ROLE_MOMENTUM_2, "momentum_2", "velocity_2", 0},
    {CUCURV_ROLE_MOMENTUM_3, "momentum_3", "velocity_3", 0},
    {CUCURV_ROLE_ENERGY, "energy", "pressure", 0},
};

static int create_gas(int equations, double gamma, double sound_speed, cucurv_physics **physics) {
  bool rotating = equations == CUCURV_EQUATIONS_EULER_ROTATING || equations == CUCURV_EQUATIONS_ISOTHERMAL_ROTATING;
  size_t before_energy = rotating ? 4 : 3, variables = before_energy + (gamma > 1);
  TRY(cucurv_physics_create(variables, physics));
  cucurv_physics *gas = *physics;
  for (size_t k = 0; k < variables; k++) {
    const struct ccv_variable *variable = &VARIABLES[k < before_energy ? k : 4];
    (void)cucurv_physics_set_variable(gas, k, variable->role, variable->conserved, variable->primitive);
  }
  gas->is_gas = true;
  gas->equations = equations;
  gas->gamma = gamma;
  gas->sound_speed = sound_speed;
  return CUCURV_OK;
}

static int create_ideal(int equations, double gamma, cucurv_physics **physics) {
  REQUIRE(isfinite(gamma) && gamma > 1, "gamma is %s; it must be finite and above 1", ccv_digits(gamma).text);
  return create_gas(equations, gamma, 0, physics);
}

static int create_isothermal(int equations, double sound_speed, cucurv_physics **physics) {
  REQUIRE(ccv_is_positive(sound_speed), "the sound speed is %g; it must be positive and finite", sound_speed);
  return create_gas(equations, 1, sound_speed, physics);
}

int cucurv_physics_create_euler(double gamma, cucurv_physics **physics) {
  return create_ideal(CUCURV_EQUATIONS_EULER, gamma, physics);
}

int cucurv_physics_create_euler_rotating(double gamma, cucurv_physics **physics) {
  return create_ideal(CUCURV_EQUATIONS_EULER_ROTATING, gamma, physics);
}

int cucurv_physics_create_isothermal(double sound_speed, cucurv_physics **physics) {
  return create_isothermal(CUCURV_EQUATIONS_ISOTHERMAL, sound_speed, physics);
}

int cucurv_physics_create_isothermal_rotating(double sound_speed, cucurv_physics **physics) {
  return create_isothermal(CUCURV_EQUATIONS_ISOTHERMAL_ROTATING, sound_speed, physics);
}

int cucurv_physics_set_sound_speed_profile(cucurv_physics *physics, cucurv_profile_fn sound_speed, void *user) {
  NOT_NULL(physics);
  NOT_NULL(sound_speed);
  REQUIRE(ccv_is_isothermal(physics), "only an isothermal gas takes a sound speed profile");
  TRY(ccv_physics_require_unused(physics));
  physics->sound_speed = 0;
  physics->sound_speed_profile = sound_speed, physics->sound_speed_user = user;
  return CUCURV_OK;
}

int cucurv_physics_get_gamma(const cucurv_physics *physics, double *gamma) {
  NOT_NULL(physics);
  NOT_NULL(gamma);
  *gamma = physics->gamma;
  return CUCURV_OK;
}

int cucurv_physics_get_sound_speed(const cucurv_physics *physics, double *sound_speed) {
  NOT_NULL(physics);
  NOT_NULL(sound_speed);
  *sound_speed = physics->sound_speed;
  return CUCURV_OK;
}
