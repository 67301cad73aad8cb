/* The forces in a patch of a disk that is seen from a circular orbit (Goldreich and Lynden-Bell 1965).
 *
 * The tidal force is the potential -shear omega^2 x1^2. The Coriolis force along x2 comes from the mass fluxes, which
 * conserves rho (v2 + 2 omega x1), the sheet's angular momentum, exactly. */
#include "terms/sheet/sheet.h"

#include "boundary/shearing.h"
#include "terms/frame.h"
#include "terms/gravity/gravity.h"
#include "terms/viscosity/viscosity.h"

static int add_coriolis(const void *data, const struct ccv_row *row) {
  const struct ccv_model *model = row->model;
  const cucurv_physics *physics = model->physics;
  const double omega = ((const struct ccv_sheet *)data)->omega;
  double *along_1 = row->rate + physics->momentum[0] * CCV_LINE, *along_2 = row->rate + physics->momentum[1] * CCV_LINE;
  const ptrdiff_t mass = physics->density * CCV_LINE, n = row->run.n;
  row->kernel->add_scaled(along_1, 2 * omega, ccv_conserved_line(row, physics->momentum[1]), n, along_1);
  row->kernel->add_scaled(row->cells->flux[0][0] + mass, 1, row->cells->flux[0][1] + mass, n, row->scratch);
  row->kernel->add_scaled(along_2, -omega / model->mesh->spacing[1], row->scratch, n, along_2);
  return CUCURV_OK;
}

static void limit_step(const void *data, const struct ccv_row *row, double *cfl_rate) {
  row->kernel->raise_line(2 * fabs(((const struct ccv_sheet *)data)->omega), row->run.n, cfl_rate);
}

static int prepare(void *data, struct ccv_model *model, const struct ccv_sweep_service *service) {
  (void)data, (void)service;
  const struct ccv_viscosity *viscosity = ccv_term_data(model, &ccv_viscosity_term);
  REQUIRE(!viscosity->law.per_temperature.full,
          "alpha viscosity goes by the distance from the Z axis, which a shearing sheet does not have; give "
          "alpha p / (rho omega) to cucurv_scheme_set_viscosity_callback()");
  return CUCURV_OK;
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  const struct ccv_sheet *sheet = data;
  if (sheet->omega != 0) ccv_list_numbers(listing, "shearing_sheet", 2, (double[]){sheet->omega, sheet->shear});
}

const struct ccv_term ccv_shearing_sheet_term = {.name = "the shearing sheet",
                                                 .size = sizeof(struct ccv_sheet),
                                                 .traits = CCV_IN_EQUILIBRIUM,
                                                 .depends_on = CCV_SETTING_TERM,
                                                 .prepare = prepare,
                                                 .impose_fluxes = ccv_match_sheared_fluxes,
                                                 .add_rates = add_coriolis,
                                                 .limit_step = limit_step,
                                                 .list_settings = list_settings};

const struct ccv_sheet *ccv_sheet_of(const struct ccv_model *model) {
  return ccv_term_data(model, &ccv_shearing_sheet_term);
}

static int tidal_potential(void *user, double time, size_t n, const double *x1, const double *x2, double *potential) {
  (void)time, (void)x2;
  const struct ccv_sheet *sheet = user;
  for (size_t k = 0; k < n; k++) potential[k] = -sheet->shear * (sheet->omega * x1[k]) * (sheet->omega * x1[k]);
  return 0;
}

static int require_even_plane(const cucurv_mesh *mesh) {
  bool is_uneven = false;
  for (struct ccv_run run = {0}; ccv_next_run(mesh, &run);)
    for (int d = 0; d < 3; d++)
      for (ptrdiff_t c = 0; c < run.n; c++)
        is_uneven |= fabs(ccv_run_value(&mesh->term[CCV_PER_H1 + d], run, c) - 1) > 1e-12;
  TRY(ccv_reduce_flags(mesh, 1, &is_uneven));
  REQUIRE(!is_uneven, "a shearing sheet needs an evenly spaced Cartesian grid, whose scale factors are 1");
  return CUCURV_OK;
}

static int make_ready(struct ccv_model *model) {
  REQUIRE(model->physics->eos, "a shearing sheet needs a built-in gas");
  REQUIRE(ccv_is_balanced(model), "a shearing sheet needs CUCURV_VARIANT_BALANCED");
  REQUIRE(ccv_frame_of(model)->omega == 0, "a shearing sheet turns by itself, and cannot be in a rotating frame too");
  TRY(require_even_plane(model->mesh));
  return ccv_create_shearing(model);
}

int cucurv_scheme_set_shearing_sheet(cucurv_scheme *scheme, double omega, double shear) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(isfinite(omega), "the sheet's angular velocity omega is %g; it must be finite", omega);
  REQUIRE(isfinite(shear), "the sheet's shear is %g; it must be finite", shear);
  if (omega == 0 && ccv_sheet_of(model)->omega == 0) return CUCURV_OK;
  if (omega != 0) TRY(make_ready(model));
  struct ccv_sheet *sheet = ccv_term_data(model, &ccv_shearing_sheet_term);
  const struct ccv_sheet old = *sheet;
  *sheet = (struct ccv_sheet){omega, omega != 0 ? shear : 0};
  const int status = ccv_set_inertial_forces(
      model, (struct ccv_inertial_forces){
                 .potential = omega != 0 ? tidal_potential : NULL, .user = sheet, .sheet_omega = omega});
  if (status) *sheet = old;
  TRY(status);
  struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  boundaries->may_shear = boundaries->lacks_mirror_symmetry = model->gas.has_orbits = omega != 0;
  boundaries->sliding_speed = sheet->shear * omega * (model->mesh->upper[0] - model->mesh->lower[0]);
  model->changed |= CCV_SETTING_SIDES;
  ccv_switch_term(model, &ccv_shearing_sheet_term, omega != 0);
  return CUCURV_OK;
}

int cucurv_scheme_get_shearing_sheet(const cucurv_scheme *scheme, double *omega, double *shear) {
  NOT_NULL(scheme);
  NOT_NULL(omega);
  NOT_NULL(shear);
  *omega = ccv_sheet_of(ccv_model_of(scheme))->omega;
  *shear = ccv_sheet_of(ccv_model_of(scheme))->shear;
  return CUCURV_OK;
}
