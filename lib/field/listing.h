/* Settings as text. Each owner of a setting lists it. */
#ifndef CCV_LISTING_H
#define CCV_LISTING_H

#include "field/batch.h"

#include <cucurv/settings.h>

enum { CCV_SETTING_SIZE = 256 };

/* A failure sticks, and the collective calls go on, so that a list needs one check, after its last setting. */
struct ccv_listing {
  const cucurv_mesh *mesh;
  cucurv_setting_fn each;
  void *user;
  int status;
  char prefix[64]; /* of the names that follow */
};

/* Makes "name.index." the prefix, or takes the prefix away if the name is NULL. */
void ccv_list_under(struct ccv_listing *listing, const char *name, ptrdiff_t index);
void ccv_list_text(struct ccv_listing *listing, const char *name, const char *value);
/* A public constant, as Python spells it: that is without its first two words, and in lower case. */
void ccv_list_constant(struct ccv_listing *listing, const char *name, const char *constant);
/* These two list nothing that is off, or zero. */
void ccv_list_flag(struct ccv_listing *listing, const char *name, bool on);
void ccv_list_number(struct ccv_listing *listing, const char *name, double value);
/* The same on every block. More than a few give a digest. */
void ccv_list_numbers(struct ccv_listing *listing, const char *name, size_t n, const double *values);
/* One variable of a field, or a table: its value if it is uniform, and else a digest. Collective. */
void ccv_list_field(struct ccv_listing *listing, const char *name, struct ccv_view field, ptrdiff_t variable);
void ccv_list_table(struct ccv_listing *listing, const char *name, const struct ccv_table *table);

/* A few settings that are kept, as names and values in turn, each with its NUL. An empty name ends them. */
struct ccv_kept_settings {
  char text[CCV_SETTING_SIZE];
};
/* A listing that fills them. */
struct ccv_listing ccv_keep_settings(const cucurv_mesh *mesh, struct ccv_kept_settings *kept);
/* Sets one, or takes it away if the value is empty. Returns false, and changes nothing, if there is no room. */
bool ccv_replace_kept(struct ccv_kept_settings *kept, const char *name, const char *value);
void ccv_list_kept(struct ccv_listing *listing, const struct ccv_kept_settings *kept);

#endif
