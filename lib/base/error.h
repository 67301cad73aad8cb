/* How a failure travels: a status goes up the calls, and its sentence waits in the thread's error text. */
#ifndef CCV_ERROR_H
#define CCV_ERROR_H

#include <cucurv/base.h>

enum { CCV_MESSAGE_SIZE = 512 };

/* Outcomes that a step may yet overcome. No public call returns them. */
enum {
  CCV_SHORTER_STEP = 100, /* the attempt has failed, for the cause in the error text */
  CCV_BAD_CELL,           /* a sweep's input is not admissible */
  CCV_NEW_LIMIT,          /* an operator has lowered its limit below the attempt's size */
  CCV_OUTRUN              /* the attempt has left waves that are far too fast for it */
};

__attribute__((format(printf, 1, 2))) void ccv_set_error(const char *format, ...);
/* Adds to the sentence of a failure that is on its way up. */
__attribute__((format(printf, 1, 2))) void ccv_append_error(const char *format, ...);

/* A number in as few digits as give it back, so that a message does not round a refused value into a legal one. */
struct ccv_digits {
  char text[32];
};
struct ccv_digits ccv_digits(double value);

/* Sets the error text, and gives the status. */
#define ccv_fail(status, ...) (ccv_set_error(__VA_ARGS__), (status))

/* Returns at once if a call fails. */
#define TRY(call)                                                                                                      \
  do {                                                                                                                 \
    int tried = (call);                                                                                                \
    if (tried) return tried;                                                                                           \
  } while (0)

/* Refuses the host's call unless a condition holds. */
#define REQUIRE(condition, ...)                                                                                        \
  do {                                                                                                                 \
    if (!(condition)) return ccv_fail(CUCURV_ERROR_ARGUMENT, __VA_ARGS__);                                             \
  } while (0)

#define NOT_NULL(argument) REQUIRE(argument, "%s: %s is a null pointer (NULL)", __func__, #argument)

/* The status for what a callback returned, where there is no step to shorten. */
int ccv_callback_status(int returned, const char *name);
/* The same within a step, where a positive value gives CCV_SHORTER_STEP. */
int ccv_stage_callback_status(int returned, const char *name);

#endif
