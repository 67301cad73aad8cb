/* The viscous stress in a sweep, and the metric terms that it needs in cells and ghost cells. */
#include "boundary/boundary.h"
#include "terms/viscosity/viscosity.h"

/* The stress at a row's upper faces comes from the two rows above it, and that in its cells from the row below too. */
enum { ROWS_KEPT = 4 };
_Static_assert((int)CCV_FOCAL_LINES <= CCV_VISCOUS_LINES, "both forms of the stress keep their lines in one place");

static bool is_focal(const struct ccv_viscosity *viscosity) { return viscosity->focus && !viscosity->focus->is_idle; }

static double term_at(const cucurv_mesh *mesh, int term, const ptrdiff_t cell[2]) {
  return ccv_metric_at(mesh, term, cell[0], cell[1]);
}

static double face_term_at(const cucurv_mesh *mesh, int term, int d, bool upper, const ptrdiff_t cell[2]) {
  return ccv_metric_at(mesh, term + d, cell[0] + (upper && !d), cell[1] + (upper && d));
}

/* The scale factor c of a ghost cell beside the real one. Where the ghost is a copy or a mirror image, it keeps the
 * real cell's, so that no shear acts through the side. Where it holds gas of its own, the grid goes on. */
static double ghost_scale(const struct ccv_model *model, int c, int side, const ptrdiff_t real[2], double own) {
  const int d = side / 2, kind = ccv_condition_at(model, side, real[!d])->kind;
  if (kind == CUCURV_BOUNDARY_AXIS && c == 2 && !model->variant->has_moment_arms) return -own;
  if (!ccv_boundary_traits[kind].has_own_gas || c == d) return own;
  double beyond = 2 * face_term_at(model->mesh, c == 2 ? CCV_RADIUS_1 : CCV_MOMENT_ARM_1, d, side % 2, real) - own;
  return beyond != 0 ? beyond : own;
}

/* From the barycentre before a cell to its own, along a direction. */
static double gap(const struct ccv_model *model, int d, ptrdiff_t i, ptrdiff_t j) {
  const ptrdiff_t cell[2][2] = {{i - !d, j - d}, {i, j}};
  double width = 0;
  for (int k = 0; k < 2; k++)
    width += 0.5 * model->mesh->spacing[d] /
             ccv_metric_at(model->mesh, CCV_PER_H1 + d, ccv_real_index(model, 0, cell[k][0]),
                           ccv_real_index(model, 1, cell[k][1]));
  return width * (1 + (ccv_table_at(&model->offset[d], i, j) - ccv_table_at(&model->offset[d], i - !d, j - d)));
}

/* How the scale factor c changes along d, taken at the barycentre, where the velocity is: uniform expansion then has no
 * stress. A ghost cell beyond a periodic side has no faces of its own, so along such a direction it is the middle's. */
static double commutator_at(const struct ccv_model *model, int d, int c, const ptrdiff_t cell[2]) {
  const cucurv_mesh *mesh = model->mesh;
  const int commutator = (c == 2 ? CCV_COMMUTATOR_313 : CCV_COMMUTATOR_212) + d;
  if (ccv_is_periodic(model, d) || !mesh->has_commutator[commutator - CCV_COMMUTATOR_212])
    return term_at(mesh, commutator, cell) * term_at(mesh, CCV_PER_VOLUME, cell);
  const int on_faces = c == 2 ? CCV_RADIUS_1 : CCV_MOMENT_ARM_1;
  const double lower = face_term_at(mesh, on_faces, d, false, cell);
  const double change = face_term_at(mesh, on_faces, d, true, cell) - lower;
  const double at_barycentre = lower + (0.5 + term_at(mesh, CCV_OFFSET_1 + d, cell)) * change;
  return change == 0 ? 0 : change / (mesh->spacing[d] * at_barycentre) * term_at(mesh, CCV_PER_H1 + d, cell);
}

