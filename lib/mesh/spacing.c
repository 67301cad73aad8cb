/* The way from the coordinate s, in which cells are even, to the geometry's own coordinate x, which the host sees. */
#include "mesh/mesh.h"

#include <string.h>

static const struct ccv_spacing *spacing_of(const cucurv_mesh *mesh, int d) { return &mesh->geometry->spacing[d]; }

static int ask_host(const cucurv_mesh *mesh, int d, size_t n, const double *s, double *f, double *derivative) {
  TRY(ccv_callback_status(ccv_apply_spacing(spacing_of(mesh, d), n, s, f, derivative), "spacing"));
  for (size_t k = 0; k < n; k++)
    REQUIRE(isfinite(f[k]) && isfinite(derivative[k]) &&
                (derivative[k] > 0 || (derivative[k] == 0 && s[k] == rint(s[k]))),
            "the spacing of x%d has the value %g and the derivative %g at s = %g; it must be finite, and increase",
            d + 1, f[k], derivative[k], s[k]);
  return CUCURV_OK;
}

/* The function is only asked within [0, 1]. Beyond an end, the spacing is its mirror image. */
static int follow_callback(const cucurv_mesh *mesh, int d, size_t n, const double *s, double *x, double *derivative) {
  const double width = mesh->upper[d] - mesh->lower[d], *end = mesh->spacing_ends[d];
  double inside[CCV_CHUNK] = {0};
  for (size_t k = 0; k < n; k++) inside[k] = fabs(s[k] - 2 * rint(s[k] / 2));
  TRY(ask_host(mesh, d, n, inside, x, derivative));
  for (size_t k = 0; k < n; k++) {
    const double whole = 2 * rint(s[k] / 2), part = (x[k] - end[0]) / (end[1] - end[0]);
    x[k] = mesh->lower[d] + width * (whole + (s[k] < whole ? -part : part));
    derivative[k] = width * (derivative[k] / (end[1] - end[0]));
  }
  return CUCURV_OK;
}

/* Finds x and dx/ds at a chunk of points. The bounds are met exactly, and no rounding takes a point beyond them. */
static int map(const void *owner, int d, size_t n, const double *s, double *x, double *derivative) {
  const cucurv_mesh *mesh = owner;
  struct ccv_spacing spacing = *spacing_of(mesh, d);
  if (spacing.kind == CUCURV_SPACING_LOGARITHMIC) spacing.length = mesh->lower[d];
  TRY(spacing.kind == CUCURV_SPACING_CALLBACK ? follow_callback(mesh, d, n, s, x, derivative)
                                              : ccv_apply_spacing(&spacing, n, s, x, derivative));
  for (size_t k = 0; k < n; k++) {
    if (s[k] < mesh->even_lower[d] || s[k] > mesh->even_upper[d]) continue;
    if (s[k] == mesh->even_lower[d] || x[k] < mesh->lower[d]) x[k] = mesh->lower[d];
    if (s[k] == mesh->even_upper[d] || x[k] > mesh->upper[d]) x[k] = mesh->upper[d];
  }
  return CUCURV_OK;
}

int ccv_from_even(const cucurv_mesh *mesh, int direction, ptrdiff_t n, double *points) {
  double x[CCV_CHUNK], derivative[CCV_CHUNK];
  for (size_t first = 0; ccv_is_spaced(mesh, direction) && first < (size_t)n; first += CCV_CHUNK) {
    const size_t count = ccv_chunk_from(first, (size_t)n);
    TRY(map(mesh, direction, count, points + first, x, derivative));
    memcpy(points + first, x, count * sizeof *x);
  }
  return CUCURV_OK;
}

static int scale_in_x(const void *owner, size_t n, const double *x1, const double *x2, double *scale) {
  return cucurv_geometry_get_scale_factors(((const cucurv_mesh *)owner)->geometry, n, x1, x2, scale);
}

int ccv_even_scale_factors(const cucurv_mesh *mesh, ptrdiff_t n, const double *s1, const double *s2, double *scale) {
  if (!ccv_is_spaced(mesh, 0) && !ccv_is_spaced(mesh, 1)) return scale_in_x(mesh, (size_t)n, s1, s2, scale);
  const struct ccv_substitution spacing = {mesh, map, scale_in_x};
  return ccv_substituted_scale_factors(spacing, (size_t)n, s1, s2, (double *[]){scale, scale + n, scale + 2 * n});
}

/* A wrong derivative would give wrong volumes, and nothing else would show it. */
static int check_derivative(const cucurv_mesh *mesh, int d, double s) {
  const double step = 0x1p-20, mean = mesh->spacing_ends[d][1] - mesh->spacing_ends[d][0];
  double f[3], derivative[3];
  TRY(ask_host(mesh, d, 3, (double[]){s - step, s, s + step}, f, derivative));
  const double slope = (f[2] - f[0]) / (2 * step);
  REQUIRE(fabs(slope - derivative[1]) <= 1e-3 * fmax(derivative[1], mean),
          "the spacing of x%d gives the derivative %g at s = %g, but its values have the slope %g", d + 1,
          derivative[1], s, slope);
  return CUCURV_OK;
}

