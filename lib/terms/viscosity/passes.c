/* The viscous stress, mu (2 e - 2/3 trace e). Shear is h times a gradient of v / h, so that rigid rotation
 * feels none. In the plane, h is so weighted that a uniform wind feels none either at an origin, where v / h is steep.
 */
#include "terms/viscosity/lines.h"
#include "terms/viscosity/viscosity.h"

/* Derives the lines of enum ccv_viscous_line for a row and its ghost cells, from the terms of enum ccv_viscous_term. */
static void derive_lines(const struct ccv_gas *gas, const double *reconstructed, const double *viscosity,
                         const double *const *term, ptrdiff_t n, double *lines) {
  for (ptrdiff_t i = -WIDTH; i <= n + WIDTH; i += WIDTH) {
    double *out = lines + i;
    vec density = load(reconstructed + i), velocity[2];
    EACH (d, 2) velocity[d] = AT(reconstructed + i, ALONG_1 + d);
    EACH (d, 2) {
      vec h = load(term[CCV_VISCOUS_H1 + d] + i);
      store(out + (CCV_VELOCITY_1 + d) * LINE, velocity[d]);
      store(out + (CCV_ANGULAR_1 + d) * LINE, velocity[d] / h);
      store(out + (CCV_STRAIN_11 + d) * LINE, load(term[CCV_VISCOUS_C121 - d] + i) * velocity[1 - d]);
      store(out + (CCV_SPAN_1 + d) * LINE, load(term[CCV_VISCOUS_SPAN_1 + d] + i));
      store(out + (CCV_SCALE_1 + d) * LINE, h);
    }
    vec h3 = load(term[CCV_VISCOUS_H3] + i), rotation = gas->rotating ? AT(reconstructed + i, ROTATION) : ZERO;
    store(out + CCV_ANGULAR_3 * LINE, gas->has_moment_arms ? rotation : rotation / h3);
    store(out + CCV_SCALE_3 * LINE, h3);
    store(out + CCV_STRAIN_33 * LINE,
          load(term[CCV_VISCOUS_C313] + i) * velocity[0] + load(term[CCV_VISCOUS_C323] + i) * velocity[1]);
    store(out + CCV_DYNAMIC_VISCOSITY * LINE, density * load(viscosity + i));
  }
}

/* A cell and its two neighbours along one direction. */
struct stencil {
  const double *before, *here, *after;
};

INLINE vec derivative(struct stencil s, ptrdiff_t line, ptrdiff_t d) {
  return (AT(s.after, line) - AT(s.before, line)) * AT(s.here, CCV_SPAN_1 + d);
}

INLINE vec normal_strain(struct stencil s, ptrdiff_t d) {
  return derivative(s, CCV_VELOCITY_1 + d, d) + AT(s.here, CCV_STRAIN_11 + d);
}

/* One of the two terms of twice a shear strain: that from a component's change along d. */
INLINE vec shear(struct stencil s, ptrdiff_t component, ptrdiff_t d) {
  const ptrdiff_t scale = CCV_SCALE_1 + component, angular = CCV_ANGULAR_1 + component;
  if (component == 2) return AT(s.here, scale) * derivative(s, angular, d);
  return (AT(s.after, scale) * (AT(s.after, angular) - AT(s.here, angular)) +
          AT(s.before, scale) * (AT(s.here, angular) - AT(s.before, angular))) *
         AT(s.here, CCV_SPAN_1 + d);
}

INLINE struct stencil along(const double *const lines[3], ptrdiff_t row, ptrdiff_t d, ptrdiff_t i) {
  if (d) return (struct stencil){lines[0] + i, lines[1] + i, lines[2] + i};
  return (struct stencil){lines[row] + i - 1, lines[row] + i, lines[row] + i + 1};
}

INLINE void add_fluxes(const struct ccv_gas gas, const struct ccv_faces faces, ptrdiff_t d,
                       const double *const lines[3], const double *gap, const struct ccv_metric *metric) {
  const ptrdiff_t t = 1 - d;
  for (ptrdiff_t i = 0; i < faces.n; i += WIDTH) {
    struct stencil l = along(lines, 0, t, d ? i : i - 1), r = along(lines, 1, t, i);
#define MEAN(line) (0.5 * (AT(l.here, line) + AT(r.here, line)))
#define SLOPE(line) ((AT(r.here, line) - AT(l.here, line)) * load(gap + i))
    vec mu = viscosity_between(AT(l.here, CCV_DYNAMIC_VISCOSITY), AT(r.here, CCV_DYNAMIC_VISCOSITY));
    vec strength = mu * metric_at(metric, CCV_AREA_1 + d, i), radius = metric_at(metric, CCV_RADIUS_1 + d, i);
    vec others = 0.5 * (normal_strain(l, t) + normal_strain(r, t)) + MEAN(CCV_STRAIN_33);
    vec normal = strength * (4. / 3 * (SLOPE(CCV_VELOCITY_1 + d) + MEAN(CCV_STRAIN_11 + d)) - 2. / 3 * others);
    vec tangent =
        strength * (MEAN(CCV_SCALE_1 + t) * SLOPE(CCV_ANGULAR_1 + t) + 0.5 * (shear(l, d, t) + shear(r, d, t)));
    vec work = normal * MEAN(CCV_VELOCITY_1 + d) + tangent * MEAN(CCV_VELOCITY_1 + t);
    subtract(faces.flux + (ALONG_1 + d) * LINE + i, normal);
    subtract(faces.flux + (ALONG_1 + t) * LINE + i, tangent);
    if (gas.rotating) {
      vec third = strength * radius * SLOPE(CCV_ANGULAR_3);
      subtract(faces.flux + ROTATION * LINE + i, gas.has_moment_arms ? third * radius : third);
      work += third * radius * MEAN(CCV_ANGULAR_3);
    }
    if (gas.adiabatic) subtract(faces.flux + (ROTATION + gas.rotating) * LINE + i, work);
#undef MEAN
#undef SLOPE
  }
}

