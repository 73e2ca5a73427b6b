// The state of the particles of one kind, as columns of f64 values.
import { type Case, type ParticleKind, reacts } from '@firemesh/case';
import { Field, type Resource } from '@firemesh/engine';
import { ReactiveRows } from '../solids/rows.ts';
import type { Scrubbing } from './scrubbing.ts';

/** The scheduler takes all columns of all particles, and their number, for one thing. */
export const PARTICLE_STATE: Resource = { resource: 'particles' };

const VECTORS = [
  /** m and m/s, and its cell's place along each axis. */
  'position',
  'velocity',
  'cell',
  /** The force (N) of all that it stands for on the gas, and the cell that gets it. */
  'momentumSource',
  'sourceCell',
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
  /** Uniform from 0 to 1, and new in each step. It picks the source cell among those on its way. */
  'randomDraw',
  /** As sign (axis + 1): the face that has stopped it, and the one that it clings to. Then that wall's place in the list. */
  'blocked',
  'side',
  'wall',
  /** m/s through the gas, its drag coefficient, and the momentum source's derivative by that slip (kg/s). */
  'slip',
  'dragCoefficient',
  'linearDrag',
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

/** The columns that checkpoints know by other names. */
const SAVED_AS: Readonly<Record<string, string | undefined>> = {
  momentumSource: 'push',
  sourceCell: 'pushed',
  randomDraw: 'luck',
  linearDrag: 'grip',
  massSources: 'gift',
  fluxes: 'flux',
  rows: 'solid',
};

/** Something for each column. */
export type ByColumn<T> = Readonly<
  Record<(typeof SCALARS)[number] | (typeof OF_BODIES)[number], T> &
    /** Normal random numbers if it disperses; kg of each species given in the last step; a surface's prescribed fluxes; its solid. */
    Record<(typeof VECTORS)[number] | 'gust' | 'massSources' | 'fluxes' | 'rows', readonly T[]>
>;

/** The tracked species that particles of a kind give off or use up. */
export function speciesOf({ surfaces, gases }: Case, { droplet, body }: ParticleKind): number[] {
  if (droplet) return [droplet.liquid.species];
  if (!body || body.isTarget) return [];
  const { flow } = surfaces[body.surface];
  const reactions = body.solid && reacts(body.solid) ? body.solid.reactive!.materials.flatMap((material) => material.reactions) : [];
  return [...gases.tracked.keys()].filter(
    (species) => (flow.kind === 'speciesFlux' && flow.fluxes[species].value) || reactions.some((reaction) => reaction.gases[species]),
  );
}

export class ParticleLayout {
  /** Of the columns, in checkpoints. */
  readonly names: readonly string[];
  /** The tracked species of `massSources` and `fluxes`. A droplet's vapour comes first, and then those that it scrubs from the gas. */
  readonly species: readonly number[];
  readonly indices: ByColumn<number>;
  readonly fields: ByColumn<Field>;

  constructor(model: Case, kind: ParticleKind, scrubbings: readonly Scrubbing[]) {
    const names: string[] = [];
    const scalar = (name: string) => [name, names.push(SAVED_AS[name] ?? name) - 1];
    const list = (name: string, keys: readonly (number | string)[]) => [
      name,
      keys.map((key) => names.push(`${SAVED_AS[name] ?? name}.${key}`) - 1),
    ];
    const solid = kind.body?.solid;
    const solidRows = solid ? new ReactiveRows(solid, model.gases.tracked.length).count : 0;
    this.species = [...speciesOf(model, kind), ...(kind.droplet ? scrubbings.flatMap(({ species }) => species) : [])];
    this.indices = Object.fromEntries([
      ...VECTORS.map((name) => list(name, [...'xyz'])),
      ...SCALARS.map(scalar),
      ...(kind.body ? OF_BODIES.map(scalar) : []),
      list('gust', kind.disperses ? [...'xyz'] : []),
      list('massSources', this.species),
      list('fluxes', kind.body ? this.species : []),
      list('rows', [...Array(solidRows).keys()]),
    ]);
    this.names = names;
    this.fields = this.map((column) => new Field('f64', 8 * column, PARTICLE_STATE));
  }

  /** For each particle: its columns, and its place in each of the two lists of a `ParticleArray`. */
  get bytes(): number {
    return 8 * this.names.length + 2 * 4;
  }

  map<T>(make: (column: number) => T): ByColumn<T> {
    const entries = Object.entries(this.indices).map(([name, index]) => [name, typeof index === 'number' ? make(index) : index.map(make)]);
    return Object.fromEntries(entries) as ByColumn<T>;
  }
}
