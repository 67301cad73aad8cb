#include "trial.h"

static int set_flux(struct trial *trial, int flux) { return cucurv_scheme_set_flux(trial->run.scheme, flux); }

static int set_reconstruction(struct trial *trial, int reconstruction) {
  return cucurv_scheme_set_reconstruction(trial->run.scheme, reconstruction);
}

static int set_threads(struct trial *trial, int n) { return cucurv_scheme_set_threads(trial->run.scheme, n); }

static int average_rings(struct trial *trial, int on) {
  return cucurv_integrator_set_ring_averaging(trial->run.integrator, on);
}

static int advect_orbits(struct trial *trial, int on) {
  return cucurv_integrator_set_orbital_advection(trial->run.integrator, on);
}

static int set_sheet(struct trial *trial, int unused) {
  (void)unused;
  return cucurv_scheme_set_shearing_sheet(trial->run.scheme, SHEET_OMEGA, SHEAR);
}

static const char *not_in_a_sheet(const struct meeting *meeting) {
  if (value_of(meeting, PHYSICS) & CUSTOM) return "sheet needs a built-in gas";
  if (value_of(meeting, VARIANT) == CUCURV_VARIANT_PAPER) return "sheet needs CUCURV_VARIANT_BALANCED";
  if (value_of(meeting, FRAME)) return "cannot be in a rotating frame";
  if (value_of(meeting, EQUILIBRIUM)) return "shearing sides cannot hold an equilibrium";
  return value_of(meeting, VISCOSITY) == ALPHA_VISCOSITY ? "a shearing sheet does not have" : NULL;
}

static const char *off_the_axis(const struct meeting *meeting) {
  return domain_of(meeting)->shape == MERIDIAN ? "point mass must lie on it" : NULL;
}

#ifdef HAVE_CUCURV_GRAVITY
static const char *without_a_solver(const struct meeting *meeting) {
  const enum shape shape = domain_of(meeting)->shape;
  if (is_sheet(domain_of(meeting))) return NULL;
  return shape == PLANE ? "to be periodic" : shape == CURVED ? "even Cartesian grid" : NULL;
}
#endif

static const char *without_third_momentum(const struct meeting *meeting) {
  return domain_of(meeting)->shape == MERIDIAN && !has_third_momentum(meeting) ? "needs a rotating gas" : NULL;
}

static const char *with_custom_physics(const struct meeting *meeting) {
  return value_of(meeting, PHYSICS) & CUSTOM ? "viscosity needs a built-in gas" : NULL;
}

static const char *without_heat(const struct meeting *meeting) {
  return value_of(meeting, PHYSICS) & (CUSTOM | ISOTHERMAL) ? "cooling needs a built-in ideal gas" : NULL;
}

static const char *in_the_paper_variant(const struct meeting *meeting) {
  return value_of(meeting, VARIANT) == CUCURV_VARIANT_PAPER ? "can hold an equilibrium" : NULL;
}

static const char *without_balanced_midpoint(const struct meeting *meeting) {
  if (value_of(meeting, VARIANT) == CUCURV_VARIANT_PAPER) return "needs CUCURV_VARIANT_BALANCED";
  return value_of(meeting, QUADRATURE) == CUCURV_QUADRATURE_TRAPEZOID ? "needs CUCURV_QUADRATURE_MIDPOINT" : NULL;
}

static const char *at_high_order(const struct meeting *meeting) {
  return value_of(meeting, RECONSTRUCTION) != CUCURV_RECONSTRUCTION_LINEAR ? "a method of third order or more" : NULL;
}

static const char *unfit_for_lhllc(const struct meeting *meeting) {
  return value_of(meeting, PHYSICS) & CUSTOM ? "LHLLC needs a built-in gas" : without_balanced_midpoint(meeting);
}

static const char *without_rings(const struct meeting *meeting, const char *name) {
  return domain_of(meeting)->sides[2] != CUCURV_BOUNDARY_PERIODIC || value_of(meeting, BLOCKS) & ALONG_X2 ? name : NULL;
}

static const char *no_rings_to_average(const struct meeting *meeting) {
  return without_rings(meeting, "ring averaging");
}

static const char *no_rings_to_shift(const struct meeting *meeting) {
  return without_rings(meeting, "orbital advection");
}

static bool has_pole(const struct meeting *meeting) { return domain_of(meeting)->sides[0] == CUCURV_BOUNDARY_POLE; }

static bool is_viscous(const struct meeting *meeting) { return value_of(meeting, VISCOSITY); }

