/* A built-in gas, from its fluxes to its rates of change and its new state. */
#include "kernel/gas.h"
#include "kernel/geometry.h"
#include "kernel/stage.h"

/* A row, and which geometric terms it has. */
struct row {
  struct ccv_cells cells;
  struct ccv_stage stage;
  struct ccv_gas gas;
  ptrdiff_t reconstructed;
  bool has_base, is_ring, has_commutator[4]; /* as the mesh's, if it has moment arms */
};

/* What the momentum along a direction gains, times the volume. */
INLINE vec momentum_gain(const struct row *row, ptrdiff_t d, ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_cells *cells = &row->cells;
  const ptrdiff_t k = ALONG_1 + d;
  vec across = row->has_commutator[1 - d] ? moment_arm_inflow(cells, k, 1 - d, d, i) : inflow(cells, k, 1 - d, i);
  if (d == 1 && row->has_commutator[0] && row->is_ring) return ring_inflow(cells, k, i) + across;
  if (!row->has_commutator[d] && !row->has_commutator[2 + d]) return inflow(cells, k, d, i) + across;

  /* Differences of face areas, not derivatives of h: a uniform pressure then cancels its own flux to the last bit. */
  vec pressure = load(cells->reconstructed + (row->reconstructed - 1) * LINE + i);
  vec lower = face_at(cells, CCV_AREA_1, d, false, i), upper = face_at(cells, CCV_AREA_1, d, true, i);
  vec gain =
      ((flux_at(cells, k, d, false, i) - lower * pressure) - (flux_at(cells, k, d, true, i) - upper * pressure)) +
      across;
  if (cells->source) return gain;

  vec commutator_3 = upper - lower;
  if (row->has_commutator[d]) {
    vec commutator = metric_at(cells->metric, CCV_COMMUTATOR_212 + d, i),
        velocity = load(cells->reconstructed + (ALONG_2 - d) * LINE + i);
    gain += commutator * (load(cells->reconstructed + i) * velocity * velocity);
    commutator_3 -= commutator;
  }
  if (row->reconstructed == MAX_RECONSTRUCTED && row->has_commutator[2 + d]) /* rho v3^2 is rho l times Omega */
    gain += commutator_3 *
            (load_variable(row->stage.in, ROTATION, i, left) * load(cells->reconstructed + ROTATION * LINE + i));
  return gain;
}

INLINE vec rate_of(const struct row *row, ptrdiff_t k, ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_cells *cells = &row->cells;
  vec gain = k == ALONG_1 || k == ALONG_2 ? momentum_gain(row, k - ALONG_1, i, left)
                                          : inflow(cells, k, 0, i) + inflow(cells, k, 1, i);
  if (cells->source && k >= ALONG_1 && k < row->reconstructed - 1)
    gain += load(cells->source + (k - ALONG_1) * LINE + i);
  return gain * metric_at(cells->metric, CCV_PER_VOLUME, i);
}

enum task { RATES, STAGE_FROM_FLUXES, STAGE_FROM_RATES };

/* Returns the lanes that are not safe. */
INLINE unsigned update_vector(const struct row *row, enum task task, ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_stage *stage = &row->stage;
  vec u[MAX_RECONSTRUCTED] = {ZERO};
  EACH (k, row->reconstructed) {
    if (k == row->reconstructed - 1 && !row->gas.adiabatic) break;
    vec rate = task == STAGE_FROM_RATES ? load_variable(stage->rate, k, i, left) : rate_of(row, k, i, left);
    if (task == RATES)
      store_part(stage->rate.at + k * stage->rate.pitch + i, left, rate);
    else
      u[k] = advance(stage, row->has_base, k, rate, i, left);
  }
  if (task == RATES) return 0;
  if (row->reconstructed == MAX_RECONSTRUCTED && row->gas.has_moment_arms)
    u[ROTATION] *= metric_at(row->cells.metric, CCV_PER_H3, i);
  return failures(is_safe(&row->gas, row->reconstructed, u), left);
}

INLINE struct ccv_span update_row(const struct row row, enum task task) {
  struct ccv_span suspects = {0};
  ALONG_ROW(row.stage.n, note_suspects(update_vector(&row, task, i, left), i, &suspects));
  return suspects;
}

