/* All that a file says of a run beside its datasets: the attributes of its groups. */
#ifndef CCV_H5_DESCRIPTION_H
#define CCV_H5_DESCRIPTION_H

#include "attributes.h"
#include "contents.h"

#include <stdbool.h>

enum section {
  ROOT,
  MESH,
  PHYSICS,
  SCHEME,
  SETTINGS,
  COUNTERS,
  BUDGET,
  HOST,
  BODIES,
  SECTIONS
}; /* the last may be absent */

enum { FORMAT = 3 }; /* that is written */

struct description {
  cucurv_attributes section[SECTIONS];
};

/* Returns the path of a section's group. */
const char *ccv_h5_section_path(int section);
/* Formats 1 and 2 have the accounts of split terms only if they are not zero. */
bool ccv_h5_is_optional_account(const char *name);

/* Returns a file's description, which is borrowed from the snapshot. */
struct description ccv_h5_description_of(const cucurv_snapshot *snapshot);
/* Returns the version of its format, or 0 if it is not a file of libcucurv's. */
double ccv_h5_format_of(const struct description *description);

/* Fills all sections but the host's and the settings. The result is for ccv_h5_clear_description(), also after a
 * failure. */
int ccv_h5_describe(const struct contents *contents, struct description *description);
void ccv_h5_clear_description(struct description *description);

/* Sets the time, the counters, the budget and the bodies from a description that has passed ccv_h5_check_description().
 */
int ccv_h5_restore_history(const struct description *found, double budget_scale, cucurv_state *state);

#endif
