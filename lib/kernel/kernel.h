/* The vector passes that a sweep is made of. Each works along a tile of one row, on lines that stay in cache.
 *
 * They are written once, in the folders below this one, and compiled for each instruction set. A line of the workspace
 * has margins that a pass may read and write. A `struct ccv_lines` may be a row of a field, and is never touched beyond
 * its n cells. */
#ifndef CCV_KERNEL_H
#define CCV_KERNEL_H

#include "mesh/face_weights.h"
#include "physics/physics.h"

#include <cucurv/boundary.h>

enum {
  CCV_TILE = 1024, /* the most cells that a pass takes */
  /* From one line of the workspace to the next. It is an odd number of cache lines, which spreads them over the cache.
   */
  CCV_LINE = CCV_TILE + 2 * CCV_MARGIN + CCV_LANES,
};

/* A tracer may leave [0, 1] by this much rounding error. */
#define CCV_TRACER_SLACK 0x1p-46
/* A cell begins to count as being at a floor when it is this far above it. */
#define CCV_NEAR_FLOOR 0.125
/* Fractions that have passed through single precision still count as adding up to 1. */
#define CCV_NEARLY_ONE 0x1p-20

/* Whether a group of fractions that have this sum must keep it. */
static inline bool ccv_keeps_sum(const struct ccv_tracer_group *group, double sum) {
  return group->is_named || fabs(sum - 1) < CCV_NEARLY_ONE;
}

/* Just under 4. For a face at a distance t from the barycentre, and the other at 1 - t, 4 (1 - t) is at most 1 / t. */
#define CCV_BOUND (4 - 0x1p-38)

/* Variable k starts at `at + k * pitch`. */
struct ccv_lines {
  double *at;
  ptrdiff_t pitch;
};

/* The cells of a row from `first` up to `end`. Zeroed, it is empty. */
struct ccv_span {
  ptrdiff_t first, end;
};

/* The least span that holds both. */
static inline struct ccv_span ccv_span_union(struct ccv_span a, struct ccv_span b) {
  if (a.first == a.end || b.first == b.end) return a.first == a.end ? b : a;
  return (struct ccv_span){ccv_min_index(a.first, b.first), a.end > b.end ? a.end : b.end};
}

/* A built-in gas, and the settings of the scheme that its passes need.
 *
 * What is reconstructed is held in reconstructed variables: density, v1, v2, the rotation if there is one, and
 * pressure, which a barotropic gas has too. The rotation is Omega = v3 / h3 with moment arms, and else v3. A face state
 * has the same, and then the speed of sound. */
struct ccv_gas {
  double gamma; /* see thermodynamics.h */
  double least_density, least_pressure;
  bool rotating, adiabatic;
  bool has_moment_arms; /* as the variant */
  bool has_orbits;      /* x2 runs round the rings of a disk */
};

/* The energy of a gas with some heat, and at least so much that rounding cannot take it away. It serves vectors too. */
#define CCV_HEATED(kinetic, heat) ((kinetic) + ((heat) * (1 + 0x1p-50) + 0x1p-44 * (kinetic)))

/* A row's metric terms. Cell i is at `i & mask`, so that terms which do not vary along the row take one vector. */
struct ccv_metric {
  const double *term[CCV_METRIC_TERMS];
  ptrdiff_t mask;
};

/* The limiter along one direction, in units of a cell. */
struct ccv_limiter {
  double theta;
  double even_central, even_reach; /* 1 / (2 theta), and theta / 2 */
  bool bounded;                    /* no face may reach a neighbour's value, however off-centre the barycentre */
  bool is_weighed;                 /* the weights are filled in; only a fused pass can do without */
  const double *offset[3]; /* of the barycentres before, in and after each cell; NULL where they are evenly spaced */
  double *weight;          /* three lines: for the backward, the central and the forward difference */
  ptrdiff_t mask;
};

/* The four face states at which a cell is reconstructed. */
enum { CCV_WEST, CCV_EAST, CCV_SOUTH, CCV_NORTH };

/* Rows in memory that are needed next. A pass that computes for long fetches them meanwhile. */
enum { CCV_MAX_PREFETCH_IN_PASS = 24 };
struct ccv_prefetch {
  const double *const *line;
  ptrdiff_t count;
};

/* Cells -1 to n of a row, to be reconstructed. */
struct ccv_linear_stencil {
  ptrdiff_t n;
  const double *row[3]; /* below, here, above */
  const struct ccv_limiter *limiter;
  double *face_state[4];
  struct ccv_prefetch prefetch;
};

/* One variable of a row along one direction, for a reconstruction of high order: cells 0 to n - 1, and with a halo also
 * cells -1 and n. A pass works on whole vectors, so every line needs margins, which must hold finite values. */
