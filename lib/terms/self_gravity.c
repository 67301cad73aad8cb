/* The gas's own potential, which a solver finds from each stage's density. Gravity's term gives it its force and work.
 */
#include "terms/self_gravity.h"

#include "boundary/shearing.h"
#include "terms/bodies/bodies.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 63 };

struct self_gravity {
  double constant; /* G, which bodies need without a solver too */
  char name[LONGEST_NAME + 1];
  cucurv_self_gravity_fn solver;
  cucurv_release_fn release;
  void *user;
  struct ccv_pool pool;
  double *density, *potential; /* dense */
  /* Along each side of the block: the potential of the cells inside, of the faces as the solver gives it, and of the
   * cells beyond. */
  double *inner[4], *face[4], *ghost[4];
  double max_step;
  double *torque; /* for each column, or NULL; see add_torque() */
};

struct stage {
  struct self_gravity *own;
  const struct ccv_model *model;
  struct ccv_view field;
  struct ccv_potential *sum;
};

static ptrdiff_t length_of(const cucurv_mesh *mesh, int side) { return mesh->cells[!(side / 2)]; }

static int take_density(const void *context, ptrdiff_t j) {
  const struct stage *stage = context;
  const ptrdiff_t n = stage->model->mesh->cells[0], stride = stage->field.stride[0];
  const double *from = ccv_view_at(stage->field, 0, j) + stage->model->physics->density * stage->field.stride[2];
  double *density = stage->own->density + j * n, *potential = stage->own->potential + j * n;
  bool is_sound = true;
  for (ptrdiff_t i = 0; i < n; i++) {
    const double value = density[i] = from[i * stride];
    is_sound &= isfinite(value) & isgreaterequal(value, 0);
    potential[i] = NAN; /* so that a value which the solver forgets is refused */
  }
  return is_sound ? CUCURV_OK : CCV_BAD_CELL;
}

static int check_row(const void *context, ptrdiff_t j) {
  const struct stage *stage = context;
  const cucurv_mesh *mesh = stage->model->mesh;
  const double *potential = stage->own->potential + j * mesh->cells[0];
  for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) {
    if (isfinite(potential[i])) continue;
    ccv_set_error("the self-gravity callback gave a potential of %g, or none,", potential[i]);
    ccv_append_cell(mesh, i, j);
    return CUCURV_ERROR_CALLBACK;
  }
  return CUCURV_OK;
}

static int call_solver(const struct stage *stage, double time, double *const sides[4]) {
  struct self_gravity *own = stage->own;
  const cucurv_mesh *mesh = stage->model->mesh;
  own->max_step = INFINITY;
  char earlier[CCV_MESSAGE_SIZE];
  (void)snprintf(earlier, sizeof earlier, "%s", cucurv_last_error());
  cucurv_set_last_error("");
  const int returned =
      own->solver(own->user, time, ccv_cell_count(mesh), own->density, own->potential, sides, &own->max_step);
  if (returned < 0 && *cucurv_last_error()) return CUCURV_ERROR_CALLBACK;
  cucurv_set_last_error(earlier);
  TRY(ccv_stage_callback_status(returned, "self-gravity"));
  if (!isgreater(own->max_step, 0))
    return ccv_fail(CUCURV_ERROR_CALLBACK, "the self-gravity callback limited the step to %g", own->max_step);
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t k = 0; sides[side] && k < length_of(mesh, side); k++)
      if (isinf(sides[side][k]))
        return ccv_fail(CUCURV_ERROR_CALLBACK, "the self-gravity callback gave a potential of %g on side %d",
                        sides[side][k], side);
  return ccv_for_rows(stage->model, mesh->cells[1], check_row, stage);
}

/* The potential of the k-th cell along a side, so many layers inside it. The last may lie in the next block. */
static double inside(const struct stage *stage, int side, ptrdiff_t layer, ptrdiff_t k) {
  const ptrdiff_t *cells = stage->model->mesh->cells;
  const int d = side / 2;
  if (layer == cells[d]) return stage->own->ghost[side ^ 1][k];
  const ptrdiff_t across = side % 2 ? cells[d] - 1 - layer : layer;
  return stage->own->potential[d ? across * cells[0] + k : k * cells[0] + across];
}

/* On the parabola through three cells, or on what a narrower mesh has. */
static double extrapolate(const struct stage *stage, int side, ptrdiff_t k) {
  const ptrdiff_t cells = stage->model->mesh->whole[side / 2];
  const double first = inside(stage, side, 0, k);
  if (cells == 1) return first;
  const double step = first - inside(stage, side, 1, k);
  return cells == 2 ? first + step : inside(stage, side, 2, k) + 3 * step;
}

