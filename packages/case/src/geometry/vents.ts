import { VENT } from '../groups/geometry.ts';
import type { Axis, Box, Obstruction, Orientation, Surface, Switch, Vent } from '../model/index.ts';
import { readColour } from '../reading/colours.ts';
import { AXES, AXIS_NAMES, boxOf, extent, planeOf, sideOf, SIDES, vectorOf } from '../reading/index.ts';
import type { EntryOf, Side } from '../reading/index.ts';
import { spreadOf } from '../surfaces/burning.ts';
import { kelvin } from '../units.ts';
import { facingOf } from './facing.ts';
import { contactsOf, isExposed, liesOnObstruction } from './placement.ts';
import type { Scene } from './solids.ts';
import { readVentInflow } from './vent-inflow.ts';

const FLOW_ONLY = 'PERIODIC FLOW ONLY';

type VentEntry = EntryOf<typeof VENT>;

interface Patch {
  readonly box: Box;
  readonly suffix: string;
  readonly orientation?: Orientation;
  readonly host?: number;
  readonly mesh?: number;
}

/** m: the most by which the two coordinates of a vent's plane may differ. */
const FLATNESS = 1e-9;

export function normalOf(box: Box): Axis | undefined {
  return AXES.find((axis) => extent(box, axis) <= FLATNESS);
}

/** `placed` is false if the meshes were refused, so that where a vent lies cannot be judged. */
export function readVents(scene: Scene, obstructions: readonly Obstruction[], placed: boolean): Vent[] {
  const given = scene.input.all(VENT).flatMap((entry) => {
    const { values } = entry;
    const surface = surfaceOf(entry, scene);
    const shared = { origin: entry.origin, switch: switchOf(entry, scene, obstructions), outline: values.OUTLINE };
    const patches = patchesOf(entry, scene).flatMap((patch) => orient(entry, patch) ?? []);
    if (surface === undefined) return [];
    const { kind, colour } = scene.surfaces[surface];
    if (kind !== 'open' && entry.has('TMP_EXTERIOR')) entry.warning('TMP_EXTERIOR', "TMP_EXTERIOR acts only with SURF_ID='OPEN'");
    if ((kind === 'mirror' || kind === 'periodic') && shared.switch) entry.error('SURF_ID', `a ${values.SURF_ID} vent cannot be switched`);
    const exteriorTemperature = kind === 'open' ? kelvin(values.TMP_EXTERIOR) : undefined;
    checkRadial(entry, kind, scene);
    const own = {
      surface,
      exteriorTemperature,
      inflow: patches.length ? readVentInflow(entry, scene.surfaces[surface], normalOf(patches[0].box)!, scene) : undefined,
      flowOnly: values.SURF_ID === FLOW_ONLY,
      spread: kind === 'solid' ? spreadOf(values) : undefined,
      colour: readColour(entry, colour),
      textureOrigin: values.TEXTURE_ORIGIN,
    };
    return patches
      .map((patch) => (placed && kind === 'solid' ? face(entry, patch, scene, obstructions) : patch))
      .filter((patch) => !placed || checkPlace(entry, patch, surface, scene, obstructions))
      .map(({ suffix, ...patch }) => ({
        id: values.ID === undefined ? '' : values.ID + suffix,
        ...patch,
        ...shared,
        ...own,
        circle: circleOf(entry, patch.box),
      }));
  });
  return [...axisMirrors(scene), ...given];
}

/** The axis of a cylindrical mesh has no area, so it is a mirror whatever other vent lies there. */
function axisMirrors({ meshes, surfaceIds }: Scene): Vent[] {
  const mirror = { id: '', surface: surfaceIds.indexOf('MIRROR'), orientation: inward('XMIN'), outline: false };
  return meshes.flatMap(({ cylindrical, box, origin }, mesh) =>
    cylindrical && box.lower[0] === 0 ? [{ ...mirror, origin, mesh, box: sideOf(box, 'XMIN') }] : [],
  );
}

/** RADIUS and SPREAD_RATE both reach out from XYZ. One that is not positive is FDS's way to give none. */
function checkRadial(entry: VentEntry, kind: Surface['kind'], { meshes }: Scene): void {
  const { RADIUS = 0, SPREAD_RATE = 0, XYZ, MULT_ID } = entry.values;
  if (RADIUS > 0 && meshes.some(({ cylindrical }) => cylindrical)) {
    entry.error('RADIUS', 'on a cylindrical mesh a vent is a ring already', 'Give its radii in XB, and remove RADIUS.');
  }
  if (RADIUS > 0 && kind === 'periodic') entry.error('RADIUS', 'a PERIODIC vent cannot be circular');
  if (SPREAD_RATE > 0 && kind !== 'solid') entry.warning('SPREAD_RATE', 'SPREAD_RATE has no effect but on a solid surface');
  if (!XYZ || !entry.sound) return;
  if (RADIUS <= 0 && SPREAD_RATE <= 0) entry.warning('XYZ', 'XYZ has no effect without RADIUS or SPREAD_RATE on the same &VENT');
  else if (MULT_ID !== undefined)
    entry.note('XYZ', 'XYZ does not move with the copies, as in FDS', 'Without XYZ, each has its own centre.');
}

function circleOf({ values: { RADIUS: radius = 0, XYZ } }: VentEntry, { lower, upper }: Box): Vent['circle'] {
  return radius > 0 ? { radius, centre: vectorOf((axis) => XYZ?.[axis] ?? (lower[axis] + upper[axis]) / 2) } : undefined;
}

