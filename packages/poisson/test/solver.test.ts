import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLAG, forEachCell } from '@firemesh/grid';
import { chooseAxisOrder, workspaceInOrder } from '../src/axis-order.ts';
import { buildHierarchy } from '../src/levels/hierarchy.ts';
import { Level } from '../src/multigrid/level.ts';
import { fireSource, forEachGasCell, largest, residualOf, setUp, solve, withoutMeans } from './cases.ts';
import { AWKWARD, emptyRow, office, serpentine, tunnel } from './layouts.ts';

/** Asks for a cut of the largest residual, and gives what is left of it by the independent operator. */
function cut(problem, sources, share) {
  const size = largest(problem, sources);
  const outcome = solve(problem, sources, { divergence: share * size });
  return { ...outcome, left: largest(problem, residualOf(problem, sources)) / size };
}

describe.each(['multigrid', 'fft'])('with %s', (preconditioner) => {
  test.each(Object.keys(AWKWARD))('the residual falls 1,000-fold on %s', (name) => {
    const problem = setUp(AWKWARD[name], preconditioner);
    const { converged, iterations, left } = cut(problem, fireSource(problem, ...AWKWARD[name].fire), 1e-3);
    expect(converged).toBe(true);
    expect(left).toBeLessThan(1.2e-3);
    expect(iterations).toBeLessThanOrEqual(8);
    for (const { index, shape } of problem.workspace.meshes) {
      const { flags } = problem.geometry.faces[index];
      const potential = problem.potential(index);
      forEachCell(shape, [0, 0, 0], shape.cells, (cell) => void (flags[cell] & FLAG.gas || expect(Math.abs(potential[cell])).toBe(0)));
    }
  });

  test('the residual falls among any walls', () => {
    const corners = fc.tuple(...[0, 1, 2].map(() => fc.tuple(fc.nat(14), fc.oneof(fc.nat(1), fc.nat(14)))));
    const solid = corners.map((axes) => axes.flatMap(([first, length]) => [0.1 * first, 0.1 * (first + length)]));
    const count = fc.integer({ min: 1, max: 14 });
    fc.assert(
      fc.property(
        fc.tuple(count, count, count),
        fc.nat(2),
        fc.array(count, { minLength: 1, maxLength: 3 }),
        fc.tuple(fc.nat(4), fc.nat(4), fc.nat(4)),
        fc.array(solid, { maxLength: 25, size: 'max' }),
        (cells, axis, lengths, ends, solids) => {
          const problem = setUp({ ...emptyRow(cells, axis, lengths, ends, [0.1, 0.1, 0.1]), solids }, preconditioner);
          const sources = fireSource(problem, [0.5, 0.5, 0.5], 0.5);
          fc.pre(largest(problem, sources) > 0);
          const { converged, left } = cut(problem, sources, 1e-3);
          expect(converged).toBe(true);
          expect(left).toBeLessThan(1.2e-3);
        },
      ),
      { seed: 3, numRuns: 25 },
    );
  });

  test('repeated solves reach the round-off of double precision', () => {
    const problem = setUp(AWKWARD['refined seams'], preconditioner);
    let sources = fireSource(problem, [4, 4, 2.5], 1);
    const size = largest(problem, sources);
    for (let pass = 0; pass < 3; pass++) {
      const { converged, iterations } = solve(problem, sources, { divergence: 0 });
      expect(converged).toBe(false);
      expect(iterations).toBeLessThanOrEqual(12);
      sources = residualOf(problem, sources);
    }
    expect(largest(problem, sources) / size).toBeLessThan(1e-12);
  });

  test.each([1e-28, 1e28])('a source of size %d is solved as one of size 1 is', (scale) => {
    for (const layout of [AWKWARD['sealed volumes, some of one cell'], emptyRow([6, 7, 8], 2, [8, 5], [0, 1, 2])]) {
      const problem = setUp(layout, preconditioner);
      const sources = fireSource(problem, ...layout.fire);
      const { iterations } = cut(problem, sources, 1e-3);
      const scaled = cut(
        problem,
        sources.map((source) => source.map((value) => value * scale)),
        1e-3,
      );
      expect(scaled).toMatchObject({ iterations, converged: true });
      expect(scaled.left).toBeLessThan(1.2e-3);
    }
  });

  test('a source of zeros or with a NaN stops it at once, and leaves no trace', () => {
    for (const layout of [AWKWARD['periodic and sealed'], emptyRow([6, 7, 8], 0, [8, 5], [0, 1, 2])]) {
      const problem = setUp(layout, preconditioner);
      const sources = fireSource(problem, ...layout.fire);
      solve(problem, sources, { divergence: 1e-3 });
      const first = problem.potential(1).slice();
      expect(
        solve(
          problem,
          sources.map((source) => source.map(() => 0)),
          { divergence: 0 },
        ),
      ).toEqual({ iterations: 0, converged: true });
      expect(problem.potential(1).every((value) => value === 0)).toBe(true);
      const broken = sources.with(1, sources[1].with(problem.workspace.meshes[1].shape.origin, NaN));
      expect(solve(problem, broken, { divergence: 1e-3 })).toEqual({ iterations: 0, converged: false });
      solve(problem, sources, { divergence: 1e-3 });
      expect(problem.potential(1)).toEqual(first);
    }
  });

  test('a source that already meets the tolerances still gets one iteration', () => {
    const problem = setUp(serpentine, preconditioner);
    const sources = fireSource(problem, ...serpentine.fire);
    expect(solve(problem, sources, { divergence: 1e9, flow: 1e9 })).toEqual({ iterations: 1, converged: true });
  });

  test('the flow tolerance holds for every length of a winding duct', () => {
    const problem = setUp(serpentine, preconditioner);
    const sources = fireSource(problem, ...serpentine.fire, 0.3);
    /** The largest net residual between two stations along the duct. */
    const worstLength = (flow) => {
      expect(solve(problem, sources, { divergence: Infinity, flow }).converged).toBe(true);
      const residuals = residualOf(problem, sources);
      const stations = new Array(8 * 33).fill(0);
      forEachGasCell(problem, ({ index }, cell, [i, j]) => {
        const leg = 4 * index + Math.floor(j / 5);
        stations[33 * leg + (leg % 2 ? 32 - i : i)] += residuals[index][cell];
      });
      const passed = stations.map((_, station) => stations.slice(0, station + 1).reduce((total, value) => total + value));
      return Math.max(0, ...passed) - Math.min(0, ...passed);
    };
    const flow = worstLength(Infinity) / 100;
    expect(worstLength(flow)).toBeLessThan(flow);
  });

  test('a uniform divergence in a sealed volume moves nothing', () => {
    const problem = setUp(AWKWARD['periodic and sealed'], preconditioner);
    const sources = fireSource(problem, [0, 0, 0], 1).map((source) => source.map((value) => (value ? 1e-3 : 0)));
    expect(largest(problem, withoutMeans(problem, sources))).toBeLessThan(1e-9);
    const { converged, iterations } = solve(problem, sources, { divergence: 1e-4 });
    expect(converged).toBe(true);
    expect(iterations).toBeLessThanOrEqual(1);
    expect(Math.max(...problem.potential(0).map(Math.abs))).toBeLessThan(1e-6);
  });
});

