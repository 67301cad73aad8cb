/* A physics from callbacks in the sweep: its reconstructed variables and its face states, a row to a call. */
#include "fluid/custom.h"

#include <string.h>

double *const *ccv_point_to(const struct ccv_row *row, int argument, struct ccv_lines lines) {
  for (ptrdiff_t k = 0; k < row->model->own_reconstructed; k++)
    ccv_room_of(row)->pointers[argument][k] = lines.at + k * lines.pitch;
  return ccv_room_of(row)->pointers[argument];
}

static struct ccv_lines lines_at(double *at) { return (struct ccv_lines){at, CCV_LINE}; }

int ccv_convert_lines(const struct ccv_row *row, cucurv_convert_fn callback, struct ccv_lines from, ptrdiff_t n,
                      double *to) {
  return ccv_convert(row->model->physics, callback, n, ccv_point_to(row, 0, from), ccv_point_to(row, 1, lines_at(to)));
}

/* Asks the host about n states. Its answers stay in the batch's faults. */
static int judge(const struct ccv_row *row, double *primitive, ptrdiff_t n, bool *admissible) {
  const cucurv_physics *physics = row->model->physics;
  int *fault = row->batch->fault;
  *admissible = true;
  if (!physics->admissible) return CUCURV_OK;
  memset(fault, 0xff, (size_t)n * sizeof *fault);
  TRY(ccv_stage_callback_status(physics->admissible(physics->admissible_user, (size_t)n,
                                                    CCV_READ_ONLY(ccv_point_to(row, 0, lines_at(primitive))), fault),
                                "admissible"));
  *admissible = fault[0] == CCV_NONE && memcmp(fault, fault + 1, (size_t)(n - 1) * sizeof *fault) == 0;
  return CUCURV_OK;
}

static int judge_averages(const struct ccv_row *row, double *primitive, ptrdiff_t n, bool *admissible) {
  const struct ccv_model *model = row->model;
  *admissible = row->kernel->all_finite(lines_at(primitive), model->own_reconstructed, n);
  for (ptrdiff_t c = 0; *admissible && model->tracers && c < n; c++)
    *admissible = primitive[model->physics->density * CCV_LINE + c] > 0;
  return *admissible ? judge(row, primitive, n, admissible) : CUCURV_OK;
}

static bool is_above_floors(const struct ccv_row *row, const double *primitive) {
  const struct ccv_model *model = row->model;
  for (ptrdiff_t k = 0; model->has_floors && k < model->own_reconstructed; k++)
    if (model->floor[k] > 0 && !row->kernel->all_above(primitive + k * CCV_LINE, model->floor[k], row->run.n))
      return false;
  return true;
}

static int load(const struct ccv_row *row, enum ccv_demand demand, double *primitive) {
  bool admissible = true;
  TRY(ccv_convert_lines(row, row->model->physics->to_primitive, row->conserved, row->run.n, primitive));
  if (demand != CCV_KNOWN_ADMISSIBLE) TRY(judge_averages(row, primitive, row->run.n, &admissible));
  return admissible && (demand != CCV_ABOVE_FLOORS || is_above_floors(row, primitive)) ? CUCURV_OK : CCV_BAD_CELL;
}

static int find_suspects(const struct ccv_row *row, struct ccv_lines conserved, struct ccv_span *suspects) {
  double *primitive = ccv_room_of(row)->given[0];
  bool admissible = true;
  TRY(ccv_convert_lines(row, row->model->physics->to_primitive, conserved, row->run.n, primitive));
  TRY(judge_averages(row, primitive, row->run.n, &admissible));
  *suspects = (struct ccv_span){0, admissible && is_above_floors(row, primitive) ? 0 : row->run.n};
  return CUCURV_OK;
}

/* A face state has room for both forms of the variables. */
static ptrdiff_t state_lines(const struct ccv_model *model) { return 2 * model->own_reconstructed; }

enum { FAULTY_NOW = 1, EVER_FAULTY = 2 };

int ccv_scale_faulty_cells(const struct ccv_row *row, double *const judged[4], const struct ccv_linear_stencil *stencil,
                           double scale, bool *any) {
  const ptrdiff_t n = row->run.n + 2;
  *any = false;
  for (int q = 0; q < 4; q++) {
    bool admissible = true;
    TRY(judge(row, judged[q] - 1, n, &admissible));
    for (ptrdiff_t c = 0; !admissible && c < n; c++)
      if (row->batch->fault[c] != CCV_NONE) ccv_room_of(row)->faulty[c] = FAULTY_NOW | EVER_FAULTY;
    *any |= !admissible;
  }
  for (ptrdiff_t c = 0; *any && c < n; c++) {
    for (ptrdiff_t var = 0; (ccv_room_of(row)->faulty[c] & FAULTY_NOW) && var < row->model->own_reconstructed; var++) {
      ptrdiff_t at = var * CCV_LINE + c - 1;
      for (int q = 0; q < 4; q++)
        stencil->face_state[q][at] = stencil->row[1][at] + scale * (stencil->face_state[q][at] - stencil->row[1][at]);
    }
    ccv_room_of(row)->faulty[c] &= EVER_FAULTY;
  }
  return CUCURV_OK;
}

