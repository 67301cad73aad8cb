/* The names and roles of a physics's variables, and its tracers. */
#include "physics/physics.h"

#include "base/memory.h"

#include <cucurv/scheme.h>
#include <stdio.h>
#include <string.h>

const struct ccv_role_traits ccv_role_traits[CCV_ROLES] = {
    [CUCURV_ROLE_PSEUDOSCALAR] = {.is_pseudo = true},
    [CUCURV_ROLE_MOMENTUM_1] = {.is_vector = true, .is_momentum = true, .component = 0},
    [CUCURV_ROLE_MOMENTUM_2] = {.is_vector = true, .is_momentum = true, .component = 1},
    [CUCURV_ROLE_MOMENTUM_3] = {.is_vector = true, .is_momentum = true, .component = 2},
    [CUCURV_ROLE_VECTOR_1] = {.is_vector = true, .component = 0},
    [CUCURV_ROLE_VECTOR_2] = {.is_vector = true, .component = 1},
    [CUCURV_ROLE_VECTOR_3] = {.is_vector = true, .component = 2},
    [CUCURV_ROLE_PSEUDOVECTOR_1] = {.is_vector = true, .is_pseudo = true, .component = 0},
    [CUCURV_ROLE_PSEUDOVECTOR_2] = {.is_vector = true, .is_pseudo = true, .component = 1},
    [CUCURV_ROLE_PSEUDOVECTOR_3] = {.is_vector = true, .is_pseudo = true, .component = 2},
};

int ccv_physics_require_variable(const cucurv_physics *physics, size_t variable) {
  REQUIRE(variable < (size_t)physics->variables, "there is no variable %zu: the physics has %td, counted from 0",
          variable, physics->variables);
  return CUCURV_OK;
}

static const char *conserved_name(const cucurv_physics *physics, int variant, ptrdiff_t k) {
  bool is_angular = physics->eos && k == physics->momentum[2] && variant == CUCURV_VARIANT_BALANCED;
  return is_angular ? "angular_momentum" : physics->variable[k].conserved;
}

static int check_names(const cucurv_physics *physics, ptrdiff_t variable, const char *conserved,
                       const char *primitive) {
  TRY(ccv_check_name(conserved));
  TRY(ccv_check_name(primitive));
  for (ptrdiff_t k = 0; k < physics->variables; k++) {
    if (k == variable) continue;
    REQUIRE(strcmp(conserved, physics->variable[k].conserved) != 0 &&
                strcmp(conserved, conserved_name(physics, CUCURV_VARIANT_BALANCED, k)) != 0,
            "variable %td already has the name \"%s\"", k, conserved);
    REQUIRE(strcmp(primitive, physics->variable[k].primitive) != 0, "variable %td already has the name \"%s\"", k,
            primitive);
  }
  return CUCURV_OK;
}

static void describe(struct ccv_variable *variable, int role, const char *conserved, const char *primitive) {
  struct ccv_variable made = {.role = role}; /* a name may be the old one itself */
  (void)snprintf(made.conserved, sizeof made.conserved, "%s", conserved);
  (void)snprintf(made.primitive, sizeof made.primitive, "%s", primitive);
  *variable = made;
}

/* Where the physics notes which variable has a role that only one can have, or NULL. */
static ptrdiff_t *holder_of(cucurv_physics *physics, int role) {
  if (role == CUCURV_ROLE_DENSITY) return &physics->density;
  if (role == CUCURV_ROLE_ENERGY) return &physics->energy;
  return ccv_role_traits[role].is_momentum ? &physics->momentum[ccv_role_traits[role].component] : NULL;
}

int cucurv_physics_set_variable(cucurv_physics *physics, size_t variable, int role, const char *conserved_name,
                                const char *primitive_name) {
  NOT_NULL(physics);
  NOT_NULL(conserved_name);
  NOT_NULL(primitive_name);
  TRY(ccv_physics_require_unused(physics));
  TRY(ccv_physics_require_variable(physics, variable));
  const ptrdiff_t k = (ptrdiff_t)variable;
  REQUIRE(!physics->eos && k < physics->own,
          "the variables of a built-in gas, and tracers, keep their names and roles");
  REQUIRE(role >= 0 && role < CCV_ROLES, "%d is not a role", role);
  ptrdiff_t *holder = holder_of(physics, role);
  REQUIRE(role != CUCURV_ROLE_TRACER, "only cucurv_physics_add_tracer() gives the role of a tracer");
  REQUIRE(!holder || *holder == CCV_NONE || *holder == k, "variable %td already has role %d", *holder, role);
  TRY(check_names(physics, k, conserved_name, primitive_name));

  ptrdiff_t *former = holder_of(physics, physics->variable[k].role);
  if (former) *former = CCV_NONE;
  if (holder) *holder = k;
  describe(&physics->variable[k], role, conserved_name, primitive_name);
  return CUCURV_OK;
}

int cucurv_physics_add_tracer(cucurv_physics *physics, const char *name) {
  NOT_NULL(physics);
  NOT_NULL(name);
  TRY(ccv_physics_require_unused(physics));
  REQUIRE(physics->density != CCV_NONE,
          "a tracer needs a density to carry it; give that role with cucurv_physics_set_variable()");
  REQUIRE(physics->variables - physics->own < CCV_MOST_VARIABLES, "a physics has at most %d tracers",
          CCV_MOST_VARIABLES);
  TRY(check_names(physics, CCV_NONE, name, name));
  size_t count = (size_t)physics->variables;
  struct ccv_variable *grown = ccv_allocate(count + 1, sizeof *grown);
  if (!grown) return CUCURV_ERROR_MEMORY;
  describe(&grown[count], CUCURV_ROLE_TRACER, name, name);
  memcpy(grown, physics->variable, count * sizeof *grown);
  free(physics->variable);
  physics->variable = grown;
  physics->variables++;
  return CUCURV_OK;
}

int cucurv_physics_get_variables(const cucurv_physics *physics, size_t *variables) {
  NOT_NULL(physics);
  NOT_NULL(variables);
  *variables = (size_t)physics->variables;
  return CUCURV_OK;
}

int cucurv_physics_get_role(const cucurv_physics *physics, size_t variable, int *role) {
  NOT_NULL(physics);
  NOT_NULL(role);
  TRY(ccv_physics_require_variable(physics, variable));
  *role = physics->variable[variable].role;
  return CUCURV_OK;
}

int cucurv_physics_get_primitive_name(const cucurv_physics *physics, size_t variable, const char **name) {
  NOT_NULL(physics);
  NOT_NULL(name);
  TRY(ccv_physics_require_variable(physics, variable));
  *name = physics->variable[variable].primitive;
  return CUCURV_OK;
}

int cucurv_physics_get_conserved_name(const cucurv_physics *physics, int variant, size_t variable, const char **name) {
  NOT_NULL(physics);
  NOT_NULL(name);
  REQUIRE(variant == CUCURV_VARIANT_BALANCED || variant == CUCURV_VARIANT_PAPER, "%d is not a variant", variant);
  TRY(ccv_physics_require_variable(physics, variable));
  *name = conserved_name(physics, variant, (ptrdiff_t)variable);
  return CUCURV_OK;
}
