/* A physics from callbacks in the sweep: its reconstructed variables and its face states, a row to a call. */
#include "fluid/custom.h"

#include <string.h>

double *const *ccv_point_to(const struct ccv_row *row, int argument, struct ccv_lines lines) {
  for (ptrdiff_t k = 0; k < row->model->own_reconstructed; k++)
    ccv_room_of(row)->pointers[argument][k] = lines.at + k * lines.pitch;
  return ccv_room_of(row)->pointers[argument];
}

static struct ccv_lines lines_at(double *at) { return (struct ccv_lines){at, CCV_LINE}; }

static int convert(const struct ccv_row *row, cucurv_convert_fn callback, struct ccv_lines from, ptrdiff_t n,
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

static int load(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed) {
  const struct ccv_model *model = row->model;
  const bool is_checked = demand == CCV_KNOWN_ADMISSIBLE;
  double *primitive = model->balanced ? reconstructed : ccv_room_of(row)->given[0];
  bool admissible = true;
  if (!model->balanced) ccv_copy_lines(row->conserved, model->own_reconstructed, row->run.n, lines_at(reconstructed));
  if (model->balanced || !is_checked)
    TRY(convert(row, model->physics->to_primitive, row->conserved, row->run.n, primitive));
  if (!is_checked) TRY(judge_averages(row, primitive, row->run.n, &admissible));
  return admissible && (demand != CCV_ABOVE_FLOORS || is_above_floors(row, primitive)) ? CUCURV_OK : CCV_BAD_CELL;
}

static int find_suspects(const struct ccv_row *row, struct ccv_lines conserved, struct ccv_span *suspects) {
  double *primitive = ccv_room_of(row)->given[0];
  bool admissible = true;
  TRY(convert(row, row->model->physics->to_primitive, conserved, row->run.n, primitive));
  TRY(judge_averages(row, primitive, row->run.n, &admissible));
  *suspects = (struct ccv_span){0, admissible && is_above_floors(row, primitive) ? 0 : row->run.n};
  return CUCURV_OK;
}

/* The face states have both forms of the variables, and the paper's variant reconstructs the second. */
static ptrdiff_t state_lines(const struct ccv_model *model) { return 2 * model->own_reconstructed; }

static ptrdiff_t first_reconstructed_line(const struct ccv_model *model) {
  return model->balanced ? 0 : model->own_reconstructed;
}

static ptrdiff_t reconstruct_linear(const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++)
    row->kernel->reconstruct_linear(stencil, var, row->model->gas.corners);
  return 0;
}

enum { FAULTY_NOW = 1, EVER_FAULTY = 2 };

/* Judges the primitive variables at four face states of cells -1 to n, and multiplies the slopes of a cell that fails.
 */
static int scale_faulty(const struct ccv_row *row, double *const judged[4], const struct ccv_linear_stencil *stencil,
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

/* Fills the form of the variables that was not reconstructed. */
static int convert_states(const struct ccv_row *row, double *const face_state[4]) {
  const struct ccv_model *model = row->model;
  for (int q = 0; q < 4; q++) {
    double *primitive = face_state[q] - 1, *conserved = primitive + model->own_reconstructed * CCV_LINE;
    if (model->balanced)
      TRY(convert(row, model->physics->to_conserved, lines_at(primitive), row->run.n + 2, conserved));
    else
      TRY(convert(row, model->physics->to_primitive, lines_at(conserved), row->run.n + 2, primitive));
  }
  return CUCURV_OK;
}

/* As for a built-in gas: corners that come near to being inadmissible get half the slopes, and face states that are,
 * none.
 */
static int finish_states(const struct ccv_row *row, const struct ccv_linear_stencil *stencil,
                         double *const face_state[4], bool is_changed, ptrdiff_t *scaled) {
  (void)is_changed;
  const struct ccv_model *model = row->model;
  const bool probes =
      model->balanced && model->gas.corners && model->physics->admissible && !ccv_has_trait(model, CCV_IS_EQUILIBRIUM);
  bool halved = false, dropped = false;
  if (!model->balanced) TRY(convert_states(row, face_state));
  if (probes) {
    for (ptrdiff_t var = 0; var < model->own_reconstructed; var++)
      row->kernel->probe_states(stencil, var, ccv_room_of(row)->given);
    TRY(scale_faulty(row, ccv_room_of(row)->given, stencil, 0.5, &halved));
  }
  if (halved || !probes) TRY(scale_faulty(row, face_state, stencil, 0, &dropped));
  if (halved || dropped) {
    for (ptrdiff_t c = 1; c <= row->run.n; c++) *scaled += ccv_room_of(row)->faulty[c] != 0;
    memset(ccv_room_of(row)->faulty, 0, CCV_LINE);
  }
  return (model->balanced ? !ccv_converts_at_faces(model) : dropped) ? convert_states(row, face_state) : CUCURV_OK;
}

static void mirror_state(const struct ccv_model *model, const double *sign, const double *inner, double *ghost) {
  for (ptrdiff_t form = 0, at = 0; form < 2; form++)
    for (ptrdiff_t k = 0; k < model->own_reconstructed; k++, at += CCV_LINE)
      ghost[at] = (sign ? sign[k] : 1) * inner[at];
}

static bool has_moment_arms(const struct ccv_model *model) {
  return model->physics->source && model->balanced && ccv_is_curved(model->mesh);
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

static unsigned metric(const struct ccv_model *model) { return (void)model, CCV_ALL_METRIC; }

static void *create_room(const struct ccv_model *model, struct ccv_pool *pool) {
  struct ccv_custom_room *room = ccv_pool_take(pool, 1, sizeof *room);
  if (!room) return NULL;
  for (int k = 0; k < 3; k++)
    room->pointers[k] = ccv_pool_take(pool, (size_t)model->own_reconstructed, sizeof(double *));
  for (int k = 0; k < 4; k++) {
    double *lines = ccv_take_lines(pool, 2 + 2 * model->own_reconstructed);
    room->given[k] = lines ? lines + CCV_LINE + CCV_LINE : NULL;
    room->limited[k] = ccv_take_lines(pool, state_lines(model));
  }
  room->source = ccv_take_lines(pool, model->own_reconstructed);
  room->faulty = ccv_pool_take(pool, CCV_LINE, 1);
  return room;
}

const struct ccv_fluid ccv_custom_fluid = {.metric = metric,
                                           .state_lines = state_lines,
                                           .create_room = create_room,
                                           .load = load,
                                           .first_reconstructed_line = first_reconstructed_line,
                                           .reconstruct_linear = reconstruct_linear,
                                           .finish_states = finish_states,
                                           .mirror_state = mirror_state,
                                           .find_fluxes = ccv_custom_flux,
                                           .needs_rate_lines = has_moment_arms,
                                           .find_source = ccv_custom_source,
                                           .find_rates = find_rates,
                                           .write_stage = write_stage,
                                           .find_suspects = find_suspects,
                                           .raise_to_floors = ccv_raise_primitives};
