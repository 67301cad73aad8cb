/* Where the cells resolve the softening, their masses are points. Without softening a cell's own potential would then
 * be infinite, so each mass is spread over its cell. Between the two the kernel passes from one to the other. */
#include "gravity/disk_kernel.h"

/* Softening lengths, in sizes of a cell. At the greater, a point is about as deep as the unsoftened cell. */
static const double SPREAD_BELOW = 0.125, POINTS_ABOVE = 0.25;
/* Few sectors need more: points are taken while they deepen a ring's potential on itself by less than the first of
 * these times 4 G Sigma r, and not at all beyond the second. */
static const double SLIGHT_EXCESS = 0.015, GREAT_EXCESS = 0.03;
/* Gauss's two points lie so far from the middle of a unit interval. */
static const double GAUSS = 0.28867513459481288;
/* A patch is halved until it is this small beside its distance, or beside its cell; and is no wider an angle. */
static const double OPENING = 0.5, FINEST = 1e-5, WIDEST = 0.2;

struct patch {
  double r, dr, angle, dangle; /* middles and widths */
};

static double squared_chord(double angle) { return 4 * sin(angle / 2) * sin(angle / 2); }

static double squared_distance(const struct ccv_disk_kernel *kernel, double r, double other, double chord) {
  return (r - other) * (r - other) + r * other * (chord + kernel->softening * kernel->softening);
}

int ccv_disk_kernel_create(struct ccv_disk_kernel *kernel, struct ccv_pool *pool, const ptrdiff_t cells[2],
                           double softening) {
  *kernel = (struct ccv_disk_kernel){.sectors = cells[1], .softening = softening};
  kernel->edge = ccv_pool_doubles(pool, 1, (size_t)cells[0] + 2);
  kernel->radius = ccv_pool_doubles(pool, 1, (size_t)cells[0] + 1);
  kernel->chord = ccv_pool_take(pool, (size_t)cells[1], sizeof *kernel->chord);
  TRY(pool->status);
  const double offset[3] = {0, -GAUSS, GAUSS};
  for (ptrdiff_t j = 0; j < cells[1]; j++)
    for (int k = 0; k < 3; k++)
      kernel->chord[j][k] = squared_chord(2 * M_PI * ((double)j + offset[k]) / (double)cells[1]);
  return CUCURV_OK;
}

static double size_of_patch(const struct patch *patch) { return ccv_max(patch->dr, patch->r * patch->dangle); }

/* The integral of the kernel over a patch's area, seen from a radius at the angle 0. `chord` is as the kernel's. */
/* NOLINTNEXTLINE(misc-no-recursion): `finest` bounds the depth */
static double integrate(const struct ccv_disk_kernel *kernel, double r, struct patch patch, const double chord[3],
                        double finest) {
  const double size = size_of_patch(&patch);
  double sum = 0;
  const bool is_small =
      size <= finest || size * size <= OPENING * OPENING * squared_distance(kernel, r, patch.r, chord[0]);
  if (is_small && patch.dangle <= WIDEST) {
    for (int k = 0; k < 4; k++) {
      const double other = patch.r + (k % 2 ? GAUSS : -GAUSS) * patch.dr;
      sum += other / sqrt(ccv_max(squared_distance(kernel, r, other, chord[1 + k / 2]), finest * finest / 64));
    }
    return sum * patch.dr * patch.dangle / 4;
  }
  for (int sign = -1; sign <= 1; sign += 2) {
    struct patch half = patch;
    if (size == patch.dr && !is_small) {
      half.dr /= 2;
      half.r += sign * half.dr / 2;
    } else {
      half.dangle /= 2;
      half.angle += sign * half.dangle / 2;
    }
    const double chords[3] = {squared_chord(half.angle), squared_chord(half.angle - GAUSS * half.dangle),
                              squared_chord(half.angle + GAUSS * half.dangle)};
    sum += integrate(kernel, r, half, chords, finest);
  }
  return sum;
}

static struct patch cell_of(const struct ccv_disk_kernel *kernel, ptrdiff_t ring, ptrdiff_t sector) {
  const double *edge = kernel->edge + ring, dangle = 2 * M_PI / (double)kernel->sectors;
  return (struct patch){(edge[0] + edge[1]) / 2, fabs(edge[1] - edge[0]), (double)sector * dangle, dangle};
}

/* The mean over a cell, seen from the barycentre of a ring's first. */
static double mean_over_cell(const struct ccv_disk_kernel *kernel, ptrdiff_t from, ptrdiff_t ring, ptrdiff_t sector) {
  const struct patch cell = cell_of(kernel, ring, sector);
  const double finest = FINEST * ccv_min(cell.dr, cell.r * cell.dangle);
  return integrate(kernel, kernel->radius[from], cell, kernel->chord[sector], finest) /
         (cell.r * cell.dr * cell.dangle);
}

/* One choice serves all rings. The two kinds err differently, so a change from one to the other would exert a force. */
void ccv_disk_kernel_choose(struct ccv_disk_kernel *kernel, ptrdiff_t rings) {
  double resolved = INFINITY;
  for (ptrdiff_t ring = 0; ring < rings; ring++) {
    const struct patch cell = cell_of(kernel, ring, 0);
    resolved = ccv_min(resolved, kernel->softening * kernel->radius[ring] / size_of_patch(&cell));
  }
  const double sectors = (double)kernel->sectors;
  const double excess = 2 * M_PI / sectors * exp(-2 * sectors * asinh(kernel->softening / 2));
  const double spread = ccv_max((POINTS_ABOVE - resolved) / (POINTS_ABOVE - SPREAD_BELOW),
                                (excess - SLIGHT_EXCESS) / (GREAT_EXCESS - SLIGHT_EXCESS));
  kernel->spread = ccv_min(ccv_max(spread, 0), 1);
}

bool ccv_disk_kernel_add_ghost(const struct ccv_disk_kernel *kernel, ptrdiff_t rings, int end) {
  const ptrdiff_t inward = end ? -1 : 1;
  double *edge = kernel->edge + end * rings, *radius = kernel->radius + end * (rings - 1);
  if (rings < 2) return false;
  const double ratio = (edge[inward] - edge[0]) / (edge[2 * inward] - edge[inward]);
  edge[-inward] = edge[0] - ratio * (edge[inward] - edge[0]);
  radius[-inward] = radius[0] - ratio * (radius[inward] - radius[0]);
  return edge[-inward] > 0 && (radius[-inward] - edge[0]) * (radius[-inward] - edge[-inward]) < 0;
}

double ccv_disk_kernel_evaluate(const struct ccv_disk_kernel *kernel, ptrdiff_t ring, ptrdiff_t other, double *values) {
  const double r = kernel->radius[ring], r_other = kernel->radius[other];
  const double spread = kernel->spread;
  const ptrdiff_t inner = r < r_other ? ring : other, outer = r < r_other ? other : ring;
  double shortfall = 0;
  for (ptrdiff_t j = 0; j <= kernel->sectors / 2; j++) {
    const ptrdiff_t image = j ? kernel->sectors - j : 0;
    const double point = spread < 1 ? 1 / sqrt(squared_distance(kernel, r, r_other, kernel->chord[j][0])) : 0;
    const double within = spread > 0 ? mean_over_cell(kernel, inner, outer, j) : 0;
    const double without = spread > 0 ? mean_over_cell(kernel, outer, inner, j) : 0;
    values[j] = values[image] = (1 - spread) * point + spread * within;
    shortfall += (image == j ? 1 : 2) * spread * (without - within);
  }
  return shortfall;
}
