// Where Firemesh departs from FDS on purpose. A difference is put down to these only if it is gone once they are out of the input.
import { LETTERS } from './grid.ts';
import { gives, type Input, type Line, linesOf, numbersOf, settingsOf, without, withSettings, withValues } from './input.ts';
import { domainOf, isRefined, joinMeshes, spacingOf } from './meshes.ts';

export interface Departure {
  /** As in the table of docs/generated-inputs.md. */
  readonly name: string;
  /** The nearest input that does not show it. */
  avoid(input: Input): Input;
  /**
   * Of a broad departure, whose removal changes so much that it could hide a fault: whether it can move this device or control. It is taken
   * out only if such a reading still differs without the narrow ones.
   */
  moves?(device: Line): boolean;
}

const ofTheFlow = ({ grade }: Line): boolean => grade !== 'given';

const ofDucts = (device: Line): boolean =>
  gives(device, 'DUCT_ID', 'NODE_ID') || /NORMAL VELOCITY|BACKGROUND PRESSURE/.test(String(device.values.QUANTITY));

const inEach =
  (group: string, change: (line: Line, input: Input) => Line | Line[]) =>
  (input: Input): Input =>
    input.flatMap((line) => (line.group === group ? change(line, input) : line));

const namedBy = (line: Line, input: Input): Line[] =>
  linesOf(input, 'SURF').filter(({ values }) =>
    Object.values(line.values)
      .flat()
      .includes(values.ID as string),
  );

const has = (lines: Input, ...names: string[]): boolean => lines.some((line) => gives(line, ...names));

const blows = (surface: Line): boolean => gives(surface, 'VEL', 'VOLUME_FLOW', 'MASS_FLUX_TOTAL', 'HRRPUA');

/** The thinnest side of a box, over the thickest. */
function slenderness(line: Line): number {
  const box = numbersOf(line, 'XB');
  const sides = [0, 2, 4].map((side) => box[side + 1] - box[side]);
  return Math.min(...sides) / Math.max(...sides);
}

function overlapsAnother(obstruction: Line, input: Input): boolean {
  const box = numbersOf(obstruction, 'XB');
  const overlaps = (other: number[]): boolean => [0, 2, 4].every((side) => box[side] < other[side + 1] && other[side] < box[side + 1]);
  return linesOf(input, 'OBST').some((other) => other !== obstruction && overlaps(numbersOf(other, 'XB')));
}

/** Moves the sides of a box that lie within half a cell of a mesh's side onto that. */
function offSeams(line: Line, input: Input): Line {
  const meshes = linesOf(input, 'MESH');
  if (meshes.length === 1 || !gives(line, 'XB')) return line;
  const XB = numbersOf(line, 'XB').map((position, side) => {
    const axis = side >> 1;
    const near = meshes.flatMap((mesh) =>
      numbersOf(mesh, 'XB')
        .slice(2 * axis, 2 * axis + 2)
        .filter((end) => Math.abs(end - position) < spacingOf(mesh, axis) / 2 && !mesh.values[`TRN${LETTERS[axis]}_ID`]),
    );
    return near[0] ?? position;
  });
  return withValues(line, { XB });
}

/** Whether a record has a time or a rate that FDS leaves out of TIME_SHRINK_FACTOR, or a ramp that it shrinks though it is not in time. */
const resistsShrinking = (line: Line): boolean =>
  line.group === 'HVAC' ||
  (line.group === 'PROP' && gives(line, 'ALPHA_C', 'LENGTH', 'RTI')) ||
  gives(line, 'SPREAD_RATE', 'BURN_DURATION', 'CONVERT_VOLUME_TO_MASS', 'NU_SPEC') ||
  (line.group === 'RAMP' && gives(line, 'DEVC_ID', 'CTRL_ID'));

/** A reaction that peaks below room temperature when it is heated slowly. */
const reactsCold = (material: Line): boolean => gives(material, 'E') && Math.min(...([material.values.E].flat() as number[])) < 30_000;

