#include "contents.h"

#include "failure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESH_DATASETS = 5, CHUNK_WIDTH = 256, CHUNK_CELLS = 8192 };

int ccv_h5_survey(const cucurv_state *state, struct contents *contents) {
  *contents = (struct contents){.state = state};
  TRY(cucurv_state_get_scheme(state, &contents->scheme));
  TRY(cucurv_scheme_get_mesh(contents->scheme, &contents->mesh));
  TRY(cucurv_scheme_get_physics(contents->scheme, &contents->physics));
  TRY(cucurv_scheme_get_variant(contents->scheme, &contents->variant));
  TRY(cucurv_scheme_get_body_count(contents->scheme, &contents->bodies));
  TRY(cucurv_physics_get_variables(contents->physics, &contents->variables));
  TRY(cucurv_mesh_get_geometry(contents->mesh, &contents->geometry));
  TRY(cucurv_mesh_get_cells(contents->mesh, contents->count));
  TRY(cucurv_mesh_get_block(contents->mesh, contents->first, contents->whole));
  contents->cells = contents->count[0] * contents->count[1];
  contents->is_split = contents->count[0] != contents->whole[0] || contents->count[1] != contents->whole[1];
  contents->leads = contents->first[0] == 0 && contents->first[1] == 0;
  return 0;
}

/* Writes as %XX the bytes to which HDF5's paths or XDMF's references give a meaning, or that their readers trim. */
void ccv_h5_make_path(const char *group, const char *name, char *path, size_t size) {
  size_t length = (size_t)snprintf(path, size, "/%s/", group);
  for (const char *byte = name; *byte; byte++) {
    bool special = strchr("%/:|\" ", *byte) || !strcmp(name, ".");
    length += (size_t)snprintf(path + length, size - length, special ? "%%%02X" : "%c", (unsigned char)*byte);
  }
}

/* Returns the length of the fewest equal pieces that cover an extent. */
static size_t divide(size_t extent, size_t longest) {
  const size_t pieces = (extent + longest - 1) / longest;
  return (extent + pieces - 1) / pieces;
}

static struct dataset *add(struct contents *contents, enum quantity quantity, const char *group, const char *name) {
  struct dataset *dataset = &contents->dataset[contents->datasets++];
  dataset->quantity = quantity;
  dataset->components = quantity == VECTOR || quantity == SCALE_FACTORS || quantity == POINTS ? 3 : 1;
  for (int d = 0; d < 2; d++) dataset->extent[d] = contents->whole[d] + (quantity == POINTS);
  dataset->chunk[0] = divide(dataset->extent[0], CHUNK_WIDTH);
  dataset->chunk[1] = divide(dataset->extent[1], CHUNK_CELLS / dataset->chunk[0]);
  (void)snprintf(dataset->name, sizeof dataset->name, "%s", name);
  ccv_h5_make_path(group, name, dataset->path, sizeof dataset->path);
  return dataset;
}

static int add_variables(struct contents *contents) {
  const char *name = NULL;
  for (size_t k = 0; k < contents->variables; k++) {
    TRY(cucurv_physics_get_conserved_name(contents->physics, contents->variant, k, &name));
    add(contents, CONSERVED, "conserved", name)->variable[0] = k;
  }
  for (size_t k = 0; k < contents->variables; k++) {
    TRY(cucurv_physics_get_primitive_name(contents->physics, k, &name));
    add(contents, PRIMITIVE, "primitive", name)->variable[0] = k;
  }
  return 0;
}

static int add_vectors(struct contents *contents) {
  struct ccv_vector *vectors = calloc(contents->variables, sizeof *vectors);
  if (!vectors) return FAIL_MEMORY();
  for (size_t k = 0, count = ccv_find_vectors(contents->physics, 0, NULL, vectors); k < count; k++)
    memcpy(add(contents, VECTOR, "cartesian", vectors[k].name)->variable, vectors[k].variable,
           sizeof vectors->variable);
  free(vectors);
  return 0;
}

int ccv_h5_list_datasets(struct contents *contents) {
  contents->dataset = calloc(3 * contents->variables + MESH_DATASETS, sizeof *contents->dataset);
  if (!contents->dataset) return FAIL_MEMORY();
  TRY(add_variables(contents));
  TRY(add_vectors(contents));
  add(contents, CENTRE_X1, "mesh", "x1");
  add(contents, CENTRE_X2, "mesh", "x2");
  add(contents, SCALE_FACTORS, "mesh", "scale_factors");
  add(contents, VOLUME, "mesh", "volume");
  add(contents, POINTS, "mesh", "points");
  return 0;
}
