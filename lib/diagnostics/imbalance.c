/* How far an equilibrium is from balance: its residual beside the terms that should cancel in it, and beside the
 * truncation error that differences of the field and of the metric lead one to expect. */
#include "scheme/scheme.h"
#include "terms/equilibrium/equilibrium.h"
#include "terms/frame.h"
#include "terms/sheet/sheet.h"

#include <cucurv/diagnostics.h>

/* A cell of the equilibrium. */
struct cell {
  const struct ccv_model *model;
  ptrdiff_t at[2];
  double speed[2];    /* of the fastest wave along a direction */
  double velocity[3]; /* its size along each */
  double density;     /* 1 for a physics without one */
};

/* The sizes of a variable's first three differences along a direction, its own greatest, and the least of
 * it in the cell and its two neighbours. */
struct differences {
  double order[3], greatest, least;
};

/* The size of some terms of a rate of change, and their truncation error. */
struct terms {
  double size, error;
};

struct finding {
  double excess, number, imbalance, truncation;
};

static double term_at(const struct cell *cell, int term) {
  return ccv_metric_at(cell->model->mesh, term, cell->at[0], cell->at[1]);
}

static double beside(const struct cell *cell, const struct ccv_table *table, int d, ptrdiff_t step) {
  return ccv_table_across(table, d, cell->at[d] + step, cell->at[!d]);
}

static struct differences differences_of(const struct cell *cell, ptrdiff_t var, int d) {
  const double unit =
      var == cell->model->physics->momentum[2] && ccv_is_angular(cell->model) ? 1 / term_at(cell, CCV_PER_H3) : 1;
  const struct ccv_table *table = &ccv_equilibrium_of(cell->model)->var[var];
  struct differences found = {{0}, 0, 0};
  double w[5];
  for (ptrdiff_t k = 0; k < 5; k++) {
    w[k] = unit * beside(cell, table, d, k - 2);
    found.greatest = ccv_max(found.greatest, fabs(w[k]));
  }
  found.order[0] = ccv_max(fabs(w[3] - w[2]), fabs(w[2] - w[1]));
  found.order[1] = fabs((w[3] + w[1]) - 2 * w[2]);
  found.order[2] = ccv_max(fabs((w[4] - w[1]) - 3 * (w[3] - w[2])), fabs((w[3] - w[0]) - 3 * (w[2] - w[1])));
  found.least = ccv_min(ccv_min(w[1], w[2]), w[3]);
  /* The trapezoidal rule averages across the direction too. */
  for (ptrdiff_t step = -1; ccv_has_corners(cell->model->mesh) && step <= 1; step += 2) {
    double change[3];
    for (ptrdiff_t k = 0; k < 3; k++)
      change[k] = ccv_table_across(table, d, cell->at[d] + step, cell->at[!d] + k - 1) -
                  ccv_table_across(table, d, cell->at[d], cell->at[!d] + k - 1);
    found.order[2] = ccv_max(found.order[2], unit * fabs((change[0] + change[2]) - 2 * change[1]));
  }
  return found;
}

static int component_of(const cucurv_physics *physics, ptrdiff_t var) {
  for (int c = 0; c < 3; c++)
    if (physics->momentum[c] == var && physics->density != CCV_NONE) return c;
  return CCV_NONE;
}

/* The share of the flux along a direction that moves with the gas. Of a custom physics nothing is known. */
static double advected_share(const struct cell *cell, int d) {
  return cell->model->physics->eos ? cell->velocity[d] / cell->speed[d] : 1;
}

/* The greatest differences of any variable along a direction, relative to the flux that they enter. */
static void find_roughness(const struct cell *cell, int d, double roughness[3]) {
  const struct ccv_model *model = cell->model;
  roughness[0] = roughness[1] = roughness[2] = 0;
  for (ptrdiff_t var = 0; var < model->own_reconstructed; var++) {
    const struct differences found = differences_of(cell, var, d);
    const int component = component_of(model->physics, var);
    const double weight = component == CCV_NONE || component == d ? 1 : advected_share(cell, d);
    double scale = component == CCV_NONE ? found.greatest : cell->speed[d];
    if (ccv_is_ratio(model, var)) scale = found.least;
    for (int k = 0; scale > 0 && k < 3; k++)
      roughness[k] = ccv_max(roughness[k], ccv_min(weight * found.order[k], 1e6 * scale) / scale);
  }
}

