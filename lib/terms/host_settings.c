/* The host's own settings. Their term is never on, and only remembers them. */
#include "row/term.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 127, LONGEST_VALUE = CCV_SETTING_SIZE - 1 };

struct setting {
  char name[LONGEST_NAME + 1], value[LONGEST_VALUE + 1]; /* the value is empty if it has been taken away */
  struct setting *next;
};

struct settings {
  struct setting *first;
};

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  for (const struct setting *setting = ((const struct settings *)data)->first; setting; setting = setting->next) {
    char name[CCV_SETTING_SIZE];
    (void)snprintf(name, sizeof name, "host.%s", setting->name);
    if (*setting->value) ccv_list_text(listing, name, setting->value);
  }
}

static void destroy(void *data) {
  for (struct setting *setting = ((struct settings *)data)->first, *next = NULL; setting; setting = next) {
    next = setting->next;
    free(setting);
  }
}

const struct ccv_term ccv_host_settings_term = {
    .name = "the host's settings", .size = sizeof(struct settings), .list_settings = list_settings, .destroy = destroy};

static bool is_printable(const char *text, char least, size_t longest) {
  size_t length = 0;
  while (length < longest && text[length] >= least && text[length] <= '~') length++;
  return !text[length];
}

int cucurv_scheme_set_host_setting(cucurv_scheme *scheme, const char *name, const char *value) {
  NOT_NULL(scheme);
  NOT_NULL(name);
  NOT_NULL(value);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(*name && is_printable(name, '!', LONGEST_NAME),
          "a setting's name must be 1 to %d printable ASCII characters, with no space", LONGEST_NAME);
  REQUIRE(is_printable(value, ' ', LONGEST_VALUE), "the value of %s must be at most %d printable ASCII characters",
          name, LONGEST_VALUE);
  struct setting **place = &((struct settings *)ccv_term_data(model, &ccv_host_settings_term))->first;
  while (*place && strcmp((*place)->name, name) != 0) place = &(*place)->next;
  struct setting *setting = *place ? *place : ccv_allocate(1, sizeof *setting);
  if (!setting) return cucurv_mesh_agree(model->mesh, CUCURV_ERROR_MEMORY);
  const int status = cucurv_mesh_agree(model->mesh, CUCURV_OK);
  if (status && !*place) free(setting);
  TRY(status);
  (void)snprintf(setting->name, sizeof setting->name, "%s", name);
  (void)snprintf(setting->value, sizeof setting->value, "%s", value);
  *place = setting;
  return CUCURV_OK;
}
