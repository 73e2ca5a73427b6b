import { readdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { example, Folder } from './command.ts';
import { asRank, ENDLESS, findFreePort, KEY, untilStepping } from './ranks.ts';

test('check tells the size of a good case and the errors of a bad one, and writes nothing', async () => {
  const folder = new Folder(example('flat'));
  expect(await folder.run('check', 'case.fds')).toMatchObject({ status: 0, stdout: expect.stringContaining('1,512 cells in 2 meshes') });
  folder.write('case.fds', `&MISC TMPAA=20 /\n${example('flat')}`);
  expect(await folder.run('check', 'case.fds')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^case\.fds:1:7: error/) });
  expect(readdirSync(folder.path)).toEqual(['case.fds']);
});

test('a case that no memory here can hold is refused at once', async () => {
  const folder = new Folder(ENDLESS.replace(/&MESH.*XB=[02].*\n/g, '').replace('6,6,6', '1000,1000,1000'));
  expect(await folder.run('case.fds')).toMatchObject({ status: 2, stderr: expect.stringMatching(/cells need about \d{3} GiB/) });
  expect(readdirSync(folder.path)).toEqual(['case.fds']);
});

test('ranks join in any order with no shared folder, strangers are turned away, and a signal to any rank stops all', async () => {
  const [home, away] = [new Folder(ENDLESS), new Folder()];
  const options = ['--threads', '1', '--coordinator', `127.0.0.1:${await findFreePort()}`];
  const start = (folder, rank, key = KEY, path = 'case.fds') => folder.start([path, ...options], asRank(rank, 2, { FIREMESH_KEY: key }));
  const [follower, wrongKey, wrongCase] = [start(away, 1), start(away, 1, `other ${KEY}`), start(away, 1, KEY, 'other.fds')];
  const coordinator = start(home, 0);
  expect(await wrongKey.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('has another key') });
  expect(await wrongCase.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('belongs to another run') });
  await untilStepping(home);
  expect(await start(away, 1).ended).toMatchObject({ status: 1, stderr: expect.stringContaining('the run has its rank 1') });
  follower.child.kill('SIGTERM');
  for (const { ended } of [coordinator, follower]) {
    const { status, stderr } = await ended;
    expect(stderr).toContain(`SIGTERM to rank 1 on ${hostname()}`);
    expect(stderr).not.toContain(KEY);
    expect(status).toBe(1);
  }
  expect(readdirSync(away.path)).toEqual(['case.fds']);
});

test("an earlier run's meeting file misleads no one, and a rank with no work ends with the others", async () => {
  const folder = new Folder(ENDLESS.replace(/&MESH.*XB=[02].*\n/g, ''));
  const environment = { ...process.env, OMPI_COMM_WORLD_SIZE: '2', OMPI_COMM_WORLD_LOCAL_SIZE: '2' };
  const start = (rank) =>
    folder.start(['case.fds', '--split', '1', '--steps', '2'], { env: { ...environment, OMPI_COMM_WORLD_RANK: `${rank}` } });
  const meetingFiles = () => Object.keys(folder.contents(/^\.firemesh-\w+$/));
  const earlier = start(0);
  await expect.poll(meetingFiles).toHaveLength(1);
  earlier.child.kill('SIGKILL');
  await earlier.ended;
  const [spare, coordinator] = await Promise.all([start(1).ended, start(0).ended]);
  expect(coordinator).toMatchObject({ status: 0, stderr: expect.stringContaining('in 1 process') });
  expect(spare).toMatchObject({ status: 0, stderr: '' });
  expect(meetingFiles()).toEqual([]);
});

test('MPI without its launcher is refused before any file is touched', async () => {
  const folder = new Folder(ENDLESS);
  const { status, stderr } = await folder.run('case.fds', '--processes', '2', '--transport', 'mpi');
  expect(stderr).toMatch(/^firemesh: --transport mpi needs ranks that mpirun or srun has started/);
  expect(status).toBe(1);
  expect(readdirSync(folder.path)).toEqual(['case.fds']);
});

test('a hostfile that names only this machine needs no ssh, and its ranks take more threads than cores', async () => {
  const folder = new Folder(ENDLESS);
  folder.write('hosts', Buffer.from('\ufeff# As Notepad saves it\r\nlocalhost slots=4\r\n', 'utf16le'));
  const run = (processes) =>
    folder.run('case.fds', '--hostfile', 'hosts', '--ssh', 'false', '--processes', processes, '--threads', '3', '--steps', '1');
  expect(await run('5')).toMatchObject({ status: 1, stderr: 'firemesh: --processes 5 is more than the 4 slots of hosts\n' });
  expect(await run('2')).toMatchObject({ status: 0, stderr: expect.stringContaining('6 threads in 2 processes') });
});
