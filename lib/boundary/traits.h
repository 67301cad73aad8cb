/* What each kind of boundary is like. */
#ifndef CCV_BOUNDARY_TRAITS_H
#define CCV_BOUNDARY_TRAITS_H

#include <cucurv/boundary.h>
#include <stdbool.h>

struct ccv_boundary_traits {
  const char *name;
  bool is_open;     /* gas may cross it, to or from outside the mesh */
  bool is_periodic; /* it joins the side to the opposite one */
  bool spans_side;  /* it cannot hold on a part of a side alone */
  bool reflects;    /* it is a wall, at least to gas that would come in */
  bool is_turn;     /* its ghost cells are turned by half a circle, and are no mirror images */
  bool has_own_gas; /* its ghost cells are neither copies nor mirror images of the cells beside them */
  bool is_given;    /* they do not answer the gas */
  bool needs_state, needs_callback;
};

enum { CCV_BOUNDARY_KINDS = CUCURV_BOUNDARY_SHEARING + 1 };

extern const struct ccv_boundary_traits ccv_boundary_traits[CCV_BOUNDARY_KINDS];

#endif
