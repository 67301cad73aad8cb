/* Fast Fourier transforms of any length, several side by side. They keep no state that a host or a thread could share,
 * and allocate nothing as they run. */
#ifndef CCV_GRAVITY_FFT_H
#define CCV_GRAVITY_FFT_H

#include "gravity/solver.h"

enum { CCV_BATCH = 8, CCV_LARGEST_RADIX = 61 };

/* One complex value of each of the transforms: the real parts, then the imaginary ones. */
struct ccv_batch {
  double part[2][CCV_BATCH];
};

struct ccv_fft {
  const struct ccv_solver_passes *passes;
  ptrdiff_t n;
  ptrdiff_t room;    /* the length of the work: n, or more if that has a prime factor beyond the largest radix */
  double (*root)[2]; /* exp(-2 pi i k / room) */
  /* For such a length: exp(-pi i k^2 / n), and the transform of its conjugate, over `room`. */
  double (*chirp)[2], (*gain)[2];
};

/* The least length from n on that is quick to transform. */
ptrdiff_t ccv_fft_quick_length(ptrdiff_t n);
int ccv_fft_create(struct ccv_fft *fft, struct ccv_solver *solver, ptrdiff_t n);
/* Sums the values in line[0] times exp(-2 pi i j k / n), or going back its conjugate. Both lines have fft->room
 * entries, and may be exchanged: the result is in line[0] again. */
void ccv_fft_run(const struct ccv_fft *fft, bool back, struct ccv_batch *line[2]);

/* Multiplies one of a batch's values by a complex number. */
static inline void ccv_batch_turn(struct ccv_batch *batch, ptrdiff_t lane, double re, double im) {
  const double old = batch->part[0][lane];
  batch->part[0][lane] = old * re - batch->part[1][lane] * im;
  batch->part[1][lane] = old * im + batch->part[1][lane] * re;
}

#endif
