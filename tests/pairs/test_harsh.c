/* In a flow that needs rescues and floors no order holds, but what is exact stays so, and nothing is hidden. */
#include "audit.h"
#include "cover.h"
#include "outcome.h"

static struct cover cover, columns;

/* A spinning column of ideal gas, with one other feature at a time, since most would shorten its step. */
static void make_columns(void) {
  for (const struct feature *feature = features; feature < features + feature_count; feature++) {
    struct meeting meeting = plain_meeting();
    meeting.of[GEOMETRY] = feature_named("cylinder"), meeting.of[PHYSICS] = feature_named("rotating ideal gas");
    meeting.of[BOUNDARY] = feature_named("outflow");
    const bool is_new = meeting.of[feature->kind] != feature || feature->kind == GEOMETRY;
    meeting.of[feature->kind] = feature;
    if (refusal_of(&meeting)) meeting.of[GEOMETRY] = feature_named("disk with a pole");
    const bool spins = pose(&meeting, COLD).spin != 0, is_ideal = !(value_of(&meeting, PHYSICS) & ISOTHERMAL);
    if (is_new && spins && is_ideal && feature->effect != INVISIBLE) columns.meetings[columns.count++] = meeting;
  }
}

/* Only a built-in gas in the balanced variant has all rescues. Without them a run may end, with an error that says so.
 */
static bool has_ended(const struct outcome *outcome, const struct meeting *meeting) {
  const bool may_fail = value_of(meeting, VARIANT) == CUCURV_VARIANT_PAPER || value_of(meeting, PHYSICS) & CUSTOM;
  if (outcome->status && !(may_fail && outcome->status == CUCURV_ERROR_UNPHYSICAL))
    complain("the run fails: %s", outcome->error);
  return !outcome->status;
}

static void judge_harsh_flow(const struct meeting *meeting) {
  const struct meeting whole = without(*meeting, INVISIBLE);
  const struct problem problem = pose(meeting, HARSH);
  struct outcome outcome = audit(problem, whole, 0), full = play(problem, *meeting, 0);
  has_ended(&outcome, meeting);
  for (int book = 0; book < BOOKS; book++)
    if (is_exact(meeting, book) && !(outcome.defect[book] < 1e-11))
      complain("the gap in the budget of %s is %.2g", book_names[book], outcome.defect[book]);
  if (outcome.broke_floor) complain("a step ends below a floor");
  if (outcome.overshoot > 1e-12 && value_of(meeting, VARIANT) == CUCURV_VARIANT_BALANCED)
    complain("a tracer leaves [0, 1] by %.2g", outcome.overshoot);
  if (outcome.gap_in_sum > 1e-12) complain("the sum of the species is off by %.2g", outcome.gap_in_sum);
  if (!has_same_bits(&outcome, &full)) complain("blocks, threads or a restart change the bits");
  destroy_outcome(&outcome), destroy_outcome(&full);
  pass_judgement(meeting);
}

START_TEST(in_a_harsh_flow_the_books_close_and_bounds_and_bits_hold) { judge_harsh_flow(&cover.meetings[_i]); }
END_TEST

static void judge_harsh_flow_with(int count, const char *const *names) {
  struct meeting meeting = plain_meeting();
  for (int k = 0; k < count; k++) meeting.of[feature_named(names[k])->kind] = feature_named(names[k]);
  judge_harsh_flow(&meeting);
}

/* These two take more features than a pair. */
START_TEST(shifted_rings_at_a_pole_keep_their_tracers_in_range) {
  const char *tracers = _i ? "three tracers that add up to 1" : "dye and age";
  const char *names[] = {"disk with a pole",  "custom physics",  "WENO-Z",     "outflow",
                         "uniform gravity",   "low floors",      tracers,      "ring averaging",
                         "orbital advection", "blocks along x1", "two threads"};
  judge_harsh_flow_with(COUNT(names), names);
}
END_TEST

