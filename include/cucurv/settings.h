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

/** Records a setting of the host's own, such as a parameter of a callback, in place of any of that name. It changes
 *  no result, but is listed as "host.NAME", so that a restart tells if it differs. Both texts are copied. Collective.
 *  Since 1.2.
 *  @param name 1 to 127 printable ASCII characters, with no space.
 *  @param value up to 255 printable ASCII characters; an empty text takes the setting away. */
CUCURV_API int cucurv_scheme_set_host_setting(cucurv_scheme *scheme, const char *name, const char *value);

/** Lists the settings of the state's scheme, and then those that the integrator had which last stepped the state, if
 * one has. Their names start with "integrator.". Collective. Since 1.2. */
CUCURV_API int cucurv_state_list_settings(const cucurv_state *state, cucurv_setting_fn each, void *user);

/** Sets one of the integrator's settings that cucurv_state_list_settings() gives, for a restart. It changes no
 *  integrator, and lasts until the next step. An empty @p value takes it away, and an empty @p name takes all away.
 *  Since 1.2.
 *  @retval CUCURV_ERROR_ARGUMENT if the name does not start with "integrator.", or if all of them together would be
 *  longer than those of any integrator. */
CUCURV_API int cucurv_state_set_integrator_setting(cucurv_state *state, const char *name, const char *value);

#ifdef __cplusplus
}
#endif

#endif
