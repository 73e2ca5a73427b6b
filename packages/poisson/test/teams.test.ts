import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createMemory } from '@firemesh/kernel';
import { KERNEL_FILE, rewriteKernel } from '../../../scripts/rewrite-kernel.js';
import { AWKWARD, emptyRow, range } from './layouts.ts';

const folder = mkdtempSync(join(tmpdir(), 'firemesh-poisson-'));
const bundle = join(folder, 'member.mjs');

const row = emptyRow([7, 9, 5], 0, [7, 12, 3], [2, 0, 1]);
/** Large enough for the sweeps to run as a wave of several strides. */
const tall = {
  ...emptyRow([47, 40, 1], 2, [43, 6], [1, 0, 0], [0.1, 0.1, 0.1]),
  solids: [
    [2.1, 2.1, 0, 3, 0, 5],
    [1, 5, 0, 4, 2.3, 2.3],
  ],
};
const seamless = {
  ...tall,
  meshes: [
    [
      [13, 12, 43],
      [0, 1.3, 0, 1.2, 0, 4.3],
    ],
    [
      [5, 6, 7],
      [9, 9.5, 0, 0.6, 0, 0.7],
    ],
  ],
};
// The replicated sites make no level, the coarse levels or all levels run on every rank.
const JOBS = [
  { layout: AWKWARD['refined seams'], preconditioner: 'multigrid', replicatedSites: 0 },
  { layout: AWKWARD['refined seams'], preconditioner: 'fft', replicatedSites: 3000 },
  { layout: AWKWARD['a winding duct'], preconditioner: 'multigrid', replicatedSites: 3000 },
  { layout: AWKWARD['periodic and sealed'], preconditioner: 'multigrid', replicatedSites: 0 },
  { layout: AWKWARD['periodic and sealed'], preconditioner: 'fft', replicatedSites: 1e6 },
  { layout: AWKWARD['an all-solid mesh'], preconditioner: 'multigrid', replicatedSites: 0 },
  { layout: { ...row, solids: [[0.3, 0.9, 0, 0.6, 0, 0.4]] }, preconditioner: 'fft', replicatedSites: 0 },
  { layout: AWKWARD['a wide, low floor with a finer part'], preconditioner: 'multigrid', replicatedSites: 0 },
  { layout: AWKWARD['a wide, low floor with a finer part'], preconditioner: 'multigrid', replicatedSites: 1e6 },
  { layout: tall, preconditioner: 'multigrid', replicatedSites: 3000 },
  { layout: seamless, preconditioner: 'multigrid', replicatedSites: 0 },
  { layout: row },
  // Its meshes are so long that most modes join only neighbours.
  { layout: emptyRow([7, 9, 5], 0, [40, 31, 50], [3, 0, 1]) },
  { layout: emptyRow([6, 5, 5], 2, [4, 9], [0, 4, 4]) },
];

/** Gives the outcome and the potentials, by mesh, of each solve. Workers stand in for the processes. */
async function run(ranks, threads) {
  const ports = range(ranks).map(() => []);
  for (const one of range(ranks)) {
    for (const other of range(one)) ({ port1: ports[one][other], port2: ports[other][one] } = new MessageChannel());
  }
  const posted = new Int32Array(new SharedArrayBuffer(4 * ranks));
  const workers = range(ranks).flatMap((rank) => {
    const common = { rank, ranks, threads, posted, shared: new SharedArrayBuffer(1 << 20), memories: JOBS.map(createMemory), jobs: JOBS };
    return range(threads).map((thread) => {
      const own = thread === 0 ? ports[rank] : [];
      return new Worker(bundle, { workerData: { ...common, thread, ports: own }, transferList: own.filter(Boolean) });
    });
  });
  try {
    const reports = await Promise.all(
      workers.map((worker) => new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject))),
    );
    return reports[0].flat().map((_, solve) => {
      const parts = reports.map((report) => report.flat()[solve]);
      const potentials = [...new Map(parts.flatMap((part) => part.potentials))].sort(([a], [b]) => a - b);
      return {
        outcomes: [...new Set(parts.map(({ outcome }) => JSON.stringify(outcome)))],
        potentials: potentials.map(([, values]) => Buffer.from(values.buffer).toString('base64')),
      };
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

let alone;
beforeAll(async () => {
  const load = ({ path }) => ({ contents: rewriteKernel(readFileSync(path, 'utf8'), path).code });
  await build({
    entryPoints: [fileURLToPath(new URL('team-member.ts', import.meta.url))],
    outfile: bundle,
    bundle: true,
    platform: 'node',
    format: 'esm',
    plugins: [{ name: 'kernels', setup: (bundler) => bundler.onLoad({ filter: KERNEL_FILE }, load) }],
  });
  alone = await run(1, 1);
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  [1, 3],
  [2, 2],
])('%i ranks of %i threads give the bits of one thread', async (ranks, threads) => {
  expect(alone.map(({ outcomes }) => JSON.parse(outcomes[0]).converged)).toEqual(JOBS.flatMap(() => [true, false, true, true]));
  const found = await run(ranks, threads);
  expect(found.map(({ outcomes }) => outcomes)).toEqual(alone.map(({ outcomes }) => outcomes));
  expect(found.map(({ potentials }, solve) => potentials.join() === alone[solve].potentials.join())).toEqual(alone.map(() => true));
});
