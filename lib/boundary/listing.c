/* The conditions on the sides, as settings. */
#include "boundary/boundary.h"

#include <stdio.h>

static void list_part(const struct ccv_model *model, struct ccv_listing *listing, int side, struct ccv_span faces) {
  static const char *const SIDES[] = {"x1_lower", "x1_upper", "x2_lower", "x2_upper"};
  const struct ccv_condition *condition = ccv_boundaries_of(model)->face[side][faces.first];
  char part[64] = "", name[CCV_SETTING_SIZE];
  if (faces.end - faces.first < model->mesh->whole[!(side / 2)])
    (void)snprintf(part, sizeof part, ".faces_%td_to_%td", faces.first, faces.end - 1);
  (void)snprintf(name, sizeof name, "boundary.%s%s", SIDES[side], part);
  ccv_list_text(listing, name, ccv_traits_of(condition)->name);
  if (!condition->primitive) return;
  (void)snprintf(name, sizeof name, "boundary.%s%s.state", SIDES[side], part);
  ccv_list_numbers(listing, name, (size_t)model->physics->variables, condition->primitive);
}

/* Whether two faces are listed alike. Either may have no condition. */
static bool are_alike(const struct ccv_model *model, const struct ccv_condition *a, const struct ccv_condition *b) {
  if (!a || !b || a == b) return a == b;
  bool is_same = a->kind == b->kind && !a->primitive == !b->primitive;
  for (ptrdiff_t k = 0; is_same && a->primitive && k < model->physics->variables; k++)
    is_same = a->primitive[k] == b->primitive[k];
  return is_same;
}

void ccv_list_boundaries(const struct ccv_model *model, struct ccv_listing *listing) {
  for (int side = 0; side < 4; side++) {
    const struct ccv_condition *const *face = ccv_boundaries_of(model)->face[side];
    const ptrdiff_t faces = model->mesh->whole[!(side / 2)];
    for (ptrdiff_t first = 0, end = 0; first < faces; first = end) {
      while (end < faces && are_alike(model, face[end], face[first])) end++;
      if (face[first]) list_part(model, listing, side, (struct ccv_span){first, end});
    }
  }
}
