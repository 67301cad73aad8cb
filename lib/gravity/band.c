#include "gravity/band.h"

/* Gauss's two points lie so far from the middle of a unit interval. */
static const double GAUSS = 0.28867513459481288;
/* His four, after t = 3 s^2 - 2 s^3, for what has an infinite slope at the ends: each one's offset and weight. */
static const double TOWARDS_ENDS[4][2] = {{-0.486207088460911, 0.06742581416494463},
                                          {-0.24516142611820377, 0.4325741858350553},
                                          {0.24516142611820377, 0.4325741858350553},
                                          {0.486207088460911, 0.06742581416494463}};
/* A stretch is halved until it is this short beside its distance; or beside its band and its radius; or until rounding
 * would blur its places. The first is no round number, on which the faces of an even grid would fall. */
static const double OPENING = 0.4871, FINEST = 1e-4, BLURRED = 1e-13;

static double squared(double x) { return x * x; }

/* Between the rings through two points, by the arithmetic-geometric mean of their greatest and least distances. The
 * second ring has the source, with a weight. Each form keeps its digits for a small ring, and for a near one. */
static double between_rings(enum ccv_source source, struct ccv_point a, struct ccv_point b, struct ccv_point weight,
                            double nearest) {
  const double dr = a.r - b.r, dz = a.z - b.z, product = a.r * b.r;
  const double near_squared = ccv_max(dr * dr + dz * dz, nearest * nearest), far_squared = near_squared + 4 * product;
  double far = sqrt(far_squared), near = sqrt(near_squared);
  double gap = source == CCV_MASS ? 0 : 2 * product / (far + near), gaps = gap * gap, power = 1;
  while (far - near > 1e-7 * far) {
    const double mean = (far + near) / 2;
    near = sqrt(far * near);
    far = mean;
    if (source == CCV_MASS) continue;
    gap *= gap / (2 * (far + near));
    power *= 2;
    gaps += power * gap * gap;
  }
  const double potential = 1 / (far + near);
  if (source == CCV_MASS) return weight.r * potential;
  if (source == CCV_CURRENT) return weight.r * potential * gaps / 2;
  const double lack = (2 * product + gaps) / far_squared; /* 1 - E / K */
  const double along_r = b.r * (b.r * ((dr * (3 * a.r + b.r) - dz * dz) / far_squared) - dr * lack) / near_squared -
                         gaps / (2 * far_squared);
  return potential * (weight.r * along_r + weight.z * (b.r * dz * (1 - lack) / near_squared));
}

/* The ring at a place, which stands for a stretch of some width. */
static struct ccv_ring ring_at(const struct ccv_band *band, double place, double width) {
  const double span = band->to - band->from;
  struct ccv_point normal;
  const struct ccv_point at = ccv_outline_at(band->outline, place, &normal);
  if (band->source == CCV_CURRENT) return (struct ccv_ring){at, {band->current * width / span, 0}};
  if (band->source == CCV_MASS) return (struct ccv_ring){at, {at.r * ccv_length(normal) * width / band->area, 0}};
  double strength = 1;
  if (band->fades[0]) strength = ccv_min(strength, 2 * (place - band->from) / span);
  if (band->fades[1]) strength = ccv_min(strength, 2 * (band->to - place) / span);
  return (struct ccv_ring){at, {normal.r * strength * width, normal.z * strength * width}};
}

static struct ccv_ring ring_of(const struct ccv_band *band, double middle, double width, int which) {
  return ring_at(band, middle + (which ? GAUSS : -GAUSS) * width, width / 2);
}

static double width_of_part(const struct ccv_band *band) { return (band->to - band->from) / (double)band->parts; }

static double middle_of_part(const struct ccv_band *band, ptrdiff_t part) {
  return band->from + ((double)part + 0.5) * width_of_part(band);
}

