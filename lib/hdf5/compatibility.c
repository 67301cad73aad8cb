#include "compatibility.h"

#include "failure.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Another machine's libm may round a setting otherwise, and the geometry magnifies that near an axis. */
static const double SETTING_TOLERANCE = 1e-13, GEOMETRY_TOLERANCE = 1e-9;
/* That cucurv_state_set_counter() takes. */
static const uint64_t GREATEST_COUNT = (uint64_t)1 << 62;

/* In the order that names the first cause: another variant also has other conserved names. */
static const struct trait {
  enum section section;
  const char *name, *subject;
} TRAITS[] = {
    {MESH, "cells", "mesh"},
    {MESH, "spacing", "mesh"},
    {MESH, "spacing_scale", "mesh"},
    {MESH, "lower", "mesh"},
    {MESH, "upper", "mesh"},
    {MESH, "quadrature", "mesh"},
    {PHYSICS, "equations", "physics"},
    {PHYSICS, "variables", "physics"},
    {PHYSICS, "gamma", "physics"},
    {PHYSICS, "sound_speed", "physics"},
    {SCHEME, "variant", "variant"},
    {PHYSICS, "primitive_names", "physics"},
    {PHYSICS, "conserved_names", "physics"},
    {PHYSICS, "roles", "physics"},
    {SCHEME, "rotating_frame", "frame"},
};

/* These are checked only if the file has them, so a run may gain self-gravity at a restart, but not lose it unawares.
 */
static const struct trait OPTIONAL_TRAITS[] = {
    {SCHEME, "self_gravity", "self-gravity"},
    {SCHEME, "gravitational_constant", "gravitational constant"},
};

static bool is_near(double a, double b, double tolerance) { return fabs(a - b) <= tolerance * fmax(fabs(a), fabs(b)); }

static int fail_malformed(const char *path, int section, const char *name) {
  return FAIL(CUCURV_ERROR_IO, QUOTED " is malformed: attribute %s of %s is missing or wrong", path, name,
              ccv_h5_section_path(section));
}

/* A bound near zero may be the difference of larger numbers, so it is judged against the width of the mesh. */
static double slack_of(const struct trait *trait, const struct description *own, size_t index) {
  if (trait->section != MESH || !strcmp(trait->name, "spacing_scale")) return 0;
  const double *lower = ccv_h5_find(&own->section[MESH], "lower")->values;
  const double *upper = ccv_h5_find(&own->section[MESH], "upper")->values;
  return SETTING_TOLERANCE * (upper[index] - lower[index]);
}

/* What a description leaves out has its default, if it has one. */
static const struct attribute *find_trait(const struct trait *trait, const struct description *description) {
  static double ZEROS[2];
  static const struct attribute DEFAULTS[] = {{"spacing", TEXT, sizeof "even\neven", "even\neven"},
                                              {"spacing_scale", NUMBERS, 2, ZEROS}};
  const struct attribute *found = ccv_h5_find(&description->section[trait->section], trait->name);
  for (size_t k = 0; !found && k < sizeof DEFAULTS / sizeof *DEFAULTS; k++)
    if (!strcmp(DEFAULTS[k].name, trait->name)) found = &DEFAULTS[k];
  return found;
}

static int check_trait(const struct trait *trait, const char *path, const struct description *found,
                       const struct description *own) {
  const struct attribute *theirs = find_trait(trait, found);
  const struct attribute *ours = find_trait(trait, own);
  if (!ccv_h5_has_shape_of(theirs, ours)) return fail_malformed(path, trait->section, trait->name);
  for (size_t k = 0, elements = ccv_h5_count_elements(ours); k < elements; k++) {
    char there[80], here[80], index[32] = "";
    ccv_h5_show_element(theirs, k, there, sizeof there);
    ccv_h5_show_element(ours, k, here, sizeof here);
    if (!strcmp(there, here)) continue;
    if (ours->kind == NUMBERS) {
      double a = ccv_h5_number(theirs, k), b = ccv_h5_number(ours, k);
      if (is_near(a, b, SETTING_TOLERANCE) || fabs(a - b) <= slack_of(trait, own, k)) continue;
    }
    if (elements > 1) (void)snprintf(index, sizeof index, "[%zu]", k);
    return REFUSE(QUOTED " is of another %s: %s%s is %s in the file, and %s here", path, trait->subject, trait->name,
                  index, there, here);
  }
  return 0;
}

