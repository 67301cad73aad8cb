/* The flow that a meeting poses: a stratified gas in balance, spinning where it can, and what disturbs it. */
#ifndef TESTS_PAIRS_PROBLEM_H
#define TESTS_PAIRS_PROBLEM_H

#include "domain.h"
#include "gas.h"

/* The values of features that the library has no constants for. */
enum { ROTATING = 1, ISOTHERMAL = 2, LOCAL = 4, CUSTOM = 8 };
enum { UNIFORM = 1, CENTRAL_MASS, OFFSET_MASS, STATIC_WELL, MOVING_WELL };
enum { CONSTANT_VISCOSITY = 1, ALPHA_VISCOSITY, VARYING_VISCOSITY };
enum { RELAXATION = 1, COOLING = 2, SPLIT_SOURCE = 4 };
enum { LOW_FLOORS = 1, HIGH_FLOORS };
enum { DYE_ALONE = 1, DYE_AND_AGE, THREE_SPECIES }; /* each is its number of tracers */
enum { ALONG_X1 = 1, ALONG_X2 = 2 };

enum flow {
  SMOOTH, /* waves and shear, which start away from the sides */
  HARSH,  /* cold, with jumps, so that it needs rescues and floors */
  COLD    /* cold and even, so that its first waves tell nothing of the step that its spin allows */
};

struct problem {
  const struct domain *domain;
  enum flow flow;
  int physics, gravity;
  double acceleration[3], gm, centre[3], softening; /* of built-in gravity */
  double omega, spin;                               /* of the frame, and of the gas as seen from outside it */
  bool is_round;                                    /* nothing static depends on the azimuth */
  double start_time, duration, temperature;
  double longest_step; /* on the coarsest mesh; an order shows only if the step shrinks with the cells */
};

struct point {
  double x[2], position[3], basis[3][3];
};

/* Per unit of mass, and of time. */
struct forcing {
  double push, heat; /* the push is along x2 */
};

/* By how much the source raises the second tracer, the age of the gas, in all of a flow. It so passes 1. */
static const double AGEING = 0.6;

/* The angular velocity of a shearing sheet, and its shear. */
static const double SHEET_OMEGA = 0.5, SHEAR = 1.5;

bool has_third_momentum(const struct meeting *meeting);
struct problem pose(const struct meeting *meeting, enum flow flow);
/* The smooth flow, for so short a time that no wave crosses a whole cell of a mesh that is refined once. */
struct problem pose_briefly(const struct meeting *meeting);
struct point locate(const cucurv_geometry *geometry, double x1, double x2);

/* Without the centrifugal potential. */
double static_potential(const struct problem *problem, const struct point *point);
double well(const struct problem *problem, double time, double x1, double x2);
struct forcing forcing_at(const struct problem *problem, double time, double x1, double x2);

/* Velocities are those in the frame. */
struct gas balanced_gas(const struct problem *problem, const struct point *point);
struct gas initial_gas(const struct problem *problem, const struct point *point);
void initial_tracers(const struct problem *problem, const struct point *point, size_t count, double *fractions);

#endif
