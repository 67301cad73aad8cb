/* Cooling along a run. Under one law, with b its bend and k = -(dx/dt) / x at the start, x falls within a time t by the
 * factor (1 - b k t)^(1 / b). A cell that leaves its law goes on under the next, with the time that is left. That keeps
 * the precision which a sum of cooling times over the whole table would lose. */
#include "kernel/elementary.h"
#include "kernel/thermodynamics.h"
#include "terms/cooling/cooling.h"

/* Exponents are held within this, so that nothing overflows. */
static const double LARGEST_EXPONENT = 600;

struct laws {
  vec lowest, origin, per_reference, log_rate, bend, sign;
};

INLINE struct laws gather(const struct ccv_cooling_law *const law[WIDTH]) {
  double lines[6][WIDTH];
  EACH (lane, WIDTH) {
    lines[0][lane] = law[lane]->lowest;
    lines[1][lane] = law[lane]->origin;
    lines[2][lane] = law[lane]->per_reference;
    lines[3][lane] = law[lane]->log_rate;
    lines[4][lane] = law[lane]->bend;
    lines[5][lane] = law[lane]->sign;
  }
  return (struct laws){load(lines[0]), load(lines[1]), load(lines[2]), load(lines[3]), load(lines[4]), load(lines[5])};
}

/* The last law whose lowest temperature is below each lane's. */
INLINE void find_laws(const struct ccv_cooling *cooling, vec temperature, const struct ccv_cooling_law *law[WIDTH]) {
  EACH (lane, WIDTH) law[lane] = cooling->laws;
  for (ptrdiff_t count = cooling->count; count > 1; count -= count / 2)
    EACH (lane, WIDTH) law[lane] += (law[lane][count / 2].lowest < temperature[lane]) * (count / 2);
}

INLINE struct exponential bounded_exp(vec x) {
  return split_exp(vmax(vmin(x, splat(LARGEST_EXPONENT)), splat(-LARGEST_EXPONENT)));
}

/* Cools each lane under its law, and leaves it the part of the time that it has not used. `log_exposure` is
 * ln((gamma - 1) rho duration). A lane without time or without loss keeps its bits. */
INLINE void follow_laws(struct laws law, vec log_exposure, vec *temperature, vec *time_left) {
  const vec one = splat(1), x = *temperature - law.origin;
  const truth cools = both(above(*time_left, ZERO), above(x * law.sign, ZERO)), is_bent = above(vabs(law.bend), ZERO);
  const vec height = vlog(choose(cools, x * law.per_reference, one));
  const vec per_bend = 1 / (law.bend + only(equal(law.bend, ZERO), one)); /* clang would divide before a choice */
  const vec at_reference = log_exposure + law.log_rate, exponent = at_reference - law.bend * height;
  const vec decay = only(cools, law.sign * exp_of(bounded_exp(exponent)) * *time_left), loss = law.bend * decay;
  const truth lasts = above(one, loss);
  /* The logarithm of that factor. It gets back what the bound took from the exponent. */
  const vec fall =
      choose(is_bent, (vlog1p(only(lasts, -loss)) + vmax(exponent - LARGEST_EXPONENT, ZERO)) * per_bend, -decay);

  /* A law ends at its reference, unless its lowest temperature is its origin, which is never reached. */
  const truth has_end = both(cools, above(vabs(law.lowest - law.origin), ZERO));
  const truth stays = both(lasts, above(law.sign * fall, -law.sign * height));
  const truth leaves = above(only(has_end, choose(stays, ZERO, one)), ZERO);
  const vec cooled = law.origin + x * exp_of(bounded_exp(only(cools, choose(leaves, ZERO, fall))));
  *temperature = choose(cools, choose(leaves, law.lowest, vmax(cooled, law.lowest)), *temperature);
  if (!lanes(leaves)) {
    *time_left = ZERO;
    return;
  }
  const vec width = choose(is_bent, -expm1_of(bounded_exp(-vabs(law.bend * height))) * vabs(per_bend), vabs(height));
  *time_left = only(leaves, *time_left - width * exp_of(bounded_exp(-vmin(at_reference, exponent))));
}

INLINE unsigned cool_cells(const struct ccv_cooling *cooling, const struct ccv_gas *gas, struct ccv_lines conserved,
                           const double *per_h3, double log_time, ptrdiff_t i, ptrdiff_t left, double *out) {
  const ptrdiff_t momenta = gas->rotating ? 3 : 2;
  const vec density = load_variable(conserved, 0, i, left), energy = load_variable(conserved, 1 + momenta, i, left);
  const vec per_density = 1 / density;
  vec twice_kinetic = ZERO;
  for (ptrdiff_t c = 0; c < momenta; c++) {
    vec momentum = load_variable(conserved, 1 + c, i, left);
    if (c == 2 && per_h3) momentum *= load_part(per_h3 + i, left);
    twice_kinetic += momentum * (momentum * per_density);
  }
  const vec start = pressure_per_heat(gas) * (energy - 0.5 * twice_kinetic) * per_density;
  /* Gas that has come to rest at the table's end lies above it only by the rounding of its energy. */
  const vec lowest = cooling->laws[1].lowest + 0x1p-50 * pressure_per_heat(gas) * energy * per_density;
  vec temperature = start, time_left = only(above(start, lowest), splat(1));
  if (lanes(above(time_left, ZERO))) {
    const vec log_exposure = vlog(density) + log_time;
    const struct ccv_cooling_law *law[WIDTH];
    find_laws(cooling, start, law);
    for (unsigned going = ALL_LANES; going;) {
      follow_laws(gather(law), log_exposure, &temperature, &time_left);
      going = lanes(above(time_left, ZERO));
      EACH (lane, WIDTH) law[lane] -= going >> lane & 1;
    }
  }
  const truth has_cooled = above(start, temperature);
  const vec cooled = total_energy(density * temperature * (1 / pressure_per_heat(gas)), 0.5 * twice_kinetic);
  store(out + i, choose(has_cooled, vmin(cooled, energy), energy));
  return lanes(has_cooled);
}

static bool cool(const struct ccv_cooling *cooling, const struct ccv_gas *gas, struct ccv_lines conserved,
                 const double *per_h3, double duration, ptrdiff_t n, double *energy) {
  const double log_time = vlog(splat(ccv_max(pressure_per_heat(gas) * duration, 0x1p-1022)))[0];
  unsigned has_cooled = 0;
  for (ptrdiff_t i = 0; i < n; i += WIDTH)
    has_cooled |= cool_cells(cooling, gas, conserved, per_h3, log_time, i, n - i, energy);
  return has_cooled;
}

const struct ccv_cooling_passes PASS(cooling_passes) = {cool};
