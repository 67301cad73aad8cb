#include "muscl.h"

#include "harness.h"

static const double GAMMA = 1.4, COURANT = 0.9;

/* The C library's own functions are calls, and would take most of the time. */
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

struct side {
  double conserved[3], flux[3], velocity, sound_speed;
};

static inline struct side describe(const double w[3]) {
  const double momentum = w[0] * w[1], energy = w[2] * (1 / (GAMMA - 1)) + 0.5 * momentum * w[1];
  return (struct side){{w[0], momentum, energy},
                       {momentum, momentum * w[1] + w[2], (energy + w[2]) * w[1]},
                       w[1],
                       sqrt(GAMMA * w[2] / w[0])};
}

/* Monotonized central. */
static inline double limited_slope(double back, double ahead) {
  const double central = 0.5 * (back + ahead);
  return greater(0, lesser(central, 2 * lesser(back, ahead))) + lesser(0, greater(central, 2 * greater(back, ahead)));
}

/* The states at a cell's two faces, half a step on. The ratio is that of the step to the width. */
static inline void predict(double (*cell)[3], double ratio, double lower[3], double upper[3]) {
  const double *w = *cell;
  double slope[3];
  for (int k = 0; k < 3; k++) slope[k] = limited_slope(w[k] - cell[-1][k], cell[1][k] - w[k]);
  const double change[3] = {w[1] * slope[0] + w[0] * slope[1], w[1] * slope[1] + slope[2] / w[0],
                            w[1] * slope[2] + GAMMA * w[2] * slope[1]};
  for (int k = 0; k < 3; k++) {
    lower[k] = w[k] - 0.5 * (ratio * change[k] + slope[k]);
    upper[k] = lower[k] + slope[k];
  }
}

/* Returns the speed of the faster wave. */
static inline double find_flux(const double before[3], const double after[3], double flux[3]) {
  const struct side a = describe(before), b = describe(after);
  const double minus = lesser(0, lesser(a.velocity - a.sound_speed, b.velocity - b.sound_speed));
  const double plus = greater(0, greater(a.velocity + a.sound_speed, b.velocity + b.sound_speed));
  const double per_span = 1 / (plus - minus);
  for (int k = 0; k < 3; k++)
    flux[k] = (plus * a.flux[k] - minus * b.flux[k] + plus * minus * (b.conserved[k] - a.conserved[k])) * per_span;
  return greater(plus, -minus);
}

static inline void update(double w[3], double ratio, const double in[3], const double out[3]) {
  struct side cell = describe(w);
  for (int k = 0; k < 3; k++) cell.conserved[k] += ratio * (in[k] - out[k]);
  w[0] = cell.conserved[0];
  w[1] = cell.conserved[1] / w[0];
  w[2] = (GAMMA - 1) * (cell.conserved[2] - 0.5 * cell.conserved[1] * w[1]);
}

/* The first step has no length, and only finds the fastest wave. */
void advance_plane_flow(size_t n, double width, double duration, double (*primitive)[3]) {
  double(*lower)[3] = (double(*)[3])doubles(9 * n), (*upper)[3] = lower + n, (*flux)[3] = upper + n;
  for (double step = 0; duration > 0;) {
    double fastest = 0;
    for (size_t c = 1; c < n - 1; c++) predict(primitive + c, step / width, lower[c], upper[c]);
    for (size_t c = 2; c < n - 1; c++) fastest = greater(fastest, find_flux(upper[c - 1], lower[c], flux[c]));
    for (size_t c = 2; c < n - 2; c++) update(primitive[c], step / width, flux[c], flux[c + 1]);
    duration -= step;
    step = lesser(duration, COURANT * width / fastest);
  }
  free(lower);
}
