/* The list of a scheme's split terms, and the runs on which they work. */
#include "row/split.h"

#include "row/books.h"

int ccv_add_split(struct ccv_model *model, const struct ccv_term *term, void *data, struct ccv_pool *pool) {
  struct ccv_terms *terms = ccv_terms_of(model);
  struct ccv_split *made = ccv_pool_take(pool, 1, sizeof *made);
  const struct ccv_view start = terms->first_split ? terms->split_start : ccv_create_field(pool, model);
  const int status = cucurv_mesh_agree(model->mesh, pool->status);
  if (status || !made) {
    ccv_pool_free(pool);
    return status;
  }
  *made = (struct ccv_split){term, data, *pool, .previous = terms->last_split};
  *(terms->last_split ? &terms->last_split->next : &terms->first_split) = made;
  terms->last_split = made, terms->split_start = start;
  return CUCURV_OK;
}

void ccv_list_splits(const struct ccv_model *model, struct ccv_listing *listing) {
  ptrdiff_t index = 0;
  for (const struct ccv_split *split = ccv_terms_of(model)->first_split; split; split = split->next) {
    ccv_list_under(listing, "stiff_term", index++);
    ccv_list_text(listing, "kind", split->term->name);
    if (split->term->list_settings) split->term->list_settings(split->data, model, listing);
  }
  ccv_list_under(listing, NULL, 0);
}

void ccv_destroy_splits(struct ccv_terms *terms) {
  while (terms->first_split) {
    struct ccv_pool pool = terms->first_split->pool;
    terms->first_split = terms->first_split->next;
    ccv_pool_free(&pool);
  }
}

int ccv_expect_mass(struct ccv_model *model, const struct ccv_half_step *half) {
  return ccv_has_potential_energy(model) ? ccv_move_potential(model, &half->input) : CUCURV_OK;
}

void ccv_select_run(struct ccv_split_row *split, struct ccv_span cells) {
  struct ccv_row *row = &split->row;
  row->run.i = cells.first, row->run.n = cells.end - cells.first;
  row->conserved = ccv_view_row(split->half->field, cells.first, row->run.j);
}

bool ccv_select_next_run(struct ccv_split_row *split) {
  const ptrdiff_t first = split->row.run.i + split->row.run.n, cells = split->row.model->mesh->cells[0];
  if (first < cells) ccv_select_run(split, (struct ccv_span){first, ccv_min_index(first + CCV_TILE, cells)});
  return first < cells;
}

int ccv_accept_run(const struct ccv_split_row *split) {
  ccv_replace_and_book(&split->row, 1);
  return split->check ? split->check(split) : CUCURV_OK;
}
