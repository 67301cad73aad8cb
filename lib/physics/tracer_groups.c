/* Which tracers add up. */
#include "physics/physics.h"

int cucurv_physics_add_tracer_group(cucurv_physics *physics, size_t n, const size_t *variables) {
  NOT_NULL(physics);
  NOT_NULL(variables);
  TRY(ccv_physics_require_unused(physics));
  REQUIRE(n >= 2, "a group needs at least two tracers, not %zu", n);
  for (size_t k = 0; k < n; k++) {
    TRY(ccv_physics_require_variable(physics, variables[k]));
    const struct ccv_variable *variable = &physics->variable[variables[k]];
    REQUIRE(variable->role == CUCURV_ROLE_TRACER, "%s is no tracer, so it cannot be in a group", variable->primitive);
    REQUIRE(!variable->group, "tracer %s is in a group already", variable->primitive);
    for (size_t other = 0; other < k; other++)
      REQUIRE(variables[other] != variables[k], "the group names tracer %s twice", variable->primitive);
  }
  physics->named_groups++;
  for (size_t k = 0; k < n; k++) physics->variable[variables[k]].group = physics->named_groups;
  return CUCURV_OK;
}

int cucurv_physics_get_tracer_group(const cucurv_physics *physics, size_t variable, int *group) {
  NOT_NULL(physics);
  NOT_NULL(group);
  TRY(ccv_physics_require_variable(physics, variable));
  *group = physics->variable[variable].group - 1;
  return CUCURV_OK;
}

struct ccv_tracer_groups ccv_list_tracer_groups(const cucurv_physics *physics, struct ccv_pool *pool) {
  const ptrdiff_t tracers = physics->variables - physics->own;
  struct ccv_tracer_groups groups = {0, ccv_pool_take(pool, (size_t)physics->named_groups + 1, sizeof *groups.group)};
  ptrdiff_t *members = ccv_pool_take(pool, (size_t)tracers, sizeof *members);
  for (int number = 0; !pool->status && number <= physics->named_groups; number++) {
    struct ccv_tracer_group group = {.tracer = members, .is_named = number > 0};
    for (ptrdiff_t tracer = 0; tracer < tracers; tracer++)
      if (physics->variable[physics->own + tracer].group == number) members[group.count++] = tracer;
    members += group.count;
    if (group.count > 1) groups.group[groups.count++] = group;
  }
  return groups;
}
