/* One run of a problem, with the features of a meeting. */
#ifndef TESTS_PAIRS_TRIAL_H
#define TESTS_PAIRS_TRIAL_H

#include "block.h"
#include "problem.h"

enum { MOST_VARIABLES = 8 };

struct trial {
  struct problem problem;
  struct meeting meeting; /* the one that posed the problem, or a twin of it */
  struct run run;
  int refinement; /* how often the cells of the coarsest mesh are halved */
  /* A twin without the frame stands outside it if the problem is round, and else adds its forces as a source. */
  double outside;
  size_t own, tracers, pressure; /* counts of variables, and the index of the pressure, or 0 */
};

/* trial.c. The trial must stay where it is. */
int create_trial(struct trial *trial, struct problem problem, struct meeting meeting, int refinement,
                 struct splitter *splitter);
void destroy_trial(struct trial *trial);
/* Replaces the run by a new one, which gets only what a checkpoint holds. */
void restart_trial(struct trial *trial, struct splitter *splitter);
/* The azimuth in the problem's frame. */
double posed_x2(const struct trial *trial, double time, double x2);
struct point point_of_cell(const struct run *run, size_t cell);
/* The primitive variables of a gas, as the trial sees it. */
void to_primitive(const struct trial *trial, const struct point *point, struct gas gas, double *primitive);
/* Fills the run's field. */
void lay(struct trial *trial, struct gas (*gas)(const struct problem *, const struct point *));

/* body.c */
struct body {
  double gm, position[3], velocity[3];
};
int add_body(struct trial *trial, int on);
/* Zeros if there is none. */
struct body body_of(const struct run *run);
void put_body(struct run *run, struct body body);
/* After a step of a twin that adds the frame's forces as a source, gives them to the body, as a host would. */
void add_frame_to_body(struct trial *trial, struct body before, double dt);
/* The rates at which the body changes the gas's energy, and the momenta of the books. The run's field is up to date. */
void find_reaction(struct trial *trial, double time, double *power, double momenta[2]);

/* equip.c */
int set_sides(struct trial *trial, int boundary);
int add_gravity(struct trial *trial, int gravity);
int set_frame(struct trial *trial, int on);
int set_viscosity(struct trial *trial, int law);
int add_source(struct trial *trial, int kind);
int add_split_terms(struct trial *trial, int terms);
int hold_equilibrium(struct trial *trial, int on);
int set_floors(struct trial *trial, int height);

/* self_gravity.c */
enum { HOST_SOLVER = 1, BUILT_IN_SOLVER };
int set_self_gravity(struct trial *trial, int solver);

#endif
