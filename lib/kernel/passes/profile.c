/* Profiles beyond a wall. */
#include "kernel/vector.h"

/* The step on a parabola, from the two steps before it. It vanishes unless those agree in sign, and the farther one
 * bounds it, so that a shock or a contact beside the wall gives none. */
INLINE vec next_step(const struct ccv_profile *p, const vec w[3], vec share, vec per_middle, ptrdiff_t i,
                     ptrdiff_t left) {
  const vec near = (w[0] - w[1]) * load_part(p->weight[0] + i, left);
  const vec far = (w[1] - w[2]) * load_part(p->weight[1] + i, left);
  const vec curvature = share * (near - far) + (1 - share) * (vmin(near, ZERO) * per_middle * far);
  return minmod(near + curvature * load_part(p->weight[2] + i, left), 3 * far);
}

/* On the parabola itself nothing would diffuse out of the wall's cell, and a cold layer could grow there. So its share
 * falls with the relative step, and the rest is a line where the value rises to the wall and an exponential where it
 * falls. The value changes by a factor of 2 at most, and not at all where neighbours differ by 3: a cell with a slope
 * could otherwise drain to a vacuum. */
INLINE vec next_ratio(const struct ccv_profile *p, const vec w[3], ptrdiff_t i, ptrdiff_t left) {
  const truth positive = above(vmin(vmin(w[0], w[1]), w[2]), ZERO);
  const vec low = only(positive, vmin(w[0], w[2])), high = choose(positive, vmax(w[0], w[2]), splat(1));
  const vec middle = choose(positive, w[1], splat(1)), per_middle = 1 / middle;
  const vec share = vmax(1.5 * vmin(low * per_middle, middle / high) - 0.5, ZERO);
  const vec bound = w[0] * vmin(4 * share, splat(1));
  return w[0] + vmin(vmax(next_step(p, w, share, per_middle, i, left), -0.5 * bound), bound);
}

INLINE vec next_value(const struct ccv_profile *p, vec mirrored, ptrdiff_t i, ptrdiff_t left) {
  vec w[3];
  EACH (k, 3) w[k] = load_part(p->value[k] + i, left);
  if (p->reference[0]) {
    EACH (k, 3) {
      const vec held = load_part(p->reference[1 + k] + i, left);
      w[k] = p->is_ratio ? w[k] / held : w[k] - held;
    }
  }
  vec value = p->is_ratio ? next_ratio(p, w, i, left) : w[0] + next_step(p, w, splat(1), ZERO, i, left);
  if (p->reference[0]) {
    const vec held = load_part(p->reference[0] + i, left);
    value = p->is_ratio ? value * held : value + held;
  }
  if (p->is_ratio || !p->keeps_sign) return value;
  return choose(above(ZERO, mirrored), vmin(value, 0.25 * mirrored), vmax(value, 0.25 * mirrored));
}

/* Continues a variable by one layer beyond a wall, in place of its mirror image. */
void PASS(continue_line)(const struct ccv_profile *profile, double *out) {
  const struct ccv_profile p = *profile;
  ALONG_ROW(p.n, store_part(out + i, left, next_value(&p, load_part(out + i, left), i, left)));
}
