/* Uniform gravity, and point masses. */
#include "terms/gravity/gravity.h"
#include "terms/gravity/probes.h"

/* -a.x - gm / sqrt(|x - position|^2 + softening^2) */
struct law {
  const cucurv_geometry *geometry;
  double acceleration[3], gm, position[3], softening;
};

static int built_in_potential(void *user, double time, size_t n, const double *x1, const double *x2,
                              double *potential) {
  (void)time;
  const struct law *law = user;
  double position[3 * CCV_TILE];
  if (cucurv_geometry_get_positions(law->geometry, n, x1, x2, position, NULL)) return -1;
  for (size_t k = 0; k < n; k++) {
    double squared = law->softening * law->softening;
    potential[k] = 0;
    for (size_t c = 0; c < 3; c++) {
      double offset = position[c * n + k] - law->position[c];
      squared += offset * offset;
      potential[k] -= law->acceleration[c] * position[c * n + k];
    }
    if (law->gm != 0) potential[k] -= squared > 0 ? law->gm / sqrt(squared) : INFINITY;
  }
  return 0;
}

static bool pulls_along(const struct law *law, const struct ccv_probes *probes, int direction) {
  return ccv_points_along(probes, law->gm != 0 ? law->position : law->acceleration, law->gm != 0, direction);
}

static int require_on_axis(const struct law *law, const struct ccv_probes *probes) {
  const double *g = law->acceleration, *at = law->position;
  double extent = 0;
  for (int k = 0; k < CCV_PROBES; k++) extent = ccv_max(extent, probes->h[2][k]);
  REQUIRE(hypot(g[CCV_X], g[CCV_Y]) <= CCV_MISALIGNMENT * ccv_length(g),
          "the grid is symmetric about the Z axis, so uniform gravity must point along it, but the acceleration "
          "(X, Y, Z) is (%g, %g, %g); give any other pull as a potential",
          g[0], g[1], g[2]);
  REQUIRE(hypot(at[CCV_X], at[CCV_Y]) <= CCV_MISALIGNMENT * extent,
          "the grid is symmetric about the Z axis, so a point mass must lie on it, but the position (X, Y, Z) is "
          "(%g, %g, %g); give a ring's gravity as a potential",
          at[0], at[1], at[2]);
  return CUCURV_OK;
}

/* A cell that is a whole ring or shell has one value of the potential, so that must not vary along it. */
static int require_symmetry(const cucurv_mesh *mesh, const struct law *law, const struct ccv_probes *probes) {
  const double *given = law->gm != 0 ? law->position : law->acceleration;
  for (int d = 0; d < 2; d++)
    REQUIRE(!ccv_is_one_bent_cell(mesh, probes, d, CCV_STRIP_BEND) || !pulls_along(law, probes, d),
            "the mesh has one cell along x%d, which stands for a whole ring or shell, but %s (X, Y, Z) = (%g, %g, %g) "
            "breaks that symmetry; give x%d more cells, or give a symmetric pull as a potential",
            d + 1, law->gm != 0 ? "a point mass at the position" : "uniform gravity with the acceleration", given[0],
            given[1], given[2], d + 1);
  return CUCURV_OK;
}

/* Nothing depends on x3, so no potential pulls along it. A gas that has no momentum there loses nothing by that. */
static int require_grid_holds(const struct ccv_model *model, const struct law *law) {
  struct ccv_probes probes;
  TRY(ccv_place_probes(model->mesh, &probes));
  TRY(require_symmetry(model->mesh, law, &probes));
  if (ccv_azimuth_sense(&probes, 2)) return require_on_axis(law, &probes);
  if (!pulls_along(law, &probes, 2)) return CUCURV_OK;
  const double *given = law->gm != 0 ? law->position : law->acceleration;
  REQUIRE(law->gm != 0 || pulls_along(law, &probes, 0) || pulls_along(law, &probes, 1),
          "uniform gravity with the acceleration (X, Y, Z) = (%g, %g, %g) points out of the grid's plane, along x3, "
          "and would do nothing",
          given[0], given[1], given[2]);
  REQUIRE(model->physics->momentum[2] == CCV_NONE,
          "%s (X, Y, Z) = (%g, %g, %g) pulls out of the grid's plane, but gravity cannot act on the momentum along x3; "
          "give that part as a source",
          law->gm != 0 ? "a point mass at the position" : "uniform gravity with the acceleration", given[0], given[1],
          given[2]);
  return CUCURV_OK;
}

