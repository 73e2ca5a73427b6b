// The two loops over particles: over a thread's share of an array, and over those that lie in a thread's planes.
import {
  BLOCK,
  elementAt,
  type Field,
  IN_MESH,
  type LaneScratch,
  lanesWithScratch,
  OWN,
  type PassKernel,
  type Place,
  type Site,
} from '@firemesh/engine';
import { ADDRESS, type Address, type Arguments, INTEGER, lanes, type Signature } from '@firemesh/kernel';
import type { ByColumn, ParticleLayout } from './columns.ts';
import { MeshView } from './mesh-view.kernel.ts';
import { forOwned, OWNED, type OwnerSort } from './owner-sort.kernel.ts';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';

type ScalarName = { [Name in keyof ByColumn<0>]: ByColumn<0>[Name] extends 0 ? Name : never }[keyof ByColumn<0>];
type ListName = Exclude<keyof ByColumn<0>, ScalarName>;

/** One particle, as a lane sees it. */
export class Particle {
  readonly mesh: MeshView;
  readonly place: Place;
  readonly columns: ByColumn<Field>;

  constructor(mesh: MeshView, place: Place, { fields }: ParticleLayout) {
    this.mesh = mesh;
    this.place = place;
    this.columns = fields;
  }

  get(name: ScalarName): number {
    return this.columns[name].get(this.place);
  }

  set(values: Partial<Record<ScalarName, number>>): void {
    for (const [name, value] of Object.entries(values)) this.columns[name as ScalarName].set(this.place, value);
  }

  list(name: ListName): number[] {
    return this.columns[name].map((field) => field.get(this.place));
  }

  setList(name: ListName, values: readonly number[]): void {
    this.columns[name].forEach((field, entry) => field.set(this.place, values[entry]));
  }
}

interface Definition<Parameters> {
  readonly name: string;
  readonly parameters: Parameters;
}

const ARRAY = { ...BLOCK, meshTable: ADDRESS };

/** Runs its body on this thread's share of an array, and returns what the body does. */
export function shareKernel<const Parameters extends Signature>(
  { gas, layout }: ParticleClass,
  { name, parameters }: Definition<Parameters>,
  body: (share: { first: number; end: number; at(index: number): Particle }, given: Arguments<Parameters>) => number | void,
): PassKernel<ParticleArray, Arguments<Parameters>> {
  const kernel = gas.store.freeKernel(
    { name, precision: 'double', parameters: { array: ARRAY, first: INTEGER, end: INTEGER, given: parameters as Signature } },
    ({ array, first, end, given }) => {
      const mesh = new MeshView(gas, array.meshTable, IN_MESH);
      const at = (index: number): Particle => new Particle(mesh, elementAt(array, index, OWN), layout);
      return body({ first, end, at }, given as Arguments<Parameters>);
    },
  );
  const callOn = (array: ParticleArray, given: Arguments<Parameters>) => {
    const [first, end] = array.share;
    return { array, first, end, given: given as object };
  };
  return {
    name,
    run: (array, given) => kernel.run(array, callOn(array, given)),
    accesses: (array, given) => kernel.accesses(array, callOn(array, given)),
  };
}

/** A kernel that writes to each particle alone. Its lanes get arrays of their own if it has the address of `scratch` memory. */
export const eachParticle = <const Parameters extends Signature>(
  particleClass: ParticleClass,
  definition: Definition<Parameters> & { readonly scratch?: Address },
  body: (particle: Particle, given: Arguments<Parameters>, scratch?: LaneScratch) => void,
): PassKernel<ParticleArray, Arguments<Parameters>> =>
  shareKernel(particleClass, definition, ({ first, end, at }, given) => {
    if (definition.scratch) lanesWithScratch(definition.scratch, first, end, (index, scratch) => body(at(index), given, scratch));
    else lanes(first, end, (index) => body(at(index), given));
  });

/** The particles of an array that lie in this thread's planes, as they were last sorted. */
export interface OwnedParticles {
  readonly array: ParticleArray;
  readonly sort: OwnerSort;
}

/**
 * A kernel that adds to the cells and walls of this thread's planes. Each of those gets its terms in the order of the array, so no sum
 * depends on the threads. The array must have been sorted by the same column of cells.
 */
export function intoCells<const Parameters extends Signature>(
  { gas, layout }: ParticleClass,
  { name, parameters, cells }: Definition<Parameters> & { readonly cells: 'cell' | 'sourceCell' },
  body: (particle: Particle, site: Site, inverseVolume: number, given: Arguments<Parameters>) => void,
): PassKernel<OwnedParticles, Arguments<Parameters>> {
  const kernel = gas.store.freeKernel(
    { name, precision: 'double', parameters: { array: ARRAY, owned: OWNED, given: parameters as Signature } },
    ({ array, owned, given }) => {
      const mesh = new MeshView(gas, array.meshTable, OWN);
      forOwned(gas.workspace.team.threads, owned, (index) => {
        const particle = new Particle(mesh, elementAt(array, index, IN_MESH), layout);
        const cell = particle.list(cells);
        body(particle, mesh.site(cell), mesh.inverseVolume(cell), given as Arguments<Parameters>);
      });
    },
  );
  const callOn = ({ array, sort }: OwnedParticles, given: Arguments<Parameters>) => ({
    array,
    owned: sort.owned(array.ownerList, array.count),
    given: given as object,
  });
  return {
    name,
    run: (part, given) => kernel.run(part, callOn(part, given)),
    accesses: (part, given) => kernel.accesses(part, callOn(part, given)),
  };
}
