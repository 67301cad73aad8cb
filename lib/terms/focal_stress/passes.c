#include "terms/focal_stress/focal_stress.h"
#include "terms/focus/planar.h"
#include "terms/viscosity/lines.h"

/* Derives the lines up to CCV_FOCAL_STRAIN_33 for a row and its ghost cells. */
static void derive_lines(const struct ccv_row *row, const struct ccv_focal_row *focal) {
  for (ptrdiff_t i = -WIDTH; i <= row->run.n + WIDTH; i += WIDTH) {
    const double *in = row->reconstructed + i;
    double *out = focal->lines[1] + i;
    const struct planar local = {{AT(in, ALONG_1), AT(in, ALONG_2)}};
    const struct planar cartesian = turned(local, focal->angles.centre, 1, i);
    EACH (c, 2) store(out + (CCV_FOCAL_VELOCITY_1 + c) * LINE, cartesian.along[c]);
    store(out + CCV_FOCAL_OMEGA * LINE, row->model->gas.rotating ? AT(in, ROTATION) : ZERO);
    store(out + CCV_FOCAL_MU * LINE, AT(in, DENSITY) * AT(in, row->term_variable));
    store(out + CCV_FOCAL_STRAIN_33 * LINE, load(focal->term[CCV_FOCAL_HOOP_1] + i) * cartesian.along[0] +
                                                load(focal->term[CCV_FOCAL_HOOP_2] + i) * cartesian.along[1]);
  }
}

INLINE vec dot(struct planar a, struct planar b) { return a.along[0] * b.along[0] + a.along[1] * b.along[1]; }

/* The cell or corner at i in the row, or in that above or below. */
struct place {
  ptrdiff_t i, up;
};

INLINE struct place moved(struct place place, ptrdiff_t d, ptrdiff_t steps) {
  return d ? (struct place){place.i, place.up + steps} : (struct place){place.i + steps, place.up};
}

INLINE vec line_at(const struct ccv_focal_row *focal, ptrdiff_t line, struct place place) {
  return AT(focal->lines[1 + place.up] + place.i, line);
}

INLINE vec table_at(const struct ccv_focal_row *focal, const double *table, struct place place) {
  return load(table + place.up * focal->pitch + place.i);
}

/* A barycentre and the flow there, in the order of the lines; or a change of both. */
struct sample {
  struct planar at;
  vec flow[3];
};

INLINE struct sample sample_at(const struct ccv_focal_row *focal, struct place cell) {
  struct sample sample;
  EACH (c, 2) sample.at.along[c] = table_at(focal, focal->centre[c], cell);
  EACH (k, 3) sample.flow[k] = line_at(focal, k, cell);
  return sample;
}

INLINE struct sample combined(struct sample a, double sign, struct sample b) {
  EACH (c, 2) a.at.along[c] += sign * b.at.along[c];
  EACH (k, 3) a.flow[k] += sign * b.flow[k];
  return a;
}

INLINE struct sample central_change(const struct ccv_focal_row *focal, struct place cell, ptrdiff_t d) {
  return combined(sample_at(focal, moved(cell, d, 1)), -1, sample_at(focal, moved(cell, d, -1)));
}

/* The gradients that give two changes. Those are parallel only in spare lanes, and at a face that folds round a focus.
 */
INLINE void find_gradients(struct sample a, struct sample b, struct planar gradient[3]) {
  const vec area = a.at.along[0] * b.at.along[1] - a.at.along[1] * b.at.along[0];
  const truth spans = above(vabs(area), 1e-12 * (dot(a.at, a.at) + dot(b.at, b.at)));
  const vec per_area = only(spans, 1 / choose(spans, area, splat(1)));
  EACH (k, 3) {
    gradient[k].along[0] = (a.flow[k] * b.at.along[1] - b.flow[k] * a.at.along[1]) * per_area;
    gradient[k].along[1] = (b.flow[k] * a.at.along[0] - a.flow[k] * b.at.along[0]) * per_area;
  }
}

/* The straight line between a face's two ends. */
struct chord {
  struct planar normal, middle; /* the first is as long as the chord */
  vec radius;
};

INLINE struct chord chord_of(const struct ccv_focal_row *focal, struct place first, ptrdiff_t d) {
  const struct place last = moved(first, 1 - d, 1);
  const double *radius = focal->term[CCV_FOCAL_CORNER_H3];
  struct chord chord = {.radius = 0.5 * (table_at(focal, radius, first) + table_at(focal, radius, last))};
  EACH (c, 2) {
    const double *corner = focal->term[CCV_FOCAL_CORNER_1 + c];
    const vec from = table_at(focal, corner, first), to = table_at(focal, corner, last);
    chord.normal.along[1 - c] = c == d ? from - to : to - from;
    chord.middle.along[c] = 0.5 * (from + to);
  }
  return chord;
}

/* (2 e - 2/3 trace e) times a normal, or only the part along that where no shear acts. */
INLINE struct planar traction(const struct planar gradient[2], vec strain_33, struct planar normal, truth shears) {
  const vec mean = ((gradient[0].along[0] + gradient[1].along[1]) + strain_33) * (1. / 3);
  const vec shear = gradient[0].along[1] + gradient[1].along[0], square = dot(normal, normal);
  struct planar whole;
  EACH (c, 2) whole.along[c] = 2 * (gradient[c].along[c] - mean) * normal.along[c] + shear * normal.along[1 - c];
  if (!RARELY(lanes(shears) != ALL_LANES)) return whole;
  const vec tension = dot(whole, normal) / choose(above(square, ZERO), square, splat(1));
  EACH (c, 2) whole.along[c] = choose(shears, whole.along[c], tension * normal.along[c]);
  return whole;
}

