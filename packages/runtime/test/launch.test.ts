import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { loadCase } from '@firemesh/case';
import { parseAddress } from '../src/launch/addresses.ts';
import { findPlacement } from '../src/launch/environment.ts';
import { parseHostfile } from '../src/launch/hostfile.ts';
import { findResources, shareCores } from '../src/launch/machine.ts';
import { checkPlanFits } from '../src/launch/fitting.ts';
import { readMeeting, writeMeeting } from '../src/launch/rendezvous.ts';
import { listLibraries } from '../src/transports/libmpi.ts';

const scratch = mkdtempSync(join(tmpdir(), 'firemesh-launch-'));
afterAll(() => rmSync(scratch, { recursive: true }));

describe("a launcher's environment", () => {
  const batch = { SLURM_JOB_ID: '7', SLURM_PROCID: '0', SLURM_NTASKS: '8' };
  const step = { ...batch, SLURM_PROCID: '3', SLURM_STEP_ID: '1', SLURM_STEP_NUM_TASKS: '4', SLURM_STEP_NUM_NODES: '2' };

  test.each([
    [step, { launcher: 'Slurm', rank: 3, ranks: 4, isLocal: false, job: '7.1' }],
    [{ ...step, PMI_RANK: '3', PMI_SIZE: '4' }, { launcher: 'Slurm' }],
    [
      { ...step, PMI_RANK: '5', PMI_SIZE: '6', MPI_LOCALNRANKS: '3' },
      { launcher: 'MPICH', rank: 5, ranks: 6, isLocal: false },
    ],
    [
      { ...step, OMPI_COMM_WORLD_RANK: '1', OMPI_COMM_WORLD_SIZE: '2', OMPI_COMM_WORLD_LOCAL_SIZE: '2' },
      { rank: 1, isLocal: true },
    ],
    [
      { JOB_COMPLETION_INDEX: '2', FIREMESH_RANKS: '3' },
      { rank: 2, ranks: 3 },
    ],
  ])('%j gives the rank', (environment, placement) => expect(findPlacement(environment)).toMatchObject(placement));

  test.each([{}, batch, { ...step, SLURM_PTY_PORT: '1' }, { JOB_COMPLETION_INDEX: '2' }])('%j has no other ranks', (environment) => {
    expect(findPlacement(environment)).toBeUndefined();
  });

  test('that makes no sense is refused by name', () => {
    expect(() => findPlacement({ FIREMESH_RANK: '1' })).toThrow('FIREMESH_RANKS must be a whole number, but is not set');
    expect(() => findPlacement({ FIREMESH_RANK: '2', FIREMESH_RANKS: '2' })).toThrow('ranks count from 0');
  });
});

test('addresses are names, IPv4 or IPv6, with a port', () => {
  expect(['n-1.lan:80', '[::1]:7400', 'localhost:1'].map(parseAddress)).toEqual([
    { host: 'n-1.lan', port: 80 },
    { host: '::1', port: 7400 },
    { host: '127.0.0.1', port: 1 },
  ]);
  expect(['n', 'n:0', 'n:65536', '*:1', 'a;b:1', '[:]:1'].map(parseAddress).filter(Boolean)).toEqual([]);
});

describe('a hostfile', () => {
  test('is read in the syntax of either mpirun', () => {
    const text = '# lab\r\na slots = 2 max_slots=4 # big\r\n\nme@b:3\nc\nc\nd slots=0\ne max-slots=5 port=2222\nfe80::1';
    expect(parseHostfile(text, 'hosts')).toEqual([
      { name: 'a', slots: 2 },
      { name: 'b', user: 'me', slots: 3 },
      { name: 'c', slots: 2 },
      { name: 'e', slots: 5, port: 2222 },
      { name: 'fe80::1', slots: 1 },
    ]);
  });

  test.each(['-v', 'a;b', '$(a)', '-l@a', 'a slots=many', 'a slot=2', 'a 2', 'a slots=3 max_slots=2', 'a:'])('refuses %j', (line) => {
    expect(() => parseHostfile(`fine\n${line}`, 'hosts')).toThrow(/^hosts:2: /);
  });
});

