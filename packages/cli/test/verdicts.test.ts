// The report's verdicts on runs whose fields are known.
import { rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { Run } from '@firemesh/readers';
import { beforeAll, describe, expect, test } from 'vitest';
import { NEVER, UNDECIDED } from '../../viewer/src/messages.ts';
import { assess } from '../../viewer/src/tenability/index.ts';
import { example, Folder } from './command.ts';
import { copyOf, report, succeed } from './reports.ts';

/** The verdicts on visibility and on temperature, from those of the run's layers that pass a test. */
function verdictsOf(folder, chid, criteria = {}, keeps = () => true) {
  const run = Run.open(join(folder.path, `${chid}.smv`));
  Object.assign(run, { layers: run.layers.filter(keeps) });
  const circumstances = { progress: run.progress, sight: run.record.inputs[0].visibility, doubts: [] };
  return assess(run, { visibility: 10, temperature: 60, ...criteria }, circumstances).limits;
}

const isSlice = ({ entry }) => entry.kind === 'slice';
const isSmoke = ({ entry }) => entry.kind === 'smoke';

describe('on two floors', () => {
  // From 2 m above the upper floor, the extinction coefficient is 0.49/m: 6 m of visibility by a factor of 3, and 16 m by the run's 8.
  const folder = new Folder(example('storeys'));
  folder.write(
    'layer.txt',
    "&INIT XB=0,4,0,2,5,6, TEMPERATURE=100, SPEC_ID='SOOT', MASS_FRACTION=6E-5 /\n&INIT XB=3,4,1,2,3,5, TEMPERATURE=64 /\n",
  );
  beforeAll(() => succeed(folder, 'run case.fds --threads 1'));
  const verdicts = (criteria, keeps) => verdictsOf(folder, 'storeys_cat', criteria, keeps);

  test('a limit that fails upstairs fails, although it holds below', async () => {
    const { text } = await report(folder, 'case.fds --temperature 50');
    expect(text).toContain('Temperature over 50 °C | fails first at 0 s\n');
    expect(text).toMatch(/50 °C at z = 1.8 m, 1.8 m above the floor at z = 0 m, from a slice .*: the limit holds up to 1 s/);
    expect(text).toMatch(/50 °C at z = 4.8 m, 1.8 m above the floor at z = 3 m, .*: fails first at 0 s/);
    expect(text).toContain('Visibility under 10 m | nowhere up to 1 s');
    expect(text).toMatch(/twin \| C \| 20 .*\ntwin \(2\) \| C \| 100/);
  });

  test('64 C, which 3-D smoke stores as 59 C, is not taken to be under 60 C', () => {
    expect(verdicts()[1].verdict).toEqual({ outcome: 'undecided', text: expect.stringContaining('may fail from 0 s') });
    expect(verdicts({ temperature: 67 })[1].verdict.outcome).toBe('holds');
  });

  test('a slice of one corner leaves the rest of its floor undecided', () => {
    const [, { verdict, maps }] = verdicts({}, isSlice);
    expect(verdict).toEqual({ outcome: 'undecided', text: expect.stringContaining('left out are 7 of 16 m² at z = 4.8 m') });
    const levels = [...Buffer.from(maps[1].draw([0, 1]).levels, 'base64')];
    expect([NEVER, UNDECIDED].map((kind) => levels.filter((level) => level === kind).length)).toEqual([4, 28]);
  });

  test("the height is that asked for, and the factor of visibility is the run's", () => {
    const [smoke, heat] = verdicts({ plane: 5.05, temperature: 90 });
    expect(heat.maps[0].caption).toMatch(/at z = 5.05 m, from the 254 levels of 3-D smoke at z = 5 to 5.2 m.*: fails first at 0 s/);
    expect(smoke.verdict.outcome).toBe('holds');
    expect(verdicts({ plane: 5.05, visibility: 17 })[0].verdict.outcome).toBe('fails');
  });

  test('a slice under the head cannot show that a limit holds', () => {
    expect(verdicts({ plane: 2.05 }, isSlice)[1].maps[0].caption).toMatch(/from a slice at z = 1.8 m.*undecided: 8 of 8 m² .* lower plane/);
  });

  const cutBy = (bytes) => (path) => truncateSync(path, statSync(path).size - bytes);
  /** A frame of a plane of 5 by 5 nodes. */
  const FRAME = 12 + 8 + 4 * 25;

  test.each([
    ['storeys_cat_1_1.sf', 'is missing', rmSync],
    ['storeys_cat_1_1.sf', 'is cut short: it ends at 0.5 s, and should reach 1 s', cutBy(FRAME + 10)],
    ['storeys_cat_2_1.sf', 'is cut short: it ends at 0.75 s, and should reach 1 s', cutBy(FRAME)],
    ['storeys_cat_2_1.sf', 'is cut short: it has no frame', (path) => truncateSync(path, 20)],
    ['storeys_cat_2_2.s3d', 'is cut short: it ends at 0.75 s, and should reach 1 s', cutBy(1)],
    ['storeys_cat_devc.csv', 'is cut short: it ends at 0.75 s, and should reach 1 s', cutBy(3)],
    ['storeys_cat.out', 'is missing', rmSync],
  ])('%s %s', (name, fault, damage) => {
    const copy = copyOf(folder);
    damage(join(copy.path, name));
    expect(Run.open(join(copy.path, 'storeys_cat.smv')).progress).toMatchObject({ state: 'incomplete', faults: [`${name} ${fault}.`] });
  });

  test('the report and the export name a file that is cut short, and the other mesh keeps its frames', async () => {
    const copy = copyOf(folder);
    cutBy(2 * FRAME)(join(copy.path, 'storeys_cat_1_1.sf'));
    const { text, stderr } = await report(copy, 'case.fds --temperature 200');
    for (const told of [text, stderr]) expect(told).toContain('storeys_cat_1_1.sf is cut short');
    expect(text).not.toMatch(/nowhere|finished/i);
    expect((await succeed(copy, 'export case.fds --format csv')).stderr).toContain('storeys_cat_1_1.sf is cut short');
    const { Time, x } = copy.table('storeys_cat_export/slice_1_temperature.csv');
    expect(new Set(x.filter((_, row) => Time[row] === 1))).toEqual(new Set([2, 2.5, 3, 3.5, 4]));
  });
});

describe('in gas that is heated evenly', () => {
  const folder = new Folder(`&HEAD CHID='even' /
&TIME T_END=24, DT=0.25, LOCK_TIME_STEP=T /
&MISC GVEC=0,0,0, NOISE=F /
&RADI RADIATION=F /
&DUMP DT_SMOKE3D=0.5, DT_SL3D=6, DT_SLCF=0.5, DT_DEVC=0.25 /
&MESH IJK=2,2,4, XB=0,2,0,2,0,2.4 /
&SURF ID='wall', ADIABATIC=T, DEFAULT=T /
&INIT XB=0,2,0,2,0,2.4, HRRPUV=4.6 /
&DEVC ID='gas', XYZ=0.5,0.5,1.9, QUANTITY='TEMPERATURE' /
&SM3D QUANTITY='TEMPERATURE' /
&SLCF PBZ=1.8, QUANTITY='TEMPERATURE' /
&SLCF XB=0,2,0,2,0,2.4, QUANTITY='TEMPERATURE' /
`);
  let passed;
  beforeAll(async () => {
    await succeed(folder, 'run case.fds --threads 1');
    const { Time, gas } = folder.table('even_devc.csv');
    passed = Time[gas.findIndex((value) => value > 60)];
  });
  const isVolume = (layer) => isSlice(layer) && !layer.place;

  test.each([
    ['a slice', 0.5, () => true],
    ['the 254 levels of 3-D smoke', 2, isSmoke],
    ['the 254 levels of 3-D smoke', 2, (layer) => isSmoke(layer) || isVolume(layer)],
    ['a volume slice', 6, isVolume],
  ])('%s brackets the time at which 60 C is passed, within %d s', (source, width, keeps) => {
    const [, { maps }] = verdictsOf(folder, 'even', {}, keeps);
    const [earliest, latest] = /first at (\S+) s at the earliest, and by (\S+) s/.exec(maps[0].caption).slice(1).map(Number);
    expect(maps[0].caption).toContain(`from ${source} at`);
    expect([earliest < passed, latest >= passed, latest - earliest <= width]).toEqual([true, true, true]);
  });

  test('frames 6 s apart cannot show that a limit holds', () => {
    expect(verdictsOf(folder, 'even', { temperature: 500 }, isVolume)[1].verdict.text).toMatch(/^undecided: the frames .* too far apart/);
  });

  test('a run that ends early gives no "nowhere", and three runs are compared', async () => {
    folder.write('brief.fds', folder.text('case.fds').replace("'even'", "'brief'"));
    await succeed(folder, 'run brief.fds --threads 1 --steps 4');
    folder.write('again.smv', folder.text('even.smv'));
    const { text, figures } = await report(folder, 'brief --compare even --compare again');
    expect(text).toMatch(/60 °C \| undecided: the run has not reached its end \(stopped early at 1 of 24 s.* \| fails .* \| fails /);
    expect(text).not.toContain('nowhere');
    expect(figures[0].curves.flatMap(({ run }) => run ?? [])).toEqual([0, 1, 2]);
  });
});
