// SLCF, BNDF and PROF. Slices and boundary files cannot change the physics, so one that we cannot write is only a warning.
import type { Axis, BoundaryOutput, Box, Orientation, Profile, Quantity, Slice } from '../model/index.ts';
import { AXES, boxOf, type Context, type EntryOf, planeOf, sideOf, vectorOf } from '../reading/index.ts';
import { DEPTH_QUANTITIES, GAS_QUANTITIES, UNBUILT_QUANTITIES, WALL_QUANTITIES } from './catalogue.ts';
import { withKinds } from './particles.ts';
import { touchesMesh } from './places.ts';
import { optionsFromProperty, type Properties } from './properties.ts';
import {
  integratedUnit,
  materialOption,
  type Named,
  type Naming,
  plainQuantity,
  quantityOf,
  reactionOption,
  recognise,
  signOption,
  waveletOption,
} from './quantities.ts';
import { BNDF, PROF, SLCF } from './tables.ts';

const COMPONENTS = ['U-VELOCITY', 'V-VELOCITY', 'W-VELOCITY'];

function writable(entry: Naming, written: string, suited: object, file: string, context: Context): Named | undefined {
  const named = recognise(entry, written, context);
  if (!named || named.name in suited) return named;
  if (UNBUILT_QUANTITIES.has(named.name)) {
    return entry.warning('QUANTITY', `the quantity '${named.name}' is not supported yet, so this ${file} is not written`);
  }
  return entry.error('QUANTITY', `this ${file} cannot show '${named.name}'`, 'docs/devices.md says where each can be used.');
}

/** A quantity of the gas for some kind of file, unless it is refused or cannot be written. */
export function fieldQuantity(
  entry: Naming,
  {
    QUANTITY,
    QUANTITY2,
    SPEC_ID,
    VELO_INDEX,
    PART_ID,
  }: Readonly<{ QUANTITY: string; QUANTITY2?: string; SPEC_ID?: string; VELO_INDEX?: number; PART_ID?: string }>,
  file: string,
  context: Context,
): Quantity | undefined {
  const named = writable(entry, QUANTITY, GAS_QUANTITIES, file, context);
  if (!named) return undefined;
  if (named.name === 'ORIENTED VELOCITY') return entry.error('QUANTITY', "only a device can read 'ORIENTED VELOCITY'");
  if (named.name === 'WAVELET ERROR') {
    const measured = waveletOption(entry, QUANTITY2, SPEC_ID, context);
    return measured && plainQuantity(named.name, measured);
  }
  const quantity = quantityOf(entry, named, SPEC_ID, signOption(named.name, VELO_INDEX), context);
  return quantity && withKinds(entry as never, quantity, PART_ID, context);
}

function sliceBox({ values }: EntryOf<typeof SLCF>, { domain }: Context): Box {
  const { XB, DB, PBX, PBY, PBZ } = values;
  let box = XB ? boxOf(XB) : domain;
  if (DB === 'XMID' || DB === 'YMID' || DB === 'ZMID') {
    const axis = 'XYZ'.indexOf(DB[0]) as Axis;
    box = planeOf(domain, axis, (domain.lower[axis] + domain.upper[axis]) / 2);
  } else if (DB && DB !== 'WHOLE DOMAIN') {
    box = sideOf(domain, DB);
  }
  for (const axis of AXES) {
    const coordinate = [PBX, PBY, PBZ][axis];
    if (coordinate !== undefined) box = planeOf(box, axis, coordinate);
  }
  return box;
}

