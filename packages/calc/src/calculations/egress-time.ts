import { calculation } from '../table/calculation.ts';
import { amount, positive, result } from '../table/fields.ts';
import { fpetool } from './common.ts';

/** m of a stair's width that handrails and their clearance take. */
const STAIR_EDGES = 0.305;

export const egressTime = calculation({
  title: 'Least time to leave a building',
  source: fpetool('3.6'),
  equations: [
    'travel = (x/v_level + z/v_stair sqrt((11/7) riser/tread))/mobility',
    'doors = N/(leaves flow_door)',
    'stairs = N/(stairs (W - 0.305 m) flow_stair)',
  ],
  notes: [
    'The three times overlap. There is no delay, crowding or search for the way: expect two to three times the longest of them.',
    "The copy shows no root over the riser and tread. It is restored, as with it the factor follows the SFPE Handbook's stair speeds.",
    'A leaf narrower than 0.63 m does not count, and one narrower than 0.86 m may pass fewer people.',
  ],
  example: '--people 300 --door-leaves 2 --level-distance 60 --vertical-distance 12 --stairs 2 --stair-width 1.12',
  inputs: {
    people: positive('', 'Number of people, N', { whole: true }),
    doorLeaves: positive('', 'Leaves of the doors to the outside', { whole: true }),
    levelDistance: amount('m', 'Level part of the route, x'),
    verticalDistance: amount('m', 'Height that is covered on stairs, z', { default: 0 }),
    stairs: positive('', 'Number of stairways', { whole: true, default: 1 }),
    stairWidth: positive('m', 'Their mean width from wall to wall, W', { above: STAIR_EDGES, optional: true }),
    riser: positive('m', 'Height of a step', { default: 0.1778 }),
    tread: positive('m', 'Depth of a step', { default: 0.2794 }),
    mobility: positive('', "The slowest person's speed as a share of an able person's", { default: 1, max: 1 }),
    levelSpeed: positive('m/s', 'Of an able person, v_level', { default: 1.27 }),
    stairSpeed: positive('m/s', 'Vertical speed of an able person on the standard stair, v_stair', { default: 0.2033 }),
    doorFlow: positive('1/min', 'People through each leaf', { default: 60 }),
    stairFlow: positive('1/m/min', 'People for each metre of effective width', { default: 60 }),
  },
  results: {
    travelTime: result('s', 'For the slowest person to walk the route alone'),
    doorTime: result('s', 'For all to pass the doors'),
    stairTime: result('s', 'For all to pass the stairs'),
  },
  check: ({ verticalDistance, stairWidth }, demand) =>
    demand(verticalDistance > 0 === (stairWidth !== undefined), 'stairWidth', 'and {verticalDistance} go together'),
  ranges: {},
  compute({ people, riser, tread, stairWidth, ...input }) {
    const climbing = (input.verticalDistance / input.stairSpeed) * Math.sqrt((11 * riser) / (7 * tread));
    return {
      travelTime: (input.levelDistance / input.levelSpeed + climbing) / input.mobility,
      doorTime: (60 * people) / (input.doorLeaves * input.doorFlow),
      stairTime: stairWidth === undefined ? 0 : (60 * people) / (input.stairs * (stairWidth - STAIR_EDGES) * input.stairFlow),
    };
  },
});
