/* What the host says of a scheme's bodies. */
#include "terms/bodies/bodies.h"

#include <cucurv/bodies.h>

int ccv_require_body(const struct ccv_model *model, size_t body) {
  const size_t count = ccv_bodies_of(model)->added.count;
  REQUIRE(body < count, "there is no body %zu; the scheme has %zu, counted from 0", body, count);
  return CUCURV_OK;
}

static int put_on_axis(double vector[3], double scale, const char *name) {
  REQUIRE(hypot(vector[CCV_X], vector[CCV_Y]) <= CCV_MISALIGNMENT * scale,
          "the grid is symmetric about the Z axis, so a body must stay on it, but the %s (X, Y, Z) is (%g, %g, %g)",
          name, vector[0], vector[1], vector[2]);
  vector[CCV_X] = vector[CCV_Y] = 0;
  return CUCURV_OK;
}

int ccv_make_body(const struct ccv_model *model, const struct ccv_places *places, double gm, const double position[3],
                  const double velocity[3], struct ccv_body *body) {
  REQUIRE(isfinite(gm) && gm >= 0, "gm is %g; it must be finite, and zero or more", gm);
  TRY(ccv_require_finite(position, "position"));
  TRY(ccv_require_finite(velocity, "velocity"));
  *body = (struct ccv_body){gm, {position[0], position[1], position[2]}, {velocity[0], velocity[1], velocity[2]}};
  if (places->is_axisymmetric) {
    TRY(put_on_axis(body->position, places->extent, "position"));
    return put_on_axis(body->velocity, ccv_length(velocity), "velocity");
  }
  REQUIRE(model->physics->momentum[2] == CCV_NONE || !(ccv_points_along(&places->probes, position, true, 2) ||
                                                       ccv_points_along(&places->probes, velocity, false, 2)),
          "a body at the position (X, Y, Z) = (%g, %g, %g), with the velocity (%g, %g, %g), leaves the grid's plane, "
          "but gravity cannot act on the momentum along x3",
          position[0], position[1], position[2], velocity[0], velocity[1], velocity[2]);
  return CUCURV_OK;
}

int cucurv_scheme_add_body(cucurv_scheme *scheme, double gm, const double position[3], const double velocity[3],
                           double softening, size_t *body) {
  NOT_NULL(scheme);
  NOT_NULL(position);
  NOT_NULL(velocity);
  NOT_NULL(body);
  struct ccv_model *model = ccv_model_of(scheme);
  struct ccv_bodies *bodies = ccv_bodies_of(model);
  const size_t count = bodies->added.count;
  TRY(ccv_require_idle(model));
  TRY(ccv_physics_require_fluid(model->physics, "a body"));
  TRY(ccv_geometry_require_positions(model->mesh->geometry, "a body"));
  REQUIRE(isfinite(softening) && softening >= 0, "the softening is %g; it must be finite, and zero or more", softening);
  REQUIRE(count < CCV_MAX_BODIES, "a scheme can have at most %d bodies", CCV_MAX_BODIES);
  TRY(ccv_find_places(model, &bodies->places));
  TRY(ccv_make_body(model, &bodies->places, gm, position, velocity, &bodies->added.body[count]));
  TRY(ccv_let_potential_move(model));
  bodies->settings[count].softening = softening;
  *body = bodies->added.count++;
  ccv_switch_term(model, &ccv_bodies_term, true);
  return CUCURV_OK;
}

int cucurv_scheme_get_body_count(const cucurv_scheme *scheme, size_t *count) {
  NOT_NULL(scheme);
  NOT_NULL(count);
  *count = ccv_bodies_of(ccv_model_of(scheme))->added.count;
  return CUCURV_OK;
}

static struct ccv_body_settings *settings_of(const cucurv_scheme *scheme, size_t body) {
  return &ccv_bodies_of(ccv_model_of(scheme))->settings[body];
}

int cucurv_scheme_get_body_softening(const cucurv_scheme *scheme, size_t body, double *softening) {
  NOT_NULL(scheme);
  NOT_NULL(softening);
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  *softening = settings_of(scheme, body)->softening;
  return CUCURV_OK;
}

