import { choice, defineFormat, didYouMean, type EntryOf, Input, integer, list, logical, real, text, vector } from '@firemesh/case/reading';
import { decode, Diagnostics, parseNamelists } from '@firemesh/namelist';
import type { Arc, Node, Person, Plan, Rules } from './plan.ts';
import { timesToSafety } from './routes.ts';

/** The hydraulic model of Gwynne and Rosenbaum (SFPE Handbook, 5th edition, chapter 59): speed = k (1 - a density). */
const LEVEL_CONSTANT = 1.4;
const CROWDING = 0.266;
const FREE_SPEED = 0.85 * LEVEL_CONSTANT;
/** m at each side that people do not use. */
const BOUNDARY_LAYERS = { DOOR: 0.15, STAIR: 0.15, CORRIDOR: 0.2 };
/** The handbook's four values of k for stairs are this times the root of tread over riser, to 1 %. */
const STAIR_CONSTANT = 0.863;
/** The share of the straight line that a LENGTH may come down to by rounding. */
const SHORTEST = 0.9;
/** m, as in the field model: map coordinates reach millions. */
const FARTHEST = 1e9;
const MOST_PEOPLE = 20_000;

const group = defineFormat();
const positive = (fallback: number, max = 1e4) => real({ above: 0, max, default: fallback });
const FYI = { harmless: 'FYI' };

const EGRESS = group(
  'EGRESS',
  {
    HEAD_HEIGHT: positive(1.8, 3),
    ALARM_TIME: real({ min: 0 }),
    VISIBILITY_FACTOR: positive(3),
    NOTICE_VISIBILITY: positive(30),
    TURN_BACK_VISIBILITY: real({ min: 0, default: 3 }),
    VISIBILITY_LIMIT: real({ min: 0, default: 10 }),
    TEMPERATURE_LIMIT: positive(60),
    DOSE_LIMIT: positive(0.3, 1),
  },
  { harmless: 'FYI TITLE' },
);
const NODE = group(
  'NODE',
  {
    ID: text({ required: true }),
    XYZ: vector(real({ min: -FARTHEST, max: FARTHEST }), 3, { required: true }),
    ROOM_ID: text(),
    EXIT: logical({ default: false }),
  },
  FYI,
);
const ARC = group(
  'ARC',
  {
    NODE_IDS: vector(text(), 2, { required: true }),
    TYPE: choice(['DOOR', 'CORRIDOR', 'STAIR'], { default: 'DOOR' }),
    WIDTH: real({ min: 0.5, max: 1000, required: true }),
    LENGTH: real({ above: 0, max: 1e5 }),
    RISER: positive(0.178, 0.5),
    TREAD: positive(0.279, 2),
  },
  FYI,
);
const PERSON = group(
  'PERSON',
  {
    ID: text({ required: true }),
    NODE_ID: text({ required: true }),
    COUNT: integer({ min: 1, max: MOST_PEOPLE, default: 1 }),
    SPEED: real({ min: 0, max: 10, default: FREE_SPEED }),
    DELAY: list(real({ min: 0 }), 2),
    ASLEEP: logical({ default: false }),
    ALARM_IDS: list(text(), 100),
  },
  FYI,
);
export const GROUPS = [EGRESS, NODE, ARC, PERSON];
const GROUP_NAMES = [...GROUPS.map(({ name }) => name), 'TAIL'];

function readRules({ values }: EntryOf<typeof EGRESS>): Rules {
  return {
    ...{ headHeight: values.HEAD_HEIGHT, alarmTime: values.ALARM_TIME ?? Infinity, visibilityFactor: values.VISIBILITY_FACTOR },
    ...{ noticeVisibility: values.NOTICE_VISIBILITY, turnBackVisibility: values.TURN_BACK_VISIBILITY },
    limits: { visibility: values.VISIBILITY_LIMIT, temperature: values.TEMPERATURE_LIMIT, dose: values.DOSE_LIMIT },
  };
}

function readNode(entry: EntryOf<typeof NODE>, index: number, all: readonly EntryOf<typeof NODE>[]): Node {
  const { ID, XYZ, ROOM_ID = ID, EXIT } = entry.values;
  if (all.findIndex(({ values }) => values.ID === ID) < index) entry.error('ID', `another &NODE has the ID '${ID}'`);
  if (EXIT && entry.has('ROOM_ID')) entry.error('ROOM_ID', 'an exit is a place of safety, and so lies in no room');
  const isClear = EXIT || ROOM_ID.toUpperCase() === 'OUTSIDE';
  return {
    id: ID,
    room: isClear ? undefined : ROOM_ID,
    position: XYZ,
    isExit: EXIT,
    origin: entry.at(entry.has('ROOM_ID') ? 'ROOM_ID' : 'ID'),
  };
}

