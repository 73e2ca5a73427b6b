// Each quantity of one particle, in the unit that FDS prints. For a leader, between steps.
import { gravityOf, type Quantity } from '@firemesh/case';
import { adiabaticSurfaceTemperature, emission } from '@firemesh/formulas';
import { AXES, volumeOf } from '@firemesh/grid';
import { profileThrough, readNodes, sharesOf, type Simulation, type ParticleArray, throughSolid } from '@firemesh/solver';
import { KILO, MICRON, ZERO_CELSIUS } from '../units.ts';

/** Of the particle at a place in its array. */
export type ParticleValue = (place: number) => number;

export const cellOf = ({ data: { cell } }: ParticleArray, place: number): [number, number, number] => [
  cell[0][place],
  cell[1][place],
  cell[2][place],
];

/** What only a solid has. */
function ofBody(simulation: Simulation, array: ParticleArray, quantity: Quantity): ParticleValue | undefined {
  const { model } = simulation;
  const { data, layout } = array;
  const body = array.kind.body!;
  const { options } = quantity;
  const { temperature, backTemperature, gasTemperature, incident, emissivity, coefficient, area, weight } = data;
  const { rows } = simulation.particles!.classes[array.kindIndex];
  const nodesAt = (place: number) => (body.solid ? readNodes(body.solid, rows, (row) => data.rows[row][place]) : []);
  const radiometer: ParticleValue = (place) =>
    (options.gauge!.emissivity * (incident[place] - emission(options.gauge!.temperature))) / KILO;
  const fluxOf = (shares: readonly number[]): ParticleValue => {
    const step = simulation.lastStep;
    return (place) =>
      step &&
      layout.species.reduce((sum, species, entry) => sum + shares[species] * data.massSources[entry][place], 0) /
        (weight[place] * area[place] * step);
  };
  const heats = model.gases.tracked.map((_, species) => model.combustion?.fuelHeats[species] ?? 0);
  const readers: Record<string, ParticleValue | undefined> = {
    'BACK WALL TEMPERATURE': (place) => (body.solid ? backTemperature : temperature)[place] - ZERO_CELSIUS,
    'GAS TEMPERATURE': (place) => gasTemperature[place] - ZERO_CELSIUS,
    'ADIABATIC SURFACE TEMPERATURE': (place) =>
      adiabaticSurfaceTemperature(emissivity[place], incident[place], coefficient[place], gasTemperature[place]) - ZERO_CELSIUS,
    'INCIDENT HEAT FLUX': (place) => incident[place] / KILO,
    RADIOMETER: radiometer,
    'GAUGE HEAT FLUX': (place) =>
      radiometer(place) +
      ((options.gauge!.heatTransferCoefficient ?? coefficient[place]) * (gasTemperature[place] - options.gauge!.temperature)) / KILO,
    'EFFECTIVE HEAT TRANSFER COEFFICIENT': (place) => coefficient[place],
    EMISSIVITY: (place) => emissivity[place],
    'MASS FLUX': fluxOf(sharesOf(model.gases, options.species)),
    'BURNING RATE': fluxOf(heats.map((heat) => Number(heat > 0))),
    HRRPUA: fluxOf(heats.map((heat) => heat / KILO)),
    'WALL THICKNESS': (place) => (weight[place] === 0 ? 0 : data.radius[place] - (body.solid?.innerRadius ?? 0)),
    'SURFACE DENSITY': (place) => throughSolid(nodesAt(place), 'SOLID DENSITY', options.material),
    'WALL ENTHALPY': (place) => body.area * throughSolid(nodesAt(place), 'SOLID ENTHALPY'),
  };
  if (!/^(INSIDE WALL|SOLID) /.test(quantity.name)) return readers[quantity.name];
  return (place) =>
    weight[place] === 0 && /DENSITY/.test(quantity.name)
      ? 0
      : (profileThrough(nodesAt(place), (isBack) => (isBack ? backTemperature : temperature)[place], quantity)?.atSigned(
          options.depth ?? 0,
        ) ?? NaN);
}

/** It gives NaN for what such a particle does not have. */
export function particleValue(simulation: Simulation, array: ParticleArray, quantity: Quantity): ParticleValue {
  const { position, velocity, momentumSource, weight, mass, radius, area, temperature, convected, radiated, ...data } = array.data;
  const name = quantity.name.replace(/^PARTICLE /, '');
  const [along, moving] = ['XYZ', 'UVW'].map((letters) => (/(^| ).$/.test(name) ? letters.indexOf(name.at(-1)!) : -1));
  if (moving >= 0) return (place) => velocity[moving][place];
  if (name.startsWith('DRAG FORCE')) return (place) => momentumSource[along][place] / weight[place];
  if (name.startsWith('ACCEL'))
    return (place) =>
      array.kind.motion === 'free' && !data.side[place]
        ? gravityOf(simulation.model.atmosphere, position[0][place], simulation.time, simulation.gas.drives)[along] -
          momentumSource[along][place] / (weight[place] * mass[place])
        : 0;
  if (along >= 0) return (place) => position[along][place];
  const celsius: ParticleValue = (place) => temperature[place] - ZERO_CELSIUS;
  const readers: Record<string, ParticleValue | undefined> = {
    VELOCITY: (place) => Math.hypot(...AXES.map((axis) => velocity[axis][place])),
    AGE: (place) => simulation.time - data.born[place],
    DIAMETER: (place) => (2 * radius[place]) / MICRON,
    TEMPERATURE: celsius,
    'WALL TEMPERATURE': celsius,
    MASS: (place) => mass[place],
    PHASE: (place) => 0 - data.side[place],
    'WEIGHTING FACTOR': (place) => weight[place],
    'BULK DENSITY': (place) => (weight[place] * mass[place]) / volumeOf(array.mesh.shape, cellOf(array, place)),
    'DRAG COEFFICIENT': (place) => data.dragCoefficient[place],
    'HEAT TRANSFER COEFFICIENT': (place) => data.coefficient[place],
    'RADIATIVE HEAT FLUX': (place) => radiated[place] / area[place] / KILO,
    'CONVECTIVE HEAT FLUX': (place) => convected[place] / area[place] / KILO,
    'TOTAL HEAT FLUX': (place) => (radiated[place] + convected[place]) / area[place] / KILO,
  };
  return readers[name] ?? (array.kind.body && ofBody(simulation, array, quantity)) ?? (() => NaN);
}
