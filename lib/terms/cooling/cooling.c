/* Checks the host's cooling table, turns it into laws, and applies them. */
#include "terms/cooling/cooling.h"

#include <cucurv/sources.h>
#include <cucurv/state.h>
#include <string.h>

/* Temperatures within this factor of 1 have ratios that are far from overflow. */
static const double WIDEST = 1e150;

static int advance_row(const void *data, struct ccv_split_row *split) {
  const struct ccv_row *row = &split->row;
  const struct ccv_model *model = row->model;
  double *const *out = row->batch->conserved;
  while (ccv_select_next_run(split)) {
    const double *per_h3 = ccv_is_angular(model) ? ccv_split_line(row, &model->mesh->term[CCV_PER_H3], 0) : NULL;
    ccv_copy_lines(row->conserved, model->physics->variables, row->run.n, (struct ccv_lines){out[0], CCV_LINE});
    if (CCV_PASSES_OF(row->kernel, cooling_passes)
            ->cool(data, &model->gas, row->conserved, per_h3, split->half->duration, row->run.n,
                   out[model->physics->energy]))
      TRY(ccv_accept_run(split));
  }
  return CUCURV_OK;
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  const struct ccv_cooling *cooling = data;
  ccv_list_numbers(listing, "temperatures", (size_t)cooling->count, cooling->temperatures);
  ccv_list_numbers(listing, "losses", (size_t)cooling->count, cooling->losses);
}

static const struct ccv_stiff_term TERM = {
    .name = "cooling", .account = CUCURV_ACCOUNT_COOLING, .advance_row = advance_row, .list_settings = list_settings};

static int check_table(size_t n, const double *temperatures, const double *losses) {
  REQUIRE(n >= 2, "a cooling table needs at least two rows, not %zu", n);
  for (size_t k = 0; k < n; k++) {
    REQUIRE(isgreater(temperatures[k], 1 / WIDEST) && temperatures[k] < WIDEST,
            "the temperature in row %zu of the cooling table is %g; it must be positive and finite, between %g and %g",
            k, temperatures[k], 1 / WIDEST, WIDEST);
    REQUIRE(!k || temperatures[k] > temperatures[k - 1],
            "the temperature in row %zu of the cooling table is %s, after %s; they must be sorted, and rise", k,
            ccv_digits(temperatures[k]).text, ccv_digits(temperatures[k - 1]).text);
    REQUIRE(isfinite(losses[k]) && losses[k] >= 0,
            "the loss in row %zu of the cooling table is %g; it must be finite, and not negative", k, losses[k]);
  }
  return CUCURV_OK;
}

static struct ccv_cooling_law law_between(const double temperature[2], const double loss[2]) {
  const double width = temperature[1] - temperature[0];
  if (loss[0] == 0 && loss[1] == 0) return (struct ccv_cooling_law){.lowest = temperature[0]};
  if (loss[0] == 0)
    return (struct ccv_cooling_law){temperature[0], temperature[0], 1 / width, log(loss[1]) - log(width), 0, 1};
  if (loss[1] == 0)
    return (struct ccv_cooling_law){temperature[0], temperature[1], -1 / width, log(loss[0]) - log(width), 0, -1};
  const double power = (log(loss[1]) - log(loss[0])) / log1p(width / temperature[0]);
  return (struct ccv_cooling_law){temperature[0], 0, 1 / temperature[0], log(loss[0]) - log(temperature[0]),
                                  1 - power,      1};
}

int cucurv_scheme_add_cooling(cucurv_scheme *scheme, size_t n, const double *temperatures, const double *losses) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(model->physics->eos == &ccv_ideal_eos, "cooling needs a built-in ideal gas, and this is %s",
          ccv_kind_of(model->physics));
  NOT_NULL(temperatures);
  NOT_NULL(losses);
  TRY(check_table(n, temperatures, losses));
  struct ccv_pool pool = {0};
  struct ccv_cooling *made = ccv_pool_take(&pool, 1, sizeof *made);
  struct ccv_cooling_law *laws = ccv_pool_take(&pool, n, sizeof *laws);
  for (size_t k = 1; laws && k < n; k++) laws[k] = law_between(temperatures + k - 1, losses + k - 1);
  double *table = ccv_pool_doubles(&pool, 0, 2 * n);
  if (made && table)
    *made = (struct ccv_cooling){(ptrdiff_t)n, laws, memcpy(table, temperatures, n * sizeof *table),
                                 memcpy(table + n, losses, n * sizeof *table)};
  TRY(ccv_add_stiff_term(model, &TERM, made, &pool));
  model->is_soft = true;
  return CUCURV_OK;
}