static int find_ghosts(const struct stage *stage, double *const sides[4]) {
  const struct self_gravity *own = stage->own;
  const cucurv_mesh *mesh = stage->model->mesh;
  int status = CUCURV_OK;
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t k = 0; k < length_of(mesh, side); k++) own->inner[side][k] = inside(stage, side, 0, k);
  for (int d = 0; d < 2; d++) {
    const int exchanged = ccv_exchange(mesh, d, ccv_is_periodic(stage->model, d), (size_t)mesh->cells[!d],
                                       own->inner + 2 * d, own->ghost + 2 * d);
    if (exchanged) status = exchanged;
  }
  for (int side = 0; !status && side < 4; side++)
    for (ptrdiff_t k = 0; sides[side] && k < length_of(mesh, side); k++)
      own->ghost[side][k] =
          isnan(sides[side][k]) ? extrapolate(stage, side, k) : 2 * sides[side][k] - own->inner[side][k];
  return status;
}

/* Row j of the potential, from -1 to the number of rows. */
static const double *row_of(const struct self_gravity *own, const cucurv_mesh *mesh, ptrdiff_t j) {
  if (j < 0 || j == mesh->cells[1]) return own->ghost[j < 0 ? CUCURV_SIDE_X2_LOWER : CUCURV_SIDE_X2_UPPER];
  return own->potential + j * mesh->cells[0];
}

static void add_means(const double *lower, const double *upper, ptrdiff_t n, double *sum) {
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) sum[i] += (lower[i] + upper[i]) / 2;
}

static int add_row(const void *context, ptrdiff_t j) {
  const struct stage *stage = context;
  const struct self_gravity *own = stage->own;
  const cucurv_mesh *mesh = stage->model->mesh;
  const ptrdiff_t n = mesh->cells[0];
  const double *here = row_of(own, mesh, j);
  add_means(row_of(own, mesh, j - 1), here, n, ccv_table_row(&stage->sum->face[1], j));
  if (j == mesh->cells[1]) return CUCURV_OK;
  double *west = ccv_table_row(&stage->sum->face[0], j);
  add_means(here, here, n, ccv_table_row(&stage->sum->centre, j));
  add_means(own->ghost[CUCURV_SIDE_X1_LOWER] + j, here, 1, west);
  add_means(here, here + 1, n - 1, west + 1);
  add_means(here + n - 1, own->ghost[CUCURV_SIDE_X1_UPPER] + j, 1, west + n);
  return CUCURV_OK;
}

static int add_potential(void *data, const struct ccv_model *model, const struct ccv_stage_input *input,
                         struct ccv_potential *sum) {
  struct self_gravity *own = data;
  const cucurv_mesh *mesh = model->mesh;
  const struct stage stage = {own, model, input->field, sum};
  double *sides[4];
  for (int side = 0; side < 4; side++) {
    sides[side] = ccv_touches(mesh, side) && !ccv_is_periodic(model, side / 2) ? own->face[side] : NULL;
    for (ptrdiff_t k = 0; sides[side] && k < length_of(mesh, side); k++) sides[side][k] = NAN;
  }
  TRY(cucurv_mesh_agree(mesh, ccv_for_rows(model, mesh->cells[1], take_density, &stage)));
  TRY(cucurv_mesh_agree(mesh, call_solver(&stage, input->time, sides)));
  TRY(find_ghosts(&stage, sides));
  if (ccv_is_sheared(model)) TRY(ccv_shear_scalar(model, input->time, own->inner, own->ghost));
  return ccv_for_rows(model, mesh->cells[1] + 1, add_row, &stage);
}

/* Gravity's term takes the pull along a ring over the cell's width at its middle, while angular momentum has the moment
 * arm of the barycentre. This adds the difference, without which a lopsided disk would exert a torque on itself. */
static void add_torque(const struct self_gravity *own, const struct ccv_row *row) {
  const cucurv_physics *physics = row->model->physics;
  const ptrdiff_t first = row->run.i, n = row->run.n;
  const double *south = row_of(own, row->model->mesh, row->run.j - 1) + first, *torque = own->torque + first;
  const double *north = row_of(own, row->model->mesh, row->run.j + 1) + first;
  const double *density = ccv_conserved_line(row, physics->density);
  double *rate = row->rate + physics->momentum[1] * CCV_LINE;
#pragma omp simd
  for (ptrdiff_t i = 0; i < n; i++) rate[i] += density[i] * (torque[i] * (south[i] - north[i]));
}

static int add_rates(const void *data, const struct ccv_row *row) {
  const struct self_gravity *own = data;
  if (own->torque) add_torque(own, row);
  *row->max_step = ccv_min(*row->max_step, own->max_step);
  return CUCURV_OK;
}

