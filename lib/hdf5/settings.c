#include "settings.h"

#include "bodies.h"
#include "failure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int put_setting(void *set, const char *name, const char *value) {
  return ccv_h5_put_text(set, name, value) ? -1 : 0;
}

int ccv_h5_list_settings(const cucurv_state *state, struct description *description) {
  return cucurv_state_list_settings(state, put_setting, &description->section[SETTINGS]);
}

static bool is_of_integrator(const char *name) { return !strncmp(name, "integrator.", strlen("integrator.")); }

static bool has_integrator(const cucurv_attributes *settings) { return ccv_h5_find(settings, "integrator.method"); }

int ccv_h5_restore_integrator(const cucurv_attributes *settings, cucurv_state *state) {
  TRY(cucurv_state_set_integrator_setting(state, "", ""));
  for (size_t k = 0; k < settings->count; k++) {
    const struct attribute *entry = &settings->entries[k];
    /* A record that is too long for this release is no reason to refuse the gas. */
    if (entry->kind == TEXT && is_of_integrator(entry->name))
      (void)cucurv_state_set_integrator_setting(state, entry->name, entry->values);
  }
  return 0;
}

/* Either attribute may be NULL. */
static int compare_element(const char *name, const struct attribute *theirs, const struct attribute *ours, size_t index,
                           cucurv_attributes *differences) {
  char there[512] = "not set", here[512] = "not set", text[sizeof there + sizeof here + 32];
  if (theirs) ccv_h5_show_element(theirs, index, there, sizeof there);
  if (ours) ccv_h5_show_element(ours, index, here, sizeof here);
  if (!strcmp(there, here)) return 0;
  (void)snprintf(text, sizeof text, "%s in the file, and %s here", there, here);
  return ccv_h5_put_text(differences, name, text);
}

static int compare_settings(const cucurv_attributes *found, const cucurv_attributes *own,
                            cucurv_attributes *differences) {
  const bool have_integrators = has_integrator(found) && has_integrator(own);
  for (size_t k = 0; k < found->count + own->count; k++) {
    const char *name = k < found->count ? found->entries[k].name : own->entries[k - found->count].name;
    if (have_integrators || !is_of_integrator(name))
      TRY(compare_element(name, ccv_h5_find(found, name), ccv_h5_find(own, name), 0, differences));
  }
  return 0;
}

/* Formats 1 and 2 have no list, but some settings among their other attributes. */
static int compare_attributes(const cucurv_attributes *found, const cucurv_attributes *own,
                              cucurv_attributes *differences) {
  for (size_t k = 0; k < found->count; k++) {
    const struct attribute *theirs = &found->entries[k], *ours = ccv_h5_find(own, theirs->name);
    if (!ours || !ccv_h5_has_shape_of(theirs, ours) || ccv_h5_is_body_state(theirs->name)) continue;
    for (size_t index = 0, elements = ccv_h5_count_elements(ours); index < elements; index++) {
      char name[64];
      (void)snprintf(name, sizeof name, elements > 1 ? "%s[%zu]" : "%s", ours->name, index);
      TRY(compare_element(name, theirs, ours, index, differences));
    }
  }
  return 0;
}

static int compare(const struct description *found, struct contents *contents, struct description *own,
                   cucurv_attributes *differences) {
  if (ccv_h5_format_of(found) >= 3)
    return compare_settings(&found->section[SETTINGS], &own->section[SETTINGS], differences);
  TRY(ccv_h5_list_datasets(contents));
  TRY(ccv_h5_describe(contents, own));
  TRY(compare_attributes(&found->section[SCHEME], &own->section[SCHEME], differences));
  return compare_attributes(&found->section[BODIES], &own->section[BODIES], differences);
}

static int compare_with_file(const char *path, struct contents *contents, struct description *own,
                             cucurv_attributes *differences) {
  cucurv_snapshot *snapshot = NULL;
  TRY(cucurv_snapshot_create(path, &snapshot));
  const struct description found = ccv_h5_description_of(snapshot);
  int status = compare(&found, contents, own, differences);
  cucurv_snapshot_destroy(snapshot);
  return status;
}

int cucurv_state_compare_hdf5(const cucurv_state *state, const char *path, cucurv_attributes **differences) {
  struct contents contents;
  TRY(ccv_h5_survey(state, &contents));
  struct description own = {0};
  cucurv_attributes *made = NULL;
  int status = ccv_h5_list_settings(state, &own);
  if (!status) status = differences ? cucurv_attributes_create(&made) : REFUSE("differences is NULL");
  if (!status) status = compare_with_file(path, &contents, &own, made);
  status = cucurv_mesh_agree(contents.mesh, status);
  if (!status && differences)
    *differences = made;
  else
    cucurv_attributes_destroy(made);
  ccv_h5_clear_description(&own);
  free(contents.dataset);
  return status;
}