ptrdiff_t ccv_count_scaled_cells(const struct ccv_row *row) {
  ptrdiff_t count = 0;
  for (ptrdiff_t c = 1; c <= row->run.n; c++) count += ccv_room_of(row)->faulty[c] != 0;
  memset(ccv_room_of(row)->faulty, 0, CCV_LINE);
  return count;
}

/* A cell with a face state that is not admissible loses its slopes. */
static int finish_states(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, bool is_changed,
                         ptrdiff_t *scaled) {
  (void)is_changed;
  bool is_dropped = false;
  TRY(ccv_scale_faulty_cells(row, stencil->face_state, stencil, 0, &is_dropped));
  if (is_dropped) *scaled += ccv_count_scaled_cells(row);
  return CUCURV_OK;
}

static int find_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  return ccv_custom_flux(row, faces, false);
}

static void mirror_state(const struct ccv_model *model, const double *sign, const double *inner, double *ghost) {
  for (ptrdiff_t form = 0, at = 0; form < 2; form++)
    for (ptrdiff_t k = 0; k < model->own_reconstructed; k++, at += CCV_LINE)
      ghost[at] = (sign ? sign[k] : 1) * inner[at];
}

static bool has_moment_arms(const struct ccv_model *model) {
  return model->physics->source && model->variant->has_moment_arms && ccv_is_curved(model->mesh);
}

static const double *source_of(const struct ccv_row *row, ptrdiff_t variable) {
  return row->model->physics->source ? ccv_room_of(row)->source + variable * CCV_LINE : NULL;
}

static void find_rates(const struct ccv_row *row, const struct ccv_stage *stage) {
  for (ptrdiff_t k = 0; k < row->model->own_reconstructed; k++)
    row->kernel->divergence(row->cells, k, source_of(row, k), stage->rate.at + k * stage->rate.pitch);
  if (has_moment_arms(row->model)) ccv_add_moment_arms(row);
}

static int write_stage(const struct ccv_row *row, const struct ccv_stage *stage, struct ccv_span *suspects) {
  for (ptrdiff_t k = 0; k < row->model->own_reconstructed; k++)
    if (stage->rate.at)
      row->kernel->combine(stage, k);
    else
      row->kernel->update(row->cells, k, source_of(row, k), stage);
  return find_suspects(row, stage->out, suspects);
}

static void *create_room(const struct ccv_model *model, struct ccv_pool *pool) {
  struct ccv_custom_room *room = ccv_pool_take(pool, 1, sizeof *room);
  if (!room) return NULL;
  for (int k = 0; k < 3; k++)
    room->pointers[k] = ccv_pool_take(pool, (size_t)model->own_reconstructed, sizeof(double *));
  for (int k = 0; k < 4; k++) {
    room->slowest[k] = ccv_take_lines(pool, 1);
    room->fastest[k] = ccv_take_lines(pool, 1);
    room->given[k] = ccv_take_lines(pool, state_lines(model));
    room->limited[k] = ccv_take_lines(pool, state_lines(model));
  }
  room->source = ccv_take_lines(pool, model->own_reconstructed);
  room->faulty = ccv_pool_take(pool, CCV_LINE, 1);
  return room;
}

int ccv_require_custom_choices(const struct ccv_model *model, int flux, int reconstruction) {
  (void)reconstruction;
  const struct ccv_flux *chosen = model->kernel->flux[flux];
  REQUIRE(chosen->custom != CCV_NO_CUSTOM, "%s needs a built-in gas; a custom physics can take CUCURV_FLUX_CONTACT",
          chosen->name);
  return CUCURV_OK;
}

void ccv_make_custom(const struct ccv_model *model, struct ccv_fluid *fluid) {
  *fluid = (struct ccv_fluid){.metric = CCV_ALL_METRIC,
                              .state_lines = state_lines(model),
                              .reads_all_states = true,
                              .needs_rate_lines = has_moment_arms(model),
                              .create_room = create_room,
                              .require_choices = ccv_require_custom_choices,
                              .load = load,
                              .reconstruct_linear = ccv_reconstruct_each_line,
                              .finish_states = finish_states,
                              .meet_at_faces = ccv_meet_at_middles,
                              .mirror_state = mirror_state,
                              .find_fluxes = find_fluxes,
                              .find_source = model->physics->source ? ccv_custom_source : NULL,
                              .find_rates = find_rates,
                              .write_stage = write_stage,
                              .find_suspects = find_suspects,
                              .raise_to_floors = ccv_raise_primitives};
}
