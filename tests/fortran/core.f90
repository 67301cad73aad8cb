! The module cucurv. The argument names the case to run.
module callbacks
  use fixture
  implicit none
contains

  ! Linear advection: variable k moves along x1 at the speed k + 1.
  integer(c_int) function flux(user, direction, n, x1, x2, primitive, conserved, fluxes) bind(c)
    type(c_ptr), value :: user
    integer(c_int), value :: direction
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x1(n), x2(n)
    type(c_ptr), intent(in) :: primitive(*), conserved(*), fluxes(*)
    integer :: k
    do k = 0, 1
      cucurv_array(fluxes, k, n) = merge(k + 1, 0, direction == CUCURV_DIRECTION_X1) * cucurv_array(conserved, k, n)
    end do
    flux = 0
  end function

  integer(c_int) function speeds(user, direction, n, x1, x2, primitive, conserved, least, greatest) bind(c)
    type(c_ptr), value :: user
    integer(c_int), value :: direction
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x1(n), x2(n)
    type(c_ptr), intent(in) :: primitive(*), conserved(*)
    real(c_double), intent(inout) :: least(n), greatest(n)
    least = 0
    greatest = 2
    speeds = 0
  end function

  integer(c_int) function stop_at_three(user, handle, dt) bind(c)
    type(c_ptr), value :: user, handle
    real(c_double), value :: dt
    integer(c_int64_t) :: steps
    real(c_double), pointer :: elapsed
    call c_f_pointer(user, elapsed)
    elapsed = elapsed + dt
    call ok(cucurv_state_get_counter(cucurv_state(handle), CUCURV_COUNTER_STEPS, steps))
    stop_at_three = merge(1, 0, steps >= 3)
  end function

  integer(c_int) function push(user, time, duration, n, x1, x2, primitive, conserved) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: time, duration
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x1(n), x2(n)
    type(c_ptr), intent(in) :: primitive(*), conserved(*)
    cucurv_array(conserved, 1, n) = cucurv_array(conserved, 1, n) + duration * (time + duration / 2)
    push = 0
  end function
end module

program core
  use callbacks
  implicit none
  select case (case_name())
  case ("texts_cross_in_both_directions"); call texts()
  case ("a_body_circles_a_point_mass"); call orbit()
  case ("optional_results_may_be_left_out"); call optional_results()
  case ("sizes_and_switches_are_plain_fortran"); call sizes_and_switches()
  case ("any_section_is_stepped_in_place"); call sections()
  case ("an_array_of_the_wrong_shape_is_refused"); call wrong_shape()
  case ("a_physics_from_callbacks_has_the_exact_rate"); call custom_physics()
  case ("a_hook_sees_the_state_and_can_be_removed"); call hook()
  case ("a_series_takes_named_fields"); call series()
  case ("a_logarithmic_spacing_shows_r"); call spaced()
  case ("split_terms_have_their_closed_forms"); call split_terms()
  case default; error stop "no such case"
  end select
