import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { createProgress, Forecast, formatDuration } from '../src/progress.ts';
import { example, Folder } from './command.ts';

test('--version and --help answer', async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  expect(await new Folder().run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await new Folder().run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--processes <N>') });
});

test('--steps ends a run normally, with a last row and the cost in the log', async () => {
  const folder = new Folder(example('sealed'));
  const { status, stderr } = await folder.run('run', 'case.fds', '--steps', '3', '--processes', '3');
  expect(status).toBe(0);
  expect(stderr).toContain('3 threads in 3 processes');
  const time = Number(/finished at (\S+) s, after 3 steps/.exec(stderr)[1]);
  for (const name of ['devc', 'hrr', 'mass']) expect(folder.table(`sealed_${name}.csv`).Time.at(-1)).toBeCloseTo(time, 5);
  expect(folder.text('sealed.out')).toMatch(
    /Rank 0 +Rank 1 +Rank 2\n[^]*Time Steps: 3,[^]*Mean Pressure Iterations per Step: \d[^]*successfully/,
  );
});

test('a KILL control ends a run normally', async () => {
  const kill = "&DEVC ID='clock', XYZ=1,1,1, QUANTITY='TIME', SETPOINT=0.5 /\n&CTRL ID='stop', FUNCTION_TYPE='KILL', INPUT_ID='clock' /";
  const folder = new Folder(example('sealed').replace('&TAIL /', kill));
  expect(await folder.run('case.fds')).toMatchObject({ status: 0, stderr: expect.stringContaining('stopped by a KILL control') });
  expect(folder.table('sealed_devc.csv').Time.at(-1)).toBeLessThan(1.5);
});

test('the time left follows the latest pace', () => {
  const forecast = new Forecast();
  // Half the run takes 10 s, and the rest 100 s.
  const left = Array.from({ length: 60 }, (_, index) => index + 1).map((seconds) =>
    forecast.secondsLeft(seconds, seconds <= 10 ? seconds / 20 : 0.5 + (seconds - 10) / 200),
  );
  expect(left[0]).toBeUndefined();
  expect(left[4]).toBeCloseTo(15);
  expect(left[59]).toBeCloseTo(50);
  expect([1.23, 45, 600, 7199, 9000].map(formatDuration)).toEqual(['1.2 s', '45 s', '10 min', '2 h 0 min', '2 h 30 min']);
});

test.each([true, false])('progress is a bar on a terminal, and plain lines elsewhere (terminal: %s)', async (isTTY) => {
  vi.stubEnv('TERM', 'xterm');
  const uptime = vi.spyOn(process, 'uptime');
  const stream = Object.assign(new PassThrough(), { isTTY, columns: 100 });
  const progress = await createProgress({ begin: 0, end: 100 }, undefined, stream);
  for (const seconds of [1, 10, 10.5]) {
    uptime.mockReturnValue(seconds);
    progress.update({ step: 10 * seconds, time: 2 * seconds });
  }
  progress.stop();
  uptime.mockRestore();
  const shown = String(stream.read());
  if (isTTY) expect(shown).toMatch(/█+░+ 21% {2}21 of 100 s, step 105, 40 s left/);
  else expect(shown).toBe(' 20%  20 of 100 s, step 100, 40 s left\n');
});
