import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Network } from '../src/index.ts';

const JUNCTION = { storage: 0 };
const dropOf = ({ loss = 1, rise = () => 0 }, flow) => loss * flow * Math.abs(flow) - rise(flow);

/** A node is a pressure, or has an unknown. A link loses K m |m|, less the rise of its fan. */
function solve(nodes, links) {
  const open = [...new Set(nodes.filter((node) => typeof node === 'object' && node !== JUNCTION))];
  const unknowns = nodes.map((node) => (node === JUNCTION ? open.push(node) - 1 : open.indexOf(node)));
  const network = new Network(
    nodes.length,
    links.map(({ ends }) => ends),
  );
  const unsettled = network.solve({
    unknowns,
    bases: nodes.map((node) => (typeof node === 'number' ? node : 0)),
    weights: nodes.map(() => 1),
    storages: open.map(({ storage }) => storage),
    supplies: open.map(({ supply = 0 }) => supply),
    refresh() {},
    kind: (link) => (links[link].isShut ? 'shut' : 'given' in links[link] ? 'given' : 'free'),
    given: (link) => links[link].given,
    drop: (link, flow) => dropOf(links[link], flow),
    leastSlope: () => 1e-3,
  });
  return { unsettled, flows: [...network.flows], pressures: [...network.pressures] };
}

const near = (values) => values.map((value) => expect.closeTo(value, 5));
const settled = (flows, pressures) => ({ unsettled: undefined, flows: near(flows), pressures: near(pressures) });

test('losses in series add, and a link that points upstream has a negative flow', () => {
  const links = [
    { ends: [0, 1], loss: 9 },
    { ends: [2, 1], loss: 16 },
  ];
  expect(solve([100, JUNCTION, 0], links)).toEqual(settled([2, -2], [100, 64, 0]));
});

test('a given flow divides between parallel links as the inverse roots of their losses', () => {
  const links = [
    { ends: [0, 1], given: 6 },
    { ends: [1, 2], loss: 1 },
    { ends: [1, 2], loss: 4 },
  ];
  expect(solve([0, JUNCTION, 0], links)).toEqual(settled([6, 4, 2], [0, 16, 0]));
});

test('a fan works where its curve crosses that of the duct, beside a corner too', () => {
  const withFan = (rise) => solve([0, 0], [{ ends: [0, 1], loss: 4, rise }]);
  expect(withFan((flow) => 45 - flow * Math.abs(flow))).toEqual(settled([3], [0, 0]));
  expect(withFan((flow) => Math.min(30, 16 - 200 * (flow - 2)))).toEqual(settled([2], [0, 0]));
});

test('a given flow against a shut damper delivers nothing', () => {
  const links = [
    { ends: [0, 1], given: 6 },
    { ends: [1, 2], isShut: true },
  ];
  expect(solve([5, JUNCTION, 0], links)).toEqual(settled([0, 0], [5, 5, 0]));
});

test('a fan drives gas round a loop that is cut off from every known pressure', () => {
  const links = [
    { ends: [0, 1], loss: 1, rise: () => 16 },
    { ends: [1, 0], loss: 3 },
  ];
  const { flows, pressures } = solve([JUNCTION, JUNCTION], links);
  expect([...flows, pressures[1] - pressures[0]]).toEqual(near([2, 2, 12]));
});

test('a sealed room stores what its openings do not let out', () => {
  const room = { storage: 2, supply: 11 };
  const links = [
    { ends: [0, 2], loss: 1 },
    { ends: [1, 2], loss: 4 },
  ];
  expect(solve([room, room, 0], links)).toEqual(settled([2, 1], [4, 4, 0]));
});

test('a link whose law gives no number is named', () => {
  const links = [{ ends: [0, 1] }, { ends: [0, 1], loss: NaN }, { ends: [0, 1] }];
  expect(solve([1, 0], links).unsettled).toBe(1);
});

test("any network meets Kirchhoff's two laws", () => {
  const node = fc.oneof(fc.constant(JUNCTION), fc.constant(JUNCTION), fc.integer({ min: -200, max: 200 }));
  const link = fc.record({
    ends: fc.tuple(fc.nat(6), fc.nat(6)).filter(([first, second]) => first !== second),
    loss: fc.integer({ min: 1, max: 1000 }),
    rise: fc.constantFrom(0, 0, 150).map((rise) => () => rise),
    isShut: fc.constantFrom(false, false, false, true),
  });
  const property = fc.property(fc.array(node, { minLength: 7, maxLength: 7 }), fc.array(link, { maxLength: 14 }), (nodes, links) => {
    const { unsettled, flows, pressures } = solve(nodes, links);
    const outflows = nodes.map(() => 0);
    expect(unsettled).toBeUndefined();
    links.forEach((each, number) => {
      const [first, second] = each.ends;
      outflows[first] += flows[number];
      outflows[second] -= flows[number];
      // Flows settle to a millionth, and so drops of some hundred pascals to a few thousandths.
      if (each.isShut) expect(flows[number]).toBe(0);
      else expect(pressures[first] - pressures[second]).toBeCloseTo(dropOf(each, flows[number]), 2);
    });
    expect(Math.max(0, ...outflows.filter((_, number) => nodes[number] === JUNCTION).map(Math.abs))).toBeLessThan(1e-7);
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});
