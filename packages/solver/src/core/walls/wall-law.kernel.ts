// The law of the wall (FDS Technical Reference Guide, "Smooth Walls" and "Rough Walls"). Its argument is u+ y+ = speed y/nu.
export const KARMAN = 0.41;
const OFFSET = 5.2;
/** y+, and u+ y+, where the viscous layer meets the log law. */
export const VISCOUS_HEIGHT = 11.81;
const VISCOUS_LIMIT = VISCOUS_HEIGHT ** 2;

/** u+ to 2 %, from the logarithm of u+ y+. */
const roughly = (logarithm: number): number => 2.1 * logarithm + 1.4;

/** The wall's stress over density and speed (m/s), for a speed at a distance from it. */
export function friction(speed: number, distance: number, kinematicViscosity: number): number {
  const reynolds = (speed * distance) / kinematicViscosity;
  const logarithm = Math.log(Math.max(reynolds, VISCOUS_LIMIT));
  // One Newton step on u+ = ln(y+)/kappa + B is good to a part in 10,000.
  const guess = roughly(logarithm);
  const error = guess - (logarithm - Math.log(guess)) * (1 / KARMAN) - OFFSET;
  const scaled = guess - (error * guess) / (guess + 1 / KARMAN);
  return reynolds > VISCOUS_LIMIT ? speed / scaled ** 2 : kinematicViscosity / distance;
}

/**
 * The same over sand grains of a size s (m): u+ = ln(y/s)/kappa + 9.5 from s+ = 5.83, and with 8.5 from s+ = 30. The law has no meaning
 * down among the grains, where it would pass through zero, so u+ stays above 1/kappa.
 */
export function roughFriction(speed: number, distance: number, kinematicViscosity: number, roughness: number): number {
  const smooth = friction(speed, distance, kinematicViscosity);
  const height = Math.log(distance / roughness) * (1 / KARMAN);
  const [transitional, rough] = [9.5, 8.5].map((offset) => speed / Math.max(height + offset, 1 / KARMAN) ** 2);
  const grains = (grip: number): number => (roughness * Math.sqrt(grip * speed)) / kinematicViscosity;
  return grains(rough) >= 30 ? rough : grains(smooth) >= 5.83 ? transitional : smooth;
}

/** The velocity as far behind the wall as the cell's centre is before it, over that at the centre, along the law's tangent there. */
export const slipFactor = (reynolds: number): number =>
  reynolds > VISCOUS_LIMIT ? 1 - 2 / KARMAN / roughly(Math.log(Math.max(reynolds, VISCOUS_LIMIT))) : -1;
