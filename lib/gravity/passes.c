#include "gravity/fft.h"
#include "gravity/product.h"
#include "kernel/vector.h"

/* A tile of a product stays in registers while it sums up to TERMS terms, and its factors stay in the L1 cache. */
enum { TILE_LINES = 6, PANEL = 2 * WIDTH, TERMS = 256 };

/* Adds terms to a tile, each in its turn. `values` is [term][line] and `panel` is [term][column]. */
INLINE void add_terms(const double *values, const double *panel, ptrdiff_t terms, vec sum[TILE_LINES][2]) {
  for (ptrdiff_t k = 0; k < terms; k++, values += TILE_LINES, panel += PANEL) {
    const vec column[2] = {load(panel), load(panel + WIDTH)};
    EACH (line, TILE_LINES)
      EACH (half, 2) sum[line][half] += splat(values[line]) * column[half];
  }
}

/* Adds them to a tile of the result, of which only some lines and columns may exist. */
static void add_to_tile(const double *values, const double *panel, ptrdiff_t terms, bool is_first, double *result,
                        struct ccv_strides stride, ptrdiff_t lines, ptrdiff_t columns) {
  double tile[TILE_LINES][PANEL];
  vec sum[TILE_LINES][2];
  EACH (line, TILE_LINES)
    EACH (half, 2) sum[line][half] = ZERO;
  add_terms(values, panel, terms, sum);
  EACH (line, TILE_LINES)
    EACH (half, 2) store(tile[line] + half * WIDTH, sum[line][half]);
  for (ptrdiff_t line = 0; line < lines; line++, result += stride.line)
    for (ptrdiff_t c = 0; c < columns; c++)
      result[c * stride.entry] = is_first ? tile[line][c] : result[c * stride.entry] + tile[line][c];
}

static void multiply(const struct ccv_product *p, ptrdiff_t first_line) {
  const ptrdiff_t n = p->matrix->n, lines = ccv_min_index(CCV_PRODUCT_LINES, p->lines - first_line);
  double values[CCV_PRODUCT_LINES * TERMS];
  for (ptrdiff_t first = 0; first < n; first += TERMS) {
    const ptrdiff_t terms = ccv_min_index(TERMS, n - first);
    for (ptrdiff_t line = 0; line < lines; line += TILE_LINES) {
      const double *from[TILE_LINES];
      EACH (k, TILE_LINES) from[k] = p->in + (first_line + ccv_min_index(line + k, lines - 1)) * p->in_stride.line;
      for (ptrdiff_t term = 0; term < terms; term++)
        EACH (k, TILE_LINES)
          values[line * terms + term * TILE_LINES + k] = from[k][(first + term) * p->in_stride.entry];
    }
    for (ptrdiff_t column = 0; column < n; column += PANEL)
      for (ptrdiff_t line = 0; line < lines; line += TILE_LINES)
        add_to_tile(values + line * terms, p->matrix->entries + column * n + first * PANEL, terms, first == 0,
                    p->out + (first_line + line) * p->out_stride.line + column * p->out_stride.entry, p->out_stride,
                    ccv_min_index(TILE_LINES, lines - line), ccv_min_index(PANEL, n - column));
  }
}

struct complex {
  vec re, im;
};

INLINE struct complex plus(struct complex a, struct complex b) { return (struct complex){a.re + b.re, a.im + b.im}; }

INLINE struct complex minus(struct complex a, struct complex b) { return (struct complex){a.re - b.re, a.im - b.im}; }

INLINE struct complex times_i(struct complex a) { return (struct complex){-a.im, a.re}; }

INLINE struct complex scaled(struct complex a, double factor) { return (struct complex){a.re * factor, a.im * factor}; }

INLINE struct complex turned(struct complex a, const double by[2]) {
  return plus(scaled(a, by[0]), times_i(scaled(a, by[1])));
}

/* The transform of a few values, whose roots of unity lie a step apart in the table. The radix is 2, 4 or odd. */
INLINE void butterfly(ptrdiff_t radix, double (*root)[2], ptrdiff_t step, struct complex *a) {
  struct complex sum[CCV_LARGEST_RADIX / 2 + 1], difference[CCV_LARGEST_RADIX / 2 + 1];
  const struct complex first = a[0];
  if (radix == 2) {
    a[0] = plus(first, a[1]);
    a[1] = minus(first, a[1]);
  } else if (radix == 4) {
    EACH (j, 2) {
      sum[j] = plus(a[j], a[j + 2]);
      difference[j] = minus(a[j], a[j + 2]);
    }
    a[0] = plus(sum[0], sum[1]);
    a[2] = minus(sum[0], sum[1]);
    a[1] = minus(difference[0], times_i(difference[1]));
    a[3] = plus(difference[0], times_i(difference[1]));
  } else {
    EACH (j, radix / 2) {
      sum[j] = plus(a[j + 1], a[radix - 1 - j]);
      difference[j] = minus(a[j + 1], a[radix - 1 - j]);
      a[0] = plus(a[0], sum[j]);
    }
    EACH (k, radix / 2) {
      struct complex even = first, odd = {ZERO, ZERO};
      ptrdiff_t power = 0;
      EACH (j, radix / 2) {
        power += power + k + 1 < radix ? k + 1 : k + 1 - radix;
        even = plus(even, scaled(sum[j], root[power * step][0]));
        odd = plus(odd, scaled(difference[j], root[power * step][1]));
      }
      a[k + 1] = plus(even, times_i(odd));
      a[radix - 1 - k] = minus(even, times_i(odd));
    }
  }
}

/* Stockham's form, which needs no reordering. With real and imaginary parts exchanged, a transform goes back. */
INLINE void run_stage(const struct ccv_fft *fft, ptrdiff_t radix, ptrdiff_t stride, bool back,
                      const struct ccv_batch *in, struct ccv_batch *out) {
  const ptrdiff_t step = fft->room / radix;
  double(*root)[2] = fft->root;
  const ptrdiff_t re = back, im = !back;
  for (ptrdiff_t first = 0; first < step; first += stride)
    for (ptrdiff_t q = 0; q < stride; q++)
      EACH (part, CCV_BATCH / WIDTH) {
        const ptrdiff_t lane = part * WIDTH;
        const struct ccv_batch *from = in + first + q;
        struct ccv_batch *to = out + radix * first + q;
        struct complex a[CCV_LARGEST_RADIX];
        EACH (j, radix)
          a[j] = (struct complex){load(from[j * step].part[re] + lane), load(from[j * step].part[im] + lane)};
        butterfly(radix, root, step, a);
        EACH (k, radix) {
          const struct complex value = k && first ? turned(a[k], root[k * first]) : a[k];
          store(to[k * stride].part[re] + lane, value.re);
          store(to[k * stride].part[im] + lane, value.im);
        }
      }
}

static void butterflies(const struct ccv_fft *fft, ptrdiff_t radix, ptrdiff_t stride, bool back,
                        const struct ccv_batch *in, struct ccv_batch *out) {
  switch (radix) {
  case 2: run_stage(fft, 2, stride, back, in, out); break;
  case 3: run_stage(fft, 3, stride, back, in, out); break;
  case 4: run_stage(fft, 4, stride, back, in, out); break;
  case 5: run_stage(fft, 5, stride, back, in, out); break;
  default:
    if (radix > 5) run_stage(fft, radix, stride, back, in, out);
  }
}

const struct ccv_solver_passes PASS(solver_passes) = {PANEL, multiply, butterflies};
