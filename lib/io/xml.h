/* Texts in XML. */
#ifndef CCV_IO_XML_H
#define CCV_IO_XML_H

#include <stdio.h>

/* Refuses a text that XML cannot hold, or an empty one. The error calls it `what`. */
int ccv_xml_check_text(const char *text, const char *what);
void ccv_xml_write_text(FILE *stream, const char *text);

#endif