export function readSlices(context: Context): Slice[] {
  return context.input.all(SLCF).flatMap((entry, index): Slice[] => {
    const { values } = entry;
    const plain = fieldQuantity(entry, values, 'slice', context);
    const dry = plain && /^(MASS|VOLUME) FRACTION$/.test(plain.name) && values.DRY ? { dry: true } : {};
    const quantity = plain && { ...plain, options: { ...plain.options, ...dry, ...reactionOption(entry, values.REAC_ID, context) } };
    const aboveGround = (values.AGL_SLICE ?? -1) >= 0 ? values.AGL_SLICE : undefined;
    const box = aboveGround === undefined ? sliceBox(entry, context) : context.domain;
    const mesh = values.MESH_NUMBER === undefined ? undefined : values.MESH_NUMBER - 1;
    if (!quantity || context.meshes.length === 0) return [];
    if (aboveGround !== undefined && values.CELL_CENTERED) entry.error('AGL_SLICE', 'such a slice cannot be CELL_CENTERED', 'Remove one.');
    else if (mesh !== undefined && mesh >= context.meshes.length) entry.warning('MESH_NUMBER', 'no such mesh, so no slice is written');
    else if (!touchesMesh(context, box)) entry.warning(undefined, 'this slice lies outside every mesh, so it is not written');
    else {
      const common = { id: values.ID, origin: entry.origin, record: index + 1, box, cellCentred: values.CELL_CENTERED, aboveGround, mesh };
      const components = values.VECTOR ? COMPONENTS.filter((_, axis) => axis !== 1 || !context.twoDimensional) : [];
      return [quantity, ...components.map((name) => plainQuantity(name))].map((each) => ({ ...common, quantity: each }));
    }
    return [];
  });
}

export function readBoundaries(context: Context, properties: Properties): BoundaryOutput[] {
  return context.input.all(BNDF).flatMap((entry) => {
    const { values } = entry;
    const named = writable(entry, values.QUANTITY, WALL_QUANTITIES, 'boundary file', context);
    const property = properties.find(entry, values.PROP_ID);
    if (!named || !property) return [];
    if (entry.has('MATL_ID') && named.name !== 'SURFACE DENSITY') {
      return entry.warning('MATL_ID', `'${named.name}' of one material is not supported yet, so this is not written`) ?? [];
    }
    const options = {
      ...materialOption(entry, named.name, values.MATL_ID, context),
      ...optionsFromProperty(named.name, property, context),
    };
    const plain = quantityOf(entry, named, values.SPEC_ID, options, context);
    if (!plain) return [];
    const quantity = withKinds(entry, plain, values.PART_ID, context);
    const timeIntegral = values.TEMPORAL_STATISTIC !== undefined;
    const unit = timeIntegral ? integratedUnit(quantity.unit, 'time') : quantity.unit;
    return [{ origin: entry.origin, quantity: { ...quantity, unit }, cellCentred: values.CELL_CENTERED, timeIntegral }];
  });
}

/** What a PROF means by the name of a quantity of the gas or of the wall's face. */
const IN_DEPTH: ReadonlyMap<string, string> = new Map([
  ['TEMPERATURE', 'INSIDE WALL TEMPERATURE'],
  ['WALL TEMPERATURE', 'INSIDE WALL TEMPERATURE'],
  ['DENSITY', 'SOLID DENSITY'],
]);

export function readProfiles(context: Context): Profile[] {
  return context.input.all(PROF).flatMap((entry) => {
    const { ID, QUANTITY, XYZ, IOR, CELL_CENTERED, FORMAT_INDEX } = entry.values;
    const position = vectorOf((axis) => XYZ[axis]);
    const written = recognise(entry, QUANTITY, context)?.name;
    const name = written && (IN_DEPTH.get(written) ?? written);
    if (name === undefined) return [];
    if (!(name in DEPTH_QUANTITIES)) {
      return entry.error('QUANTITY', `'${name}' has no profile in a wall`, `Use '${Object.keys(DEPTH_QUANTITIES).join("', '")}'.`) ?? [];
    }
    if (IOR === 0) entry.error('IOR', 'IOR cannot be 0', 'Give the way the wall faces: IOR=3 for a floor.');
    if (context.meshes.length > 0 && !touchesMesh(context, { lower: position, upper: position })) {
      entry.error('XYZ', 'this profile lies outside every mesh', 'Check the coordinates.');
    }
    const quantity = plainQuantity(name, materialOption(entry, name, entry.values.MATL_ID, context));
    const orientation = IOR as Orientation;
    const format = FORMAT_INDEX as 1 | 2;
    return [{ id: ID, origin: entry.origin, quantity, position, orientation, cellCentred: CELL_CENTERED, format }];
  });
}
