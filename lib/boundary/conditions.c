/* Which condition holds where. */
#include "boundary/shearing.h"

#include <string.h>

static const char *const SIDE_NAMES[] = {"CUCURV_SIDE_X1_LOWER", "CUCURV_SIDE_X1_UPPER", "CUCURV_SIDE_X2_LOWER",
                                         "CUCURV_SIDE_X2_UPPER"};
/* Those that have no data, by kind. */
#define PLAIN(boundary) [boundary] = {.kind = (boundary)}
static const struct ccv_condition PLAIN_CONDITIONS[CCV_BOUNDARY_KINDS] = {
    PLAIN(CUCURV_BOUNDARY_OUTFLOW),  PLAIN(CUCURV_BOUNDARY_WALL),    PLAIN(CUCURV_BOUNDARY_AXIS),
    PLAIN(CUCURV_BOUNDARY_PERIODIC), PLAIN(CUCURV_BOUNDARY_NO_SLIP), PLAIN(CUCURV_BOUNDARY_DIODE),
    PLAIN(CUCURV_BOUNDARY_POLE),     PLAIN(CUCURV_BOUNDARY_SHEARING)};

static ptrdiff_t faces_of(const struct ccv_model *model, int side) { return model->mesh->whole[!(side / 2)]; }

static bool is_used(const struct ccv_model *model, const struct ccv_condition *condition) {
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t face = 0; face < faces_of(model, side); face++)
      if (ccv_boundaries_of(model)->face[side][face] == condition) return true;
  return false;
}

/* A host may set a new inflow at every step. */
static void free_conditions(struct ccv_model *model, bool all) {
  for (struct ccv_condition **link = &ccv_boundaries_of(model)->allocated; *link;) {
    struct ccv_condition *condition = *link;
    if (!all && is_used(model, condition)) {
      link = &condition->next;
      continue;
    }
    *link = condition->next;
    free(condition);
  }
}

void ccv_destroy_conditions(struct ccv_model *model) {
  free_conditions(model, true);
  struct ccv_pool pool =
      ccv_boundaries_of(model)->shearing ? ccv_boundaries_of(model)->shearing->pool : (struct ccv_pool){0};
  ccv_pool_free(&pool);
}

static int require_side(int side) {
  REQUIRE(side >= 0 && side < 4, "%d is not a side", side);
  return CUCURV_OK;
}

/* The faces from `first` up to `end`. */
struct part {
  int side;
  ptrdiff_t first, end;
};

static int find_part(const struct ccv_model *model, int side, double from, double to, struct part *part) {
  TRY(ccv_require_idle(model));
  TRY(require_side(side));
  REQUIRE(islessequal(from, to), "the part of %s runs from %s to %s; these are reversed, or not numbers",
          SIDE_NAMES[side], ccv_digits(from).text, ccv_digits(to).text);
  *part = (struct part){side, 0, 0};
  for (ptrdiff_t face = 0; face < faces_of(model, side); face++) {
    double middle = ccv_coordinate(model->mesh, !(side / 2), 2 * face + 1);
    if (middle < from) part->first = face + 1;
    if (middle <= to) part->end = face + 1;
  }
  REQUIRE(part->first < part->end, "no face of %s has its middle between %s and %s", SIDE_NAMES[side],
          ccv_digits(from).text, ccv_digits(to).text);
  return CUCURV_OK;
}

static void assign(struct ccv_model *model, struct part part, const struct ccv_condition *condition) {
  for (ptrdiff_t face = part.first; face < part.end; face++) {
    const struct ccv_condition **old = &ccv_boundaries_of(model)->face[part.side][face];
    if (!*old || (*old)->kind != condition->kind) model->changed |= CCV_SETTING_SIDES;
    *old = condition;
  }
  model->changed |= CCV_SETTING_SIDE_STATES;
  model->frees_tracers |= condition->callback != NULL;
  free_conditions(model, false);
}

static int assign_copy(struct ccv_model *model, struct part part, struct ccv_condition condition,
                       const double *primitive) {
  size_t bytes = primitive ? (size_t)model->physics->variables * sizeof(double) : 0;
  struct ccv_condition *made = ccv_allocate(1, sizeof *made + bytes);
  int status = cucurv_mesh_agree(model->mesh, made ? CUCURV_OK : CUCURV_ERROR_MEMORY);
  if (status || !made) {
    free(made);
    return status;
  }
  *made = condition;
  if (primitive) made->primitive = memcpy(made + 1, primitive, bytes);
  made->next = ccv_boundaries_of(model)->allocated;
  ccv_boundaries_of(model)->allocated = made;
  assign(model, part, made);
  return CUCURV_OK;
}

