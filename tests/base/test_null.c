/* Every function refuses NULL for each pointer that it needs. */
#include "audit.h"
#include "flows.h"

static struct run run;
static int turn, place, number;
static size_t size, sizes[2] = {4, 4}, origin[2];
static int64_t count;
static double in[256], out[256], zeros[3];
static const char *text;

/* Marks the pointers of a call: the one whose turn it is becomes NULL. */
#define P(pointer) (unless_its_turn() ? (pointer) : NULL)
/* Makes the call once for each marked pointer. */
#define NEEDS(call) while (refuses_next((call), #call))

static int unless_its_turn(void) { return place++ != turn; }

static int refuses_next(int status, const char *call) {
  ck_assert_msg(status == CUCURV_ERROR_ARGUMENT && strstr(cucurv_last_error(), "NULL"), "%s gave %d \"%s\" in turn %d",
                call, status, cucurv_last_error(), turn);
  cucurv_set_last_error("");
  turn = (turn + 1) % place, place = 0;
  return turn;
}

static void set_up(void) {
  run = run_create(closed_box(POLAR, 4, 4));
  start_at_rest(&run);
  run_steps(&run, 1);
  for (int i = 0; i < COUNT(in); i++) in[i] = 1;
}

static void tear_down(void) { run_destroy(&run); }

START_TEST(geometry_functions_refuse_null) {
  cucurv_geometry *geometry = NULL;
  REFUSED(cucurv_geometry_create(NULL, NULL, &geometry), "NULL");
  NEEDS(cucurv_geometry_create_cartesian(P(&geometry)));
  NEEDS(cucurv_geometry_create_polar(P(&geometry)));
  NEEDS(cucurv_geometry_create_cylindrical(P(&geometry)));
  NEEDS(cucurv_geometry_create_spherical(P(&geometry)));
  NEEDS(cucurv_geometry_create_oblate(1, P(&geometry)));
  NEEDS(cucurv_geometry_create_prolate(1, P(&geometry)));
  REFUSED(cucurv_geometry_create_stretched(run.geometry, 0, NULL, NULL, &geometry), "NULL");
  NEEDS(cucurv_geometry_create_spaced(P(run.geometry), 0, CUCURV_SPACING_SINH, 1, P(&geometry)));
  REFUSED(cucurv_geometry_create_spaced_callback(run.geometry, 0, NULL, NULL, &geometry), "NULL");
  NEEDS(cucurv_geometry_create_logarithmic(P(run.geometry), 0, P(&geometry)));
  NEEDS(cucurv_geometry_create_sinh(P(run.geometry), 0, 1, P(&geometry)));
  REFUSED(cucurv_geometry_set_position(NULL, NULL, NULL), "NULL");
  NEEDS(cucurv_geometry_get_scale_factors(P(run.geometry), 1, P(in), P(in), P(out)));
  NEEDS(cucurv_geometry_get_positions(P(run.geometry), 1, P(in), P(in), out, NULL));
}
END_TEST

