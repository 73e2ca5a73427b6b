import { loadCase } from '@firemesh/case';
import { GHOSTS } from '@firemesh/grid';
import { describe, expect, test } from 'vitest';
import { checkPlanFits } from '../src/launch/fitting.ts';
import { KERNEL_MEMORY, kernelBytes } from '../src/memory.ts';
import { localMachines, planRun as planInFull } from '../src/plan.ts';

const planRun = (model, options, ...rest) => planInFull(model, { precision: 'double', ...options }, ...rest);
const load = (...records) => loadCase(Buffer.from(["&HEAD CHID='plan' /", '&TIME T_END=1 /', ...records].join('\n')), 'plan.fds').model;
/** Cubes of 1 m cells, side by side along x. */
const cubeRecords = (edges, extras = []) =>
  edges.map((edge, mesh) => {
    const left = edges.slice(0, mesh).reduce((sum, other) => sum + other, 0);
    return `&MESH IJK=${edge},${edge},${edge}, XB=${left},${left + edge},0,${edge},0,${edge} ${extras[mesh] ?? ''} /`;
  });
const cubes = (...edges) => load(...cubeRecords(edges));
const machines = (...cores) => cores.map((count, rank) => ({ host: `node${rank}`, cores: count }));
const cellsByRank = ({ model, assignment, threads }) =>
  threads.map((_, rank) =>
    model.meshes.reduce((sum, { cells }, mesh) => sum + (assignment[mesh] === rank) * cells[0] * cells[1] * cells[2], 0),
  );

test.each([
  ['a large mesh takes every core', [100], { processes: 1 }, [8], true],
  ['a small one takes few', [20], { processes: 1 }, [2], true],
  ['a tiny one takes one', [5], { processes: 1 }, [1], true],
  ['processes share the cores', [50, 50, 50], { processes: 3 }, [3, 3, 2], true],
  ['more processes than cores get a thread each', Array(9).fill(20), { processes: 9 }, Array(9).fill(1), false],
  ["the user's count stands", [5, 5], { processes: 2, threads: 5 }, [5, 5], false],
])('on 8 cores, %s', (_, edges, options, threads, maySpin) => {
  expect(planRun(cubes(...edges), options, localMachines(options.processes, 8)).plan).toMatchObject({ threads, maySpin });
});

test('meshes are cut only where there are fewer than ranks, and the cuts are told', () => {
  const model = cubes(40, 8);
  expect(planRun(model, { processes: 2, threads: 1 })).toMatchObject({ plan: { model }, notes: [] });
  const { plan, notes } = planRun(cubes(40), { processes: 2, threads: 1 });
  expect(cellsByRank(plan)).toEqual([32000, 32000]);
  expect(notes).toEqual(['mesh 1 (line 3) is split into 2 parts (1x1x2), at z = 20 m']);
});

test('--split gives the layout of as many ranks, whatever the ranks and their machines', () => {
  const { layout } = planRun(cubes(30), { processes: 6, threads: 1 }).plan;
  expect(layout).toHaveLength(6);
  expect(planRun(cubes(30), { processes: 1, split: 6 }).plan.layout).toEqual(layout);
  expect(planRun(cubes(30), { processes: 1, split: 6, precision: 'single' }, machines(1, 5)).plan.layout).toEqual(layout);
});

test.each([
  [[48, 32, 20], 4, '4x1x1'],
  [[48, 32, 20], 6, '6x1x1'],
  [[30, 30, 30], 12, '2x3x2'],
  [[17, 23, 11], 4, '1x4x1'],
  [[90, 80, 60], 36, '4x3x3'],
])('--split cuts %j cells into %i parts as version 0.1.0 does', ([x, y, z], split, pattern) => {
  const { notes } = planRun(load(`&MESH IJK=${x},${y},${z}, XB=0,${x},0,${y},0,${z} /`), { processes: 1, split });
  expect(notes[0]).toContain(`(${pattern})`);
});

test('a wish that cannot be met is explained', () => {
  expect(planRun(cubes(8), { processes: 1, split: 9 }).notes.at(-1)).toMatch(/--split 9 gives 8 meshes: no part may be thinner/);
  expect(planRun(cubes(8, 8, 8), { processes: 1, split: 2 }).notes).toEqual(['--split 2 gives 3 meshes: meshes are never joined']);
  expect(planRun(cubes(5), { processes: 3 }).notes).toEqual([expect.stringContaining('3 processes were asked for, but 1 will do')]);
});

test('an earlier layout is kept on any number of ranks, and refused for other meshes', () => {
  const { layout } = planRun(cubes(24), { processes: 3, threads: 1 }).plan;
  for (const processes of [1, 2, 5]) {
    const { plan } = planRun(cubes(24), { processes, split: 4 }, undefined, structuredClone(layout));
    expect(plan.layout).toEqual(layout);
    expect(plan.threads).toHaveLength(Math.min(processes, 3));
  }
  expect(() => planRun(cubes(25), { processes: 1 }, undefined, layout)).toThrow('not those that the earlier run had');
});

