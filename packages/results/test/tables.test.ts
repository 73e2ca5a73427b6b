import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scientific } from '../src/text.ts';
import { load, prepare, record, rows } from './record.ts';

const MESHES = "&MULT ID='row', DX=1, I_UPPER=2 /\n&MESH IJK=4,4,4, XB=0,1,0,1,0,1, MULT_ID='row' /\n";
const device = (id, rest = '') => `&DEVC ID='${id}', XYZ=0.5,0.5,0.5, QUANTITY='TEMPERATURE' ${rest} /\n`;
const values = (row) => row.split(',').map(Number);

test("numbers have Fortran's form, and read back exactly with 17 figures", () => {
  expect([0, -0, 20, -0.000123456789, 9.99999999e99, NaN, Infinity].map((value) => scientific(value, 8, 3))).toEqual([
    ' 0.0000000E+000',
    ' 0.0000000E+000',
    ' 2.0000000E+001',
    '-1.2345679E-004',
    ' 1.0000000E+100',
    '',
    '',
  ]);
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(finite, (value) => Number(scientific(value, 17, 3)) === value),
    { seed: 1 },
  );
});

test("device and control files have FDS's layout", async () => {
  const model = load(`${MESHES}${device('T 1', 'SETPOINT=30')}${device('hidden', 'OUTPUT=F')}${device('a,b')}
    &CTRL ID='c', FUNCTION_TYPE='ANY', INPUT_ID='T 1' /`);
  const files = await record(model, [
    { kind: 'devices', time: 0.5, values: [31, NaN] },
    { kind: 'controls', time: 0, states: [false] },
    { kind: 'controls', time: 0.5, states: [true] },
    { kind: 'stateChange', time: 0.5, source: { kind: 'device', index: 0 }, state: true, value: 31 },
    { kind: 'stateChange', time: 0.5, source: { kind: 'control', index: 0 }, state: true },
  ]);
  expect(rows(files['a_devc.csv'])).toEqual(['s,C,C', 'Time,"T 1","a,b"', ' 5.0000000E-001, 3.1000000E+001,']);
  expect(rows(files['a_ctrl.csv'])).toEqual(['s,status', 'Time,"c"', ' 0.0000000E+000,-1', ' 5.0000000E-001, 1']);
  expect(rows(files['a_devc_ctrl_log.csv']).slice(1)).toEqual([' 5.00000E-01,DEVC,T 1,T, 3.10000E+01,C', ' 5.00000E-01,CTRL,c,T']);
  expect(String(files['a.out'])).toMatch(/DEVICE Activation Times\n\n +1 +T 1 +T +0\.500\n[^]*Iterations per Step: 2\.50\n/);
});

test('IDs that look like formulas stay text', async () => {
  const model = load(`${MESHES}${['=1+1', '+A1', '-2', '@SUM(1)', 'x",=1'].map((id) => device(id)).join('')}
    &DEVC ID='=2+2', XB=0.5,0.5,0.5,0.5,0.1,0.9, POINTS=2, QUANTITY='TEMPERATURE' /`);
  const files = await record(model, [
    { kind: 'stateChange', time: 0, source: { kind: 'device', index: 0 }, state: true },
    {
      kind: 'lines',
      time: 0,
      columns: [
        [0.1, 0.9],
        [20, 20],
      ],
    },
  ]);
  expect(rows(files['a_devc.csv'])[1]).toBe(`Time,"'=1+1","'+A1","'-2","'@SUM(1)","x"",=1"`);
  expect(rows(files['a_devc_ctrl_log.csv'])[1]).toContain(",'=1+1,");
  expect(rows(files['a_line.csv'])[1]).toBe("'=2+2-z,'=2+2");
});