contains

  subroutine texts()
    character(20) :: padded = "dye"
    character(:), allocatable :: name
    call expect(len(cucurv_last_error()) == 0, "there is no error at first")
    call expect(cucurv_version() / 100 == 100 * CUCURV_VERSION_MAJOR + CUCURV_VERSION_MINOR, "the versions agree")
    call refused(cucurv_physics_create_euler(1d0, physics), "gamma")
    call ok(cucurv_physics_create_euler(1.4d0, physics))
    call ok(cucurv_physics_add_tracer(physics, padded))
    call ok(cucurv_physics_get_primitive_name(physics, 4, name))
    call expect(name == "dye" .and. len(name) == 3, "a name comes back without padding")
    call cucurv_physics_destroy(physics)
    call expect(.not. c_associated(physics%ptr), "a destroyed handle is null")
    call cucurv_physics_destroy(physics)
  end subroutine

  subroutine optional_results()
    real(c_double) :: position(3), basis(3, 3), dt, time
    call ok(cucurv_geometry_create_polar(geometry))
    call ok(cucurv_geometry_get_positions(geometry, 1, [2d0], [0.5d0], position))
    call ok(cucurv_geometry_get_positions(geometry, 1, [2d0], [0.5d0], basis=basis))
    call expect(norm2(position - 2 * [cos(0.5d0), sin(0.5d0), 0d0]) < 1d-15, "the position is polar")
    call expect(norm2(basis(:, 2) - [-sin(0.5d0), cos(0.5d0), 0d0]) < 1d-15, "the basis is polar")
    call cucurv_geometry_destroy(geometry)
    call assemble()
    call stir()
    call ok(cucurv_scheme_set_equilibrium(scheme))
    call ok(cucurv_integrator_step(integrator, state, 0.5d0**10))
    call ok(cucurv_integrator_step(integrator, state, 0.5d0**11, dt))
    call ok(cucurv_state_get_time(state, time))
    call expect(dt == 0.5d0**11 .and. time == 3 * dt, "both steps were made")
  end subroutine

  subroutine spaced()
    type(cucurv_geometry) :: polar
    real(c_double) :: r(4, 2), phi(4, 2), length
    integer(c_int) :: kind
    call ok(cucurv_geometry_create_polar(polar))
    call ok(cucurv_geometry_create_spaced(polar, CUCURV_DIRECTION_X1, CUCURV_SPACING_LOGARITHMIC, 0d0, geometry))
    call ok(cucurv_mesh_create(geometry, [3, 1], [1d0, 0d0], [8d0, 1d0], CUCURV_QUADRATURE_MIDPOINT, mesh))
    call ok(cucurv_mesh_get_corners(mesh, r, phi))
    call ok(cucurv_mesh_get_spacing(mesh, CUCURV_DIRECTION_X1, kind, length))
    call expect(maxval(abs(r(:, 2) - [1, 2, 4, 8])) < 1d-14 .and. kind == CUCURV_SPACING_LOGARITHMIC, "radii double")
  end subroutine

  subroutine sizes_and_switches()
    integer :: cells(2)
    logical :: on
    type(cucurv_mesh) :: unmade
    call assemble()
    call ok(cucurv_mesh_get_cells(mesh, cells))
    call expect(all(cells == [n1, n2]), "the cells come back")
    call expect(cucurv_mesh_create(geometry, [-1, 4], lower, upper, 0, unmade) /= CUCURV_OK, "-1 cells are refused")
    call ok(cucurv_scheme_get_entropy_rescue(scheme, on))
    call expect(on, "the rescue is on at first")
    call ok(cucurv_scheme_set_entropy_rescue(scheme, .false.))
    call ok(cucurv_scheme_get_entropy_rescue(scheme, on))
    call expect(.not. on, "the rescue goes off")
  end subroutine

  subroutine sections()
    real(c_double), target :: by_variable(-1:n1 + 2, 0:2 * n2, 4), by_cell(5, n1, n2), by_row(n1, 4, n2)
    type(cucurv_state) :: lent(3)
    integer :: k
    call assemble()
    call stir()
    by_variable = -7
    by_cell = -7
    call ok(cucurv_state_create_wrapped(scheme, by_variable(1:n1, 1::2, :), 3, lent(1)))
    call ok(cucurv_state_create_wrapped(scheme, by_cell(2:, :, :), 1, lent(2)))
    call ok(cucurv_state_create_wrapped(scheme, by_row, 2, lent(3)))
    do k = 1, 3
      call ok(cucurv_state_set_conserved(lent(k), conserved_of(state)))
      call ok(cucurv_integrator_advance(integrator, lent(k), 0.1d0))
    end do
    call ok(cucurv_integrator_advance(integrator, state, 0.1d0))
    associate (u => conserved_of(state))
      do k = 1, 4
        call expect(all(by_variable(1:n1, 1::2, k) == u(:, :, k)), "a padded array holds the result")
        call expect(all(by_cell(k + 1, :, :) == u(:, :, k)), "a cell-major array holds the result")
        call expect(all(by_row(:, k, :) == u(:, :, k)), "a row-major array holds the result")
      end do
      call expect(count(by_variable /= -7) == size(u) .and. all(by_cell(1, :, :) == -7), "nothing else is touched")
    end associate
  end subroutine

  subroutine wrong_shape()
    real(c_double), target :: u(n2, n1, 4)
    type(cucurv_state) :: lent
    call assemble()
    call refused(cucurv_state_create_wrapped(scheme, u, 3, lent), "4 x 6 cells of 4 variables, but the scheme has 6 x 4")
    call refused(cucurv_state_create_wrapped(scheme, u, 0, lent), "variable_dimension")
    call expect(.not. c_associated(lent%ptr), "no state was made")
  end subroutine

  ! On a linear profile every limiter is exact, so away from the periodic seam du/dt = -speed * slope.
  subroutine custom_physics()
    integer, parameter :: cells = 12
    real(c_double) :: x(cells), y(cells), rate(cells, 0:1)
    call ok(cucurv_geometry_create_cartesian(geometry))
    call ok(cucurv_mesh_create(geometry, [cells, 1], lower, upper, CUCURV_QUADRATURE_MIDPOINT, mesh))
    call ok(cucurv_physics_create(2, physics))
    call ok(cucurv_physics_set_flux(physics, flux))
    call ok(cucurv_physics_set_eigenvalues(physics, speeds))
    call assemble()
    call ok(cucurv_mesh_get_centres(mesh, x, y))
    call ok(cucurv_scheme_compute_rhs(scheme, 0d0, [3 * x, 5 * x], rate))
    call expect(all(abs(rate(4:9, 0) + 3) < 1d-12) .and. all(abs(rate(4:9, 1) + 10) < 1d-12), "the rate is exact")
  end subroutine

  subroutine hook()
    real(c_double), target :: elapsed
    real(c_double) :: time
    call assemble()
    call stir()
    elapsed = 0
    call ok(cucurv_integrator_set_hook(integrator, stop_at_three, c_loc(elapsed)))
    call expect(cucurv_integrator_advance(integrator, state, 1d0) == CUCURV_STOPPED, "the hook ends the run")
    call ok(cucurv_state_get_time(state, time))
    call expect(elapsed == time, "the hook saw each step")
    call ok(cucurv_integrator_set_hook(integrator))
    call ok(cucurv_integrator_advance(integrator, state, 1d0))
  end subroutine

  subroutine orbit()
    real(c_double) :: gm, position(3), velocity(3), force(3), reaction(3), radius, flaring_index, hill_radii
    integer :: body
    call assemble()
    call stir()
    call ok(cucurv_scheme_add_point_mass(scheme, 1d0, [0d0, 0d0, 5d0], 0d0))
    call ok(cucurv_scheme_add_body(scheme, 0.5d0, [1d0, 0d0, 5d0], [0d0, 1d0, 0d0], 0.1d0, body))
    call ok(cucurv_integrator_advance(integrator, state, 0.5d0))
    call ok(cucurv_state_get_body(state, body, gm, position, velocity))
    call expect(body == 0 .and. gm == 0.5d0, "the first body keeps its mass")
    call expect(all(abs(position - [cos(0.5d0), sin(0.5d0), 5d0]) < 1d-13), "it stays on its circle")
    call ok(cucurv_state_compute_body_force(state, body, force))
    call expect(force(3) < 0, "the gas pulls it down")
    call ok(cucurv_scheme_set_body_softening_law(scheme, body, 2d0, 0.25d0))
    call ok(cucurv_scheme_get_body_softening_law(scheme, body, radius, flaring_index))
    call ok(cucurv_scheme_set_body_hill_taper(scheme, body, 0.5d0))
    call ok(cucurv_scheme_get_body_hill_taper(scheme, body, hill_radii))
    call expect(all([radius, flaring_index, hill_radii] == [2d0, 0.25d0, 0.5d0]), "its settings are kept")
    call ok(cucurv_state_compute_body_force(state, body, force))
    call ok(cucurv_state_compute_force_on_gas(state, body, reaction))
    call expect(all(reaction == -force), "with no gas in its taper, it pulls back as much")
  end subroutine

  ! Each acts on uniform gas in turn, and has a state of its own.
  subroutine split_terms()
    real(c_double) :: one(n1 * n2), amounts(4), exact(3)
    integer, parameter :: accounts(3) = [CUCURV_ACCOUNT_RELAXATION, CUCURV_ACCOUNT_COOLING, CUCURV_ACCOUNT_SPLIT_SOURCES]
    integer, parameter :: variables(3) = [4, 4, 2]
    integer :: k
    one = 1
    exact = [((3 - 2 * exp(-1d0)) * (2 - exp(-1d0)) - 1) / 0.4d0, (exp(-0.2d0) - 1) / 0.4d0, 0.125d0]
    do k = 1, 3
      call assemble()
      call ok(cucurv_state_set_primitive(state, [one, 0 * one, 0 * one, one]))
      if (k == 1) &
        call ok(cucurv_scheme_add_relaxation(scheme, 2 * one, 2, [0, CUCURV_VARIABLE_TEMPERATURE], [3 * one, 2 * one]))
      if (k == 2) call ok(cucurv_scheme_add_cooling(scheme, 2, [0.1d0, 10d0], [0.1d0, 10d0]))
      if (k == 3) call ok(cucurv_scheme_add_split_source(scheme, push))
      call ok(cucurv_integrator_advance(integrator, state, 0.5d0))
      call ok(cucurv_state_get_budget(state, accounts(k), amounts))
      call expect(abs(amounts(variables(k)) - exact(k)) < 1d-12, "the account holds the closed form")
    end do
  end subroutine

  subroutine series()
    real(c_double) :: fields(n1, n2, 2)
    call assemble()
    call stir()
    fields = 1
    call ok(cucurv_state_append_vtk(state, "run.pvd", 0))
    call ok(cucurv_state_set_time(state, 1d0))
    call ok(cucurv_state_append_vtk(state, "run.pvd", 2, [character(12) :: "a", "twelve_chars"], fields))
  end subroutine
end program
