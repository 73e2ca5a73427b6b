// What the report, the viewer, exports and egress make of a run's audit, and of results that lack a part or have one of another run.
import { appendFileSync, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Run } from '@firemesh/readers';
import { beforeAll, describe, expect, test } from 'vitest';
import { UNDECIDED } from '../../viewer/src/messages.ts';
import { Folder } from './command.ts';
import { copyOf, report, succeed, viewer } from './reports.ts';

// The lobby stands at map coordinates.
const PLAN = `&EGRESS ALARM_TIME=0 /
&NODE ID='lobby', XYZ=430001.3,6100000.3,0 /
&NODE ID='out', XYZ=430002.7,6100000.3,0, EXIT=T /
&ARC NODE_IDS='lobby','out', WIDTH=1 /
&PERSON ID='p', NODE_ID='lobby', DELAY=0 /`;
const LOBBY = `&HEAD CHID='lobby' /
&MESH IJK=3,2,4, XB=430000,430002.4,6100000,6100001.6,0,2.8 /
&TIME T_END=2, DT=0.05, LOCK_TIME_STEP=T /
&DUMP NFRAMES=8 /
&REAC FUEL='PROPANE', SOOT_YIELD=0.01 /
&SLCF PBZ=2.1, QUANTITY='TEMPERATURE' /
`;
/** Air is blown into the sealed room, and the limit destroys it. */
const CLIP = "&CLIP MAXIMUM_DENSITY=1.2 /\n&SURF ID='fan', VEL=-0.02 /\n&VENT MB='XMIN', SURF_ID='fan' /\n";
const BREACH = /The audit fails at [\d.]+ s: the gas holds [\d.]+ % less than the mass of N .* x = 43000/;
const FLAW = /the run's audit fails at [\d.]+ s, so its results may be wrong/;

async function egress(folder, words) {
  const { stdout, stderr } = await succeed(folder, `egress ${words} --json`);
  return { ...JSON.parse(stdout).rooms[0], stderr };
}

async function runLobby(folder, extra) {
  folder.write('plan', PLAN);
  folder.write('case.fds', LOBBY + extra + (await succeed(folder, 'egress plan --devices')).stdout);
  await succeed(folder, 'run case.fds --threads 1');
}

