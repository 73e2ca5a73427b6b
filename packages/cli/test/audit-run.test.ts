// How a run tells of its audit, on the terminal and in its log.
import { expect, test } from 'vitest';
import { Folder } from './command.ts';
import { succeed } from './reports.ts';

/** A fan blows into a sealed room of two meshes, and the limit on density destroys the gas once it is pressed that far. */
const room = (end, extra = '') => `&HEAD CHID='room' /
&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /
&MESH IJK=4,4,4, XB=1,2,0,1,0,1 /
&TIME T_END=${end}, DT=0.02, LOCK_TIME_STEP=T /
&RADI RADIATION=F /
&CLIP MAXIMUM_DENSITY=1.21 /
&SURF ID='fan', VEL=-0.05, TAU_V=0.1 /
&VENT XB=0,0,0,1,0,1, SURF_ID='fan' /
${extra}`;
const BURNER = `&REAC FUEL='PROPANE' /
&SURF ID='burner', HRRPUA=20 /
&VENT XB=0.75,1.25,0.25,0.75,0,0, SURF_ID='burner' /`;

const breachesIn = (text) => text.match(/the audit fails at .*/g) ?? [];
const ofNitrogen = (text) => breachesIn(text).filter((breach) => breach.includes('the mass of N '));

/** The last table of the log, and the warnings under it. */
function lastAudit(folder) {
  const log = folder.text('room.out');
  const end = log.slice(log.lastIndexOf(' Audit, from'));
  return { table: end.split('\n\n').slice(0, 2).join('\n'), breaches: breachesIn(end) };
}

test('a breach is told at once, with time and place, and again at the end, on the terminal and in the log', async () => {
  // This run would not end by itself, so what it says before it is stopped cannot have waited for the end.
  const folder = new Folder(room(1e7));
  const { child, ended } = folder.start(['run', 'case.fds', '--threads', '1']);
  let early = '';
  await Promise.race([
    ended,
    new Promise((resolve) => child.stderr.on('data', (text) => /the mass of N .*\n/.test((early += text)) && resolve(undefined))),
  ]);
  const told = ofNitrogen(early);
  expect(child.exitCode).toBeNull();
  folder.write('room.stop', '');
  const { status, stderr } = await ended;

  expect(told).toEqual([expect.stringMatching(/less than the mass of N .* x = [\d.]+, y = [\d.]+, z = [\d.]+.*&CLIP/)]);
  // From 1.195 kg/m3, 2.5 % more gas a second reaches the limit after 0.55 s. An examination follows every 0.2 s.
  const time = Number(/at (\S+) s/.exec(told[0])[1]);
  expect(time).toBeGreaterThan(0.5);
  expect(time).toBeLessThan(0.9);
  expect(status).toBe(0);
  expect(ofNitrogen(stderr)).toEqual([told[0], told[0]]);
  const [steps, end] = folder.text('room.out').split(' Audit, from');
  expect(ofNitrogen(steps)).toEqual(told);
  expect(ofNitrogen(end)).toEqual(told);
  expect(end).toMatch(/Mass of N \(kg\) .* BROKEN/);
});

test('the audit is the same on two ranks, and across restarts before and after its breach', async () => {
  const [whole, broken] = [0, 1].map(() => new Folder(room(1.5, BURNER)));
  await succeed(whole, 'run case.fds --threads 1');
  const wanted = lastAudit(whole);
  expect(wanted.table).toMatch(/from 0 s to 1.5 s[^]*Heat from fuel \(kJ\) +[1-9][^]*BROKEN/);

  // Neither pause falls on a step at which the run examines itself.
  expect(breachesIn((await succeed(broken, 'run case.fds --threads 1 --processes 2 --steps 7')).stderr)).toEqual([]);
  await succeed(broken, 'run case.fds --threads 1 --restart --steps 63');
  expect(ofNitrogen(broken.text('room.out'))).not.toEqual([]);
  const { stderr } = await succeed(broken, 'run case.fds --threads 1 --processes 2 --restart');
  expect(lastAudit(broken)).toEqual(wanted);
  expect(breachesIn(stderr).slice(-wanted.breaches.length)).toEqual(wanted.breaches);
});
