/* The bodies' part in a step. The gas kicks them for half of it; they drift for all of it, and each
 * stage's potential has them where they then are; and the gas kicks them for the other half. */
#include "terms/bodies/bodies.h"
#include "terms/self_gravity.h"

#include <string.h>

static void copy_list(const struct ccv_body_list *from, struct ccv_body_list *to) {
  to->count = from->count;
  memmove(to->body, from->body, from->count * sizeof *from->body);
}

void ccv_complete_bodies(const struct ccv_bodies *bodies, const struct ccv_body_list *from, struct ccv_body_list *to) {
  copy_list(from, to);
  for (; to->count < bodies->added.count; to->count++) to->body[to->count] = bodies->added.body[to->count];
}

/* The potential serves again for the same time, so it is dropped if the bodies are now elsewhere at that time. */
static void check_potential(const struct ccv_bodies *bodies, struct ccv_model *model, const struct ccv_body_list *list,
                            double time) {
  bool holds = ccv_potentials_of(model)->time == time && list->count == bodies->shown.count;
  for (size_t k = 0; holds && k < list->count; k++) {
    const struct ccv_body *body = &list->body[k], *shown = &bodies->shown.body[k];
    holds = body->gm == shown->gm;
    for (int c = 0; c < 3; c++) holds &= body->position[c] == shown->position[c];
  }
  if (!holds) ccv_potentials_of(model)->time = NAN;
}

static int check_places(const struct ccv_model *model, const struct ccv_body_list *list) {
  for (size_t k = 0; k < list->count; k++) {
    TRY(ccv_require_no_own_image(model, k, &list->body[k]));
    if (ccv_meets_gas(&list->body[k], &ccv_bodies_of(model)->settings[k]))
      TRY(ccv_require_resolved(model, k, &list->body[k]));
  }
  return CUCURV_OK;
}

static int load_state(void *data, struct ccv_model *model, const void *memory, double time) {
  struct ccv_bodies *bodies = data;
  REQUIRE(memory, "the scheme has bodies, which belong to a state, and this call has none; a host that steps the gas "
                  "itself gives their gravity with cucurv_scheme_add_moving_potential()");
  TRY(ccv_require_falling_mass(model));
  ccv_complete_bodies(bodies, memory, &bodies->start);
  bodies->time = bodies->end = time;
  bodies->max_step = INFINITY;
  bodies->knows_max_step = false;
  ccv_terms_of(model)->wants_mean_density = false;
  for (size_t k = 0; k < bodies->start.count; k++) {
    ccv_terms_of(model)->wants_mean_density |= bodies->settings[k].feels_gas;
    bodies->start_wells[k] = ccv_well_of(&bodies->start.body[k], &bodies->settings[k]);
  }
  check_potential(bodies, model, &bodies->start, time);
  return check_places(model, &bodies->start);
}

static int kick(const struct ccv_bodies *bodies, const struct ccv_model *model, const struct ccv_stage_input *gas,
                struct ccv_body_list *list) {
  bool knows_mesh = false;
  double on_mesh[3] = {0}, pull[3];
  for (size_t k = 0; k < list->count; k++) {
    if (!bodies->settings[k].feels_gas) continue;
    REQUIRE(ccv_gravitational_constant(model) > 0,
            "body %zu feels the gas, which needs the gravitational constant; call "
            "cucurv_scheme_set_gravitational_constant()",
            k);
    if (!knows_mesh) TRY(ccv_find_pull_on_mesh(model, gas->field, on_mesh));
    knows_mesh = true;
    TRY(ccv_find_pull_on_body(model, gas, list, k, pull));
    double *velocity = list->body[k].velocity;
    for (int c = 0; c < 3; c++)
      velocity[c] += 0.5 * bodies->dt * (ccv_gravitational_constant(model) * (pull[c] - on_mesh[c]));
    if (!isfinite(ccv_length(velocity)))
      return ccv_fail(CUCURV_ERROR_UNPHYSICAL, "the velocity of body %zu overflows, t = %.9g", k, gas->time);
  }
  return CUCURV_OK;
}

