/* The Runge-Kutta stages of one attempt at a step. */
#include "integrator/integrator.h"

struct ccv_job ccv_step_job(const struct ccv_step *step, struct ccv_view input, double time) {
  const cucurv_integrator *integrator = step->integrator;
  return (struct ccv_job){.time = time,
                          .input = input,
                          .suspects = integrator->suspects,
                          .excused = integrator->excused,
                          .orbital_velocity = integrator->orbits.orbital_velocity,
                          .averaging_factor = integrator->rings.averaging_factor};
}

/* Under orbital advection the rings stand still while the stages run, and so does all that moves. */
static double stage_time(const struct ccv_step *step, const struct ccv_rule *rule) {
  if (step->integrator->orbits.orbital_velocity) return step->is_shifted ? step->end : step->time;
  return rule->time == 1 ? step->end : step->time + rule->time * step->dt;
}

static struct ccv_job stage_job(const struct ccv_step *step, int stage, struct ccv_view from, struct ccv_view to) {
  const struct ccv_method *method = step->integrator->rules;
  const struct ccv_rule *rule = &method->rule[stage];
  struct ccv_job job = ccv_step_job(step, from, stage_time(step, rule));
  job.task = CCV_MAKE_STAGE, job.out = to;
  job.is_checked = true;
  job.step = rule->step * step->span, job.weight = rule->weight;
  if (rule->weight != 1) job.base = method->fork ? step->integrator->field[2].view : step->input;
  return job;
}

int ccv_run_stages(struct ccv_step *step) {
  cucurv_integrator *integrator = step->integrator;
  const struct ccv_method *method = integrator->rules;
  struct ccv_field *field = integrator->field;
  const double first_step = method->rule[0].step * step->span;
  const int first = !step->is_formed && !step->is_shifted;
  int last = 0;
  if (!step->is_shifted) {
    ccv_copy_inflow(integrator->model, integrator->first_inflow, ccv_boundaries_of(integrator->model)->inflow);
    ccv_restart_inflow(integrator);
  }
  if (first) ccv_tally_inflow(integrator, method->rule[0].share * first_step);
  if (first) ccv_add_to_mean_density(integrator, 0, step->input, 1);
  for (int stage = first; stage < method->stages; stage++, last = !last) {
    struct ccv_job job = stage_job(step, stage, stage == first ? step->input : field[last].view, field[!last].view);
    if (stage > first) step->has_rate = false; /* it is overwritten */
    if (stage == first && !step->is_shifted) {
      job.input_rate = field[0].view, job.input_step = first_step;
      job.is_checked = false;
      if (step->is_formed) job.task = CCV_FORM_INPUT;
    }
    ccv_add_to_mean_density(integrator, stage, job.input, 1);
    if (first && stage == first) ccv_add_to_mean_density(integrator, stage, job.input_rate, first_step);
    TRY(ccv_make_stage(step, job, stage));
    if (stage + 1 == method->fork) ccv_fork(integrator->model, step->input, job.out, field[2].view);
  }
  step->result = &field[last];
  return CUCURV_OK;
}
