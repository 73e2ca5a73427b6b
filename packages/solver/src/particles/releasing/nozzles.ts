// Sprays (FDS Technical Reference Guide, "Spray Initialization").
import { evaluateRamp, interpolate, type Nozzle, type Pattern, type Vector } from '@firemesh/case';
import { vector } from '@firemesh/grid';
import type { Spot } from './clouds.ts';
import type { Release } from './release.ts';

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
function drawRay(pattern: Pattern, sector: number, random: (key: number) => number): Ray {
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
  const [lowest, highest] = [Math.min(alongX[0], alongY[0]), Math.max(alongX[1], alongY[1])];
  for (let attempt = 0; ; attempt++) {
    const [latitude, longitude] = [latitudeBetween(lowest, highest, random(3 * attempt)), 2 * Math.PI * random(3 * attempt + 1)];
    const [least, most] = [0, 1].map((end) => elliptic(alongX[end], alongY[end], longitude));
    const nearest = Math.min(Math.max(peak, least), most);
    if (!(most > least) || attempt > MOST_ATTEMPTS) return [nearest, longitude, speed];
    const chance = Math.exp((-beta * ((latitude - peak) ** 2 - (nearest - peak) ** 2)) / (most - least) ** 2);
    if (latitude >= least && latitude <= most && random(3 * attempt + 2) < chance) return [latitude, longitude, speed];
  }
}

/** For a nozzle that points down, longitude 0 is towards -x and 90 degrees towards -y. Another is turned from there the shortest way. */
function headingOf([x, y, z]: Vector, latitude: number, longitude: number): Vector {
  const [first, second, axial] = [-Math.sin(latitude) * Math.cos(longitude), -Math.sin(latitude) * Math.sin(longitude), Math.cos(latitude)];
  if (z > 1 - 1e-12) return [-first, second, axial];
  const along = first * x + second * y;
  return [first + (axial - along / (1 - z)) * x, second + (axial - along / (1 - z)) * y, axial * z + along];
}

/** `open` is the number of nozzles that flow on its pipe. A nozzle that has just closed gives what it still owes. */
export function releaseSpray(release: Release, nozzle: Nozzle, spot: Spot | undefined, open: number): void {
  const { gas, progress, time, duration, step, random, sow } = release;
  const isOpen = !Number.isNaN(progress.since);
  const pressure = nozzle.pressure ? interpolate(nozzle.pressure, open) : 1;
  const factor = isOpen
    ? Math.max(evaluateRamp(nozzle.ramp, time - duration / 2 - progress.since, gas.drives), 0) * Math.sqrt(pressure)
    : 0;
  progress.mass += nozzle.flow * factor * step;
  progress.due += factor > 0 ? nozzle.frequency * step : 0;
  const count = Math.max(Math.floor(progress.due + 1e-9), factor === 0 && progress.mass > 0 ? 1 : 0);
  for (let each = 0; each < (spot?.mesh.rank === gas.workspace.team.rank ? count : 0); each++) {
    const number = progress.count + each;
    const [latitude, longitude, speed] = drawRay(nozzle.pattern, (number * Math.SQRT2) % 1, (key) => random(number, key));
    const heading = headingOf(nozzle.direction, latitude, longitude);
    sow({
      ...{ ...spot!, number, position: nozzle.position, jump: nozzle.offset, delay: (each + 0.5) / count },
      // The heading must survive a speed of 0, for the jump.
      velocity: vector((axis) => heading[axis] * (speed * Math.sqrt(pressure) + 1e-9)),
      scale: 1 / Math.cbrt(pressure || 1),
      ...(nozzle.flow ? { mass: progress.mass / count } : { weight: 1 }),
    });
  }
  if (count > 0) [progress.count, progress.due, progress.mass] = [progress.count + count, Math.max(progress.due - count, 0), 0];
}