test.each([
  ['an office', office(0.2), 6, 6],
  ['an office with thin walls', office(0), 6, 6],
  ['a tunnel', tunnel, 4, 3],
])('%s keeps to its budget of iterations', (_name, layout, ...budgets) => {
  ['multigrid', 'fft'].forEach((preconditioner, index) => {
    const problem = setUp(layout, preconditioner);
    const { iterations, left } = cut(problem, fireSource(problem, ...layout.fire), 1e-3);
    expect(iterations).toBeLessThanOrEqual(budgets[index]);
    expect(left).toBeLessThan(2e-3);
  });
});

test('each of 64 threads has a part in the finest level of one wide, low mesh', () => {
  const layout = { ...emptyRow([24, 130, 8], 2, [8], [0, 0, 2], [0.1, 0.1, 0.1]), solids: [[1, 1.1, 0, 9, 0, 0.4]] };
  const { model, workspace, geometry } = setUp(layout);
  const order = chooseAxisOrder(workspace.domain);
  const [finest] = buildHierarchy({ model, workspace, geometry: () => geometry }, order).levels;
  const seen = workspaceInOrder(workspace, order);
  for (let thread = 0; thread < 64; thread++) {
    expect(new Level({ ...seen, team: { ...seen.team, thread, threads: 64 } }, finest).pieces).toHaveLength(1);
  }
});

describe('on an empty row of meshes', () => {
  test('the geometry chooses the FFT, and one pass is exact', () => {
    const count = fc.constantFrom(1, 2, 3, 5, 8, 12, 17);
    fc.assert(
      fc.property(
        fc.tuple(count, count, count),
        fc.nat(2),
        fc.array(count, { minLength: 1, maxLength: 4 }),
        fc.tuple(fc.nat(4), fc.nat(4), fc.nat(4)),
        (cells, axis, lengths, ends) => {
          const layout = emptyRow(cells, axis, lengths, ends);
          const problem = setUp({ ...layout, meshes: layout.meshes.toReversed() });
          const { iterations, left } = cut(problem, fireSource(problem, ...layout.fire), 1e-3);
          expect([problem.solver.preconditioner, iterations]).toEqual(['fft', 1]);
          expect(left).toBeLessThan(5e-5);
        },
      ),
      { seed: 5, numRuns: 60 },
    );
  });

  test.each([0, 1, 2, 3, 4])('that holds where most modes die out inside a mesh, with ends of kind %i', (kind) => {
    const layout = emptyRow([6, 9, 1], 2, [30, 24, 41], [0, kind % 2, kind], [0.1, 0.1, 0.1]);
    const problem = setUp(layout);
    const { iterations, left } = cut(problem, fireSource(problem, [0.2, 0.3, 3], 0.5), 1e-3);
    expect(iterations).toBe(1);
    expect(left).toBeLessThan(2e-4);
  });

  test('that holds in two dimensions', () => {
    const problem = setUp({ ...emptyRow([29, 1, 20], 0, [29, 14], [4, 0, 4]), twoDimensional: true });
    expect(cut(problem, fireSource(problem, [1, 0, 1], 0.5), 1e-3)).toMatchObject({ iterations: 1, left: expect.closeTo(0, 4) });
  });

  test.each([
    ['a solid cell', { solids: [[0.1, 0.2, 0.15, 0.3, 0, 0.2]] }],
    ['a thin wall', { solids: [[0.2, 0.2, 0, 0.15, 0, 0.2]] }],
    ['a wall on a seam', { solids: [[0.4, 0.4, 0, 0.15, 0, 0.2]] }],
    ['a side that is partly open', { open: [[0, 0, 0, 0.3, 0, 0.4]] }],
  ])('%s makes it choose multigrid', (_name, change) => {
    expect(setUp({ ...emptyRow([4, 4, 4], 0, [4, 4], [1, 0, 0]), ...change }).solver.preconditioner).toBe('multigrid');
  });
});
