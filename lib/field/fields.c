/* Where the values of a field lie, and how they are moved. */
#include "field/model.h"

#include <string.h>

struct ccv_view ccv_dense_view(const cucurv_mesh *mesh, const double *field) {
  return (struct ccv_view){(double *)field, {1, mesh->cells[0], mesh->cells[0] * mesh->cells[1]}};
}

/* A row's variables lie together, an odd number of cache lines apart. */
struct ccv_view ccv_create_field(struct ccv_pool *pool, const struct ccv_model *model) {
  const ptrdiff_t *cells = model->mesh->cells;
  ptrdiff_t pitch = cells[0] < CCV_LANES ? cells[0] : ccv_round_up(cells[0], CCV_LANES) | CCV_LANES,
            row = pitch * model->physics->variables;
  return (struct ccv_view){ccv_pool_doubles(pool, 0, (size_t)(row * cells[1])), {1, row, pitch}};
}

bool ccv_next_run(const cucurv_mesh *mesh, struct ccv_run *run) {
  run->i += run->n;
  if (run->i == mesh->cells[0]) {
    run->i = 0;
    run->j++;
  }
  run->n = ccv_min_index(CCV_TILE, mesh->cells[0] - run->i);
  return run->j < mesh->cells[1];
}

static void copy_line(const double *from, ptrdiff_t from_stride, ptrdiff_t n, double *to, ptrdiff_t to_stride) {
  if (from_stride == 1 && to_stride == 1)
    memmove(to, from, (size_t)n * sizeof *to);
  else
    for (ptrdiff_t k = 0; k < n; k++) to[k * to_stride] = from[k * from_stride];
}

void ccv_gather(struct ccv_view view, struct ccv_run run, ptrdiff_t variables, double *lines) {
  const double *at = ccv_view_at(view, run.i, run.j);
  for (ptrdiff_t k = 0; k < variables; k++)
    copy_line(at + k * view.stride[2], view.stride[run.direction], run.n, lines + k * CCV_LINE, 1);
}

void ccv_scatter(const double *lines, ptrdiff_t variables, struct ccv_run run, struct ccv_view view) {
  double *at = ccv_view_at(view, run.i, run.j);
  for (ptrdiff_t k = 0; k < variables; k++)
    copy_line(lines + k * CCV_LINE, 1, run.n, at + k * view.stride[2], view.stride[run.direction]);
}

struct copy {
  struct ccv_view from, to;
  ptrdiff_t cells, variables;
};

static int copy_row(const void *context, ptrdiff_t j) {
  const struct copy *copy = context;
  const struct ccv_view from = copy->from, to = copy->to;
  for (ptrdiff_t k = 0; k < copy->variables; k++)
    copy_line(ccv_view_at(from, 0, j) + k * from.stride[2], from.stride[0], copy->cells,
              ccv_view_at(to, 0, j) + k * to.stride[2], to.stride[0]);
  return CUCURV_OK;
}

void ccv_copy_field(const struct ccv_model *model, struct ccv_view from, struct ccv_view to) {
  const ptrdiff_t *cells = model->mesh->cells;
  (void)ccv_for_rows(model, cells[1], copy_row, &(struct copy){from, to, cells[0], model->physics->variables});
}

void ccv_copy_lines(struct ccv_lines from, ptrdiff_t count, ptrdiff_t n, struct ccv_lines to) {
  for (ptrdiff_t k = 0; k < count; k++) copy_line(from.at + k * from.pitch, 1, n, to.at + k * to.pitch, 1);
}

double *ccv_take_lines(struct ccv_pool *pool, ptrdiff_t count) {
  return ccv_pool_doubles(pool, CCV_MARGIN, (size_t)(count * CCV_LINE));
}

const double *ccv_table_run(const struct ccv_kernel *kernel, const struct ccv_table *table, struct ccv_run run,
                            ptrdiff_t mask, double *room) {
  if (run.direction) {
    kernel->fill_line(1, run.n, room);
    for (ptrdiff_t c = 0; c < run.n; c++) room[c] = ccv_run_value(table, run, c);
  } else if (table->full || !table->varies[1]) {
    return ccv_table_row(table, run.j) + run.i;
  } else {
    kernel->scale_line(table->row + run.i, table->factor[run.j], mask ? -CCV_MARGIN : -CCV_LANES,
                       (run.n & mask) + CCV_LANES + 1, room);
  }
  return room;
}
