/** @file
 *  The whole API of the core library.
 *
 *  - A call that can fail returns 0 or a ::cucurv_status, writes its result through its last argument, and changes
 *    nothing when it fails. cucurv_last_error() then has the message.
 *  - Handles are opaque and count references, so they may be destroyed in any order. Destroying NULL does nothing. A
 *    handle or a text that a `get` call returns is borrowed: do not destroy it; it lives as long as its owner.
 *  - There is no struct, no variadic function and no function-like macro. Enumerations pass as `int`.
 *  - A dense field is `double[variable][j][i]`: i runs along x1 and is fastest, and there are no ghost cells.
 *  - A callback gets a batch of n points, one array per variable. It returns 0, or a positive value to ask for a
 *    shorter step, or a negative value to stop. It may be called from several threads at once where the host has asked
 *    for threads, and more than once for a point. Its `user` pointer must stay valid while any handle can call it.
 *  - A scheme, with its states and integrators, is used by one host thread at a time. Different schemes are
 *    independent, and may share a geometry, a physics, and a mesh that is not a block.
 *  - On a block of a larger mesh, fields cover the block alone. Every block makes the same calls in the same order
 *    with the same settings, but for plain getters, which any block may call alone unless they are marked collective.
 *    A collective call that fails on one block fails on all. */
#ifndef CUCURV_H
#define CUCURV_H

#include <cucurv/base.h>
#include <cucurv/bodies.h>
#include <cucurv/boundary.h>
#include <cucurv/diagnostics.h>
#include <cucurv/geometry.h>
#include <cucurv/integrator.h>
#include <cucurv/mesh.h>
#include <cucurv/physics.h>
#include <cucurv/scheme.h>
#include <cucurv/settings.h>
#include <cucurv/sources.h>
#include <cucurv/state.h>
#include <cucurv/vtk.h>

#endif