static void find_terms(const struct ccv_model *model, ptrdiff_t i, ptrdiff_t j, double term[CCV_VISCOUS_TERMS]) {
  const cucurv_mesh *mesh = model->mesh;
  const ptrdiff_t cell[2] = {i, j}, real[2] = {ccv_real_index(model, 0, i), ccv_real_index(model, 1, j)};
  for (int c = 0; c < 3; c++) {
    double own = 1 / term_at(mesh, CCV_PER_H1 + c, real);
    term[CCV_VISCOUS_H1 + c] = own;
    for (int d = 0; d < 2; d++)
      if (cell[d] != real[d]) term[CCV_VISCOUS_H1 + c] *= ghost_scale(model, c, 2 * d + (cell[d] > 0), real, own) / own;
  }
  for (int d = 0; d < 2; d++) {
    term[CCV_VISCOUS_C212 + d] = commutator_at(model, d, !d, real);
    term[CCV_VISCOUS_C313 + d] = commutator_at(model, d, 2, real);
    term[CCV_VISCOUS_GAP_1 + d] = 1 / gap(model, d, i, j);
    term[CCV_VISCOUS_SPAN_1 + d] = 1 / (gap(model, d, i, j) + gap(model, d, i + !d, j + d));
  }
}

static int prepare(void *data, struct ccv_model *model, const struct ccv_sweep_service *service) {
  (void)service;
  struct ccv_viscosity *viscosity = data;
  struct ccv_table *tables = viscosity->term;
  if (is_focal(viscosity)) {
    ccv_mark_focal_sides(model, viscosity->focal_term);
    return CUCURV_OK;
  }
  viscosity->is_round = true;
  for (ptrdiff_t j = -1; j <= model->mesh->cells[1]; j++)
    for (ptrdiff_t i = -1; i <= model->mesh->cells[0]; i++) {
      double term[CCV_VISCOUS_TERMS];
      find_terms(model, i, j, term);
      for (int k = 0; k < CCV_VISCOUS_TERMS; k++) {
        ccv_table_row(&tables[k], j)[i] = term[k];
        viscosity->is_round &= term[k] == ccv_table_row(&tables[k], -1)[i];
      }
    }
  return CUCURV_OK;
}

static const double *table_row(const void *data, const struct ccv_row *row, int term) {
  const struct ccv_viscosity *viscosity = data;
  return ccv_table_row(&viscosity->term[term], viscosity->is_round ? 0 : row->run.j) + row->run.i;
}

/* The derived lines of the row so many above this one. */
static double *lines_of(const struct ccv_row *row, ptrdiff_t up) {
  return row->lines + ccv_ring_index(row->run.j + up, ROWS_KEPT) * CCV_VISCOUS_LINES * CCV_LINE;
}

static struct ccv_focal_row focal_row(const struct ccv_viscosity *viscosity, const struct ccv_row *row) {
  struct ccv_focal_row focal = ccv_focal_row(&viscosity->focus->frames, viscosity->focal_term, row->run);
  for (ptrdiff_t k = 0; k < 3; k++) focal.lines[k] = lines_of(row, k - 1);
  return focal;
}

/* Gas slips along a wall without stress. So for the shear a ghost cell is a mirror image, though its reconstructed
 * variables go on. */
static void free_of_shear(const struct ccv_viscosity *viscosity, const struct ccv_model *model, int side,
                          ptrdiff_t face, const double *real, double *ghost) {
  const int kind = ccv_condition_at(model, side, face)->kind;
  if (kind != CUCURV_BOUNDARY_WALL && kind != CUCURV_BOUNDARY_DIODE) return;
  if (is_focal(viscosity)) {
    ccv_mirror_focal_lines(&viscosity->focus->frames, viscosity->focal_term, side, face, real, ghost);
    return;
  }
  const ptrdiff_t lines[2] = {CCV_ANGULAR_2 - side / 2, CCV_ANGULAR_3};
  for (int k = 0; k < 2; k++) ghost[lines[k] * CCV_LINE] = real[lines[k] * CCV_LINE];
}

static void free_walls_of_shear(const struct ccv_viscosity *viscosity, const struct ccv_row *row) {
  const struct ccv_model *model = row->model;
  const ptrdiff_t *cells = model->mesh->cells, first = row->run.i, j = row->run.j, n = row->run.n;
  double *here = lines_of(row, 0), *below = lines_of(row, -1);
  bool meets[4] = {first == 0, first + n == cells[0], j == 0, j == cells[1]};
  for (int side = 0; side < 4; side++)
    meets[side] &= ccv_boundaries_of(model)->continues[side] && ccv_touches(model->mesh, side);
  if (meets[0]) free_of_shear(viscosity, model, 0, j, here, here - 1);
  if (meets[1]) free_of_shear(viscosity, model, 1, j, here + n - 1, here + n);
  for (ptrdiff_t i = -1; meets[2] && i <= n; i++) free_of_shear(viscosity, model, 2, first + i, here + i, below + i);
  for (ptrdiff_t i = -1; meets[3] && i <= n; i++) free_of_shear(viscosity, model, 3, first + i, below + i, here + i);
}

