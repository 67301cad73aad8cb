#include "books.h"

const char *const book_names[BOOKS] = {"mass", "dye", "energy", "momentum 1", "momentum 2", "momentum 3"};

static const double NUDGE = 1e-5;

/* The variable of a book, or -1 if it is not kept. */
static int variable_in(const struct trial *trial, enum book book) {
  const struct problem *problem = &trial->problem;
  const enum shape shape = problem->domain->shape;
  /* The budget does not tell at what radii gas has crossed a side, and with it the frame's angular momentum. */
  const bool hides_radii = shape == MERIDIAN && problem->omega != 0 &&
                           (value_of(&trial->meeting, BOUNDARY) != CUCURV_BOUNDARY_WALL ||
                            value_of(&trial->meeting, VARIANT) == CUCURV_VARIANT_PAPER);
  /* Nor does it tell where floors or a relaxation have added some. */
  const bool floors_add_spin = problem->flow != SMOOTH && value_of(&trial->meeting, FLOORS) &&
                               (problem->omega != 0 || problem->physics & CUSTOM || shape == CIRCLE);
  const bool hides_spin = floors_add_spin || (value_of(&trial->meeting, SPLIT_TERMS) & RELAXATION &&
                                              (problem->omega != 0 || shape == CIRCLE));
  /* Self-gravity's force is not known here, but it has no torque. */
  const bool has_torque_only = value_of(&trial->meeting, SELF_GRAVITY);
  if (has_torque_only && (book == MOMENTUM_1 || (book == MOMENTUM_2 && !problem->is_round))) return -1;
  /* Nor is the work that its stress draws from a sheet's shear. */
  if (book == ENERGY && is_sheet(problem->domain) && value_of(&trial->meeting, SELF_GRAVITY) == BUILT_IN_SOLVER)
    return -1;
  switch (book) {
  case MASS: return 0;
  case DYE: return trial->tracers ? (int)trial->own : -1;
  case ENERGY: return trial->pressure ? (int)trial->pressure : -1;
  case MOMENTUM_1: return shape == PLANE || problem->domain->grid == CYLINDRICAL ? 1 : -1;
  case MOMENTUM_2: return shape == PLANE || (shape == CIRCLE && !hides_spin) ? 2 : -1;
  default: return problem->physics & ROTATING && !hides_radii && !hides_spin ? 3 : -1;
  }
}

bool is_exact(const struct meeting *meeting, enum book book) {
  const struct problem problem = pose(meeting, SMOOTH);
  const bool is_balanced = value_of(meeting, VARIANT) == CUCURV_VARIANT_BALANCED;
  const bool is_driven = problem.gravity == MOVING_WELL || value_of(meeting, SOURCES) || value_of(meeting, BODIES);
  const bool is_free =
      !problem.gravity && !value_of(meeting, BODIES) && problem.omega == 0 && !value_of(meeting, EQUILIBRIUM);
  if (book == ENERGY && value_of(meeting, SELF_GRAVITY)) return false;
  switch (book) {
  case ENERGY: return !is_driven && (!value_of(meeting, ORBITAL_ADVECTION) || problem.is_round || is_free);
  case MOMENTUM_1: return is_free && !is_sheet(problem.domain);
  case MOMENTUM_2:
    return !is_driven &&
           (problem.domain->shape == CIRCLE ? problem.is_round && is_balanced : is_free && !is_sheet(problem.domain));
  case MOMENTUM_3: return is_balanced;
  default: return true;
  }
}

static void find_totals(struct trial *trial, double totals[BOOKS]) {
  run_get(&trial->run);
  const cucurv_state *state = trial->run.state;
  const enum shape shape = trial->problem.domain->shape;
  double amounts[MOST_VARIABLES], potential = 0;
  OK(cucurv_state_get_totals(state, amounts));
  for (int book = 0; book < BOOKS; book++)
    totals[book] = variable_in(trial, book) < 0 ? 0 : amounts[variable_in(trial, book)];
  OK(cucurv_state_compute_potential_energy(state, &potential));
  totals[ENERGY] += potential;
  if (shape == MERIDIAN && trial->problem.physics & ROTATING)
    OK(cucurv_state_compute_angular_momentum(state, &totals[MOMENTUM_3]));
  if (shape != CIRCLE) return;
  const struct run *run = &trial->run;
  totals[MOMENTUM_2] = 0;
  for (size_t cell = 0; cell < run->cells; cell++)
    totals[MOMENTUM_2] += run->field[cell] * run->volume[cell] * run->x1[cell] *
                          (run_variable(run, 2)[cell] + trial->problem.omega * run->x1[cell]);
}

