/* What the files of the viscous term share. */
#ifndef CCV_VISCOSITY_H
#define CCV_VISCOSITY_H

#include "row/term.h"
#include "terms/focal_stress/focal_stress.h"

/* The lines that the viscous passes derive for a row. Adding a direction to a numbered name gives that direction's. */
enum ccv_viscous_line {
  CCV_VELOCITY_1,
  CCV_VELOCITY_2,
  CCV_ANGULAR_1, /* v / h, which is uniform in rigid rotation */
  CCV_ANGULAR_2,
  CCV_ANGULAR_3,
  CCV_DYNAMIC_VISCOSITY,
  CCV_STRAIN_11, /* the part of a normal strain that comes from the commutators */
  CCV_STRAIN_22,
  CCV_STRAIN_33,
  CCV_SPAN_1, /* 1 / the distance between the two neighbours' barycentres */
  CCV_SPAN_2,
  CCV_SCALE_1,
  CCV_SCALE_2,
  CCV_SCALE_3,
  CCV_VISCOUS_LINES
};

/* The metric terms from which they come. */
enum ccv_viscous_term {
  CCV_VISCOUS_H1,
  CCV_VISCOUS_H2,
  CCV_VISCOUS_H3,
  CCV_VISCOUS_C212,
  CCV_VISCOUS_C121,
  CCV_VISCOUS_C313,
  CCV_VISCOUS_C323,
  CCV_VISCOUS_SPAN_1,
  CCV_VISCOUS_SPAN_2,
  CCV_VISCOUS_GAP_1, /* 1 / the distance between the barycentres on the two sides of the lower face */
  CCV_VISCOUS_GAP_2,
  CCV_VISCOUS_TERMS
};

/* How viscous the gas is. */
struct ccv_viscous_law {
  struct ccv_pool pool;
  double constant, alpha, gm;
  struct ccv_table per_temperature; /* for the alpha law, if it is full */
  cucurv_viscosity_fn callback;
  void *user;
};

struct ccv_viscosity {
  struct ccv_viscous_law law;
  bool is_round; /* the rows of the tables are all alike */
  struct ccv_pool pool;
  struct ccv_table term[CCV_VISCOUS_TERMS];     /* empty while there is no viscosity */
  const struct ccv_focus *focus;                /* or NULL */
  struct ccv_table focal_term[CCV_FOCAL_TERMS]; /* likewise, and without a focus */
};

/* stress.c */
extern const struct ccv_term ccv_viscosity_term;

/* laws.c */
int ccv_fill_viscosity(const void *data, const struct ccv_row *row, double *viscosity);

/* They are described in passes.c. */
struct ccv_viscous_passes {
  void (*derive_lines)(const struct ccv_gas *gas, const double *reconstructed, const double *viscosity,
                       const double *const *term, ptrdiff_t n, double *lines);
  void (*add_flux)(const struct ccv_gas *gas, const struct ccv_faces *faces, const double *const lines[3],
                   const double *gap, const struct ccv_metric *metric);
  void (*add_source)(const struct ccv_gas *gas, const struct ccv_cells *cells, const double *const lines[3],
                     double *rate);
  void (*add_cfl_rate)(const struct ccv_row *row, double *cfl_rate);
  void (*alpha_law)(const struct ccv_row *row, const double *per_temperature, double *viscosity);
  bool (*is_usable)(const double *viscosity, ptrdiff_t n);
};
CCV_DECLARE_PASSES(viscous_passes);

#endif
