/* The groups, attributes and datasets of a new file, each under one of HDF5's checksums. */
#ifndef CCV_H5_LAYOUT_H
#define CCV_H5_LAYOUT_H

#include "description.h"
#include "file.h"

/* An attribute that is too large for HDF5 to check is a dataset in that group, with its name in this attribute. */
#define STANDS_FOR "stands_for_attribute"

/* Fills an empty file with all but the values of the datasets. */
int ccv_h5_lay_out(struct file *file, const struct contents *contents, const struct description *description);

#endif