struct ccv_stencil {
  ptrdiff_t n;
  bool has_halo;
  /* Cell i's averages are line[k][i], with its own in the middle. Lines beyond the radius repeat the outermost. */
  const double *line[2 * CCV_MAX_RADIUS + 1];
  struct ccv_weight_row weights;
  double *lower, *upper; /* the values at its two faces */
};

/* The range that a variable's face values must keep to. */
enum ccv_face_range { CCV_ANY_VALUE, CCV_POSITIVE, CCV_FRACTION };

/* What a file in reconstruction/ defines. */
struct ccv_reconstruction {
  const char *name;
  ptrdiff_t radius;             /* it reads so many cells on each side, at most CCV_MAX_RADIUS */
  enum ccv_weight_form weights; /* that it needs on an uneven grid, if any */
  double max_ssp_coefficient;   /* with which it is stable, or 0 for any */
  /* Fills the stencil's face values. Only the linear reconstruction does without; the others are of "high order". */
  void (*find_faces)(const struct ccv_stencil *stencil);
};

/* Three layers of one variable along a side, from which the next is found. */
enum { CCV_PROFILE_LAYERS = 3 };
struct ccv_profile {
  ptrdiff_t n;
  const double *value[CCV_PROFILE_LAYERS]; /* the nearest first */
  /* In the new layer and in those three, or NULL. What is continued is then the departure from it. */
  const double *reference[1 + CCV_PROFILE_LAYERS];
  /* The new gap between barycentres over the nearer and the farther one, and how far its middle is from the nearer
   * one's, over how far that is from the farther one's. */
  const double *weight[3];
  bool is_ratio, keeps_sign;
};

/* In place of the kind of boundary that mirrors a face's state. */
enum { CCV_NOT_MIRRORED = CUCURV_BOUNDARY_OUTFLOW };

/* A row of faces. */
struct ccv_faces {
  ptrdiff_t n;
  int direction;
  int ends;                   /* the points of each face that have states and radii: its middle, or its two ends */
  double *left[2], *right[2]; /* face states */
  const double *sound[2], *heat[2]; /* on the left and the right, of a gas that is not inlined; else NULL */
  /* The reconstructed variables of the rows below, at and above the cells whose lower faces these are. */
  const double *cells[3];
  const double *area, *skew, *radius[2];
  ptrdiff_t mask;
  const double *orbital_velocity; /* the faces' own velocity, or NULL */
  double *flux;                   /* area times flux; it may be where `right` is */
  double *speed;                  /* gets that of the fastest wave, unless it is NULL */
  /* For a fused pass, at the lower and the upper side: the kinds of wall, or NULL. Along x1 those are the first and the
   * last face, and along x2 all. */
  const double *mirror_kind[2];
  bool is_soft;     /* the gas may be isothermal, or nearly so, and a shock may compress it without bound */
  bool is_given[2]; /* likewise: the state beyond the side is given, and does not answer the gas */
  struct ccv_prefetch prefetch;
};

/* By how much two face states of a custom physics part faster than half the speed of sound, times two. Each has the sum
 * of its least and greatest eigenvalue, and the span between them. It serves vectors too. */
#define CCV_EXCESS_PARTING(sum, span) (((sum)[1] - (sum)[0]) - 0.25 * ((span)[0] + (span)[1]))

/* The lines of the left or the right states at one end of some faces, with what the host's callbacks give for them. */
struct ccv_host_state {
  const double *conserved;
  double *flux, *slowest, *fastest;
};

/* What the flux of a custom physics notices, as bits. */
enum { CCV_FLUX_NOT_FINITE = 1, CCV_FLUX_MAY_PART = 2 };

/* What a file in flux/ defines. Its passes give area times flux, for a built-in gas. */
struct ccv_flux {
  const char *name;
  void (*pass)(const struct ccv_gas *gas, const struct ccv_faces *faces);
  /* Both of these, or neither. They make the linear reconstruction faster. */
  void (*linear_pass)(const struct ccv_gas *gas, const struct ccv_faces *faces);
  void (*fused_pass)(const struct ccv_gas *gas, const struct ccv_faces *faces, const struct ccv_limiter *limiter);
  /* What a custom physics takes in its place: the central-upwind flux, without or with anti-diffusion. */
  enum { CCV_NO_CUSTOM, CCV_CUSTOM_PLAIN, CCV_CUSTOM_SHARPENED } custom;
};

/* A row of cells whose fluxes are known. */
struct ccv_cells {
  ptrdiff_t n;
  const cucurv_mesh *mesh;
  const double *flux[2][2];  /* by direction: through the lower face, and the upper */
  const double *speed[2][2]; /* of the fastest wave, likewise, if the sweep finds the CFL rate */
  const double *reconstructed;
  double *const *face_state;
  const struct ccv_metric *metric, *above;
  const double *source; /* of the three momenta, times the volume, in place of the centrifugal force; or NULL */
};

