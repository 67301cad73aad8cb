/* Bodies that move under gravity, and whose potential the gas feels. */
#ifndef CCV_BODIES_H
#define CCV_BODIES_H

#include "terms/bodies/places.h"
#include "terms/gravity/gravity.h"

enum { CCV_MAX_BODIES = 64 };

struct ccv_body {
  double gm; /* once it has grown */
  double position[3], velocity[3];
};

/* What a state keeps. The scheme's further bodies are still as they were added. */
struct ccv_body_list {
  size_t count;
  struct ccv_body body[CCV_MAX_BODIES];
};

struct ccv_body_settings {
  double softening, growth_time;
  double softening_radius, flaring_index; /* the softening is constant if the first is 0 */
  double hill_taper;                      /* in Hill radii */
  bool feels_gas;
};

/* The potential -gm / sqrt(|x - position|^2 + softening^2) + slope . x */
struct ccv_well {
  double gm, position[3], softening, slope[3];
};

/* Positions and velocities, or their changes. */
struct ccv_phase {
  double of[CCV_MAX_BODIES][6];
};

enum { CCV_ORBIT_LEVELS = 4 }; /* of extrapolation; the order is twice that */

struct ccv_bodies {
  struct ccv_body_list added;
  struct ccv_body_settings settings[CCV_MAX_BODIES];
  bool has_indirect_term;
  struct ccv_places places;

  /* The step in the making. The bodies are kicked by the gas, drift, and are kicked again. */
  double time, dt, end;
  struct ccv_body_list start, kicked, drifted;
  struct ccv_body_list shown; /* those from which the potential was last made */
  struct ccv_well start_wells[CCV_MAX_BODIES];
  double max_step;                          /* that their travel allows on this block */
  bool knows_max_step;                      /* the first sweep finds it, and a repeated one needs it again */
  struct ccv_well resolved[CCV_MAX_BODIES]; /* where each was last found resolved; gm is 0 until then */
  struct ccv_phase room[CCV_ORBIT_LEVELS + 3];
};

extern const struct ccv_term ccv_bodies_term, ccv_indirect_term;

static inline struct ccv_bodies *ccv_bodies_of(const struct ccv_model *model) {
  return ccv_term_data(model, &ccv_bodies_term);
}

/* Whether a body pulls on the gas or feels it. Any other needs no resolving. */
static inline bool ccv_meets_gas(const struct ccv_body *body, const struct ccv_body_settings *settings) {
  return body->gm > 0 || settings->feels_gas;
}

/* wells.c */
/* The well of a unit gm that a body has where it is. */
struct ccv_well ccv_well_of(const struct ccv_body *body, const struct ccv_body_settings *settings);
int ccv_add_wells(const struct ccv_model *model, size_t count, const struct ccv_well *wells, struct ccv_potential *sum);
/* Fails for a well that is infinite at a point of the mesh. */
int ccv_refuse_unsoftened(const struct ccv_well *well);

/* settings.c */
int ccv_require_body(const struct ccv_model *model, size_t body);
/* Checks a body of the host's, and puts it on the axis if the grid has one. */
int ccv_make_body(const struct ccv_model *model, const struct ccv_places *places, double gm, const double position[3],
                  const double velocity[3], struct ccv_body *body);

/* bodies.c */
/* Copies a list, and adds the bodies that it lacks. */
void ccv_complete_bodies(const struct ccv_bodies *bodies, const struct ccv_body_list *from, struct ccv_body_list *to);

/* motion.c */
/* The part of its mass that a body has at a time. */
double ccv_grown_part(const struct ccv_body_settings *settings, double time);
/* The acceleration that the bodies give to the mesh; zero without the indirect term. */
void ccv_find_mesh_acceleration(const struct ccv_model *model, const struct ccv_body_list *list, double time,
                                double acceleration[3]);
/* Moves the bodies on from a time, under all but the gas. */
int ccv_drift_bodies(const struct ccv_model *model, struct ccv_body_list *list, double time, double duration);

