/* The update of any one variable, and the CFL rate that limits the step. */
#include "kernel/geometry.h"
#include "kernel/stage.h"

INLINE vec rate_of(const struct ccv_cells *cells, ptrdiff_t variable, const double *source, ptrdiff_t i) {
  vec rate =
      (inflow(cells, variable, 0, i) + inflow(cells, variable, 1, i)) * metric_at(cells->metric, CCV_PER_VOLUME, i);
  return source ? rate + load(source + i) : rate;
}

/* The rate of change that a variable's fluxes give, plus a source unless that is NULL. It may go to the row of a field.
 */
void PASS(divergence)(const struct ccv_cells *cells, ptrdiff_t variable, const double *source, double *rate) {
  const struct ccv_metric metric = *cells->metric;
  struct ccv_cells c = *cells;
  c.metric = &metric;
  ALONG_ROW(c.n, store_part(rate + i, left, rate_of(&c, variable, source, i)));
}

/* Writes a variable's new state straight from that rate. */
void PASS(update)(const struct ccv_cells *cells, ptrdiff_t variable, const double *source,
                  const struct ccv_stage *stage) {
  const struct ccv_metric metric = *cells->metric;
  const struct ccv_stage s = *stage;
  struct ccv_cells c = *cells;
  c.metric = &metric;
  ALONG_ROW(c.n, advance(&s, s.base.at, variable, rate_of(&c, variable, source, i), i, left));
}

/* Writes a variable's new state from its rate. */
void PASS(combine)(const struct ccv_stage *stage, ptrdiff_t variable) {
  const struct ccv_stage s = *stage;
  if (s.base.at)
    ALONG_ROW(s.n, advance(&s, true, variable, load_variable(s.rate, variable, i, left), i, left));
  else
    ALONG_ROW(s.n, advance(&s, false, variable, load_variable(s.rate, variable, i, left), i, left));
}

/* Raises each cell's CFL rate to how many times its fastest wave crosses it in unit time, and returns the greatest.
 * Where they are given, a direction's inverse width is multiplied by its widening, and the CFL rate along x2 by the
 * ring-averaging factor. */
double PASS(cfl_rate)(const struct ccv_cells *cells, const double *const widening[2], const double *averaging_factor,
                      double *cfl_rate) {
  const struct ccv_cells c = *cells;
  for (ptrdiff_t i = 0; i < c.n; i += WIDTH) {
    vec waves[2];
    EACH (d, 2) {
      vec per_width = metric_at(c.metric, CCV_PER_WIDTH_1 + d, i);
      if (widening[d]) per_width *= load(widening[d] + i);
      if (d && averaging_factor) per_width *= load(averaging_factor + i);
      waves[d] = vmax(load(c.speed[d][0] + i), load(c.speed[d][1] + i)) * per_width;
    }
    store(cfl_rate + i, vmax(load(cfl_rate + i), vmax(waves[0], waves[1])));
  }
  return PASS(greatest)(cfl_rate, c.n);
}
