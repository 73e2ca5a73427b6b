import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Folder } from './command.ts';
import { endless } from './ranks.ts';

const ROOM = endless(2);

describe('refused input', () => {
  test('gives status 2 and the line, and leaves earlier results alone', async () => {
    const folder = new Folder(ROOM);
    expect((await folder.run('case.fds', '--steps', '2')).status).toBe(0);
    const before = folder.contents(/^room/);
    for (const mistake of ['&MISC TMPAA=20 /', "&DEVC XYZ=0.5,0.5,0.5, IOR=3, QUANTITY='WALL TEMPERATURE' /"]) {
      folder.write('case.fds', ROOM + mistake);
      const { status, stderr } = await folder.run('run', 'case.fds', '--processes', '2', '--steps', '2');
      expect(stderr).toMatch(/^case\.fds:8:\d+: error: /m);
      expect(stderr).toContain(mistake);
      expect(status).toBe(2);
      expect(folder.contents(/^room/)).toEqual(before);
    }
  });

  test('a missing file is refused', async () => {
    expect(await new Folder().run('other.fds')).toMatchObject({
      status: 2,
      stderr: 'firemesh: cannot read other.fds: there is no such file\n',
    });
  });
});

test.each(['--threads 0', '--processes 1.5', '--precision half', '--fast'])('%s is a usage error', async (option) => {
  const folder = new Folder(ROOM);
  const { status, stderr } = await folder.run('case.fds', ...option.split(' '));
  expect(status).toBe(1);
  expect(stderr).toContain(option.split(' ')[0]);
  expect(folder.contents(/^room/)).toEqual({});
});

test('a file that cannot be written ends the run', async () => {
  const folder = new Folder(ROOM);
  mkdirSync(join(folder.path, 'room_devc.csv'));
  const { status, stderr } = await folder.run('case.fds');
  expect(status).toBe(1);
  expect(stderr).toContain('cannot write room_devc.csv');
});

test.each(['1', '2'])('an instability on %s processes is told by time and place, and leaves no NaN', async (processes) => {
  const jet = "&SURF ID='jet', VEL=-20 /\n&VENT XB=1.3,1.7,0.3,0.7,0,0, SURF_ID='jet' /\n&SLCF PBY=0.5, QUANTITY='VELOCITY' /";
  const folder = new Folder(ROOM.replace('T_END=1E7', 'T_END=100, DT=0.5, LOCK_TIME_STEP=.TRUE.') + jet);
  const { status, stderr } = await folder.run('case.fds', '--threads', '2', '--processes', processes);
  expect(stderr).toMatch(
    /numerical instability at [\d.]+ s, near x = [\d.]+, y = [\d.]+, z = [\d.]+ m, in mesh [12] \(case\.fds:[23]\)\n\S/,
  );
  expect(status).toBe(1);
  expect(folder.text('room.out')).toContain('ERROR: numerical instability');
  expect(folder.table('room_devc.csv').T[0]).toBeCloseTo(20, 3);
  expect(Object.values(folder.contents(/\.(csv|out|bnd)$/)).join()).not.toMatch(/NaN|Infinity/);
});

describe.skipIf(process.platform === 'win32')('a run of two processes', () => {
  /** Resolves once rows are appearing. The run has a process group of its own, as it would under a shell. */
  async function startStepping() {
    const folder = new Folder(ROOM);
    const { child, ended } = folder.start(['case.fds', '--threads', '1', '--processes', '2'], { detached: true });
    await expect.poll(() => folder.table('room_devc.csv').Time.length).toBeGreaterThan(1);
    const rank = Number(execFileSync('pgrep', ['-P', `${child.pid}`], { encoding: 'utf8' }));
    expect(rank).toBeGreaterThan(1);
    return { folder, coordinator: child.pid, rank, ended };
  }

  test('ends with status 1 when a rank is killed, and names it', async () => {
    const { folder, rank, ended } = await startStepping();
    process.kill(rank, 'SIGKILL');
    const { status, stderr } = await ended;
    expect(status).toBe(1);
    for (const text of [stderr, folder.text('room.out')])
      expect(text).toContain(`rank 1 on ${hostname()} (process ${rank}) was killed by SIGKILL`);
  });

  test('leaves no rank behind when the coordinator is killed', async () => {
    const { coordinator, ended } = await startStepping();
    process.kill(coordinator, 'SIGKILL');
    expect((await ended).status).toBe(null);
  });

  test('ends on Ctrl-C with whole rows, and no rank left', async () => {
    const { folder, coordinator, rank, ended } = await startStepping();
    process.kill(-coordinator, 'SIGINT');
    const { status, stderr } = await ended;
    expect(status).toBe(1);
    expect(stderr).toContain('SIGINT');
    expect(() => process.kill(rank, 0)).toThrow('ESRCH');
    expect(folder.text('room_devc.csv')).toMatch(/E[+-]\d{3}\n$/);
  });
});
