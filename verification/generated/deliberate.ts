// Where Firemesh departs from FDS on purpose. A difference is put down to these only if it is gone once they are out of the input.
import { LETTERS } from './grid.ts';
import { gives, type Input, type Line, linesOf, numbersOf, settingsOf, without, withSettings, withValues } from './input.ts';
import { domainOf, isRefined, joinMeshes, spacingOf } from './meshes.ts';

export interface Departure {
  /** As in the table of docs/generated-inputs.md. */
  readonly name: string;
  /** The nearest input that does not show it. */
  avoid(input: Input): Input;
}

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
  gives(line, 'SPREAD_RATE', 'BURN_DURATION', 'CONVERT_VOLUME_TO_MASS') ||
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

/** Takes each side of a box that lies on a side of the domain a centimetre further. */
function beyondDomain(line: Line, input: Input): Line {
  const domain = domainOf(input);
  const XB = numbersOf(line, 'XB').map((end, side) => (Math.abs(end - domain[side]) < 1e-9 ? end + (side % 2 ? 0.01 : -0.01) : end));
  return withValues(line, { XB });
}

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
  { name: 'Seams between cell sizes', avoid: (input) => (isRefined(input) ? joinMeshes(input) : input) },
  {
    name: 'Rooms that are joined',
    avoid: inEach('HOLE', (line) => (line.feature === 'two rooms' ? without(line, 'DEVC_ID', 'CTRL_ID') : line)),
  },
  {
    name: 'Inertia at grilles',
    avoid: (input) => (has(input, 'FAN_ID') ? withSettings(input, 'MISC', { HVAC_LOCAL_PRESSURE: false }) : input),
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
  { name: 'Ignition before 0 s', avoid: withoutEarlyIgnition },
  {
    name: 'Warm gas under an opening',
    avoid: inEach('INIT', (line, input) =>
      line.feature === 'warm start' && input.some(({ values }) => values.SURF_ID === 'OPEN') ? [] : line,
    ),
  },
  { name: 'Holes flush with the domain', avoid: inEach('HOLE', beyondDomain) },
  {
    name: 'Leak paths by name',
    avoid: inEach('SURF', (line) =>
      gives(line, 'LEAK_PATH_ID') ? withValues(without(line, 'LEAK_PATH_ID'), { LEAK_PATH: [1, 0] }) : line,
    ),
  },
  {
    name: 'Slow reactions',
    avoid: (input) => (has(linesOf(input, 'REAC'), 'A') ? withSettings(input, 'COMB', { INITIAL_UNMIXED_FRACTION: 0 }) : input),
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
];
