import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { example, Folder } from './command.ts';
import { FIREMESH, killAll, Lan, start } from './lan.ts';
import { ENDLESS, endless, KEY, PLUME, processesIn, SMALL_PROCESSES, untilStepping } from './ranks.ts';

const RESULTS = /(?<!_cpu|_steps)\.(csv|smv|sf|bf|bnd)$/;
const RUN = [...FIREMESH, 'run', 'case.fds', '--threads', '1'];
const SHORT = [...RUN, '--split', '3', '--steps', '12'];
/** Seconds within which a fault must end every process. */
const LIMIT = 30;
/** Where the usual wait for a silent rank is not what is tested. */
const HASTY = { FIREMESH_SILENCE: '5' };
const MPI = ['--transport', 'mpi'];
const OVER_TCP = 'mpirun.openmpi --oversubscribe --mca btl tcp,self --mca btl_tcp_if_include lo';

const lans = [];
const folders = [];
afterAll(() => {
  for (const lan of lans) lan.remove();
  killAll(folders.flatMap(processesIn).map(({ pid }) => pid));
});

const folderWith = (input?) => folders[folders.push(new Folder(input)) - 1];
const lanOf = (hosts) => lans[lans.push(new Lan(hosts)) - 1];
const asRank = (rank, more = {}) => ({ FIREMESH_RANK: `${rank}`, FIREMESH_RANKS: '3', ...more });

async function lanWithSsh(folder) {
  const lan = lanOf(3);
  await lan.serveSsh();
  folder.write('hosts', lan.hosts.map((host) => `${lan.address(host)} slots=1\n`).join(''));
  return { lan, options: ['--hostfile', 'hosts', '--ssh', `ssh -F ${lan.sshConfig}`] };
}

async function expectSuccess({ ended }) {
  const { status, output } = await ended;
  expect(status, output).toBe(0);
  return output;
}

async function resultsOf(input, command) {
  const folder = folderWith(input);
  await expectSuccess(start(command, folder));
  return folder.contents(RESULTS);
}

function expectSameResults(folder, expected) {
  const actual = folder.contents(RESULTS);
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  expect(Object.keys(expected).filter((name) => actual[name] !== expected[name])).toEqual([]);
}

describe('three ranks give the bytes of one process', () => {
  let reference;
  async function expectSame(folder, output) {
    expect(output).toContain('in 3 processes');
    expectSameResults(folder, await (reference ??= resultsOf(example('flat'), SHORT)));
  }

  test('under Open MPI', async () => {
    const folder = folderWith(example('flat'));
    await expectSame(folder, await expectSuccess(start(['mpirun.openmpi', '--oversubscribe', '-np', '3', ...SHORT], folder)));
  });

  test.each([OVER_TCP, 'mpirun.mpich'])('through MPI under %s', async (launcher) => {
    const folder = folderWith(example('flat'));
    await expectSame(folder, await expectSuccess(start([...launcher.split(' '), '-np', '3', ...SHORT, ...MPI], folder)));
  });

  test('under MPICH on three hosts that share the folder', async () => {
    const folder = folderWith(example('flat'));
    const { lan } = await lanWithSsh(folder);
    folder.write(
      'hosts',
      lan.hosts
        .map((host) => `${lan.address(host)}\n`)
        .join('')
        .replace(lan.address(0), 'node0'),
    );
    folder.write('ssh', `#!/bin/sh\nexec ssh -F ${lan.sshConfig} "$@"\n`);
    execFileSync('chmod', ['+x', 'ssh'], { cwd: folder.path });
    const mpirun = ['mpirun.mpich', '-launcher-exec', `${folder.path}/ssh`, '-iface', 'lan', '-f', 'hosts', '-np', '3'];
    await expectSame(folder, await expectSuccess(start(lan.on(0, [...mpirun, ...SHORT]), folder)));
  });

  test('over ssh', async () => {
    const folder = folderWith(example('flat'));
    const { lan, options } = await lanWithSsh(folder);
    await expectSame(folder, await expectSuccess(start(lan.on(0, [...SHORT, ...options]), folder)));
  });

  test('on three hosts that share only an address and a key', async () => {
    const [lan, folder, away] = [lanOf(3), folderWith(example('flat')), folderWith()];
    const command = [...SHORT, '--coordinator', `${lan.address(0)}:7400`];
    const runs = [2, 1, 0].map((rank) => start(lan.on(rank, command), rank ? away : folder, asRank(rank, { FIREMESH_KEY: KEY })));
    await expectSame(folder, (await Promise.all(runs.map(expectSuccess))).at(-1));
  });
});