test.skipIf(process.platform === 'win32')("a meeting file is its owner's alone, and is trusted only so", () => {
  const file = join(scratch, 'meeting');
  const meeting = { hosts: ['127.0.0.1'], port: 1, key: 'old' };
  const removeOld = writeMeeting(file, meeting);
  const remove = writeMeeting(file, { ...meeting, key: 'new' });
  removeOld();
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readMeeting(file).key).toBe('new');
  symlinkSync(file, `${file}-link`);
  expect(readMeeting(`${file}-link`)).toBeUndefined();
  chmodSync(file, 0o620);
  expect(readMeeting(file)).toBeUndefined();
  chmodSync(file, 0o600);
  remove();
  expect(existsSync(file)).toBe(false);
});

describe('cores and memory', () => {
  function machineWith(files) {
    const root = mkdtempSync(join(scratch, 'root-'));
    for (const [path, text] of Object.entries({ 'proc/self/status': 'Cpus_allowed_list:\t0-3,8\n', ...files })) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    return findResources(root);
  }

  test('are those of the tightest control group above the process', () => {
    expect(
      machineWith({
        'proc/self/cgroup': '0::/job/step\n',
        'proc/self/mountinfo': '1 0 0:1 / /cg rw shared:4 - cgroup2 cgroup2 rw\n',
        'cg/job/cpu.max': '250000 100000\n',
        'cg/job/step/cpu.max': 'max 100000\n',
        'cg/job/memory.max': 'max',
        'cg/job/step/memory.max': '4096',
      }),
    ).toMatchObject({ allowed: [0, 1, 2, 3, 8], quota: { cores: 2.5 }, memory: 4096 });
  });

  test("are found in a container's view of the older interface", () => {
    const files = {
      'proc/self/cgroup': '3:cpuset:/\n2:cpu,cpuacct:/docker/a\n',
      'cg/cpu.cfs_period_us': '100000',
      'proc/self/mountinfo': '1 0 0:1 /docker/a /cg rw - cgroup cgroup rw,cpu,cpuacct\n',
    };
    expect(machineWith({ ...files, 'cg/cpu.cfs_quota_us': '300000' }).quota.cores).toBe(3);
    expect(machineWith({ ...files, 'cg/cpu.cfs_quota_us': '-1' }).quota).toBeUndefined();
  });

  test('are shared by the ranks that may use them', () => {
    const six = [0, 1, 2, 3, 4, 5];
    const on = (kernel, allowed, group?, cores?) => ({ kernel, allowed, quota: group && { group, cores } });
    expect(shareCores([on('a', six), on('a', six), on('a', six), on('b', six), on('c', [0]), on('c', [1, 2])])).toEqual([2, 2, 2, 6, 1, 2]);
    expect(shareCores([on('a', six, 'x', 2), on('a', six, 'x', 2), on('a', six, 'y', 2)])).toEqual([1, 1, 2]);
  });

  test('must hold the cells of all ranks on a machine', () => {
    const meshes = [0, 1].map((x) => `&MESH IJK=100,100,100, XB=${x},${x + 1},0,1,0,1 /`).join('\n');
    const { model } = loadCase(new TextEncoder().encode(`&HEAD CHID='large' /\n${meshes}\n&REAC FUEL='PROPANE' /`), 'large.fds');
    const plan = { model, assignment: [0, 1], precision: 'double' };
    const on = (host) => ({ host, kernel: host, memory: 6e8 });
    expect(() => checkPlanFits(plan, [on('a'), on('b')])).not.toThrow();
    expect(() => checkPlanFits(plan, [on('a'), on('a')])).toThrow('on a, 2,000,000 cells need about 796 MiB');
  });
});

test.runIf(process.platform === 'linux')("a module's MPI library comes before the system's, and is of the launcher's kind", () => {
  const home = join(scratch, 'mpi');
  for (const file of ['bin/mpirun', 'lib/libmpi.so.40', 'other/libmpi.so.12']) {
    mkdirSync(dirname(join(home, file)), { recursive: true });
    writeFileSync(join(home, file), '');
  }
  const environment = { PATH: join(home, 'bin'), LD_LIBRARY_PATH: join(home, 'other') };
  expect(listLibraries('Open MPI', environment)).toEqual([join(home, 'lib/libmpi.so.40'), 'libmpi.so.40', 'libmpi.so']);
  expect(listLibraries('MPICH', environment).slice(0, 2)).toEqual([join(home, 'other/libmpi.so.12'), 'libmpi.so.12']);
  expect(listLibraries('Slurm', { PMIX_RANK: '0' })[0]).toBe('libmpi.so.40');
  expect(listLibraries('Slurm', {})[0]).toBe('libmpi.so.12');
  expect(listLibraries('MPICH', { ...environment, FIREMESH_MPI_LIBRARY: 'mine.so' })).toEqual(['mine.so']);
});
