// The directions in which a nozzle throws its particles (FDS Technical Reference Guide, "Spray Initialization").
import type { Nozzle, Pattern, Vector } from '@firemesh/case';
import { vector } from '@firemesh/grid';

const MOST_ATTEMPTS = 500;

/** Radians from the nozzle's axis and round it, and m/s. */
type Ray = readonly [latitude: number, longitude: number, speed: number];

/** Even over the solid angle between two latitudes. */
const latitudeBetween = (least: number, most: number, share: number): number =>
  Math.acos(Math.cos(least) + share * (Math.cos(most) - Math.cos(least)));

/** The angle of an ellipse whose angles towards x and y are given. */
const elliptic = (first: number, second: number, longitude: number): number =>
  first === second ? first : (first * second) / (Math.hypot(second * Math.cos(longitude), first * Math.sin(longitude)) || 1);

/** `sector` is even from 0 to 1 over the particles, so that each part of a table gets its share closely. */
export function drawRay(pattern: Pattern, sector: number, random: (key: number) => number): Ray {
  if (pattern.form === 'table') {
    let rest = sector;
    const { latitudes, longitudes, speed } = pattern.sectors.find(({ share }) => (rest -= share) < 0) ?? pattern.sectors.at(-1)!;
    return [latitudeBetween(...latitudes, random(0)), longitudes[0] + random(1) * (longitudes[1] - longitudes[0]), speed];
  }
  const {
    latitudes: [alongX, alongY],
    peak,
    beta,
    speed,
  } = pattern;
  const lowest = Math.min(alongX[0], alongY[0]);
  const highest = Math.max(alongX[1], alongY[1]);
  for (let attempt = 0; ; attempt++) {
    const latitude = latitudeBetween(lowest, highest, random(3 * attempt));
    const longitude = 2 * Math.PI * random(3 * attempt + 1);
    const [least, most] = [0, 1].map((end) => elliptic(alongX[end], alongY[end], longitude));
    const nearest = Math.min(Math.max(peak, least), most);
    if (!(most > least) || attempt > MOST_ATTEMPTS) return [nearest, longitude, speed];
    const chance = Math.exp((-beta * ((latitude - peak) ** 2 - (nearest - peak) ** 2)) / (most - least) ** 2);
    if (latitude >= least && latitude <= most && random(3 * attempt + 2) < chance) return [latitude, longitude, speed];
  }
}

/**
 * For a nozzle that points down, longitude 0 is towards -x and 90 degrees towards -y. As in FDS, another is first tilted towards +x and
 * then swung round the vertical, so that longitude 0 is below its axis on whichever wall it stands.
 */
export function headingOf({ direction, rotation }: Nozzle, latitude: number, longitude: number): Vector {
  const [x, y, z] = direction;
  const level = Math.hypot(x, y);
  const bearing = level > 1e-12 ? [x / level, y / level] : [1, 0];
  const above = [-z * bearing[0], -z * bearing[1], level];
  const aside = [-bearing[1], bearing[0], 0];
  const across = (axis: number): number => Math.cos(longitude + rotation) * above[axis] + Math.sin(longitude + rotation) * aside[axis];
  return vector((axis) => Math.cos(latitude) * direction[axis] - Math.sin(latitude) * across(axis));
}

/** The unit vector along which the spray goes on the whole. For one that goes all ways alike, it is the nozzle's axis. */
export function leaningOf(nozzle: Nozzle): Vector {
  const { pattern, direction } = nozzle;
  const sectors =
    pattern.form === 'table' ? pattern.sectors : [{ latitudes: pattern.latitudes[0], longitudes: [0, 2 * Math.PI], share: 1 }];
  const parts = sectors.flatMap(({ latitudes, longitudes: [from, to], share }) =>
    [1, 3, 5, 7].map((eighths) => ({
      share,
      heading: headingOf(nozzle, (latitudes[0] + latitudes[1]) / 2, from + ((to - from) * eighths) / 8),
    })),
  );
  const total = vector((axis) => parts.reduce((sum, { share, heading }) => sum + share * heading[axis], 0));
  const length = Math.hypot(...total);
  return length > 1e-6 ? vector((axis) => total[axis] / length) : direction;
}