test('the line file and a profile of format 2 hold the latest table, and a profile of format 1 every row', async () => {
  const model = load(`${MESHES}&DUMP SIG_FIGS=2, SIG_FIGS_EXP=2 /
    &MATL ID='m', CONDUCTIVITY=1, SPECIFIC_HEAT=1, DENSITY=1000 /
    &SURF ID='s', MATL_ID='m', THICKNESS=0.1, DEFAULT=T /
    &DEVC ID='up', XB=0.5,0.5,0.5,0.5,0.1,0.9, POINTS=2, QUANTITY='TEMPERATURE' /
    &PROF ID='p', XYZ=0.4,0.4,0, IOR=3, QUANTITY='TEMPERATURE' /
    &PROF ID='q', XYZ=0.4,0.4,0, IOR=3, QUANTITY='TEMPERATURE', FORMAT_INDEX=2 /`);
  const files = await record(
    model,
    [1, 2].flatMap((time) => [
      { kind: 'lines', time, columns: [[0.1, 0.9], [time]] },
      ...[0, 1].map((profile) => ({ kind: 'profile', time, profile, depths: [0, 0.1], values: [30 + time, 20] })),
    ]),
  );
  expect(rows(files['a_line.csv'])).toEqual(['m,C', 'up-z,up', ' 1.0E-01, 2.0E+00', ' 9.0E-01,']);
  expect(rows(files['a_prof_1.csv'])).toEqual([
    'p',
    'Time(s), Npoints, Npoints x Depth (m), Npoints x p',
    '',
    ' 1.0E+00,    2, 0.0E+00, 1.0E-01, 3.1E+01, 2.0E+01',
    ' 2.0E+00,    2, 0.0E+00, 1.0E-01, 3.2E+01, 2.0E+01',
  ]);
  expect(rows(files['a_prof_2.csv'])).toEqual(['m,C', 'Depth,q', ' 0.0E+00, 3.2E+01', ' 1.0E-01, 2.0E+01']);
});

const FIRE = `${MESHES}&DUMP MASS_FILE=T, SIG_FIGS=17 /\n&REAC FUEL='PROPANE' /`;

test('the heat release file holds the mean rates since the row before, summed over the meshes', async () => {
  // Each mesh's ledger grows with the square of time: by 4 units in the first 2 s, and by 21 in the next 3.
  const ledger = (time) => ({
    duration: time,
    energy: [1, 2, 3, 4, 5, 6, 7, 8].map((term) => 1000 * term * time ** 2),
    released: [0, time, 0],
  });
  const samples = [0, 2, 5].flatMap((time) => [0, 1, 2].map((mesh) => ({ kind: 'ledger', time, mesh, ledger: ledger(time) })));
  const [units, names, ...table] = rows((await record(load(FIRE), samples))['a_hrr.csv']);
  expect(units).toBe('s,kW,kW,kW,kW,kW,kW,kW,kW,kW,kg/s,kg/s,kg/s');
  expect(names).toBe('Time,HRR,Q_RADI,Q_CONV,Q_COND,Q_DIFF,Q_PRES,Q_PART,Q_ENTH,Q_TOTAL,MLR_AIR,MLR_PROPANE,MLR_PRODUCTS');
  expect(table.map(values)).toEqual(
    [
      [0, 0],
      [2, 6],
      [5, 21],
    ].map(([time, unit]) => [time, ...[1, 2, 3, 4, 5, 6, 7, 8, 28].map((term) => term * unit), 0, time && 3, 0]),
  );
});

test('sums do not depend on the order in which meshes report, and the chemical species add up', async () => {
  const model = load(FIRE);
  const write = async (order) => {
    const times = [0, 0, 0];
    const sample = (mesh, time) => ({ kind: 'masses', time, mesh, masses: [0.1 * (mesh + 1), time / 3, 0.7] });
    return rows(
      (
        await record(
          model,
          order.map((mesh) => sample(mesh, times[mesh]++)),
        )
      )['a_mass.csv'],
    );
  };
  const order = [0, 1, 2, 0, 1, 2, 0, 1, 2];
  const expected = await write(order);
  const shuffled = fc.shuffledSubarray(order, { minLength: order.length });
  await fc.assert(
    fc.asyncProperty(shuffled, async (other) => void expect(await write(other)).toEqual(expected)),
    { seed: 1, numRuns: 15 },
  );
  expect(expected[1]).toMatch(/^Time,Total,.*OXYGEN.*,LUMPED AIR,LUMPED PROPANE,LUMPED PRODUCTS$/);
  const [time, total, ...masses] = values(expected[4]);
  expect(time).toBe(2);
  expect(total).toBeCloseTo(4.7, 12);
  expect(masses.slice(0, -3).reduce((sum, mass) => sum + mass)).toBeCloseTo(4.7, 12);
});

test('nothing is written before the run begins, and rows appear while it goes', async () => {
  const { results, read } = prepare(load(MESHES + device('T')));
  await results.flush();
  expect(read()).toEqual({});
  results.begin('fft');
  results.record({ kind: 'devices', time: 0, values: [20] });
  await expect.poll(() => rows(read()['a_devc.csv']).length).toBe(3);
  await results.flush();
});
