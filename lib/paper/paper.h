/* The scheme as Illenseer and Duschl (2009) give it. It differs from the default in two ways, each of which can be had
 * alone:
 *
 * - Their variant reconstructs conserved variables, and takes all geometric terms as a source, from the commutators.
 * - Their trapezoidal rule reconstructs at a cell's corners, and takes fluxes and sources there.
 *
 * This folder changes a fluid's table for them. Its passes are made of the same parts as the kernel's. */
#ifndef CCV_PAPER_H
#define CCV_PAPER_H

#include "fluid/fluid.h"

/* A corner is probed this many times as far from the cell's average as it is, so that none is barely admissible. */
#define CCV_CORNER_PROBE 1.125

/* The face states of the trapezoidal rule. Adding 1 moves a corner along x1, and adding 2 along x2. */
enum { CCV_SOUTH_WEST, CCV_SOUTH_EAST, CCV_NORTH_WEST, CCV_NORTH_EAST };

/* Which of the two a scheme has. */
struct ccv_paper {
  bool is_variant, has_corners;
};

/* paper.c */
extern const struct ccv_variant ccv_paper_variant;
/* Changes the table, if the model has the variant or its mesh the rule. */
int ccv_follow_paper(const struct ccv_model *model, struct ccv_fluid *fluid);

static inline struct ccv_paper ccv_paper_of(const struct ccv_model *model) {
  return (struct ccv_paper){model->variant == &ccv_paper_variant, ccv_has_corners(model->mesh)};
}

/* Whether the geometric source comes from the corners. Beside an equilibrium it must weigh the gas as a potential does,
 * by the cell's average, or a steep disk grows unstable. */
static inline bool ccv_sources_from_corners(const struct ccv_model *model) {
  return ccv_has_corners(model->mesh) && !ccv_has_trait(model, CCV_IS_EQUILIBRIUM);
}

/* gas.c and custom.c: what it changes for each. */
void ccv_follow_paper_with_gas(struct ccv_paper paper, struct ccv_fluid *fluid);
void ccv_follow_paper_with_custom(struct ccv_paper paper, struct ccv_fluid *fluid);

/* The passes, which are described in the files of passes/. */
struct ccv_paper_states {
  void (*gas_to_conserved)(const struct ccv_gas *gas, const double *primitive, ptrdiff_t n, double *conserved);
  ptrdiff_t (*reconstruct_gas)(const struct ccv_gas *gas, struct ccv_paper paper,
                               const struct ccv_linear_stencil *stencil);
  void (*corner_sound_speeds)(const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil);
  void (*reconstruct_corners)(const struct ccv_linear_stencil *stencil, ptrdiff_t line);
  void (*probe_corners)(const struct ccv_linear_stencil *stencil, ptrdiff_t line, double *const stretched[4]);
};
CCV_DECLARE_PASSES(paper_states);

struct ccv_paper_sources {
  void (*gas_source)(const struct ccv_gas *gas, struct ccv_paper paper, const struct ccv_cells *cells, double *source);
  void (*corner_commutators)(const struct ccv_cells *cells, int corner, double *out);
};
CCV_DECLARE_PASSES(paper_sources);

struct ccv_paper_central_upwind {
  void (*pass)(const struct ccv_gas *gas, const struct ccv_faces *faces);
};
CCV_DECLARE_PASSES(paper_central_upwind);

struct ccv_paper_contact {
  void (*pass)(const struct ccv_gas *gas, const struct ccv_faces *faces);
};
CCV_DECLARE_PASSES(paper_contact);

#endif
