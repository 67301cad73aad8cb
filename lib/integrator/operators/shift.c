/* Orbital advection, after Masset (2000), in the conservative form of Mignone and others (2012).
 *
 * The sweep takes the fluxes along x2 through faces that move at their ring's mean velocity. Between the two halves of
 * a step, each ring is shifted by what those faces move in all of it: by whole cells exactly, and by the rest as a
 * flux. */
#include "integrator/operators/rings.h"

/* Neighbouring rings may slide past each other by this many cells in a step, and so by half as many while the stages
 * run. */
static const double MOST_SLIP = 2;

extern const struct ccv_operator ccv_shift_operator;

struct orbits {
  struct ccv_pool pool;
  double *orbital_velocity;                    /* for each ring, its mean velocity; NULL if orbital advection is off */
  double *mass, *turning;                      /* the second in cells per unit of time */
  double *part, *weight[2 * CCV_SHIFT_RADIUS]; /* of the shift */
  struct ccv_jump *jumps;
  struct ccv_view shifted;
  struct ccv_view mean_density; /* in the place of every variable */
};

static void create_orbits(const struct ccv_model *model, struct orbits *orbits) {
  const size_t rings = (size_t)model->mesh->cells[0];
  double **lines[] = {&orbits->orbital_velocity, &orbits->mass, &orbits->turning, &orbits->part};
  for (size_t k = 0; k < sizeof lines / sizeof *lines; k++)
    *lines[k] = ccv_pool_doubles(&orbits->pool, 0, rings + CCV_MARGIN);
  for (int k = 0; k < 2 * CCV_SHIFT_RADIUS; k++)
    orbits->weight[k] = ccv_pool_doubles(&orbits->pool, 0, rings + CCV_MARGIN);
  orbits->jumps = ccv_pool_take(&orbits->pool, rings, sizeof *orbits->jumps);
  const ptrdiff_t pitch = ccv_round_up(model->mesh->cells[0], CCV_LANES);
  orbits->mean_density =
      (struct ccv_view){ccv_pool_doubles(&orbits->pool, 0, (size_t)(pitch * model->mesh->cells[1])), {1, pitch, 0}};
  orbits->shifted = ccv_create_field(&orbits->pool, model);
}

int cucurv_integrator_set_orbital_advection(cucurv_integrator *integrator, int on) {
  NOT_NULL(integrator);
  const struct ccv_model *model = integrator->model;
  struct orbits made = {0};
  TRY(ccv_require_idle(model));
  if (on) {
    TRY(ccv_require_rings(model, "orbital advection"));
    TRY(ccv_physics_require_fluid(model->physics, "orbital advection"));
    create_orbits(model, &made);
  }
  struct orbits *orbits = ccv_change_operator(integrator, &ccv_shift_operator);
  const int status = cucurv_mesh_agree(model->mesh, made.pool.status);
  ccv_pool_free(status ? &made.pool : &orbits->pool);
  if (!status) *orbits = made;
  return status;
}

static bool is_on(const void *data, const cucurv_integrator *integrator) {
  (void)integrator;
  return ((const struct orbits *)data)->orbital_velocity;
}

bool ccv_shifts_orbits(const cucurv_integrator *integrator) {
  return is_on(ccv_operator_data(integrator, &ccv_shift_operator), integrator);
}

int cucurv_integrator_get_orbital_advection(const cucurv_integrator *integrator, int *on) {
  NOT_NULL(integrator);
  NOT_NULL(on);
  *on = ccv_shifts_orbits(integrator);
  return CUCURV_OK;
}

static void find_velocities(const struct ccv_model *model, struct ccv_view field, double *orbital_velocity,
                            double *mass) {
  const ptrdiff_t n = model->mesh->cells[0];
  for (ptrdiff_t i = 0; i < n; i++) orbital_velocity[i] = mass[i] = 0;
  for (ptrdiff_t j = 0; j < model->mesh->cells[1]; j++) {
    model->kernel->add_scaled(orbital_velocity, 1,
                              ccv_view_at(field, 0, j) + model->physics->momentum[1] * field.stride[2], n,
                              orbital_velocity);
    model->kernel->add_scaled(mass, 1, ccv_view_at(field, 0, j) + model->physics->density * field.stride[2], n, mass);
  }
  /* A state that is not admissible is named by the sweep. */
  for (ptrdiff_t i = 0; i < n; i++)
    orbital_velocity[i] = ccv_is_positive(mass[i]) && isfinite(orbital_velocity[i]) ? orbital_velocity[i] / mass[i] : 0;
}