/* By how much of themselves the two scale factors across a direction change over the cell. */
static double bend(const struct cell *cell, int d, int across) {
  const struct ccv_table *h = &cell->model->mesh->term[(across == 2 ? CCV_RADIUS_1 : CCV_MOMENT_ARM_1) + d];
  return fabs(beside(cell, h, d, 1) - beside(cell, h, d, 0)) * term_at(cell, CCV_PER_H1 + across);
}

static double unevenness(const struct cell *cell, int d) {
  return bend(cell, d, !d) + bend(cell, d, 2) + 12 * fabs(term_at(cell, CCV_OFFSET_1 + d));
}

/* The accelerations by gravity, by curvature and by the frame. */
static struct terms body_forces(const struct cell *cell) {
  const ptrdiff_t *momentum = cell->model->physics->momentum;
  const double coriolis = 2 * fabs(ccv_frame_of(cell->model)->omega + ccv_sheet_of(cell->model)->omega),
               uneven = unevenness(cell, 0) + unevenness(cell, 1);
  struct terms terms = {0, 0};
  for (int d = 0; d < 2; d++) {
    const struct ccv_potential *all = ccv_potential_now(ccv_potentials_of(cell->model));
    const double per_width = term_at(cell, CCV_PER_WIDTH_1 + d);
    if (all) terms.size += fabs(beside(cell, &all->face[d], d, 1) - beside(cell, &all->face[d], d, 0)) * per_width;
    /* Rotation acts on what the bend in the plane leaves of the change in area. */
    terms.error += bend(cell, d, !d) * per_width * (cell->velocity[2] * cell->velocity[2]) * (uneven * uneven);
    for (int c = 0; c < 3; c++) {
      if (c == d || momentum[c] == CCV_NONE) continue;
      const struct differences v = differences_of(cell, momentum[c], d);
      const double curvature = bend(cell, d, c) * per_width, rate = curvature * cell->velocity[c] + coriolis;
      terms.size += rate * cell->velocity[c];
      terms.error += rate * (v.order[1] + uneven * v.order[0]) + curvature * v.order[0] * v.order[0];
    }
  }
  terms.error = (terms.error + terms.size * uneven * uneven) / 8;
  return terms;
}

/* The fluxes' differences along each direction, for a variable of unit size. */
static void find_flux_terms(const struct cell *cell, struct terms terms[2]) {
  double roughness[2][3], second_order = 0;
  for (int d = 0; d < 2; d++) {
    find_roughness(cell, d, roughness[d]);
    second_order += roughness[d][1] + roughness[d][0] * roughness[d][0] + unevenness(cell, d) * unevenness(cell, d);
  }
  for (int d = 0; d < 2; d++) {
    const double cfl_rate = cell->speed[d] * term_at(cell, CCV_PER_WIDTH_1 + d);
    const double slope = roughness[d][0] + unevenness(cell, d) * advected_share(cell, d);
    /* The trapezoidal rule weighs a face's two ends unequally. */
    const double skew =
        ccv_has_corners(cell->model->mesh) ? unevenness(cell, d) * unevenness(cell, !d) * roughness[!d][0] : 0;
    terms[d] =
        (struct terms){cfl_rate * slope, cfl_rate * (roughness[d][2] / 2 + (slope * second_order + skew) / 8 + 1e-11)};
  }
}

/* Mass, momenta and energy are judged, or every variable of a physics that has no mass. */
static void judge_cell(const struct cell *cell, struct finding *worst) {
  const struct ccv_model *model = cell->model;
  const cucurv_physics *physics = model->physics;
  const struct ccv_view conserved = ccv_equilibrium_of(model)->conserved,
                        residual = ccv_equilibrium_of(model)->residual;
  const struct terms body = body_forces(cell);
  struct terms flux[2];
  find_flux_terms(cell, flux);
  for (ptrdiff_t k = 0; k < physics->own; k++) {
    const bool is_momentum = component_of(physics, k) != CCV_NONE;
    const double mass =
        cell->density / (k == model->physics->momentum[2] && ccv_is_angular(model) ? term_at(cell, CCV_PER_H3) : 1);
    double amount =
        ccv_is_ratio(model, k) ? fabs(ccv_view_at(conserved, cell->at[0], cell->at[1])[k * conserved.stride[2]]) : 0;
    if (physics->density == CCV_NONE)
      amount = ccv_max(differences_of(cell, k, 0).greatest, differences_of(cell, k, 1).greatest);
    struct terms all = {is_momentum ? mass * body.size : 0, is_momentum ? mass * body.error : 0};
    for (int d = 0; d < 2; d++) {
      const double unit = is_momentum ? mass * cell->speed[d] : amount;
      all.size += unit * flux[d].size;
      all.error += unit * flux[d].error;
    }
    const double rate = fabs(ccv_view_at(residual, cell->at[0], cell->at[1])[k * residual.stride[2]]);
    const double size = ccv_max(ccv_max(all.size, all.error), rate), error = all.error + 1e-6 * size;
    if (all.error > 0 && rate / error > worst->excess)
      *worst = (struct finding){rate / error, ccv_cell_number(model->mesh, cell->at[0], cell->at[1]), rate / size,
                                error / size};
  }
}

