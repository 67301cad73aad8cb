/* What a body orbits. */
#include "terms/bodies/bodies.h"
#include "terms/sheet/sheet.h"

/* From this ratio of masses on, gas can share the lighter one's orbit (Routh's criterion). A pair that is more alike is
 * a binary. */
static const double PLANET_RATIO = 25;

/* A walk through the point masses, and then through the bodies but one. */
struct walk {
  const struct ccv_model *model;
  const struct ccv_body_list *list;
  size_t skipped, next_body;
  double time;
  const struct ccv_point_mass *next_mass;
  /* The mass that it has come to, and its distance from the skipped body. */
  double gm, distance;
  const double *position;
};

static double gm_of(const struct walk *walk, size_t k) {
  return walk->list->body[k].gm * ccv_grown_part(&ccv_bodies_of(walk->model)->settings[k], walk->time);
}

static double distance_between(const double a[3], const double b[3]) {
  return ccv_length((const double[3]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static struct walk start_walk(const struct ccv_model *model, const struct ccv_body_list *list, size_t k, double time) {
  return (struct walk){.model = model, .list = list, .skipped = k, .time = time, .next_mass = ccv_point_masses(model)};
}

/* Goes on to the next mass that is at least so many times as heavy as the skipped body. */
static bool next_heavier(struct walk *walk, double ratio) {
  do {
    if (walk->next_body == walk->skipped) walk->next_body++;
    if (walk->next_mass) {
      walk->gm = walk->next_mass->gm;
      walk->position = walk->next_mass->position;
      walk->next_mass = walk->next_mass->next;
    } else if (walk->next_body < walk->list->count) {
      walk->gm = gm_of(walk, walk->next_body);
      walk->position = walk->list->body[walk->next_body].position;
      walk->next_body++;
    } else {
      return false;
    }
  } while (walk->gm == 0 || walk->gm < ratio * gm_of(walk, walk->skipped));
  walk->distance = distance_between(walk->position, walk->list->body[walk->skipped].position);
  return true;
}

/* The least of those in the tide of each heavier mass, and of a shearing sheet. */
int ccv_find_hill_radius(const struct ccv_model *model, const struct ccv_body_list *list, size_t k, double time,
                         double *radius) {
  struct walk walk = start_walk(model, list, k, time);
  const double gm = gm_of(&walk, k),
               tide = 2 * ccv_sheet_of(model)->shear * ccv_sheet_of(model)->omega * ccv_sheet_of(model)->omega;
  double least = tide > 0 ? cbrt(gm / tide) : INFINITY;
  while (next_heavier(&walk, 1)) least = ccv_min(least, walk.distance * cbrt(gm / (3 * walk.gm)));
  REQUIRE(isfinite(least),
          "body %zu has a Hill taper, but no Hill sphere: no point mass or other body is as heavy, and no shearing "
          "sheet has a tide",
          k);
  *radius = least;
  return CUCURV_OK;
}

/* Its star is the far heavier mass that pulls it most. The centre is the barycentre of all such within its orbit. */
bool ccv_is_planet(const struct ccv_model *model, const struct ccv_body_list *list, size_t k, double time,
                   double centre[2]) {
  struct walk star = {0};
  for (struct walk walk = start_walk(model, list, k, time); next_heavier(&walk, PLANET_RATIO);)
    if (!star.position || sqrt(walk.gm) * star.distance > sqrt(star.gm) * walk.distance) star = walk;
  if (!star.position) return false;
  double gm = 0, moment[2] = {0};
  for (struct walk walk = start_walk(model, list, k, time); next_heavier(&walk, PLANET_RATIO);) {
    if (distance_between(walk.position, star.position) > star.distance) continue;
    gm += walk.gm;
    for (int c = 0; c < 2; c++) moment[c] += walk.gm * walk.position[c];
  }
  for (int c = 0; c < 2; c++) centre[c] = moment[c] / gm;
  return centre[CCV_X] != list->body[k].position[CCV_X] || centre[CCV_Y] != list->body[k].position[CCV_Y];
}
