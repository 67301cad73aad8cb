/* In a smooth flow, whatever should not change the answer changes it by truncation error or not at all, and the books
 * close. Every order is taken between the same two meshes. */
#include "audit.h"
#include "cover.h"
#include "outcome.h"

/* Refinements. Bits and exact budgets are judged on the coarsest mesh, in a flow that lasts longer. */
enum { COARSEST, COARSE, FINE };

/* A limiter clips extrema, which costs a second-order scheme a part of its order on such meshes. */
static const double SECOND_ORDER = 1.6, FIRST_ORDER = 0.7, ROUND_OFF = 1e-12;
/* Two errors may all but cancel, and what is left of them has no order. So an error also passes if it grows more slowly
 * than this on the fine mesh, where the linear scheme's own error grows at about 5e-4. A budget's gap is one number
 * with a sign, and cancels more easily. An error of first order can seem to fall at an order below 0.7 while it is up
 * to five times as large as one of second order beside it. */
static const double NEGLIGIBLE_RATE = 2e-5, NEGLIGIBLE_IN_BOOKS = 4e-5, NEGLIGIBLE_AT_FIRST_ORDER = 1e-4;

static struct cover cover;

/* A meeting, and its runs on both meshes. */
struct study {
  struct problem problem;
  struct meeting meeting;
  struct outcome outcome[FINE + 1];
};

static struct outcome checked(struct outcome outcome, const char *name) {
  if (outcome.status) complain("%s fails: %s", name, outcome.error);
  if (outcome.gap_in_sum > ROUND_OFF) complain("the sum of the species is off by %.2g", outcome.gap_in_sum);
  return outcome;
}

/* Neither the potential of a mass nor that of a frame is periodic in a Cartesian coordinate. */
static bool has_kinked_potential(const struct study *study) {
  const struct problem *problem = &study->problem;
  return problem->domain->shape == PLANE &&
         (problem->gm > 0 || problem->omega != 0 || value_of(&study->meeting, BODIES));
}

/* Whether no jump starts from a side. Of the meeting's boundaries, only a tight slip wall suits the gas beside it, and
 * only if no body pulls the gas against it. At high order the states at a face differ by O(h^5), except where they come
 * from the limited slopes of ghost cells and of averaged rings; those then stand out as a jump would. */
static bool is_smooth_at(const struct study *study, int side) {
  const struct meeting *meeting = &study->meeting;
  const bool is_linear = value_of(meeting, RECONSTRUCTION) == CUCURV_RECONSTRUCTION_LINEAR;
  const bool is_tight =
      value_of(meeting, BOUNDARY) == CUCURV_BOUNDARY_WALL && value_of(meeting, VARIANT) == CUCURV_VARIANT_BALANCED;
  switch (study->problem.domain->sides[side]) {
  case FREE: return is_tight && is_linear && !value_of(meeting, BODIES);
  case CUCURV_BOUNDARY_POLE: return is_linear || !value_of(meeting, RING_AVERAGING);
  case CUCURV_BOUNDARY_SHEARING:
    return !has_kinked_potential(study) && study->problem.gravity != UNIFORM &&
           !(value_of(meeting, SPLIT_TERMS) & RELAXATION);
  case CUCURV_BOUNDARY_PERIODIC: return !has_kinked_potential(study);
  default: return true;
  }
}

/* In cells of the coarse mesh. A jump stays within one, and is felt as far again as the reconstruction reaches. The
 * heat that friction makes at a no-slip wall grows without bound as the cells shrink, and is felt as far as at high
 * order. */
static size_t margin_of(const struct meeting *meeting) {
  const bool rubs = value_of(meeting, BOUNDARY) == CUCURV_BOUNDARY_NO_SLIP && value_of(meeting, VISCOSITY);
  return rubs ? 3 : (size_t)halo_of(value_of(meeting, RECONSTRUCTION));
}

static bool is_judged(const struct study *study, int mesh, size_t cell) {
  const size_t *cells = study->outcome[mesh].cells, margin = margin_of(&study->meeting) << (mesh - COARSE);
  for (int side = 0; side < 4; side++) {
    const size_t direction = (size_t)side / 2, index = direction ? cell / cells[0] : cell % cells[0];
    const size_t depth = side % 2 ? cells[direction] - 1 - index : index;
    if (depth < margin && !is_smooth_at(study, side)) return false;
  }
  return true;
}

/* The mean size of a field of errors, seen through overlapping tents that are a quarter of the domain wide. A limiter
 * acts on one mesh and not on the next, so what it moves between neighbouring cells has no order; here that cancels. */
