/* The softened potentials of the bodies. */
#include "terms/bodies/bodies.h"

struct ccv_well ccv_well_of(const struct ccv_body *body, const struct ccv_body_settings *settings) {
  const double *at = body->position;
  struct ccv_well well = {.gm = 1, .position = {at[0], at[1], at[2]}, .softening = settings->softening};
  if (settings->softening_radius > 0)
    well.softening *= pow(ccv_length(at) / settings->softening_radius, 1 + settings->flaring_index);
  return well;
}

int ccv_refuse_unsoftened(const struct ccv_well *well) {
  return ccv_fail(CUCURV_ERROR_UNPHYSICAL,
                  "a body lies on a point of the mesh, at (X, Y, Z) = (%g, %g, %g), where its potential is infinite; "
                  "give it some softening",
                  well->position[0], well->position[1], well->position[2]);
}

struct addition {
  const struct ccv_model *model;
  const struct ccv_places *places;
  struct ccv_potential *sum;
  size_t count;
  const struct ccv_well *wells;
};

static int add_row(const void *context, ptrdiff_t j) {
  const struct addition *addition = context;
  const cucurv_mesh *mesh = addition->model->mesh;
  const struct ccv_body_passes *passes = CCV_PASSES_OF(addition->model->kernel, body_passes);
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    if (j >= ccv_place_count(mesh, place, 1)) continue;
    const struct ccv_points points = ccv_points_at(addition->places, place, 0, j);
    double *sum = ccv_table_row(place == CCV_AT_CENTRES ? &addition->sum->centre : &addition->sum->face[place], j);
    for (const struct ccv_well *well = addition->wells; well < addition->wells + addition->count; well++)
      if (!passes->add_well(&points, well, ccv_place_count(mesh, place, 0), sum, sum))
        return ccv_refuse_unsoftened(well);
  }
  return CUCURV_OK;
}

int ccv_add_wells(const struct ccv_model *model, size_t count, const struct ccv_well *wells,
                  struct ccv_potential *sum) {
  const struct addition addition = {model, &ccv_bodies_of(model)->places, sum, count, wells};
  return ccv_for_rows(model, model->mesh->cells[1] + 1, add_row, &addition);
}
