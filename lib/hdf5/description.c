#include "description.h"

#include "bodies.h"
#include "failure.h"
#include "snapshot.h"

#include <stdlib.h>
#include <string.h>

enum { ENTRIES = 6, ACCOUNTS = 9, LONGEST_NAME = 64 };
static const char *const COUNTER_NAMES[ENTRIES] = {"steps",         "scaled_slopes",  "first_order",
                                                   "shorter_steps", "entropy_rescue", "floors"};
static const char *const ACCOUNT_NAMES[ACCOUNTS] = {"x1_lower",   "x1_upper", "x2_lower",
                                                    "x2_upper",   "floors",   "entropy_rescue",
                                                    "relaxation", "cooling",  "split_sources"};

const char *ccv_h5_section_path(int section) {
  static const char *const paths[SECTIONS] = {"/",         "/mesh",   "/physics", "/scheme", "/settings",
                                              "/counters", "/budget", "/host",    "/bodies"};
  return paths[section];
}

bool ccv_h5_is_optional_account(const char *name) {
  for (int k = ENTRIES; k < ACCOUNTS; k++)
    if (strcmp(name, ACCOUNT_NAMES[k]) == 0) return true;
  return false;
}

struct description ccv_h5_description_of(const cucurv_snapshot *snapshot) {
  struct description description = {0};
  for (int section = 0; section < SECTIONS; section++) {
    const struct object *group = ccv_h5_find_object(snapshot, ccv_h5_section_path(section));
    if (group) description.section[section] = group->attributes;
  }
  return description;
}

double ccv_h5_format_of(const struct description *description) {
  const struct attribute *name = ccv_h5_find(&description->section[ROOT], "format");
  const struct attribute *version = ccv_h5_find(&description->section[ROOT], "format_version");
  if (!name || name->kind != TEXT || strcmp(name->values, "cucurv") != 0) return 0;
  return version && version->kind == INTEGERS ? ccv_h5_number(version, 0) : 0;
}

static int put_number(cucurv_attributes *set, const char *name, double value) {
  return ccv_h5_put(set, name, NUMBERS, 1, &value);
}

static int put_integer(cucurv_attributes *set, const char *name, int64_t value) {
  return ccv_h5_put(set, name, INTEGERS, 1, &value);
}

/* Sets the word for a value of an enumeration, from a list that ends with NULL. */
static int put_choice(cucurv_attributes *set, const char *name, int value, const char *const *words) {
  for (int k = 0; words[k]; k++)
    if (k == value) return ccv_h5_put_text(set, name, words[k]);
  return REFUSE("this libcucurv-hdf5 does not know the %s %d; use the one that came with the core", name, value);
}

static int describe_root(const struct contents *contents, cucurv_attributes *set) {
  double time = 0;
  int64_t step = 0;
  TRY(cucurv_state_get_time(contents->state, &time));
  TRY(cucurv_state_get_counter(contents->state, CUCURV_COUNTER_STEPS, &step));
  TRY(ccv_h5_put_text(set, "format", "cucurv"));
  TRY(put_integer(set, "format_version", FORMAT));
  TRY(put_integer(set, "library_version", cucurv_version()));
  TRY(put_number(set, "time", time));
  return put_integer(set, "step", step);
}

/* An even mesh has no such attributes, as in the files of release 1.0. */
static int put_spacing(const cucurv_mesh *mesh, cucurv_attributes *set) {
  static const char *const words[] = {"even", "logarithmic", "sinh", "callback"};
  int spacing[2] = {0};
  double length[2] = {0};
  char lines[2 * LONGEST_NAME];
  for (int d = 0; d < 2; d++) TRY(cucurv_mesh_get_spacing(mesh, d, &spacing[d], &length[d]));
  if (spacing[0] == CUCURV_SPACING_EVEN && spacing[1] == CUCURV_SPACING_EVEN) return 0;
  const int known = sizeof words / sizeof *words;
  if (spacing[0] >= known || spacing[1] >= known)
    return REFUSE("this libcucurv-hdf5 does not know the spacing; use the one that came with the core");
  stpcpy(stpcpy(stpcpy(lines, words[spacing[0]]), "\n"), words[spacing[1]]);
  TRY(ccv_h5_put_text(set, "spacing", lines));
  return ccv_h5_put(set, "spacing_scale", NUMBERS, 2, length);
}

