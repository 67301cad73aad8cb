/* Vacuum beyond the sides, by the method of James (1977). A first solution that is zero on the sides implies a layer of
 * mass there, which screens the body. The true potential on the sides is that of the layer, with the other sign.
 *
 * That would not do in a hole, where the potential's small error would act as a mass. So the first solution has no flux
 * through a side that faces a hole, which implies a layer of dipoles. The second takes its flux there from the layers,
 * and so keeps Gauss's law. */
#ifndef CCV_GRAVITY_SCREENING_H
#define CCV_GRAVITY_SCREENING_H

#include "gravity/band.h"
#include "gravity/hierarchy.h"
#include "gravity/laplacian.h"

struct ccv_screening {
  double *edge[4];             /* as for struct ccv_inverse */
  double *weight[4], sense[4]; /* of the faces there, and of the outline */
  /* The bands of each kind on each side: one for each face, and currents between the faces. */
  struct ccv_range range[4][CCV_SOURCES];
  bool is_closed[4]; /* a side ends where it starts */
  ptrdiff_t bands;
  double *factor; /* turns the value next to a band into its strength, or a step in those values into a current */
  double *strength, *field;
  struct ccv_hierarchy matrix;
};

/* Takes the weights off the Laplacian's sides that face a hole. */
int ccv_screening_create(struct ccv_screening *screening, struct ccv_solver *solver,
                         const struct ccv_laplacian *laplacian, const struct ccv_outline outline[4], bool mirror);
/* Turns the first solution's values along the sides into the masses that the second needs there. */
void ccv_screening_apply(const struct ccv_screening *screening);
/* After that, the potential on a face of an open side, from that of the cell inside. */
double ccv_screening_side_potential(const struct ccv_screening *screening, int side, ptrdiff_t face, double inside);

#endif
