/* The methods, in the low-storage forms of Shu and Osher (1988), and of Ketcheson (2008). */
#include "integrator/methods.h"

#include <cucurv/integrator.h>

// clang-format off
static const struct ccv_method METHODS[] = {
    [CUCURV_METHOD_EULER] = {
        .name = "euler", .order = 1, .stages = 1, .ssp_coefficient = 1, .damping = 2,
        /*        time    step    weight  share */
        .rule = {{0,      1,      1,      1}}},
    [CUCURV_METHOD_SSPRK2] = {
        .name = "ssprk2", .order = 2, .stages = 2, .ssp_coefficient = 1, .damping = 2,
        .rule = {{0,      1,      1,      0.5},
                 {1,      1,      0.5,    1}}},
    [CUCURV_METHOD_SSPRK3] = {
        .name = "ssprk3", .order = 3, .stages = 3, .ssp_coefficient = 1, .damping = 2.51,
        .rule = {{0,      1,      1,      1. / 6},
                 {1,      1,      0.25,   2. / 3},
                 {0.5,    1,      2. / 3, 1}}},
    [CUCURV_METHOD_SSPRK43] = {
        .name = "ssprk43", .order = 3, .stages = 4, .ssp_coefficient = 2, .damping = 2.57,
        .rule = {{0,      0.5,    1,      1. / 3},
                 {0.5,    0.5,    1,      1. / 3},
                 {1,      0.5,    1. / 3, 1},
                 {0.5,    0.5,    1,      1}}},
    [CUCURV_METHOD_SSPRK104] = {
        .name = "ssprk104", .order = 4, .stages = 10, .ssp_coefficient = 6, .damping = 2.31,
        .needs_monotone_steps = true, .remix = {.after_stages = 5, .output = 0.4, .base = 0.9},
        .rule = {{0,      1. / 6, 1,      0.6},
                 {1. / 6, 1. / 6, 1,      0.6},
                 {2. / 6, 1. / 6, 1,      0.6},
                 {3. / 6, 1. / 6, 1,      0.6},
                 {4. / 6, 1. / 6, 1,      0.6},
                 {2. / 6, 1. / 6, 1,      0.6},
                 {3. / 6, 1. / 6, 1,      0.6},
                 {4. / 6, 1. / 6, 1,      0.6},
                 {5. / 6, 1. / 6, 1,      0.6},
                 {1,      1. / 6, 0.6,    1}}},
};
// clang-format on

const struct ccv_method *ccv_find_method(int method) {
  const bool is_listed = method >= 0 && (size_t)method < sizeof METHODS / sizeof *METHODS && METHODS[method].name;
  return is_listed ? &METHODS[method] : NULL;
}