static int describe_mesh(const struct contents *contents, cucurv_attributes *set) {
  const int64_t cells[2] = {(int64_t)contents->whole[0], (int64_t)contents->whole[1]};
  double lower[2], upper[2];
  int quadrature = 0;
  TRY(cucurv_mesh_get_bounds(contents->mesh, lower, upper));
  TRY(cucurv_mesh_get_quadrature(contents->mesh, &quadrature));
  TRY(ccv_h5_put(set, "cells", INTEGERS, 2, cells));
  TRY(ccv_h5_put(set, "lower", NUMBERS, 2, lower));
  TRY(ccv_h5_put(set, "upper", NUMBERS, 2, upper));
  TRY(put_spacing(contents->mesh, set));
  return put_choice(set, "quadrature", quadrature, (const char *const[]){"midpoint", "trapezoid", NULL});
}

/* Sets the names of one form of the variables, a line for each. */
static int put_names(const struct contents *contents, cucurv_attributes *set, const char *name, enum quantity form,
                     char *lines) {
  char *end = lines;
  for (size_t k = 0; k < contents->datasets; k++) {
    if (contents->dataset[k].quantity != form) continue;
    if (end != lines) *end++ = '\n';
    end = stpcpy(end, contents->dataset[k].name);
  }
  return ccv_h5_put_text(set, name, lines);
}

static int put_roles(const struct contents *contents, cucurv_attributes *set, int64_t *roles) {
  for (size_t k = 0; k < contents->variables; k++) {
    int role = 0;
    TRY(cucurv_physics_get_role(contents->physics, k, &role));
    roles[k] = role;
  }
  return ccv_h5_put(set, "roles", INTEGERS, contents->variables, roles);
}

static int describe_physics(const struct contents *contents, cucurv_attributes *set, void *work) {
  static const char *const words[] = {"custom", "euler", "euler_rotating", "isothermal", "isothermal_rotating", NULL};
  int equations = 0;
  double gamma = 0, sound_speed = 0;
  TRY(cucurv_physics_get_equations(contents->physics, &equations));
  TRY(cucurv_physics_get_gamma(contents->physics, &gamma));
  TRY(cucurv_physics_get_sound_speed(contents->physics, &sound_speed));
  TRY(put_choice(set, "equations", equations, words));
  TRY(put_number(set, "gamma", gamma));
  TRY(put_number(set, "sound_speed", sound_speed));
  TRY(put_integer(set, "variables", (int64_t)contents->variables));
  TRY(put_names(contents, set, "conserved_names", CONSERVED, work));
  TRY(put_names(contents, set, "primitive_names", PRIMITIVE, work));
  return put_roles(contents, set, work);
}

/* A side whose faces are not all alike counts as one that is not set: -1. */
static int put_boundaries(const struct contents *contents, cucurv_attributes *set) {
  int64_t boundaries[4] = {0};
  for (int side = 0; side < 4; side++)
    for (size_t face = 0; face < contents->whole[1 - side / 2]; face++) {
      int boundary = 0;
      TRY(cucurv_scheme_get_boundary(contents->scheme, side, face, &boundary));
      boundaries[side] = face == 0 || boundary == boundaries[side] ? boundary : -1;
    }
  return ccv_h5_put(set, "boundaries", INTEGERS, 4, boundaries);
}

/* It is left out unless there is one. */
static int put_shearing_sheet(const struct contents *contents, cucurv_attributes *set) {
  double sheet[2] = {0};
  TRY(cucurv_scheme_get_shearing_sheet(contents->scheme, &sheet[0], &sheet[1]));
  return sheet[0] != 0 ? ccv_h5_put(set, "shearing_sheet", NUMBERS, 2, sheet) : 0;
}

/* Each is left out unless it is set. */
static int put_self_gravity(const struct contents *contents, cucurv_attributes *set) {
  double constant = 0;
  const char *name = NULL;
  TRY(cucurv_scheme_get_gravitational_constant(contents->scheme, &constant));
  TRY(cucurv_scheme_get_self_gravity(contents->scheme, &name));
  if (constant > 0) TRY(put_number(set, "gravitational_constant", constant));
  return *name ? ccv_h5_put_text(set, "self_gravity", name) : 0;
}

