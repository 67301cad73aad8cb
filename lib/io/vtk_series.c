/* A time series: a .pvd file, and frames that each get a number of their own. */
#include "base/error.h"
#include "common/series.h"
#include "io/output.h"
#include "io/vtk_grid.h"
#include "io/xml.h"
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool is_entry(const char *frame) {
  const char *number = strrchr(frame, '_');
  return *frame == '"' && number && strstr(number, "vts\"/>");
}

static const struct ccv_index_format PVD = {
    .extension = ".pvd",
    .temporary_suffix = ".part",
    .opening = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
    .closing = "</Collection></VTKFile>\n",
    .before_time = "<DataSet timestep=\"",
    .is_entry = is_entry};

/* The number of a new frame, and that of the one which is listed at its time. Blocks share them as doubles. */
enum { NEW, LISTED, NUMBERS };
enum { NO_FRAME = -1 };

static double number_of(const struct ccv_entry *entry) {
  return (uint32_t)strtoul(strrchr(entry->frame, '_') + 1, NULL, 10);
}

static int frame_path(const char *path, double number, const char *ending, char result[CCV_PATH_SIZE]) {
  char numbered[48];
  snprintf(numbered, sizeof numbered, "_%04llu%s", (unsigned long long)number, ending);
  return ccv_replace_ending(path, ".pvd", numbered, result);
}

static bool has_file(const char *path, double number, const char *ending) {
  char file[CCV_PATH_SIZE];
  struct stat facts;
  return !frame_path(path, number, ending, file) && !stat(file, &facts) && S_ISREG(facts.st_mode);
}

/* Frames may lie there that the index does not list: those of earlier runs, or one of a writer that was killed. */
static bool is_taken(const char *path, double number) {
  return has_file(path, number, ".vts") || has_file(path, number, ".pvts") || has_file(path, number, "_0_0.vts");
}

static const char *ending_of(const struct ccv_snapshot *snapshot) { return snapshot->split ? ".pvts" : ".vts"; }

static int open_series(struct ccv_series *series, const cucurv_state *state, const struct ccv_snapshot *snapshot,
                       const char *path, double number[NUMBERS]) {
  TRY(ccv_xml_check_text(ccv_file_name(path), "the file name of a series"));
  TRY(ccv_series_open(series, &PVD, path, state));
  for (size_t k = 0; k < series->index.count; k++)
    if (number_of(&series->index.entry[k]) >= number[NEW]) number[NEW] = number_of(&series->index.entry[k]) + 1;
  while (is_taken(path, number[NEW])) number[NEW]++;
  const struct ccv_entry *listed = ccv_series_find(series);
  if (listed && has_file(path, number_of(listed), ending_of(snapshot))) number[LISTED] = number_of(listed);
  return CUCURV_OK;
}

static int write_frame(const struct ccv_snapshot *snapshot, const char *path, const double number[NUMBERS],
                       bool *is_repeated) {
  char file[CCV_PATH_SIZE], listed[CCV_PATH_SIZE];
  const bool is_listed = number[LISTED] != NO_FRAME;
  int status = frame_path(path, number[NEW], ".vts", file);
  if (!status && is_listed) status = frame_path(path, number[LISTED], ".vts", listed);
  TRY(cucurv_mesh_agree(snapshot->mesh, status));
  return ccv_vtk_write_grid(snapshot, file, is_listed ? listed : NULL, is_repeated);
}

static int list_frame(struct ccv_series *series, const struct ccv_snapshot *snapshot, double number, bool is_repeated) {
  char file[CCV_PATH_SIZE], *frame = NULL;
  size_t size = 0;
  TRY(frame_path(series->file.target, number, ending_of(snapshot), file));
  FILE *stream = open_memstream(&frame, &size);
  bool failed = !stream;
  if (stream) {
    fputs("\" file=\"", stream);
    ccv_xml_write_text(stream, ccv_file_name(file));
    fputs("\"/>", stream);
    failed = ferror(stream);
    if (fclose(stream) || !frame) failed = true;
  }
  int status = failed ? ccv_fail(CUCURV_ERROR_MEMORY, "there is not enough memory to list a frame")
                      : ccv_series_add(series, frame, is_repeated);
  free(frame);
  return status ? status : ccv_series_commit(series);
}

static int append(struct ccv_series *series, const cucurv_state *state, const struct ccv_snapshot *snapshot,
                  const char *path) {
  double number[NUMBERS] = {[NEW] = 0, [LISTED] = NO_FRAME};
  bool is_repeated = false;
  TRY(cucurv_mesh_agree(snapshot->mesh, snapshot->leads ? open_series(series, state, snapshot, path, number) : 0));
  TRY(cucurv_mesh_reduce(snapshot->mesh, CUCURV_REDUCTION_MAX, NUMBERS, number));
  TRY(write_frame(snapshot, path, number, &is_repeated));
  const double frame = number[is_repeated ? LISTED : NEW];
  return cucurv_mesh_agree(snapshot->mesh, snapshot->leads ? list_frame(series, snapshot, frame, is_repeated) : 0);
}

int cucurv_state_append_vtk(const cucurv_state *state, const char *path, size_t n, const char *const *names,
                            const double *fields) {
  struct ccv_snapshot snapshot;
  struct ccv_series series = {0};
  int status = ccv_snapshot_take(state, path, n, names, fields, &snapshot);
  if (!status) status = append(&series, state, &snapshot, path);
  ccv_series_close(&series);
  ccv_snapshot_free(&snapshot);
  return status;
}
