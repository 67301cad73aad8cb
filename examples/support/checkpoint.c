/* --checkpoint and --restart, which need libcucurv-hdf5. */
#include "support.h"

#ifdef HAVE_CUCURV_HDF5
#include <cucurv/hdf5.h>
#include <stdio.h>

void require_checkpoints(const char *option) { (void)option; }

void write_checkpoint(const char *path, const cucurv_state *state) {
  check(cucurv_state_write_hdf5(state, NULL, path, NULL));
}

void read_checkpoint(const char *path, cucurv_state *state) {
  cucurv_attributes *differences = NULL;
  size_t count = 0;
  check(cucurv_state_read_hdf5(state, path));
  check(cucurv_state_compare_hdf5(state, path, &differences));
  check(cucurv_attributes_get_count(differences, &count));
  for (size_t k = 0; k < count; k++) {
    const char *name = NULL, *values = NULL;
    check(cucurv_attributes_get_name(differences, k, &name));
    check(cucurv_attributes_get_text(differences, name, &values));
    fprintf(stderr, "warning: %s is %s\n", name, values);
  }
  cucurv_attributes_destroy(differences);
}

#else

void require_checkpoints(const char *option) {
  quit(EXIT_USAGE, "%s needs HDF5, which this build lacks; run `make deps` and build again", option);
}

void write_checkpoint(const char *path, const cucurv_state *state) { (void)path, (void)state; }

void read_checkpoint(const char *path, cucurv_state *state) { (void)path, (void)state; }

#endif
