// Light in smoke, by the Beer-Lambert law. `extinction` is the extinction coefficient K (1/m).

/** Jin's S = C/K (m), with C = 3 for a sign that reflects light and 8 for one that emits it. */
export const visibility = (extinction: number, factor: number, maximum: number): number =>
  extinction * maximum > factor ? factor / extinction : maximum;

/** K/2.3 (1/m): FDS rounds ln 10 so. */
export const opticalDensity = (extinction: number): number => extinction / 2.3;

/** The per cent of light that is lost along a path whose integral of K is `opticalDepth`. */
export const obscuration = (opticalDepth: number): number => 100 * (1 - Math.exp(-opticalDepth));
