import { ALWAYS_CLEAR, CLEAR_AIR } from '../src/fire.ts';
import { evacuate, loadPlan } from '../src/index.ts';

/** `rooms` has each room's departures from clear air, as a function of the time and the place. */
export const fireOf = (rooms = {}, end = 100) => ({
  ...{ end, devices: ['bell'], detectors: ['bell'], alarms: new Map([['bell', 10]]) },
  times: Array.from({ length: 4 * end + 1 }, (_, row) => row / 4),
  survey(room) {
    const historyAt = (feet) => (time) => Object.assign({}, CLEAR_AIR, rooms[room](time, feet));
    const shared = rooms[room] ? historyAt([]) : ALWAYS_CLEAR;
    return (feet) => ({ history: rooms[room]?.length > 1 ? historyAt(feet) : shared });
  },
});

export const planOf = (text) => loadPlan(new TextEncoder().encode(text), 'plan');

export function follow(text, fire = fireOf()) {
  const { plan, diagnostics } = planOf(text);
  const evacuation = diagnostics.errorCount ? undefined : evacuate(plan, fire, diagnostics);
  const messages = diagnostics.list().map(({ line, message }) => `${line}: ${message}`);
  return { ...evacuation, messages: messages.join('\n') };
}

export const ROOM = "&NODE ID='room', XYZ=0,0,0 /\n&NODE ID='out', XYZ=20,0,0, EXIT=T /\n&ARC NODE_IDS='room','out', WIDTH=1.3 /\n";
export const person = (rest = '') => `&PERSON ID='p', NODE_ID='room', SPEED=1, DELAY=5 ${rest} /`;
