/* Numbers as text, with a decimal point whatever the host's locale. */
#ifndef CCV_COMMON_NUMBERS_H
#define CCV_COMMON_NUMBERS_H

#include "names.h"

#include <stdio.h>

/* Writes as few digits as give the number back. */
void ccv_write_number(FILE *stream, double value);
double ccv_read_number(const char *text, char **end);

#endif