function speciesOnProperty(device: Line): Line[] {
  const { ID, QUANTITY, SPEC_ID } = device.values;
  if (!SPEC_ID || !['PATH OBSCURATION', 'TRANSMISSION'].includes(String(QUANTITY))) return [device];
  return [{ group: 'PROP', values: { ID, SPEC_ID }, feature: device.feature }, withValues(without(device, 'SPEC_ID'), { PROP_ID: ID })];
}

const readsAllWalls = (device: Line): boolean =>
  device.values.QUANTITY === 'WALL TEMPERATURE' && gives(device, 'SPATIAL_STATISTIC') && !gives(device, 'SURF_ID');

function withoutEarlyIgnition(input: Input): Input {
  if (!(Number(settingsOf(input, 'TIME').T_BEGIN) < 0)) return input;
  const heated = linesOf(input, 'SURF').filter((line) => gives(line, 'IGNITION_TEMPERATURE') && gives(line, 'EXTERNAL_FLUX'));
  return input.filter((line) => !heated.some(({ feature }) => feature === line.feature));
}

/** Takes each side of a box that lies on the same side of a mesh a millimetre further. */
function beyondMeshes(line: Line, input: Input): Line {
  const meshes = linesOf(input, 'MESH').map((mesh) => numbersOf(mesh, 'XB'));
  const isFlush = (end: number, side: number): boolean => meshes.some((box) => Math.abs(end - box[side]) < 1e-9);
  return withValues(line, { XB: numbersOf(line, 'XB').map((end, side) => (isFlush(end, side) ? end + (side % 2 ? 1e-3 : -1e-3) : end)) });
}

/** Takes the box of a statistic a micrometre in from any grid line that it ends on. */
function offGridLines(device: Line): Line {
  if (device.feature !== 'statistics in space' || !/^(VOLUME|MASS)/.test(String(device.values.SPATIAL_STATISTIC))) return device;
  return withValues(device, { XB: numbersOf(device, 'XB').map((end, side) => end + (side % 2 ? -1e-6 : 1e-6)) });
}

/** Moves a device on a sheet's lower side a tenth of a millimetre into its gas, if the next face is the side of a mesh. */
function offSheet(device: Line, input: Input): Line {
  const { IOR } = device.values;
  if (!(Number(IOR) < 0 && gives(device, 'XYZ'))) return device;
  const axis = -Number(IOR) - 1;
  const XYZ = numbersOf(device, 'XYZ');
  const isLastButOne = (mesh: Line): boolean => Math.abs(numbersOf(mesh, 'XB')[2 * axis + 1] - spacingOf(mesh, axis) - XYZ[axis]) < 1e-9;
  const hasSheet = linesOf(input, 'OBST').some((line) => line.feature === device.feature && slenderness(line) < 0.05);
  return hasSheet && linesOf(input, 'MESH').some(isLastButOne) ? withValues(device, { XYZ: XYZ.with(axis, XYZ[axis] - 1e-4) }) : device;
}

/** Whether the mouth of a duct or of a crack lies in a floor or a ceiling. */
function hasLevelMouth(input: Input): boolean {
  const mouths = linesOf(input, 'VENT').filter((vent) => gives(vent, 'ID') && gives(vent, 'XB'));
  const named = linesOf(input, 'HVAC').flatMap(({ values }) => [values.VENT_ID, values.VENT2_ID]);
  return mouths.some((vent) => named.includes(vent.values.ID) && numbersOf(vent, 'XB')[4] === numbersOf(vent, 'XB')[5]);
}

/** Leaves out the local pressure at ducts. FDS then misjudges the height of a level mouth, which matters only in stratified air. */
const withoutLocalPressure = (input: Input): Input =>
  withSettings(input, 'MISC', { HVAC_LOCAL_PRESSURE: false, ...(hasLevelMouth(input) && { STRATIFICATION: false }) });