function surfaceOf(entry: VentEntry, { surfaceIds, defaultSurface }: Scene): number | undefined {
  const id = entry.values.SURF_ID;
  if (id === 'HVAC' && !surfaceIds.includes(id)) return entry.error('SURF_ID', 'this HVAC vent belongs to no node', 'Add &HVAC records.');
  if (id === FLOW_ONLY) return surfaceIds.lastIndexOf('PERIODIC');
  return id === undefined ? defaultSurface : entry.lookUp('SURF_ID', id, 'SURF', surfaceIds);
}

/** A vent that names its obstruction comes and goes with it. */
function switchOf(entry: VentEntry, scene: Scene, obstructions: readonly Obstruction[]): Switch | undefined {
  const own = scene.readSwitch(entry);
  const id = entry.values.OBST_ID;
  const index =
    id === undefined
      ? undefined
      : entry.lookUp(
          'OBST_ID',
          id,
          'OBST',
          obstructions.map((obstruction) => obstruction.id),
        );
  const inherited = index === undefined ? undefined : obstructions[index].switch;
  if (own && inherited && (own.kind !== inherited.kind || own.index !== inherited.index)) {
    entry.error('OBST_ID', 'a vent cannot follow both its obstruction and a device or control of its own', 'Combine them in one &CTRL.');
  }
  return own ?? inherited;
}

function inward(side: Side): Orientation {
  return ([1, -1, 2, -2, 3, -3] as const)[SIDES.indexOf(side)];
}

function patchesOf(entry: VentEntry, { meshes, domain, multipliers }: Scene): Patch[] {
  const { XB, PBX, PBY, PBZ, MB, DB, MULT_ID } = entry.values;
  entry.exclusive('XB', 'PBX', 'PBY', 'PBZ', 'MB', 'DB');
  if (MB ?? DB) entry.exclusive(MB ? 'MB' : 'DB', 'MULT_ID');
  if (DB) return [{ box: sideOf(domain, DB), suffix: '', orientation: inward(DB) }];
  if (MB) {
    // As in FDS, a side that lies wholly against other meshes stays a seam.
    const [normal, side] = [AXES[SIDES.indexOf(MB) >> 1], MB.endsWith('MIN') ? 'lower' : 'upper'] as const;
    const patches = meshes.map(({ box }, mesh) => ({ box: sideOf(box, MB), suffix: '', orientation: inward(MB), mesh }));
    return patches.filter(({ box, mesh }) => isExposed(box, meshes[mesh], normal, side, meshes));
  }
  const planes = [PBX, PBY, PBZ];
  const normal = AXES.find((axis) => planes[axis] !== undefined);
  const box = XB ? boxOf(XB) : normal === undefined ? undefined : planeOf(domain, normal, planes[normal] ?? 0);
  if (!box && entry.sound) entry.error(undefined, '&VENT has no place', 'Give XB, PBX, PBY, PBZ, MB or DB.');
  return box ? multipliers.copies(entry, MULT_ID, box) : [];
}

function orient(entry: VentEntry, patch: Patch): Patch | undefined {
  const normal = normalOf(patch.box);
  if (normal === undefined) return entry.error('XB', 'a vent must be flat', 'Make the two x, the two y or the two z of XB equal.');
  const { IOR } = entry.values;
  if (IOR !== 0 && Math.abs(IOR) !== normal + 1) {
    const message = `IOR=${IOR} does not point out of the vent's plane, whose normal is ${AXIS_NAMES[normal]}`;
    return entry.error('IOR', message, `Use ${normal + 1} or -${normal + 1}.`);
  }
  const box = planeOf(patch.box, normal, patch.box.lower[normal]);
  return { ...patch, box, orientation: patch.orientation ?? (IOR === 0 ? undefined : (IOR as Orientation)) };
}

/** Settles which side of a sheet a patch lies on. */
function face(entry: VentEntry, patch: Patch, { meshes }: Scene, obstructions: readonly Obstruction[]): Patch {
  if (entry.values.MB ?? entry.values.DB) return patch;
  const normal = normalOf(patch.box) ?? 0;
  const { isGuess, ...facing } = facingOf(patch, normal, contactsOf(patch.box, normal, meshes), obstructions);
  if (isGuess) {
    const message = `this &VENT could be on either side of a thin obstruction, and is put on the side towards +${AXIS_NAMES[normal]}`;
    entry.warning(undefined, message, `Give IOR=${normal + 1} or IOR=-${normal + 1}.`);
  }
  return { ...patch, ...facing };
}

/** Says what is amiss with the place of a vent; false if it is to be left out. */
function checkPlace(entry: VentEntry, { box, host }: Patch, surface: number, scene: Scene, obstructions: readonly Obstruction[]): boolean {
  const { id, kind } = scene.surfaces[surface];
  const normal = normalOf(box) ?? 0;
  if (scene.twoDimensional && normal === 1) {
    if (kind === 'solid' || kind === 'open') entry.warning(undefined, 'this &VENT has no effect: nothing crosses y in a 2-D case');
    return false;
  }
  const contacts = contactsOf(box, normal, scene.meshes);
  const exterior = contacts.some(({ place }) => place === 'exterior');
  if (contacts.length === 0) {
    entry.warning(undefined, 'this &VENT has no effect: it covers no surface inside the meshes', 'Check its coordinates.');
  } else if (kind !== 'solid' && (!exterior || contacts.some(({ place }) => place === 'interior'))) {
    const hint = 'Keep it to the outer sides of the meshes. For an opening in a wall, use a &HOLE.';
    entry.error('SURF_ID', `a vent with SURF_ID='${id}' must lie on the exterior of the domain`, hint);
  } else if (!exterior && host === undefined && !contacts.some((contact) => liesOnObstruction(box, normal, contact, obstructions))) {
    const hint = 'Move it onto the face of an obstruction or the exterior of the domain, or put an &OBST behind it.';
    entry.warning(undefined, 'this &VENT has no effect: it touches no solid surface', hint);
  }
  return true;
}
