/* The shift of orbital advection, for a vector of rings at once. */
#include "kernel/tracer_sums.h"

enum { HERE = CCV_SHIFT_RADIUS, CELLS = 2 * HERE + 1 };

/* A variable, from upstream to downstream, about the cell that gives to the row's upper face. */
struct stencil {
  vec u[CELLS];
};

INLINE struct stencil stencil_of(const struct ccv_shift *s, truth forward, ptrdiff_t k, ptrdiff_t i, ptrdiff_t left) {
  vec u[CCV_SHIFT_ROWS];
  struct stencil stencil;
  EACH (r, CCV_SHIFT_ROWS) u[r] = load_part(s->row[r] + k * s->pitch + i, left);
  EACH (r, CELLS) stencil.u[r] = choose(forward, u[r], u[CELLS - r]);
  return stencil;
}

/* a - factor * b */
INLINE struct stencil less(struct stencil a, vec factor, struct stencil b) {
  EACH (r, CELLS) a.u[r] -= factor * b.u[r];
  return a;
}

INLINE vec clamp(vec a, vec lowest, vec highest) { return vmin(vmax(a, lowest), highest); }

/* Suresh and Huynh's bounds on a rise from the cell's average. They let a smooth extremum pass. */
INLINE vec keep_monotone(vec rise, const vec step[4]) {
  const vec back = step[1], ahead = step[2], bend[3] = {back - step[0], ahead - back, step[3] - ahead};
  vec curvature[2];
  EACH (k, 2)
    curvature[k] = minmod(minmod(4 * bend[1] - bend[2 * k], 4 * bend[2 * k] - bend[1]), minmod(bend[1], bend[2 * k]));
  const vec median = 0.5 * (ahead - curvature[1]), curved = 0.5 * back + 4. / 3 * curvature[0];
  return clamp(rise, vmin(vmax(vmin(ahead, median), vmin(back, curved)), ZERO),
               vmax(vmin(vmax(ahead, median), vmax(back, curved)), ZERO));
}

/* By how much the mean over what leaves the cell exceeds the cell's average. `reach` is how many times the difference
 * upstream that may be, if there is to be no new extremum at all. */
INLINE vec rise_of(const struct ccv_shift *s, struct stencil stencil, const vec *reach, ptrdiff_t i) {
  vec step[CELLS - 1], rise = ZERO;
  EACH (r, CELLS - 1) {
    step[r] = stencil.u[r + 1] - stencil.u[r];
    rise = r ? rise + load(s->weight[r] + i) * step[r] : load(s->weight[r] + i) * step[r];
  }
  const vec back = reach ? *reach * step[HERE - 1] : step[HERE - 1], ahead = step[HERE];
  const vec bounded = clamp(rise, vmin(vmax(back, ahead), ZERO), vmax(vmin(back, ahead), ZERO));
  if (reach || !lanes(above(vabs(rise), vabs(bounded)))) return bounded;
  return keep_monotone(rise, step + HERE - 2);
}

INLINE vec leaving(const struct ccv_shift *s, struct stencil stencil, ptrdiff_t i) {
  return stencil.u[HERE] + rise_of(s, stencil, NULL, i);
}

INLINE void pass_on(const struct ccv_shift *s, ptrdiff_t k, vec flux, ptrdiff_t i, ptrdiff_t left) {
  const ptrdiff_t at = k * LINE + i;
  store(s->out + at, load_part(s->row[HERE] + k * s->pitch + i, left) + (load(s->flux + at) - flux));
  store(s->flux + at, flux);
}

/* Momentum and energy are reconstructed in the frame of the ring, where the energy is mostly heat. At most three
 * quarters of a cell's mass leave it. Tracers move with the mass, which keeps them in their range. */
INLINE void shift_vector(const struct ccv_shift *s, ptrdiff_t i, ptrdiff_t left) {
  const vec part = load_part(s->part + i, left), velocity = load_part(s->velocity + i, left);
  const truth forward = above(part, ZERO);
  const struct stencil density = stencil_of(s, forward, s->density, i, left);
  const vec here = density.u[HERE], mass = part * clamp(leaving(s, density, i), 0.5 * here, 1.5 * here);
  pass_on(s, s->density, mass, i, left);
  const struct stencil momentum = stencil_of(s, forward, s->momentum, i, left);
  const vec relative = part * leaving(s, less(momentum, velocity, density), i);
  pass_on(s, s->momentum, relative + velocity * mass, i, left);
  for (ptrdiff_t k = 0; k < s->own; k++) {
    if (k == s->density || k == s->momentum) continue;
    struct stencil u = stencil_of(s, forward, k, i, left);
    if (k == s->energy) u = less(u, velocity, less(momentum, 0.5 * velocity, density));
    vec flux = part * leaving(s, u, i);
    pass_on(s, k, k == s->energy ? flux + velocity * (relative + 0.5 * velocity * mass) : flux, i, left);
  }
  for (ptrdiff_t k = s->own; k < s->variables; k++) {
    struct stencil fraction = stencil_of(s, forward, k, i, left);
    EACH (r, CELLS) fraction.u[r] /= density.u[r];
    const vec reach = here / vmax(vabs(mass), 0.5 * here) - 1;
    store(s->fractions + (k - s->own) * LINE + i, fraction.u[HERE]);
    store(s->out + k * LINE + i, fraction.u[HERE] + rise_of(s, fraction, &reach, i));
  }
  keep_sums(s->groups, (struct ccv_lines){s->fractions, LINE}, (struct ccv_lines){s->out + s->own * LINE, LINE}, i,
            WIDTH);
  for (ptrdiff_t k = s->own; k < s->variables; k++) pass_on(s, k, mass * load(s->out + k * LINE + i), i, left);
}

/* Finds the fluxes through a row's upper faces, and with those through its lower faces its new state. */
void PASS(shift_row)(const struct ccv_shift *shift) {
  const struct ccv_shift s = *shift;
  ALONG_ROW(s.n, shift_vector(&s, i, left));
}

/* Copies lines that hold a span of row j to a field of so many rows, each column to the row that its jump gives. `jump`
 * is that of the span's first column, and `to` is the field's row 0. */
void PASS(scatter_row)(struct ccv_lines from, ptrdiff_t count, struct ccv_span span, const struct ccv_jump *jump,
                       ptrdiff_t j, ptrdiff_t rows, ptrdiff_t row_stride, struct ccv_lines to) {
  for (ptrdiff_t first = span.first, n = 0; first < span.end; first += n, jump++) {
    const ptrdiff_t row = j + jump->rows - (j + jump->rows < rows ? 0 : rows);
    const double *source = from.at + (first - span.first);
    double *target = to.at + row * row_stride + first;
    n = ccv_min_index(jump->end, span.end) - first;
    for (ptrdiff_t k = 0; k < count; k++, source += from.pitch, target += to.pitch) {
      if (n < WIDTH) {
        for (ptrdiff_t i = 0; i < n; i++) target[i] = source[i];
        continue;
      }
      for (ptrdiff_t i = 0; i + WIDTH < n; i += WIDTH) store(target + i, load(source + i));
      store(target + n - WIDTH, load(source + n - WIDTH));
    }
  }
}