int cucurv_scheme_set_body_softening_law(cucurv_scheme *scheme, size_t body, double radius, double flaring_index) {
  NOT_NULL(scheme);
  TRY(ccv_require_idle(ccv_model_of(scheme)));
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  REQUIRE(isfinite(radius) && radius >= 0, "the softening's radius is %g; it must be finite, and zero or more", radius);
  REQUIRE(isfinite(flaring_index) && fabs(flaring_index) <= 1, "the flaring index is %g; it must be from -1 to 1",
          flaring_index);
  REQUIRE(radius > 0 || flaring_index == 0, "a flaring index needs the radius at which the softening is given");
  settings_of(scheme, body)->softening_radius = radius;
  settings_of(scheme, body)->flaring_index = flaring_index;
  ccv_switch_term(ccv_model_of(scheme), &ccv_bodies_term, true);
  return CUCURV_OK;
}

int cucurv_scheme_get_body_softening_law(const cucurv_scheme *scheme, size_t body, double *radius,
                                         double *flaring_index) {
  NOT_NULL(scheme);
  NOT_NULL(radius);
  NOT_NULL(flaring_index);
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  *radius = settings_of(scheme, body)->softening_radius;
  *flaring_index = settings_of(scheme, body)->flaring_index;
  return CUCURV_OK;
}

int cucurv_scheme_set_body_hill_taper(cucurv_scheme *scheme, size_t body, double hill_radii) {
  NOT_NULL(scheme);
  TRY(ccv_require_idle(ccv_model_of(scheme)));
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  REQUIRE(isfinite(hill_radii) && hill_radii >= 0, "the Hill taper is %g; it must be finite, and zero or more",
          hill_radii);
  settings_of(scheme, body)->hill_taper = hill_radii;
  return CUCURV_OK;
}

int cucurv_scheme_get_body_hill_taper(const cucurv_scheme *scheme, size_t body, double *hill_radii) {
  NOT_NULL(scheme);
  NOT_NULL(hill_radii);
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  *hill_radii = settings_of(scheme, body)->hill_taper;
  return CUCURV_OK;
}

int cucurv_scheme_set_body_growth_time(cucurv_scheme *scheme, size_t body, double growth_time) {
  NOT_NULL(scheme);
  TRY(ccv_require_idle(ccv_model_of(scheme)));
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  REQUIRE(isfinite(growth_time) && growth_time >= 0, "the growth time is %g; it must be finite, and zero or more",
          growth_time);
  settings_of(scheme, body)->growth_time = growth_time;
  ccv_switch_term(ccv_model_of(scheme), &ccv_bodies_term, true);
  return CUCURV_OK;
}

int cucurv_scheme_get_body_growth_time(const cucurv_scheme *scheme, size_t body, double *growth_time) {
  NOT_NULL(scheme);
  NOT_NULL(growth_time);
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  *growth_time = settings_of(scheme, body)->growth_time;
  return CUCURV_OK;
}

int cucurv_scheme_set_body_feels_gas(cucurv_scheme *scheme, size_t body, int on) {
  NOT_NULL(scheme);
  TRY(ccv_require_idle(ccv_model_of(scheme)));
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  settings_of(scheme, body)->feels_gas = on != 0;
  return CUCURV_OK;
}

int cucurv_scheme_get_body_feels_gas(const cucurv_scheme *scheme, size_t body, int *on) {
  NOT_NULL(scheme);
  NOT_NULL(on);
  TRY(ccv_require_body(ccv_model_of(scheme), body));
  *on = settings_of(scheme, body)->feels_gas;
  return CUCURV_OK;
}

int cucurv_scheme_set_indirect_term(cucurv_scheme *scheme, int on) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  /* Without positions there is no point mass either, and a step is refused. */
  if (on && model->mesh->geometry->position) TRY(ccv_find_places(model, &ccv_bodies_of(model)->places));
  ccv_bodies_of(model)->has_indirect_term = on != 0;
  ccv_switch_indirect_term(model);
  ccv_switch_term(model, &ccv_bodies_term, ccv_bodies_of(model)->added.count > 0);
  return CUCURV_OK;
}

int cucurv_scheme_get_indirect_term(const cucurv_scheme *scheme, int *on) {
  NOT_NULL(scheme);
  NOT_NULL(on);
  *on = ccv_bodies_of(ccv_model_of(scheme))->has_indirect_term;
  return CUCURV_OK;
}
