/* The handle of a physics, and the callbacks of a custom one. */
#include "physics/physics.h"

#include "base/memory.h"

#include <limits.h>
#include <stdio.h>

/* With so many values of the variables in a batch, its states and fluxes take some 32 kB. */
enum { VALUES_IN_BATCH = 576, LEAST_BATCH = 64 };

int cucurv_physics_create(size_t variables, cucurv_physics **physics) {
  NOT_NULL(physics);
  REQUIRE(variables >= 1 && variables <= CCV_MOST_VARIABLES, "a physics has 1 to %d variables, not %zu",
          CCV_MOST_VARIABLES, variables);
  cucurv_physics *made = ccv_allocate(1, sizeof *made);
  if (made) made->variable = ccv_allocate(variables, sizeof *made->variable);
  if (!made || !made->variable) {
    free(made);
    return CUCURV_ERROR_MEMORY;
  }
  made->own = made->variables = (ptrdiff_t)variables;
  made->batch_size = made->own * LEAST_BATCH < VALUES_IN_BATCH ? VALUES_IN_BATCH / made->own : LEAST_BATCH;
  made->density = made->energy = made->momentum[0] = made->momentum[1] = made->momentum[2] = CCV_NONE;
  for (size_t k = 0; k < variables; k++) {
    (void)snprintf(made->variable[k].conserved, CCV_NAME_SIZE, "u%zu", k);
    (void)snprintf(made->variable[k].primitive, CCV_NAME_SIZE, "u%zu", k);
  }
  *physics = made;
  return CUCURV_OK;
}

void cucurv_physics_destroy(cucurv_physics *physics) {
  if (!physics || !ccv_release(&physics->references)) return;
  free(physics->eos_data);
  free(physics->variable);
  free(physics);
}

int ccv_physics_require_unused(const cucurv_physics *physics) {
  REQUIRE(!physics->in_use, "a scheme already uses this physics; change it before cucurv_scheme_create()");
  return CUCURV_OK;
}

int ccv_physics_require_complete(const cucurv_physics *physics) {
  if (physics->eos) return CUCURV_OK;
  REQUIRE(physics->flux, "the physics has no flux; give it with cucurv_physics_set_flux()");
  REQUIRE(physics->eigenvalues, "the physics has no eigenvalues; give them with cucurv_physics_set_eigenvalues()");
  REQUIRE(physics->own == physics->variables || physics->density != CCV_NONE,
          "the physics has tracers but no density to carry them");
  return CUCURV_OK;
}

int ccv_physics_require_fluid(const cucurv_physics *physics, const char *purpose) {
  REQUIRE(physics->density != CCV_NONE && physics->momentum[0] != CCV_NONE && physics->momentum[1] != CCV_NONE,
          "%s needs a density and momenta along x1 and x2; give their roles with cucurv_physics_set_variable()",
          purpose);
  return CUCURV_OK;
}

static int require_open_to_callbacks(const cucurv_physics *physics) {
  REQUIRE(!physics->eos, "a built-in gas takes no callbacks; make a physics with cucurv_physics_create()");
  return ccv_physics_require_unused(physics);
}

int cucurv_physics_set_flux(cucurv_physics *physics, cucurv_flux_fn flux, void *user) {
  NOT_NULL(physics);
  NOT_NULL(flux);
  TRY(require_open_to_callbacks(physics));
  physics->flux = flux;
  physics->flux_user = user;
  return CUCURV_OK;
}

int cucurv_physics_set_eigenvalues(cucurv_physics *physics, cucurv_eigenvalues_fn eigenvalues, void *user) {
  NOT_NULL(physics);
  NOT_NULL(eigenvalues);
  TRY(require_open_to_callbacks(physics));
  physics->eigenvalues = eigenvalues;
  physics->eigenvalues_user = user;
  return CUCURV_OK;
}

int cucurv_physics_set_geometric_source(cucurv_physics *physics, cucurv_geometric_source_fn source, void *user) {
  NOT_NULL(physics);
  NOT_NULL(source);
  TRY(require_open_to_callbacks(physics));
  physics->source = source;
  physics->source_user = user;
  return CUCURV_OK;
}

int cucurv_physics_set_conversions(cucurv_physics *physics, cucurv_convert_fn to_primitive,
                                   cucurv_convert_fn to_conserved, void *user) {
  NOT_NULL(physics);
  NOT_NULL(to_primitive);
  NOT_NULL(to_conserved);
  TRY(require_open_to_callbacks(physics));
  physics->to_primitive = to_primitive;
  physics->to_conserved = to_conserved;
  physics->convert_user = user;
  return CUCURV_OK;
}

int cucurv_physics_set_admissible(cucurv_physics *physics, cucurv_admissible_fn admissible, void *user) {
  NOT_NULL(physics);
  NOT_NULL(admissible);
  TRY(require_open_to_callbacks(physics));
  physics->admissible = admissible;
  physics->admissible_user = user;
  return CUCURV_OK;
}

int cucurv_physics_set_batch_size(cucurv_physics *physics, size_t size) {
  NOT_NULL(physics);
  REQUIRE(size > 0, "a batch needs a size of at least 1");
  TRY(require_open_to_callbacks(physics));
  physics->batch_size = size < INT_MAX ? (ptrdiff_t)size : INT_MAX;
  return CUCURV_OK;
}

int cucurv_physics_get_equations(const cucurv_physics *physics, int *equations) {
  NOT_NULL(physics);
  NOT_NULL(equations);
  *equations = physics->equations;
  return CUCURV_OK;
}