int cucurv_scheme_set_boundary_part(cucurv_scheme *scheme, int side, double from, double to, int boundary) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  struct part part;
  TRY(find_part(model, side, from, to, &part));
  REQUIRE(boundary >= 0 && boundary < CCV_BOUNDARY_KINDS, "%d is not a boundary", boundary);
  const struct ccv_boundary_traits *traits = &ccv_boundary_traits[boundary];
  REQUIRE(!traits->needs_callback, "this boundary needs a callback; set it with cucurv_scheme_set_boundary_callback()");
  REQUIRE(!traits->needs_state, "this boundary needs a state; set it with cucurv_scheme_set_boundary_state()");
  REQUIRE(boundary != CUCURV_BOUNDARY_SHEARING || side / 2 == CUCURV_DIRECTION_X1,
          "%s cannot be shearing; only the sides along x1 can", SIDE_NAMES[side]);
  REQUIRE(!traits->spans_side || part.end - part.first == faces_of(model, side), "only a whole side can be %s",
          boundary == CUCURV_BOUNDARY_SHEARING ? "shearing" : "periodic or a pole");
  if (boundary == CUCURV_BOUNDARY_POLE && !model->mesh->is_point[side]) {
    ccv_set_error("%s is not a pole: the side is not a single point", SIDE_NAMES[side]);
    ccv_append_rounded_pi(model->mesh, side);
    return CUCURV_ERROR_ARGUMENT;
  }
  if (boundary == CUCURV_BOUNDARY_DIODE)
    REQUIRE(model->physics->momentum[side / 2] != CCV_NONE,
            "a diode needs the momentum across it; give that role with cucurv_physics_set_variable()");
  assign(model, part, &PLAIN_CONDITIONS[boundary]);
  return CUCURV_OK;
}

int cucurv_scheme_set_boundary(cucurv_scheme *scheme, int side, int boundary) {
  NOT_NULL(scheme);
  return cucurv_scheme_set_boundary_part(scheme, side, -INFINITY, INFINITY, boundary);
}

int cucurv_scheme_set_boundary_state(cucurv_scheme *scheme, int side, double from, double to, int boundary,
                                     const double *primitive) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(primitive);
  struct part part;
  TRY(find_part(model, side, from, to, &part));
  REQUIRE(boundary >= 0 && boundary < CCV_BOUNDARY_KINDS && ccv_boundary_traits[boundary].needs_state,
          "boundary %d takes no state; inflow and the far field do", boundary);
  for (ptrdiff_t k = 0; k < model->physics->variables; k++) model->batch->primitive[k][0] = primitive[k];
  ptrdiff_t first = CCV_NONE;
  int status = ccv_batch_refuse_faults(model, model->batch, 1, true, &first);
  if (status) ccv_append_error(" in the state beyond %s", SIDE_NAMES[side]);
  TRY(cucurv_mesh_agree(model->mesh, ccv_outside_step(status)));
  return assign_copy(model, part, (struct ccv_condition){.kind = boundary}, primitive);
}

int cucurv_scheme_set_boundary_callback(cucurv_scheme *scheme, int side, double from, double to,
                                        cucurv_boundary_fn callback, void *user) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(callback);
  struct part part;
  TRY(find_part(model, side, from, to, &part));
  return assign_copy(
      model, part, (struct ccv_condition){.kind = CUCURV_BOUNDARY_CALLBACK, .callback = callback, .user = user}, NULL);
}

int cucurv_scheme_get_boundary_faces(const cucurv_scheme *scheme, int side, double from, double to, size_t *first,
                                     size_t *end) {
  NOT_NULL(scheme);
  NOT_NULL(first);
  NOT_NULL(end);
  struct part part;
  TRY(find_part(ccv_model_of(scheme), side, from, to, &part));
  *first = (size_t)part.first;
  *end = (size_t)part.end;
  return CUCURV_OK;
}

static int kind_at(const struct ccv_model *model, int side, ptrdiff_t face) {
  const struct ccv_condition *condition = ccv_boundaries_of(model)->face[side][face];
  return condition ? condition->kind : CCV_NONE;
}

int cucurv_scheme_get_boundary(const cucurv_scheme *scheme, int side, size_t face, int *boundary) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(boundary);
  TRY(require_side(side));
  REQUIRE(face < (size_t)faces_of(model, side), "there is no face %zu: %s has %td", face, SIDE_NAMES[side],
          faces_of(model, side));
  *boundary = kind_at(model, side, (ptrdiff_t)face);
  return CUCURV_OK;
}

bool ccv_is_sheared(const struct ccv_model *model) {
  return kind_at(model, CUCURV_SIDE_X1_LOWER, 0) == CUCURV_BOUNDARY_SHEARING;
}

bool ccv_is_periodic(const struct ccv_model *model, int direction) {
  const struct ccv_condition *first =
      ccv_boundaries_of(model)->face[direction ? CUCURV_SIDE_X2_LOWER : CUCURV_SIDE_X1_LOWER][0];
  return first && ccv_traits_of(first)->is_periodic;
}

