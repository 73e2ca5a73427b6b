// Ranks that a launcher has started, and whose shares exceed a process. The limit of a process is lowered to suit a small case.
import { expect, test, vi } from 'vitest';
import { Folder } from './command.ts';
import { asRank, endless, PLUME, processesIn, SMALL_PROCESSES, untilStepping } from './ranks.ts';
import { expectSameResults, unbroken } from './restarts.ts';

const launch = (folder, ...options) =>
  [0, 1].map((rank) => folder.start(['case.fds', '--threads', '1', ...options], asRank(rank, 2, SMALL_PROCESSES)));

test('inner ranks go on from a checkpoint with the bytes of one process', async () => {
  const reference = await unbroken(PLUME, '--threads 1 --split 4');
  const folder = await unbroken(PLUME, '--threads 1 --split 4 --steps 3');
  const [coordinator, other] = await Promise.all(launch(folder, '--restart').map(({ ended }) => ended));
  expect(coordinator).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('4 processes: rank 0 starts rank 2, rank 1 starts rank 3'),
  });
  expect(other).toMatchObject({ status: 0, stderr: '' });
  expectSameResults(folder, reference);
});

test.skipIf(process.platform !== 'linux')('the death of an inner rank ends all, and is told with the rank that started it', async () => {
  const folder = new Folder(endless(4));
  const ranks = launch(folder);
  await untilStepping(folder);
  const isThird = (variable) => variable.startsWith('FIREMESH_INVITATION=') && variable.includes('"rank":3');
  process.kill(processesIn(folder).find(({ environment }) => environment.some(isThird)).pid, 'SIGKILL');
  for (const { ended } of ranks) {
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/rank 3 \(started by rank 1 on \S+\) .*(killed|died)/) });
  }
  await vi.waitFor(() => expect(processesIn(folder)).toEqual([]));
});