START_TEST(a_source_on_the_block_leaves_a_body_its_bits_under_orbital_advection) {
  const char *names[] = {"rotating isothermal gas",
                         "LHLLC",
                         "SSP-RK2",
                         "diode",
                         "central mass",
                         "body",
                         "viscosity by callback",
                         "source on the block",
                         "equilibrium",
                         "orbital advection"};
  judge_harsh_flow_with(COUNT(names), names);
}
END_TEST

/* The mass that lies elsewhere, over all the mass. */
static double misplaced_mass(const struct outcome *a, const struct outcome *b) {
  double misplaced = 0, mass = 0;
  for (size_t cell = 0; cell < a->cells[0] * a->cells[1]; cell++) {
    misplaced += a->volume[cell] * fabs(a->field[cell] - b->field[cell]);
    mass += a->volume[cell] * (a->field[cell] + b->field[cell]);
  }
  return misplaced / mass;
}

/* Floors a million times below a gas whose pressure is itself negligible have nothing to change. */
START_TEST(floors_far_below_a_cold_gas_do_not_change_where_it_goes) {
  struct meeting bare = with_twin(columns.meetings[_i], FLOORS), floored = bare;
  floored.of[FLOORS] = feature_named("low floors");
  const struct problem problem = pose(&bare, COLD);
  struct outcome a = play(problem, bare, 0), b = play(problem, floored, 0);
  if (has_ended(&a, &bare) && has_ended(&b, &floored) && !(misplaced_mass(&a, &b) < 0.02))
    complain("low floors move %.2g of the mass", misplaced_mass(&a, &b));
  destroy_outcome(&a), destroy_outcome(&b);
  pass_judgement(&floored);
}
END_TEST

static const double COOLED = 0.1, COOLING_TIME = 1e-7;

static int cool(void *user, double time, size_t n, const double *x1, const double *x2, const double *const *primitive,
                const double *const *conserved, double *const *rate, double *max_step) {
  (void)time, (void)x1, (void)x2, (void)conserved, (void)max_step;
  const size_t p = ((const struct trial *)user)->pressure;
  for (size_t k = 0; k < n; k++) rate[p][k] = (COOLED * primitive[0][k] - primitive[p][k]) / (0.4 * COOLING_TIME);
  return 0;
}

/* The source is far stiffer than any step, and does not say so. A step must cool the gas, or fail, or count the floors
 * that the host has asked for. */
START_TEST(no_rescue_hides_a_stiff_cooling) {
  const struct meeting meeting = columns.meetings[_i];
  struct trial trial;
  OK(create_trial(&trial, pose(&meeting, SMOOTH), meeting, 0, NULL));
  struct run *run = &trial.run;
  OK(cucurv_scheme_add_source(run->scheme, cool, &trial));
  const int status = cucurv_integrator_step(run->integrator, run->state, 0.01, NULL);
  run_get(run);
  double error = 0;
  for (size_t cell = 0; cell < run->cells; cell++)
    error = fmax(error, fabs(run_variable(run, trial.pressure)[cell] / run->field[cell] / COOLED - 1));
  if (status ? status != CUCURV_ERROR_UNPHYSICAL : !run_count(run, CUCURV_COUNTER_FLOORS) && !(error < 0.01))
    complain("the step gives status %d, and a temperature that is off by %.2g of itself", status, error);
  destroy_trial(&trial);
  pass_judgement(&meeting);
}
END_TEST

int main(void) {
  make_cover(&cover);
  make_columns();
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, in_a_harsh_flow_the_books_close_and_bounds_and_bits_hold, 0, cover.count);
  tcase_add_loop_test(tests, shifted_rings_at_a_pole_keep_their_tracers_in_range, 0, 2);
  tcase_add_test(tests, a_source_on_the_block_leaves_a_body_its_bits_under_orbital_advection);
  tcase_add_loop_test(tests, floors_far_below_a_cold_gas_do_not_change_where_it_goes, 0, columns.count);
  tcase_add_loop_test(tests, no_rescue_hides_a_stiff_cooling, 0, columns.count);
  return run_small_tests("pairs: harsh flow", tests);
}