/* Adds the stress to the fluxes through the lower faces of the middle row. */
static void add_flux(const struct ccv_gas *gas, const struct ccv_faces *faces, const double *const lines[3],
                     const double *gap, const struct ccv_metric *metric) {
  if (faces->direction)
    add_fluxes(*gas, *faces, 1, lines, gap, metric);
  else
    add_fluxes(*gas, *faces, 0, lines, gap, metric);
}

/* Adds the stress's geometric source in the middle row to the momenta's rates. Moment arms, if there are any, already
 * give that of the shear. */
static void add_source(const struct ccv_gas *gas, const struct ccv_cells *cells, const double *const lines[3],
                       double *rate) {
  for (ptrdiff_t i = 0; i < cells->n; i += WIDTH) {
    const struct stencil s[2] = {along(lines, 1, 0, i), along(lines, 1, 1, i)};
    vec strain[3] = {normal_strain(s[0], 0), normal_strain(s[1], 1), AT(s[0].here, CCV_STRAIN_33)};
    vec mean = (strain[0] + strain[1] + strain[2]) * (1. / 3);
    vec strength = AT(s[0].here, CCV_DYNAMIC_VISCOSITY) * metric_at(cells->metric, CCV_PER_VOLUME, i);
    EACH (d, 2) {
      vec commutator = metric_at(cells->metric, CCV_COMMUTATOR_212 + d, i);
      vec commutator_3 =
          (face_at(cells, CCV_AREA_1, d, true, i) - face_at(cells, CCV_AREA_1, d, false, i)) - commutator;
      subtract(rate + (ALONG_1 + d) * LINE + i,
               2 * strength * (commutator * (strain[1 - d] - mean) + commutator_3 * (strain[2] - mean)));
      if (gas->has_moment_arms) continue;
      subtract(rate + (ALONG_2 - d) * LINE + i, -strength * commutator * (shear(s[0], 1, 0) + shear(s[1], 0, 1)));
      if (gas->rotating) subtract(rate + ROTATION * LINE + i, -strength * commutator_3 * shear(s[d], 2, d));
    }
  }
}

/* Adds the rate of diffusion: 4/3 for a normal stress, and twice that for the step in density that a face may have. The
 * stress between two chunks of a ring comes from a jump over one cell, so only one of its two widths is a chunk's. */
static void add_cfl_rate(const struct ccv_row *row, double *cfl_rate) {
  for (ptrdiff_t i = 0; i < row->run.n; i += WIDTH) {
    vec per_width[2];
    EACH (d, 2) {
      per_width[d] = metric_at(row->metric, CCV_PER_WIDTH_1 + d, i);
      if (row->widening[d]) per_width[d] *= load(row->widening[d] + i);
    }
    const vec per_chunk = row->averaging_factor ? per_width[1] * load(row->averaging_factor + i) : per_width[1];
    store(cfl_rate + i, load(cfl_rate + i) + 8. / 3 * AT(row->reconstructed + i, row->term_variable) *
                                                 (per_width[0] * per_width[0] + per_width[1] * per_chunk));
  }
}

static void alpha_law(const struct ccv_row *row, const double *per_temperature, double *viscosity) {
  const double *density = row->reconstructed, *pressure = density + ccv_pressure_line(row->model) * LINE;
  for (ptrdiff_t i = 0, n = row->run.n; i < n; i += WIDTH)
    store(viscosity + i, load(per_temperature + i) * (load_part(pressure + i, n - i) / load_part(density + i, n - i)));
}

/* Whether all are finite, and zero or more. */
static bool is_usable(const double *viscosity, ptrdiff_t n) {
  unsigned faulty = 0;
  for (ptrdiff_t i = 0; i < n; i += WIDTH) {
    const vec value = load_part(viscosity + i, n - i);
    faulty |= failures(both(is_finite(value), equal(value, vabs(value))), n - i);
  }
  return !faulty;
}

const struct ccv_viscous_passes PASS(viscous_passes) = {derive_lines, add_flux,  add_source,
                                                        add_cfl_rate, alpha_law, is_usable};
