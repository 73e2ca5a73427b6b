import type { Control, ControlFunction, ControlInput, Device } from '../model/index.ts';
import { AXES, type Context, didYouMean, type EntryOf } from '../reading/index.ts';
import { timeRamp } from '../reading/ramps.ts';
import { type Devices, tripOf } from './devices.ts';
import type { CTRL } from './tables.ts';

type ControlEntry = EntryOf<typeof CTRL>;

const OF_ONE = ['PERCENTILE', 'TIME_DELAY', 'CUSTOM', 'DEADBAND', 'PID', 'ABS', 'EXP', 'LOG', 'COS', 'SIN', 'ACOS', 'ASIN', 'ATAN'];
const OF_TWO = ['DIVIDE', 'POWER'];
/** These read the states of their inputs; the rest read their values. */
const ON_STATES = ['ANY', 'ALL', 'ONLY', 'AT_LEAST', 'TIME_DELAY', 'KILL', 'RESTART'];
/** These have a state and no value. */
export const LOGICAL = ['ANY', 'ALL', 'ONLY', 'AT_LEAST', 'DEADBAND', 'KILL', 'RESTART', 'EXTERNAL'];

/** Along a line that follows an axis, that coordinate; along any other, the distance from its first point. */
function coordinatesOf(points: readonly Device[]): number[] {
  const positions = points.map(({ position }) => position);
  const varying = AXES.filter((axis) => positions.some((position) => position[axis] !== positions[0][axis]));
  return positions.map((position) =>
    varying.length === 1 ? position[varying[0]] : Math.hypot(...AXES.map((axis) => position[axis] - positions[0][axis])),
  );
}

function functionOf(entry: ControlEntry, inputs: number, line: readonly Device[], { ramps }: Context): ControlFunction | undefined {
  const { values } = entry;
  const {
    FUNCTION_TYPE: type,
    N,
    RAMP_ID,
    SETPOINT: [first, second],
  } = values;
  const trip = tripOf(first, values.TRIP_DIRECTION);
  switch (type) {
    case 'ANY':
      return { kind: 'count', least: 1, most: inputs };
    case 'ALL':
      return { kind: 'count', least: inputs, most: inputs };
    case 'ONLY':
    case 'AT_LEAST':
      if (N > inputs) entry.warning('N', `N is ${N} but there are ${inputs} inputs, so the control never changes its state`);
      else if (type === 'ONLY' && N !== 1) entry.warning('N', `ONLY counts ${N} inputs as the User's Guide says; FDS 6.9.1 counts 1`);
      return { kind: 'count', least: N, most: type === 'ONLY' ? N : inputs };
    case 'TIME_DELAY':
      return { kind: 'delay', delay: values.DELAY };
    case 'KILL':
      return { kind: 'kill' };
    case 'RESTART':
      return { kind: 'restart' };
    case 'EXTERNAL':
      return { kind: 'external' };
    case 'PERCENTILE':
      return { kind: 'percentile', share: values.PERCENTILE, coordinates: coordinatesOf(line), trip };
    case 'CUSTOM': {
      const ramp = RAMP_ID === undefined ? entry.error(undefined, 'CUSTOM needs RAMP_ID') : timeRamp(entry, 'RAMP_ID', RAMP_ID, ramps);
      return ramp && { kind: 'custom', ramp };
    }
    case 'DEADBAND':
      if (first === undefined || second === undefined) return entry.error('SETPOINT', 'DEADBAND needs two values of SETPOINT');
      if (values.LATCH) entry.warning('FUNCTION_TYPE', 'this DEADBAND is latched, so it switches only once', 'Add LATCH=F.');
      return { kind: 'deadband', band: [Math.min(first, second), Math.max(first, second)], onBound: values.ON_BOUND };
    case 'PID': {
      const gains = [values.PROPORTIONAL_GAIN, values.INTEGRAL_GAIN, values.DIFFERENTIAL_GAIN] as const;
      return { kind: 'pid', target: values.TARGET_VALUE, gains, trip };
    }
    default:
      return { kind: 'arithmetic', operation: type, trip };
  }
}

