/* Which terms a scheme has, and the calls that go to all of them. */
#include "row/term.h"

#include "row/books.h"

/* Those that an equilibrium includes come before it, so that its own rates are the same bits as its residual. */
static int rank_of(const struct ccv_term *term) {
  if (term->traits & CCV_CHECKS_FIELD) return 0;
  if (term->traits & CCV_IN_EQUILIBRIUM) return 1;
  return term->traits & CCV_IS_EQUILIBRIUM ? 2 : 3;
}

/* After all of the first `count` that have no higher rank. */
static void insert(struct ccv_term_use *uses, size_t count, struct ccv_term_use added) {
  for (; count > 0 && rank_of(uses[count - 1].term) > rank_of(added.term); count--) uses[count] = uses[count - 1];
  uses[count] = added;
}

void ccv_create_terms(struct ccv_model *model, const struct ccv_term *const *list) {
  struct ccv_terms *terms = ccv_terms_of(model);
  size_t count = 0;
  while (list[count]) count++;
  struct ccv_term_use *uses = ccv_pool_take(&model->pool, 2 * count, sizeof *uses);
  for (size_t k = 0; uses && k < count; k++) {
    insert(uses, k,
           (struct ccv_term_use){list[k], ccv_pool_take(&model->pool, list[k]->size, 1), .first_line = terms->lines,
                                 .state_offset = terms->state_size});
    terms->state_size += (size_t)ccv_round_up((ptrdiff_t)list[k]->state_size, sizeof(max_align_t));
    terms->lines += list[k]->lines;
    model->max_term_variables += (list[k]->traits & CCV_NEEDS_VARIABLE) != 0;
  }
  if (!uses || model->pool.status) return;
  terms->count = (ptrdiff_t)count;
  terms->all = uses;
  terms->active = uses + count;
}

int ccv_start_terms(struct ccv_model *model) {
  for (struct ccv_term_use *use = ccv_terms_of(model)->all; use < ccv_terms_of(model)->all + ccv_terms_of(model)->count;
       use++)
    if (use->term->create) TRY(use->term->create(use->data, model));
  return CUCURV_OK;
}

void ccv_destroy_terms(struct ccv_model *model) {
  for (ptrdiff_t k = 0; k < ccv_terms_of(model)->count; k++) {
    const struct ccv_term_use *use = &ccv_terms_of(model)->all[k];
    if (use->term->destroy) use->term->destroy(use->data);
  }
}

void ccv_list_terms(const struct ccv_model *model, struct ccv_listing *listing) {
  for (const struct ccv_term_use *use = ccv_terms_of(model)->all;
       use < ccv_terms_of(model)->all + ccv_terms_of(model)->count; use++) {
    if (use->term->list_settings) use->term->list_settings(use->data, model, listing);
    ccv_list_under(listing, NULL, 0);
  }
}

static struct ccv_term_use *use_of(const struct ccv_model *model, const struct ccv_term *term) {
  struct ccv_term_use *use = ccv_terms_of(model)->all;
  while (use->term != term) use++;
  return use;
}

void *ccv_term_data(const struct ccv_model *model, const struct ccv_term *term) { return use_of(model, term)->data; }

void *ccv_term_state(const struct ccv_model *model, const struct ccv_term *term, void *memory) {
  return (char *)memory + use_of(model, term)->state_offset;
}

void ccv_add_traits(struct ccv_model *model, const struct ccv_term *term, unsigned traits) {
  use_of(model, term)->added_traits |= traits;
}

static void list_active(struct ccv_model *model) {
  struct ccv_terms *terms = ccv_terms_of(model);
  terms->active_count = model->term_variables = terms->traits = 0;
  for (struct ccv_term_use *use = terms->all; use < terms->all + terms->count; use++) {
    if (!use->on) continue;
    use->var = ccv_reconstructed_count(model);
    model->term_variables += (use->term->traits & CCV_NEEDS_VARIABLE) != 0;
    if (terms->potential.is_held && !(use->term->traits & (CCV_IN_EQUILIBRIUM | CCV_IS_EQUILIBRIUM))) continue;
    terms->traits |= use->term->traits | use->added_traits;
    terms->active[terms->active_count++] = *use;
  }
  model->frees_tracers |= ccv_has_trait(model, CCV_IS_SOURCE);
}

void ccv_switch_term(struct ccv_model *model, const struct ccv_term *term, bool on) {
  struct ccv_term_use *use = use_of(model, term);
  use->on = on;
  use->is_changed = true;
  model->changed |= CCV_SETTING_TERM;
  list_active(model);
}