static int check_optional_trait(const struct trait *trait, const char *path, const struct description *found,
                                const struct description *own) {
  const struct attribute *theirs = ccv_h5_find(&found->section[trait->section], trait->name);
  if (!theirs) return 0;
  if (ccv_h5_find(&own->section[trait->section], trait->name)) return check_trait(trait, path, found, own);
  char there[80];
  ccv_h5_show_element(theirs, 0, there, sizeof there);
  return REFUSE(QUOTED " is of another %s: %s is %s in the file, and not set here", path, trait->subject, trait->name,
                there);
}

static bool is_settable(const struct attribute *attribute, enum kind kind) {
  for (size_t k = 0; k < attribute->size; k++) {
    if (kind == NUMBERS && !isfinite(ccv_h5_number(attribute, k))) return false;
    if (kind == INTEGERS && ((const uint64_t *)attribute->values)[k] > GREATEST_COUNT) return false;
  }
  return true;
}

/* What is restored after the field must not be able to fail then. */
static int check_history(int section, const char *path, const struct description *found,
                         const struct description *own) {
  for (size_t k = 0; k < own->section[section].count; k++) {
    const struct attribute *ours = &own->section[section].entries[k];
    const struct attribute *theirs = ccv_h5_find(&found->section[section], ours->name);
    if (!theirs && section == BUDGET && ccv_h5_is_optional_account(ours->name)) continue;
    if (!theirs || !ccv_h5_has_shape_of(theirs, ours) || !is_settable(theirs, ours->kind))
      return fail_malformed(path, section, ours->name);
  }
  return 0;
}

/* Velocities mean something else in a sheet, so a run can neither gain nor lose one. */
static int check_sheet(const char *path, const struct description *found, const struct description *own) {
  static const struct trait sheet = {SCHEME, "shearing_sheet", "frame"};
  const bool is_there = ccv_h5_find(&found->section[SCHEME], sheet.name),
             is_here = ccv_h5_find(&own->section[SCHEME], sheet.name);
  if (is_there == is_here) return is_here ? check_trait(&sheet, path, found, own) : 0;
  return REFUSE(QUOTED " is of another frame: there is a shearing sheet %s", path,
                is_there ? "in the file, and none here" : "here, and none in the file");
}

static int compare(const char *path, const struct description *found, const struct description *own) {
  for (size_t k = 0; k < sizeof TRAITS / sizeof *TRAITS; k++) TRY(check_trait(&TRAITS[k], path, found, own));
  TRY(check_sheet(path, found, own));
  for (size_t k = 0; k < sizeof OPTIONAL_TRAITS / sizeof *OPTIONAL_TRAITS; k++)
    TRY(check_optional_trait(&OPTIONAL_TRAITS[k], path, found, own));
  TRY(check_history(ROOT, path, found, own));
  TRY(check_history(COUNTERS, path, found, own));
  return check_history(BUDGET, path, found, own);
}

int ccv_h5_check_description(const struct contents *contents, const char *path, const struct description *found) {
  if (ccv_h5_format_of(found) > FORMAT)
    return FAIL(CUCURV_ERROR_IO, QUOTED " has format %.0f, and this libcucurv reads formats 1 to %d; use a later one",
                path, ccv_h5_format_of(found), FORMAT);
  struct description own = {0};
  int status = ccv_h5_describe(contents, &own);
  if (!status) status = compare(path, found, &own);
  ccv_h5_clear_description(&own);
  return status;
}

int ccv_h5_check_geometry_band(struct rows *rows, const char *path, const double *found) {
  static const char *const factors[3] = {"scale factor h1", "scale factor h2", "scale factor h3"};
  const double *own = NULL;
  TRY(ccv_h5_get_band(rows, &own));
  const struct part *band = &rows->band;
  const size_t components = rows->dataset->components, length = band->count[0] * components;
  for (size_t k = 0; k < length * band->count[1]; k++)
    if (found[k] != own[k] && !is_near(found[k], own[k], GEOMETRY_TOLERANCE))
      return REFUSE(QUOTED " is of another geometry: the %s of cell (%zu, %zu) is %.12g in the file, and %.12g here",
                    path, components == 1 ? "volume" : factors[k % 3], band->first[0] + k % length / components,
                    band->first[1] + k / length, found[k], own[k]);
  return 0;
}
