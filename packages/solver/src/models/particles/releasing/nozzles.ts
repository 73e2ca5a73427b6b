// The flow of a nozzle, and the particles that carry it.
import { interpolate, type Nozzle, type Vector } from '@firemesh/case';
import { vector } from '@firemesh/grid';
import { type Mouth, spotOf } from './mouth.ts';
import { drawRay, headingOf } from './pattern.ts';
import { factorSince, type Release, type NewParticle } from './release.ts';

const MOST_DRAWS = 200;

/** The unit vector and the speed (m/s) of a particle. As in FDS, one that would start inside an obstruction is drawn again. */
function aim({ random }: Release, nozzle: Nozzle, mouth: Mouth, number: number): { heading: Vector; speed: number } {
  for (let draw = 0; ; draw++) {
    const chance = (key: number): number => (draw === 0 ? random(number, key) : random(number, key, draw));
    const [latitude, longitude, speed] = drawRay(nozzle.pattern, draw === 0 ? (number * Math.SQRT2) % 1 : chance(-1), chance);
    const heading = headingOf(nozzle, latitude, longitude);
    if (draw === MOST_DRAWS || !mouth.isShut(heading)) return { heading, speed };
  }
}

/** Undefined for a particle of a sunken head that has found no way out. `jump` is in the plane of a two-dimensional case. */
function startOf(nozzle: Nozzle, mouth: Mouth, heading: Vector): Pick<NewParticle, 'mesh' | 'cell' | 'position' | 'jump'> | undefined {
  if (mouth.spot) return { ...mouth.spot, position: nozzle.position, jump: nozzle.offset * Math.hypot(...heading) };
  const position = mouth.pointAt(heading);
  const found = mouth.gasAt(position);
  return found && { ...spotOf(found), position };
}

/**
 * `open` is the number of nozzles that flow on its pipe. A nozzle that has just closed gives what it still owes.
 * Returns whether all of its particles have found gas to start in.
 */
export function releaseSpray(release: Release, nozzle: Nozzle, mouth: Mouth, open: number): boolean {
  const { gas, progress, time, duration, step, insert } = release;
  const { rank } = gas.workspace.team;
  const pressure = nozzle.pressure ? interpolate(nozzle.pressure, open) : 1;
  const factor = Number.isNaN(progress.since)
    ? 0
    : factorSince(gas, nozzle.ramp, progress.since, time - duration / 2) * Math.sqrt(pressure);
  progress.mass += nozzle.flow * factor * step;
  progress.due += factor > 0 ? nozzle.frequency * step : 0;
  const count = Math.max(Math.floor(progress.due + 1e-9), factor === 0 && progress.mass > 0 ? 1 : 0);
  let isWhole = mouth.isClear;
  for (let each = 0; isWhole && each < ((mouth.spot?.mesh.rank ?? rank) === rank ? count : 0); each++) {
    const number = progress.count + each;
    const ray = aim(release, nozzle, mouth, number);
    const heading = vector((axis) => (gas.model.twoDimensional && axis === 1 ? 0 : ray.heading[axis]));
    const start = startOf(nozzle, mouth, heading);
    isWhole = start !== undefined;
    if (start?.mesh.rank !== rank) continue;
    insert({
      ...start,
      number,
      delay: (each + 0.5) / count,
      // The heading must survive a speed of 0, for the jump.
      velocity: vector((axis) => heading[axis] * (ray.speed * Math.sqrt(pressure) + 1e-9)),
      scale: 1 / Math.cbrt(pressure || 1),
      ...(nozzle.flow ? { mass: progress.mass / count } : { weight: 1 }),
    });
  }
  if (count > 0) Object.assign(progress, { count: progress.count + count, due: Math.max(progress.due - count, 0), mass: 0 });
  return isWhole;
}