static int begin(void *data, struct ccv_step *step, struct ccv_place place) {
  (void)place;
  const struct orbits *orbits = data;
  const struct ccv_model *model = step->integrator->model;
  TRY(ccv_require_closed_rings(model));
  find_velocities(model, step->start, orbits->orbital_velocity, orbits->mass);
  for (ptrdiff_t i = 0; i < model->mesh->cells[0]; i++) /* as the sweep's own flux would carry the gas */
    orbits->turning[i] = orbits->orbital_velocity[i] * ccv_metric_at(model->mesh, CCV_AREA_2, i, 0) *
                         ccv_metric_at(model->mesh, CCV_PER_VOLUME, i, 0);
  step->sweep.orbital_velocity = orbits->orbital_velocity;
  if (ccv_terms_of(model)->wants_mean_density) step->mean_density = orbits->mean_density;
  return CUCURV_OK;
}

/* The longest step in which neighbouring rings stay side by side. */
static int limit(void *data, struct ccv_step *step, double *max_step) {
  const struct ccv_model *model = step->integrator->model;
  const ptrdiff_t n = model->mesh->cells[0];
  const double *turning = ((const struct orbits *)data)->turning;
  double own[2] = {turning[0], turning[n - 1]}, beyond[2] = {own[0], own[1]};
  TRY(ccv_exchange(model->mesh, 0, ccv_is_periodic(model, 0), 1, (double *[]){own, own + 1},
                   (double *[]){beyond, beyond + 1}));
  for (int side = 0; ccv_is_sheared(model) && side < 2; side++)
    if (ccv_touches(model->mesh, side))
      beyond[side] += (side ? -1 : 1) * ccv_boundaries_of(model)->sliding_speed / model->mesh->spacing[1];
  double slip = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    double averaging_factor = step->sweep.averaging_factor ? step->sweep.averaging_factor[i] : 1;
    slip = ccv_max(slip, averaging_factor * fabs(turning[i] - (i ? turning[i - 1] : beyond[0])));
    slip = ccv_max(slip, averaging_factor * fabs(turning[i] - (i + 1 < n ? turning[i + 1] : beyond[1])));
  }
  TRY(cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, 1, &slip));
  *max_step = slip > 0 ? MOST_SLIP / slip : INFINITY;
  return CUCURV_OK;
}

static int blame(const void *data, const struct ccv_step *step) {
  (void)data, (void)step;
  ccv_append_error("; the shear between two rings limits it, under orbital advection");
  return CUCURV_ERROR_UNPHYSICAL;
}

struct shift {
  cucurv_integrator *integrator;
  const struct orbits *orbits;
  struct ccv_view from, to;
  ptrdiff_t bands;
};

/* The mean over the part of a cell that leaves it, from the quartic through five averages. */
static void weigh_ring(const struct orbits *orbits, ptrdiff_t i) {
  const double x = fabs(orbits->part[i]), stays = (1 - x) / 120;
  orbits->weight[0][i] = -stays * (2 - x) * (1 + x) * (2 + x);
  orbits->weight[1][i] = stays * (1 + x) * (2 + x) * (11 - 3 * x);
  orbits->weight[2][i] = stays * (2 - x) * (3 - x) * (8 + 3 * x);
  orbits->weight[3][i] = -stays * (2 - x) * (3 - x) * (1 + x);
}

static void split_distances(const struct orbits *orbits, const ptrdiff_t cells[2], double duration) {
  struct ccv_jump *jump = orbits->jumps;
  for (ptrdiff_t i = 0; i < cells[0]; i++) {
    const double distance = orbits->turning[i] * duration, whole = round(distance);
    const ptrdiff_t rows = ccv_wrap((ptrdiff_t)fmod(whole, (double)cells[1]), cells[1]);
    orbits->part[i] = distance - whole;
    weigh_ring(orbits, i);
    jump += i && rows != jump->rows;
    *jump = (struct ccv_jump){i + 1, rows};
  }
}

