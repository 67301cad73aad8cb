/* The frame moves with the velocity w.
 *
 * The centrifugal force is the potential -w^2 / 2. The Coriolis force comes from A = h w, as a magnetic one does from
 * its vector potential: h_k dv_k/dt = -dA_k/dt + sum over j of (v_j / h_j) dA_j/dx_k. Taking dA_k/dt from the mass
 * fluxes conserves the inertial angular momentum, rho (h v + A), exactly. */
#include "terms/frame.h"
#include "terms/sheet/sheet.h"

#include "terms/gravity/gravity.h"

static int add_coriolis(const void *data, const struct ccv_row *row) {
  const struct ccv_frame *frame = data;
  for (int c = 0; c < 3; c++) {
    if (!frame->has[c]) continue;
    const struct ccv_potential_row potential =
        ccv_potential_row(&frame->momentum[c], row->run.i, frame->is_round ? 0 : row->run.j);
    CCV_PASSES_OF(row->kernel, gravity_passes)->add_vector_force(row, &potential, c, frame->is_round);
  }
  return CUCURV_OK;
}

/* The Coriolis force turns a velocity at twice the frame's rate. */
static void limit_step(const void *data, const struct ccv_row *row, double *cfl_rate) {
  row->kernel->raise_line(2 * fabs(((const struct ccv_frame *)data)->omega), row->run.n, cfl_rate);
}

static void destroy(void *data) {
  for (int c = 0; c < 3; c++) ccv_pool_free(&((struct ccv_frame *)data)->momentum[c].pool);
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  ccv_list_number(listing, "rotating_frame", ((const struct ccv_frame *)data)->omega);
}

const struct ccv_term ccv_frame_term = {.name = "the rotating frame",
                                        .size = sizeof(struct ccv_frame),
                                        .traits = CCV_IN_EQUILIBRIUM | CCV_LIMITS_BY_CELL,
                                        .metric = CCV_METRIC_PER_H | CCV_METRIC_PAIR(CCV_PER_WIDTH_),
                                        .add_rates = add_coriolis,
                                        .limit_step = limit_step,
                                        .destroy = destroy,
                                        .list_settings = list_settings};

const struct ccv_frame *ccv_frame_of(const struct ccv_model *model) { return ccv_term_data(model, &ccv_frame_term); }

static int centrifugal_potential(void *user, double time, size_t n, const double *x1, const double *x2,
                                 double *potential) {
  (void)time;
  const struct ccv_frame *frame = user;
  double w[3 * CCV_TILE];
  if (ccv_geometry_rotation(frame->geometry, n, x1, x2, w)) return -1;
  for (size_t k = 0; k < n; k++)
    potential[k] = -frame->omega * frame->omega / 2 * (w[k] * w[k] + w[n + k] * w[n + k] + w[2 * n + k] * w[2 * n + k]);
  return 0;
}

struct component {
  const struct ccv_frame *frame;
  size_t index;
  const cucurv_mesh *mesh;
};

static int vector_potential(void *user, double time, size_t n, const double *s1, const double *s2, double *potential) {
  (void)time;
  const struct component *component = user;
  double w[3 * CCV_TILE], h[3 * CCV_TILE], x1[CCV_TILE], x2[CCV_TILE], same[CCV_TILE];
  if (component->frame->is_round) { /* it is taken at one x2, so that all rows get the same bits */
    for (size_t k = 0; k < n; k++) same[k] = ccv_even_coordinate(component->mesh, 1, 1);
    s2 = same;
  }
  for (size_t k = 0; k < n; k++) {
    x1[k] = s1[k];
    x2[k] = s2[k];
  }
  if (ccv_from_even(component->mesh, 0, (ptrdiff_t)n, x1) || ccv_from_even(component->mesh, 1, (ptrdiff_t)n, x2) ||
      ccv_geometry_rotation(component->frame->geometry, n, x1, x2, w) ||
      ccv_even_scale_factors(component->mesh, (ptrdiff_t)n, s1, s2, h))
    return -1;
  for (size_t k = 0, at = component->index * n; k < n; k++, at++)
    potential[k] = component->frame->omega * (h[at] * w[at]);
  return 0;
}

