// The Boundary Fuel Model (FDS User's Guide): a surface's first layer is vegetation with air between its blades.
import type { Foliage, Material } from '../model/index.ts';
import type { Materials } from './materials.ts';
import { withResidues } from './reactive.ts';
import type { SurfaceEntry } from './surface-entry.ts';

/** m: the gas has all its oxygen at any depth. */
const OPEN_TO_AIR = 1e9;
/** What such a layer cannot be combined with. */
const FOREIGN = ['RADIUS', 'TMP_FRONT', 'BURN_AWAY', 'REFERENCE_HEAT_FLUX'] as const;

/** A material that fills only a share of the volume, and whose blades take radiation in depth (1/m). */
const loosened = (material: Material, packing: number, absorption: number): Material => ({
  ...material,
  density: packing * material.density,
  conductivity: { ...material.conductivity, values: material.conductivity.values.map((value) => packing * value) },
  absorption,
  reactions: material.reactions.map((reaction) => ({ ...reaction, oxygenDepth: OPEN_TO_AIR })),
});

/** The materials as this surface has them, and its foliage if it has MASS_PER_VOLUME. */
export function readFoliage(entry: SurfaceEntry, all: Materials, isOfParticle: boolean): { materials: Materials; foliage?: Foliage } {
  const { MASS_PER_VOLUME, SURFACE_VOLUME_RATIO, SHAPE_FACTOR, DRAG_COEFFICIENT, MATL_ID, MATL_MASS_FRACTION, GEOMETRY } = entry.values;
  const [bulk] = MASS_PER_VOLUME;
  const [ratio] = SURFACE_VOLUME_RATIO;
  const plain = { materials: all };
  if (!bulk) {
    entry.warnOfIdle(['SHAPE_FACTOR', 'DRAG_COEFFICIENT'], 'on a &SURF without MASS_PER_VOLUME', "A particle's goes on its &PART.");
    return plain;
  }
  const refuse = (message: string, hint?: string): typeof plain => entry.error('MASS_PER_VOLUME', message, hint) ?? plain;
  if (isOfParticle || GEOMETRY !== 'CARTESIAN')
    return refuse('only a flat wall can have MASS_PER_VOLUME', "A particle's goes on its &INIT.");
  if (!ratio || !MATL_ID[0]?.length || !entry.has('THICKNESS'))
    return refuse('a layer of vegetation needs MATL_ID, THICKNESS and SURFACE_VOLUME_RATIO');
  for (const name of entry.given(...FOREIGN)) if (entry.values[name] !== false) entry.exclusive('MASS_PER_VOLUME', name);
  const closureOf = (ids: readonly (string | undefined)[]): Material[] =>
    withResidues(
      ids.flatMap((id) => id ?? []),
      (id) => all.get(id),
    );
  const own = closureOf([...MATL_ID[0], entry.has('MOISTURE_FRACTION') ? 'MOISTURE' : undefined]);
  const shared = closureOf(MATL_ID.slice(1).flat()).find((material) => own.includes(material));
  if (shared) return refuse(`'${shared.id}' is both in the vegetation and under it`, 'Give the ground a &MATL of its own.');
  const shares = MATL_ID[0].map((id, place) => (id === undefined ? 0 : (MATL_MASS_FRACTION[0]?.[place] ?? Number(place === 0))));
  const volume = shares.reduce((sum, share, place) => sum + share / (all.get(MATL_ID[0][place]!)?.density ?? Infinity), 0);
  const packing = (bulk * volume) / shares.reduce((sum, share) => sum + share);
  if (packing > 1) return refuse('MASS_PER_VOLUME is more than the density of the material');
  const areaPerVolume = ratio * packing;
  return {
    materials: new Map([...all, ...own.map((each) => [each.id, loosened(each, packing, SHAPE_FACTOR * areaPerVolume)] as const)]),
    foliage: { areaPerVolume, dragFactor: 0.5 * SHAPE_FACTOR * DRAG_COEFFICIENT },
  };
}