test('a machine with three times the cores gets three times the cells', () => {
  for (const model of [cubes(...Array(8).fill(40)), cubes(120)]) {
    const [slow, fast] = cellsByRank(planRun(model, { processes: 1 }, machines(2, 6)).plan);
    expect(fast / slow).toBeCloseTo(3, 0);
  }
});

test('three meshes keep two more ranks busy', () => {
  const cells = cellsByRank(planRun(cubes(60, 60, 60), { processes: 4, threads: 1 }).plan);
  expect(Math.max(...cells)).toBeLessThan(1.15 * 0.75 * 60 ** 3);
});

test('a mesh full of walls counts for more than an empty one', () => {
  const shelves = Array.from({ length: 19 }, (_, shelf) => `&OBST XB=0,20,0,20,${shelf + 1},${shelf + 1} /`);
  const { assignment } = planRun(load(...cubeRecords([20, 20, 20, 20]), ...shelves), { processes: 2, threads: 1 }).plan;
  expect(assignment).toEqual([0, 1, 1, 1]);
});

test('MPI_PROCESS is honoured where it fits', () => {
  const plan = (ranks, processes) =>
    planRun(
      load(
        ...cubeRecords(
          [9, 9, 9],
          ranks.map((rank) => `MPI_PROCESS=${rank}`),
        ),
      ),
      { processes },
    );
  expect(plan([1, 0, 1], 2)).toMatchObject({ plan: { assignment: [1, 0, 1] }, notes: [] });
  expect(plan([7, 2, 0], 2).notes).toEqual([expect.stringContaining('MPI_PROCESS does not fit 2 processes')]);
});

test('a mesh too large for one process is spread over more', () => {
  const model = load('&MESH IJK=400,300,200, XB=0,4,0,3,0,2 /');
  const { plan, notes } = planRun(model, { processes: 1 });
  expect(plan.threads.length).toBeGreaterThan(1);
  expect(notes[0]).toContain('a process holds 4 GiB');
});

describe('launched ranks whose shares exceed a process', () => {
  const options = { processes: 2 };
  const model = load('&MESH IJK=500,400,300, XB=0,5,0,4,0,3 /');
  const perParent = ({ parents }, values) =>
    [0, 1].map((parent) => values.reduce((sum, value, rank) => sum + (parents[rank] === parent) * value, 0));
  const resources = (...gibibytes) => gibibytes.map((size, host) => ({ host, kernel: 'k', memory: size * 2 ** 30 }));
  const expectToFit = (plan, ...gibibytes) => {
    const places = resources(...gibibytes);
    expect(() =>
      checkPlanFits(
        plan,
        plan.parents.map((parent) => places[parent]),
      ),
    ).not.toThrow();
  };

  test('start inner ranks, and divide their cores and cells with them', () => {
    const { plan, notes } = planRun(model, options, machines(8, 24));
    expectToFit(plan, 64, 64);
    expect(plan.parents.slice(0, 3)).toEqual([0, 1, 0]);
    expect(perParent(plan, plan.threads)).toEqual([8, 24]);
    const [slow, fast] = perParent(plan, cellsByRank(plan));
    expect(fast / slow).toBeCloseTo(3, 0);
    expect(notes[0]).toMatch(/processes: rank 0 starts ranks? 2.*, rank 1 starts ranks \d+ to \d+$/);
    const { plan: resumed } = planRun(model, { ...options, threads: 8 }, machines(8, 24), plan.layout);
    expect(perParent(resumed, resumed.threads)).toEqual([8, 8]);
  });

  test('take no more than their machines hold, however fast they are', () => {
    const sizes = [64, 6];
    const limited = machines(8, 24).map((machine, rank) => ({ ...machine, memory: sizes[rank] * 2 ** 30 }));
    expectToFit(planRun(model, options, limited).plan, ...sizes);
  });

  test('give each part of a kept layout a process, if it nearly fills one', () => {
    const layoutOf = (planes) =>
      [0, 1, 2, 3].map((part) => ({ mesh: 0, lower: [0, 0, part * planes], upper: [500, 400, (part + 1) * planes] }));
    const planes = Math.floor(((0.96 * KERNEL_MEMORY) / kernelBytes(model, [500, 400, 0], 0, 'double')) * 2 * GHOSTS) - 2 * GHOSTS;
    const tall = load(`&MESH IJK=500,400,${4 * planes}, XB=0,5,0,4,0,3 /`);
    const { plan, notes } = planRun(tall, options, machines(4, 4), layoutOf(planes));
    expect(plan).toMatchObject({ parents: [0, 1, 0, 1], assignment: [0, 2, 1, 3], threads: [2, 2, 2, 2] });
    expect(notes[1]).toContain('one process may need');
    expectToFit(plan, 64, 64);
  });
});
