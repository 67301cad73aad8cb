#include "field/listing.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NUMBERS = 8 };

void ccv_list_under(struct ccv_listing *listing, const char *name, ptrdiff_t index) {
  listing->prefix[0] = '\0';
  if (name) (void)snprintf(listing->prefix, sizeof listing->prefix, "%s.%td.", name, index);
}

void ccv_list_text(struct ccv_listing *listing, const char *name, const char *value) {
  char whole[CCV_SETTING_SIZE];
  (void)snprintf(whole, sizeof whole, "%s%s", listing->prefix, name);
  if (!listing->status) listing->status = ccv_callback_status(listing->each(listing->user, whole, value), "setting");
}

void ccv_list_constant(struct ccv_listing *listing, const char *name, const char *constant) {
  char value[CCV_SETTING_SIZE];
  (void)snprintf(value, sizeof value, "%s", strchr(strchr(constant, '_') + 1, '_') + 1);
  for (char *letter = value; *letter; letter++)
    if (*letter >= 'A' && *letter <= 'Z') *letter += 'a' - 'A';
  ccv_list_text(listing, name, value);
}

void ccv_list_flag(struct ccv_listing *listing, const char *name, bool on) {
  if (on) ccv_list_text(listing, name, "on");
}

void ccv_list_number(struct ccv_listing *listing, const char *name, double value) {
  if (value != 0) ccv_list_numbers(listing, name, 1, &value);
}

/* With a decimal point, whatever the host's locale. */
static struct ccv_digits plain_digits(double value) {
  struct ccv_digits digits = ccv_digits(value + 0.0);
  char *comma = strchr(digits.text, ',');
  if (comma) *comma = '.';
  return digits;
}

/* Of a value in its place, by the finaliser of SplitMix64. Sums of these do not depend on their order. */
static uint32_t scramble(double place, double value) {
  uint64_t bits = 0;
  value += 0.0;
  memcpy(&bits, &value, sizeof bits);
  bits += ((uint64_t)place + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return (uint32_t)(bits ^ bits >> 31);
}

static void list_digest(struct ccv_listing *listing, const char *name, double least, double greatest, uint32_t digest) {
  char value[CCV_SETTING_SIZE];
  (void)snprintf(value, sizeof value, "%s to %s, digest %08" PRIx32, plain_digits(least).text,
                 plain_digits(greatest).text, digest);
  ccv_list_text(listing, name, value);
}

void ccv_list_numbers(struct ccv_listing *listing, const char *name, size_t n, const double *values) {
  char text[CCV_SETTING_SIZE] = "";
  double least = INFINITY, greatest = -INFINITY;
  uint32_t digest = 0;
  for (size_t k = 0; k < n; k++) {
    const size_t used = strlen(text);
    if (n <= MOST_NUMBERS)
      (void)snprintf(text + used, sizeof text - used, "%s%s", k ? " " : "", plain_digits(values[k]).text);
    least = ccv_min(least, values[k]);
    greatest = ccv_max(greatest, values[k]);
    digest += scramble((double)k, values[k]);
  }
  if (n <= MOST_NUMBERS)
    ccv_list_text(listing, name, text);
  else
    list_digest(listing, name, least, greatest, digest);
}

/* The values are those of the table if there is one. */
static void list_cells(struct ccv_listing *listing, const char *name, const struct ccv_table *table,
                       struct ccv_view field) {
  const cucurv_mesh *mesh = listing->mesh;
  double extrema[2] = {-INFINITY, -INFINITY}; /* minus the least, and the greatest */
  uint32_t digest = 0;
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) {
      const double value = table ? ccv_table_at(table, i, j) : *ccv_view_at(field, i, j);
      extrema[0] = ccv_max(extrema[0], -value);
      extrema[1] = ccv_max(extrema[1], value);
      digest += scramble(ccv_cell_number(mesh, i, j), value);
    }
  double digests = digest;
  int status = cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 2, extrema);
  if (!status) status = cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_SUM, 1, &digests);
  if (status)
    listing->status = status;
  else if (-extrema[0] == extrema[1])
    ccv_list_numbers(listing, name, 1, &extrema[1]);
  else
    list_digest(listing, name, -extrema[0], extrema[1], (uint32_t)(uint64_t)digests);
}

void ccv_list_field(struct ccv_listing *listing, const char *name, struct ccv_view field, ptrdiff_t variable) {
  field.at += variable * field.stride[2];
  list_cells(listing, name, NULL, field);
}

void ccv_list_table(struct ccv_listing *listing, const char *name, const struct ccv_table *table) {
  list_cells(listing, name, table, (struct ccv_view){0});
}

static const char *next_text(const char *text) { return text + strlen(text) + 1; }

static int keep(void *user, const char *name, const char *value) {
  struct ccv_kept_settings *kept = user;
  const char *end = kept->text;
  while (*end) end = next_text(next_text(end));
  const size_t used = (size_t)(end - kept->text), room = sizeof kept->text - used - 1;
  return (size_t)snprintf(kept->text + used, room, "%s%c%s", name, '\0', value) < room ? 0 : -1;
}

struct ccv_listing ccv_keep_settings(const cucurv_mesh *mesh, struct ccv_kept_settings *kept) {
  *kept = (struct ccv_kept_settings){{0}};
  return (struct ccv_listing){.mesh = mesh, .each = keep, .user = kept};
}

bool ccv_replace_kept(struct ccv_kept_settings *kept, const char *name, const char *value) {
  struct ccv_kept_settings made = {{0}};
  for (const char *other = kept->text; *other; other = next_text(next_text(other)))
    if (strcmp(other, name) != 0) (void)keep(&made, other, next_text(other));
  if (*value && keep(&made, name, value)) return false;
  *kept = made;
  return true;
}

void ccv_list_kept(struct ccv_listing *listing, const struct ccv_kept_settings *kept) {
  for (const char *name = kept->text; *name; name = next_text(next_text(name)))
    ccv_list_text(listing, name, next_text(name));
}