/* indirect.c */
/* With the indirect term, the point mass at the origin, the heaviest if there are several; or else NULL. */
const struct ccv_point_mass *ccv_falling_mass(const struct ccv_model *model);
/* Refuses the indirect term without such a mass. */
int ccv_require_falling_mass(const struct ccv_model *model);
/* The acceleration that the gas gives to the mesh, over G; zero without the indirect term. Collective. */
int ccv_find_pull_on_mesh(const struct ccv_model *model, struct ccv_view field, double pull[3]);
/* Comes after a change of the indirect term or of self-gravity. */
void ccv_switch_indirect_term(struct ccv_model *model);

/* resolution.c */
/* Refuses a body that lies in the gas, with a softening that the cells there do not resolve; or whose potential varies
 * along a direction of one cell, unless that is a thin strip. Collective. */
int ccv_require_resolved(const struct ccv_model *model, size_t k, const struct ccv_body *body);
/* The longest step in which no body passes a cell of the row. */
double ccv_find_travel_step(const struct ccv_bodies *bodies, const struct ccv_row *row);

/* primary.c: of body k in a list, at a time. */
/* Refuses a body that has no primary. */
int ccv_find_hill_radius(const struct ccv_model *model, const struct ccv_body_list *list, size_t k, double time,
                         double *radius);
/* Whether the body is a planet; and if so, the X and Y of the centre of its orbit. */
bool ccv_is_planet(const struct ccv_model *model, const struct ccv_body_list *list, size_t k, double time,
                   double centre[2]);

/* mirror.c */
/* Refuses a body with mass that lies off the plane of self-gravity's mirror. */
int ccv_require_no_own_image(const struct ccv_model *model, size_t k, const struct ccv_body *body);

/* A sum of the gas's pull. With only the well given, it is minus the force that the well gives to the gas. */
struct ccv_pull_request {
  struct ccv_well well; /* of a unit gm */
  double taper;         /* gas counts in full beyond this distance, and not at all within half of it */
  /* The mean density of each of the block's rings, or NULL. Only departures from it are tapered. */
  const double *ring_mean;
  bool omits_mean[3];   /* from X, Y or Z; the torque about the Z axis never omits it */
  const double *centre; /* X and Y of a point, about which the axisymmetric pull in the plane is omitted; or NULL */
};

/* The pull of the gas, and of its mirror images, on a mass with a velocity. Collective. */
int ccv_sum_pull_with_images(const struct ccv_model *model, struct ccv_view field, struct ccv_pull_request request,
                             const double velocity[3], double pull[3]);

/* force.c. Collective. */
int ccv_sum_pull(const struct ccv_model *model, struct ccv_view field, const struct ccv_pull_request *request,
                 double pull[3]);

/* ring_means.c: the mean density along x2 of each of the block's columns, borrowed until the next call. Collective. */
int ccv_find_ring_densities(const struct ccv_model *model, struct ccv_view field, const double **mean);

/* pull.c: the acceleration that the gas gives to body k, over G. Collective. */
int ccv_find_pull_on_body(const struct ccv_model *model, const struct ccv_stage_input *gas,
                          const struct ccv_body_list *list, size_t k, double pull[3]);

/* A run of cells, for the pull of their gas. */
struct ccv_pulling_cells {
  struct ccv_placed_cells placed;
  const double *potential[2][2]; /* by direction, at the lower and upper faces */
  const double *density[4];      /* that counts for X, Y, Z and the torque */
};

/* They are described in passes.c. */
struct ccv_body_passes {
  bool (*add_well)(const struct ccv_points *points, const struct ccv_well *well, ptrdiff_t n, const double *from,
                   double *to);
  void (*taper_density)(const struct ccv_placed_cells *cells, const struct ccv_pull_request *request,
                        const double *density, double *tapered);
  void (*find_pull)(const struct ccv_pulling_cells *cells, double *const pull[4]);
  void (*add_normal_pull)(const struct ccv_pulling_cells *cells, const struct ccv_well *well, double *const pull[4]);
  void (*find_axisymmetric_pull)(const struct ccv_placed_cells *cells, const struct ccv_pull_request *request,
                                 const double *density, double *inward);
  void (*sum_exactly)(double *line, ptrdiff_t n, struct ccv_sum *sum);
  bool (*is_near_wide_cell)(const struct ccv_placed_cells *cells, const double position[3], double width);
  double (*passing_rate)(const struct ccv_placed_cells *cells, const struct ccv_well *well, const double velocity[3],
                         const double *orbital_velocity);
};
CCV_DECLARE_PASSES(body_passes);

#endif
