/* The potential of a body, and the pull of the gas on it. */
#include "kernel/vector.h"
#include "terms/bodies/bodies.h"

typedef uint64_t words __attribute__((vector_size(sizeof(vec))));

/* 1 / sqrt(x), to round-off, by multiplications alone. Halving the exponent
 * gives it within 3.5% (Lomont 2003); two steps of second order and one of third do the rest. For 0 it is finite. */
INLINE vec inverse_root(vec x) {
  const vec half = 0.5 * x;
  vec y = (vec)(0x5FE6EB50C7B537A9 - ((words)x >> 1));
  EACH (step, 2) y *= 1.5 - half * y * y;
  const vec error = 0.5 - half * y * y;
  return y + y * error * (1 + 1.5 * error);
}

INLINE vec scaled_at(struct ccv_scaled_line line, ptrdiff_t i, ptrdiff_t left) {
  return load_part(line.at + i, left) * line.factor;
}

INLINE vec add_well_at(const struct ccv_points *points, const struct ccv_well *well, bool is_flat, const double *from,
                       double *to, ptrdiff_t i, ptrdiff_t left) {
  const vec x = scaled_at(points->position[0], i, left), y = scaled_at(points->position[1], i, left);
  const vec z = is_flat ? ZERO : scaled_at(points->position[2], i, left);
  const vec dx = x - well->position[0], dy = y - well->position[1], dz = z - well->position[2];
  const vec squared = (dx * dx + dy * dy) + (dz * dz + well->softening * well->softening);
  const vec in_plane = x * well->slope[0] + y * well->slope[1];
  const vec own = (is_flat ? in_plane : in_plane + z * well->slope[2]) - well->gm * inverse_root(squared);
  store_part(to + i, left, load_part(from + i, left) + own);
  return squared;
}

/* Stores `from` plus a well's potential. Returns whether that is finite, which it is not at an unsoftened centre. */
static bool add_well(const struct ccv_points *points, const struct ccv_well *well, ptrdiff_t n, const double *from,
                     double *to) {
  const struct ccv_points p = *points;
  const struct ccv_well w = *well;
  vec nearest = splat(INFINITY);
  if (p.is_flat)
    ALONG_ROW(n, nearest = vmin(nearest, add_well_at(&p, &w, true, from, to, i, left)));
  else
    ALONG_ROW(n, nearest = vmin(nearest, add_well_at(&p, &w, false, from, to, i, left)));
  return w.gm == 0 || !failures(above(nearest, ZERO), WIDTH);
}

/* The unit vector along a direction, to second order. */
INLINE vec tangent_at(const struct ccv_placed_cells *cells, ptrdiff_t d, ptrdiff_t c, ptrdiff_t i, ptrdiff_t left) {
  return (scaled_at(cells->face[d][1].position[c], i, left) - scaled_at(cells->face[d][0].position[c], i, left)) *
         scaled_at(cells->per_width[d], i, left);
}

INLINE vec squared_distance_at(const struct ccv_placed_cells *cells, const double position[3], ptrdiff_t i,
                               ptrdiff_t left) {
  vec offset[3];
  EACH (c, 3) offset[c] = scaled_at(cells->centre.position[c], i, left) - position[c];
  return (offset[0] * offset[0] + offset[1] * offset[1]) + offset[2] * offset[2];
}

INLINE vec taper_at(const struct ccv_placed_cells *cells, const struct ccv_pull_request *request, ptrdiff_t i,
                    ptrdiff_t left) {
  const vec squared = squared_distance_at(cells, request->well.position, i, left);
  const truth is_within = above(splat(request->taper * request->taper), squared);
  if (!lanes(is_within)) return splat(1);
  const vec rise = vmax(2 * vsqrt(only(is_within, squared)) / request->taper - 1, ZERO);
  return choose(is_within, rise * rise * (3 - 2 * rise), splat(1));
}

/* Multiplies a density by the taper, which rises as a smooth step. The two lines may be the same. */
static void taper_density(const struct ccv_placed_cells *cells, const struct ccv_pull_request *request,
                          const double *density, double *tapered) {
  const struct ccv_placed_cells c = *cells;
  const struct ccv_pull_request r = *request;
  ALONG_ROW(c.n, store(tapered + i, load_part(density + i, left) * taper_at(&c, &r, i, left)));
}