static void destroy(void *data) {
  struct self_gravity *own = data;
  if (own->release) own->release(own->user);
  ccv_pool_free(&own->pool);
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  const struct self_gravity *own = data;
  ccv_list_number(listing, "gravitational_constant", own->constant);
  if (own->solver) ccv_list_text(listing, "self_gravity", own->name);
}

const struct ccv_term ccv_self_gravity_term = {.name = "self-gravity",
                                               .size = sizeof(struct self_gravity),
                                               .traits = CCV_IN_EQUILIBRIUM | CCV_NEEDS_FIELD | CCV_CHECKS_FIELD,
                                               .add_potential = add_potential,
                                               .add_rates = add_rates,
                                               .destroy = destroy,
                                               .list_settings = list_settings};

static int take_room(struct self_gravity *made, const cucurv_mesh *mesh) {
  made->density = ccv_pool_doubles(&made->pool, 0, ccv_cell_count(mesh));
  made->potential = ccv_pool_doubles(&made->pool, 0, ccv_cell_count(mesh));
  for (int side = 0; side < 4; side++) {
    double **lines[] = {&made->inner[side], &made->face[side], &made->ghost[side]};
    for (int k = 0; k < 3; k++) *lines[k] = ccv_pool_doubles(&made->pool, 0, (size_t)length_of(mesh, side));
  }
  if (mesh->is_ring && mesh->has_commutator[0]) made->torque = ccv_pool_doubles(&made->pool, 0, (size_t)mesh->cells[0]);
  for (ptrdiff_t i = 0; made->torque && i < mesh->cells[0]; i++)
    made->torque[i] =
        (ccv_metric_at(mesh, CCV_PER_H2, i, 0) / mesh->spacing[1] - ccv_metric_at(mesh, CCV_PER_WIDTH_2, i, 0)) / 2;
  return made->pool.status;
}

static int take_name(struct self_gravity *made, const char *name) {
  REQUIRE(name, "the self-gravity's name is a null pointer (NULL)");
  size_t length = 0;
  while (length < LONGEST_NAME && name[length] >= ' ' && name[length] <= '~') length++;
  REQUIRE(length > 0 && !name[length], "the self-gravity's name must be 1 to %d printable ASCII characters",
          LONGEST_NAME);
  memcpy(made->name, name, length);
  return CUCURV_OK;
}

int cucurv_scheme_set_self_gravity_callback(cucurv_scheme *scheme, const char *name, cucurv_self_gravity_fn solver,
                                            cucurv_release_fn release, void *user) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  struct self_gravity made = {.solver = solver, .release = solver ? release : NULL, .user = user};
  TRY(ccv_require_idle(model));
  if (solver) {
    TRY(ccv_physics_require_fluid(model->physics, "self-gravity"));
    TRY(take_name(&made, name));
    int status = cucurv_mesh_agree(model->mesh, take_room(&made, model->mesh));
    if (!status) status = ccv_let_potential_move(model);
    if (status) ccv_pool_free(&made.pool);
    TRY(status);
  }
  struct self_gravity *own = ccv_term_data(model, &ccv_self_gravity_term);
  made.constant = own->constant;
  destroy(own);
  *own = made;
  ccv_potentials_of(model)->of_gas = made.potential;
  model->changed |= CCV_SETTING_POTENTIAL;
  ccv_switch_term(model, &ccv_self_gravity_term, solver != NULL);
  ccv_switch_indirect_term(model);
  return CUCURV_OK;
}

const char *ccv_self_gravity_name(const struct ccv_model *model) {
  return ((const struct self_gravity *)ccv_term_data(model, &ccv_self_gravity_term))->name;
}

int cucurv_scheme_get_self_gravity(const cucurv_scheme *scheme, const char **name) {
  NOT_NULL(scheme);
  NOT_NULL(name);
  *name = ccv_self_gravity_name(ccv_model_of(scheme));
  return CUCURV_OK;
}

double ccv_gravitational_constant(const struct ccv_model *model) {
  return ((const struct self_gravity *)ccv_term_data(model, &ccv_self_gravity_term))->constant;
}

int cucurv_scheme_set_gravitational_constant(cucurv_scheme *scheme, double constant) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(ccv_is_positive(constant), "the gravitational constant is %g; it must be positive and finite", constant);
  ((struct self_gravity *)ccv_term_data(model, &ccv_self_gravity_term))->constant = constant;
  model->changed |= CCV_SETTING_POTENTIAL;
  return CUCURV_OK;
}

int cucurv_scheme_get_gravitational_constant(const cucurv_scheme *scheme, double *constant) {
  NOT_NULL(scheme);
  NOT_NULL(constant);
  *constant = ccv_gravitational_constant(ccv_model_of(scheme));
  return CUCURV_OK;
}
