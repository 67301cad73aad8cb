/* A file that is about to be replaced is kept under a second name: run.pvd as run.earlier-1.pvd, and so on. The number
 * goes before the `extension`, where the path ends in that, and otherwise at the end. */
#ifndef CCV_COMMON_EARLIER_FILE_H
#define CCV_COMMON_EARLIER_FILE_H

#include "temporary_file.h"

#include <stddef.h>

/* Returns false if the name is too long. */
bool ccv_earlier_path(const char *path, const char *extension, size_t number, char earlier[CCV_PATH_SIZE]);
/* Returns the highest number that is in use, or 0. Lower ones may have been deleted. */
size_t ccv_last_earlier(const char *path, const char *extension);
/* Gives the file the next such name. It keeps its own too, where the file system has hard links. Returns NULL, or the
 * cause of a failure. */
const char *ccv_keep_as_earlier(const char *path, const char *extension, char earlier[CCV_PATH_SIZE]);

#endif