void ccv_hold_equilibrium(struct ccv_model *model, bool is_held) {
  ccv_potentials_of(model)->is_held = is_held;
  list_active(model);
}

int ccv_prepare_terms(struct ccv_model *model, const struct ccv_sweep_service *service) {
  for (struct ccv_term_use *use = ccv_terms_of(model)->all; use < ccv_terms_of(model)->all + ccv_terms_of(model)->count;
       use++) {
    if (use->on && use->term->prepare && (use->is_changed || (use->term->depends_on & model->changed)))
      TRY(use->term->prepare(use->data, model, service));
    use->is_changed = false;
  }
  return CUCURV_OK;
}

int ccv_move_potential(struct ccv_model *model, const struct ccv_stage_input *input) {
  struct ccv_potentials *potential = ccv_potentials_of(model);
  const struct ccv_terms *terms = ccv_terms_of(model);
  if (potential->is_held ? !potential->of_gas : !potential->moves || potential->time == input->time) return CUCURV_OK;
  bool follows_gas = false;
  potential->time = NAN;
  ccv_copy_potential(&potential->now, &potential->fixed);
  for (const struct ccv_term_use *use = terms->active; use < terms->active + terms->active_count; use++) {
    if (!use->term->add_potential) continue;
    TRY(cucurv_mesh_agree(model->mesh, use->term->add_potential(use->data, model, input, &potential->now)));
    follows_gas |= (use->term->traits & CCV_NEEDS_FIELD) != 0;
  }
  if (!follows_gas) potential->time = input->time;
  return CUCURV_OK;
}

int ccv_expect_mass(struct ccv_model *model, const struct ccv_stage_input *input) {
  return ccv_has_potential_energy(model) ? ccv_move_potential(model, input) : CUCURV_OK;
}

int ccv_begin_stage(struct ccv_model *model, const struct ccv_stage_input *input) {
  const struct ccv_terms *terms = ccv_terms_of(model);
  TRY(ccv_move_potential(model, input));
  for (const struct ccv_term_use *use = terms->active; use < terms->active + terms->active_count; use++)
    if (use->term->begin_stage) TRY(cucurv_mesh_agree(model->mesh, use->term->begin_stage(use->data, model, input)));
  return CUCURV_OK;
}

#define EACH_ACTIVE(use, model, function)                                                                              \
  for (const struct ccv_term_use *use = ccv_terms_of(model)->active; /* NOLINT(*-parentheses) */                       \
       (use) < ccv_terms_of(model)->active + ccv_terms_of(model)->active_count; (use)++)                               \
    if ((use)->term->function)

void ccv_expire_potential(struct ccv_model *model) {
  bool holds = !model->changed;
  EACH_ACTIVE(use, model, add_potential) holds &= (use->term->traits & CCV_KEEPS_POTENTIAL) != 0;
  if (!holds) ccv_potentials_of(model)->time = NAN;
}

int ccv_load_state(struct ccv_model *model, const void *memory, double time) {
  EACH_ACTIVE(use, model, load_state)
  TRY(use->term->load_state(use->data, model, memory ? (const char *)memory + use->state_offset : NULL, time));
  return CUCURV_OK;
}

int ccv_begin_step(struct ccv_model *model, const struct ccv_stage_input *start, double dt, double end) {
  EACH_ACTIVE(use, model, begin_step) TRY(use->term->begin_step(use->data, model, start, dt, end));
  return CUCURV_OK;
}

int ccv_end_step(const struct ccv_model *model, const struct ccv_stage_input *end) {
  EACH_ACTIVE(use, model, end_step) TRY(use->term->end_step(use->data, model, end));
  return CUCURV_OK;
}

void ccv_store_state(const struct ccv_model *model, void *memory) {
  EACH_ACTIVE(use, model, store_state) use->term->store_state(use->data, (char *)memory + use->state_offset);
}

static void fetch_line(struct ccv_prefetch_list *list, const double *line) {
  if (list->count < CCV_MAX_PREFETCH) list->line[list->count++] = line + list->first;
}

void ccv_fetch_table(struct ccv_prefetch_list *list, const struct ccv_table *table, ptrdiff_t j) {
  if (table->full && j <= table->cells[1]) fetch_line(list, ccv_table_row(table, j));
}

void ccv_fetch_field(struct ccv_prefetch_list *list, const struct ccv_model *model, struct ccv_view field,
                     ptrdiff_t j) {
  if (!field.at || j < 0 || j >= model->mesh->cells[1]) return;
  for (ptrdiff_t k = 0; k < model->physics->variables; k++)
    fetch_line(list, ccv_view_at(field, 0, j) + k * field.stride[2]);
}