/* out = base + weight (in + step rate - base); with no base, in + step rate. */
struct ccv_stage {
  ptrdiff_t n;
  struct ccv_lines in, base, rate, out;
  double step, weight;
};

/* What a check of a tracer finds, as bits. */
enum { CCV_TRACER_BELOW = 1, CCV_TRACER_ABOVE = 2, CCV_TRACER_NOT_FINITE = 4 };

/* The shift of orbital advection takes the flux out of a cell from so many cells on each side of it. */
enum { CCV_SHIFT_RADIUS = 2, CCV_SHIFT_ROWS = 2 * CCV_SHIFT_RADIUS + 2 };

/* A row of cells that orbital advection moves along x2 by a part of a cell, at most half, for each column. */
struct ccv_shift {
  ptrdiff_t n;
  ptrdiff_t own, variables, density, momentum, energy; /* as in the physics; the momentum is that along x2 */
  const double *row[CCV_SHIFT_ROWS];                   /* half of them lie on each side of the row's upper face */
  ptrdiff_t pitch;                                     /* from one variable to the next, in those */
  const double *part, *velocity;                       /* the second is the orbital one */
  const double
      *weight[2 * CCV_SHIFT_RADIUS]; /* of the differences between cells, from upstream; zero for first order */
  double *flux;                      /* through the lower faces; it is replaced by the upper faces' */
  double *out;
  const struct ccv_tracer_groups *groups;
  double *fractions; /* room for a line of each tracer */
};

/* One variable in up to CCV_LANES neighbouring rings, to be averaged over their chunks. Each table has that many values
 * for each row, and a ring that is not averaged has chunks of one cell. */
struct ccv_ring_block {
  ptrdiff_t n, rows;
  double *values; /* in the field */
  ptrdiff_t row_stride;
  const double *starts;     /* 1 in the first cell of a chunk, and else 0; the row after the last is there too */
  const double *per_length; /* of the cell's chunk */
  const double *place;      /* how far the cell is from its middle */
  /* For a component of a vector in the plane, else NULL: 2 / rows for each ring that is averaged, and else 0. */
  const double *harmonic;
  const double *cosine, *sine;       /* one value for each row */
  const struct ccv_table *potential; /* or NULL; if given, `lifted` gets what each ring's change gains in it */
  ptrdiff_t first;                   /* the block's first column, for that table */
  double *lifted, *total;            /* the second gets the sum of each ring's values */
  double *room;                      /* for two more tables */
};

/* Columns that go to the same row, so many rows on. */
struct ccv_jump {
  ptrdiff_t end, rows;
};

