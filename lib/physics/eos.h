/* The door for equations of state. doc/architecture.md shows how to add one. */
#ifndef CCV_EOS_H
#define CCV_EOS_H

#include <cucurv/physics.h>
#include <stdbool.h>

/* Finds a value for each of n states, from their densities and one more variable. The result may lie where that does.
 * Heat is the internal energy in a unit of volume. */
typedef void (*ccv_eos_fn)(const cucurv_physics *gas, ptrdiff_t n, const double *density, const double *given,
                           double *result);

struct ccv_eos {
  const char *name; /* as an error says it: "an ideal gas" */
  bool has_energy;  /* otherwise the pressure follows from the density, and the gas is barotropic */
  /* The vector passes have its formulas, in kernel/thermodynamics.h. Any other is asked about whole lines between them.
   */
  bool is_inlined;
  /* From the heat, which a barotropic gas does not read. A state without one gives zero or less. NULL if it is inlined.
   */
  ccv_eos_fn pressure;
  ccv_eos_fn heat;            /* from the pressure; NULL without an energy */
  ccv_eos_fn adiabatic_index; /* rho c^2 / p, from the pressure */
  /* The pressure of a state that has been taken to another density at its own entropy. */
  double (*follow_adiabat)(const cucurv_physics *gas, double density, double pressure, double new_density);
};

/* Makes a built-in gas, for the public function of an equation of state. The physics's `eos_data` is a copy of `data`.
 */
int ccv_create_gas(const struct ccv_eos *eos, bool is_rotating, const void *data, size_t size,
                   cucurv_physics **physics);

extern const struct ccv_eos ccv_ideal_eos, ccv_isothermal_eos;

#endif
