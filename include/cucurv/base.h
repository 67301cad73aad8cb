/** @file
 *  Handles, errors and the version. */
#ifndef CUCURV_BASE_H
#define CUCURV_BASE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CUCURV_VERSION_MAJOR 1 /**< Of these headers. It is the number in the soname. */
#define CUCURV_VERSION_MINOR 2 /**< Of these headers. It grows when the API does. */
#define CUCURV_VERSION_PATCH 0 /**< Of these headers. It grows with bug fixes. */

/** Marks a function that the library exports. */
#if defined(__GNUC__)
#define CUCURV_API __attribute__((visibility("default")))
#else
#define CUCURV_API
#endif

typedef struct cucurv_geometry cucurv_geometry;     /**< Scale factors. */
typedef struct cucurv_mesh cucurv_mesh;             /**< A geometry cut into cells: volumes, areas, commutators. */
typedef struct cucurv_physics cucurv_physics;       /**< A system of balance laws. */
typedef struct cucurv_scheme cucurv_scheme;         /**< Mesh, physics, boundaries and sources: u to du/dt. */
typedef struct cucurv_state cucurv_state;           /**< Cell averages, and their time. */
typedef struct cucurv_integrator cucurv_integrator; /**< Steps a state. */

/** What a call returns. Later versions may add values. */
enum cucurv_status {
  CUCURV_OK = 0,               /**< The call did its work. */
  CUCURV_ERROR_ARGUMENT = 1,   /**< An argument or a setting is wrong. */
  CUCURV_ERROR_MEMORY = 2,     /**< There is not enough memory. */
  CUCURV_ERROR_UNPHYSICAL = 3, /**< A state is not admissible, or no step can be made from it. */
  CUCURV_ERROR_CALLBACK = 4,   /**< A callback asked to stop, or gave a value that is not a number. */
  CUCURV_ERROR_IO = 5,         /**< A file cannot be written or read. */
  CUCURV_STOPPED = 6           /**< No failure: the step was made, and the host's hook ended the run after it. */
};

/** Returns the message of this thread's last failed call, or "" if there was none. The next failure replaces it. */
CUCURV_API const char *cucurv_last_error(void);

/** Sets this thread's error text, for a library that is built on this one. A long text is cut at 511 bytes. */
CUCURV_API void cucurv_set_last_error(const char *message);

/** Returns the version of the library that is running, as 10000 major + 100 minor + patch. */
CUCURV_API int cucurv_version(void);

#ifdef __cplusplus
}
#endif

#endif
