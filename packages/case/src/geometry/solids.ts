import { HOLE, OBST } from '../groups/geometry.ts';
import type { Hole, Obstruction } from '../model/index.ts';
import { readColour } from '../reading/colours.ts';
import { boxOf } from '../reading/index.ts';
import type { Context, EntryOf } from '../reading/index.ts';
import { readCarving } from './shapes.ts';
import type { SwitchReader } from './switches.ts';

/** What obstructions, holes and vents need beside the context. */
export interface Scene extends Context {
  readonly defaultSurface: number;
  readonly surfaceIds: readonly string[];
  readonly readSwitch: SwitchReader;
}

/** For the faces -x, +x, -y, +y, -z, +z: which of SURF_IDS (top, sides, bottom) and of BNDF_FACE(-3:3) applies. */
const TOP_SIDES_BOTTOM = [1, 1, 1, 1, 2, 0];
const BY_ORIENTATION = [2, 4, 1, 5, 0, 6];

export function readObstructions(scene: Scene, defaults: { thicken: boolean; inBoundaryFile: boolean }): Obstruction[] {
  return scene.input.all(OBST).flatMap((entry) => {
    const { values } = entry;
    const surfaces = faceSurfaces(entry, scene);
    const carving = readCarving(entry);
    const shared = {
      origin: entry.origin,
      surfaces,
      thicken: values.THICKEN ?? defaults.thicken,
      permitHole: values.PERMIT_HOLE,
      allowVent: values.ALLOW_VENT,
      overlay: values.OVERLAY,
      removable: values.REMOVABLE && values.PERMIT_HOLE && entry.given('DEVC_ID', 'CTRL_ID').length === 0,
      trueAreas: carving?.trueAreas,
      burnsAway: readBurningAway(entry, surfaces, scene),
      switch: scene.readSwitch(entry),
      colour: readColour(entry, scene.surfaces[surfaces[0]].colour),
      textureOrigin: values.TEXTURE_ORIGIN,
      outline: values.OUTLINE,
      inBoundaryFile: BY_ORIENTATION.map((index) => values.BNDF_FACE[index] ?? values.BNDF_OBST ?? defaults.inBoundaryFile),
    };
    const copies = scene.multipliers.copies(entry, values.MULT_ID, boxOf(values.XB)).filter(({ box }) => carving?.keeps(box) ?? true);
    if (carving && copies.length === 0)
      entry.warning('SHAPE', 'this &OBST has no effect: its SHAPE meets none of its copies', 'Check XYZ.');
    return copies.map(({ box, suffix }) => ({ id: values.ID === undefined ? '' : values.ID + suffix, box, ...shared }));
  });
}

function readBurningAway(entry: EntryOf<typeof OBST>, faces: readonly number[], { surfaces, surfaceIds }: Scene): Obstruction['burnsAway'] {
  const { BULK_DENSITY: bulkDensity, SURF_ID_INTERIOR: id } = entry.values;
  const interior = id === undefined ? undefined : entry.lookUp('SURF_ID_INTERIOR', id, 'SURF', surfaceIds);
  if (surfaces[interior ?? 0].kind !== 'solid') entry.error('SURF_ID_INTERIOR', `an obstruction cannot have the surface '${id}'`);
  if (faces.some((face) => surfaces[face].burnAway)) return { bulkDensity, interior };
  entry.warnOfIdle(['BULK_DENSITY', 'SURF_ID_INTERIOR'], 'without BURN_AWAY on its &SURF');
  return undefined;
}

function faceSurfaces(entry: EntryOf<typeof OBST>, { surfaces, surfaceIds, defaultSurface }: Scene): number[] {
  const resolve = (name: 'SURF_ID' | 'SURF_IDS' | 'SURF_ID6', id: string | undefined) => {
    const index = id === undefined ? undefined : entry.lookUp(name, id, 'SURF', surfaceIds);
    if (index === undefined || surfaces[index].kind === 'solid') return index;
    return entry.error(name, `an obstruction cannot have the surface '${id}'`, 'It belongs on a &VENT on the exterior of the domain.');
  };
  const { SURF_ID, SURF_IDS, SURF_ID6 } = entry.values;
  const all = resolve('SURF_ID', SURF_ID);
  return TOP_SIDES_BOTTOM.map((third, face) => {
    const named = [resolve('SURF_ID6', SURF_ID6[face]), resolve('SURF_IDS', SURF_IDS[third]), all].filter((each) => each !== undefined);
    if (named.length === 0) return defaultSurface;
    // Of several surfaces for one face, FDS takes the one that is defined last, INERT being the first.
    const taken = Math.max(...named);
    if (taken !== named[0]) {
      const message = `as in FDS, '${surfaceIds[taken]}' covers the faces given as '${surfaceIds[named[0]]}', since it is defined later`;
      entry.warning(taken === all ? 'SURF_ID' : 'SURF_IDS', message, 'Name all six faces in SURF_ID6, and nothing else.');
    }
    return taken;
  });
}

export function readHoles(scene: Scene): Hole[] {
  return scene.input.all(HOLE).flatMap((entry) => {
    const { ID, XB, MULT_ID } = entry.values;
    const shared = { origin: entry.origin, switch: scene.readSwitch(entry), colour: readColour(entry) };
    const copies = scene.multipliers.copies(entry, MULT_ID, boxOf(XB));
    return copies.map(({ box, suffix }) => ({ id: ID === undefined ? '' : ID + suffix, box, ...shared }));
  });
}