static int add_law(struct ccv_model *model, struct law law) {
  TRY(ccv_require_idle(model));
  TRY(ccv_physics_require_fluid(model->physics, "gravity"));
  law.geometry = model->mesh->geometry;
  TRY(ccv_geometry_require_positions(law.geometry, "built-in gravity"));
  int status = cucurv_mesh_agree(model->mesh, require_grid_holds(model, &law));
  if (!status) status = ccv_add_static_potential(model, built_in_potential, &law);
  return status == CUCURV_ERROR_CALLBACK ? CUCURV_ERROR_ARGUMENT : status;
}

/* They act through the static potential. Their term is never on, and only remembers them. */
struct laws {
  double acceleration[3];
  struct ccv_point_mass *masses; /* the newest first */
};

static void destroy(void *data) {
  for (struct ccv_point_mass *mass = ((struct laws *)data)->masses, *next = NULL; mass; mass = next) {
    next = mass->next;
    free(mass);
  }
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  const struct laws *laws = data;
  if (ccv_length(laws->acceleration) > 0) ccv_list_numbers(listing, "uniform_gravity", 3, laws->acceleration);
  ptrdiff_t count = 0;
  for (const struct ccv_point_mass *mass = laws->masses; mass; mass = mass->next) count++;
  for (const struct ccv_point_mass *mass = laws->masses; mass; mass = mass->next) {
    ccv_list_under(listing, "point_mass", --count);
    ccv_list_number(listing, "gm", mass->gm);
    ccv_list_numbers(listing, "position", 3, mass->position);
    ccv_list_numbers(listing, "softening", 1, &mass->softening);
  }
}

const struct ccv_term ccv_gravity_laws_term = {
    .name = "built-in gravity", .size = sizeof(struct laws), .list_settings = list_settings, .destroy = destroy};

static struct laws *laws_of(const struct ccv_model *model) { return ccv_term_data(model, &ccv_gravity_laws_term); }

const struct ccv_point_mass *ccv_point_masses(const struct ccv_model *model) { return laws_of(model)->masses; }

int cucurv_scheme_add_uniform_gravity(cucurv_scheme *scheme, const double acceleration[3]) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(acceleration);
  TRY(ccv_require_finite(acceleration, "acceleration"));
  TRY(add_law(model, (struct law){.acceleration = {acceleration[0], acceleration[1], acceleration[2]}}));
  for (int c = 0; c < 3; c++) laws_of(model)->acceleration[c] += acceleration[c];
  return CUCURV_OK;
}

int cucurv_scheme_add_point_mass(cucurv_scheme *scheme, double gm, const double position[3], double softening) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(position);
  REQUIRE(ccv_is_positive(gm), "gm is %g; it must be positive and finite", gm);
  REQUIRE(isfinite(softening) && softening >= 0, "the softening is %g; it must be finite, and zero or more", softening);
  TRY(ccv_require_finite(position, "position"));
  TRY(ccv_require_idle(model));
  struct ccv_point_mass *made = ccv_allocate(1, sizeof *made), **list = &laws_of(model)->masses;
  if (!made) return cucurv_mesh_agree(model->mesh, CUCURV_ERROR_MEMORY);
  const struct law law = {.gm = gm, .position = {position[0], position[1], position[2]}, .softening = softening};
  int status = cucurv_mesh_agree(model->mesh, CUCURV_OK);
  if (!status) status = add_law(model, law);
  if (status) free(made);
  TRY(status);
  *made = (struct ccv_point_mass){gm, {position[0], position[1], position[2]}, softening, *list};
  *list = made;
  return CUCURV_OK;
}
