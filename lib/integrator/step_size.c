/* How long an attempt is, and what is to blame if that is too short. */
#include "integrator/operator.h"

/* A step below this part of a time is lost in its rounding. */
static const double LOST = 0x1p-50;

struct limit {
  double max_step;
  const struct ccv_operator_use *setter;
};

static int find_limit(struct ccv_step *step, struct limit *least) {
  *least = (struct limit){INFINITY, NULL};
  CCV_EACH_OPERATOR(use, step->integrator->active, limit) {
    double max_step = INFINITY;
    TRY(use->does->limit(use->data, step, &max_step));
    if (max_step < least->max_step) *least = (struct limit){max_step, use};
  }
  return CUCURV_OK;
}

/* Adds what limits the step to the error text. Collective. */
static int blame(const struct ccv_step *step, const struct ccv_operator_use *setter) {
  if (step->retries.halvings) ccv_append_error(", after %d shorter steps", step->retries.shorter_steps);
  if (setter && setter->does->blame)
    TRY(cucurv_mesh_agree(step->integrator->model->mesh, setter->does->blame(setter->data, step)));
  return CUCURV_ERROR_UNPHYSICAL;
}

int ccv_choose_size(struct ccv_step *step) {
  struct limit limit;
  TRY(find_limit(step, &limit));
  const int halvings = step->retries.halvings;
  const double needed = halvings ? ldexp(ccv_min(limit.max_step, step->dt_max), -halvings) : limit.max_step;
  step->dt = ccv_min(needed, step->dt_max);
  step->end = step->dt == step->t_end - step->time ? step->t_end : ccv_min(step->time + step->dt, step->t_end);
  REQUIRE(isfinite(step->end), "nothing moves, so nothing limits the step; give a finite dt_max or end time");
  if (needed >= step->dt_max) return CUCURV_OK;
  if (needed < step->integrator->min_step || needed <= LOST * fabs(step->time))
    ccv_set_error("the step size has collapsed to %g at t = %.9g", needed, step->time);
  else if (isfinite(step->t_end) && needed <= LOST * fabs(step->t_end))
    ccv_set_error("the end time %g is more than 2^50 steps of %g away at t = %.9g. For a run that a hook ends, give an "
                  "infinite end time; otherwise the step size has collapsed",
                  step->t_end, needed, step->time);
  else
    return CUCURV_OK;
  return blame(step, limit.setter);
}