static double size_of(const struct study *study, int mesh, const double *errors) {
  enum { SPANS = 8 };
  const struct outcome *own = &study->outcome[mesh];
  double tents[SPANS + 1][SPANS + 1] = {{0}}, volume = 0, sum = 0;
  for (size_t cell = 0; cell < own->cells[0] * own->cells[1]; cell++) {
    if (!is_judged(study, mesh, cell)) continue;
    const size_t column = cell % own->cells[0], row = cell / own->cells[0];
    const double x = SPANS * ((double)column + 0.5) / (double)own->cells[0];
    const double y = SPANS * ((double)row + 0.5) / (double)own->cells[1];
    for (int j = (int)y; j <= (int)y + 1; j++)
      for (int i = (int)x; i <= (int)x + 1; i++)
        tents[j][i] += (1 - fabs(x - i)) * (1 - fabs(y - j)) * own->volume[cell] * errors[cell];
    volume += own->volume[cell];
  }
  for (int j = 0; j <= SPANS; j++)
    for (int i = 0; i <= SPANS; i++) sum += fabs(tents[j][i]);
  return sum / volume;
}

static bool gas_ages(const struct meeting *meeting) {
  return value_of(meeting, TRACERS) == DYE_AND_AGE && value_of(meeting, SOURCES);
}

typedef double (*error_fn)(const struct study *study, int which, int mesh);

/* The difference from the run with the twin of a feature, summed over the variables. */
static double difference(const struct study *study, int kind, int mesh) {
  const struct outcome *own = &study->outcome[mesh];
  struct outcome twin = checked(play(study->problem, with_twin(study->meeting, kind), mesh), "a twin");
  const size_t cells = own->cells[0] * own->cells[1];
  double sum = 0, *errors = doubles(cells);
  /* In the step in which an age passes 1, the tracers round it are rescued; and that step is not the same for the twin.
   */
  const size_t variables = gas_ages(&study->meeting) ? own->own : own->variables;
  for (size_t k = 0; k < variables; k++) {
    const bool is_relative = k == 0 || (k == own->own - 1 && !(study->problem.physics & ISOTHERMAL));
    const double *values = own->field + k * cells, *others = twin.field + k * cells;
    for (size_t cell = 0; cell < cells; cell++)
      errors[cell] = (values[cell] - others[cell]) / (is_relative ? values[cell] : 1);
    sum += size_of(study, mesh, errors);
  }
  free(errors);
  destroy_outcome(&twin);
  return sum;
}

/* The second tracer starts as the first does, so it exceeds that by what the source has given it. The first
 * is taken from a run in which it is alone. */
static double error_of_age(const struct study *study, int unused, int mesh) {
  (void)unused;
  struct meeting meeting = study->meeting;
  struct feature dye_alone = *meeting.of[TRACERS];
  dye_alone.value = DYE_ALONE, meeting.of[TRACERS] = &dye_alone;
  const struct outcome *own = &study->outcome[mesh];
  struct outcome alone = checked(play(study->problem, meeting, mesh), "a twin");
  const size_t cells = own->cells[0] * own->cells[1];
  const double *dye = alone.field + own->own * cells, *age = own->field + (own->own + 1) * cells;
  double *errors = doubles(cells);
  for (size_t cell = 0; cell < cells; cell++) errors[cell] = age[cell] - dye[cell] - AGEING;
  const double size = size_of(study, mesh, errors);
  free(errors);
  destroy_outcome(&alone);
  return size;
}

static double defect(const struct study *study, int book, int mesh) { return study->outcome[mesh].defect[book]; }

/* A force that is taken from the cells misses a jump at a side by half a cell. This is the size of that jump, or 0. The
 * sides drive the gas at a speed of 0.1. The paper's variant so takes the whole flux of angular momentum, which is up
 * to five times that, and the books so take a frame's force. */
static double jump_in_force(const struct study *study, enum book book) {
  const struct meeting *meeting = &study->meeting;
  if (book < MOMENTUM_1 || value_of(meeting, BOUNDARY) == CUCURV_BOUNDARY_WALL) return 0;
  if (book > MOMENTUM_1 && value_of(meeting, VARIANT) == CUCURV_VARIANT_PAPER) return 0.5;
  return study->problem.domain->shape == PLANE ? 0.1 * 2 * study->problem.omega : 0;
}

/* Nor is the sum of the forces smooth if the gas jumps at shearing sides, or an equilibrium spreads a potential's kink.
 */
