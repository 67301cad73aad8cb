#include "outcome.h"

#include "team.h"

#include <stdarg.h>
#include <stdio.h>

enum { STEPS_BEFORE_RESTART = 2, MOST_STEPS = 20000 };

struct performance {
  struct problem problem;
  struct meeting meeting;
  int refinement;
  bool is_audit;
  struct outcome outcome;
};

/* Looks at the field that the books have just read. */
static void watch_floors(const struct trial *trial, struct outcome *outcome) {
  const struct run *run = &trial->run;
  for (size_t k = 0; k < trial->own; k++) {
    double floor = 0;
    OK(cucurv_scheme_get_floor(run->scheme, k, &floor));
    for (size_t cell = 0; floor > 0 && cell < run->cells; cell++)
      outcome->broke_floor |= run_variable(run, k)[cell] < floor - 1e-13; /* a pressure is rounded as the energy is */
  }
}

static void watch_tracers(const struct trial *trial, struct outcome *outcome) {
  const struct run *run = &trial->run;
  const size_t bounded = trial->tracers == DYE_AND_AGE ? 1 : trial->tracers;
  for (size_t cell = 0; cell < run->cells; cell++) {
    double sum = 0;
    for (size_t k = 0; k < bounded; k++) {
      const double fraction = run_variable(run, trial->own + k)[cell];
      outcome->overshoot = fmax(outcome->overshoot, fabs(fraction - 0.5) - 0.5);
      sum += fraction;
    }
    if (trial->tracers == THREE_SPECIES) outcome->gap_in_sum = fmax(outcome->gap_in_sum, fabs(sum - 1));
  }
}

/* Copies a block's cells to the whole mesh, with their velocities in the frame. */
static void gather(struct trial *trial, struct outcome *outcome) {
  struct run *run = &trial->run;
  const bool is_circle = trial->problem.domain->shape == CIRCLE;
  size_t first[2], count[2], whole[2];
  OK(cucurv_mesh_get_cells(run->mesh, count));
  OK(cucurv_mesh_get_block(run->mesh, first, whole));
  run_get(run);
  for (size_t cell = 0; cell < run->cells; cell++) {
    const size_t to = (first[1] + cell / count[0]) * whole[0] + first[0] + cell % count[0];
    if (trial->outside != 0)
      run_variable(run, is_circle ? 2 : 3)[cell] -=
          trial->outside * run->scale[(is_circle ? 1 : 2) * run->cells + cell];
    for (size_t k = 0; k < run->variables; k++)
      outcome->field[k * whole[0] * whole[1] + to] = run_variable(run, k)[cell];
    outcome->volume[to] = run->volume[cell];
  }
  if (first[0] || first[1]) return;
  const double width = (trial->problem.domain->upper[0] - trial->problem.domain->lower[0]) / (double)whole[0];
  for (size_t cell = 0; cell < run->cells; cell++) outcome->widest = fmax(outcome->widest, run->scale[cell] * width);
  outcome->turn = is_circle ? trial->outside * trial->problem.duration : 0;
  outcome->body = body_of(run);
  outcome->own = trial->own, outcome->variables = run->variables;
  for (int counter = 0; counter < COUNT(outcome->counts); counter++) outcome->counts[counter] = run_count(run, counter);
  for (int account = 0; account < COUNT(outcome->budget); account++)
    OK(cucurv_state_get_budget(run->state, account, outcome->budget[account]));
}

static int advance(struct performance *performance, struct trial *trial, struct splitter *splitter) {
  const double end = trial->problem.start_time + trial->problem.duration;
  const double longest = ldexp(trial->problem.longest_step, -trial->refinement);
  struct books books;
  if (performance->is_audit) open_books(&books, trial);
  int status = CUCURV_OK;
  double time = trial->problem.start_time;
  for (int step = 0; !status && time < end * (1 - 1e-12); step++) {
    if (step == MOST_STEPS) ck_abort_msg("%d steps reach only t = %g", step, time);
    if (step == STEPS_BEFORE_RESTART && value_of(&trial->meeting, RESTART)) restart_trial(trial, splitter);
    const struct body before = body_of(&trial->run);
    double dt = 0;
    status = cucurv_integrator_step(trial->run.integrator, trial->run.state, fmin(end - time, longest), &dt);
    add_frame_to_body(trial, before, dt);
    OK(cucurv_state_get_time(trial->run.state, &time));
    if (!performance->is_audit || status) continue;
    keep_books(&books, trial);
    watch_floors(trial, &performance->outcome);
    watch_tracers(trial, &performance->outcome);
  }
  if (performance->is_audit) close_books(&books, trial, performance->outcome.defect);
  return status;
}