describe('a sound run', () => {
  const folder = new Folder();
  beforeAll(() => runLobby(folder, ''));

  test('has its closures in the report, and may be called safe', async () => {
    const { text, stderr } = await report(folder, 'lobby');
    const logged = /Mass of N \(kg\) +(\S+)/.exec(folder.text('lobby.out'))[1];
    expect(text).toContain(`Mass of N (kg) | ${logged} | ${logged} | `);
    expect(text).toMatch(/Highest Mach number \| .* holds\n\s*The run has checked its own arithmetic from 0 s to 2 s. The audit/);
    expect(text).toContain('Temperature over 60 °C | nowhere up to 2 s');
    expect(stderr).toBe('');
    expect(await egress(folder, 'plan lobby')).toMatchObject({ verdict: 'safe', stderr: '' });
  });

  test.each([
    ['is missing', rmSync, /lobby.out is missing, so the run's audit is not known/],
    ['ends in an error', (path) => appendFileSync(path, 'ERROR: instability\n\nSTOP: Firemesh failed (CHID: lobby)\n'), /run has failed/],
  ])('is not called safe if its log %s', async (_, change, doubt) => {
    const copy = copyOf(folder);
    change(join(copy.path, 'lobby.out'));
    expect(await egress(copy, 'plan lobby')).toMatchObject({ verdict: 'undecided', doubt: expect.stringMatching(doubt) });
  });
});

describe('a run that replaces or continues another', () => {
  const folder = new Folder();
  const TIMER = "&DEVC ID='timer', XYZ=430001,6100001,1, QUANTITY='TIME', SETPOINT=1 /\n";
  beforeAll(() => runLobby(folder, TIMER));

  test('is not judged by the devices that the other has left, nor by floors that its gravity has turned', async () => {
    const copy = copyOf(folder);
    expect((await report(copy, 'lobby')).text).toMatch(/^timer \| 1/m);
    copy.write('case.fds', `${LOBBY}&MISC GVEC=0,-9.81,0 /\n`);
    await succeed(copy, 'run case.fds --threads 1');
    const refusal = expect.stringContaining('lobby_devc.csv is of an earlier one');
    expect(await copy.run('egress', 'plan', 'lobby')).toMatchObject({ status: 2, stderr: refusal });
    const { text } = await report(copy, 'lobby');
    expect(text).not.toContain('timer');
    expect(text).toContain('60 °C | undecided: gravity does not point down z');
  });

  test('is not called safe for the time before it branched off', async () => {
    const copy = copyOf(folder);
    const branch = copy.text('case.fds').replace("CHID='lobby'", "CHID='branch'").replace('T_END=2', 'T_END=4');
    copy.write('branch.fds', `${branch}&MISC RESTART=T, RESTART_CHID='lobby' /\n`);
    await succeed(copy, 'run branch.fds --threads 1');
    const doubt = expect.stringMatching(/^the air before 2[.\d]* s is not in the results/);
    expect(await egress(copy, 'plan branch')).toMatchObject({ verdict: 'undecided', doubt });
    expect((await report(copy, 'branch')).text).toMatch(/60 °C \| undecided: .*begins? at 2/);
  });
});

describe('a run that fails its audit', () => {
  const folder = new Folder();
  beforeAll(() => runLobby(folder, CLIP));

  test('says so at the head of the report, where no limit holds', async () => {
    const { text, stderr, figures } = await report(folder, 'lobby');
    for (const told of [text.slice(0, text.indexOf('At head height')), stderr]) expect(told).toMatch(BREACH);
    expect(stderr).toContain(`${text.match(/BROKEN/g).length - 1} more checks fail too.`);
    expect(text).toMatch(/WARNING: the audit fails .* the mass of O [^]*Mass of N \(kg\) .* BROKEN/);
    expect(text).toMatch(new RegExp(`Temperature over 60 °C \\| undecided: ${FLAW.source}`));
    expect(text).not.toMatch(/nowhere|the limit holds/);
    const maps = figures.filter(({ scale }) => scale?.label.startsWith('Time until'));
    expect(new Set(maps.flatMap(({ levels }) => [...Buffer.from(levels, 'base64')]))).toEqual(new Set([UNDECIDED]));
    expect((await report(folder, 'lobby --temperature 10')).text).toMatch(new RegExp(`at 0 s. It may fail sooner: ${FLAW.source}`));
  });

  test('says so in the viewer and in an export', async () => {
    expect((await (await viewer(folder, 'lobby'))('state')).notices[0]).toMatch(BREACH);
    expect((await succeed(folder, 'export lobby')).stderr).toMatch(BREACH);
  });

  test('has no safe room, even without its CHID.smv, and an unsafe one stays so', async () => {
    const copy = copyOf(folder);
    const undecided = { verdict: 'undecided', doubt: expect.stringMatching(FLAW), stderr: expect.stringMatching(BREACH) };
    expect(await egress(copy, 'plan lobby')).toMatchObject(undecided);
    rmSync(join(copy.path, 'lobby.smv'));
    expect(await egress(copy, 'plan lobby')).toMatchObject(undecided);
    copy.write('plan', PLAN.replace('ALARM_TIME=0', 'ALARM_TIME=0, TEMPERATURE_LIMIT=10'));
    expect(await egress(copy, 'plan lobby')).toMatchObject({ verdict: 'unsafe' });
  });

  test('keeps its breaches when it is killed, and until a restart has come to closures without them', () => {
    const copy = copyOf(folder);
    const log = copy.text('lobby.out');
    const killed = log.slice(0, log.indexOf(' Audit, from'));
    const run = Run.open(join(copy.path, 'lobby.smv'));
    const { breaches } = run.audit;
    const auditOf = (text) => (copy.write('lobby.out', text), run.audit);
    const unwarned = (text) => text.replace(/^ WARNING.*/gm, '');
    expect(breaches.length).toBe(log.match(/BROKEN/g).length);
    expect(auditOf(killed)).toEqual({ breaches });
    expect(auditOf(log + unwarned(killed))).toEqual({ breaches });
    expect(auditOf(killed + unwarned(log))).toMatchObject({ breaches: [], closures: { from: 0, to: 2 } });
  });
});

describe('results of the first release', () => {
  const folder = new Folder();
  const LACK = /neither audited it nor kept its input/;
  beforeAll(() => cpSync(new URL('released', import.meta.url), folder.path, { recursive: true }));

  test('open whole in the report, the viewer, an export and egress, which each say what is lacking', async () => {
    const { text } = await report(folder, 'old --head-height 2.1');
    for (const part of [LACK, /did not audit it/, /State \| finished/, /60 °C \| nowhere up to 2 s/, /booth temperature \| C \| 3\d/])
      expect(text).toMatch(part);
    const ask = await viewer(folder, 'old');
    expect(await ask('state')).toMatchObject({ progress: { state: 'finished', faults: [] }, notices: [expect.stringMatching(LACK)] });
    expect((await ask('tables')).devices).toHaveLength(8);
    expect((await succeed(folder, 'export old --format csv')).stderr).toMatch(LACK);
    expect(new Set(folder.table('old_export/slice_1_temperature.csv').Time).size).toBe(4);
    expect(await egress(folder, 'old.egress old')).toMatchObject({ verdict: 'safe', stderr: expect.stringMatching(LACK) });
  });

  test('do so for the zone model too', async () => {
    const state = await (await viewer(folder, 'old_zone.in'))('state');
    expect(state).toMatchObject({ progress: { state: 'finished', time: 12 }, notices: [expect.stringContaining('kept no copy')] });
    const lack = expect.stringContaining('old_zone_air.json is missing');
    expect(await egress(folder, 'old.egress old_zone')).toMatchObject({ verdict: 'safe', stderr: lack });
  });
});