const hasConstantRatio = (input: Input): boolean => {
  const { SIMULATION_MODE, CONSTANT_SPECIFIC_HEAT_RATIO = SIMULATION_MODE === 'SVLES' } = settingsOf(input, 'MISC');
  return CONSTANT_SPECIFIC_HEAT_RATIO === true;
};

/** A solid that gasifies and leaves nothing. */
const ablates = (surface: Line, input: Input): boolean =>
  linesOf(input, 'MATL').some((line) => line.values.ID === surface.values.MATL_ID && gives(line, 'NU_SPEC') && !gives(line, 'NU_MATL'));

/** A quarter of each flow that a vent or a duct blows. */
function gentler(line: Line): Line {
  const isBlown = (name: string): boolean => (line.group === 'SURF' ? Number(line.values[name]) < 0 : line.group === 'HVAC');
  const names = ['VEL', 'VEL_BULK', 'VOLUME_FLOW', 'MASS_FLUX_TOTAL', 'MASS_FLOW', 'MAX_FLOW'].filter((name) => gives(line, name));
  return withValues(line, Object.fromEntries(names.filter(isBlown).map((name) => [name, Number(line.values[name]) / 4])));
}

/** Whether a fire or an irradiated solid makes the gas expand ever faster. */
const isHeated = (input: Input): boolean => linesOf(input, 'REAC').length > 0 || has(input, 'EXTERNAL_FLUX');

/** Takes each side of a stream's box that lies on a seam a tenth of a millimetre in. */
function offOtherMeshes(line: Line, input: Input): Line {
  if (!gives(line, 'MASS_PER_TIME') || !gives(line, 'XB')) return line;
  const meshes = linesOf(input, 'MESH').map((mesh) => numbersOf(mesh, 'XB'));
  const touches = (end: number, side: number): boolean => meshes.some((box) => Math.abs(end - box[side ^ 1]) < 1e-9);
  return withValues(line, { XB: numbersOf(line, 'XB').map((end, side) => (touches(end, side) ? end + (side % 2 ? -1e-4 : 1e-4) : end)) });
}

/** Whether a device weighs the drops of a stream that reach the floor within two steps. */
function weighsBriefDrops({ values }: Line, input: Input): boolean {
  if (values.QUANTITY !== 'MPUV') return false;
  const stream = linesOf(input, 'INIT').find((line) => line.values.PART_ID === values.PART_ID && gives(line, 'MASS_PER_TIME'));
  const fall = 0.5 * 9.81 * (2 * Number(settingsOf(input, 'TIME').DT)) ** 2;
  return stream !== undefined && numbersOf(stream, 'XB')[5] - domainOf(input)[4] < fall;
}

const uprightGravity = (line: Line): Line =>
  gives(line, 'GVEC') ? withValues(without(line, 'RAMP_GX', 'RAMP_GY'), { GVEC: [0, 0, numbersOf(line, 'GVEC')[2]] }) : line;

/** Puts the ends of a level vent on the grid lines of a cylindrical mesh. */
function onRings(vent: Line, input: Input): Line {
  const meshes = linesOf(input, 'MESH');
  if (!meshes[0].values.CYLINDRICAL || gives(meshes[0], 'TRNX_ID') || !gives(vent, 'XB')) return vent;
  const box = numbersOf(vent, 'XB');
  const [axis] = domainOf(input);
  const width = Math.max(...meshes.map((mesh) => spacingOf(mesh, 0)));
  const snapped = box.map((end, side) => (side < 2 ? axis + width * Math.round((end - axis) / width) : end));
  return box[4] === box[5] && snapped[0] < snapped[1] ? withValues(vent, { XB: snapped }) : vent;
}

