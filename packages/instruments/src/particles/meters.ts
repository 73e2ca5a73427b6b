// Devices that read particles.
import type { Analyser, Device, Quantity } from '@firemesh/case';
import { coordinateOf, type GridMesh } from '@firemesh/grid';
import type { Simulation, ParticleArray } from '@firemesh/solver';
import type { Meter } from '../devices/detectors.ts';
import { joined, remembering } from '../devices/memory.ts';
import { Histogram } from '../devices/tallies.ts';
import { type GasQuantity, isGasQuantity } from '../quantities/gas.kernel.ts';
import type { Survey } from '../sampling/survey.ts';
import { KILO, MICRON } from '../units.ts';
import { cellOf, type ParticleValue, particleValue } from './values.ts';

/** Of a particle that any rank may hold. It reads NaN before its release and after its end. */
export function riderMeter(survey: Survey, quantity: Quantity, cloud: string, number: number): Meter {
  const { simulation } = survey;
  const { sources } = simulation.model.particles!;
  const source = sources.findIndex((each) => each.type === 'cloud' && each.id === cloud);
  const arrays = simulation.particles!.arrays.filter(({ kindIndex }) => kindIndex === sources[source].kind);
  const inGas =
    isGasQuantity(quantity.name) && quantity.options.map === undefined ? survey.gas.anywhere(quantity as GasQuantity) : undefined;
  let last = 0;
  const read = (): number => {
    for (const array of arrays) {
      const { data, count, mesh } = array;
      const isIt = (place: number): boolean => place < count && data.source[place] === source && data.number[place] === number;
      let place = isIt(last) && arrays.length === 1 ? last : 0;
      while (place < count && !isIt(place)) place++;
      if (place === count) continue;
      last = place;
      return inGas ? inGas({ mesh, cell: cellOf(array, place) }) : particleValue(simulation, array, quantity)(place);
    }
    return NaN;
  };
  return survey.fromAnyRank(read);
}

export function headcountMeter(survey: Survey, mesh: GridMesh | undefined): Meter {
  const { particles, workspace } = survey.simulation;
  const userMesh = ({ cutFrom, index }: GridMesh): number => cutFrom?.whole.index ?? index;
  const counts = workspace.domain.meshes
    .filter((each) => mesh && userMesh(each) === userMesh(mesh))
    .map((each) =>
      survey.fromRank(each.rank, () => particles?.arrays.reduce((sum, array) => sum + (array.mesh === each ? array.count : 0), 0) ?? 0),
    );
  return () => counts.reduce((sum, count) => sum + count(), 0);
}

/** An analyser's phi. */
function measured(simulation: Simulation, array: ParticleArray, of: string, quantity: Quantity): ParticleValue {
  const { mass, velocity, temperature } = array.data;
  const liquid = array.kind.droplet?.liquid;
  const axis = 'XYZ'.indexOf(of.at(-1)!);
  if (of === 'DIAMETER' || of === 'NUMBER CONCENTRATION') return () => 1;
  if (of === 'MASS CONCENTRATION') return (place) => mass[place];
  if (of.startsWith('PARTICLE FLUX')) return (place) => mass[place] * velocity[axis][place];
  if (of !== 'ENTHALPY') return particleValue(simulation, array, { ...quantity, name: `PARTICLE ${of.replace(/-VELOCITY/, '')}` });
  if (!liquid) return particleValue(simulation, array, { ...quantity, name: 'WALL ENTHALPY' });
  return (place) => {
    const row = Math.floor(temperature[place]);
    const sensible = liquid.enthalpy[row] + (temperature[place] - row) * (liquid.enthalpy[row + 1] - liquid.enthalpy[row]);
    return (mass[place] * (sensible + simulation.model.gases.tracked[liquid.species].formationEnthalpy)) / KILO;
  };
}

/** The two sums of an analyser over a mesh, and then the counts of its histogram. */
function gather(simulation: Simulation, mesh: GridMesh, device: Device, analyser: Analyser, into: Float64Array): void {
  const { quantity, position: centre, histogram: rule } = device;
  const { of, radius, measure } = analyser;
  const [m, n] = measure.form === 'mean' ? analyser.exponents : [0, 0];
  const histogram = rule && new Histogram(rule);
  into.fill(0);
  for (const array of quantity.options.kinds!.map((kind) => simulation.particles!.arrayOf(mesh.index, kind))) {
    const {
      position: [x, y, z],
      weight,
      radius: size,
    } = array.data;
    const phi = measured(simulation, array, of, quantity);
    for (let place = 0; place < array.count; place++) {
      if ((x[place] - centre[0]) ** 2 + (y[place] - centre[1]) ** 2 + (z[place] - centre[2]) ** 2 > radius ** 2 || !weight[place]) continue;
      const diameter = (2 * size[place]) / (of === 'DIAMETER' ? MICRON : 1);
      const value = diameter ** m * phi(place);
      const share = weight[place] * diameter ** n;
      into[0] += weight[place] * value;
      into[1] += share;
      histogram?.count(value, share);
    }
  }
  into.set(histogram?.save() ?? [], 2);
}

export function analyserMeter(survey: Survey, device: Device, analyser: Analyser): Meter {
  const { simulation } = survey;
  const {
    window,
    measure,
    exponents: [m, n],
    radius,
    isPerVolume,
  } = analyser;
  const width = 2 + (device.histogram?.bins ?? 0);
  const isNear = (mesh: GridMesh): boolean =>
    mesh.shape.axes.every(
      (axis) =>
        device.position[axis] + radius >= mesh.lower[axis] &&
        device.position[axis] - radius <= coordinateOf(mesh, axis, mesh.shape.cells[axis]),
    );
  const isOpen = (): boolean => !window || (simulation.time >= window[0] && simulation.time - simulation.lastStep <= window[1]);
  const parts = simulation.workspace.domain.meshes
    .filter(isNear)
    .map((mesh) => survey.rowFromRank(mesh.rank, width, (into) => isOpen() && gather(simulation, mesh, device, analyser, into)));
  const histogram = device.histogram && new Histogram(device.histogram);
  let sums = [0, 0, 0];
  const read = (step: number): number => {
    if (isOpen()) {
      const [weight, kept] = window && step > 0 ? [step, Number(sums[2] > 0)] : [1, 0];
      const totals = Array.from({ length: width }, (_, column) => weight * parts.reduce((sum, part) => sum + part()[column], 0));
      sums = [kept * sums[0] + totals[0], kept * sums[1] + totals[1], kept * sums[2] + step];
      histogram?.load(histogram.save().map((count, bin) => kept * count + totals[2 + bin]));
    }
    if (measure.form === 'mean') return sums[1] > 0 ? (sums[0] / sums[1]) ** (m === n ? 1 : 1 / (m - n)) : 0;
    return sums[0] / ((window && sums[2]) || 1) / (isPerVolume ? (4 / 3) * Math.PI * radius ** 3 : 1);
  };
  const memory = joined([{ save: () => sums, load: (values) => (sums = values) }, histogram]);
  return Object.assign(remembering(read, memory.save, memory.load), { histogram });
}
