// The state of the particles of one kind, as columns of f64 values.
import type { Case, ParticleKind } from '@firemesh/case';
import { Field } from '@firemesh/engine';
import { ReactiveRows } from '../solids/rows.ts';
import { speciesOf } from '../transfers/fields.ts';

const VECTORS = [
  /** m and m/s, and its cell's place along each axis. */
  'position',
  'velocity',
  'cell',
  /** The force (N) of all that it stands for on the gas, and the cell that gets it. */
  'push',
  'pushed',
] as const;

const SCALARS = [
  /** The real particles that it stands for; 0 once it has evaporated or burnt. The next four are of one of them: kg, m, m2 and K. */
  'weight',
  'mass',
  'radius',
  'area',
  'temperature',
  /** kg that all of them have given to the gas. */
  'lost',
  /** The time of its release, and the seconds that it has yet to fly. */
  'born',
  'left',
  /** m that it has yet to be moved without any time passing, and that it has flown. */
  'jump',
  'flown',
  /** Its source, its number among that source's, and Smokeview's tag. */
  'source',
  'number',
  'tag',
  /** Uniform from 0 to 1. It picks the cell that gets the push, among those on its way. */
  'luck',
  /** As sign (axis + 1): the face that has stopped it, and the one that it clings to. Then that wall's place in the list. */
  'blocked',
  'side',
  'wall',
  /** m/s through the gas, its drag coefficient, and how fast its push falls as the gas gives way (kg/s). */
  'slip',
  'dragCoefficient',
  'grip',
  /** W/(m2 K) to the gas, and the W that one of them takes from the gas and the radiation. */
  'coefficient',
  'convected',
  'radiated',
  /**
   * Of all that it stands for: W that its wall loses, the sensible enthalpy given to the gas in the last step (J), and cross sections (m2).
   */
  'conducted',
  'energy',
  'absorbing',
  'scattering',
] as const;

/** Of solids: K of the back and the gas, W/m2 that fall on it, its emissivity, when it was lit, and 1 once it has come loose. */
const OF_BODIES = ['backTemperature', 'gasTemperature', 'incident', 'emissivity', 'lit', 'loose'] as const;

/** Something for each column. */
export type ByColumn<T> = Readonly<
  Record<(typeof SCALARS)[number] | (typeof OF_BODIES)[number], T> &
    /** Normal random numbers if it disperses; kg of each species given in the last step; a surface's prescribed fluxes; its solid. */
    Record<(typeof VECTORS)[number] | 'gust' | 'gifts' | 'fluxes' | 'rows', readonly T[]>
>;

export class SwarmLayout {
  readonly names: readonly string[];
  /** The tracked species of `gifts` and `fluxes`. */
  readonly species: readonly number[];
  readonly indices: ByColumn<number>;
  readonly fields: ByColumn<Field>;

  constructor(model: Case, kind: ParticleKind, solidRows: number) {
    const names: string[] = [];
    const take = (name: string): number => names.push(name) - 1;
    const list = (name: string, keys: readonly (number | string)[]): number[] => keys.map((key) => take(`${name}.${key}`));
    this.species = speciesOf(model, kind);
    this.indices = {
      ...Object.fromEntries(VECTORS.map((name) => [name, list(name, [...'xyz'])])),
      ...Object.fromEntries([...SCALARS, ...(kind.body ? OF_BODIES : [])].map((name) => [name, take(name)])),
      gust: list('gust', kind.disperses ? [...'xyz'] : []),
      gifts: list('gift', this.species),
      fluxes: list('flux', kind.body ? this.species : []),
      rows: list('solid', [...Array(solidRows).keys()]),
    } as unknown as ByColumn<number>;
    this.names = names;
    this.fields = this.map((column) => new Field('f64', 8 * column, { resource: 'particles' }));
  }

  map<T>(make: (column: number) => T): ByColumn<T> {
    const entries = Object.entries(this.indices).map(([name, index]) => [name, typeof index === 'number' ? make(index) : index.map(make)]);
    return Object.fromEntries(entries) as ByColumn<T>;
  }
}

export function bytesOfParticle(model: Case, kind: ParticleKind): number {
  const solid = kind.body?.solid;
  return 8 * new SwarmLayout(model, kind, solid ? new ReactiveRows(solid, model.gases.tracked.length).count : 0).names.length;
}