static void shift_tile(const struct shift *shift, const struct ccv_row *room, struct ccv_span columns,
                       ptrdiff_t first_row, ptrdiff_t end_row) {
  const cucurv_physics *physics = room->model->physics;
  const struct orbits *orbits = shift->orbits;
  const ptrdiff_t rows = room->model->mesh->cells[1], i = columns.first;
  struct ccv_shift row = {.n = columns.end - i,
                          .own = physics->own,
                          .variables = physics->variables,
                          .density = physics->density,
                          .momentum = physics->momentum[1],
                          .energy = physics->energy,
                          .part = orbits->part + i,
                          .velocity = orbits->orbital_velocity + i,
                          .pitch = shift->from.stride[2],
                          .flux = room->batch->spare[0],
                          .out = room->rate,
                          .groups = &room->model->tracer_groups,
                          .fractions = room->batch->primitive[0]};
  for (int k = 0; k < 2 * CCV_SHIFT_RADIUS; k++) row.weight[k] = orbits->weight[k] + i;
  const struct ccv_jump *jump = orbits->jumps;
  while (jump->end <= i) jump++;
  for (ptrdiff_t k = 0; k < physics->variables; k++) room->kernel->fill_line(0, row.n, row.flux + k * CCV_LINE);
  for (ptrdiff_t j = first_row - 1; j < end_row; j++) { /* the row before gives the first fluxes */
    for (int k = 0; k < CCV_SHIFT_ROWS; k++)
      row.row[k] = ccv_view_at(shift->from, i, ccv_wrap(j - CCV_SHIFT_RADIUS + k, rows));
    room->kernel->shift_row(&row);
    if (j >= first_row)
      room->kernel->scatter_row((struct ccv_lines){row.out, CCV_LINE}, physics->variables, columns, jump, j, rows,
                                shift->to.stride[1], ccv_view_row(shift->to, 0, 0));
  }
}

static int shift_band(const void *context, ptrdiff_t band) {
  const struct shift *shift = context;
  const struct ccv_model *model = shift->integrator->model;
  const ptrdiff_t *cells = model->mesh->cells;
  for (ptrdiff_t i = 0; i < cells[0]; i += CCV_TILE)
    shift_tile(shift, ccv_thread_row(shift->integrator->scheme->sweeper, (int)band),
               (struct ccv_span){i, ccv_min_index(i + CCV_TILE, cells[0])}, cells[1] * band / shift->bands,
               cells[1] * (band + 1) / shift->bands);
  return CUCURV_OK;
}

/* Takes the slopes from the rings that have an inadmissible cell; without them the shift is convex. Tells whether there
 * was such a ring. */
static int flatten_rings(const struct shift *shift, bool *is_flattened) {
  cucurv_integrator *integrator = shift->integrator;
  double *const *weight = shift->orbits->weight;
  const ptrdiff_t *cells = integrator->model->mesh->cells;
  TRY(ccv_check_columns(integrator, shift->to, (struct ccv_span){0, cells[0]}));
  TRY(ccv_review_columns(integrator, shift->to));
  *is_flattened = false;
  for (ptrdiff_t i = 0; i < cells[0]; i++) {
    if (integrator->review.worst_in_column[i] != CCV_TROUBLED_ALL || weight[CCV_SHIFT_RADIUS][i] == 0) continue;
    for (int k = 0; k < 2 * CCV_SHIFT_RADIUS; k++) weight[k][i] = 0;
    *is_flattened = true;
    integrator->tally.count[CUCURV_COUNTER_FIRST_ORDER] += (double)cells[1];
  }
  return CUCURV_OK;
}

/* The shift keeps the density positive and the tracers in their range, which is all that a barotropic gas needs. */
static int shift_block(const struct shift *shift) {
  const struct ccv_model *model = shift->integrator->model;
  for (bool again = true; again;) {
    ccv_clear_suspects(shift->integrator);
    TRY(ccv_for_rows(model, shift->bands, shift_band, shift));
    if (ccv_is_barotropic(model->physics)) break;
    TRY(flatten_rings(shift, &again));
  }
  return CUCURV_OK;
}

static int advance(void *data, struct ccv_step *step, const struct ccv_turn *turn) {
  const struct orbits *orbits = data;
  const struct ccv_model *model = step->integrator->model;
  const struct shift shift = {step->integrator, orbits, step->field, orbits->shifted,
                              ccv_min_index(model->threads, model->mesh->cells[1])};
  split_distances(orbits, model->mesh->cells, turn->duration);
  TRY(cucurv_mesh_agree(model->mesh, shift_block(&shift)));
  step->field = orbits->shifted;
  return ccv_rescue(step, &(struct ccv_result){.field = step->field, .skips_floors = true});
}

static void list_settings(const void *data, struct ccv_listing *listing) {
  ccv_list_flag(listing, "integrator.orbital_advection", is_on(data, NULL));
}

static void destroy(void *data) { ccv_pool_free(&((struct orbits *)data)->pool); }

const struct ccv_operator ccv_shift_operator = {.size = sizeof(struct orbits),
                                                .is_on = is_on,
                                                .begin = begin,
                                                .limit = limit,
                                                .blame = blame,
                                                .advance = advance,
                                                .list_settings = list_settings,
                                                .destroy = destroy};