static int tabulate(const struct ccv_model *model, struct ccv_frame *frame, size_t c) {
  struct ccv_potential *momentum = &frame->momentum[c];
  ccv_pool_free(&momentum->pool);
  ccv_create_potential(momentum, model->mesh);
  TRY(momentum->pool.status);
  return ccv_add_to_potential_evenly(model, momentum, vector_potential, &(struct component){frame, c, model->mesh});
}

static int find_momenta(const struct ccv_model *model, struct ccv_frame *frame, double fastest[3]) {
  for (size_t c = 0; c < 3; c++) {
    struct ccv_potential *momentum = &frame->momentum[c];
    TRY(tabulate(model, frame, c));
    for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);)
      for (ptrdiff_t k = 0; k < run.n; k++)
        fastest[c] = ccv_max(fastest[c], fabs(ccv_run_value(&momentum->centre, run, k)) *
                                             ccv_run_value(&model->mesh->term[CCV_PER_H1 + c], run, k));
  }
  return CUCURV_OK;
}

static int set_up(struct ccv_model *model, struct ccv_frame *frame) {
  double fastest[3] = {0};
  if (frame->omega == 0) return ccv_set_inertial_forces(model, (struct ccv_inertial_forces){0});
  TRY(cucurv_mesh_agree(model->mesh, find_momenta(model, frame, fastest)));
  TRY(cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, 3, fastest));
  for (int c = 0; c < 3; c++) {
    frame->has[c] = fastest[c] > 1e-12 * (fastest[0] + fastest[1] + fastest[2]); /* more than the basis's rounding */
    if (!frame->has[c]) ccv_pool_free(&frame->momentum[c].pool);
  }
  REQUIRE(!frame->has[2] || model->physics->momentum[2] != CCV_NONE,
          "the frame turns along x3 in this geometry, so it needs a rotating gas, with a third momentum");
  frame->is_round =
      model->mesh->is_ring && model->mesh->has_commutator[0] && frame->has[1] && !frame->has[0] && !frame->has[2];
  if (frame->is_round) TRY(cucurv_mesh_agree(model->mesh, tabulate(model, frame, 1)));
  return ccv_set_inertial_forces(
      model, (struct ccv_inertial_forces){.potential = centrifugal_potential,
                                          .user = frame,
                                          .momentum = frame->has[1] ? &frame->momentum[1].centre : NULL,
                                          .is_round = frame->is_round});
}

int cucurv_scheme_set_rotating_frame(cucurv_scheme *scheme, double omega) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(isfinite(omega), "the frame's angular velocity omega is %g; it must be finite", omega);
  struct ccv_frame *frame = ccv_term_data(model, &ccv_frame_term), old = *frame;
  if (omega == frame->omega) return CUCURV_OK;
  REQUIRE(ccv_sheet_of(model)->omega == 0, "a shearing sheet turns by itself, and cannot be in a rotating frame too");
  TRY(ccv_physics_require_fluid(model->physics, "a rotating frame"));
  TRY(ccv_geometry_require_positions(model->mesh->geometry, "a rotating frame"));
  *frame = (struct ccv_frame){.geometry = model->mesh->geometry, .omega = omega};
  int status = set_up(model, frame);
  destroy(status ? frame : &old);
  if (status) *frame = old;
  TRY(status);
  ccv_boundaries_of(model)->lacks_mirror_symmetry = frame->has[0] || frame->has[1];
  ccv_switch_term(model, &ccv_frame_term, omega != 0);
  return CUCURV_OK;
}

int cucurv_scheme_get_rotating_frame(const cucurv_scheme *scheme, double *omega) {
  NOT_NULL(scheme);
  NOT_NULL(omega);
  *omega = ccv_frame_of(ccv_model_of(scheme))->omega;
  return CUCURV_OK;
}