void ccv_band_measure(struct ccv_band *band) {
  const double middle = (band->from + band->to) / 2;
  struct ccv_point normal;
  band->parts = band->outline->pieces * (band->fades[0] || band->fades[1] ? 2 : 1);
  band->length = band->area = 0;
  double moment = 0;
  const double width = width_of_part(band);
  for (ptrdiff_t part = 0; part < band->parts; part++)
    for (int sign = -1; sign <= 1; sign += 2) {
      const double r = ccv_outline_at(band->outline, middle_of_part(band, part) + sign * GAUSS * width, &normal).r;
      band->length += ccv_length(normal) * width / 2;
      band->area += r * ccv_length(normal) * width / 2;
      moment += r * r / (double)(2 * band->parts);
    }
  band->middle = ccv_outline_at(band->outline, middle, &normal);
  band->current = moment > 0 ? squared(band->middle.r) / moment : 0;
  for (int k = 0; k < 2; k++) band->ring[k] = ring_of(band, middle, band->to - band->from, k);
}

/* NOLINTNEXTLINE(misc-no-recursion): BLURRED bounds the depth */
static double integrate(const struct ccv_band *band, struct ccv_point point, double middle, double width) {
  const double length = band->length * (width / (band->to - band->from));
  struct ccv_point normal;
  if (length > FINEST * ccv_min(band->length, point.r) && width > BLURRED * band->to &&
      length > OPENING * ccv_distance(point, ccv_outline_at(band->outline, middle, &normal)))
    return integrate(band, point, middle - width / 4, width / 2) +
           integrate(band, point, middle + width / 4, width / 2);
  double sum = 0;
  for (int k = 0; k < 2; k++) {
    const struct ccv_ring ring = ring_of(band, middle, width, k);
    sum += between_rings(band->source, point, ring.at, ring.weight, length / 16);
  }
  return sum;
}

double ccv_band_at(const struct ccv_band *band, struct ccv_point point) {
  double sum = 0;
  const double reach = squared(point.r - band->middle.r) + squared(point.z - band->middle.z);
  if (band->parts == 1 && squared(band->length) < squared(OPENING) * reach)
    for (int k = 0; k < 2; k++) sum += between_rings(band->source, point, band->ring[k].at, band->ring[k].weight, 0);
  else
    for (ptrdiff_t part = 0; part < band->parts; part++)
      sum += integrate(band, point, middle_of_part(band, part), width_of_part(band));
  return sum;
}

static double at_ring(const struct ccv_band *source, struct ccv_ring ring, bool is_image) {
  return ring.weight.r * ccv_band_at(source, is_image ? ccv_image(ring.at) : ring.at);
}

static double mean_over(const struct ccv_band *band, const struct ccv_band *source, bool is_image, bool is_near) {
  if (band->parts == 1 && !is_near)
    return at_ring(source, band->ring[0], is_image) + at_ring(source, band->ring[1], is_image);
  const double width = width_of_part(band);
  double sum = 0;
  for (ptrdiff_t part = 0; part < band->parts; part++)
    for (int k = 0; k < (is_near ? 4 : 2); k++) {
      const double middle = middle_of_part(band, part), *rule = TOWARDS_ENDS[k];
      const struct ccv_ring ring =
          is_near ? ring_at(band, middle + rule[0] * width, rule[1] * width) : ring_of(band, middle, width, k);
      sum += at_ring(source, ring, is_image);
    }
  return sum;
}

/* The mean is best taken over the shorter band. Two of a size that are near each other take turns, so that a mesh with
 * a plane of symmetry keeps it. */
double ccv_band_mutual(const struct ccv_band *a, const struct ccv_band *b, bool is_image) {
  const bool is_reversed = a->source == CCV_DIPOLES || (b->source != CCV_DIPOLES && b->length < a->length);
  const struct ccv_band *band = is_reversed ? b : a, *source = is_reversed ? a : b;
  const double distance = ccv_distance(a->middle, is_image ? ccv_image(b->middle) : b->middle);
  const bool is_near = distance < 0.7 * (a->length + b->length);
  const double mean = mean_over(band, source, is_image, is_near);
  if (a == b || source->source == CCV_DIPOLES || band->length < OPENING * source->length ||
      distance > (0.5 + 1 / OPENING) * source->length)
    return mean;
  return (mean + mean_over(source, band, is_image, is_near)) / 2;
}