static int survey_callback(cucurv_mesh *mesh, int d) {
  double *end = mesh->spacing_ends[d], derivative[2];
  TRY(ask_host(mesh, d, 2, (double[]){0, 1}, end, derivative));
  REQUIRE(isnormal(end[1] - end[0]) && end[1] > end[0], "the spacing of x%d runs from %g to %g; it must increase",
          d + 1, end[0], end[1]);
  for (int k = 0; k < 7; k++) TRY(check_derivative(mesh, d, (k + M_SQRT1_2) / 7));
  return CUCURV_OK;
}

int ccv_find_even_range(cucurv_mesh *mesh, int d) {
  const struct ccv_spacing *spacing = spacing_of(mesh, d);
  double lower = mesh->lower[d], upper = mesh->upper[d];
  if (spacing->kind == CUCURV_SPACING_LOGARITHMIC) {
    REQUIRE(lower > 0,
            "the lower bound of x%d is %g, but a logarithmic spacing needs one above 0; sinh has no such limit", d + 1,
            lower);
    upper = log(upper / lower);
    lower = 0;
  } else if (spacing->kind == CUCURV_SPACING_SINH) {
    lower = asinh(lower / spacing->length);
    upper = asinh(upper / spacing->length);
  } else if (spacing->kind == CUCURV_SPACING_CALLBACK) {
    TRY(survey_callback(mesh, d));
    lower = 0;
    upper = 1;
  }
  mesh->even_lower[d] = lower;
  mesh->even_upper[d] = upper;
  mesh->spacing[d] = (upper - lower) / (double)mesh->whole[d];
  REQUIRE(isnormal(mesh->spacing[d]), "the spacing of x%d cannot span the bounds %g and %g", d + 1, mesh->lower[d],
          mesh->upper[d]);
  return CUCURV_OK;
}

/* Beyond the ghost cells, where only the spare lanes of vectors reach, the points stay put: exp() might overflow. */
int ccv_tabulate_spacing(cucurv_mesh *mesh, int d) {
  if (!ccv_is_spaced(mesh, d)) return CUCURV_OK;
  const ptrdiff_t last = 2 * mesh->whole[d], margin = 2 * (ptrdiff_t)CCV_MARGIN, ghosts = 2 * (ptrdiff_t)CCV_MAX_HALO;
  double *x = mesh->half_point[d] = ccv_pool_doubles(&mesh->pool, (size_t)margin, (size_t)(last + margin));
  TRY(mesh->pool.status);
  for (ptrdiff_t k = -margin; k < last + margin; k++)
    x[k] = ccv_even_coordinate(mesh, d, ccv_clamp(k, -ghosts, last + ghosts));
  TRY(ccv_from_even(mesh, d, last + 2 * margin, x - margin));
  for (ptrdiff_t k = 0; k < last; k++)
    REQUIRE(x[k + 1] - x[k] > 0x1p-50 * fabs(x[k]),
            "the spacing of x%d gives cell %td, at %.17g, a width that is negative or that rounding cannot hold", d + 1,
            k / 2, x[k]);
  return CUCURV_OK;
}

/* So that a sweep neither calls the host's function nor takes an exponential. */
int ccv_tabulate_centres(cucurv_mesh *mesh, int d) {
  if (!ccv_is_spaced(mesh, d)) return CUCURV_OK;
  const struct ccv_table *offset = &mesh->term[CCV_OFFSET_1 + d];
  struct ccv_table *centre = &mesh->centre[d];
  const ptrdiff_t n = mesh->cells[0], rows = mesh->cells[1];
  ccv_table_create(centre, &mesh->pool, mesh->cells, 1);
  if (offset->varies[!d]) ccv_table_expand(centre, &mesh->pool);
  TRY(mesh->pool.status);
  const ptrdiff_t halo = centre->full ? CCV_MAX_HALO : 0;
  for (ptrdiff_t j = -halo; j < (centre->full ? rows + halo : 1); j++) {
    const bool is_column = d == 1 && !centre->full;
    const ptrdiff_t count = (is_column ? rows : n) + CCV_MAX_HALO;
    double *x = is_column ? centre->factor : ccv_table_row(centre, j);
    for (ptrdiff_t k = -CCV_MAX_HALO; k < count; k++) {
      const ptrdiff_t cell[2] = {is_column ? 0 : k, is_column ? k : j};
      x[k] = ccv_even_centre(mesh, d, mesh->first[d] + cell[d], ccv_table_at(offset, cell[0], cell[1]));
    }
    TRY(ccv_from_even(mesh, d, count + CCV_MAX_HALO, x - CCV_MAX_HALO));
  }
  ccv_table_finish(centre);
  return CUCURV_OK;
}

int cucurv_mesh_get_spacing(const cucurv_mesh *mesh, int direction, int *spacing, double *length) {
  NOT_NULL(mesh);
  NOT_NULL(spacing);
  NOT_NULL(length);
  REQUIRE(direction == CUCURV_DIRECTION_X1 || direction == CUCURV_DIRECTION_X2, "%d is not a direction", direction);
  *spacing = spacing_of(mesh, direction)->kind;
  *length = *spacing == CUCURV_SPACING_SINH ? spacing_of(mesh, direction)->length : 0;
  return CUCURV_OK;
}
