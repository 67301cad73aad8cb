/* Fields, and a run of their cells in the host's own variables, for whatever is not on the vector path. */
#ifndef CCV_BATCH_H
#define CCV_BATCH_H

#include "kernel/kernel.h"
#include "physics/physics.h"

struct ccv_model;

/* Variable k of cell (i, j) is at `at + i * stride[0] + j * stride[1] + k * stride[2]`. */
struct ccv_view {
  double *at;
  ptrdiff_t stride[3];
};

/* A field with memory of its own, so that two can be swapped. */
struct ccv_field {
  struct ccv_pool pool;
  struct ccv_view view;
};

/* n cells from (i, j) along a direction. */
struct ccv_run {
  ptrdiff_t i, j, n;
  int direction;
};

/* Each array of pointers has one line for each variable, CCV_LINE apart. */
struct ccv_batch {
  double **conserved, **primitive, **spare;
  const double **shown; /* room for two more such arrays, to point to lines that lie elsewhere */
  double *x1, *x2, *scratch;
  int *fault; /* the primitive variable that makes a cell inadmissible, or CCV_NONE */
};

/* What a callback takes, for an array of lines that it only reads. */
#define CCV_READ_ONLY(pointers) ((const double *const *)(pointers))

static inline double *ccv_view_at(struct ccv_view view, ptrdiff_t i, ptrdiff_t j) {
  return view.at + i * view.stride[0] + j * view.stride[1];
}

/* A row of a view whose cells are next to each other. It is empty if the view is. */
static inline struct ccv_lines ccv_view_row(struct ccv_view view, ptrdiff_t i, ptrdiff_t j) {
  return (struct ccv_lines){view.at ? ccv_view_at(view, i, j) : NULL, view.stride[2]};
}

static inline double ccv_run_value(const struct ccv_table *table, struct ccv_run run, ptrdiff_t k) {
  return run.direction ? ccv_table_at(table, run.i, run.j + k) : ccv_table_at(table, run.i + k, run.j);
}

/* fields.c */
/* A view of a host's dense field. It does not write to one that is const. */
struct ccv_view ccv_dense_view(const cucurv_mesh *mesh, const double *field);
/* A zeroed field, laid out as a sweep likes it best. */
struct ccv_view ccv_create_field(struct ccv_pool *pool, const struct ccv_model *model);
/* Moves a run, which starts zeroed, through all cells of the block, row by row. Returns false after the last. */
bool ccv_next_run(const cucurv_mesh *mesh, struct ccv_run *run);
void ccv_gather(struct ccv_view view, struct ccv_run run, ptrdiff_t variables, double *lines);
void ccv_scatter(const double *lines, ptrdiff_t variables, struct ccv_run run, struct ccv_view view);
void ccv_copy_field(const struct ccv_model *model, struct ccv_view from, struct ccv_view to);
void ccv_copy_lines(struct ccv_lines from, ptrdiff_t count, ptrdiff_t n, struct ccv_lines to);
/* A table's values along a run, in `room` if they have to be multiplied out. A mask of 0 asks for one vector. */
const double *ccv_table_run(const struct ccv_kernel *kernel, const struct ccv_table *table, struct ccv_run run,
                            ptrdiff_t mask, double *room);
/* The same along x1, for a run that starts on a whole vector, with the value after its end. */
static inline const double *ccv_table_line(const struct ccv_kernel *kernel, const struct ccv_table *table,
                                           struct ccv_run run, ptrdiff_t mask, double *room) {
  if (table->full || !table->varies[1]) return ccv_table_row(table, run.j) + run.i;
  return ccv_table_run(kernel, table, run, mask, room);
}
/* Zeroed lines of a workspace, each with its margins. */
double *ccv_take_lines(struct ccv_pool *pool, ptrdiff_t count);

/* rows.c: does some work for rows 0 up to `rows`, on the scheme's threads. Gives the failure of the first row that
 * fails. */
typedef int (*ccv_row_fn)(const void *context, ptrdiff_t j);
int ccv_for_rows(const struct ccv_model *model, ptrdiff_t rows, ccv_row_fn work, const void *context);

/* batch.c. A callback that asks for a shorter step gives CCV_SHORTER_STEP; see ccv_outside_step(). */
struct ccv_batch *ccv_create_batch(struct ccv_pool *pool, ptrdiff_t variables);
/* What turns a gas's conserved variable into a momentum, in a cell of a run. */
double ccv_per_moment_arm(const struct ccv_model *model, ptrdiff_t variable, struct ccv_run run, ptrdiff_t cell);
/* The same for the third momentum along a run, in `room` if need be. NULL if it is no angular momentum. */
const double *ccv_per_moment_arms(const struct ccv_model *model, struct ccv_run run, double *room);
int ccv_batch_to_primitive(const struct ccv_model *model, struct ccv_batch *batch, struct ccv_run run);
int ccv_batch_to_conserved(const struct ccv_model *model, struct ccv_batch *batch, struct ccv_run run);
/* Takes a run's conserved variables from a field, and finds the primitive ones. */
int ccv_batch_load(const struct ccv_model *model, struct ccv_batch *batch, struct ccv_view field, struct ccv_run run);
/* Converts with a callback of a custom physics, or copies if that is NULL. */
int ccv_convert(const cucurv_physics *physics, cucurv_convert_fn convert, ptrdiff_t n, double *const *from,
                double *const *to);
/* The status of a call that has no step to shorten. */
int ccv_outside_step(int status);

/* faults.c */
/* How far outside [0, 1] a tracer that the host gives may lie: it may come from a run. */
#define CCV_GIVEN_TRACER_SLACK 1e-9
/* Finds the faults of n states in the batch's primitive variables. */
int ccv_batch_judge(const struct ccv_model *model, struct ccv_batch *batch, ptrdiff_t n);
/* Whether they all are admissible. Their faults are known only if they are not. */
int ccv_batch_is_sound(const struct ccv_model *model, struct ccv_batch *batch, ptrdiff_t n, bool *is_sound);
/* Finds the faults of states that the host gives, whose tracers must lie in [0, 1]. Fails for the first that has a
 * fault, and gives its index in `first` or CCV_NONE. */
int ccv_batch_refuse_faults(const struct ccv_model *model, struct ccv_batch *batch, ptrdiff_t n, bool given,
                            ptrdiff_t *first);
/* Fails for the whole mesh's first cell that is not admissible, in a field of conserved variables. Collective. */
int ccv_check_conserved(const struct ccv_model *model, struct ccv_view field);
/* Checks a dense field of primitive variables in the same way, and only then stores its conserved ones. Collective. */
int ccv_store_primitive(const struct ccv_model *model, const double *primitive, struct ccv_view field);

#endif