static void see_row(const void *data, const struct ccv_row *row) {
  if (is_focal(data)) {
    const struct ccv_focal_row focal = focal_row(data, row);
    CCV_PASSES_OF(row->kernel, focal_passes)->derive_lines(row, &focal);
  } else {
    const double *term[CCV_VISCOUS_TERMS];
    for (int k = 0; k < CCV_VISCOUS_TERMS; k++) term[k] = table_row(data, row, k);
    CCV_PASSES_OF(row->kernel, viscous_passes)
        ->derive_lines(&row->model->gas, row->reconstructed, row->reconstructed + row->term_variable * CCV_LINE, term,
                       row->run.n, lines_of(row, 0));
  }
  free_walls_of_shear(data, row);
}

static void add_fluxes(const void *data, const struct ccv_row *row, const struct ccv_faces *faces) {
  if (is_focal(data)) {
    const struct ccv_focal_row focal = focal_row(data, row);
    CCV_PASSES_OF(row->kernel, focal_passes)->add_flux(row, &focal, faces);
    return;
  }
  const double *lines[3] = {lines_of(row, -1), lines_of(row, 0), lines_of(row, 1)};
  CCV_PASSES_OF(row->kernel, viscous_passes)
      ->add_flux(&row->model->gas, faces, lines, table_row(data, row, CCV_VISCOUS_GAP_1 + faces->direction),
                 row->metric);
}

static int add_rates(const void *data, const struct ccv_row *row) {
  if (is_focal(data)) {
    const struct ccv_focal_row focal = focal_row(data, row);
    CCV_PASSES_OF(row->kernel, focal_passes)->add_source(row, &focal);
    return CUCURV_OK;
  }
  const double *lines[3] = {lines_of(row, -1), lines_of(row, 0), lines_of(row, 1)};
  CCV_PASSES_OF(row->kernel, viscous_passes)->add_source(&row->model->gas, row->cells, lines, row->rate);
  return CUCURV_OK;
}

static void limit_step(const void *data, const struct ccv_row *row, double *cfl_rate) {
  (void)data;
  CCV_PASSES_OF(row->kernel, viscous_passes)->add_cfl_rate(row, cfl_rate);
}

static void look_ahead(const void *data, const struct ccv_row *row, ptrdiff_t j, struct ccv_prefetch_list *list) {
  (void)row;
  const struct ccv_viscosity *viscosity = data;
  if (is_focal(viscosity))
    for (int k = 0; k < CCV_FOCAL_TERMS; k++) ccv_fetch_table(list, &viscosity->focal_term[k], j + 2);
  else if (!viscosity->is_round)
    for (int k = 0; k < CCV_VISCOUS_TERMS; k++) ccv_fetch_table(list, &viscosity->term[k], j + 2);
}

static void destroy(void *data) {
  struct ccv_viscosity *viscosity = data;
  ccv_pool_free(&viscosity->law.pool);
  ccv_pool_free(&viscosity->pool);
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  const struct ccv_viscous_law *law = &((const struct ccv_viscosity *)data)->law;
  ccv_list_number(listing, "viscosity", law->constant);
  ccv_list_number(listing, "viscosity.alpha", law->alpha);
  ccv_list_number(listing, "viscosity.gm", law->gm);
  ccv_list_flag(listing, "viscosity.callback", law->callback);
}

const struct ccv_term ccv_viscosity_term = {.name = "viscosity",
                                            .size = sizeof(struct ccv_viscosity),
                                            .traits = CCV_NEEDS_VARIABLE | CCV_LIMITS_BY_CELL | CCV_ADDS_TO_CFL_RATE,
                                            .metric = CCV_ALL_METRIC,
                                            .depends_on = CCV_SETTING_SIDES,
                                            .lines = (ptrdiff_t)ROWS_KEPT * CCV_VISCOUS_LINES,
                                            .prepare = prepare,
                                            .fill_variable = ccv_fill_viscosity,
                                            .see_row = see_row,
                                            .add_fluxes = add_fluxes,
                                            .add_rates = add_rates,
                                            .limit_step = limit_step,
                                            .look_ahead = look_ahead,
                                            .destroy = destroy,
                                            .list_settings = list_settings};