describe('two ranks that start inner ranks', () => {
  const command = [...RUN, '--split', '4', '--steps', '6'];
  let reference;
  async function expectSame(folder, output) {
    expect(output).toContain('4 processes: rank 0 starts rank 2, rank 1 starts rank 3');
    expectSameResults(folder, await (reference ??= resultsOf(PLUME, command)));
    await expect.poll(() => processesIn(folder)).toEqual([]);
  }

  test.each([OVER_TCP, 'mpirun.mpich'])('give the bytes of one process through MPI under %s', async (launcher) => {
    const folder = folderWith(PLUME);
    await expectSame(folder, await expectSuccess(start([...launcher.split(' '), '-np', '2', ...command, ...MPI], folder, SMALL_PROCESSES)));
  });

  test('give them over ssh', async () => {
    const folder = folderWith(PLUME);
    const { lan, options } = await lanWithSsh(folder);
    await expectSame(folder, await expectSuccess(start(lan.on(0, [...command, ...options, '--processes', '2']), folder, SMALL_PROCESSES)));
    await expect.poll(() => lan.ranks(1)).toEqual([]);
  });

  test('end in time when an inner rank is frozen', async () => {
    const folder = folderWith(endless(4));
    const { ended } = start([...OVER_TCP.split(' '), '-np', '2', ...RUN, ...MPI], folder, { ...SMALL_PROCESSES, ...HASTY });
    await untilStepping(folder);
    process.kill(processesIn(folder).find(({ environment }) => environment.some((text) => text.includes('"rank":3'))).pid, 'SIGSTOP');
    await expect.poll(() => processesIn(folder).length, { timeout: 1000 * LIMIT, interval: 500 }).toBe(0);
    const { status, output } = await ended;
    expect(output).toMatch(/rank 3 \(started by rank 1 on \S+\) is lost/);
    expect(status).toBeGreaterThan(0);
  });
});