/* Each pass: its result, its name, its arguments. They are described where they are defined. */
// clang-format off
#define CCV_PASSES(PASS) \
  PASS(void, scale_line, (const double *line, double factor, ptrdiff_t from, ptrdiff_t to, double *out)) \
  PASS(void, fill_line, (double value, ptrdiff_t n, double *out)) \
  PASS(void, raise_line, (double value, ptrdiff_t n, double *line)) \
  PASS(double, greatest, (const double *line, ptrdiff_t n)) \
  PASS(void, add_scaled, (const double *line, double factor, const double *other, ptrdiff_t n, double *out)) \
  PASS(void, add_product, (const double *line, double factor, const double *other, ptrdiff_t n, double *sum)) \
  PASS(bool, all_finite, (struct ccv_lines lines, ptrdiff_t count, ptrdiff_t n)) \
  PASS(void, limiter_weights, (const struct ccv_limiter *limiter, ptrdiff_t n)) \
  PASS(void, reconstruct_linear, (const struct ccv_linear_stencil *stencil, ptrdiff_t line)) \
  PASS(void, keep_in_range, (const struct ccv_stencil *stencil, enum ccv_face_range range)) \
  PASS(void, isothermal_pressure, (const struct ccv_stencil *stencil, const double *sound_squared, \
                                   ptrdiff_t pressure)) \
  PASS(void, fall_back_at_shocks, (const struct ccv_stencil *stencil, ptrdiff_t variables, \
                                   const struct ccv_limiter *limiter, ptrdiff_t pressure)) \
  PASS(void, fall_back_in_thin_gas, (const struct ccv_stencil *stencil, const struct ccv_limiter *limiter)) \
  PASS(void, fall_back_at_floor, (const struct ccv_stencil *stencil, ptrdiff_t variables, \
                                  const struct ccv_limiter *limiter, const double *density, double least)) \
  PASS(void, fall_back_in_span, (const struct ccv_stencil *stencil, ptrdiff_t variables, \
                                 const struct ccv_limiter *limiter, struct ccv_span span)) \
  PASS(void, fall_back_if_troubled, (const struct ccv_stencil *stencil, ptrdiff_t variables, \
                                     const struct ccv_limiter *limiter, const double *const troubled[3], double level)) \
  PASS(void, continue_line, (const struct ccv_profile *profile, double *out)) \
  PASS(bool, gas_load, (const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, \
                         ptrdiff_t mask, const double *sound_squared, ptrdiff_t n, double *reconstructed)) \
  PASS(void, gas_reconstruct, (const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil)) \
  PASS(void, gas_sound_speeds, (const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil)) \
  PASS(void, sound_speeds_from_index, (const double *density, const double *pressure, ptrdiff_t n, double *line)) \
  PASS(void, gas_rates, (const struct ccv_gas *gas, const struct ccv_cells *cells, const struct ccv_stage *stage)) \
  PASS(struct ccv_span, gas_update, (const struct ccv_gas *gas, const struct ccv_cells *cells, \
                                     const struct ccv_stage *stage)) \
  PASS(struct ccv_span, gas_suspects, (const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, \
                                       ptrdiff_t n)) \
  PASS(void, gas_speeds, (const struct ccv_gas *gas, const double *reconstructed, const double *orbital_velocity, ptrdiff_t n, \
                          double *speeds)) \
  PASS(void, gas_primitive, (const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, ptrdiff_t n, \
                             double *primitive)) \
  PASS(ptrdiff_t, gas_floors, (const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, \
                               ptrdiff_t n, double *raised)) \
  PASS(void, divide_lines, (const double *line, const double *divisor, ptrdiff_t n, double *out)) \
  PASS(bool, add_lines, (const double *lines, ptrdiff_t count, ptrdiff_t n, double *sums)) \
  PASS(void, average_rings, (const struct ccv_ring_block *block)) \
  PASS(bool, all_above, (const double *line, double bound, ptrdiff_t n)) \
  PASS(void, shift_row, (const struct ccv_shift *shift)) \
  PASS(void, scatter_row, (struct ccv_lines from, ptrdiff_t count, struct ccv_span span, const struct ccv_jump *jump, \
                           ptrdiff_t j, ptrdiff_t rows, ptrdiff_t row_stride, struct ccv_lines to)) \
  PASS(int, custom_flux, (const struct ccv_faces *faces, ptrdiff_t variables, bool contact, \
                          const struct ccv_host_state state[4])) \
  PASS(void, commutators, (const struct ccv_cells *cells, bool has_moment_arms, double *out)) \
  PASS(void, add_moment_arm, (const struct ccv_cells *cells, ptrdiff_t variable, int direction, int component, \
                         double *rate)) \
  PASS(int, tracer_fraction, (const double *tracer, const double *density, ptrdiff_t n, double *fraction)) \
  PASS(void, tracer_flux, (const double *mass_flux, const double *left, const double *right, ptrdiff_t n, \
                           double *flux)) \
  PASS(void, keep_tracer_sums, (const struct ccv_tracer_groups *groups, struct ccv_lines base, \
                                struct ccv_lines changed, ptrdiff_t n)) \
  PASS(void, divergence, (const struct ccv_cells *cells, ptrdiff_t variable, const double *source, double *rate)) \
  PASS(void, update, (const struct ccv_cells *cells, ptrdiff_t variable, const double *source, \
                      const struct ccv_stage *stage)) \
  PASS(void, combine, (const struct ccv_stage *stage, ptrdiff_t variable)) \
  PASS(double, cfl_rate, (const struct ccv_cells *cells, const double *const widening[2], const double *averaging_factor, \
                      double *cfl_rate)) \
  PASS(void, spin_cfl_rate, (const struct ccv_cells *cells, double *cfl_rate))
// clang-format on

struct ccv_kernel {
  const char *name;
  int index; /* baseline, avx2, avx512 */
  /* By their public constants. */
  const struct ccv_reconstruction *const *reconstruction;
  const struct ccv_flux *const *flux;
  int reconstructions, fluxes;
#define CCV_MEMBER(result, name, arguments) result(*name) arguments; // NOLINT(bugprone-macro-parentheses)
  CCV_PASSES(CCV_MEMBER)
#undef CCV_MEMBER
};

/* A term may have passes of its own, in a file passes.c that defines `const struct ccv_name PASS(name)`. */
#define CCV_DECLARE_PASSES(name) extern const struct ccv_##name ccv_baseline_##name, ccv_avx2_##name, ccv_avx512_##name
#ifdef CCV_X86_KERNELS
#define CCV_PASSES_OF(kernel, name)                                                                                    \
  ((const struct ccv_##name *[]){&ccv_baseline_##name, &ccv_avx2_##name, &ccv_avx512_##name}[(kernel)->index])
#else
#define CCV_PASSES_OF(kernel, name) ((void)(kernel), &ccv_baseline_##name)
#endif

/* The widest kernel that this CPU runs, or the one that CUCURV_KERNEL names. */
int ccv_pick_kernel(const struct ccv_kernel **kernel);

#endif
