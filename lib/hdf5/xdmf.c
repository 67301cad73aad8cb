#include "xdmf.h"

#include "draft.h"
#include "failure.h"
#include "text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char AFTER_TIME[] = "\"/><Information Name=\"file\" Value=\"";

static bool is_entry(const char *frame) { return !strncmp(frame, AFTER_TIME, strlen(AFTER_TIME)); }

static const struct ccv_index_format XDMF = {
    .extension = ".xmf",
    .temporary_suffix = TEMPORARY_SUFFIX,
    .opening = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<!-- A series of libcucurv, which continues it only in this form. -->\n"
               "<Xdmf Version=\"2.0\"><Domain>\n"
               "<Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
    .closing = "</Grid>\n</Domain></Xdmf>\n",
    .before_time = "<Grid Name=\"mesh\" GridType=\"Uniform\"><Time Value=\"",
    .is_entry = is_entry};

/* Text that grows in memory. A failure shows when it is closed. */
struct text {
  FILE *stream;
  char *bytes;
  size_t size;
};

static int open_text(struct text *text) {
  *text = (struct text){0};
  text->stream = open_memstream(&text->bytes, &text->size);
  return text->stream ? 0 : FAIL_MEMORY();
}

static int close_text(struct text *text) {
  bool failed = ferror(text->stream);
  return fclose(text->stream) || failed || !text->bytes ? FAIL_MEMORY() : 0;
}

static void put_escaped(FILE *stream, const char *text) {
  for (; *text; text++) {
    bool barred =
        !strncmp(text, "\xef\xbf\xbe", 3) || !strncmp(text, "\xef\xbf\xbf", 3); /* XML has no U+FFFE, U+FFFF */
    if (barred) text += 2;
    if (barred || strchr("<>&\"", *text))
      (void)fprintf(stream, "&#%d;", barred ? 0xfffd : *text);
    else
      (void)fputc(*text, stream);
  }
}

/* Gives a path's folder from the root, with no links, for free(). */
static int resolve_folder(const char *path, char **resolved) {
  char *folder = ccv_folder_of(path);
  *resolved = folder ? realpath(folder, NULL) : NULL;
  int status = *resolved ? 0 : FAIL_SYSTEM("write", path);
  free(folder);
  return status;
}

/* Puts the way from one resolved folder to another, and returns what that names of the second. */
static const char *put_way(FILE *stream, const char *from, const char *to) {
  for (;;) {
    from += *from == '/';
    to += *to == '/';
    size_t length = strcspn(from, "/");
    if (!length || length != strcspn(to, "/") || strncmp(from, to, length) != 0) break;
    from += length;
    to += length;
  }
  for (const char *byte = from; *byte; byte++)
    if (byte == from || *byte == '/') (void)fputs("../", stream);
  if (!*from) (void)fputs("./", stream); /* readers trim what a bare name may begin with */
  put_escaped(stream, to);
  if (*to) (void)fputc('/', stream);
  return to;
}

static bool can_be_named(const char *text) { return ccv_h5_is_printable(text) && !strpbrk(text, ":|"); }

static int put_reference(FILE *stream, const char *from, const char *to, const char *path, const char *series) {
  if (!strcmp(from, to) && !strcmp(ccv_file_name(path), ccv_file_name(series)))
    return REFUSE("the series and the snapshot are the same file, " QUOTED, path);
  if (!can_be_named(put_way(stream, from, to)) || !can_be_named(ccv_file_name(path)))
    return REFUSE("XDMF cannot refer to " QUOTED ": the way from the series must be UTF-8, with no control character, "
                  "':' or '|'",
                  path);
  put_escaped(stream, ccv_file_name(path));
  return 0;
}

/* Gives the snapshot's path as seen from the series, escaped, so that the two can be moved together. */
static int make_reference(const char *path, const char *series, struct text *reference) {
  TRY(open_text(reference));
  char *from = NULL, *to = NULL;
  int status = resolve_folder(series, &from);
  if (!status) status = resolve_folder(path, &to);
  if (!status) status = put_reference(reference->stream, from, to, path, series);
  free(from);
  free(to);
  int closed = close_text(reference);
  return status ? status : closed;
}

static void put_data_item(FILE *stream, const char *reference, const struct dataset *dataset) {
  (void)fprintf(stream, "<DataItem Dimensions=\"%zu %zu%s\" NumberType=\"Float\" Precision=\"8\" Format=\"HDF\">%s:",
                dataset->extent[1], dataset->extent[0], dataset->components == 3 ? " 3" : "", reference);
  put_escaped(stream, dataset->path);
  /* VTK's older reader trims a last character that is not ASCII, and HDF5 ignores a last slash. */
  if (dataset->path[strlen(dataset->path) - 1] & 0x80) (void)fputc('/', stream);
  (void)fputs("</DataItem>", stream);
}

static void put_frame(FILE *stream, const struct contents *contents, const char *reference) {
  const struct dataset *points = &contents->dataset[contents->datasets - 1];
  (void)fprintf(stream, "%s%s\"/>", AFTER_TIME, reference);
  (void)fprintf(stream, "<Topology TopologyType=\"2DSMesh\" Dimensions=\"%zu %zu\"/><Geometry GeometryType=\"XYZ\">",
                points->extent[1], points->extent[0]);
  put_data_item(stream, reference, points);
  (void)fputs("</Geometry>", stream);
  for (const struct dataset *dataset = contents->dataset; dataset < points; dataset++) {
    if (dataset->quantity != PRIMITIVE && dataset->quantity != VECTOR) continue;
    (void)fputs("<Attribute Name=\"", stream);
    put_escaped(stream, dataset->name);
    (void)fprintf(stream, "\" AttributeType=\"%s\" Center=\"Cell\">",
                  dataset->quantity == VECTOR ? "Vector" : "Scalar");
    put_data_item(stream, reference, dataset);
    (void)fputs("</Attribute>", stream);
  }
  (void)fputs("</Grid>", stream);
}

static int make_frame(const struct contents *contents, const char *reference, struct text *frame) {
  TRY(open_text(frame));
  put_frame(frame->stream, contents, reference);
  return close_text(frame);
}

int ccv_h5_open_xdmf(const struct contents *contents, const char *path, const char *series, struct xdmf *xdmf) {
  struct text reference, frame = {0};
  int status = make_reference(path, series, &reference);
  if (!status) status = make_frame(contents, reference.bytes, &frame);
  xdmf->reference = reference.bytes;
  xdmf->frame = frame.bytes;
  return status ? status : ccv_series_open(&xdmf->series, &XDMF, series, contents->state);
}

void ccv_h5_close_xdmf(struct xdmf *xdmf) {
  ccv_series_close(&xdmf->series);
  free(xdmf->reference);
  free(xdmf->frame);
}
