// Parameters that a control's function does not take, and switches that can never be thrown.
import { CTRL } from '../instruments/tables.ts';
import type { Control, Instruments } from '../model/index.ts';
import { paired, type Survey } from './survey.ts';

/** By group, the parameters that name what switches a record. */
const SWITCHES = {
  ...Object.fromEntries(['OBST', 'HOLE', 'VENT', 'INIT', 'PART', 'HVAC'].map((group) => [group, ['DEVC_ID', 'CTRL_ID']])),
  DEVC: ['NO_UPDATE_DEVC_ID', 'NO_UPDATE_CTRL_ID'],
};

/** It computes a value, and has no setpoint for that to pass. */
const lacksSetpoint = ({ function: rule }: Control): boolean =>
  ['arithmetic', 'pid', 'percentile'].includes(rule.kind) && !('trip' in rule && rule.trip);

/** The IDs of the devices and of the controls whose state never changes. Of several devices with one ID, the first counts. */
function findStuck({ devices, controls }: Instruments): Record<'DEVC' | 'CTRL', ReadonlySet<string>> {
  const firsts = new Map(devices.map((device) => [device.id, device] as const).reverse());
  return {
    DEVC: new Set([...firsts.values()].flatMap(({ id, trip }) => (trip ? [] : id))),
    CTRL: new Set(controls.filter(lacksSetpoint).map(({ id }) => id)),
  };
}

const stuckMessage = (group: string, id: string): string => `the &${group} '${id}' has no SETPOINT, so it never changes its state`;

export function checkControls({ input, model: { instruments } }: Survey): void {
  const stuck = findStuck(instruments);
  for (const [entry, control] of paired(input.all(CTRL), instruments.controls)) {
    const { FUNCTION_TYPE: type, INPUT_ID, SETPOINT } = entry.written;
    const { kind } = control.function;
    const on = `with FUNCTION_TYPE='${type}'`;
    if (!INPUT_ID.includes('CONSTANT')) entry.warnOfIdle(['CONSTANT'], "without 'CONSTANT' in INPUT_ID");
    if (type !== 'ONLY' && type !== 'AT_LEAST') entry.warnOfIdle(['N'], on);
    if (kind !== 'custom') entry.warnOfIdle(['RAMP_ID'], on);
    if (lacksSetpoint(control)) entry.warnOfIdle(['TRIP_DIRECTION', 'LATCH'], 'without SETPOINT');
    if (!('trip' in control.function)) entry.warnOfIdle(kind === 'deadband' ? ['TRIP_DIRECTION'] : ['SETPOINT', 'TRIP_DIRECTION'], on);
    else if (SETPOINT.length > 1) entry.warning('SETPOINT', `SETPOINT(2) has no effect ${on}`);
    if (!['count', 'delay', 'kill', 'restart'].includes(kind)) continue;
    for (const group of ['DEVC', 'CTRL'] as const) {
      const id = INPUT_ID.find((each) => each !== undefined && stuck[group].has(each));
      if (id !== undefined) entry.warning('INPUT_ID', stuckMessage(group, id), 'Give it one.');
    }
  }
  for (const [group, names] of Object.entries(SWITCHES)) {
    for (const entry of input.entries(group)) {
      for (const name of entry.given(...names).filter((each) => !entry.isDoubted(each))) {
        const source = name.includes('DEVC') ? 'DEVC' : 'CTRL';
        const id = String(entry.written[name]);
        if (stuck[source].has(id)) input.diagnostics.recurringWarning(entry.at(name), stuckMessage(source, id), 'Give it one.');
      }
    }
  }
}
