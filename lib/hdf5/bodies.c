#include "bodies.h"

#include "failure.h"

#include <stdlib.h>
#include <string.h>

enum { GM, POSITION, VELOCITY, RESTORED, SOFTENING = RESTORED, GROWTH_TIME, FEELS_GAS, COLUMNS };
static const struct {
  const char *name;
  size_t width;
} COLUMN[COLUMNS] = {{"gm", 1},        {"position", 3},    {"velocity", 3},
                     {"softening", 1}, {"growth_time", 1}, {"feels_gas", 1}};

static int put_columns(const struct contents *contents, size_t count, double *room, cucurv_attributes *set) {
  double *column[COLUMNS];
  for (size_t c = 0; c < COLUMNS; c++) column[c] = room + 3 * count * c;
  for (size_t k = 0; k < count; k++) {
    int feels_gas = 0;
    TRY(cucurv_state_get_body(contents->state, k, column[GM] + k, column[POSITION] + 3 * k, column[VELOCITY] + 3 * k));
    TRY(cucurv_scheme_get_body_softening(contents->scheme, k, column[SOFTENING] + k));
    TRY(cucurv_scheme_get_body_growth_time(contents->scheme, k, column[GROWTH_TIME] + k));
    TRY(cucurv_scheme_get_body_feels_gas(contents->scheme, k, &feels_gas));
    column[FEELS_GAS][k] = feels_gas;
  }
  for (size_t c = 0; c < COLUMNS; c++)
    TRY(ccv_h5_put(set, COLUMN[c].name, NUMBERS, count * COLUMN[c].width, column[c]));
  int indirect_term = 0;
  TRY(cucurv_scheme_get_indirect_term(contents->scheme, &indirect_term));
  return ccv_h5_put(set, "indirect_term", INTEGERS, 1, &(int64_t){indirect_term});
}

int ccv_h5_describe_bodies(const struct contents *contents, cucurv_attributes *set) {
  if (!contents->bodies) return 0;
  double *room = calloc(3 * contents->bodies, COLUMNS * sizeof *room);
  int status = room ? put_columns(contents, contents->bodies, room, set) : FAIL_MEMORY();
  free(room);
  return status;
}

bool ccv_h5_is_body_state(const char *name) {
  for (size_t c = 0; c < RESTORED; c++)
    if (!strcmp(name, COLUMN[c].name)) return true;
  return false;
}

static size_t count_bodies(const cucurv_attributes *found) {
  const struct attribute *gm = ccv_h5_find(found, COLUMN[GM].name);
  return gm ? gm->size : 0;
}

static int set_body(const cucurv_attributes *found, size_t k, cucurv_state *state) {
  double value[RESTORED][3] = {{0}};
  for (size_t c = 0; c < RESTORED; c++)
    for (size_t d = 0; d < COLUMN[c].width; d++)
      value[c][d] = ccv_h5_number(ccv_h5_find(found, COLUMN[c].name), k * COLUMN[c].width + d);
  return cucurv_state_set_body(state, k, value[GM][0], value[POSITION], value[VELOCITY]);
}

int ccv_h5_check_bodies(const cucurv_attributes *found, const char *path, cucurv_state *state) {
  const size_t count = count_bodies(found);
  cucurv_scheme *scheme = NULL;
  size_t own = 0;
  for (size_t c = 0; found->count && c < RESTORED; c++) {
    const struct attribute *column = ccv_h5_find(found, COLUMN[c].name);
    if (!column || column->kind == TEXT || column->size != count * COLUMN[c].width)
      return FAIL(CUCURV_ERROR_IO, QUOTED " is malformed: attribute %s of /bodies is missing or wrong", path,
                  COLUMN[c].name);
  }
  TRY(cucurv_state_get_scheme(state, &scheme));
  TRY(cucurv_scheme_get_body_count(scheme, &own));
  if (count != own)
    return REFUSE(QUOTED " has other bodies: their number is %zu in the file, and %zu here; add the file's before it "
                         "is read, and any further ones afterwards",
                  path, count, own);
  for (size_t k = 0; k < count; k++) {
    double gm = 0, position[3], velocity[3];
    TRY(cucurv_state_get_body(state, k, &gm, position, velocity));
    TRY(set_body(found, k, state));
    TRY(cucurv_state_set_body(state, k, gm, position, velocity));
  }
  return 0;
}

int ccv_h5_restore_bodies(const cucurv_attributes *found, cucurv_state *state) {
  for (size_t k = 0; k < count_bodies(found); k++) TRY(set_body(found, k, state));
  return 0;
}
