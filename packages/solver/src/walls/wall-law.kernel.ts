// The law of the wall for a smooth surface (FDS Technical Reference Guide, "Smooth Walls"). Its argument is u+ y+ = speed y/nu.
const KARMAN = 0.41;
const OFFSET = 5.2;
/** u+ y+ where the viscous layer meets the log law, at y+ = 11.81. */
const VISCOUS_LIMIT = 11.81 ** 2;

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

/** The velocity as far behind the wall as the cell's centre is before it, over that at the centre, along the law's tangent there. */
export const slipFactor = (reynolds: number): number =>
  reynolds > VISCOUS_LIMIT ? 1 - 2 / KARMAN / roughly(Math.log(Math.max(reynolds, VISCOUS_LIMIT))) : -1;