INLINE void find_pull_at(const struct ccv_pulling_cells *cells, double *const pull[4], ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_placed_cells *placed = &cells->placed;
  vec along[2];
  EACH (d, 2)
    along[d] = scaled_at(placed->volume, i, left) *
               ((load_part(cells->potential[d][1] + i, left) - load_part(cells->potential[d][0] + i, left)) *
                scaled_at(placed->per_width[d], i, left));
  EACH (c, 3)
    store(pull[c] + i, load_part(cells->density[c] + i, left) * (along[0] * tangent_at(placed, 0, c, i, left) +
                                                                 along[1] * tangent_at(placed, 1, c, i, left)));
  if (!pull[3]) return;
  const vec x = scaled_at(placed->centre.position[0], i, left), y = scaled_at(placed->centre.position[1], i, left);
  store(pull[3] + i, load_part(cells->density[3] + i, left) * along[1] * vsqrt(x * x + y * y));
}

/* Finds minus the force that a potential gives each cell's gas, as gravity's term has it: its X, Y and Z; and,
 * unless that line is NULL, its part along x2 times the distance from the Z axis. */
static void find_pull(const struct ccv_pulling_cells *cells, double *const pull[4]) {
  const struct ccv_pulling_cells c = *cells;
  double *const lines[4] = {pull[0], pull[1], pull[2], pull[3]};
  ALONG_ROW(c.placed.n, find_pull_at(&c, lines, i, left));
}

INLINE void add_normal_pull_at(const struct ccv_pulling_cells *cells, const struct ccv_well *well,
                               double *const pull[4], ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_placed_cells *placed = &cells->placed;
  vec tangent[2][3], normal[3], squared = splat(well->softening * well->softening), height = ZERO;
  EACH (c, 3)
    EACH (d, 2) tangent[d][c] = tangent_at(placed, d, c, i, left);
  EACH (c, 3) {
    const vec offset = scaled_at(placed->centre.position[c], i, left) - well->position[c];
    normal[c] = tangent[0][(c + 1) % 3] * tangent[1][(c + 2) % 3] - tangent[0][(c + 2) % 3] * tangent[1][(c + 1) % 3];
    if (placed->centre.is_flat) normal[c] = splat(c == CCV_Z); /* the chord of a whole ring has no length */
    squared += offset * offset;
    height += offset * normal[c];
  }
  const vec per_distance = inverse_root(squared);
  const vec size = scaled_at(placed->volume, i, left) * (height * per_distance * per_distance * per_distance);
  EACH (c, 3) store(pull[c] + i, load(pull[c] + i) + load_part(cells->density[c] + i, left) * size * normal[c]);
}

/* Adds the part along x3, for a well whose gm is 1. The grid takes up that, and not the gas. */
static void add_normal_pull(const struct ccv_pulling_cells *cells, const struct ccv_well *well, double *const pull[4]) {
  ALONG_ROW(cells->placed.n, add_normal_pull_at(cells, well, pull, i, left));
}

/* The inward pull of a ring of unit gm, at a distance from its axis. Its potential is -1 over the arithmetic-geometric
 * mean of the greatest and the least softened distance from it (Gauss), which is differentiated as it is iterated. */
INLINE vec ring_pull(vec ring, double radius, vec softening_squared) {
  const vec sum = radius + ring, difference = radius - ring;
  const vec greatest = sum * sum + softening_squared, least = difference * difference + softening_squared;
  const vec per_greatest = inverse_root(greatest), per_least = inverse_root(least);
  vec a = greatest * per_greatest, b = least * per_least, a_slope = sum * per_greatest,
      b_slope = difference * per_least;
  EACH (turn, 3) { /* good to 1e-3 down to a softening of 1e-3 radii */
    const vec product = a * b, product_slope = a_slope * b + a * b_slope, per_root = inverse_root(product);
    a = 0.5 * (a + b);
    a_slope = 0.5 * (a_slope + b_slope);
    b = product * per_root;
    b_slope = 0.5 * product_slope * per_root;
  }
  return 2 * (a_slope + b_slope) / ((a + b) * (a + b));
}

INLINE vec axisymmetric_pull_at(const struct ccv_placed_cells *cells, const struct ccv_pull_request *request,
                                double radius, ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_well *well = &request->well;
  vec offset[2];
  EACH (c, 2) offset[c] = scaled_at(cells->centre.position[c], i, left) - request->centre[c];
  /* A body beyond the mesh may have no softening, and yet lie on a cell's ring. */
  const vec half = 0.5 / vmin(scaled_at(cells->per_width[0], i, left), scaled_at(cells->per_width[1], i, left));
  const vec softening_squared =
      vmax(half * half, splat(well->softening * well->softening + well->position[2] * well->position[2]));
  return scaled_at(cells->volume, i, left) *
         ring_pull(vsqrt(offset[0] * offset[0] + offset[1] * offset[1]), radius, softening_squared);
}

/* Finds the pull towards the request's centre that each cell would have, if it were spread round that. */
static void find_axisymmetric_pull(const struct ccv_placed_cells *cells, const struct ccv_pull_request *request,
                                   const double *density, double *inward) {
  const double *at = request->well.position, radius = hypot(at[0] - request->centre[0], at[1] - request->centre[1]);
  ALONG_ROW(cells->n,
            store(inward + i, load_part(density + i, left) * axisymmetric_pull_at(cells, request, radius, i, left)));
}

