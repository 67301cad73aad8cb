#include "numbers.h"

#include <locale.h>
#include <stdlib.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

/* These two change the calling thread's locale alone. */
static locale_t enter_plain_locale(void) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  return plain ? uselocale(plain) : plain;
}

static void restore_locale(locale_t previous) {
  if (previous) freelocale(uselocale(previous));
}

void ccv_write_number(FILE *stream, double value) {
  locale_t previous = enter_plain_locale();
  char text[32];
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
  restore_locale(previous);
  fputs(text, stream);
}

double ccv_read_number(const char *text, char **end) {
  locale_t previous = enter_plain_locale();
  double value = strtod(text, end);
  restore_locale(previous);
  return value;
}
