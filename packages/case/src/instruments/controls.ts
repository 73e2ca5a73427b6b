import type { Control, ControlFunction, ControlInput, Device } from '../model/index.ts';
import { type Context, didYouMean, type EntryOf } from '../reading/index.ts';
import { tripOf } from './devices.ts';
import type { CTRL } from './tables.ts';

type ControlEntry = EntryOf<typeof CTRL>;

const OF_ONE = ['TIME_DELAY', 'CUSTOM', 'DEADBAND', 'PID', 'ABS', 'EXP', 'LOG', 'COS', 'SIN', 'ACOS', 'ASIN', 'ATAN'];
const OF_TWO = ['DIVIDE', 'POWER'];
/** These read the states of their inputs; the rest read their values. */
const ON_STATES = ['ANY', 'ALL', 'ONLY', 'AT_LEAST', 'TIME_DELAY', 'KILL'];
/** These have a state and no value. */
const LOGICAL = ['ANY', 'ALL', 'ONLY', 'AT_LEAST', 'DEADBAND', 'KILL'];

function functionOf(entry: ControlEntry, inputs: number, { ramps }: Context): ControlFunction | undefined {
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
      return { kind: 'count', least: N, most: type === 'ONLY' ? N : inputs };
    case 'TIME_DELAY':
      return { kind: 'delay', delay: values.DELAY };
    case 'KILL':
      return { kind: 'kill' };
    case 'CUSTOM': {
      const table = RAMP_ID === undefined ? entry.error(undefined, 'CUSTOM needs RAMP_ID') : ramps.table(entry, 'RAMP_ID', RAMP_ID);
      return table && { kind: 'custom', table };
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

export function readControls(context: Context, entries: readonly ControlEntry[], devices: readonly Device[]): Control[] {
  const deviceIndices = indexById(devices.map(({ id }) => id));
  const controlIndices = indexById(entries.map(({ values }) => values.ID));

  function inputOf(entry: ControlEntry, id: string): ControlInput | undefined {
    const { CONSTANT, FUNCTION_TYPE: type } = entry.values;
    const [device, control] = [deviceIndices.get(id), controlIndices.get(id)];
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

  const controls = entries.map((entry, index): Control => {
    const { ID: id, INPUT_ID, FUNCTION_TYPE: type, LATCH, INITIAL_STATE } = entry.values;
    const ids = INPUT_ID.filter((each) => each !== undefined);
    const wanted = OF_ONE.includes(type) ? 1 : OF_TWO.includes(type) ? 2 : undefined;
    if (controlIndices.get(id) !== index) entry.error('ID', `an earlier &CTRL has the ID '${id}'`, 'Rename one.');
    if (ids.length === 0) entry.error(undefined, '&CTRL needs INPUT_ID', 'Name the devices or controls that it reads.');
    else if (wanted && ids.length !== wanted) entry.error('INPUT_ID', `${type} takes ${wanted === 1 ? 'one input' : 'two inputs'}`);
    return {
      id,
      origin: entry.origin,
      function: functionOf(entry, ids.length, context) ?? { kind: 'count', least: 1, most: 0 },
      inputs: ids.flatMap((each) => inputOf(entry, each) ?? []),
      latch: LATCH && type !== 'CUSTOM',
      initialState: INITIAL_STATE,
    };
  });
  checkLoops(controls, entries);
  return controls;
}
