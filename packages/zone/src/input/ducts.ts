import type { EntryOf, Input } from '@firemesh/case/reading';
import { type Curve, type Duct, type Ductwork, OUTSIDE } from '../scenario.ts';
import { type Context, demand, find, findSpace, readCurve, readOpening, refuseTwins } from './common.ts';
import { DUCT, NODE } from './groups.ts';

const POLYNOMIAL_POINTS = 41;

/** HAZARD I gives a fan's flow as a polynomial in its rise in pressure, over a range of that. */
function fanOf(entry: EntryOf<typeof DUCT>): Curve | undefined {
  const { FAN_COEFFICIENTS } = entry.values;
  entry.exclusive('FAN_FLOWS', 'FAN_COEFFICIENTS');
  let curve = readCurve(entry, 'FAN_FLOWS', 'FAN_PRESSURES');
  if (FAN_COEFFICIENTS.length && demand(entry, "a fan's polynomial", 'FAN_RANGE')) {
    const [least, most] = entry.values.FAN_RANGE!;
    const values = Array.from({ length: POLYNOMIAL_POINTS }, (_, point) => most + ((least - most) * point) / (POLYNOMIAL_POINTS - 1));
    curve = { times: values.map((rise) => FAN_COEFFICIENTS.reduceRight<number>((sum, term = 0) => sum * rise + term, 0)), values };
  }
  if (!curve) return undefined;
  const { times, values } = curve;
  if (times.length > 1 && times.every((flow, point) => point === 0 || (flow > times[point - 1] && values[point] < values[point - 1])))
    return curve;
  return entry.error(
    entry.given('FAN_FLOWS', 'FAN_COEFFICIENTS')[0],
    "a fan's pressure must fall as its flow grows",
    "For a set flow, use a &VENT of TYPE 'MECHANICAL'.",
  );
}

export function readDuctwork(input: Input, context: Context): Ductwork {
  for (const entries of [input.all(NODE), input.all(DUCT)]) refuseTwins(entries as EntryOf<typeof NODE>[]);
  const nodes = input.all(NODE).map((entry) => {
    const { ID: id, COMP_ID, HEIGHT } = entry.values;
    const ducts = input.all(DUCT).filter(({ values }) => values.NODE_IDS.includes(id)).length;
    if (COMP_ID ? ducts !== 1 : ducts < 2)
      entry.error('ID', COMP_ID ? 'a node that opens into a space needs just one duct' : 'a junction needs two ducts or more');
    if (!COMP_ID) return { id, elevation: HEIGHT };
    const room = findSpace(entry, 'COMP_ID', COMP_ID, context.rooms) ?? OUTSIDE;
    if (room !== OUTSIDE) demand(entry, 'a node in a compartment', 'AREA');
    const { AREA = 1, ORIENTATION } = room === OUTSIDE ? {} : entry.values;
    const diffuser = { room, height: HEIGHT, area: AREA, vertical: ORIENTATION !== 'HORIZONTAL' };
    return { id, elevation: HEIGHT + (context.rooms.items[room]?.origin[2] ?? 0), diffuser };
  });
  const known = { items: nodes, declared: input.ids('NODE'), group: 'NODE' };
  const ducts = input.all(DUCT).flatMap((entry): Duct | [] => {
    const { ID, NODE_IDS, DIAMETER = 0, SIDES, LENGTH, ROUGHNESS, LOSS } = entry.values;
    entry.exclusive('DIAMETER', 'SIDES');
    const [first, second] = NODE_IDS.map((id) => find(entry, 'NODE_IDS', id, known));
    if (first === undefined || second === undefined || !demand(entry, 'a duct', SIDES ? 'SIDES' : 'DIAMETER')) return [];
    if (first === second) entry.error('NODE_IDS', 'a duct needs two different nodes');
    const area = SIDES ? SIDES[0] * SIDES[1] : (Math.PI / 4) * DIAMETER ** 2;
    return {
      ...{ id: ID, nodes: [first, second], area, diameter: SIDES ? (2 * area) / (SIDES[0] + SIDES[1]) : DIAMETER },
      ...{ length: LENGTH, roughness: ROUGHNESS, loss: LOSS, fan: fanOf(entry), opening: readOpening(entry, context) },
    };
  });
  return { nodes, ducts };
}
