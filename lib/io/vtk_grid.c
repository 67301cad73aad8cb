#include "io/vtk_grid.h"

#include "base/error.h"
#include "base/memory.h"
#include "common/numbers.h"
#include "io/output.h"
#include "io/xml.h"
#include <stdint.h>
#include <stdlib.h>

/* The XML of a grid, or of a list of pieces, whose elements have the same names with a P before them. */
struct description {
  FILE *stream;
  const char *prefix;
};

static const char *byte_order(void) {
  const uint16_t one = 1;
  return *(const unsigned char *)&one ? "LittleEndian" : "BigEndian";
}

static void write_extent(FILE *stream, const char *attribute, const size_t first[2], const size_t cells[2]) {
  fprintf(stream, " %s=\"%zu %zu %zu %zu 0 0\"", attribute, first[0], first[0] + cells[0], first[1],
          first[1] + cells[1]);
}

static void describe_grid(struct description *xml, const size_t first[2], const size_t cells[2], double time) {
  fprintf(xml->stream,
          "<?xml version=\"1.0\"?>\n"
          "<VTKFile type=\"%sStructuredGrid\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n"
          "<%sStructuredGrid",
          xml->prefix, byte_order(), xml->prefix);
  write_extent(xml->stream, "WholeExtent", first, cells);
  fputs(">\n<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">",
        xml->stream);
  ccv_write_number(xml->stream, time);
  fputs("</DataArray>\n</FieldData>\n", xml->stream);
}

/* An array is a scalar's values, or a vector, or with neither the points. A list of pieces only names it. */
static int write_array(struct description *xml, const struct ccv_snapshot *snapshot, const char *name,
                       const double *values, const struct ccv_vector *vector) {
  fprintf(xml->stream, "<%sDataArray type=\"Float64\" Name=\"", xml->prefix);
  ccv_xml_write_text(xml->stream, name);
  fprintf(xml->stream, "\" NumberOfComponents=\"%d\"", values ? 1 : 3);
  fputs(*xml->prefix ? "/>\n" : " format=\"binary\">\n", xml->stream);
  if (*xml->prefix) return CUCURV_OK;
  if (values)
    ccv_vtk_write_scalar(xml->stream, snapshot, values);
  else
    TRY(ccv_vtk_write_triples(xml->stream, snapshot, vector));
  fputs("\n</DataArray>\n", xml->stream);
  return CUCURV_OK;
}

static int write_arrays(struct description *xml, const struct ccv_snapshot *snapshot) {
  fprintf(xml->stream, "<%sPoints>\n", xml->prefix);
  TRY(write_array(xml, snapshot, "Points", NULL, NULL));
  fprintf(xml->stream, "</%sPoints>\n<%sCellData Scalars=\"", xml->prefix, xml->prefix);
  ccv_xml_write_text(xml->stream, snapshot->scalar[0].name);
  if (snapshot->vectors) {
    fputs("\" Vectors=\"", xml->stream);
    ccv_xml_write_text(xml->stream, snapshot->vector[0].name);
  }
  fputs("\">\n", xml->stream);
  for (size_t k = 0; k < snapshot->scalars; k++)
    TRY(write_array(xml, snapshot, snapshot->scalar[k].name, snapshot->scalar[k].values, NULL));
  for (size_t k = 0; k < snapshot->vectors; k++)
    TRY(write_array(xml, snapshot, snapshot->vector[k].name, NULL, &snapshot->vector[k]));
  fprintf(xml->stream, "</%sCellData>\n", xml->prefix);
  return CUCURV_OK;
}

static int write_piece(struct ccv_output *output, const struct ccv_snapshot *snapshot, const char *path) {
  int status = ccv_output_open(output, path);
  if (status) return status;
  struct description xml = {output->stream, ""};
  describe_grid(&xml, snapshot->first, snapshot->cells, snapshot->time);
  fputs("<Piece", xml.stream);
  write_extent(xml.stream, "Extent", snapshot->first, snapshot->cells);
  fputs(">\n", xml.stream);
  status = write_arrays(&xml, snapshot);
  fputs("</Piece>\n</StructuredGrid>\n</VTKFile>\n", xml.stream);
  return ccv_output_close(output, status);
}

static int piece_path(const char *path, const size_t first[2], char piece[CCV_PATH_SIZE]) {
  char ending[64];
  snprintf(ending, sizeof ending, "_%zu_%zu.vts", first[0], first[1]);
  return ccv_replace_ending(path, ".vts", ending, piece);
}

/* Tells every block how all are laid out. For the columns and then the rows of the whole mesh, `widths` has the width
 * of the blocks that start there, or 0. */
