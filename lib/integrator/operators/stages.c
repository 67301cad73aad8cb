/* The Runge-Kutta stages of one turn of the flow. */
#include "integrator/operators/flow.h"

/* A turn under way. */
struct run {
  struct ccv_flow *flow;
  struct ccv_step *step;
  const struct ccv_turn *turn;
  struct ccv_job job; /* of the stage */
};

static double *row_of(struct ccv_view view, ptrdiff_t variable, ptrdiff_t j) {
  return ccv_view_at(view, 0, j) + variable * view.stride[2];
}

struct remix {
  const struct ccv_model *model;
  const struct ccv_remix *weights;
  struct ccv_view input, output, base;
};

static int remix_row(const void *context, ptrdiff_t j) {
  const struct remix *remix = context;
  const struct ccv_kernel *kernel = remix->model->kernel;
  const ptrdiff_t n = remix->model->mesh->cells[0];
  for (ptrdiff_t k = 0; k < remix->model->physics->variables; k++) {
    const double *from = row_of(remix->input, k, j);
    double *change = row_of(remix->output, k, j);
    kernel->add_scaled(change, -1, from, n, change);
    kernel->add_scaled(from, remix->weights->base, change, n, row_of(remix->base, k, j));
    kernel->add_scaled(from, remix->weights->output, change, n, change);
  }
  return CUCURV_OK;
}

static void remix(const struct run *run) {
  const struct ccv_model *model = run->step->integrator->model;
  const struct remix all = {model, &run->flow->method->remix, run->step->field, run->job.out, run->flow->field[2].view};
  (void)ccv_for_rows(model, model->mesh->cells[1], remix_row, &all);
}

struct addition {
  const struct ccv_model *model;
  struct ccv_view from, rate, to;
  double step, weight;
  bool is_first;
};

/* An input that the sweep makes row by row is made here in the same way, so that it has the bits of a stored one. */
static int add_density_row(const void *context, ptrdiff_t j) {
  const struct addition *addition = context;
  const struct ccv_model *model = addition->model;
  const ptrdiff_t k = model->physics->density;
  _Alignas(64) double input[CCV_TILE];
  for (ptrdiff_t i = 0; i < model->mesh->cells[0]; i += CCV_TILE) {
    const ptrdiff_t n = ccv_min_index(CCV_TILE, model->mesh->cells[0] - i);
    const double *density = row_of(addition->from, k, j) + i;
    double *mean = ccv_view_at(addition->to, i, j);
    if (addition->rate.at) {
      model->kernel->add_scaled(density, addition->step, row_of(addition->rate, k, j) + i, n, input);
      density = input;
    }
    if (addition->is_first) model->kernel->fill_line(0, n, mean);
    model->kernel->add_scaled(mean, addition->weight, density, n, mean);
  }
  return CUCURV_OK;
}

/* Adds the input of a stage. That of the first is the job's field, and that of a later one may have a rate on top. */
static void add_to_mean_density(const struct run *run, int stage) {
  if (!run->step->mean_density.at) return;
  const struct ccv_model *model = run->step->integrator->model;
  const struct ccv_rule *rule = &run->flow->method->rule[stage];
  const struct addition addition = {.model = model,
                                    .from = run->job.input,
                                    .rate = stage > 0 ? run->job.input_rate : (struct ccv_view){0},
                                    .to = run->step->mean_density,
                                    .step = run->job.input_step,
                                    .weight = rule->share * rule->weight * rule->step,
                                    .is_first = stage == 0};
  (void)ccv_for_rows(model, model->mesh->cells[1], add_density_row, &addition);
}

/* When the flow is halved, the operators between its halves move the clock on. So all stages of a half see one time. */
static double stage_time(const struct run *run, const struct ccv_rule *rule) {
  const struct ccv_step *step = run->step;
  switch (run->turn->part) {
  case CCV_FIRST_HALF: return step->time;
  case CCV_SECOND_HALF: return step->end;
  default: return rule->time == 1 ? step->end : step->time + rule->time * step->dt;
  }
}

static struct ccv_job stage_job(const struct run *run, int stage, struct ccv_view input, struct ccv_view out) {
  const struct ccv_method *method = run->flow->method;
  const struct ccv_rule *rule = &method->rule[stage];
  struct ccv_job job = run->step->sweep;
  job.task = CCV_MAKE_STAGE;
  job.time = stage_time(run, rule);
  job.input = input;
  job.is_checked = true;
  job.out = out;
  job.step = rule->step * run->turn->duration;
  job.weight = rule->weight;
  if (rule->weight != 1) job.base = method->remix.after_stages ? run->flow->field[2].view : run->step->field;
  return job;
}

