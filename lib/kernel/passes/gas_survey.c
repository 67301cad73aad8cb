/* What the cell averages of a built-in gas need no reconstruction for: checks, conversion, floors. */
#include "kernel/gas.h"

INLINE unsigned unsafe_lanes(const struct ccv_gas *gas, ptrdiff_t reconstructed, struct ccv_lines conserved,
                             const double *per_h3, ptrdiff_t i, ptrdiff_t left) {
  vec u[MAX_RECONSTRUCTED] = {ZERO};
  EACH (k, reconstructed)
    if (k < reconstructed - 1 || gas->adiabatic) u[k] = load_variable(conserved, k, i, left);
  if (reconstructed == MAX_RECONSTRUCTED && gas->has_moment_arms) u[ROTATION] *= load_part(per_h3 + i, left);
  return failures(is_safe(gas, reconstructed, u), left);
}

/* The cells among n that may be inadmissible, or below a floor. */
struct ccv_span PASS(gas_suspects)(const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3,
                                   ptrdiff_t n) {
  const struct ccv_gas g = *gas;
  struct ccv_span suspects = {0};
  if (g.rotating)
    ALONG_ROW(n, note_suspects(unsafe_lanes(&g, 5, conserved, per_h3, i, left), i, &suspects));
  else
    ALONG_ROW(n, note_suspects(unsafe_lanes(&g, 4, conserved, per_h3, i, left), i, &suspects));
  return suspects;
}

INLINE void find_speeds(const struct ccv_gas gas, ptrdiff_t reconstructed, const double *lines,
                        const double *orbital_velocity, ptrdiff_t n, double *speeds) {
  for (ptrdiff_t i = 0; i < n; i += WIDTH) {
    vec w[MAX_RECONSTRUCTED];
    EACH (k, reconstructed) w[k] = load_part(lines + k * LINE + i, n - i);
    const vec sound = sound_speed_of(&gas, w[DENSITY], w[reconstructed - 1]);
    store(speeds + i, vabs(w[ALONG_1]) + sound);
    store(speeds + LINE + i, vabs(orbital_velocity ? w[ALONG_2] - load(orbital_velocity + i) : w[ALONG_2]) + sound);
  }
}

/* Two lines with the fastest wave speed along each direction; along x2 it is relative to the orbital velocity, if there
 * is one. */
void PASS(gas_speeds)(const struct ccv_gas *gas, const double *reconstructed, const double *orbital_velocity,
                      ptrdiff_t n, double *speeds) {
  if (gas->rotating)
    find_speeds(*gas, 5, reconstructed, orbital_velocity, n, speeds);
  else
    find_speeds(*gas, 4, reconstructed, orbital_velocity, n, speeds);
}

/* Replaces a line of adiabatic indices by the speeds of sound. */
void PASS(sound_speeds_from_index)(const double *density, const double *pressure, ptrdiff_t n, double *line) {
  for (ptrdiff_t i = 0; i < n; i += WIDTH)
    store(line + i, vsqrt(load_part(line + i, n - i) * load_part(pressure + i, n - i) / load_part(density + i, n - i)));
}

INLINE void convert(const struct ccv_gas *gas, ptrdiff_t count, struct ccv_lines conserved, const double *per_h3,
                    ptrdiff_t i, ptrdiff_t left, double *primitive) {
  vec u[MAX_RECONSTRUCTED] = {ZERO}, w[MAX_RECONSTRUCTED];
  EACH (k, count)
    if (k < count - 1 || gas->adiabatic) u[k] = load_variable(conserved, k, i, left);
  if (count == MAX_RECONSTRUCTED && gas->has_moment_arms) u[ROTATION] *= load_part(per_h3 + i, left);
  divide_out(gas, count, u, quotient(splat(1), u[DENSITY]), w);
  EACH (k, count)
    if (k < count - 1 || gas->adiabatic) store(primitive + k * LINE + i, w[k]);
}

/* Lines of the host's primitive variables, for cells that need not be admissible. */
void PASS(gas_primitive)(const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, ptrdiff_t n,
                         double *primitive) {
  const struct ccv_gas g = *gas;
  if (g.rotating)
    ALONG_ROW(n, convert(&g, 5, conserved, per_h3, i, left, primitive));
  else
    ALONG_ROW(n, convert(&g, 4, conserved, per_h3, i, left, primitive));
}

INLINE truth is_below(vec value, double floor) {
  return both(is_finite(value), above(splat(floor > 0 ? floor : -INFINITY), value));
}

/* Returns the lanes that were raised. */
INLINE unsigned raise_cells(const struct ccv_gas *gas, ptrdiff_t count, struct ccv_lines conserved,
                            const double *per_h3, ptrdiff_t i, ptrdiff_t left, double *raised) {
  const ptrdiff_t last = count - 1;
  vec u[MAX_RECONSTRUCTED], w[MAX_RECONSTRUCTED], kinetic = ZERO;
  const vec old_density = load_variable(conserved, DENSITY, i, left);
  const truth is_thin = is_below(old_density, gas->least_density);
  const truth has_velocity = both(is_thin, above(vabs(old_density), splat(0x1p-500 * gas->least_density)));
  u[DENSITY] = choose(is_thin, splat(gas->least_density), old_density);
  const vec ratio = choose(has_velocity, u[DENSITY], splat(1)) / choose(has_velocity, old_density, splat(1));
  EACH (c, last - 1) u[ALONG_1 + c] = ratio * load_variable(conserved, ALONG_1 + c, i, left);
  EACH (k, last) store(raised + k * LINE + i, u[k]);
  if (!gas->adiabatic) return lanes(is_thin) & ~(~0U << left);

  u[last] = load_variable(conserved, last, i, left);
  if (count == MAX_RECONSTRUCTED && gas->has_moment_arms) u[ROTATION] *= load_part(per_h3 + i, left);
  const vec per_density = quotient(splat(1), u[DENSITY]);
  divide_out(gas, count, u, per_density, w);
  EACH (c, last - 1) kinetic += 0.5 * u[DENSITY] * w[ALONG_1 + c] * w[ALONG_1 + c];
  const vec heat = u[last] - kinetic / ratio;
  u[last] = choose(has_velocity, choose(above(heat, ZERO), total_energy(heat, kinetic), kinetic + heat), u[last]);
  divide_out(gas, count, u, per_density, w);
  const truth is_cold = both(above(u[DENSITY], ZERO), is_below(w[last], gas->least_pressure));
  store(raised + last * LINE + i,
        choose(is_cold, CCV_HEATED(kinetic, gas->least_pressure / pressure_per_heat(gas)), u[last]));
  return (lanes(is_thin) | lanes(is_cold)) & ~(~0U << left);
}

/* Gives lines with the gas's own conserved variables of n cells, raised to the floors, and returns how many that
 * changes. A cell that gets mass keeps its velocity and its pressure. */
ptrdiff_t PASS(gas_floors)(const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, ptrdiff_t n,
                           double *raised) {
  const struct ccv_gas g = *gas;
  ptrdiff_t cells = 0;
  if (g.rotating)
    ALONG_ROW(n, cells += __builtin_popcount(raise_cells(&g, 5, conserved, per_h3, i, left, raised)));
  else
    ALONG_ROW(n, cells += __builtin_popcount(raise_cells(&g, 4, conserved, per_h3, i, left, raised)));
  return cells;
}
