/* The list of a scheme's stiff terms, and the runs on which they work. */
#include "row/stiff.h"

#include "row/books.h"

int ccv_add_stiff_term(struct ccv_model *model, const struct ccv_stiff_term *term, void *data, struct ccv_pool *pool) {
  struct ccv_stiff_terms *terms = ccv_stiff_terms_of(model);
  struct ccv_stiff_use *made = ccv_pool_take(pool, 1, sizeof *made);
  const struct ccv_view room = terms->first ? terms->room : ccv_create_field(pool, model);
  const int status = cucurv_mesh_agree(model->mesh, pool->status);
  if (status || !made) {
    ccv_pool_free(pool);
    return status;
  }
  *made = (struct ccv_stiff_use){term, data, *pool, .previous = terms->last};
  *(terms->last ? &terms->last->next : &terms->first) = made;
  terms->last = made;
  terms->room = room;
  return CUCURV_OK;
}

void ccv_list_stiff_terms(const struct ccv_model *model, struct ccv_listing *listing) {
  ptrdiff_t index = 0;
  for (const struct ccv_stiff_use *use = ccv_stiff_terms_of(model)->first; use; use = use->next) {
    ccv_list_under(listing, "stiff_term", index++);
    ccv_list_text(listing, "kind", use->term->name);
    if (use->term->list_settings) use->term->list_settings(use->data, model, listing);
  }
  ccv_list_under(listing, NULL, 0);
}

void ccv_destroy_stiff_terms(struct ccv_model *model) {
  struct ccv_stiff_terms *terms = ccv_stiff_terms_of(model);
  while (terms->first) {
    struct ccv_pool pool = terms->first->pool;
    terms->first = terms->first->next;
    ccv_pool_free(&pool);
  }
}

void ccv_select_run(struct ccv_split_row *split, struct ccv_span cells) {
  struct ccv_row *row = &split->row;
  row->run.i = cells.first;
  row->run.n = cells.end - cells.first;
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