static int begin_step(void *data, struct ccv_model *model, const struct ccv_stage_input *start, double dt, double end) {
  struct ccv_bodies *bodies = data;
  bodies->dt = dt;
  bodies->end = end;
  check_potential(bodies, model, &bodies->start, start->time); /* an earlier attempt had other paths */
  copy_list(&bodies->start, &bodies->kicked);
  TRY(kick(bodies, model, start, &bodies->kicked));
  copy_list(&bodies->kicked, &bodies->drifted);
  TRY(ccv_drift_bodies(model, &bodies->drifted, bodies->time, dt));
  const int status = check_places(model, &bodies->drifted);
  if (status) ccv_append_error("; it gets there by t = %.9g", end);
  return status;
}

static int end_step(void *data, const struct ccv_model *model, const struct ccv_stage_input *end) {
  struct ccv_bodies *bodies = data;
  return kick(bodies, model, end, &bodies->drifted);
}

static void store_state(const void *data, void *memory) {
  copy_list(&((const struct ccv_bodies *)data)->drifted, memory);
}

static int limit_travel(const void *data, const struct ccv_row *row) {
  const struct ccv_bodies *bodies = data;
  const double max_step = bodies->knows_max_step ? bodies->max_step : ccv_find_travel_step(bodies, row);
  *row->max_step = ccv_min(*row->max_step, max_step);
  if (bodies->knows_max_step) return CUCURV_OK;
#ifdef _OPENMP
#pragma omp critical(ccv_travel)
#endif
  ccv_bodies_of(row->model)->max_step = ccv_min(bodies->max_step, max_step);
  return CUCURV_OK;
}

static int end_stage(void *data, const struct ccv_model *model, struct ccv_sum *sums) {
  (void)model, (void)sums;
  ((struct ccv_bodies *)data)->knows_max_step = true;
  return CUCURV_OK;
}

static int add_potential(void *data, const struct ccv_model *model, const struct ccv_stage_input *input,
                         struct ccv_potential *sum) {
  struct ccv_bodies *bodies = data;
  struct ccv_body_list *list = &bodies->shown;
  const bool at_start = input->time == bodies->time, at_end = input->time == bodies->end;
  copy_list(at_start ? &bodies->start : at_end ? &bodies->drifted : &bodies->kicked, list);
  if (!at_start && !at_end) TRY(ccv_drift_bodies(model, list, bodies->time, input->time - bodies->time));
  struct ccv_well well[CCV_MAX_BODIES];
  for (size_t k = 0; k < list->count; k++) {
    well[k] = ccv_well_of(&list->body[k], &bodies->settings[k]);
    well[k].gm = list->body[k].gm * ccv_grown_part(&bodies->settings[k], input->time);
  }
  ccv_find_mesh_acceleration(model, list, input->time, well[0].slope);
  return ccv_add_wells(model, list->count, well, sum);
}

static void destroy(void *data) { ccv_pool_free(&((struct ccv_bodies *)data)->places.pool); }

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  const struct ccv_bodies *bodies = data;
  ccv_list_flag(listing, "indirect_term", bodies->has_indirect_term);
  for (size_t k = 0; k < bodies->added.count; k++) {
    const struct ccv_body_settings *settings = &bodies->settings[k];
    ccv_list_under(listing, "body", (ptrdiff_t)k);
    ccv_list_numbers(listing, "softening", 1, &settings->softening);
    ccv_list_number(listing, "softening_radius", settings->softening_radius);
    ccv_list_number(listing, "flaring_index", settings->flaring_index);
    ccv_list_number(listing, "hill_taper", settings->hill_taper);
    ccv_list_number(listing, "growth_time", settings->growth_time);
    ccv_list_flag(listing, "feels_gas", settings->feels_gas);
  }
}

const struct ccv_term ccv_bodies_term = {.name = "a body",
                                         .size = sizeof(struct ccv_bodies),
                                         .state_size = sizeof(struct ccv_body_list),
                                         .traits = CCV_KEEPS_POTENTIAL,
                                         .add_potential = add_potential,
                                         .add_rates = limit_travel,
                                         .end_stage = end_stage,
                                         .load_state = load_state,
                                         .begin_step = begin_step,
                                         .end_step = end_step,
                                         .store_state = store_state,
                                         .destroy = destroy,
                                         .list_settings = list_settings};