/* The axis, the pole and periodic sides come with the geometries; a boundary goes on all other sides. */
const struct feature features[] = {
    {GEOMETRY, "annulus", .value = ANNULUS},
    {GEOMETRY, "disk with a pole", .value = DISK},
    {GEOMETRY, "box", .value = BOX},
    {GEOMETRY, "periodic channel", .value = CHANNEL},
    {GEOMETRY, "cylinder", .value = CYLINDER},
    {GEOMETRY, "logarithmic shell", .value = SHELL},
    {GEOMETRY, "oblate shell", .value = OBLATE_SHELL},
    {GEOMETRY, "prolate cap", .value = PROLATE_CAP},
    {GEOMETRY, "parabolic grid by callback", .value = PARABOLIC},
    {GEOMETRY, "shearing sheet", SHEET, .equip = set_sheet, .refusal = not_in_a_sheet},
    {GEOMETRY, "annulus with a spacing", .value = SPACED_ANNULUS},
    {GEOMETRY, "prolate grid with its focus", .value = PROLATE_FOCUS},

    {PHYSICS, "ideal gas", .value = 0},
    {PHYSICS, "rotating ideal gas", .value = ROTATING},
    {PHYSICS, "isothermal gas", .value = ISOTHERMAL},
    {PHYSICS, "rotating isothermal gas", .value = ISOTHERMAL | ROTATING},
    {PHYSICS, "locally isothermal gas", .value = ISOTHERMAL | LOCAL},
    {PHYSICS, "custom physics", .value = CUSTOM, .effect = TRUNCATION},

    {VARIANT, "balanced variant", .value = CUCURV_VARIANT_BALANCED},
    {VARIANT, "paper's variant", .value = CUCURV_VARIANT_PAPER, .effect = TRUNCATION},

    {QUADRATURE, "midpoint rule", .value = CUCURV_QUADRATURE_MIDPOINT},
    {QUADRATURE, "trapezoidal rule", .value = CUCURV_QUADRATURE_TRAPEZOID, .effect = TRUNCATION},

    {RECONSTRUCTION, "linear reconstruction", .value = CUCURV_RECONSTRUCTION_LINEAR},
    {RECONSTRUCTION, "WENO-Z", CUCURV_RECONSTRUCTION_WENOZ, TRUNCATION, set_reconstruction,
     .refusal = without_balanced_midpoint},
    {RECONSTRUCTION, "MP5", CUCURV_RECONSTRUCTION_MP5, TRUNCATION, set_reconstruction,
     .refusal = without_balanced_midpoint},

    {FLUX, "central-upwind flux", .value = CUCURV_FLUX_CENTRAL_UPWIND},
    {FLUX, "contact flux", CUCURV_FLUX_CONTACT, TRUNCATION, .equip = set_flux},
    {FLUX, "LHLLC", CUCURV_FLUX_LHLLC, TRUNCATION, set_flux, .refusal = unfit_for_lhllc},

    {METHOD, "SSP-RK3", .value = CUCURV_METHOD_SSPRK3},
    {METHOD, "forward Euler", CUCURV_METHOD_EULER, TRUNCATION, .is_first_order = true, .refusal = at_high_order},
    {METHOD, "SSP-RK2", CUCURV_METHOD_SSPRK2, .effect = TRUNCATION, .refusal = at_high_order},
    {METHOD, "SSP-RK(4,3)", CUCURV_METHOD_SSPRK43, .effect = TRUNCATION},
    {METHOD, "SSP-RK(10,4)", CUCURV_METHOD_SSPRK104, .effect = TRUNCATION},

    {BOUNDARY, "wall", CUCURV_BOUNDARY_WALL, .equip = set_sides},
    {BOUNDARY, "no-slip wall", CUCURV_BOUNDARY_NO_SLIP, .equip = set_sides, .acts = is_viscous},
    {BOUNDARY, "outflow", CUCURV_BOUNDARY_OUTFLOW, .equip = set_sides},
    {BOUNDARY, "diode", CUCURV_BOUNDARY_DIODE, .equip = set_sides},
    {BOUNDARY, "inflow through a wall", CUCURV_BOUNDARY_INFLOW, .equip = set_sides},
    {BOUNDARY, "far field", CUCURV_BOUNDARY_FAR_FIELD, .equip = set_sides},
    {BOUNDARY, "boundary by callback", CUCURV_BOUNDARY_CALLBACK, .equip = set_sides},

    {GRAVITY, "no gravity", .value = 0},
    {GRAVITY, "uniform gravity", UNIFORM, .equip = add_gravity},
    {GRAVITY, "central mass", CENTRAL_MASS, .equip = add_gravity},
    {GRAVITY, "mass off the centre", OFFSET_MASS, .equip = add_gravity, .refusal = off_the_axis},
    {GRAVITY, "static potential", STATIC_WELL, .equip = add_gravity},
    {GRAVITY, "moving potential", MOVING_WELL, .equip = add_gravity},

    {SELF_GRAVITY, "no self-gravity", .value = 0},
    {SELF_GRAVITY, "self-gravity by callback", HOST_SOLVER, .equip = set_self_gravity},
#ifdef HAVE_CUCURV_GRAVITY
    {SELF_GRAVITY, "built-in self-gravity", BUILT_IN_SOLVER, .equip = set_self_gravity, .refusal = without_a_solver},
#endif

    {FRAME, "no frame", 0, .equip = set_frame},
    {FRAME, "rotating frame", 1, TRUNCATION, set_frame, .refusal = without_third_momentum},

    {BODIES, "no body", .value = 0},
    {BODIES, "body", 1, .equip = add_body},

    {VISCOSITY, "no viscosity", .value = 0},
    {VISCOSITY, "constant viscosity", CONSTANT_VISCOSITY, .equip = set_viscosity, .refusal = with_custom_physics},
    {VISCOSITY, "alpha viscosity", ALPHA_VISCOSITY, .equip = set_viscosity, .refusal = with_custom_physics},
    {VISCOSITY, "viscosity by callback", VARYING_VISCOSITY, .equip = set_viscosity, .refusal = with_custom_physics},

    {SOURCES, "no source", .value = 0},
    {SOURCES, "source", 1, .equip = add_source},
    {SOURCES, "source on the block", 2, INVISIBLE, add_source, .twin = "source"},

    {SPLIT_TERMS, "no split term", .value = 0},
    {SPLIT_TERMS, "relaxation", RELAXATION, .equip = add_split_terms},
    {SPLIT_TERMS, "cooling", COOLING, .equip = add_split_terms, .refusal = without_heat},
    {SPLIT_TERMS, "split source", SPLIT_SOURCE, .equip = add_split_terms},
    {SPLIT_TERMS, "all split terms", RELAXATION | COOLING | SPLIT_SOURCE, .equip = add_split_terms,
     .refusal = without_heat},

    {EQUILIBRIUM, "no equilibrium", .value = 0},
    {EQUILIBRIUM, "equilibrium", 1, TRUNCATION, hold_equilibrium, .refusal = in_the_paper_variant},

    {FLOORS, "no floors", .value = 0},
    {FLOORS, "low floors", LOW_FLOORS, IDLE, .equip = set_floors},
    {FLOORS, "high floors", HIGH_FLOORS, IDLE, .equip = set_floors},

    {TRACERS, "no tracers", .value = 0},
    {TRACERS, "dye and age", DYE_AND_AGE, .effect = IDLE},
    {TRACERS, "three tracers that add up to 1", THREE_SPECIES, .effect = IDLE},

    {RING_AVERAGING, "no ring averaging", .value = 0},
    {RING_AVERAGING, "ring averaging", 1, TRUNCATION, average_rings, .refusal = no_rings_to_average, .acts = has_pole},

    {ORBITAL_ADVECTION, "no orbital advection", .value = 0},
    {ORBITAL_ADVECTION, "orbital advection", 1, TRUNCATION, advect_orbits, .refusal = no_rings_to_shift},

    {BLOCKS, "one block", .value = 0},
    {BLOCKS, "blocks along x1", ALONG_X1, .effect = INVISIBLE},
    {BLOCKS, "blocks along both", ALONG_X1 | ALONG_X2, .effect = INVISIBLE},

    {THREADS, "one thread", .value = 1},
    {THREADS, "two threads", 2, INVISIBLE, .equip = set_threads},

    {RESTART, "no restart", .value = 0},
    {RESTART, "restart", 1, .effect = INVISIBLE},
};
const int feature_count = COUNT(features);

const struct feature *plainest(enum kind kind) {
  const struct feature *feature = features;
  while (feature->kind != kind) feature++;
  return feature;
}

const struct feature *feature_named(const char *name) {
  for (int k = 0; k < feature_count; k++)
    if (!strcmp(features[k].name, name)) return &features[k];
  abort();
}

struct meeting plain_meeting(void) {
  struct meeting meeting;
  for (int kind = 0; kind < KINDS; kind++) meeting.of[kind] = plainest(kind);
  return meeting;
}

struct meeting with_twin(struct meeting meeting, enum kind kind) {
  const char *name = meeting.of[kind]->twin;
  meeting.of[kind] = name ? feature_named(name) : plainest(kind);
  return meeting;
}

const char *refusal_of(const struct meeting *meeting) {
  for (int kind = 0; kind < KINDS; kind++) {
    const char *words = meeting->of[kind]->refusal ? meeting->of[kind]->refusal(meeting) : NULL;
    if (words) return words;
  }
  return NULL;
}
