#include "boundary/traits.h"

const struct ccv_boundary_traits ccv_boundary_traits[CCV_BOUNDARY_KINDS] = {
    [CUCURV_BOUNDARY_OUTFLOW] = {"outflow", .is_open = true},
    [CUCURV_BOUNDARY_WALL] = {"wall", .reflects = true},
    [CUCURV_BOUNDARY_AXIS] = {"axis", .is_turn = true},
    [CUCURV_BOUNDARY_PERIODIC] = {"periodic", .is_periodic = true, .spans_side = true},
    [CUCURV_BOUNDARY_NO_SLIP] = {"no_slip", .reflects = true},
    [CUCURV_BOUNDARY_DIODE] = {"diode", .is_open = true, .reflects = true},
    [CUCURV_BOUNDARY_POLE] = {"pole", .spans_side = true, .is_turn = true, .has_own_gas = true},
    [CUCURV_BOUNDARY_INFLOW] = {"inflow", .is_open = true, .has_own_gas = true, .is_given = true, .needs_state = true},
    [CUCURV_BOUNDARY_FAR_FIELD] = {"far_field", .is_open = true, .has_own_gas = true, .needs_state = true},
    [CUCURV_BOUNDARY_CALLBACK] = {"callback", .is_open = true, .has_own_gas = true, .is_given = true,
                                  .needs_callback = true},
    [CUCURV_BOUNDARY_SHEARING] = {"shearing", .is_periodic = true, .spans_side = true, .has_own_gas = true},
};
