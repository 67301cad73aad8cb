/* The mirror images of the gas. Self-gravity may have one in Z = 0. Otherwise a wall may be a real one or a plane of
 * symmetry, and it is the second for a mass that lies and moves within it. */
#include "boundary/boundary.h"
#include "terms/bodies/bodies.h"
#include "terms/self_gravity.h"

#include <string.h>

/* The built-in solver's names, which checkpoints record too. */
static const char WITH_MIRROR[] = "axisymmetric, mirror", WITHOUT_MIRROR[] = "axisymmetric";

static bool has_solver(const struct ccv_model *model, const char *name) {
  return !strcmp(ccv_self_gravity_name(model), name);
}

static bool lies_at(const struct ccv_model *model, double coordinate, double level) {
  return fabs(coordinate - level) <= CCV_MISALIGNMENT * ccv_bodies_of(model)->places.extent;
}

int ccv_require_no_own_image(const struct ccv_model *model, size_t k, const struct ccv_body *body) {
  REQUIRE(body->gm == 0 || lies_at(model, body->position[CCV_Z], 0) || !has_solver(model, WITH_MIRROR),
          "self-gravity has a mirror in Z = 0, so body %zu must stay in that plane, or it would have an image of its "
          "own; it is at Z = %g. Take a mesh of both halves",
          k, body->position[CCV_Z]);
  return CUCURV_OK;
}

static bool is_all_wall(const struct ccv_model *model, int side) {
  const struct ccv_condition **conditions = ccv_boundaries_of(model)->face[side];
  for (ptrdiff_t face = 0; face < model->mesh->whole[!(side / 2)]; face++)
    if (!conditions[face] || conditions[face]->kind != CUCURV_BOUNDARY_WALL) return false;
  return true;
}

/* Whether a mass lies and moves in a plane of symmetry that is normal to X, Y or Z. */
static bool is_in_mirror(const struct ccv_model *model, int normal, const double position[3],
                         const double velocity[3]) {
  const struct ccv_side_plane *plane = ccv_bodies_of(model)->places.plane;
  if (has_solver(model, WITH_MIRROR)) return normal == CCV_Z && lies_at(model, position[CCV_Z], 0);
  if (has_solver(model, WITHOUT_MIRROR) || (ccv_boundaries_of(model)->lacks_mirror_symmetry && normal != CCV_Z))
    return false;
  if (fabs(velocity[normal]) > CCV_MISALIGNMENT * ccv_length(velocity)) return false;
  bool is_found = false;
  for (int side = 0; side < 4; side++) {
    if (plane[side].normal != normal || !lies_at(model, position[normal], plane[side].level)) continue;
    if (!is_all_wall(model, side)) return false;
    is_found = true;
  }
  return is_found;
}

/* Whether the gas repeats round a mass, so that its pulls cancel: the mass is at the centre, and the mesh is a periodic
 * wedge of a disk, or has one cell to a ring or a sphere. Above a disk's centre, they cancel only in its plane. */
static bool is_surrounded(const struct ccv_model *model, const double position[3]) {
  const cucurv_mesh *mesh = model->mesh;
  const struct ccv_places *places = &ccv_bodies_of(model)->places;
  if (mesh->whole[1] == 1) return places->has_whole_cells; /* any other place is refused */
  if (position[CCV_X] != 0 || position[CCV_Y] != 0) return false;
  return places->ring_sense && mesh->upper[1] - mesh->lower[1] < 1.5 * M_PI &&
         ccv_is_periodic(model, CUCURV_DIRECTION_X2);
}

/* Of a mass that the gas surrounds. */
static int sum_pull_of_all_wedges(const struct ccv_model *model, struct ccv_view field,
                                  const struct ccv_pull_request *request, double pull[3]) {
  if (!ccv_bodies_of(model)->places.ring_sense || request->well.position[CCV_Z] == 0) return CUCURV_OK;
  double of_wedge[3];
  TRY(ccv_sum_pull(model, field, request, of_wedge));
  pull[CCV_Z] = of_wedge[CCV_Z] * (2 * M_PI / (model->mesh->upper[1] - model->mesh->lower[1]));
  return CUCURV_OK;
}

/* For a mass off the plane of self-gravity's mirror, and so on the axis. */
static int add_image(const struct ccv_model *model, struct ccv_view field, struct ccv_pull_request request,
                     double pull[3]) {
  double on_image[3];
  request.well.position[CCV_Z] *= -1;
  TRY(ccv_sum_pull(model, field, &request, on_image));
  pull[CCV_Z] -= on_image[CCV_Z];
  return CUCURV_OK;
}

int ccv_sum_pull_with_images(const struct ccv_model *model, struct ccv_view field, struct ccv_pull_request request,
                             const double velocity[3], double pull[3]) {
  bool is_mirrored[3];
  for (int c = 0; c < 3; c++) is_mirrored[c] = is_in_mirror(model, c, request.well.position, velocity);
  pull[CCV_X] = pull[CCV_Y] = pull[CCV_Z] = 0;
  if (is_surrounded(model, request.well.position)) return sum_pull_of_all_wedges(model, field, &request, pull);
  if (is_mirrored[CCV_Z] && ccv_bodies_of(model)->places.is_axisymmetric) return CUCURV_OK;
  TRY(ccv_sum_pull(model, field, &request, pull));
  if (has_solver(model, WITH_MIRROR)) return add_image(model, field, request, pull);
  for (int normal = 0; normal < 3; normal++)
    for (int c = 0; is_mirrored[normal] && c < 3; c++) pull[c] *= c == normal ? 0 : 2;
  return CUCURV_OK;
}
