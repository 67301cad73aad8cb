/* A solver for plane flow with gamma = 1.4 that shares nothing with the library: MUSCL-Hancock with the HLL flux. */
#ifndef TESTS_VERIFICATION_MUSCL_H
#define TESTS_VERIFICATION_MUSCL_H

#include <stddef.h>

/* Advances density, velocity and pressure in n cells of one width. The two cells at each end keep their values. */
void advance_plane_flow(size_t n, double width, double duration, double (*primitive)[3]);

#endif