static bool has_rough_force(const struct study *study, enum book book) {
  if (jump_in_force(study, book) > 0) return true;
  if (book < MOMENTUM_2) return false;
  if (is_sheet(study->problem.domain)) return !is_smooth_at(study, CUCURV_SIDE_X1_LOWER);
  return value_of(&study->meeting, GEOMETRY) == CHANNEL && value_of(&study->meeting, EQUILIBRIUM) &&
         has_kinked_potential(study);
}

static double order_of(const struct study *study, error_fn error, int which) {
  const struct meeting *meeting = &study->meeting;
  if (error == defect && has_rough_force(study, which)) return FIRST_ORDER;
  for (int kind = 0; kind < KINDS; kind++)
    if (meeting->of[kind]->is_first_order) return FIRST_ORDER;
  return SECOND_ORDER;
}

static double negligible_rate(const struct study *study, error_fn error, int which) {
  const double half_cell = study->outcome[FINE].widest / 2;
  if (error == defect && jump_in_force(study, which) > 0) return jump_in_force(study, which) * half_cell;
  if (error == error_of_age)
    return NEGLIGIBLE_AT_FIRST_ORDER; /* the rescue that it gets as it passes 1 is of that order */
  if (order_of(study, error, which) == FIRST_ORDER) return NEGLIGIBLE_AT_FIRST_ORDER;
  return error == defect ? NEGLIGIBLE_IN_BOOKS : NEGLIGIBLE_RATE;
}

static void judge_order(const struct study *study, error_fn error, int which, const char *what, const char *name) {
  const double fine = error(study, which, FINE);
  if (fine <= negligible_rate(study, error, which) * study->problem.duration) return;
  const double coarse = error(study, which, COARSE), order = log2(coarse / fine);
  if (!(order >= order_of(study, error, which)))
    complain("%s %s goes from %.2g to %.2g as the cells are halved: order %.2f", what, name, coarse, fine, order);
}

START_TEST(features_that_meet_in_a_smooth_flow_agree_with_their_twins_and_keep_the_books) {
  const struct meeting *meeting = &cover.meetings[_i];
  struct study study = {pose_briefly(meeting), .meeting = without(*meeting, INVISIBLE)};
  for (int mesh = COARSE; mesh <= FINE; mesh++)
    study.outcome[mesh] = checked(audit(study.problem, study.meeting, mesh), "the run");
  if (!study.outcome[COARSE].status && !study.outcome[FINE].status) {
    for (int book = 0; book < BOOKS; book++)
      judge_order(&study, defect, book, "the gap in the budget of", book_names[book]);
    for (int kind = 0; kind < KINDS; kind++)
      if (meeting->of[kind]->effect == TRUNCATION)
        judge_order(&study, difference, kind, "the change that comes with", meeting->of[kind]->name);
    if (gas_ages(meeting)) judge_order(&study, error_of_age, 0, "the error of", "a tracer that passes 1");
  }
  for (int mesh = COARSE; mesh <= FINE; mesh++) destroy_outcome(&study.outcome[mesh]);
  pass_judgement(meeting);
}
END_TEST

START_TEST(in_a_smooth_flow_exact_books_close_and_bits_hold) {
  const struct meeting *meeting = &cover.meetings[_i], whole = without(*meeting, INVISIBLE);
  const struct problem problem = pose(meeting, SMOOTH);
  struct outcome outcome = checked(audit(problem, whole, COARSEST), "the run");
  struct outcome full = play(problem, *meeting, COARSEST), bare = play(problem, without(whole, IDLE), COARSEST);
  for (int book = 0; book < BOOKS; book++)
    if (is_exact(meeting, book) && !(outcome.defect[book] < ROUND_OFF))
      complain("the gap in the budget of %s is %.2g", book_names[book], outcome.defect[book]);
  if (!has_same_bits(&full, &outcome)) complain("blocks, threads or a restart change the bits");
  if (!has_same_fields(&bare, &outcome)) complain("idle floors or tracers change the gas");
  destroy_outcome(&outcome), destroy_outcome(&full), destroy_outcome(&bare);
  pass_judgement(meeting);
}
END_TEST

int main(void) {
  make_cover(&cover);
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, features_that_meet_in_a_smooth_flow_agree_with_their_twins_and_keep_the_books, 0,
                      cover.count);
  tcase_add_loop_test(tests, in_a_smooth_flow_exact_books_close_and_bits_hold, 0, cover.count);
  return run_small_tests("pairs: smooth flow", tests);
}