function readArc(entry: EntryOf<typeof ARC>, nodes: readonly Node[], ids: readonly string[]): Arc | [] {
  const { NODE_IDS, TYPE, WIDTH, LENGTH } = entry.values;
  if (TYPE !== 'STAIR') entry.warnOfIdle(['RISER', 'TREAD'], "without TYPE='STAIR'");
  const runOverRise = TYPE === 'STAIR' ? entry.values.TREAD / entry.values.RISER : 0;
  const [first, second] = NODE_IDS.map((id) => entry.lookUp('NODE_IDS', id, 'NODE', ids));
  if (first === undefined || second === undefined) return [];
  const way = nodes[first].position.map((at, axis) => nodes[second].position[axis] - at);
  const flights = TYPE === 'STAIR' ? Math.abs(way[2]) * Math.hypot(1, runOverRise) : 0;
  const length = LENGTH ?? Math.max(Math.hypot(...way), flights);
  if (first === second || length === 0) entry.error('NODE_IDS', 'an arc needs two nodes at different places');
  if (length < SHORTEST * Math.hypot(...way))
    entry.warning('LENGTH', `this is shorter than the ${Math.hypot(...way).toPrecision(3)} m between its nodes`, 'Check LENGTH and XYZ.');
  if (nodes[first].isExit && nodes[second].isExit) entry.warning('NODE_IDS', 'an arc between two exits has no effect');
  const constant = TYPE === 'STAIR' ? Math.min(STAIR_CONSTANT * Math.sqrt(runOverRise), LEVEL_CONSTANT) : LEVEL_CONSTANT;
  return {
    nodes: [first, second],
    length,
    isDoor: TYPE === 'DOOR',
    pace: constant / LEVEL_CONSTANT,
    capacity: (constant / (4 * CROWDING)) * (WIDTH - 2 * BOUNDARY_LAYERS[TYPE]),
  };
}

/** Two delays are the ends of a range, over which the group is spread evenly. One person takes the longer. */
function readPeople(entry: EntryOf<typeof PERSON>, ids: readonly string[], times: readonly number[]): Person[] {
  const { ID, NODE_ID, COUNT, SPEED, DELAY, ASLEEP, ALARM_IDS } = entry.values;
  const node = entry.lookUp('NODE_ID', NODE_ID, 'NODE', ids);
  const [first = 0, second = first] = DELAY;
  const least = Math.min(first, second);
  const most = Math.max(first, second);
  if (node === undefined) return [];
  if (times[node] === Infinity) entry.error('NODE_ID', `no arcs lead from '${NODE_ID}' to a node with EXIT=T`);
  if (DELAY.length === 0 && SPEED > 0)
    entry.warning(undefined, 'without DELAY they leave at once when warned, which few people do', 'Give DELAY.');
  if (COUNT === 1 && least < most) entry.warning('DELAY', 'the shorter DELAY has no effect on one person');
  if (times[node] === 0) entry.warning('NODE_ID', `'${NODE_ID}' is an exit, so these people are safe from the start`);
  if (SPEED === 0) entry.warnOfIdle(['DELAY'], 'on people who cannot move');
  return Array.from({ length: COUNT }, (_, member) => ({
    ...{ id: COUNT > 1 ? `${ID} ${member + 1}` : ID, node, speed: SPEED, asleep: ASLEEP, alarms: ALARM_IDS.flatMap((id) => id ?? []) },
    ...{ delay: least + (most - least) * (COUNT > 1 ? member / (COUNT - 1) : 1), origin: entry.at('ALARM_IDS') },
  }));
}

/** Beside what is never read: what reaches the plan and lies idle there. */
function warnOfIdleInput(input: Input, { nodes, arcs, people }: Plan): void {
  const reached = new Set([...arcs.flatMap((arc) => arc.nodes), ...people.map(({ node }) => node)]);
  input.all(NODE).forEach((entry, node) => {
    if (nodes[node].isExit && !reached.has(node)) entry.warning('EXIT', 'this exit has no effect: no arc leads to it');
  });
  const rules = input.merged(EGRESS);
  if (people.length === 0) rules.warnOfIdle(['ALARM_TIME', 'NOTICE_VISIBILITY', 'TURN_BACK_VISIBILITY'], 'without a &PERSON');
  if (people.every(({ asleep }) => asleep)) rules.warnOfIdle(['NOTICE_VISIBILITY'], 'where everybody is ASLEEP');
  input.warnOfUnread();
}

/** The plan is of use only if `diagnostics` has no error. */
export function loadPlan(bytes: Uint8Array, fileName: string): { plan: Plan; diagnostics: Diagnostics } {
  const source = decode(bytes);
  const diagnostics = new Diagnostics(fileName, source);
  const input = new Input(parseNamelists(source, diagnostics), diagnostics);
  for (const record of input.everything.filter(({ group }) => !GROUP_NAMES.includes(group)))
    diagnostics.error(record, `a plan for egress has no group &${record.group}`, didYouMean(record.group, GROUP_NAMES));
  const nodes = input.all(NODE).map(readNode);
  const ids = nodes.map(({ id }) => id);
  const arcs = input.all(ARC).flatMap((entry) => readArc(entry, nodes, ids));
  const times = diagnostics.errorCount ? [] : timesToSafety({ nodes, arcs }, new Set());
  const isCrowded = input.all(PERSON).reduce((total, { values }) => total + values.COUNT, 0) > MOST_PEOPLE;
  if (isCrowded) input.all(PERSON).at(-1)!.error('COUNT', `there are more than ${MOST_PEOPLE} people`);
  if (input.records('NODE').length === 0) diagnostics.error({ line: 1, column: 1 }, 'there is no node', 'Add a &NODE for each room.');
  const people = isCrowded ? [] : input.all(PERSON).flatMap((entry) => readPeople(entry, ids, times));
  const plan = { rules: readRules(input.merged(EGRESS)), nodes, arcs, people };
  if (diagnostics.errorCount === 0) warnOfIdleInput(input, plan);
  return { plan, diagnostics };
}