test('partition measures the links between the hosts of a hostfile, and replays over them', async () => {
  const folder = folderWith(`&HEAD CHID='row' /\n&MESH IJK=12,4,4, XB=0,3,0,1,0,1 /\n`);
  const { lan, options } = await lanWithSsh(folder);
  const command = [...FIREMESH, 'partition', 'case.fds', '--processes', '3', '--steps', '1', ...options];
  const output = await expectSuccess(start(lan.on(0, command), folder));
  expect(output).toMatch(/on the hosts of hosts\n\(with the transport: .* [1-9]\d* µs a message[^]*\n +3 +3x1x1 \* +3 /);
});

describe.each(['mpirun.openmpi --oversubscribe', 'mpirun.mpich'])('%s', (launcher) => {
  const mpirun = [...launcher.split(' '), '-np', '2', ...RUN];

  test('reports refused input as status 2, and once', async () => {
    const { status, output } = await start(mpirun, folderWith(`${ENDLESS}&MISC TMPAA=1 /`)).ended;
    expect(output.match(/case\.fds is refused/g)).toHaveLength(1);
    expect(status).toBe(2);
  });

  test('has its ranks listen on loopback alone, and ends with a frozen one', async () => {
    const folder = folderWith(ENDLESS);
    const { ended } = start(mpirun, folder, HASTY);
    await untilStepping(folder);
    const ranks = processesIn(folder).filter(({ command }) => command[0] === process.execPath);
    const listening = execFileSync('ss', ['-Hltnp'], { encoding: 'utf8' }).split('\n');
    // The ranks also inherit the launcher's own socket.
    const own = listening.filter((line) => !line.includes('mpirun') && ranks.some(({ pid }) => line.includes(`pid=${pid},`)));
    expect([...new Set(own.map((line) => line.split(/\s+/)[3].replace(/:\d+$/, '')))]).toEqual(['127.0.0.1']);
    process.kill(ranks.find(({ environment }) => environment.some((text) => /^(PMI|OMPI_COMM_WORLD)_RANK=1$/.test(text))).pid, 'SIGSTOP');
    await expect.poll(() => processesIn(folder).length, { timeout: 1000 * LIMIT }).toBe(0);
    const { status, output } = await ended;
    expect(output).toMatch(/rank 1 on \S+ is lost/);
    expect(status).toBeGreaterThan(0);
  });
});

describe.each([
  [OVER_TCP, 'libmpich.so.12'],
  ['mpirun.mpich', 'libmpi.so.40'],
])('--transport mpi under %s', (launcher, otherLibrary) => {
  const mpirun = (...options) => [...launcher.split(' '), '-np', '2', ...RUN, ...MPI, ...options];
  const pidOf = (folder, rank) =>
    processesIn(folder).find(({ environment }) =>
      [`PMI_RANK=${rank}`, `OMPI_COMM_WORLD_RANK=${rank}`].some((text) => environment.includes(text)),
    ).pid;

  test.concurrent('ends well with an idle rank, and keeps those results when the library or the input will not do', async ({ expect }) => {
    const folder = folderWith(`&HEAD CHID='room' /\n&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n`);
    expect(await expectSuccess(start(mpirun('--steps', '2'), folder))).toContain('in 1 process');
    const results = folder.contents(/^room/);
    for (const [library, message] of [
      ['libnone.so', 'no MPI library can be loaded (libnone.so'],
      [otherLibrary, 'does not match the launcher'],
    ]) {
      const ended = await start(mpirun(), folder, { FIREMESH_MPI_LIBRARY: library }).ended;
      expect(ended).toMatchObject({ status: expect.toSatisfy((status) => status > 0), output: expect.stringContaining(message) });
    }
    folder.write('case.fds', `${ENDLESS}&MISC TMPAA=1 /`);
    expect(await start(mpirun(), folder).ended).toMatchObject({ status: 2, output: expect.stringContaining('case.fds is refused') });
    expect(folder.contents(/^room/)).toEqual(results);
  });

  test.concurrent.for([
    [1, 'SIGKILL', /signal 9|is lost/],
    [1, 'SIGSTOP', /rank 1 on \S+ is lost/],
    [0, 'SIGSTOP', /the coordinator, rank 0 on \S+ is lost/],
    [1, 'SIGTERM', /interrupted by SIGTERM to rank 1.*checkpoint/],
  ])('ends in time when rank %i gets %s', async ([rank, name, message], { expect }) => {
    const folder = folderWith(ENDLESS);
    const { ended } = start(mpirun(), folder, HASTY);
    await untilStepping(folder);
    process.kill(pidOf(folder, rank), name);
    await expect.poll(() => processesIn(folder).length, { timeout: 1000 * LIMIT, interval: 500 }).toBe(0);
    const { status, output } = await ended;
    expect(output).toMatch(message);
    expect(status).toSatisfy((value) => (name === 'SIGTERM' ? value === 1 : value > 0));
  });
});

describe.concurrent('on three hosts, every process ends in time', () => {
  const signal = (host, name) => (lan) => process.kill(lan.ranks(host)[0], name);

  test.for([
    ['rank 2 is killed', signal(2, 'SIGKILL'), [0, 1], /rank 2 on node2 is lost/, {}],
    ['rank 2 is unplugged', (lan) => lan.unplug(2), [0, 1, 2], /rank 2 on node2.* is lost/, {}],
    ['ranks 1 and 2 lose each other', (lan) => lan.separate(1, 2), [0, 1, 2], /rank [12] on node[12] is cut off from rank [12]/, HASTY],
    ['the coordinator is frozen', signal(0, 'SIGSTOP'), [1, 2], /the coordinator, rank 0 on node0, is lost/, HASTY],
  ])('when %s', async ([, fault, survivors, message, settings], { onTestFinished }) => {
    const [lan, folder] = [lanOf(3), folderWith(ENDLESS)];
    onTestFinished(() => lan.hosts.forEach((host) => lan.switchOff(host)));
    const runs = lan.hosts.map((rank) => start(lan.on(rank, RUN), folder, asRank(rank, settings)));
    await untilStepping(folder);
    fault(lan);
    await vi.waitFor(() => expect(survivors.flatMap(lan.pids)).toEqual([]), { timeout: 1000 * LIMIT, interval: 500 });
    for (const rank of survivors) expect(await runs[rank].ended).toMatchObject({ status: 1, output: expect.stringMatching(message) });
  });
});

describe('over ssh', () => {
  test.each([
    [2, 'SIGSTOP'],
    [0, 'SIGKILL'],
  ])('no key shows, and no rank is left when rank %i gets %s', async (host, name) => {
    const folder = folderWith(ENDLESS);
    const { lan, options } = await lanWithSsh(folder);
    const { ended } = start(lan.on(0, [...RUN, ...options]), folder, HASTY);
    await untilStepping(folder);
    const [, key] = /"key":"(\w+)"/.exec(readFileSync(`/proc/${lan.ranks(1)[0]}/environ`, 'utf8'));
    expect(
      lan.hosts
        .flatMap(lan.pids)
        .map((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8'))
        .join(),
    ).not.toContain(key);
    process.kill(lan.ranks(host)[0], name);
    await vi.waitFor(() => expect(lan.hosts.flatMap((each) => lan.ranks(each))).toEqual([]), { timeout: 1000 * LIMIT, interval: 500 });
    const { output } = await ended;
    if (host) expect(output).toContain(`rank 2 on ${lan.address(2)} is lost`);
    expect(output + folder.text('room.out')).not.toContain(key);
  });

  test('--retries outlives a dead host and a killed coordinator, to the same bytes', async () => {
    const input = example('flat').replace('&DUMP', '&DUMP DT_RESTART=0.5,');
    const command = [...RUN, '--split', '3', '--steps', '80'];
    const folder = folderWith(input);
    const { lan, options } = await lanWithSsh(folder);
    const run = start(lan.on(0, [...command, ...options, '--retries', '2']), folder);
    const reached = () => folder.table('flat_devc.csv').Time.at(-1);
    const untilTime = (time) => vi.waitFor(() => expect(reached()).toBeGreaterThan(time), { timeout: 90_000, interval: 20 });
    await untilTime(2);
    lan.switchOff(2);
    await untilTime(reached() + 1.5);
    process.kill(
      lan.ranks(0).find((pid) => pid !== run.child.pid),
      'SIGKILL',
    );
    const output = await expectSuccess(run);
    expect(output).toMatch(/retry 1 of 2[^]*does not answer[^]*in 2 processes[^]*rank 0 on node0 was killed[^]*retry 2 of 2/);
    expectSameResults(folder, await resultsOf(input, command));
  });
});
