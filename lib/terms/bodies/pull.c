/* Which gas a body feels. In a disk without self-gravity a planet is spared the axisymmetric pull in the plane, as the
 * gas beside it is. Otherwise it would outrun that gas, and its resonances would shift (Baruteau and Masset 2008). */
#include "terms/bodies/bodies.h"
#include "terms/sheet/sheet.h"

/* A grid's rings serve as the disk's if their centres are apart by less than this part of the planet's orbit. */
static const double MOST_OFFSET = 0.1;

static bool is_about_axis(const double centre[2], const double position[3]) {
  return hypot(centre[CCV_X], centre[CCV_Y]) < MOST_OFFSET * hypot(position[CCV_X], position[CCV_Y]);
}

int ccv_find_pull_on_body(const struct ccv_model *model, const struct ccv_stage_input *gas,
                          const struct ccv_body_list *list, size_t k, double pull[3]) {
  const struct ccv_bodies *bodies = ccv_bodies_of(model);
  const struct ccv_body *body = &list->body[k];
  const bool is_sheet = ccv_sheet_of(model)->omega != 0, is_polar = bodies->places.ring_sense != 0;
  struct ccv_pull_request request = {.well = ccv_well_of(body, &bodies->settings[k])};
  double hill_radius = 0, centre[2] = {0};
  if (bodies->settings[k].hill_taper > 0) TRY(ccv_find_hill_radius(model, list, k, gas->time, &hill_radius));
  request.taper = bodies->settings[k].hill_taper * hill_radius;

  const bool is_planet = is_sheet || (bodies->places.is_flat && ccv_is_planet(model, list, k, gas->time, centre));
  const bool has_rings = is_sheet || (is_polar && is_about_axis(centre, body->position));
  if (is_planet && !ccv_potentials_of(model)->of_gas) {
    request.omits_mean[CCV_X] = has_rings;
    request.omits_mean[CCV_Y] = has_rings && !is_sheet;
    request.centre = has_rings ? NULL : centre;
  }
  if (is_planet && has_rings && (request.taper > 0 || request.omits_mean[CCV_X]))
    TRY(ccv_find_ring_densities(model, gas->field, &request.ring_mean));
  return ccv_sum_pull_with_images(model, gas->field, request, body->velocity, pull);
}
