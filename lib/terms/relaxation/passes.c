/* Relaxation along a run. What does not change keeps its bits, so a cell without a rate may be skipped or not. */
#include "kernel/elementary.h"
#include "kernel/thermodynamics.h"
#include "terms/relaxation/relaxation.h"

/* Beyond so many e-foldings, what is left is NEGLIGIBLE. */
static const double MOST_FOLDINGS = 139;
/* A variable has reached its target if they differ by no more than a conversion to conserved variables and back can
 * cause. So a state that was set from the target stays as it is. */
static const double ROUNDING = 0x1p-50;

/* A weight is the part of the way to the target that is covered, if that is less than half. Otherwise it is minus the
 * part that is left. Either way the result keeps its precision, however unlike its start and its target are. */
static void find_weights(const double *rate, double duration, ptrdiff_t n, double *weight) {
  const vec most = splat(duration > 0x1p-1000 ? MOST_FOLDINGS / duration : 0x1p1000);
  for (ptrdiff_t i = 0; i < n; i += WIDTH) {
    const struct exponential decay = split_exp(-duration * vmin(load_part(rate + i, n - i), most));
    const vec left = exp_of(decay);
    store(weight + i, -choose(above(left, splat(0.5)), expm1_of(decay), left));
  }
}

INLINE vec relax(vec value, vec target, vec weight, vec scale) {
  const vec way = target - value;
  const truth moves = both(above(vabs(weight), ZERO), above(vabs(way), ROUNDING * scale));
  return choose(moves, choose(above(ZERO, weight), target, value) + way * weight, value);
}

INLINE vec relax_to(const double *target, vec value, vec weight, ptrdiff_t i, ptrdiff_t left) {
  return target ? relax(value, load_part(target + i, left), weight, vabs(value)) : value;
}

/* The new value if a change is not zero, and otherwise the old one. */
INLINE vec if_changed(vec change, vec fresh, vec old) { return choose(above(change, ZERO), fresh, old); }

INLINE void relax_cells(const struct ccv_gas *gas, ptrdiff_t momenta, const struct ccv_relaxing_gas *run, ptrdiff_t i,
                        ptrdiff_t left) {
  const vec weight = load_part(run->weight + i, left), density = load_variable(run->conserved, 0, i, left);
  const vec per_density = 1 / density, new_density = relax_to(run->target[0], density, weight, i, left);
  const vec gain = vabs(new_density - density);
  vec twice_kinetic = ZERO, new_twice_kinetic = ZERO, change = gain;
  store(run->out + i, new_density);
  EACH (c, momenta) {
    const bool has_arm = c == 2 && run->per_h3;
    const vec old = load_variable(run->conserved, 1 + c, i, left);
    const vec per_arm = has_arm ? load_part(run->per_h3 + i, left) : splat(1);
    const vec momentum = old * per_arm, velocity = momentum * per_density;
    const vec new_velocity = relax_to(run->target[1 + c], velocity, weight, i, left);
    const vec new_momentum = new_density * new_velocity, kick = vabs(new_velocity - velocity);
    store(run->out + (1 + c) * LINE + i,
          if_changed(vmax(gain, kick), has_arm ? new_momentum / per_arm : new_momentum, old));
    twice_kinetic += momentum * velocity;
    new_twice_kinetic += new_momentum * new_velocity;
    change = vmax(change, kick);
  }
  if (!gas->adiabatic) return;
  /* Unless the pressure has a target, it is the temperature that relaxes, or stays. */
  const double *target = run->target[1 + momenta];
  const bool is_pressure = target && !run->is_temperature;
  const vec energy = load_variable(run->conserved, 1 + momenta, i, left);
  const vec unit = is_pressure ? splat(pressure_per_heat(gas)) : pressure_per_heat(gas) * per_density;
  const vec value = unit * (energy - 0.5 * twice_kinetic);
  const vec new_value = target ? relax(value, load_part(target + i, left), weight, unit * energy) : value;
  const vec heat = (is_pressure ? new_value : new_density * new_value) * (1 / pressure_per_heat(gas));
  store(run->out + (1 + momenta) * LINE + i,
        if_changed(vmax(change, vabs(new_value - value)), total_energy(heat, 0.5 * new_twice_kinetic), energy));
}

/* Finds the gas's own conserved variables after the relaxation. */
static void relax_gas(const struct ccv_gas *gas, const struct ccv_relaxing_gas *run) {
  const struct ccv_gas g = *gas;
  const struct ccv_relaxing_gas r = *run;
  if (g.rotating)
    ALONG_ROW(r.n, relax_cells(&g, 3, &r, i, left));
  else
    ALONG_ROW(r.n, relax_cells(&g, 2, &r, i, left));
}

/* Finds a tracer's density from the gas's, before and after. Without a target its fraction stays. */
static void relax_tracer(const double *tracer, const double *const density[2], const double *target,
                         const double *weight, ptrdiff_t n, double *out) {
  for (ptrdiff_t i = 0; i < n; i += WIDTH) {
    const vec old = load_part(tracer + i, n - i), before = load_part(density[0] + i, n - i),
              after = load_part(density[1] + i, n - i);
    const vec fraction = old / before,
              new_fraction = relax_to(target, fraction, load_part(weight + i, n - i), i, n - i);
    store(out + i, if_changed(vmax(vabs(after - before), vabs(new_fraction - fraction)), after * new_fraction, old));
  }
}

/* Relaxes a primitive variable, or copies it if the target is NULL. */
static void relax_line(const double *line, const double *target, const double *weight, ptrdiff_t n, double *out) {
  for (ptrdiff_t i = 0; i < n; i += WIDTH)
    store(out + i, relax_to(target, load_part(line + i, n - i), load_part(weight + i, n - i), i, n - i));
}

const struct ccv_relaxation_passes PASS(relaxation_passes) = {find_weights, relax_gas, relax_tracer, relax_line};