INLINE bool is_thin_disk(const struct row *row) {
  const bool *has = row->has_commutator;
  return !row->gas.adiabatic && !row->cells.source && row->is_ring && has[0] && !has[1] && !has[2] && !has[3];
}

/* The usual gas on a Cartesian or cylindrical grid gets a loop of its own, in which its settings are constants, and so
 * does an isothermal disk. */
INLINE struct ccv_span update(const struct ccv_gas *gas, const struct ccv_cells *cells, const struct ccv_stage *stage,
                              ptrdiff_t reconstructed, enum task task) {
  const struct ccv_metric metric = *cells->metric, above = *cells->above;
  struct row row = {*cells, *stage, *gas, reconstructed, stage->base.at, cells->mesh->is_ring, {false}};
  row.cells.metric = &metric;
  row.cells.above = &above;
  EACH (c, 4) row.has_commutator[c] = gas->has_moment_arms && cells->mesh->has_commutator[c];
  if (reconstructed < MAX_RECONSTRUCTED && task != STAGE_FROM_FLUXES && is_thin_disk(&row)) {
    row.gas.adiabatic = false;
    row.gas.has_moment_arms = row.is_ring = true;
    row.cells.source = NULL;
    EACH (c, 4) row.has_commutator[c] = c == CUCURV_COMMUTATOR_212;
    return update_row(row, task);
  }
  const bool usual_gas = gas->adiabatic && gas->has_moment_arms && !cells->source,
             usual_commutator = reconstructed == MAX_RECONSTRUCTED;
  if (!usual_gas || row.has_commutator[0] || row.has_commutator[1] || row.has_commutator[2] ||
      row.has_commutator[3] != usual_commutator)
    return update_row(row, task);
  row.gas.adiabatic = row.gas.has_moment_arms = true;
  row.cells.source = NULL;
  EACH (c, 4) row.has_commutator[c] = c == CUCURV_COMMUTATOR_323 && usual_commutator;
  return update_row(row, task);
}

/* Writes the stage's rates. */
void PASS(gas_rates)(const struct ccv_gas *gas, const struct ccv_cells *cells, const struct ccv_stage *stage) {
  if (gas->rotating)
    update(gas, cells, stage, 5, RATES);
  else
    update(gas, cells, stage, 4, RATES);
}

/* Writes the stage's new state, from its rates if it has them, and else straight from the fluxes. Returns the
 * cells that are not safe, which may yet be admissible. */
struct ccv_span PASS(gas_update)(const struct ccv_gas *gas, const struct ccv_cells *cells,
                                 const struct ccv_stage *stage) {
  if (stage->rate.at)
    return gas->rotating ? update(gas, cells, stage, 5, STAGE_FROM_RATES)
                         : update(gas, cells, stage, 4, STAGE_FROM_RATES);
  return gas->rotating ? update(gas, cells, stage, 5, STAGE_FROM_FLUXES)
                       : update(gas, cells, stage, 4, STAGE_FROM_FLUXES);
}

/* Raises each cell's CFL rate so that cold, spinning gas is not flung across it within a step. The reconstructed
 * variables hold Omega. */
void PASS(spin_cfl_rate)(const struct ccv_cells *cells, double *cfl_rate) {
  for (ptrdiff_t i = 0; i < cells->n; i += WIDTH) {
    vec bend[2],
        speed = vabs(load(cells->reconstructed + ROTATION * LINE + i)) / metric_at(cells->metric, CCV_PER_H3, i);
    EACH (d, 2)
      bend[d] = vabs(face_at(cells, CCV_RADIUS_1, d, true, i) - face_at(cells, CCV_RADIUS_1, d, false, i)) *
                metric_at(cells->metric, CCV_PER_WIDTH_1 + d, i) * metric_at(cells->metric, CCV_PER_WIDTH_1 + d, i);
    store(cfl_rate + i, vmax(load(cfl_rate + i),
                             0.5 * speed * vsqrt(vmax(bend[0], bend[1]) * metric_at(cells->metric, CCV_PER_H3, i))));
  }
}
