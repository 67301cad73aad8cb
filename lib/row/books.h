/* Replaces the cells of a field, and books what that adds to its totals. A row's lines for rates hold the partial sums.
 */
#ifndef CCV_BOOKS_H
#define CCV_BOOKS_H

#include "row/row.h"

/* Before a thread's first run, and after its last. The row's sums then hold what was booked. */
void ccv_open_books(const struct ccv_row *row);
void ccv_close_books(const struct ccv_row *row);
/* Replaces the run's conserved variables by those of the batch, and books a share of the change. */
void ccv_replace_and_book(const struct ccv_row *row, double share);
/* Whether mass that is booked brings potential energy with it. */
bool ccv_has_potential_energy(const struct ccv_model *model);

#endif