/* A description that is only held against a file has no settings, and needs none. */
static int copy_setting(const cucurv_attributes *settings, const char *name, cucurv_attributes *set) {
  const struct attribute *setting = ccv_h5_find(settings, name);
  return setting ? ccv_h5_put_text(set, name, setting->values) : 0;
}

static int describe_scheme(const struct contents *contents, const cucurv_attributes *settings, cucurv_attributes *set,
                           double *floors) {
  int entropy_rescue = 0;
  double theta = 0, omega = 0;
  TRY(cucurv_scheme_get_theta(contents->scheme, &theta));
  TRY(cucurv_scheme_get_entropy_rescue(contents->scheme, &entropy_rescue));
  TRY(cucurv_scheme_get_rotating_frame(contents->scheme, &omega));
  for (size_t k = 0; k < contents->variables; k++) TRY(cucurv_scheme_get_floor(contents->scheme, k, &floors[k]));
  TRY(put_choice(set, "variant", contents->variant, (const char *const[]){"balanced", "paper", NULL}));
  TRY(copy_setting(settings, "flux", set));
  TRY(copy_setting(settings, "reconstruction", set));
  TRY(put_number(set, "theta", theta));
  TRY(put_integer(set, "entropy_rescue", entropy_rescue));
  TRY(put_number(set, "rotating_frame", omega));
  TRY(put_shearing_sheet(contents, set));
  TRY(ccv_h5_put(set, "floors", NUMBERS, contents->variables, floors));
  TRY(put_self_gravity(contents, set));
  return put_boundaries(contents, set);
}

static int describe_history(const struct contents *contents, struct description *description, double *amounts) {
  for (int k = 0; k < ENTRIES; k++) {
    int64_t count = 0;
    TRY(cucurv_state_get_counter(contents->state, k, &count));
    TRY(put_integer(&description->section[COUNTERS], COUNTER_NAMES[k], count));
  }
  for (int k = 0; k < ACCOUNTS; k++) {
    TRY(cucurv_state_get_budget(contents->state, k, amounts));
    TRY(ccv_h5_put(&description->section[BUDGET], ACCOUNT_NAMES[k], NUMBERS, contents->variables, amounts));
  }
  return 0;
}

int ccv_h5_describe(const struct contents *contents, struct description *description) {
  void *work = calloc(contents->variables, LONGEST_NAME);
  int status = work ? describe_root(contents, &description->section[ROOT]) : FAIL_MEMORY();
  if (!status) status = describe_mesh(contents, &description->section[MESH]);
  if (!status) status = describe_physics(contents, &description->section[PHYSICS], work);
  if (!status) status = describe_scheme(contents, &description->section[SETTINGS], &description->section[SCHEME], work);
  if (!status) status = describe_history(contents, description, work);
  if (!status) status = ccv_h5_describe_bodies(contents, &description->section[BODIES]);
  free(work);
  return status;
}

void ccv_h5_clear_description(struct description *description) {
  for (int section = 0; section < SECTIONS; section++) ccv_h5_clear(&description->section[section]);
}

int ccv_h5_restore_history(const struct description *found, double budget_scale, cucurv_state *state) {
  for (int k = 0; k < ENTRIES; k++) {
    const int64_t *count = ccv_h5_find(&found->section[COUNTERS], COUNTER_NAMES[k])->values;
    TRY(cucurv_state_set_counter(state, k, *count));
  }
  for (int k = 0; k < ACCOUNTS; k++) {
    double scaled[2048] = {0}; /* a physics has at most 1024 variables, and as many tracers */
    const struct attribute *amounts = ccv_h5_find(&found->section[BUDGET], ACCOUNT_NAMES[k]);
    for (size_t v = 0; amounts && v < amounts->size; v++) scaled[v] = budget_scale * ccv_h5_number(amounts, v);
    TRY(cucurv_state_set_budget(state, k, scaled));
  }
  TRY(ccv_h5_restore_bodies(&found->section[BODIES], state));
  return cucurv_state_set_time(state, ccv_h5_number(ccv_h5_find(&found->section[ROOT], "time"), 0));
}
