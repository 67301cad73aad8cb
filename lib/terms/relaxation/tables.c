/* Checks the host's rate and targets, and stores them in as little room as they need. */
#include "terms/relaxation/relaxation.h"

#include <cucurv/sources.h>

/* Fewer cells without a rate than this cost less to pass through than to skip. */
enum { LEAST_GAP = 2 * CCV_LANES };

/* Fails for the first value that is not finite, or lies outside a range. */
static int check_field(const cucurv_mesh *mesh, const double *field, const char *what, const char *name,
                       const double range[2], double *number) {
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) {
      const double value = field[j * mesh->cells[0] + i];
      if (isfinite(value) && value >= range[0] && value <= range[1]) continue;
      ccv_set_error("the relaxation's %s%s is %s", what, name, ccv_digits(value).text);
      ccv_append_cell(mesh, i, j);
      ccv_append_error("; it must be %s", isfinite(range[1])   ? "a fraction in [0, 1]"
                                          : isfinite(range[0]) ? "finite, and zero or more"
                                                               : "finite");
      *number = ccv_cell_number(mesh, i, j);
      return CUCURV_ERROR_ARGUMENT;
    }
  return CUCURV_OK;
}

static int require_field(const cucurv_mesh *mesh, const double *field, const char *what, const char *name, double least,
                         double greatest) {
  double number = ccv_cell_number(mesh, 0, 0);
  const int status = check_field(mesh, field, what, name, (double[]){least, greatest}, &number);
  return ccv_agree_on_first(mesh, status, number);
}

static ptrdiff_t place_of(const cucurv_physics *physics, int variable) {
  return variable == CUCURV_VARIABLE_TEMPERATURE ? physics->energy : variable;
}

static const char *name_of(const cucurv_physics *physics, int variable) {
  return variable == CUCURV_VARIABLE_TEMPERATURE ? "temperature" : physics->variable[variable].primitive;
}

static int check_variables(const cucurv_physics *physics, size_t n, const int *variables) {
  REQUIRE(n > 0, "a relaxation needs a target for at least one variable");
  for (size_t k = 0; k < n; k++) {
    const int variable = variables[k];
    if (variable == CUCURV_VARIABLE_TEMPERATURE)
      REQUIRE(physics->eos == &ccv_ideal_eos,
              "only a built-in ideal gas has a temperature that can relax, and this is %s", ccv_kind_of(physics));
    else
      REQUIRE(variable >= 0 && variable < physics->variables, "variable %d cannot relax, as there are only %td",
              variable, physics->variables);
    for (size_t other = 0; other < k; other++)
      REQUIRE(place_of(physics, variables[other]) != place_of(physics, variable),
              "a relaxation cannot have targets for both %s and %s", name_of(physics, variables[other]),
              name_of(physics, variable));
  }
  return CUCURV_OK;
}

static int check_target(const struct ccv_model *model, int variable, const double *target) {
  const cucurv_physics *physics = model->physics;
  const ptrdiff_t k = place_of(physics, variable);
  const bool is_tracer = k >= physics->own, has_sign = k != physics->density && !(physics->eos && k == physics->energy);
  return require_field(model->mesh, target, "target for ", name_of(physics, variable),
                       is_tracer  ? -CCV_GIVEN_TRACER_SLACK
                       : has_sign ? -INFINITY
                                  : 0,
                       is_tracer ? 1 + CCV_GIVEN_TRACER_SLACK : INFINITY);
}