INLINE void add_fluxes(const struct ccv_row *row, const struct ccv_focal_row *focal, const struct ccv_faces *faces,
                       ptrdiff_t d) {
  const struct ccv_gas gas = row->model->gas;
  for (ptrdiff_t i = 0; i < faces->n; i += WIDTH) {
    const struct place right = {i, 0}, left = moved(right, d, -1);
    const struct sample l = sample_at(focal, left), r = sample_at(focal, right), sum = combined(l, 1, r);
    const struct chord chord = chord_of(focal, right, d);
    const vec shears = load(focal->term[CCV_FOCAL_SHEARS_1 + d] + i),
              works = load(focal->term[CCV_FOCAL_WORKS_1 + d] + i);
    struct planar gradient[3], shift;
    find_gradients(combined(r, -1, l),
                   combined(central_change(focal, left, 1 - d), 1, central_change(focal, right, 1 - d)), gradient);
    vec flow[3]; /* at the chord's middle, or at a wall what that imposes */
    EACH (c, 2) shift.along[c] = works * (chord.middle.along[c] - 0.5 * sum.at.along[c]);
    EACH (k, 3) flow[k] = 0.5 * sum.flow[k] + dot(gradient[k], shift);

    const vec mu = viscosity_between(line_at(focal, CCV_FOCAL_MU, left), line_at(focal, CCV_FOCAL_MU, right));
    const vec strength = only(above(metric_at(row->metric, CCV_AREA_1 + d, i), ZERO), mu * chord.radius);
    const vec strain_33 =
        0.5 * (line_at(focal, CCV_FOCAL_STRAIN_33, left) + line_at(focal, CCV_FOCAL_STRAIN_33, right));
    struct planar force = traction(gradient, strain_33, chord.normal, above(shears, ZERO));
    EACH (c, 2) force.along[c] *= strength;
    const struct planar local = turned(force, focal->angles.face[d][0], -1, i);
    EACH (c, 2) {
      store(focal->lines[1] + (CCV_FOCAL_FORCE + 2 * d + c) * LINE + i, force.along[c]);
      subtract(faces->flux + (ALONG_1 + c) * LINE + i, local.along[c]);
    }
    vec work = works * dot(force, (struct planar){{flow[0], flow[1]}});
    if (gas.rotating) {
      const vec radius = metric_at(row->metric, CCV_RADIUS_1 + d, i);
      const vec third = shears * strength * radius * dot(gradient[CCV_FOCAL_OMEGA], chord.normal);
      subtract(faces->flux + ROTATION * LINE + i, third * radius);
      work += third * radius * flow[CCV_FOCAL_OMEGA];
    }
    if (gas.adiabatic) subtract(faces->flux + (ROTATION + gas.rotating) * LINE + i, work);
  }
}

/* Adds the stress to the fluxes through the row's lower faces, and keeps its force. */
static void add_flux(const struct ccv_row *row, const struct ccv_focal_row *focal, const struct ccv_faces *faces) {
  if (faces->direction)
    add_fluxes(row, focal, faces, 1);
  else
    add_fluxes(row, focal, faces, 0);
}

/* What the force on one face gives a cell, beyond what the fluid makes of it as a flux with a moment arm. */
INLINE struct planar missing_force(const struct ccv_cells *cells, const struct ccv_focal_row *focal, ptrdiff_t d,
                                   bool upper, vec hoop_stress, ptrdiff_t i) {
  const struct place face = moved((struct place){i, 0}, d, upper);
  const struct chord chord = chord_of(focal, face, d);
  struct planar force;
  EACH (c, 2) force.along[c] = line_at(focal, CCV_FOCAL_FORCE + 2 * d + c, face);
  struct planar as_flux = turned(force, focal->angles.face[d][upper], -1, i);
  as_flux.along[1 - d] *= face_at(cells, CCV_MOMENT_ARM_1, d, upper, i) * metric_at(cells->metric, CCV_PER_H2 - d, i);
  EACH (c, 2) force.along[c] -= hoop_stress * chord.radius * chord.normal.along[c];
  struct planar missing = turned(force, focal->angles.centre, -1, i);
  EACH (c, 2) missing.along[c] -= as_flux.along[c];
  return missing;
}

/* Makes the momenta's rates the Cartesian sum of the forces on the faces, and of the hoop stress. */
static void add_source(const struct ccv_row *row, const struct ccv_focal_row *focal) {
  for (ptrdiff_t i = 0; i < row->cells->n; i += WIDTH) {
    const struct place cell = {i, 0};
    struct planar gradient[3];
    find_gradients(central_change(focal, cell, 0), central_change(focal, cell, 1), gradient);
    const vec in_plane = gradient[0].along[0] + gradient[1].along[1];
    const vec hoop_stress =
        line_at(focal, CCV_FOCAL_MU, cell) * (4. / 3 * line_at(focal, CCV_FOCAL_STRAIN_33, cell) - 2. / 3 * in_plane);
    struct planar missing[2][2];
    EACH (d, 2)
      EACH (upper, 2) missing[d][upper] = missing_force(row->cells, focal, d, upper, hoop_stress, i);
    EACH (c, 2) {
      const vec loss =
          (missing[0][0].along[c] - missing[0][1].along[c]) + (missing[1][0].along[c] - missing[1][1].along[c]);
      subtract(row->rate + (ALONG_1 + c) * LINE + i, loss * metric_at(row->cells->metric, CCV_PER_VOLUME, i));
    }
  }
}

const struct ccv_focal_passes PASS(focal_passes) = {derive_lines, add_flux, add_source};