/* From the run that the scheme's batch holds. */
static int find_speeds(const struct ccv_model *model, struct ccv_run run, int d, double *speed) {
  const cucurv_physics *physics = model->physics;
  struct ccv_batch *batch = model->batch;
  double *least = batch->spare[0];
  for (ptrdiff_t c = 0; physics->eos && c < run.n; c++) {
    const double pressure = ccv_run_value(&ccv_equilibrium_of(model)->var[ccv_pressure_line(model)], run, c);
    speed[c] = fabs(batch->primitive[physics->momentum[d]][c]) +
               ccv_sound_speed_at(physics, batch->primitive[physics->density][c], pressure);
  }
  if (physics->eos) return CUCURV_OK;
  ccv_row_centres(model->mesh, run.i, run.j, run.n, batch->x1, batch->x2);
  TRY(ccv_callback_status(physics->eigenvalues(physics->eigenvalues_user, d, (size_t)run.n, batch->x1, batch->x2,
                                               CCV_READ_ONLY(batch->primitive), CCV_READ_ONLY(batch->conserved), least,
                                               speed),
                          "eigenvalues"));
  for (ptrdiff_t c = 0; c < run.n; c++) speed[c] = ccv_max(fabs(least[c]), fabs(speed[c]));
  return CUCURV_OK;
}

static int judge_block(const struct ccv_model *model, struct finding *worst) {
  const cucurv_physics *physics = model->physics;
  double *const *primitive = model->batch->primitive, speed[2][CCV_TILE];
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    TRY(ccv_batch_load(model, model->batch, ccv_equilibrium_of(model)->conserved, run));
    for (int d = 0; d < 2; d++) TRY(find_speeds(model, run, d, speed[d]));
    for (ptrdiff_t c = 0; c < run.n; c++) {
      struct cell cell = {model, {run.i + c, run.j}, {speed[0][c], speed[1][c]}, {0}, 1};
      if (physics->density != CCV_NONE) cell.density = primitive[physics->density][c];
      for (int k = 0; k < 3; k++)
        if (physics->momentum[k] != CCV_NONE) cell.velocity[k] = fabs(primitive[physics->momentum[k]][c]);
      judge_cell(&cell, worst);
    }
  }
  return CUCURV_OK;
}

/* Of cells that are equally bad, the first counts. */
static int join_findings(const cucurv_mesh *mesh, struct finding *worst) {
  double excess = worst->excess;
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 1, &excess));
  double first = worst->excess == excess ? -worst->number : -INFINITY;
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 1, &first));
  const bool is_here = worst->excess == excess && worst->number == -first;
  double values[2] = {is_here ? worst->imbalance : 0, is_here ? worst->truncation : 0};
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 2, values));
  *worst = (struct finding){excess, -first, values[0], values[1]};
  return CUCURV_OK;
}

int cucurv_scheme_compute_imbalance(cucurv_scheme *scheme, double *imbalance, double *truncation, size_t cell[2]) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(imbalance);
  NOT_NULL(truncation);
  NOT_NULL(cell);
  TRY(ccv_require_idle(model));
  REQUIRE(ccv_equilibrium_of(model)->var,
          "the scheme has no equilibrium; give it one with cucurv_scheme_set_equilibrium()");
  struct finding worst = {0};
  model->is_busy = true;
  int status = ccv_prepare(scheme);
  const struct ccv_stage_input reference = {.field = ccv_equilibrium_of(model)->conserved};
  ccv_hold_equilibrium(model, true);
  if (!status) status = ccv_outside_step(ccv_move_potential(model, &reference));
  if (!status) status = cucurv_mesh_agree(model->mesh, ccv_outside_step(judge_block(model, &worst)));
  ccv_hold_equilibrium(model, false);
  model->is_busy = false;
  TRY(status);
  TRY(join_findings(model->mesh, &worst));
  *imbalance = worst.imbalance;
  *truncation = worst.truncation;
  cell[0] = (size_t)worst.number % (size_t)model->mesh->whole[0];
  cell[1] = (size_t)worst.number / (size_t)model->mesh->whole[0];
  return CUCURV_OK;
}