/* Keeps a field as a line, if it varies along one direction only. Adding zero takes the sign from a zero. */
static void tabulate(struct ccv_table *table, struct ccv_pool *pool, const ptrdiff_t cells[2], const double *field) {
  bool varies[2] = {false, false};
  for (ptrdiff_t j = 0; j < cells[1]; j++)
    for (ptrdiff_t i = 0; i < cells[0]; i++) {
      varies[0] |= field[j * cells[0] + i] != field[j * cells[0]];
      varies[1] |= field[j * cells[0] + i] != field[i];
    }
  ccv_table_create(table, pool, cells, 1);
  if (!pool->status && varies[0] && varies[1]) ccv_table_expand(table, pool);
  if (pool->status) return;
  table->varies[0] = varies[0];
  table->varies[1] = varies[1];
  for (ptrdiff_t j = 0; j < (varies[1] ? cells[1] : 1); j++)
    if (varies[1] && !varies[0])
      table->factor[j] = field[j * cells[0]] + 0.0;
    else
      for (ptrdiff_t i = 0; i < cells[0]; i++) ccv_table_row(table, j)[i] = field[j * cells[0] + i] + 0.0;
}

/* Counts the spans of a row that have a rate, and stores them unless `spans` is NULL. */
static ptrdiff_t find_spans(const double *rate, ptrdiff_t n, struct ccv_span *spans) {
  ptrdiff_t count = 0;
  struct ccv_span span = {0};
  for (ptrdiff_t i = 0; i < n; i++) {
    if (rate[i] == 0) continue;
    if (!count || i - span.end >= LEAST_GAP || i - span.first >= CCV_TILE) {
      span.first = i;
      count++;
    }
    span.end = i + 1;
    if (spans) spans[count - 1] = span;
  }
  return count;
}

static void store_rate(struct ccv_relaxation *relaxation, struct ccv_pool *pool, const ptrdiff_t cells[2],
                       const double *rate) {
  tabulate(&relaxation->rate, pool, cells, rate);
  relaxation->weight = ccv_pool_doubles(pool, 0, (size_t)(cells[relaxation->rate.varies[1]] + CCV_MARGIN));
  ptrdiff_t *first = relaxation->first_span = ccv_pool_take(pool, (size_t)cells[1] + 1, sizeof *first);
  if (pool->status) return;
  for (ptrdiff_t j = 0; j < cells[1]; j++) first[j + 1] = first[j] + find_spans(rate + j * cells[0], cells[0], NULL);
  relaxation->spans = ccv_pool_take(pool, (size_t)first[cells[1]] + 1, sizeof *relaxation->spans);
  for (ptrdiff_t j = 0; relaxation->spans && j < cells[1]; j++)
    (void)find_spans(rate + j * cells[0], cells[0], relaxation->spans + first[j]);
}

int cucurv_scheme_add_relaxation(cucurv_scheme *scheme, const double *rate, size_t n, const int *variables,
                                 const double *targets) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  const cucurv_physics *physics = model->physics;
  const size_t cells = ccv_cell_count(model->mesh);
  TRY(ccv_require_idle(model));
  NOT_NULL_ON_ANY_BLOCK(model->mesh, rate);
  NOT_NULL(variables);
  NOT_NULL_ON_ANY_BLOCK(model->mesh, targets);
  TRY(check_variables(physics, n, variables));
  TRY(require_field(model->mesh, rate, "rate", "", 0, INFINITY));
  for (size_t k = 0; k < n; k++) TRY(check_target(model, variables[k], targets + k * cells));

  struct ccv_pool pool = {0};
  struct ccv_relaxation *made = ccv_pool_take(&pool, 1, sizeof *made);
  struct ccv_table *tables = ccv_pool_take(&pool, (size_t)physics->variables, sizeof *tables);
  if (made && tables) {
    made->target = tables;
    store_rate(made, &pool, model->mesh->cells, rate);
    for (size_t k = 0; k < n; k++) {
      made->is_temperature |= variables[k] == CUCURV_VARIABLE_TEMPERATURE;
      tabulate(&tables[place_of(physics, variables[k])], &pool, model->mesh->cells, targets + k * cells);
    }
  }
  const bool holds_heat = made && !pool.status && physics->energy != CCV_NONE && made->target[physics->energy].row;
  TRY(ccv_add_stiff_term(model, &ccv_relaxation_term, made, &pool));
  model->is_soft |= holds_heat;
  return CUCURV_OK;
}