/** The broad ones are tried in this order, so those that change the most stand last. */
export const DEPARTURES: readonly Departure[] = [
  { name: 'Slivers beyond a seam', avoid: (input) => inEach('OBST', offSeams)(inEach('VENT', offSeams)(input)) },
  {
    name: 'Switched obstructions that overlap',
    avoid: inEach('OBST', (line, input) => (overlapsAnother(line, input) ? without(line, 'DEVC_ID', 'CTRL_ID') : line)),
  },
  {
    name: 'Sheets that blow',
    avoid: inEach('OBST', (line, input) =>
      slenderness(line) < 0.05 && namedBy(line, input).some(blows) ? without(line, 'SURF_ID6') : line,
    ),
  },
  {
    name: 'Stand-in gas',
    avoid: inEach('SURF', (line) =>
      gives(line, 'TMP_GAS_FRONT')
        ? withValues(without(line, 'TMP_GAS_FRONT', 'RAMP_TMP_GAS_FRONT'), { INTERNAL_HEAT_SOURCE: 5000 })
        : line,
    ),
  },
  {
    name: 'Hollow rods and balls',
    avoid: inEach('SURF', (line) => (gives(line, 'INNER_RADIUS') ? withValues(line, { HEAT_TRANSFER_COEFFICIENT: 20 }) : line)),
  },
  {
    name: 'Ducts that start late',
    avoid: inEach('HVAC', (line, input) =>
      settingsOf(input, 'TIME').T_BEGIN &&
      line.values.TYPE_ID === 'DUCT' &&
      !gives(line, 'RAMP_ID') &&
      gives(line, 'VOLUME_FLOW', 'MASS_FLOW')
        ? withValues(line, { TAU_VF: 0 })
        : line,
    ),
  },
  { name: 'Wind that changes', avoid: inEach('WIND', (line) => without(line, 'RAMP_SPEED_T', 'RAMP_DIRECTION_T')) },
  {
    name: 'Rooms that are joined',
    avoid: inEach('HOLE', (line) => (line.feature === 'two rooms' ? without(line, 'DEVC_ID', 'CTRL_ID') : line)),
  },
  {
    name: 'Shrunk time',
    avoid: inEach('TIME', (line, input) => (input.some(resistsShrinking) ? without(line, 'TIME_SHRINK_FACTOR') : line)),
  },
  {
    name: 'Converted flows',
    avoid: inEach('SURF', (line) => (gives(line, 'CONVERT_VOLUME_TO_MASS') ? without(line, 'CONVERT_VOLUME_TO_MASS') : line)),
  },
  {
    name: 'Reactions that run cold',
    avoid: inEach('MATL', (line) => (reactsCold(line) && gives(line, 'HEAT_OF_REACTION') ? withValues(line, { ADJUST_H: false }) : line)),
  },
  {
    name: 'Jets with a boundary layer',
    avoid: inEach('SURF', (line) => (gives(line, 'VEL_BULK') ? without(line, 'PROFILE', 'VEL_BULK') : line)),
  },
  { name: 'ONLY with a count', avoid: inEach('CTRL', (line) => (line.values.FUNCTION_TYPE === 'ONLY' ? without(line, 'N') : line)) },
  { name: 'The species of a beam', avoid: inEach('DEVC', speciesOnProperty) },
  { name: 'Grey gases', avoid: inEach('RADI', (line, input) => (has(input, 'PART_ID', 'HRRPUV') ? without(line, 'WSGG_MODEL') : line)) },
  {
    name: 'Volume flows in a cylinder',
    avoid: inEach('MESH', (line, input) => (has(linesOf(input, 'SURF'), 'VOLUME_FLOW') ? without(line, 'CYLINDRICAL') : line)),
  },
  {
    name: 'RMS',
    avoid: inEach('DEVC', (line) => (line.values.TEMPORAL_STATISTIC === 'RMS' ? withValues(line, { TEMPORAL_STATISTIC: 'MAX' }) : line)),
  },
  { name: 'Heat from oxygen', avoid: inEach('REAC', (line) => without(line, 'EPUMO2')) },
  {
    name: 'Vents that wait',
    avoid: inEach('SURF', (line, input) =>
      Number(line.values.TAU_T) < 0 &&
      has(
        linesOf(input, 'VENT').filter((vent) => namedBy(vent, input).includes(line)),
        'DEVC_ID',
        'CTRL_ID',
      )
        ? withValues(line, { TAU_T: -Number(line.values.TAU_T) })
        : line,
    ),
  },
  { name: 'Inside a wall', avoid: inEach('DEVC', (line) => (line.values.QUANTITY === 'INSIDE WALL TEMPERATURE' ? [] : line)) },
  {
    name: 'Leaky walls',
    avoid: inEach('DEVC', (line, input) => (has(input, 'LEAK_PATH', 'LEAK_PATH_ID', 'VENT2_ID') && readsAllWalls(line) ? [] : line)),
  },
  {
    name: 'Vegetation',
    avoid: inEach('SURF', (line) =>
      gives(line, 'SURFACE_VOLUME_RATIO') ? without(line, 'SURFACE_VOLUME_RATIO', 'MASS_PER_VOLUME') : line,
    ),
  },
  { name: 'Translucent solids', avoid: inEach('MATL', (line) => without(line, 'ABSORPTION_COEFFICIENT')) },
  {
    name: 'Boiling pools',
    avoid: inEach('DEVC', (line) => (line.feature === 'pool' && line.values.QUANTITY === 'WALL TEMPERATURE' ? [] : line)),
  },
  { name: 'Streams that touch a mesh', avoid: inEach('INIT', offOtherMeshes) },
  {
    name: 'Batches of drops',
    avoid: inEach('DEVC', (line, input) => (weighsBriefDrops(line, input) ? [] : line)),
    moves: ({ values }) => values.QUANTITY === 'MPUV',
  },
  {
    name: 'Ducts under slanting gravity',
    avoid: inEach('MISC', (line, input) => (has(input, 'NODE_ID', 'VENT2_ID') ? uprightGravity(line) : line)),
    moves: ofDucts,
  },
  {
    name: 'Evaporation at the boiling point',
    avoid: inEach('MATL', (line) =>
      line.feature === 'pool' ? withValues(line, { BOILING_TEMPERATURE: Number(line.values.BOILING_TEMPERATURE) + 40 }) : line,
    ),
    moves: ({ feature, values }) => feature === 'pool' || values.QUANTITY === 'HRRPUV',
  },
  { name: 'Ignition before 0 s', avoid: withoutEarlyIgnition },
  { name: 'Holes flush with a mesh', avoid: inEach('HOLE', beyondMeshes) },
  {
    name: 'Leak paths by name',
    avoid: inEach('SURF', (line) =>
      gives(line, 'LEAK_PATH_ID') ? withValues(without(line, 'LEAK_PATH_ID'), { LEAK_PATH: [1, 0] }) : line,
    ),
  },
  { name: 'Louvres', avoid: inEach('SURF', (line) => without(line, 'VEL_T')) },
  { name: 'Switched heat sources', avoid: inEach('INIT', (line) => (gives(line, 'HRRPUV') ? without(line, 'DEVC_ID', 'CTRL_ID') : line)) },
  {
    name: 'Convective flux',
    avoid: inEach('SURF', (line) =>
      gives(line, 'CONVECTIVE_HEAT_FLUX')
        ? withValues(without(line, 'CONVECTIVE_HEAT_FLUX'), { NET_HEAT_FLUX: line.values.CONVECTIVE_HEAT_FLUX })
        : line,
    ),
  },
  { name: 'Devices on a sheet', avoid: inEach('DEVC', offSheet) },
  { name: 'Boxes on grid lines', avoid: inEach('DEVC', offGridLines), moves: ({ feature }) => feature === 'statistics in space' },
  { name: 'Vents off the grid in a cylinder', avoid: inEach('VENT', onRings), moves: ({ grade }) => grade === 'given' },
  {
    name: 'Enthalpy through a plane',
    avoid: inEach('DEVC', (line) => (/^ENTHALPY FLUX [XYZ]/.test(String(line.values.QUANTITY)) ? [] : line)),
  },
  {
    name: 'Water that runs down',
    avoid: inEach('DEVC', (line) => (line.values.QUANTITY === 'AMPUA' ? [] : line)),
    moves: ({ values }) => values.QUANTITY === 'AMPUA',
  },
  {
    name: 'Heat sources without radiation',
    avoid: inEach('INIT', (line, input) => (settingsOf(input, 'RADI').RADIATION ? line : without(line, 'RADIATIVE_FRACTION'))),
  },
  {
    name: 'First temperatures by depth',
    avoid: inEach('SURF', (line) =>
      gives(line, 'RAMP_T_I') ? withValues(without(line, 'STRETCH_FACTOR'), { CELL_SIZE_FACTOR: 0.02, STRETCH_FACTOR: 1 }) : line,
    ),
  },
  {
    name: 'Heats of formation',
    avoid: inEach('REAC', (line, input) =>
      hasConstantRatio(input) && gives(line, 'EQUATION', 'NU') && !gives(line, 'HEAT_OF_COMBUSTION')
        ? withValues(line, { HEAT_OF_COMBUSTION: 50_000 })
        : line,
    ),
  },
  {
    name: 'Long ducts beside a crack',
    avoid: (input) => (has(input, 'N_CELLS') ? input.filter(({ feature }) => feature !== 'crack') : input),
  },
  {
    name: 'Level grilles',
    avoid: (input) =>
      settingsOf(input, 'MISC').HVAC_LOCAL_PRESSURE === false && hasLevelMouth(input) ? withoutLocalPressure(input) : input,
  },
  {
    name: 'Pressure at a crack',
    avoid: inEach('DEVC', (line, input) => (line.feature === 'crack' && isHeated(input) ? [] : line)),
    moves: ({ feature }) => feature === 'crack',
  },
  {
    name: 'Solids that ablate in fine cells',
    avoid: inEach('SURF', (line, input) => (ablates(line, input) ? without(line, 'CELL_SIZE_FACTOR') : line)),
    moves: ofTheFlow,
  },
  {
    name: 'Drops on a stretched grid',
    avoid: inEach('DEVC', (line, input) => (line.values.QUANTITY === 'MPUV' && has(input, 'TRNX_ID', 'TRNY_ID', 'TRNZ_ID') ? [] : line)),
    moves: ({ values }) => values.QUANTITY === 'MPUV',
  },
  {
    name: 'Dense porous media',
    avoid: inEach('PART', (line) => (gives(line, 'POROUS_VOLUME_FRACTION') ? withValues(line, { POROUS_VOLUME_FRACTION: 0.005 }) : line)),
    moves: ofTheFlow,
  },
  { name: 'Inertia at grilles', avoid: (input) => (has(input, 'FAN_ID') ? withoutLocalPressure(input) : input), moves: ofDucts },
  {
    name: 'Warm gas under an opening',
    avoid: inEach('INIT', (line, input) =>
      line.feature === 'warm start' && input.some(({ values }) => values.SURF_ID === 'OPEN') ? [] : line,
    ),
    moves: ofTheFlow,
  },
  {
    name: 'Slow reactions',
    avoid: (input) => (has(linesOf(input, 'REAC'), 'A') ? withSettings(input, 'COMB', { INITIAL_UNMIXED_FRACTION: 0 }) : input),
    moves: ofTheFlow,
  },
  { name: 'Seams between cell sizes', avoid: (input) => (isRefined(input) ? joinMeshes(input) : input), moves: ofTheFlow },
  { name: 'Jets', avoid: (input) => input.map(gentler), moves: ofTheFlow },
];