static int share_layout(const struct ccv_snapshot *snapshot, double **widths) {
  size_t count = snapshot->whole[0] + snapshot->whole[1];
  *widths = ccv_allocate(count, sizeof(double));
  TRY(cucurv_mesh_agree(snapshot->mesh, *widths ? CUCURV_OK : CUCURV_ERROR_MEMORY));
  if (!*widths) return CUCURV_ERROR_MEMORY;
  (*widths)[snapshot->first[0]] = (double)snapshot->cells[0];
  (*widths)[snapshot->whole[0] + snapshot->first[1]] = (double)snapshot->cells[1];
  return cucurv_mesh_reduce(snapshot->mesh, CUCURV_REDUCTION_MAX, count, *widths);
}

static int describe_piece(FILE *stream, const char *path, const size_t first[2], const size_t cells[2]) {
  char piece[CCV_PATH_SIZE];
  TRY(piece_path(path, first, piece));
  fputs("<Piece", stream);
  write_extent(stream, "Extent", first, cells);
  fputs(" Source=\"", stream);
  ccv_xml_write_text(stream, ccv_file_name(piece));
  fputs("\"/>\n", stream);
  return CUCURV_OK;
}

static int write_list(struct ccv_output *output, const struct ccv_snapshot *snapshot, const char *path,
                      const double *widths) {
  char list[CCV_PATH_SIZE];
  int status = ccv_replace_ending(path, ".vts", ".pvts", list);
  if (!status) status = ccv_output_open(output, list);
  if (status) return status;
  struct description xml = {output->stream, "P"};
  describe_grid(&xml, (size_t[]){0, 0}, snapshot->whole, snapshot->time);
  status = write_arrays(&xml, snapshot);
  const double *heights = widths + snapshot->whole[0];
  for (size_t j = 0; j < snapshot->whole[1]; j++)
    for (size_t i = 0; heights[j] > 0 && i < snapshot->whole[0] && !status; i++)
      if (widths[i] > 0)
        status = describe_piece(xml.stream, path, (size_t[]){i, j}, (size_t[]){(size_t)widths[i], (size_t)heights[j]});
  fputs("</PStructuredGrid>\n</VTKFile>\n", xml.stream);
  return ccv_output_close(output, status);
}

static int own_path(const struct ccv_snapshot *snapshot, const char *path, char own[CCV_PATH_SIZE]) {
  return snapshot->split ? piece_path(path, snapshot->first, own) : ccv_replace_ending(path, "", "", own);
}

static int compare(const struct ccv_snapshot *snapshot, const struct ccv_output *piece, const char *twin,
                   bool *is_equal) {
  char path[CCV_PATH_SIZE];
  double differs = own_path(snapshot, twin, path) || !ccv_output_equals(piece, path);
  TRY(cucurv_mesh_reduce(snapshot->mesh, CUCURV_REDUCTION_MAX, 1, &differs));
  *is_equal = differs == 0;
  return CUCURV_OK;
}

static int write_temporaries(const struct ccv_snapshot *snapshot, const char *path, struct ccv_output *piece,
                             struct ccv_output *list) {
  char own[CCV_PATH_SIZE];
  double *widths = NULL;
  int status = snapshot->split ? share_layout(snapshot, &widths) : CUCURV_OK;
  if (!status && snapshot->split) status = ccv_xml_check_text(ccv_file_name(path), "the name of a split mesh's file");
  if (!status) status = own_path(snapshot, path, own);
  if (!status) status = write_piece(piece, snapshot, own);
  if (!status && widths && snapshot->leads) status = write_list(list, snapshot, path, widths);
  free(widths);
  return cucurv_mesh_agree(snapshot->mesh, status);
}

/* No block renames its file until all have written theirs. */
int ccv_vtk_write_grid(const struct ccv_snapshot *snapshot, const char *path, const char *twin, bool *equals_twin) {
  struct ccv_output piece = {0}, list = {0};
  int status = write_temporaries(snapshot, path, &piece, &list);
  if (!status && twin) status = compare(snapshot, &piece, twin, equals_twin);
  if (!status && twin && *equals_twin) {
    ccv_temporary_close(&piece.file);
    ccv_temporary_close(&list.file);
    return CUCURV_OK;
  }
  status = ccv_output_commit(&piece, status);
  status = ccv_output_commit(&list, cucurv_mesh_agree(snapshot->mesh, status));
  return cucurv_mesh_agree(snapshot->mesh, status);
}

int cucurv_state_write_vtk(const cucurv_state *state, const char *path) {
  struct ccv_snapshot snapshot;
  int status = ccv_snapshot_take(state, path, 0, NULL, NULL, &snapshot);
  if (!status) status = ccv_vtk_write_grid(&snapshot, path, NULL, NULL);
  ccv_snapshot_free(&snapshot);
  return status;
}