INLINE double greatest_lane(vec a) {
  double most = 0;
  EACH (k, WIDTH) most = ccv_max(most, a[k]);
  return most;
}

/* Adds a line to an exact sum, and destroys it. Adding and subtracting a large number cuts each value's leading bits
 * off at one place, so that they add up without rounding (Rump, Ogita and Oishi 2008); the rest takes another turn. */
static void sum_exactly(double *line, ptrdiff_t n, struct ccv_sum *sum) {
  vec greatest = ZERO;
  unsigned is_wild = 0;
  store(line + n, ZERO);
  for (ptrdiff_t i = 0; i < n; i += WIDTH) {
    is_wild |= failures(above(splat(0x1p1000), vabs(load(line + i))), WIDTH);
    greatest = vmax(greatest, vabs(load(line + i)));
  }
  for (ptrdiff_t i = 0; is_wild && i < n; i++) ccv_sum_add(sum, line[i]);
  for (double most = 0; !is_wild && (most = greatest_lane(greatest)) > 0;) {
    const vec large = splat(most * (8 * CCV_TILE));
    vec total = greatest = ZERO;
    for (ptrdiff_t i = 0; i < n; i += WIDTH) {
      const vec leading = (load(line + i) + large) - large, rest = load(line + i) - leading;
      store(line + i, rest);
      total += leading;
      greatest = vmax(greatest, vabs(rest));
    }
    double all = 0;
    EACH (k, WIDTH) all += total[k];
    ccv_sum_add(sum, all);
  }
}

INLINE truth is_near_wide_at(const struct ccv_placed_cells *cells, const double position[3], double width, ptrdiff_t i,
                             ptrdiff_t left) {
  const vec per_width = vmin(scaled_at(cells->per_width[0], i, left), scaled_at(cells->per_width[1], i, left));
  return both(above(splat(1), width * per_width),
              above(splat(2), squared_distance_at(cells, position, i, left) * per_width * per_width));
}

/* Whether any cell exceeds a width, and is so near to a point that it might hold that. */
static bool is_near_wide_cell(const struct ccv_placed_cells *cells, const double position[3], double width) {
  const struct ccv_placed_cells c = *cells;
  unsigned found = 0;
  ALONG_ROW(c.n, found |= lanes(is_near_wide_at(&c, position, width, i, left)));
  return found != 0;
}

INLINE vec squared_passing_rate_at(const struct ccv_placed_cells *cells, const struct ccv_well *well,
                                   const double velocity[3], const double *orbital_velocity, ptrdiff_t i,
                                   ptrdiff_t left) {
  vec speed = ZERO, closing = ZERO, distance = splat(well->softening * well->softening);
  vec offset_along = ZERO, velocity_along = ZERO;
  EACH (c, 3) {
    const vec offset = scaled_at(cells->centre.position[c], i, left) - well->position[c];
    vec relative = splat(velocity[c]);
    if (orbital_velocity) {
      const vec tangent = tangent_at(cells, 1, c, i, left);
      relative -= load_part(orbital_velocity + i, left) * tangent;
      offset_along += offset * tangent;
      velocity_along += velocity[c] * tangent;
    }
    speed += relative * relative;
    closing += offset * velocity[c];
    distance += offset * offset;
  }
  if (orbital_velocity) closing -= offset_along * velocity_along;
  const vec per_distance = quotient(splat(1), distance);
  return (speed + 3 * (closing * per_distance) * closing) * per_distance;
}

/* The greatest speed of a well past a cell, over their softened distance. The cells move along x2 at the orbital
 * velocity, unless that is NULL. Motion towards a cell counts twice, or a well could reach the mesh in one step; but
 * not motion along a moving ring, which has no end. */
static double passing_rate(const struct ccv_placed_cells *cells, const struct ccv_well *well, const double velocity[3],
                           const double *orbital_velocity) {
  const struct ccv_placed_cells c = *cells;
  vec most = ZERO;
  if (orbital_velocity)
    ALONG_ROW(c.n, most = vmax(most, squared_passing_rate_at(&c, well, velocity, orbital_velocity, i, left)));
  else
    ALONG_ROW(c.n, most = vmax(most, squared_passing_rate_at(&c, well, velocity, NULL, i, left)));
  return sqrt(greatest_lane(most));
}

const struct ccv_body_passes PASS(body_passes) = {
    add_well,    taper_density,     find_pull,   add_normal_pull, find_axisymmetric_pull,
    sum_exactly, is_near_wide_cell, passing_rate};