/** A control may not depend on itself through other controls, since it would then have no value to start from. */
function checkLoops(controls: readonly Control[], entries: readonly ControlEntry[]): void {
  const waiting = controls.map(({ inputs }) => inputs.filter(({ kind }) => kind === 'control').length);
  const readers = controls.map((): number[] => []);
  controls.forEach(({ inputs }, index) => inputs.forEach((input) => input.kind === 'control' && readers[input.index].push(index)));
  const ready = [...controls.keys()].filter((index) => waiting[index] === 0);
  for (const index of ready) for (const reader of readers[index]) if (--waiting[reader] === 0) ready.push(reader);
  const stuck = waiting.findIndex((count) => count > 0);
  const hint = "Break the loop with a device that reads 'CONTROL' or 'CONTROL VALUE'.";
  if (stuck >= 0) entries[stuck].error('INPUT_ID', `the inputs of '${controls[stuck].id}' lead to a loop of controls`, hint);
}

/** The index of the first of each ID. */
const indexById = (ids: readonly string[]): Map<string, number> => new Map(ids.map((id, index) => [id, index] as const).reverse());

export function readControls(context: Context, entries: readonly ControlEntry[], { devices, lines }: Devices): Control[] {
  const deviceIndices = indexById(devices.map(({ id }) => id));
  const controlIndices = indexById(entries.map(({ values }) => values.ID));

  function inputOf(entry: ControlEntry, id: string): ControlInput | undefined {
    const { CONSTANT, FUNCTION_TYPE: type } = entry.values;
    const device = deviceIndices.get(id);
    const control = controlIndices.get(id);
    if (id === 'CONSTANT') {
      if (ON_STATES.includes(type)) return entry.error('INPUT_ID', `${type} reads states, and a constant has none`);
      return CONSTANT === undefined ? entry.error('INPUT_ID', "'CONSTANT' needs CONSTANT") : { kind: 'constant', value: CONSTANT };
    }
    if (device !== undefined && control !== undefined) {
      return entry.error('INPUT_ID', `'${id}' is both a device and a control`, 'Rename one.');
    }
    if (device !== undefined) return { kind: 'device', index: device };
    if (control === undefined) {
      const hint = didYouMean(id, [...deviceIndices.keys(), ...controlIndices.keys()]);
      return entry.error('INPUT_ID', `INPUT_ID '${id}' is not the ID of any &DEVC or &CTRL`, hint);
    }
    if (!ON_STATES.includes(type) && LOGICAL.includes(entries[control].values.FUNCTION_TYPE)) {
      return entry.error('INPUT_ID', `${type} needs a value, and the control '${id}' has only a state`, "Read it with a 'CONTROL' device.");
    }
    return { kind: 'control', index: control };
  }

  /** The points of the line that a PERCENTILE reads. */
  function lineOf(entry: ControlEntry, [id]: readonly string[]): readonly number[] {
    const points = lines.get(id) ?? [];
    const isRefused = context.diagnostics.errorCount > 0 && deviceIndices.has(id);
    if (id !== undefined && points.length < 2 && !isRefused) {
      const hint = didYouMean(id, [...lines.keys()]) ?? 'Name a &DEVC that has XBP and POINTS.';
      entry.error('INPUT_ID', `PERCENTILE reads a line of devices, and '${id}' is none`, hint);
    }
    return points;
  }

  const controls = entries.map((entry, index): Control => {
    const { ID: id, INPUT_ID, FUNCTION_TYPE: type, LATCH, INITIAL_STATE } = entry.values;
    const ids = INPUT_ID.filter((each) => each !== undefined);
    const wanted = OF_ONE.includes(type) ? 1 : OF_TWO.includes(type) ? 2 : undefined;
    if (controlIndices.get(id) !== index) entry.error('ID', `an earlier &CTRL has the ID '${id}'`, 'Rename one.');
    if (ids.length === 0 && type !== 'EXTERNAL')
      entry.error(undefined, '&CTRL needs INPUT_ID', 'Name the devices or controls that it reads.');
    else if (wanted && ids.length !== wanted) entry.error('INPUT_ID', `${type} takes ${wanted === 1 ? 'one input' : 'two inputs'}`);
    const line = type === 'PERCENTILE' ? lineOf(entry, ids) : undefined;
    const points = line?.map((point) => devices[point]) ?? [];
    return {
      id,
      origin: entry.origin,
      function: functionOf(entry, ids.length, points, context) ?? { kind: 'count', least: 1, most: 0 },
      inputs: line?.map((point) => ({ kind: 'device', index: point })) ?? ids.flatMap((each) => inputOf(entry, each) ?? []),
      latch: LATCH && type !== 'CUSTOM' && type !== 'EXTERNAL',
      initialState: INITIAL_STATE,
    };
  });
  checkLoops(controls, entries);
  return controls;
}
