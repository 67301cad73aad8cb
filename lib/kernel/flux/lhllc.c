/* LHLLC (Minoshima and Miyoshi 2021): HLLC with two factors. Phi takes the jump in velocity out of the contact's
 * pressure as the Mach number falls. Theta takes the jump in pressure out of its speed where a shock runs along the
 * face, which cures the carbuncle.
 *
 * The Mach number is that of the flow through the face, in the face's own frame. So no motion along the face counts,
 * and a disk's orbit is left out in any frame; only its shear counts. An isothermal gas takes the same formulas without
 * the energy, and some friction where theta acts: its shocks are so thin that theta alone lets them wrinkle. */
#include "kernel/flux_pass.h"

/* The differences between the cells round a face. None is negative. */
struct strain {
  vec across, along; /* by how much they converge across it, and at most along it */
  vec shear;         /* of the orbits, four times their difference from ring to ring */
  vec pressure;      /* across it */
};

/* For the lower faces along a direction of the cells from i on. `rows` holds the reconstructed variables of the rows
 * below, at and above them; along x2 the last is not read.
 *
 * Shear winds a disk's waves up until the grid cannot hold them, and beside a wall they grow unless the
 * velocity is damped. The shear is taken beside the face, as a wall's mirror image hides it at the face itself. */
INLINE struct strain strain_at(const struct settings *settings, const double *const rows[3], ptrdiff_t direction,
                               ptrdiff_t i) {
  const bool has_orbits = settings->has_orbits;
  const ptrdiff_t pressure = (settings->reconstructed - 1) * LINE + i;
  const ptrdiff_t normal = (ALONG_1 + direction) * LINE + i, tangent = (ALONG_2 - direction) * LINE + i;
  vec along[2], shear = ZERO;
  EACH (side, 2) {
    const double *cell = direction ? rows[side] + tangent : rows[1] + tangent + side - 1;
    vec before = load(direction ? cell - 1 : rows[0] + tangent + side - 1), here = load(cell);
    vec after = load(direction ? cell + 1 : rows[2] + tangent + side - 1);
    along[side] = vmax(before - here, here - after);
    if (!direction && has_orbits) shear = vmax(shear, 4 * vabs(here - load(cell + 2 * side - 1)));
    if (direction && has_orbits)
      shear = vmax(shear, 2 * vabs(load(rows[side] + normal + 1) - load(rows[side] + normal - 1)));
  }
  vec across = load(rows[1 - direction] + normal - !direction) - load(rows[1] + normal);
  return (struct strain){vmax(across, ZERO), vmax(vmax(along[0], along[1]), ZERO), shear,
                         vabs(load(rows[1 - direction] + pressure - !direction) - load(rows[1] + pressure))};
}

/* A given state beyond a side sends its wave in only through the whole Riemann problem, which is that of Mach 1. */
INLINE truth meets_given_state(const struct ccv_faces *row, ptrdiff_t i) {
  static const double LANE[] = {0, 1, 2, 3, 4, 5, 6, 7};
  const vec face = row->direction ? ZERO : load(LANE) + (double)i;
  const double first = row->is_given[0] ? 0 : -1, last = !row->is_given[1] ? -1
                                                         : row->direction  ? 0
                                                                           : (double)(row->n - 1);
  return equal((face - first) * (face - last), ZERO);
}

/* The wave between the two outer ones. */
struct contact {
  vec speed, pressure;
  vec friction; /* times the jump in the tangential velocity, it is a flux of that momentum */
};

/* Equal pressures at rest give that pressure, to the bit. The three quotients share one division. */
INLINE struct contact lhllc_contact(const struct waves *waves, struct side l, struct side r, struct strain strain) {
  vec swept_left = l.density * (waves->slowest - l.normal), swept_right = r.density * (waves->fastest - r.normal);
  vec sound = vmax(l.sound, r.sound), swept = swept_right - swept_left, shocked = sound + strain.along;
  vec inverse = 1 / (swept * (sound * shocked)), per_swept = (sound * shocked) * inverse;

  vec theta = vmin((sound + strain.across) * sound * (swept * inverse), splat(1));
  theta *= theta;
  theta *= theta;
  vec speed = vmax(vabs(l.normal - waves->orbital_velocity), vabs(r.normal - waves->orbital_velocity));
  /* The difference in pressure counts as four times the velocity of a sound wave that has it. That is negligible in
   * slow flow, but it damps an odd-even velocity along gravity, which the stratification would feed. */
  speed = vmax(speed, 8 * strain.pressure * per_swept);
  vec mach = vmin(vmax(speed, strain.shear) * shocked * (swept * inverse), splat(1)), phi = mach * (2 - mach);

  vec drop = l.pressure - r.pressure;
  vec excess = 0.5 * (swept_left + swept_right) * drop + phi * (swept_left * swept_right) * (r.normal - l.normal);
  vec outer =
      vmin(waves->slowest - waves->orbital_velocity, ZERO) * vmax(waves->fastest - waves->orbital_velocity, ZERO);
  return (struct contact){((swept_right * r.normal - swept_left * l.normal) + theta * drop) * per_swept,
                          0.5 * (l.pressure + r.pressure) + excess * per_swept,
                          (1 - theta) * (1 - theta) * outer * (l.density * r.density * per_swept)};
}

/* The flux from the jump conditions across the outer wave on the upwind side, with the contact's speed and pressure. */
INLINE struct flux numerical_flux(const struct settings *settings, const struct face *face) {
  const struct waves *waves = &face->waves;
  const struct side l = face->left, r = face->right;
  const vec radius = face->radius;
  struct strain strain = strain_at(settings, face->row->cells, face->row->direction, face->i);
  if (RARELY(face->row->is_given[0] || face->row->is_given[1]))
    strain.shear = choose(meets_given_state(face->row, face->i), 2 * (l.sound + r.sound), strain.shear);
  const struct contact contact = lhllc_contact(waves, l, r, strain);
  truth left = above(contact.speed, waves->orbital_velocity);
  struct side s = {choose(left, l.density, r.density),   choose(left, l.normal, r.normal),
                   choose(left, l.tangent, r.tangent),   choose(left, l.rotation, r.rotation) * radius,
                   choose(left, l.pressure, r.pressure), ZERO};
  vec wave = choose(left, waves->slowest, waves->fastest), ahead = wave - s.normal;

  /* Beyond the outer waves the upwind state itself is at the face. */
  truth within = both(above(waves->fastest, waves->orbital_velocity), above(waves->orbital_velocity, waves->slowest));
  vec speed = choose(within, contact.speed, s.normal), pressure = choose(within, contact.pressure, s.pressure);
  vec share = (speed - waves->orbital_velocity) / (wave - speed), squares = s.normal * s.normal + s.tangent * s.tangent;
  struct flux flux = {.mass = share * (s.density * ahead)};
  flux.normal = (flux.mass * s.normal + share * (pressure - s.pressure)) + pressure;
  flux.tangent = flux.mass * s.tangent;
  if (!settings->adiabatic) flux.tangent += contact.friction * (r.tangent - l.tangent);
  if (settings->reconstructed == MAX_RECONSTRUCTED) {
    flux.rotation = flux.mass * s.rotation * radius;
    squares += s.rotation * s.rotation;
  }
  vec energy = chosen_heat(settings, face, left) + 0.5 * s.density * squares, work = pressure * speed;
  flux.energy = share * (energy * ahead + (work - s.pressure * s.normal)) + work;
  return flux;
}

const struct ccv_flux PASS(lhllc) = {.name = "CUCURV_FLUX_LHLLC", .pass = flux_pass};
