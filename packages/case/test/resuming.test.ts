import { expect, test } from 'vitest';
import { loadCase, resumeCase } from '../src/index.ts';

const BEFORE = `&HEAD CHID='a' /
&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /
&TIME T_END=10 /
&DUMP DT_HRR=2, NFRAMES=10 /
&SURF ID='hot', TMP_FRONT=100, COLOR='RED' /
&SURF ID='cold', TMP_FRONT=0 /
&OBST ID='desk', XB=0,0.5,0,0.5,0,0.5, SURF_ID='hot' /
&OBST XB=0.25,1,0,0.5,0,0.25, SURF_ID='cold' /
&DEVC ID='T', XYZ=0.6,0.6,0.6, QUANTITY='TEMPERATURE' /
`;
const load = (text) => loadCase(Buffer.from(text), 'a.fds').model;
const resume = (text) => resumeCase(load(text), { source: BEFORE, intervals: load(BEFORE).outputs.intervals, time: 5 });
const swapped = (first, second) =>
  BEFORE.split('\n')
    .map((line, index, lines) => lines[{ [first]: second, [second]: first }[index] ?? index])
    .join('\n');

test.each([
  ['comments and blank lines', `A note.\n\n${BEFORE.replaceAll('/\n', '/ and another\n\n')}`],
  ['moved groups', swapped(1, 8)],
  ['surfaces in another order', swapped(4, 5)],
  ['another spelling', BEFORE.replace("TMP_FRONT=100, COLOR='RED'", 'tmp_front = 1.0E2').replace('IJK=4,4,4', 'IJK(1:3)=3*4')],
  ['a default written out', `${BEFORE}&MISC TMPA=20, RESTART=.TRUE. /`],
  ['a title, an end and intervals', BEFORE.replace("'a'", "'a', TITLE='b'").replace('T_END=10', 'T_END=7').replace('DT_HRR', 'DT_RESTART')],
])('%s are no change', (_, text) => {
  expect(resume(text)).toMatchObject({ model: { chid: 'a' }, diagnostics: [] });
});

test.each([
  [BEFORE.replace('TMP_FRONT=100', 'TMP_FRONT=150'), 5, "TMP_FRONT on &SURF 'hot' is 150, but was 100"],
  [BEFORE.replace('IJK=4,4,4', 'IJK=4,4,8'), 2, 'IJK on &MESH is 4,4,8, but was 4,4,4'],
  [`${BEFORE}&RADI RADIATION=F /`, 10, 'RADIATION on &RADI is F, but was T'],
  [`${BEFORE}&VENT MB='XMAX', SURF_ID='OPEN' /`, 10, '&VENT is new'],
  [BEFORE.replace('&DEVC', 'DEVC'), 1, "the &DEVC 'T' on line 9 of the earlier input is gone"],
  [swapped(6, 7), 7, 'has changed places with another &OBST'],
  [BEFORE.replace('T_END=10', 'T_END=4'), 3, 'T_END, 4 s, comes before the checkpoint at 5 s'],
])('change %# is refused by name and line', (text, line, message) => {
  expect(resume(text)).toMatchObject({ model: undefined, diagnostics: [{ line, message: expect.stringContaining(message) }] });
});

test('an interval that is left open stays as it was, unless NFRAMES changes', () => {
  const longer = BEFORE.replace('T_END=10', 'T_END=100');
  expect(resume(longer.replace('DT_HRR=2', 'DT_SLCF=3')).model.outputs.intervals).toMatchObject({ heat: 2, slices: 3, devices: 1 });
  expect(resume(longer.replace('NFRAMES=10', 'NFRAMES=20')).model.outputs.intervals).toMatchObject({ heat: 2, devices: 5 });
});
