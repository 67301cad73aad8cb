#include "mesh/plane.h"

/* From the X components of the two unit vectors. At the focus itself there may be no such vectors. */
static bool find_angle(const double *basis, ptrdiff_t n, struct ccv_local_frame *frame) {
  const double along_1 = basis[CCV_X * n], along_2 = basis[(3 + CCV_X) * n];
  const bool is_unit = isless(fabs(hypot(along_1, along_2) - 1), 1e-9);
  frame->cosine = is_unit ? along_1 : 1;
  frame->sine = is_unit ? -along_2 : 0;
  return is_unit;
}

int ccv_find_plane(const cucurv_mesh *mesh, struct ccv_plane *plane) {
  const double x1 = ccv_coordinate(mesh, 0, 1), x2 = ccv_coordinate(mesh, 1, 1);
  double basis[9];
  struct ccv_local_frame frame;
  TRY(cucurv_geometry_get_positions(mesh->geometry, 1, &x1, &x2, NULL, basis));
  find_angle(basis, 1, &frame);
  for (int c = 0; c < 3; c++) plane->second_axis[c] = frame.sine * basis[c] + frame.cosine * basis[3 + c];
  return CUCURV_OK;
}

int ccv_find_frames(const cucurv_geometry *geometry, const struct ccv_plane *plane, ptrdiff_t n, const double *x1,
                    const double *x2, struct ccv_local_frame *frames, bool *is_flat) {
  double position[3 * CCV_CHUNK], basis[9 * CCV_CHUNK];
  TRY(cucurv_geometry_get_positions(geometry, (size_t)n, x1, x2, position, basis));
  for (ptrdiff_t c = 0; c < n; c++) {
    if (!find_angle(basis + c, n, &frames[c]) && is_flat) *is_flat = false;
    frames[c].at[0] = position[CCV_X * n + c];
    frames[c].at[1] =
        plane->second_axis[CCV_Y] * position[CCV_Y * n + c] + plane->second_axis[CCV_Z] * position[CCV_Z * n + c];
  }
  return CUCURV_OK;
}