static int sweep(const struct run *run, struct ccv_outcome *outcome) {
  TRY(ccv_sweep(run->step->integrator->scheme->sweeper, &run->job, outcome));
  return ccv_apply_filters(run->step, run->job.out, &outcome->needs_review);
}

/* A first stage that came from the stored rate now needs its fluxes. Only the cells that the newly troubled ones reach
 * are swept, unless a filter has changed the others. */
static int sweep_troubled(void *context) {
  struct run *run = context;
  struct ccv_job *job = &run->job;
  const struct ccv_review *review = &run->step->integrator->review;
  job->is_repeated = job->task == CCV_MAKE_STAGE;
  if (job->task == CCV_STORE_INPUT) job->input_rate = (struct ccv_view){0};
  job->task = CCV_MAKE_STAGE;
  job->troubled = review->troubled;
  job->changed = ccv_has_filters(run->step) ? NULL : review->changed;
  return sweep(run, &(struct ccv_outcome){0});
}

/* How much later a stage's output is than its input, as a part of the turn. */
static double elapsed(const struct ccv_method *method, int stage) {
  const struct ccv_rule *rule = &method->rule[stage];
  return (stage + 1 == method->stages ? 1 : rule->weight * (rule->time + rule->step)) - rule->time;
}

static int rescue(struct run *run, int stage) {
  const struct ccv_method *method = run->flow->method;
  const struct ccv_stage_origin origin = {.job = &run->job,
                                          .elapsed = elapsed(method, stage) * run->turn->duration,
                                          .damping = method->damping,
                                          .is_first = stage == 0};
  struct ccv_result result = {.field = run->job.out,
                              .share = method->rule[stage].share,
                              .remake = sweep_troubled,
                              .context = run,
                              .stage = &origin};
  /* Storing a stage finds no potential, and an attempt that has failed has left it at another time. */
  const struct ccv_stage_input input = {run->job.time, run->job.input};
  if (run->job.task == CCV_STORE_INPUT) result.potential = &input;
  return ccv_rescue(run->step, &result);
}

static int make_stage(struct run *run, int stage) {
  cucurv_integrator *integrator = run->step->integrator;
  const struct ccv_rule *rule = &run->flow->method->rule[stage];
  struct ccv_outcome outcome;
  add_to_mean_density(run, stage);
  ccv_clear_suspects(integrator);
  TRY(sweep(run, &outcome));
  integrator->tally.count[CUCURV_COUNTER_SCALED_SLOPES] += outcome.scaled;
  if (outcome.needs_review) TRY(rescue(run, stage));
  ccv_tally_inflow(integrator, rule->share * rule->weight * run->job.step);
  return CUCURV_OK;
}

/* The rate of the turn's input is known, and with it the first stage. Sets the job that starts from that rate, and
 * returns its stage. */
static int start_from_rate(struct run *run) {
  struct ccv_flow *flow = run->flow;
  cucurv_integrator *integrator = run->step->integrator;
  const double first_step = flow->method->rule[0].step * run->turn->duration;
  const int stage = flow->stores_first_stage ? 0 : 1;
  run->job = stage_job(run, stage, run->step->field, flow->field[1].view);
  run->job.input_rate = flow->field[0].view;
  run->job.input_step = first_step;
  run->job.is_checked = false;
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(integrator->model);
  ccv_copy_inflow(integrator->model, flow->first_inflow, boundaries->inflow);
  ccv_restart_inflow(integrator);
  if (flow->stores_first_stage) {
    run->job.task = CCV_STORE_INPUT;
    /* A rescue of that stage sweeps only a part of the sides. */
    ccv_copy_inflow(integrator->model, flow->first_side_flux, boundaries->side_flux);
    return stage;
  }
  ccv_tally_inflow(integrator, flow->method->rule[0].share * first_step);
  add_to_mean_density(run, 0);
  return stage;
}

int ccv_run_stages(struct ccv_flow *flow, struct ccv_step *step, const struct ccv_turn *turn) {
  struct run run = {.flow = flow, .step = step, .turn = turn};
  struct ccv_field *out = &flow->field[1], *spare = &flow->field[0];
  int stage = 0;
  if (turn->part == CCV_SECOND_HALF)
    run.job = stage_job(&run, stage, step->field, out->view);
  else
    stage = start_from_rate(&run);
  for (;;) {
    const int status = make_stage(&run, stage++);
    if (status) ccv_append_error(", t = %.9g", run.job.time);
    TRY(status);
    if (stage == flow->method->remix.after_stages) remix(&run);
    if (stage == flow->method->stages) break;
    struct ccv_field *input = out;
    out = spare;
    spare = input;
    flow->has_rate = false; /* it is overwritten */
    run.job = stage_job(&run, stage, input->view, out->view);
  }
  step->owner = out;
  step->field = out->view;
  return CUCURV_OK;
}
