import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HeatLine } from '../tridiagonal.kernel.ts';

const between = (least, most) => fc.integer({ min: 0, max: 1000 }).map((share) => least + ((most - least) * share) / 1000);
const orNone = (values) => fc.oneof(fc.constant(0), values);
const lines = (inertia, resistance) =>
  fc.record({
    nodes: fc.array(fc.record({ inertia, resistance, source: between(-1e3, 1e3), drop: between(-50, 50) }), { minLength: 1, maxLength: 9 }),
    flow: between(-1e4, 1e4),
    admittance: between(0, 100),
    beyond: between(-20, 20),
  });

function scratch(length) {
  const values = new Float64Array(length).fill(NaN);
  return { get: (index) => values[index], set: (index, value) => (values[index] = value) };
}

function expectBalanced({ nodes, flow, admittance, beyond }, linkOf) {
  const line = new HeatLine(scratch, nodes.length);
  line.enter(flow, admittance);
  nodes.forEach((node, index) => line.eliminate(index, node, linkOf(node)));
  const leaving = line.inflow;
  line.leave(beyond);
  const changes = [beyond];
  for (let index = nodes.length - 1; index >= 0; index--) changes.unshift(line.substitute(index));

  // What each node does not store goes on, and must be what the temperatures drive through its link.
  let heat = flow - admittance * changes[0];
  nodes.forEach(({ inertia, source, drop, resistance }, index) => {
    heat += source - inertia * changes[index];
    expect(resistance * heat).toBeCloseTo(drop + changes[index] - changes[index + 1], 6);
  });
  expect(leaving.explicit + leaving.implicit - leaving.admittance * beyond).toBeCloseTo(heat, 4);
}

test('a line of conductors balances the heat of every node', () => {
  const linkOf = ({ drop, resistance }) => ({ flow: drop / resistance, conductance: 1 / resistance });
  fc.assert(
    fc.property(lines(between(0, 1e4), between(1e-4, 0.1)), (line) => expectBalanced(line, linkOf)),
    { seed: 1 },
  );
});

test('a line of resistors does so too, with nodes that hold no heat and links that have no resistance', () => {
  const linkOf = ({ drop, resistance }) => ({ drop, resistance });
  fc.assert(
    fc.property(lines(orNone(between(0, 1e4)), orNone(between(0, 0.1))), (line) => expectBalanced(line, linkOf)),
    { seed: 2 },
  );
});
