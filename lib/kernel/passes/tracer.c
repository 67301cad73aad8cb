/* Passive tracers. */
#include "kernel/tracer_sums.h"

INLINE void check(const double *tracer, const double *density, ptrdiff_t i, ptrdiff_t left, double *fraction,
                  truth within[2]) {
  vec part = load_part(tracer + i, left), all = load_part(density + i, left), slack = CCV_TRACER_SLACK * all;
  within[0] = both(within[0], above(part, -slack));
  within[1] = both(within[1], above(all + slack, part));
  if (fraction) store(fraction + i, only(above(vabs(part), NEGLIGIBLE * all), part) / all);
}

/* Checks the tracer in n cells of positive density, and gives its fraction of the mass unless that is NULL. */
int PASS(tracer_fraction)(const double *tracer, const double *density, ptrdiff_t n, double *fraction) {
  truth within[2] = {is_finite(ZERO), is_finite(ZERO)};
  ALONG_ROW(n, check(tracer, density, i, left, fraction, within));
  const int found =
      (lanes(within[0]) != ALL_LANES) * CCV_TRACER_BELOW | (lanes(within[1]) != ALL_LANES) * CCV_TRACER_ABOVE;
  return !found || PASS(all_finite)((struct ccv_lines){(double *)tracer, 0}, 1, n) ? found : CCV_TRACER_NOT_FINITE;
}

/* The mass flux times the upwind fraction. */
void PASS(tracer_flux)(const double *mass_flux, const double *left, const double *right, ptrdiff_t n, double *flux) {
  for (ptrdiff_t i = 0; i < n; i += WIDTH) {
    vec mass = load(mass_flux + i);
    store(flux + i, mass * choose(above(mass, ZERO), load(left + i), load(right + i)));
  }
}

/* Gives each group of n changed fractions the sum that it has in `base`. */
void PASS(keep_tracer_sums)(const struct ccv_tracer_groups *groups, struct ccv_lines base, struct ccv_lines changed,
                            ptrdiff_t n) {
  ALONG_ROW(n, keep_sums(groups, base, changed, i, left));
}
