/** @file
 *  All the settings of a run as text: for a log, or for a file that should tell what has changed at a restart. */
#ifndef CUCURV_SETTINGS_H
#define CUCURV_SETTINGS_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Gets one setting. Both texts last until it returns. It returns 0, or anything else to stop the list.
 *  @param name such as "floor.density" or "body.0.softening".
 *  @param value one line, with numbers in full precision. A field or a long table is given by a digest of its bits. */
typedef int (*cucurv_setting_fn)(void *user, const char *name, const char *value);

/** Calls @p each for every setting of the scheme that is not off, in a fixed order. Of callbacks it tells only that
 * they are there. Every block gets the same list. Collective. Since 1.2. */
CUCURV_API int cucurv_scheme_list_settings(const cucurv_scheme *scheme, cucurv_setting_fn each, void *user);

/** Lists the settings of the state's scheme, and then those that the integrator had which last stepped the state, if
 * one has. Their names start with "integrator.". Collective. Since 1.2. */
CUCURV_API int cucurv_state_list_settings(const cucurv_state *state, cucurv_setting_fn each, void *user);

#ifdef __cplusplus
}
#endif

#endif