START_TEST(body_functions_refuse_null) {
  NEEDS(cucurv_scheme_add_body(P(run.scheme), 1, P(zeros), P(zeros), 1, P(&size)));
  REFUSED(cucurv_scheme_list_settings(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_state_list_settings(run.state, NULL, NULL), "NULL");
  NEEDS(cucurv_scheme_set_host_setting(P(run.scheme), P("a"), P("1")));
  NEEDS(cucurv_state_set_integrator_setting(P(run.state), P("integrator.a"), P("1")));
  NEEDS(cucurv_scheme_get_body_count(P(run.scheme), P(&size)));
  NEEDS(cucurv_scheme_get_body_softening(P(run.scheme), 0, P(out)));
  NEEDS(cucurv_scheme_set_body_softening_law(P(run.scheme), 0, 1, 0));
  NEEDS(cucurv_scheme_get_body_softening_law(P(run.scheme), 0, P(out), P(out)));
  NEEDS(cucurv_scheme_set_body_hill_taper(P(run.scheme), 0, 0));
  NEEDS(cucurv_scheme_get_body_hill_taper(P(run.scheme), 0, P(out)));
  NEEDS(cucurv_state_compute_force_on_gas(P(run.state), 0, P(out)));
  NEEDS(cucurv_scheme_set_body_growth_time(P(run.scheme), 0, 1));
  NEEDS(cucurv_scheme_get_body_growth_time(P(run.scheme), 0, P(out)));
  NEEDS(cucurv_scheme_set_body_feels_gas(P(run.scheme), 0, 1));
  NEEDS(cucurv_scheme_get_body_feels_gas(P(run.scheme), 0, P(&number)));
  NEEDS(cucurv_scheme_set_indirect_term(P(run.scheme), 1));
  NEEDS(cucurv_scheme_get_indirect_term(P(run.scheme), P(&number)));
  NEEDS(cucurv_state_set_body(P(run.state), 0, 1, P(zeros), P(zeros)));
  NEEDS(cucurv_state_get_body(P(run.state), 0, P(out), P(out), P(out)));
  NEEDS(cucurv_state_compute_body_force(P(run.state), 0, P(out)));
}
END_TEST

START_TEST(mesh_functions_refuse_null) {
  cucurv_mesh *mesh = NULL;
  cucurv_geometry *geometry = NULL;
  NEEDS(cucurv_mesh_create(P(run.geometry), P(sizes), P(zeros), P(in), 0, P(&mesh)));
  REFUSED(cucurv_mesh_create_block(run.geometry, sizes, zeros, in, 0, origin, sizes, NULL, NULL, NULL, NULL, &mesh),
          "NULL");
  NEEDS(cucurv_mesh_get_geometry(P(run.mesh), P(&geometry)));
  NEEDS(cucurv_mesh_get_cells(P(run.mesh), P(sizes)));
  NEEDS(cucurv_mesh_get_block(P(run.mesh), P(origin), P(sizes)));
  NEEDS(cucurv_mesh_get_bounds(P(run.mesh), P(out), P(out)));
  NEEDS(cucurv_mesh_get_spacing(P(run.mesh), 0, P(&number), P(out)));
  NEEDS(cucurv_mesh_get_quadrature(P(run.mesh), P(&number)));
  NEEDS(cucurv_mesh_get_centres(P(run.mesh), P(out), P(out)));
  NEEDS(cucurv_mesh_get_corners(P(run.mesh), P(out), P(out)));
  NEEDS(cucurv_mesh_get_volumes(P(run.mesh), P(out)));
  NEEDS(cucurv_mesh_reduce(P(run.mesh), CUCURV_REDUCTION_SUM, 1, P(out)));
  NEEDS(cucurv_mesh_agree(P(run.mesh), 0));
}
END_TEST

START_TEST(physics_functions_refuse_null) {
  cucurv_physics *physics = NULL;
  NEEDS(cucurv_physics_create_euler(1.4, P(&physics)));
  NEEDS(cucurv_physics_create_euler_rotating(1.4, P(&physics)));
  NEEDS(cucurv_physics_create_isothermal(1.4, P(&physics)));
  NEEDS(cucurv_physics_create_isothermal_rotating(1.4, P(&physics)));
  NEEDS(cucurv_physics_create(1, P(&physics)));
  OK(cucurv_physics_create(1, &physics));
  REFUSED(cucurv_physics_set_sound_speed_profile(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_physics_set_flux(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_physics_set_flux(physics, NULL, NULL), "NULL");
  REFUSED(cucurv_physics_set_eigenvalues(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_physics_set_eigenvalues(physics, NULL, NULL), "NULL");
  REFUSED(cucurv_physics_set_geometric_source(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_physics_set_admissible(NULL, NULL, NULL), "NULL");
  NEEDS(cucurv_physics_set_batch_size(P(physics), 100));
  REFUSED(cucurv_physics_set_conversions(NULL, NULL, NULL, NULL), "NULL");
  NEEDS(cucurv_physics_set_variable(P(physics), 0, CUCURV_ROLE_DENSITY, P("mass"), P("density")));
  OK(cucurv_physics_set_variable(physics, 0, CUCURV_ROLE_DENSITY, "mass", "density"));
  NEEDS(cucurv_physics_add_tracer(P(physics), P("dye")));
  NEEDS(cucurv_physics_add_tracer_group(P(physics), 2, P(sizes)));
  NEEDS(cucurv_physics_get_tracer_group(P(physics), 0, P(&number)));
  NEEDS(cucurv_physics_get_equations(P(physics), P(&number)));
  NEEDS(cucurv_physics_get_variables(P(physics), P(&size)));
  NEEDS(cucurv_physics_get_gamma(P(physics), P(out)));
  NEEDS(cucurv_physics_get_sound_speed(P(physics), P(out)));
  NEEDS(cucurv_physics_get_role(P(physics), 0, P(&number)));
  NEEDS(cucurv_physics_get_primitive_name(P(physics), 0, P(&text)));
  NEEDS(cucurv_physics_get_conserved_name(P(physics), 0, 0, P(&text)));
  cucurv_physics_destroy(physics);
}
END_TEST

START_TEST(scheme_functions_refuse_null) {
  cucurv_scheme *scheme = NULL;
  cucurv_mesh *mesh = NULL;
  cucurv_physics *physics = NULL;
  NEEDS(cucurv_scheme_create(P(run.mesh), P(run.physics), 0, P(&scheme)));
  NEEDS(cucurv_scheme_set_theta(P(run.scheme), 1));
  NEEDS(cucurv_scheme_set_reconstruction(P(run.scheme), 0));
  NEEDS(cucurv_scheme_get_reconstruction(P(run.scheme), P(&number)));
  NEEDS(cucurv_scheme_set_flux(P(run.scheme), 0));
  NEEDS(cucurv_scheme_set_threads(P(run.scheme), 1));
  NEEDS(cucurv_scheme_set_equilibrium(P(run.scheme), in));
  NEEDS(cucurv_scheme_set_floor(P(run.scheme), 0, 1));
  NEEDS(cucurv_scheme_set_entropy_rescue(P(run.scheme), 1));
  NEEDS(cucurv_scheme_get_mesh(P(run.scheme), P(&mesh)));
  NEEDS(cucurv_scheme_get_physics(P(run.scheme), P(&physics)));
  NEEDS(cucurv_scheme_get_variant(P(run.scheme), P(&number)));
  NEEDS(cucurv_scheme_get_flux(P(run.scheme), P(&number)));
  NEEDS(cucurv_scheme_get_threads(P(run.scheme), P(&number)));
  NEEDS(cucurv_scheme_get_entropy_rescue(P(run.scheme), P(&number)));
  NEEDS(cucurv_scheme_get_theta(P(run.scheme), P(out)));
  NEEDS(cucurv_scheme_get_floor(P(run.scheme), 0, P(out)));
  NEEDS(cucurv_scheme_get_kernel(P(run.scheme), P(&text)));
  NEEDS(cucurv_scheme_compute_rhs(P(run.scheme), 0, P(in), P(out)));
  NEEDS(cucurv_scheme_compute_stable_step(P(run.scheme), 0, P(in), 0.4, P(out)));
}
END_TEST

START_TEST(boundary_functions_refuse_null) {
  NEEDS(cucurv_scheme_set_boundary(P(run.scheme), 0, 0));
  NEEDS(cucurv_scheme_set_boundary_part(P(run.scheme), 1, 0, 2, 0));
  NEEDS(cucurv_scheme_set_boundary_state(P(run.scheme), 1, 0, 2, CUCURV_BOUNDARY_INFLOW, P(in)));
  REFUSED(cucurv_scheme_set_boundary_callback(NULL, 1, 0, 2, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_set_boundary_callback(run.scheme, 1, 0, 2, NULL, NULL), "NULL");
  NEEDS(cucurv_scheme_get_boundary(P(run.scheme), 0, 0, P(&number)));
  NEEDS(cucurv_scheme_get_boundary_faces(P(run.scheme), 1, 0, 2, P(&(size_t){0}), P(&(size_t){0})));
  NEEDS(cucurv_scheme_get_boundary_rates(P(run.scheme), 0, P(out)));
}
END_TEST

START_TEST(source_functions_refuse_null) {
  REFUSED(cucurv_scheme_add_source(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_source(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_split_source(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_split_source(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_relaxation(NULL, run.field, 1, (int[]){0}, run.field), "NULL");
  REFUSED(cucurv_scheme_add_relaxation(run.scheme, NULL, 1, (int[]){0}, run.field), "NULL");
  REFUSED(cucurv_scheme_add_relaxation(run.scheme, run.field, 1, NULL, run.field), "NULL");
  REFUSED(cucurv_scheme_add_relaxation(run.scheme, run.field, 1, (int[]){0}, NULL), "NULL");
  REFUSED(cucurv_scheme_add_cooling(NULL, 2, run.field, run.field), "NULL");
  REFUSED(cucurv_scheme_add_cooling(run.scheme, 2, NULL, run.field), "NULL");
  REFUSED(cucurv_scheme_add_cooling(run.scheme, 2, run.field, NULL), "NULL");
  REFUSED(cucurv_scheme_add_potential(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_potential(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_block_source(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_block_source(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_block_potential(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_block_potential(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_moving_potential(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_add_moving_potential(run.scheme, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_set_viscosity_callback(NULL, NULL, NULL), "NULL");
  REFUSED(cucurv_scheme_set_viscosity_callback(run.scheme, NULL, NULL), "NULL");
  NEEDS(cucurv_scheme_add_uniform_gravity(P(run.scheme), P(in)));
  NEEDS(cucurv_scheme_add_point_mass(P(run.scheme), 1, P(in), 1));
  NEEDS(cucurv_scheme_set_shearing_sheet(P(run.scheme), 0, 0));
  NEEDS(cucurv_scheme_get_shearing_sheet(P(run.scheme), P(out), P(out)));
  NEEDS(cucurv_scheme_set_gravitational_constant(P(run.scheme), 1));
  NEEDS(cucurv_scheme_get_gravitational_constant(P(run.scheme), P(out)));
  NEEDS(cucurv_scheme_set_self_gravity_callback(P(run.scheme), NULL, NULL, NULL, NULL));
  NEEDS(cucurv_scheme_get_self_gravity(P(run.scheme), P(&text)));
  NEEDS(cucurv_scheme_set_rotating_frame(P(run.scheme), 1));
  NEEDS(cucurv_scheme_get_rotating_frame(P(run.scheme), P(out)));
  NEEDS(cucurv_scheme_set_viscosity(P(run.scheme), 1));
  NEEDS(cucurv_scheme_set_alpha_viscosity(P(run.scheme), 1, 1));
}
END_TEST

START_TEST(state_functions_refuse_null) {
  cucurv_state *state = NULL;
  cucurv_scheme *scheme = NULL;
  const ptrdiff_t strides[3] = {1, 4, 16};
  NEEDS(cucurv_state_create(P(run.scheme), P(&state)));
  ck_assert_int_eq(cucurv_state_set_detached(NULL, 1), CUCURV_ERROR_ARGUMENT);
  NEEDS(cucurv_state_create_wrapped(P(run.scheme), P(out), P(strides), P(&state)));
  NEEDS(cucurv_state_set_primitive(P(run.state), P(in)));
  NEEDS(cucurv_state_set_conserved(P(run.state), P(in)));
  NEEDS(cucurv_state_get_primitive(P(run.state), P(out)));
  NEEDS(cucurv_state_get_conserved(P(run.state), P(out)));
  NEEDS(cucurv_state_get_time(P(run.state), P(out)));
  NEEDS(cucurv_state_get_totals(P(run.state), P(out)));
  NEEDS(cucurv_state_set_time(P(run.state), 0));
  NEEDS(cucurv_state_get_start_time(P(run.state), P(out)));
  NEEDS(cucurv_state_set_counter(P(run.state), 0, 0));
  NEEDS(cucurv_state_get_counter(P(run.state), 0, P(&count)));
  NEEDS(cucurv_state_set_budget(P(run.state), 0, P(in)));
  NEEDS(cucurv_state_get_budget(P(run.state), 0, P(out)));
  NEEDS(cucurv_state_get_scheme(P(run.state), P(&scheme)));
}
END_TEST

START_TEST(integrator_functions_refuse_null) {
  cucurv_integrator *integrator = NULL;
  NEEDS(cucurv_integrator_create(P(run.scheme), CUCURV_METHOD_EULER, P(&integrator)));
  NEEDS(cucurv_integrator_set_cfl(P(run.integrator), 1));
  NEEDS(cucurv_integrator_set_min_step(P(run.integrator), 1));
  NEEDS(cucurv_integrator_set_ring_averaging(P(run.integrator), 1));
  NEEDS(cucurv_integrator_set_orbital_advection(P(run.integrator), 1));
  NEEDS(cucurv_integrator_set_hook(P(run.integrator), NULL, NULL));
  NEEDS(cucurv_integrator_get_method(P(run.integrator), P(&number)));
  NEEDS(cucurv_integrator_get_scheme(P(run.integrator), P(&run.scheme)));
  NEEDS(cucurv_integrator_get_min_step(P(run.integrator), P(out)));
  NEEDS(cucurv_integrator_get_ring_averaging(P(run.integrator), P(&number)));
  NEEDS(cucurv_integrator_get_orbital_advection(P(run.integrator), P(&number)));
  NEEDS(cucurv_integrator_get_cfl(P(run.integrator), P(out)));
  NEEDS(cucurv_integrator_get_limiting_cell(P(run.integrator), P(sizes)));
  NEEDS(cucurv_integrator_step(P(run.integrator), P(run.state), 1, NULL));
  NEEDS(cucurv_integrator_advance(P(run.integrator), P(run.state), 1));
}
END_TEST

START_TEST(diagnostic_functions_refuse_null) {
  NEEDS(cucurv_mesh_compute_integral(P(run.mesh), P(in), P(out)));
  NEEDS(cucurv_scheme_compute_imbalance(P(run.scheme), P(out), P(out), P((size_t[2]){0})));
  NEEDS(cucurv_scheme_compute_gradient_size(P(run.scheme), P(in), P(out)));
  NEEDS(cucurv_state_compute_extrema(P(run.state), P(out), P(out)));
  NEEDS(cucurv_state_compute_vorticity(P(run.state), P(out)));
  NEEDS(cucurv_state_compute_vortensity(P(run.state), P(out)));
  NEEDS(cucurv_state_compute_ring_fluxes(P(run.state), P(out), P(out)));
  NEEDS(cucurv_mesh_compute_ring_means(P(run.mesh), P(in), P(out)));
  NEEDS(cucurv_state_compute_specific_angular_momentum(P(run.state), P(out)));
  NEEDS(cucurv_state_compute_angular_momentum(P(run.state), P(out)));
  NEEDS(cucurv_state_compute_potential(P(run.state), P(out)));
  NEEDS(cucurv_state_compute_potential_energy(P(run.state), P(out)));
  NEEDS(cucurv_state_compute_mass_spectrum(P(run.state), 1, P(in), P(out)));
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_test(tests, geometry_functions_refuse_null);
  tcase_add_test(tests, mesh_functions_refuse_null);
  tcase_add_test(tests, physics_functions_refuse_null);
  tcase_add_test(tests, scheme_functions_refuse_null);
  tcase_add_test(tests, boundary_functions_refuse_null);
  tcase_add_test(tests, source_functions_refuse_null);
  tcase_add_test(tests, body_functions_refuse_null);
  tcase_add_test(tests, state_functions_refuse_null);
  tcase_add_test(tests, integrator_functions_refuse_null);
  tcase_add_test(tests, diagnostic_functions_refuse_null);
  return run_tests("null", tests);
}