static double booked(const struct trial *trial, enum book book, int account) {
  const struct domain *domain = trial->problem.domain;
  double amounts[MOST_VARIABLES];
  OK(cucurv_state_get_budget(trial->run.state, account, amounts));
  if (book != MOMENTUM_2 || domain->shape != CIRCLE) return amounts[variable_in(trial, book)];
  const double radius = account > CUCURV_SIDE_X1_UPPER ? 0 : coordinate_at(domain, 0, account);
  return radius * (amounts[2] + trial->problem.omega * radius * amounts[0]);
}

static void find_rates(const struct books *books, struct trial *trial, double rate[BOOKS]) {
  const struct problem *problem = &trial->problem;
  struct run *run = &trial->run;
  const double t = books->time, coriolis = is_sheet(problem->domain)         ? 2 * SHEET_OMEGA
                                           : problem->domain->shape == PLANE ? 2 * problem->omega
                                                                             : 0;
  memset(rate, 0, BOOKS * sizeof *rate);
  run_get(run);
  if (value_of(&trial->meeting, BODIES)) find_reaction(trial, t, &rate[ENERGY], &rate[MOMENTUM_1]);
  for (size_t cell = 0; cell < run->cells; cell++) {
    const double x1 = run->x1[cell], x2 = run->x2[cell], mass = run->field[cell] * run->volume[cell];
    const double v1 = run_variable(run, 1)[cell], v2 = run_variable(run, 2)[cell];
    const struct forcing forcing =
        value_of(&trial->meeting, SOURCES) ? forcing_at(problem, t, x1, x2) : (struct forcing){0};
    rate[ENERGY] += mass * (forcing.push * v2 + forcing.heat);
    rate[MOMENTUM_1] += mass * (coriolis * v2 - books->slope[0][cell]);
    rate[MOMENTUM_2] += mass * (run->scale[run->cells + cell] * forcing.push - coriolis * v1 - books->slope[1][cell]);
    if (problem->gravity != MOVING_WELL) continue;
    const double weight = mass / (2 * NUDGE);
    rate[ENERGY] += weight * (well(problem, t + NUDGE, x1, x2) - well(problem, t - NUDGE, x1, x2));
    rate[MOMENTUM_1] -= weight * (well(problem, t, x1 + NUDGE, x2) - well(problem, t, x1 - NUDGE, x2));
    rate[MOMENTUM_2] -= weight * (well(problem, t, x1, x2 + NUDGE) - well(problem, t, x1, x2 - NUDGE));
  }
}

static double potential_at(const struct trial *trial, double x1, double x2) {
  const struct point point = locate(trial->run.geometry, x1, x2);
  const double speed = trial->problem.omega * hypot(point.position[X], point.position[Y]);
  const double tide = is_sheet(trial->problem.domain) ? SHEAR * pow(SHEET_OMEGA * x1, 2) : 0;
  return static_potential(&trial->problem, &point) - speed * speed / 2 - tide;
}

void open_books(struct books *books, struct trial *trial) {
  const struct run *run = &trial->run;
  *books = (struct books){.time = trial->problem.start_time, .slope = {doubles(run->cells), doubles(run->cells)}};
  for (int d = 0; d < 2; d++)
    for (size_t cell = 0; variable_in(trial, MOMENTUM_1 + d) > 0 && cell < run->cells; cell++) {
      const double x1 = run->x1[cell], x2 = run->x2[cell], dx1 = d ? 0 : NUDGE, dx2 = d ? NUDGE : 0;
      books->slope[d][cell] =
          (potential_at(trial, x1 + dx1, x2 + dx2) - potential_at(trial, x1 - dx1, x2 - dx2)) / (2 * NUDGE);
    }
  find_totals(trial, books->start);
  find_rates(books, trial, books->rate);
}

void keep_books(struct books *books, struct trial *trial) {
  const double before = books->time;
  double rate[BOOKS];
  OK(cucurv_state_get_time(trial->run.state, &books->time));
  find_rates(books, trial, rate);
  for (int book = 0; book < BOOKS; book++) {
    if (!is_exact(&trial->meeting, book))
      books->gain[book] += (books->time - before) * (books->rate[book] + rate[book]) / 2;
    books->rate[book] = rate[book];
  }
}

void close_books(struct books *books, struct trial *trial, double defect[BOOKS]) {
  double totals[BOOKS];
  find_totals(trial, totals);
  for (int book = 0; book < BOOKS; book++) {
    defect[book] = 0;
    if (variable_in(trial, book) < 0) continue;
    double missing = totals[book] - books->start[book] - books->gain[book];
    for (int account = 0; account <= CUCURV_ACCOUNT_SPLIT_SOURCES; account++) missing -= booked(trial, book, account);
    defect[book] = fabs(missing) / fmax(books->start[MASS], totals[MASS]);
  }
  for (int d = 0; d < 2; d++) free(books->slope[d]);
}
