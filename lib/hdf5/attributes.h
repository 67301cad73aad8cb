/* A set of named values. The library describes a run with the same sets that a host fills. */
#ifndef CCV_H5_ATTRIBUTES_H
#define CCV_H5_ATTRIBUTES_H

#include <cucurv/hdf5.h>
#include <stdbool.h>

enum kind { NUMBERS, INTEGERS, TEXT };
enum { MOST_NUMBERS = 1 << 20, LONGEST_ATTRIBUTE_NAME = 255 };

struct attribute {
  char *name;
  enum kind kind;
  size_t size; /* of doubles, of int64_t, or of bytes with the final zero */
  void *values;
};

/* All zero is the empty set. */
struct cucurv_attributes {
  size_t count;
  struct attribute *entries; /* in the order of their names */
};

/* Sets an attribute to a copy of the values, unchecked. */
int ccv_h5_put(cucurv_attributes *set, const char *name, enum kind kind, size_t size, const void *values);
int ccv_h5_put_text(cucurv_attributes *set, const char *name, const char *text);
/* Returns NULL if there is none. */
const struct attribute *ccv_h5_find(const cucurv_attributes *set, const char *name);
void ccv_h5_clear(cucurv_attributes *set);

size_t ccv_h5_bytes_of(const struct attribute *attribute);
/* Returns an element of an attribute of numbers or of integers. */
double ccv_h5_number(const struct attribute *attribute, size_t index);
/* Integers will do for numbers, as h5py stores a whole number that way. `found` may be NULL. */
bool ccv_h5_has_shape_of(const struct attribute *found, const struct attribute *own);
/* The elements of a text are its lines. */
size_t ccv_h5_count_elements(const struct attribute *attribute);
void ccv_h5_show_element(const struct attribute *attribute, size_t index, char *text, size_t size);

#endif