static int check_faces(const struct ccv_model *model, int side) {
  int first = kind_at(model, side, 0);
  for (ptrdiff_t face = 0; face < faces_of(model, side); face++) {
    int kind = kind_at(model, side, face);
    REQUIRE(kind != CCV_NONE, "the boundary of side %s is not set%s; use cucurv_scheme_set_boundary()",
            SIDE_NAMES[side], face ? " all along" : "");
    REQUIRE((kind == CUCURV_BOUNDARY_PERIODIC) == (first == CUCURV_BOUNDARY_PERIODIC) &&
                (kind == CUCURV_BOUNDARY_POLE) == (first == CUCURV_BOUNDARY_POLE),
            "only a part of side %s is periodic or a pole; it must be all or none", SIDE_NAMES[side]);
    REQUIRE((kind == CUCURV_BOUNDARY_SHEARING) == (first == CUCURV_BOUNDARY_SHEARING),
            "only a part of side %s is shearing; it must be all or none", SIDE_NAMES[side]);
  }
  return CUCURV_OK;
}

static int check_period(const cucurv_mesh *mesh, int direction) {
  if (mesh->ends_match[direction]) return CUCURV_OK;
  ccv_set_error("x%d cannot be periodic: the scale factors differ at its two ends", direction + 1);
  for (int end = 0; end < 2; end++) ccv_append_rounded_pi(mesh, 2 * direction + end);
  return CUCURV_ERROR_ARGUMENT;
}

/* A pole joins each cell to the one half a period on. That is the cell opposite if an odd number of periods go once
 * round, or if a period is one cell. The tolerance lets 6.28 pass for 2 pi. */
static int check_pole(const struct ccv_model *model, int side) {
  const int along = !(side / 2);
  const double turns = model->mesh->turns[side], periods = isgreater(turns, 1e-9) ? 1 / turns : 0;
  REQUIRE(ccv_is_periodic(model, along), "side %s is a pole, so x%d must be periodic", SIDE_NAMES[side], along + 1);
  REQUIRE(faces_of(model, side) == 1 || fabs(fmod(periods, 2) - 1) < 0.01,
          "side %s is a pole, so x%d must go once round it, but it goes %.4g times round; angles are in radians, and "
          "the tip of a sector is CUCURV_BOUNDARY_AXIS",
          SIDE_NAMES[side], along + 1, turns);
  return CUCURV_OK;
}

int ccv_check_boundaries(const struct ccv_model *model) {
  for (int side = 0; side < 4; side++) {
    REQUIRE(kind_at(model, side, 0) != CUCURV_BOUNDARY_PERIODIC ||
                kind_at(model, side ^ 1, 0) == CUCURV_BOUNDARY_PERIODIC,
            "side %s is periodic, but its partner %s is not", SIDE_NAMES[side], SIDE_NAMES[side ^ 1]);
    REQUIRE(kind_at(model, side, 0) != CUCURV_BOUNDARY_SHEARING ||
                kind_at(model, side ^ 1, 0) == CUCURV_BOUNDARY_SHEARING,
            "side %s is shearing, but its partner %s is not", SIDE_NAMES[side], SIDE_NAMES[side ^ 1]);
  }
  for (int side = 0; side < 4; side++) TRY(check_faces(model, side));
  for (int side = 0; side < 4; side++) {
    if (ccv_is_periodic(model, side / 2)) TRY(check_period(model->mesh, side / 2));
    if (kind_at(model, side, 0) == CUCURV_BOUNDARY_POLE) TRY(check_pole(model, side));
  }
  return CUCURV_OK;
}

bool ccv_is_physical(const struct ccv_model *model, int side) {
  return ccv_touches(model->mesh, side) && !ccv_is_periodic(model, side / 2);
}

ptrdiff_t ccv_real_index(const struct ccv_model *model, int direction, ptrdiff_t index) {
  ptrdiff_t last = model->mesh->cells[direction] - 1;
  if (index >= 0 && index <= last) return index;
  return ccv_is_physical(model, 2 * direction + (index > last)) ? ccv_clamp(index, 0, last) : index;
}

const struct ccv_condition *ccv_condition_at(const struct ccv_model *model, int side, ptrdiff_t face) {
  int along = !(side / 2);
  return ccv_boundaries_of(model)
      ->face[side][ccv_wrap(model->mesh->first[along] + ccv_real_index(model, along, face), model->mesh->whole[along])];
}

int cucurv_scheme_get_boundary_rates(const cucurv_scheme *scheme, int side, double *rates) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(rates);
  TRY(require_side(side));
  TRY(ccv_require_idle(model));
  size_t variables = (size_t)model->physics->variables;
  memset(model->sums, 0, variables * sizeof *model->sums);
  ccv_sum_inflow(model, side, ccv_boundaries_of(model)->rhs_inflow[side], model->sums);
  TRY(ccv_reduce_sums(model->mesh, variables, model->sums));
  for (size_t k = 0; k < variables; k++) rates[k] = ccv_sum_value(&model->sums[k]);
  return CUCURV_OK;
}
