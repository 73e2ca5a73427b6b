import { expect, test } from 'vitest';
import { localMachines, planRun } from '../src/plan.ts';

const cubes = (...edges) => ({ meshes: edges.map((edge) => ({ cells: [edge, edge, edge] })) });

test.each([
  ['a large mesh takes every core', cubes(100), { processes: 1 }, [8], true],
  ['a small one takes few', cubes(20), { processes: 1 }, [2], true],
  ['a tiny one takes one', cubes(5), { processes: 1 }, [1], true],
  ['processes share the cores', cubes(50, 50, 50), { processes: 3 }, [3, 3, 2], true],
  ['processes without a mesh leave their cores to the rest', cubes(50, 50), { processes: 4 }, [4, 4], true],
  ['more processes than cores get a thread each', cubes(...Array(9).fill(50)), { processes: 9 }, Array(9).fill(1), false],
  ["the user's count stands", cubes(5, 5), { processes: 2, threads: 5 }, [5, 5], false],
])('on 8 cores, %s', (_, model, options, threads, maySpin) => {
  expect(planRun(model, options, localMachines(Math.min(options.processes, model.meshes.length), 8)).plan).toMatchObject({ threads, maySpin });
});
