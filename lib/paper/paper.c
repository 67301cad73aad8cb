/* What the paper's variant and the trapezoidal rule change for any physics. */
#include "paper/paper.h"

#include "fluid/custom.h"

/* It has none of the balanced variant's additions. So its walls leak, and only tracers are rescued by first order. */
const struct ccv_variant ccv_paper_variant = {.constant = CUCURV_VARIANT_PAPER};

static int refuse(const struct ccv_model *model, const char *name) {
  REQUIRE(ccv_is_balanced(model), "%s needs CUCURV_VARIANT_BALANCED, but the scheme has CUCURV_VARIANT_PAPER", name);
  return ccv_fail(CUCURV_ERROR_ARGUMENT,
                  "%s needs CUCURV_QUADRATURE_MIDPOINT, but the mesh has CUCURV_QUADRATURE_TRAPEZOID", name);
}

static int require_choices(const struct ccv_model *model, int flux, int reconstruction) {
  if (!model->physics->eos) TRY(ccv_require_custom_choices(model, flux, reconstruction));
  if (reconstruction != CUCURV_RECONSTRUCTION_LINEAR)
    return refuse(model, model->kernel->reconstruction[reconstruction]->name);
  const bool has_pass = flux == CUCURV_FLUX_CENTRAL_UPWIND || flux == CUCURV_FLUX_CONTACT;
  return has_pass ? CUCURV_OK : refuse(model, model->kernel->flux[flux]->name);
}

/* Each end of a face is a corner of both cells. */
static void meet_at_corners(const struct ccv_row *row, double *const before[4], double *const own[4],
                            struct ccv_faces *faces) {
  const double *radius = row->metric->term[CCV_CORNER_H3];
  faces->ends = 2;
  faces->skew = row->metric->term[CCV_SKEW_1 + faces->direction];
  faces->radius[0] = radius;
  if (faces->direction == CUCURV_DIRECTION_X2) {
    faces->left[0] = before[CCV_NORTH_WEST];
    faces->right[0] = own[CCV_SOUTH_WEST];
    faces->left[1] = before[CCV_NORTH_EAST];
    faces->right[1] = own[CCV_SOUTH_EAST];
    faces->radius[1] = radius + 1;
    return;
  }
  faces->left[0] = before[CCV_SOUTH_EAST] - 1;
  faces->right[0] = own[CCV_SOUTH_WEST];
  faces->left[1] = before[CCV_NORTH_EAST] - 1;
  faces->right[1] = own[CCV_NORTH_WEST];
  if (!ccv_is_angular(row->model)) return;
  const struct ccv_run above = {row->run.i, row->run.j + 1, row->run.n, 0};
  faces->radius[1] =
      ccv_table_line(row->kernel, &row->model->mesh->term[CCV_CORNER_H3], above, faces->mask, row->scratch);
}

int ccv_follow_paper(const struct ccv_model *model, struct ccv_fluid *fluid) {
  const struct ccv_paper paper = ccv_paper_of(model);
  const struct ccv_eos *eos = model->physics->eos;
  if (!paper.is_variant && !paper.has_corners) return CUCURV_OK;
  if (eos && !eos->is_inlined) return refuse(model, eos->name);
  fluid->require_choices = require_choices;
  fluid->can_fuse = NULL;
  if (paper.is_variant) fluid->metric |= CCV_METRIC_THIRD_COMMUTATORS;
  if (paper.has_corners) {
    fluid->metric |= CCV_METRIC_PAIR(CCV_SKEW_) | CCV_METRIC_PAIR(CCV_CORNER_H) | CCV_METRIC(CCV_CORNER_H3);
    fluid->keeps_states = true;
    fluid->overwrites_states = false;
    fluid->meet_at_faces = meet_at_corners;
  }
  (eos ? ccv_follow_paper_with_gas : ccv_follow_paper_with_custom)(paper, fluid);
  return CUCURV_OK;
}
