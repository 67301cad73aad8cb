#include "io/xml.h"

#include "base/error.h"
#include <cucurv/base.h>
#include <stdint.h>

/* The bytes of the UTF-8 character at the start of a text; 0 if it is malformed, a control or forbidden in XML. */
static size_t character_length(const unsigned char *text) {
  if (text[0] < 0x80) return text[0] >= ' ';
  if (text[0] < 0xC0 || text[0] > 0xF4) return 0;
  size_t length = 2 + (text[0] >= 0xE0) + (text[0] >= 0xF0);
  uint32_t code = text[0] & (0x7FU >> length);
  for (size_t k = 1; k < length; k++) {
    if ((text[k] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[k] & 0x3FU);
  }
  static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
  int forbidden = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
  return code < least[length] || forbidden ? 0 : length;
}

int ccv_xml_check_text(const char *text, const char *what) {
  REQUIRE(text && text[0], "%s is %s", what, text ? "empty" : "NULL");
  for (size_t at = 0, length; text[at]; at += length) {
    length = character_length((const unsigned char *)text + at);
    REQUIRE(length, "%s must be UTF-8 with no control character, but byte %zu is 0x%02x", what, at,
            (unsigned char)text[at]);
  }
  return CUCURV_OK;
}

void ccv_xml_write_text(FILE *stream, const char *text) {
  for (; *text; text++) {
    switch (*text) {
    case '&': fputs("&amp;", stream); break;
    case '<': fputs("&lt;", stream); break;
    case '>': fputs("&gt;", stream); break;
    case '"': fputs("&quot;", stream); break;
    default: fputc(*text, stream);
    }
  }
}
