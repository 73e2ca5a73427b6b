// Sums and means over the particles of each cell, as fields that devices and slices then read like any other.
import type { Quantity } from '@firemesh/case';
import { type GridMesh, indexOf, volumeOf } from '@firemesh/grid';
import { particleFields, type Simulation, type ParticleArray } from '@firemesh/solver';
import { KILO, MICRON, ZERO_CELSIUS } from '../units.ts';
import { cellOf, type ParticleValue } from './values.ts';

/** What a particle adds to its cell. That is divided by the cell's volume, by the sum of a second term, or by nothing. */
type Terms = readonly [ParticleValue, ParticleValue | 'volume' | undefined];

function termsOf(name: string, { data, kind }: ParticleArray): Terms {
  const { weight, mass, radius, area, temperature, absorbing, scattering, radiated, velocity, momentumSource } = data;
  const held: ParticleValue = (place) => weight[place] * mass[place];
  const surface: ParticleValue = (place) => weight[place] * area[place];
  const section: ParticleValue = (place) => surface(place) / 4;
  const axis = 'XYZ'.indexOf(name.at(-1)!);
  if (name.startsWith('PARTICLE FLUX')) return [(place) => held(place) * velocity[axis][place], 'volume'];
  if (name.startsWith('PARTICLE DRAG')) return [(place) => momentumSource[axis][place], undefined];
  const terms: Record<string, Terms> = {
    MPUV: [held, 'volume'],
    ADA: [section, 'volume'],
    ADD: [(place) => (surface(place) * 2 * radius[place]) / MICRON, surface],
    ADT: [(place) => held(place) * (temperature[place] - ZERO_CELSIUS), held],
    QABS: [(place) => absorbing[place], section],
    QSCA: [(place) => scattering[place], section],
    'DROPLET VOLUME FRACTION': [(place) => (surface(place) * radius[place]) / (kind.body?.dimensions ?? 3), 'volume'],
    'PARTICLE RADIATION LOSS': [(place) => (weight[place] * radiated[place]) / KILO, 'volume'],
  };
  return terms[name.replace(/_Z$/, '')];
}

/** For a leader. A map is painted when it is first wanted after a step. */
export class ParticleMaps {
  private readonly simulation: Simulation;
  private readonly painted: number[] = [];
  private divisors = new Float64Array(0);

  constructor(simulation: Simulation) {
    this.simulation = simulation;
  }

  /** Does nothing for a quantity that is no map, or in a case without particles. */
  renew({ name, options: { map, kinds } }: Pick<Quantity, 'name' | 'options'>): void {
    const { steps, workspace, particles } = this.simulation;
    if (map === undefined || !particles || this.painted[map] === steps) return;
    this.painted[map] = steps;
    for (const mesh of workspace.meshes) this.paint(mesh, name, map, kinds!);
  }

  private paint(mesh: GridMesh, name: string, map: number, kinds: readonly number[]): void {
    const { gas, particles } = this.simulation;
    const { shape } = mesh;
    const values = gas.values(gas.fieldsOf(particleFields)!.maps[map], mesh).fill(0);
    if (this.divisors.length < shape.length) this.divisors = new Float64Array(shape.length);
    const { divisors } = this;
    const touched = [] as number[];
    for (const array of kinds.map((kind) => particles!.arrayOf(mesh.index, kind))) {
      const [term, divisor] = termsOf(name, array);
      // A droplet on a wall belongs to the wall's MPUA. It still moves, and absorbs, in its cell.
      const isAirborneOnly = array.kind.droplet !== undefined && !name.startsWith('PARTICLE');
      for (let place = 0; place < array.count; place++) {
        if (isAirborneOnly && array.data.side[place] !== 0) continue;
        const cell = cellOf(array, place);
        const index = indexOf(shape, cell[0], cell[1], cell[2]);
        values[index] += term(place);
        if (divisors[index] === 0 && divisor) touched.push(index);
        if (divisor === 'volume') divisors[index] ||= volumeOf(shape, cell);
        else if (divisor) divisors[index] += divisor(place);
      }
    }
    for (const index of touched) {
      if (divisors[index] > 0) values[index] /= divisors[index];
      divisors[index] = 0;
    }
  }
}
