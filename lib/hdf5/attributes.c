#include "attributes.h"

#include "failure.h"
#include "text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ATTRIBUTES = 4096, LONGEST_TEXT = 1 << 23 };

/* Returns the index that a name has, or would have. */
static size_t place_of(const cucurv_attributes *set, const char *name) {
  size_t low = 0, high = set->count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (strcmp(set->entries[middle].name, name) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

const struct attribute *ccv_h5_find(const cucurv_attributes *set, const char *name) {
  size_t place = place_of(set, name);
  return place < set->count && !strcmp(set->entries[place].name, name) ? &set->entries[place] : NULL;
}

static int insert(cucurv_attributes *set, size_t place, const char *name) {
  struct attribute *entries = realloc(set->entries, (set->count + 1) * sizeof *entries);
  if (!entries) return FAIL_MEMORY();
  set->entries = entries;
  char *copy = strdup(name);
  if (!copy) return FAIL_MEMORY();
  memmove(entries + place + 1, entries + place, (set->count++ - place) * sizeof *entries);
  entries[place] = (struct attribute){.name = copy};
  return 0;
}

size_t ccv_h5_bytes_of(const struct attribute *attribute) {
  return attribute->kind == TEXT ? attribute->size : attribute->size * sizeof(double);
}

double ccv_h5_number(const struct attribute *attribute, size_t index) {
  if (attribute->kind == INTEGERS) return (double)((const int64_t *)attribute->values)[index];
  return ((const double *)attribute->values)[index];
}

bool ccv_h5_has_shape_of(const struct attribute *found, const struct attribute *own) {
  if (!found || (found->kind != own->kind && (found->kind != INTEGERS || own->kind != NUMBERS))) return false;
  return own->kind == TEXT || found->size == own->size;
}

size_t ccv_h5_count_elements(const struct attribute *attribute) {
  if (attribute->kind != TEXT) return attribute->size;
  size_t lines = 1;
  for (const char *byte = attribute->values; *byte; byte++) lines += *byte == '\n';
  return lines;
}

void ccv_h5_show_element(const struct attribute *attribute, size_t index, char *text, size_t size) {
  if (attribute->kind == NUMBERS) {
    (void)snprintf(text, size, "%.15g", ((const double *)attribute->values)[index]);
  } else if (attribute->kind == INTEGERS) {
    (void)snprintf(text, size, "%" PRId64, ((const int64_t *)attribute->values)[index]);
  } else {
    const char *line = attribute->values;
    for (; index && *line; line++) index -= *line == '\n';
    (void)snprintf(text, size, "\"%.*s\"", (int)strcspn(line, "\n"), line);
  }
}

int ccv_h5_put(cucurv_attributes *set, const char *name, enum kind kind, size_t size, const void *values) {
  size_t bytes = ccv_h5_bytes_of(&(struct attribute){.kind = kind, .size = size}), place = place_of(set, name);
  void *copy = malloc(bytes);
  if (!copy) return FAIL_MEMORY();
  memcpy(copy, values, bytes);
  int status = ccv_h5_find(set, name) ? 0 : insert(set, place, name);
  if (status) {
    free(copy);
    return status;
  }
  struct attribute *entry = &set->entries[place];
  free(entry->values);
  *entry = (struct attribute){entry->name, kind, size, copy};
  return 0;
}

int ccv_h5_put_text(cucurv_attributes *set, const char *name, const char *text) {
  return ccv_h5_put(set, name, TEXT, strlen(text) + 1, text);
}

void ccv_h5_clear(cucurv_attributes *set) {
  for (size_t k = 0; k < set->count; k++) {
    free(set->entries[k].name);
    free(set->entries[k].values);
  }
  free(set->entries);
  *set = (cucurv_attributes){0};
}

int cucurv_attributes_create(cucurv_attributes **attributes) {
  REQUIRE(attributes);
  cucurv_attributes *set = calloc(1, sizeof *set);
  if (!set) return FAIL_MEMORY();
  *attributes = set;
  return 0;
}

static int check_name(const cucurv_attributes *attributes, const char *name) {
  REQUIRE(attributes);
  REQUIRE(name);
  if (!*name || strnlen(name, LONGEST_ATTRIBUTE_NAME + 1) > LONGEST_ATTRIBUTE_NAME || !ccv_h5_is_printable(name))
    return REFUSE("an attribute's name must be 1 to %d bytes of UTF-8 with no control character",
                  LONGEST_ATTRIBUTE_NAME);
  return 0;
}

static int check_room(const cucurv_attributes *attributes, const char *name) {
  TRY(check_name(attributes, name));
  if (attributes->count < MOST_ATTRIBUTES || ccv_h5_find(attributes, name)) return 0;
  return REFUSE("a set holds at most %d attributes", MOST_ATTRIBUTES);
}

int cucurv_attributes_set_numbers(cucurv_attributes *attributes, const char *name, size_t n, const double *values) {
  TRY(check_room(attributes, name));
  if (n < 1 || n > MOST_NUMBERS)
    return REFUSE("attribute " QUOTED " must have 1 to %d numbers, not %zu", name, MOST_NUMBERS, n);
  REQUIRE(values);
  return ccv_h5_put(attributes, name, NUMBERS, n, values);
}

int cucurv_attributes_set_text(cucurv_attributes *attributes, const char *name, const char *text) {
  TRY(check_room(attributes, name));
  REQUIRE(text);
  size_t length = strnlen(text, LONGEST_TEXT + 1);
  if (length > LONGEST_TEXT || !ccv_h5_is_utf8(text))
    return REFUSE("the text of attribute " QUOTED " must be at most %d bytes of UTF-8", name, LONGEST_TEXT);
  return ccv_h5_put(attributes, name, TEXT, length + 1, text);
}

int cucurv_attributes_get_count(const cucurv_attributes *attributes, size_t *count) {
  REQUIRE(attributes);
  REQUIRE(count);
  *count = attributes->count;
  return 0;
}

int cucurv_attributes_get_name(const cucurv_attributes *attributes, size_t index, const char **name) {
  REQUIRE(attributes);
  REQUIRE(name);
  if (index >= attributes->count) return REFUSE("index is %zu, but there are %zu attributes", index, attributes->count);
  *name = attributes->entries[index].name;
  return 0;
}

static int look_up(const cucurv_attributes *attributes, const char *name, const struct attribute **entry) {
  TRY(check_name(attributes, name));
  *entry = ccv_h5_find(attributes, name);
  return *entry ? 0 : REFUSE("there is no attribute " QUOTED, name);
}

int cucurv_attributes_get_size(const cucurv_attributes *attributes, const char *name, size_t *size) {
  const struct attribute *entry = NULL;
  TRY(look_up(attributes, name, &entry));
  REQUIRE(size);
  *size = entry->kind == TEXT ? 0 : entry->size;
  return 0;
}

int cucurv_attributes_get_numbers(const cucurv_attributes *attributes, const char *name, size_t n, double *values) {
  const struct attribute *entry = NULL;
  TRY(look_up(attributes, name, &entry));
  REQUIRE(values);
  if (entry->kind == TEXT) return REFUSE("attribute " QUOTED " is not made of numbers", name);
  if (entry->size != n) return REFUSE("attribute " QUOTED " has %zu numbers, not %zu", name, entry->size, n);
  for (size_t k = 0; k < n; k++) values[k] = ccv_h5_number(entry, k);
  return 0;
}

int cucurv_attributes_get_text(const cucurv_attributes *attributes, const char *name, const char **text) {
  const struct attribute *entry = NULL;
  TRY(look_up(attributes, name, &entry));
  REQUIRE(text);
  if (entry->kind != TEXT) return REFUSE("attribute " QUOTED " is not a text", name);
  *text = entry->values;
  return 0;
}

void cucurv_attributes_destroy(cucurv_attributes *attributes) {
  if (attributes) ccv_h5_clear(attributes);
  free(attributes);
}
