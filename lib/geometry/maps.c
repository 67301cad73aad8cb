/* The maps x(s) of spacings and stretches, and what they do to scale factors. */
#include "geometry/geometry.h"

#include <math.h>

int ccv_apply_spacing(const struct ccv_spacing *spacing, size_t n, const double *s, double *x, double *derivative) {
  const double length = spacing->length;
  switch (spacing->kind) {
  case CUCURV_SPACING_LOGARITHMIC:
    for (size_t k = 0; k < n; k++) x[k] = derivative[k] = length * exp(s[k]);
    return 0;
  case CUCURV_SPACING_SINH:
    for (size_t k = 0; k < n; k++) {
      x[k] = length * sinh(s[k]);
      derivative[k] = length * cosh(s[k]);
    }
    return 0;
  case CUCURV_SPACING_CALLBACK:
    for (size_t k = 0; k < n; k++) x[k] = derivative[k] = NAN;
    return spacing->callback(spacing->user, n, s, x, derivative);
  default:
    for (size_t k = 0; k < n; k++) {
      x[k] = s[k];
      derivative[k] = 1;
    }
    return 0;
  }
}

/* What a callback leaves unset, and the factor of a coordinate that is not finite, are NaN, which a mesh refuses. */
int ccv_substituted_scale_factors(struct ccv_substitution substitution, size_t n, const double *s1, const double *s2,
                                  double *const scale[3]) {
  double x[2][CCV_CHUNK], derivative[2][CCV_CHUNK], h[3 * CCV_CHUNK];
  for (size_t first = 0; first < n; first += CCV_CHUNK) {
    const size_t count = ccv_chunk_from(first, n);
    for (int d = 0; d < 2; d++)
      TRY(substitution.map(substitution.owner, d, count, (d ? s2 : s1) + first, x[d], derivative[d]));
    for (size_t k = 0; k < 3 * count; k++) h[k] = NAN;
    TRY(substitution.scale_in_x(substitution.owner, count, x[0], x[1], h));
    for (size_t k = 0; k < count; k++) {
      for (size_t d = 0; d < 2; d++)
        scale[d][first + k] = isfinite(x[d][k]) ? h[d * count + k] * derivative[d][k] : NAN;
      scale[2][first + k] = h[2 * count + k];
    }
  }
  return 0;
}
