#include "vectors.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Returns NULL past the last variable. */
static const char *name_of(const cucurv_physics *physics, size_t variable) {
  size_t variables = 0;
  const char *name = NULL;
  cucurv_physics_get_variables(physics, &variables);
  if (variable < variables) cucurv_physics_get_primitive_name(physics, variable, &name);
  return name;
}

/* Returns how much, in whole characters and up to a limit, two names have in common at their start. */
static size_t common_length(const char *a, const char *b, size_t limit) {
  size_t common = 0;
  for (size_t k = 0; k <= limit; k++) {
    if ((a[k] & 0xc0) != 0x80) common = k;
    if (!a[k] || a[k] != b[k]) break;
  }
  return common;
}

/* A component joins the vector of its kind that lacks it and has the most similar name, or else the latest. */
static struct ccv_vector *find_home(struct ccv_vector *vectors, size_t count, int first_role, int direction,
                                    const char *name) {
  struct ccv_vector *home = NULL;
  for (size_t k = 0, best = 0; k < count; k++) {
    size_t common = common_length(vectors[k].lead, name, CCV_FIELD_NAME_SIZE);
    if (vectors[k].first_role != first_role || vectors[k].variable[direction] != CCV_ABSENT || common < best) continue;
    home = &vectors[k];
    best = common;
  }
  return home;
}

struct other_fields {
  size_t count;
  const char *const *names;
};

static bool is_taken(const cucurv_physics *physics, struct other_fields others, const struct ccv_vector *vectors,
                     size_t index) {
  const char *name = vectors[index].name;
  for (size_t k = 0; name_of(physics, k); k++)
    if (!strcmp(name_of(physics, k), name) || (k < index && !strcmp(vectors[k].name, name))) return true;
  for (size_t k = 0; k < others.count; k++)
    if (!strcmp(others.names[k], name)) return true;
  return false;
}

/* The name is what the components' names begin with, as in velocity, unless another field has that. */
static void give_name(const cucurv_physics *physics, struct other_fields others, struct ccv_vector *vectors,
                      size_t index) {
  struct ccv_vector *vector = &vectors[index];
  size_t stem = CCV_FIELD_NAME_SIZE;
  for (int d = 0; d < 3; d++)
    if (vector->variable[d] != CCV_ABSENT)
      stem = common_length(vector->lead, name_of(physics, vector->variable[d]), stem);
  while (stem && strchr("_-. ([", vector->lead[stem - 1])) stem--;
  (void)snprintf(vector->name, CCV_FIELD_NAME_SIZE, "%.*s", (int)stem, vector->lead);
  for (int attempt = 1; !*vector->name || is_taken(physics, others, vectors, index); attempt++)
    (void)snprintf(vector->name, CCV_FIELD_NAME_SIZE, attempt == 1 ? "%s_vector" : "%s_vector_%d", vector->lead,
                   attempt);
}

static bool is_component(int role, int *first_role, int *direction) {
  static const int ROLES[][3] = {{CUCURV_ROLE_MOMENTUM_1, CUCURV_ROLE_MOMENTUM_2, CUCURV_ROLE_MOMENTUM_3},
                                 {CUCURV_ROLE_VECTOR_1, CUCURV_ROLE_VECTOR_2, CUCURV_ROLE_VECTOR_3},
                                 {CUCURV_ROLE_PSEUDOVECTOR_1, CUCURV_ROLE_PSEUDOVECTOR_2, CUCURV_ROLE_PSEUDOVECTOR_3}};
  for (size_t kind = 0; kind < sizeof ROLES / sizeof *ROLES; kind++) {
    *first_role = ROLES[kind][0];
    for (*direction = 0; *direction < 3; ++*direction)
      if (ROLES[kind][*direction] == role) return true;
  }
  return false;
}

size_t ccv_find_vectors(const cucurv_physics *physics, size_t n, const char *const *names, struct ccv_vector *vectors) {
  size_t count = 0;
  for (size_t k = 0; name_of(physics, k); k++) {
    int role = CUCURV_ROLE_SCALAR;
    cucurv_physics_get_role(physics, k, &role);
    int first_role = 0, direction = 0, lowest = 0;
    if (!is_component(role, &first_role, &direction)) continue;
    struct ccv_vector *home = find_home(vectors, count, first_role, direction, name_of(physics, k));
    if (!home) {
      home = &vectors[count++];
      *home = (struct ccv_vector){.first_role = first_role, .variable = {CCV_ABSENT, CCV_ABSENT, CCV_ABSENT}};
    }
    home->variable[direction] = k;
    while (lowest < direction && home->variable[lowest] == CCV_ABSENT) lowest++;
    home->lead = name_of(physics, home->variable[lowest]);
  }
  for (size_t k = 0; k < count; k++) give_name(physics, (struct other_fields){n, names}, vectors, k);
  return count;
}
