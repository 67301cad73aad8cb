! The module cucurv_hdf5: a restart has the bits of the unbroken run, and the host's attributes.
program checkpoint
  use fixture
  use cucurv_hdf5
  implicit none
  type(cucurv_attributes) :: written, found, differences
  type(cucurv_state) :: restarted
  character(:), allocatable :: text
  character(40) :: series = "run.xmf"
  type(cucurv_snapshot) :: snapshot
  real(c_double) :: numbers(2), mass(n1, n2), u(n1, n2, 4)
  integer(c_int) :: extents(3)

  call assemble()
  call stir()
  call ok(cucurv_integrator_advance(integrator, state, 0.05d0))
  call ok(cucurv_attributes_create(written))
  call ok(cucurv_attributes_set_text(written, "title", "a stirred box"))
  call ok(cucurv_attributes_set_text(written, "empty", ""))
  call ok(cucurv_attributes_set_numbers(written, "masses", 2, [0.1d0, 3d0]))
  call ok(cucurv_state_write_hdf5(state, path="plain.h5"))
  call ok(cucurv_state_write_hdf5(state, written, "run.h5", series))

  call ok(cucurv_attributes_create_from_hdf5("run.h5", found))
  call ok(cucurv_attributes_get_text(found, "title", text))
  call expect(text == "a stirred box", "a text comes back")
  call ok(cucurv_attributes_get_text(found, "empty", text))
  call expect(len(text) == 0, "an empty text comes back")
  call ok(cucurv_attributes_get_numbers(found, "masses", 2, numbers))
  call expect(all(numbers == [0.1d0, 3d0]), "numbers come back")

  call ok(cucurv_snapshot_create("run.h5", snapshot))
  call ok(cucurv_snapshot_get_shape(snapshot, "/conserved/mass", extents))
  call ok(cucurv_snapshot_get_numbers(snapshot, "/conserved/mass", n1 * n2, mass))
  u = conserved_of(state)
  call expect(all(extents == [n2, n1, 0]) .and. all(mass == u(:, :, 1)), "a snapshot has the state's fields")
  call cucurv_snapshot_destroy(snapshot)

  call ok(cucurv_state_create(scheme, restarted))
  call ok(cucurv_state_recover_hdf5(restarted, "run.h5"))
  call ok(cucurv_state_read_hdf5(restarted, "plain.h5"))
  call ok(cucurv_integrator_advance(integrator, state, 0.1d0))
  call ok(cucurv_integrator_advance(integrator, restarted, 0.1d0))
  call expect(all(conserved_of(state) == conserved_of(restarted)), "the restart has the same bits")

  call ok(cucurv_scheme_set_theta(scheme, 1.75d0))
  call ok(cucurv_state_compare_hdf5(restarted, "run.h5", differences))
  call ok(cucurv_attributes_get_text(differences, "theta", text))
  call expect(index(text, 'in the file, and "1.75" here') > 0, "a setting that differs is told")
  call cucurv_attributes_destroy(differences)
end program
