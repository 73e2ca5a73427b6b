// What few kinds of particle need, and the leader does for them one by one.
import { evaluateRamp, type Ramp } from '@firemesh/case';
import { AXES, coordinatesOf, gasCellAt, type GridMesh, indexOf, vector } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import { normal, STREAM, streamOf, uniform } from '../../core/gas/random.ts';
import type { Radiation } from '../radiation/radiation.ts';
import { redivide, SizeTable } from './sizes.ts';
import type { Swarm } from './swarm.ts';

const streamFor = ({ model }: Gas, { mesh, kindIndex }: Swarm, steps: number): number =>
  streamOf(STREAM.gusts, model.flow.seed, mesh.index, kindIndex, steps);

export function drawGusts(gas: Gas, swarm: Swarm, steps: number): void {
  const stream = streamFor(gas, swarm, steps);
  swarm.data.gust.forEach((column, axis) => {
    for (let place = 0; place < swarm.count; place++) column[place] = normal(stream, 3 * place + axis);
  });
}

/** A droplet bursts as a bag above a Weber number of 12, or is stripped, once it has had the time (Reitz and Diwakar, 1986). */
export function breakUp(gas: Gas, swarm: Swarm, time: number, steps: number): void {
  const { breakup, liquid } = swarm.kind.droplet ?? {};
  if (!breakup) return;
  const [{ radius, slip, born, side, cell }, fragments] = [swarm.data, new SizeTable(breakup.fragments, 3)];
  const [densities, temperatures] = [gas.density, gas.temperature].map((field) => gas.values(field, swarm.mesh));
  for (let place = 0; place < swarm.count; place++) {
    const index = indexOf(swarm.mesh.shape, cell[0][place], cell[1][place], cell[2][place]);
    const [size, speed, density] = [radius[place], slip[place], densities[index]];
    const weber = (2 * size * density * speed ** 2) / breakup.surfaceTension;
    if (side[place] !== 0 || weber < 1) continue;
    const reynolds = (2 * size * density * speed) / gas.model.gases.tracked[0].viscosity[Math.min(Math.round(temperatures[index]), 5000)];
    const bag = weber >= 12 ? 1.72 * Math.sqrt((liquid!.density * size ** 3) / (2 * breakup.surfaceTension)) : Infinity;
    const stripping = weber >= Math.sqrt(reynolds) ? (size / speed) * Math.sqrt(liquid!.density / density) : Infinity;
    if (time - born[place] < Math.sqrt(3) * Math.min(bag, stripping)) continue;
    redivide(swarm, place, size * fragments.at(uniform(streamFor(gas, swarm, -steps), place), 'mass'));
    born[place] = time;
  }
}

/** Embers come loose. Those that are not followed are given a life of no length. */
export function loosenEmbers({ kind, data, count }: Swarm): void {
  const { ember, dimensions } = kind.body ?? {};
  if (!ember) return;
  for (let place = 0; place < count; place++) {
    const density = (data.mass[place] * dimensions!) / (data.area[place] * data.radius[place]);
    if (density >= ember.density || data.slip[place] <= ember.speed) continue;
    data.loose[place] = 1;
    if (!ember.isTracked) data.born[place] = -Infinity;
  }
}

/** Puts a particle where its path has it, if that is in a mesh, and returns that mesh. */
export function followPath(
  gas: Gas,
  { data }: Swarm,
  place: number,
  path: readonly (Ramp | undefined)[],
  time: number,
): GridMesh | undefined {
  const position = vector((axis) => (path[axis] ? evaluateRamp(path[axis], time, gas.drives) : data.position[axis][place]));
  const found = gasCellAt(gas.workspace.domain, position, () => true);
  if (!found) return undefined;
  const cell = coordinatesOf(found.mesh.shape, found.cell);
  for (const axis of AXES) [data.position[axis][place], data.cell[axis][place]] = [position[axis], cell[axis]];
  return found.mesh;
}

/** Gives particles that face one way the radiation on their probes, and turns those. */
export function readProbes(gas: Gas, { kind, data, count }: Swarm, radiation: Radiation, time: number): void {
  for (let place = 0; place < (kind.body?.orientation ? count : 0); place++) {
    const source = gas.model.particles!.sources[data.source[place]];
    if (source.type !== 'cloud') continue;
    const probe = source.firstProbe! + data.number[place];
    data.incident[place] = radiation.incidentFlux(probe) ?? 0;
    const facing = source.turning?.map((ramp) => evaluateRamp(ramp, time, gas.drives)) ?? [];
    if (Math.hypot(...facing) > 0)
      radiation.aim(
        probe,
        vector((axis) => facing[axis] / Math.hypot(...facing)),
      );
  }
}

/** The fluxes that a particle's surface prescribes. Their ramps start when it is released, or when it ignites. */
export function prescribeFluxes({ model, drives }: Gas, { kind, data, count, layout }: Swarm, time: number): void {
  const { flow, ignition, burnDuration = Infinity } = model.surfaces[kind.body?.surface ?? 0];
  if (!kind.body || flow.kind !== 'speciesFlux' || !flow.fluxes.some(({ value }) => value)) return;
  for (let place = 0; place < count; place++) {
    const isHot = data.temperature[place] >= (ignition?.temperature ?? 0);
    if (isHot && data.lit[place] === Infinity) data.lit[place] = ignition ? time : data.born[place];
    const elapsed = time - data.lit[place];
    const burns = elapsed >= 0 && elapsed <= burnDuration && data.temperature[place] >= (ignition?.extinctionTemperature ?? 0);
    layout.species.forEach((species, entry) => {
      const { value, ramp } = flow.fluxes[species];
      const clock = ramp.kind === 'table' && data.lit[place] === model.timing.begin ? time : elapsed;
      data.fluxes[entry][place] = burns ? value * evaluateRamp(ramp, clock, drives) : 0;
    });
  }
}
