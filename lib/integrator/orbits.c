/* Orbital advection, after Masset (2000), in the conservative form of Mignone and others (2012).
 *
 * The sweep takes the fluxes along x2 through faces that move at their ring's mean velocity. Between the two halves of
 * a step, each ring is shifted by what those faces move in all of it: by whole cells exactly, and by the rest as a
 * flux. */
#include "boundary/shearing.h"
#include "integrator/integrator.h"

/* Neighbouring rings may slide past each other by this many cells in a step, and so by half as many while the stages
 * run. */
static const double MOST_SLIP = 2;

static void create_orbits(const struct ccv_model *model, struct ccv_orbits *orbits) {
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
  orbits->shifted.view = ccv_create_field(&orbits->shifted.pool, model);
}

int cucurv_integrator_set_orbital_advection(cucurv_integrator *integrator, int on) {
  NOT_NULL(integrator);
  const struct ccv_model *model = integrator->model;
  struct ccv_orbits made = {0};
  TRY(ccv_require_idle(model));
  if (on) {
    TRY(ccv_require_rings(model, "orbital advection"));
    TRY(ccv_physics_require_fluid(model->physics, "orbital advection"));
    create_orbits(model, &made);
  }
  int status = cucurv_mesh_agree(model->mesh, made.pool.status ? made.pool.status : made.shifted.pool.status);
  ccv_pool_free(status ? &made.pool : &integrator->orbits.pool);
  ccv_pool_free(status ? &made.shifted.pool : &integrator->orbits.shifted.pool);
  if (!status) integrator->orbits = made;
  return status;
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

int ccv_find_orbits(cucurv_integrator *integrator, struct ccv_view field, double *max_step) {
  const struct ccv_model *model = integrator->model;
  const ptrdiff_t n = model->mesh->cells[0];
  double *turning = integrator->orbits.turning;
  find_velocities(model, field, integrator->orbits.orbital_velocity, integrator->orbits.mass);
  for (ptrdiff_t i = 0; i < n; i++) /* as the sweep's own flux would carry the gas */
    turning[i] = integrator->orbits.orbital_velocity[i] * ccv_metric_at(model->mesh, CCV_AREA_2, i, 0) *
                 ccv_metric_at(model->mesh, CCV_PER_VOLUME, i, 0);
  double own[2] = {turning[0], turning[n - 1]}, beyond[2] = {own[0], own[1]};
  TRY(ccv_exchange(model->mesh, 0, ccv_is_periodic(model, 0), 1, (double *[]){own, own + 1},
                   (double *[]){beyond, beyond + 1}));
  for (int side = 0; ccv_is_sheared(model) && side < 2; side++)
    if (ccv_touches(model->mesh, side))
      beyond[side] += (side ? -1 : 1) * ccv_boundaries_of(model)->sliding_speed / model->mesh->spacing[1];
  double slip = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    double averaging_factor = integrator->rings.averaging_factor ? integrator->rings.averaging_factor[i] : 1;
    slip = ccv_max(slip, averaging_factor * fabs(turning[i] - (i ? turning[i - 1] : beyond[0])));
    slip = ccv_max(slip, averaging_factor * fabs(turning[i] - (i + 1 < n ? turning[i + 1] : beyond[1])));
  }
  TRY(cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, 1, &slip));
  *max_step = slip > 0 ? MOST_SLIP / slip : INFINITY;
  return CUCURV_OK;
}

struct shift {
  const cucurv_integrator *integrator;
  struct ccv_view from, to;
  ptrdiff_t bands;
};

/* The mean over the part of a cell that leaves it, from the quartic through five averages. */
static void weigh_ring(const struct ccv_orbits *orbits, ptrdiff_t i) {
  const double x = fabs(orbits->part[i]), stays = (1 - x) / 120;
  orbits->weight[0][i] = -stays * (2 - x) * (1 + x) * (2 + x);
  orbits->weight[1][i] = stays * (1 + x) * (2 + x) * (11 - 3 * x);
  orbits->weight[2][i] = stays * (2 - x) * (3 - x) * (8 + 3 * x);
  orbits->weight[3][i] = -stays * (2 - x) * (3 - x) * (1 + x);
}

static void split_distances(const cucurv_integrator *integrator, double duration) {
  const struct ccv_orbits *orbits = &integrator->orbits;
  const ptrdiff_t *cells = integrator->model->mesh->cells;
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
  const struct ccv_orbits *orbits = &shift->integrator->orbits;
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
 * was such a ring, and whether any cell is inadmissible. */
static int flatten_rings(cucurv_integrator *integrator, struct ccv_view field, bool *is_flattened, bool *is_faulty) {
  const struct ccv_orbits *orbits = &integrator->orbits;
  const ptrdiff_t *cells = integrator->model->mesh->cells;
  TRY(ccv_check_columns(integrator, field, (struct ccv_span){0, cells[0]}));
  TRY(ccv_review_columns(integrator, field));
  *is_flattened = *is_faulty = false;
  for (ptrdiff_t i = 0; i < cells[0]; i++) {
    if (integrator->ring_trouble[i] != CCV_TROUBLED_ALL) continue;
    *is_faulty = true;
    if (orbits->weight[CCV_SHIFT_RADIUS][i] == 0) continue;
    for (int k = 0; k < 2 * CCV_SHIFT_RADIUS; k++) orbits->weight[k][i] = 0;
    *is_flattened = true;
    integrator->tally.count[CUCURV_COUNTER_FIRST_ORDER] += (double)cells[1];
  }
  return CUCURV_OK;
}

/* The shift keeps the density positive and the tracers in their range, which is all that an isothermal gas needs. */
static int shift_block(cucurv_integrator *integrator, const struct shift *shift, bool *is_faulty) {
  const struct ccv_model *model = integrator->model;
  for (bool again = true; again;) {
    ccv_clear_suspects(integrator);
    TRY(ccv_for_rows(model, shift->bands, shift_band, shift));
    if (ccv_is_isothermal(model->physics)) break;
    TRY(flatten_rings(integrator, shift->to, &again, is_faulty));
  }
  return CUCURV_OK;
}

int ccv_shift_orbits(cucurv_integrator *integrator, struct ccv_view from, double duration, struct ccv_view to) {
  const struct ccv_model *model = integrator->model;
  const struct shift shift = {integrator, from, to, ccv_min_index(model->threads, model->mesh->cells[1])};
  bool is_faulty = false;
  split_distances(integrator, duration);
  TRY(cucurv_mesh_agree(model->mesh, shift_block(integrator, &shift, &is_faulty)));
  TRY(ccv_reduce_flags(model->mesh, 1, &is_faulty));
  return is_faulty ? ccv_name_fault(model, to) : CUCURV_OK;
}