static void perform_on_block(struct splitter *splitter, void *user) {
  struct performance *performance = user;
  struct outcome *outcome = &performance->outcome;
  struct trial trial;
  size_t first[2], whole[2];
  int status = create_trial(&trial, performance->problem, performance->meeting, performance->refinement, splitter);
  if (!status) status = advance(performance, &trial, splitter);
  OK(cucurv_mesh_get_block(trial.run.mesh, first, whole));
  if (status && !first[0] && !first[1]) {
    outcome->status = status;
    (void)snprintf(outcome->error, sizeof outcome->error, "%s", cucurv_last_error());
  }
  if (!status) gather(&trial, outcome);
  destroy_trial(&trial);
}

/* By trigonometric interpolation round each ring, whose sectors are even in number. */
static void turn_into_frame(struct outcome *outcome) {
  const size_t rings = outcome->cells[0], sectors = outcome->cells[1];
  double *turned = doubles(MOST_VARIABLES * rings * sectors);
  for (size_t ahead = 0; ahead < sectors; ahead++) {
    const double half = (outcome->turn - 2 * PI * (double)ahead / (double)sectors) / 2;
    const double weight = sin((double)sectors * half) / tan(half) / (double)sectors;
    for (size_t row = 0; row < outcome->variables * sectors; row++) {
      const double *from = outcome->field + (row - row % sectors + (row + ahead) % sectors) * rings;
      for (size_t i = 0; i < rings; i++) turned[row * rings + i] += weight * from[i];
    }
  }
  free(outcome->field);
  outcome->field = turned;
}

static struct outcome perform(struct performance performance) {
  struct outcome *outcome = &performance.outcome;
  const int blocks = value_of(&performance.meeting, BLOCKS);
  for (int d = 0; d < 2; d++) outcome->cells[d] = performance.problem.domain->cells[d] << performance.refinement;
  outcome->volume = doubles(outcome->cells[0] * outcome->cells[1]);
  outcome->field = doubles(MOST_VARIABLES * outcome->cells[0] * outcome->cells[1]);
  if (blocks)
    run_team_of_width(halo_of(value_of(&performance.meeting, RECONSTRUCTION)), blocks & ALONG_X1 ? 2 : 1,
                      blocks & ALONG_X2 ? 2 : 1, value_of(&performance.meeting, METHOD), perform_on_block,
                      &performance);
  else
    perform_on_block(NULL, &performance);
  if (outcome->turn != 0) turn_into_frame(outcome);
  return *outcome;
}

struct outcome play(struct problem problem, struct meeting meeting, int refinement) {
  return perform((struct performance){problem, meeting, refinement, .is_audit = false});
}

struct outcome audit(struct problem problem, struct meeting meeting, int refinement) {
  return perform((struct performance){problem, meeting, refinement, .is_audit = true});
}

void destroy_outcome(struct outcome *outcome) { free(outcome->field), free(outcome->volume); }

struct meeting without(struct meeting meeting, enum effect effect) {
  for (int kind = 0; kind < KINDS; kind++)
    if (meeting.of[kind]->effect == effect) meeting = with_twin(meeting, kind);
  return meeting;
}

bool has_same_fields(const struct outcome *a, const struct outcome *b) {
  return a->status == b->status &&
         !memcmp(a->field, b->field, a->variables * a->cells[0] * a->cells[1] * sizeof(double));
}

bool has_same_bits(const struct outcome *a, const struct outcome *b) {
  return has_same_fields(a, b) && !strcmp(a->error, b->error) && !memcmp(a->budget, b->budget, sizeof a->budget) &&
         !memcmp(a->counts, b->counts, sizeof a->counts) && !memcmp(&a->body, &b->body, sizeof a->body);
}

static char complaints[3000];

void complain(const char *format, ...) {
  char text[800];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  const size_t used = strlen(complaints);
  (void)snprintf(complaints + used, sizeof complaints - used, "\n  %s", text);
}

void pass_judgement(const struct meeting *meeting) {
  char verdict[4000] = "";
  if (!*complaints) return;
  for (int kind = 0; kind < KINDS; kind++) {
    const size_t used = strlen(verdict);
    if (meeting->of[kind] != plainest(kind) || kind == GEOMETRY || kind == PHYSICS || kind == BOUNDARY)
      (void)snprintf(verdict + used, sizeof verdict - used, "%s%s", used ? ", " : "", meeting->of[kind]->name);
  }
  (void)snprintf(verdict + strlen(verdict), sizeof verdict - strlen(verdict), ":%s", complaints);
  *complaints = '\0';
  ck_abort_msg("%s", verdict);
}
