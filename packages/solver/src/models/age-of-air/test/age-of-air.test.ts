import { describe, expect, test } from 'vitest';
import { devices, observe } from '../../../../../instruments/test/harness.ts';

const AGE = "QUANTITY='AGE OF AIR', TIME_AVERAGED=F";
const at = (x, y, z) => `XYZ=${x},${y},${z}, ${AGE}`;
const over = (box, statistic) => `XB=${box}, SPATIAL_STATISTIC='${statistic}', ${AGE}`;
const EVERYWHERE = { youngest: over('-9,9,-9,9,-9,9', 'MIN'), oldest: over('-9,9,-9,9,-9,9', 'MAX') };
/** One gas at one temperature, that slips along the walls. */
const PLAIN = `&MISC GVEC=0,0,0, NOISE=F /\n&RADI RADIATION=F /\n&DUMP NFRAMES=4 /\n&SURF ID='slip', FREE_SLIP=T, DEFAULT=T /`;
const blowing = (speed) => `&SURF ID='blow', VEL=${-speed}, TAU_V=0 /`;

describe('plug flow at 2 m/s along a duct of 4 m', () => {
  const ONE_MESH = '&MESH IJK=40,1,2, XB=0,4,0,.1,0,.2 /';
  const ends = (inlet, outlet) => `&VENT PBX=0, SURF_ID='${inlet}' /\n&VENT PBX=4, SURF_ID='${outlet}' /`;
  const flow = (text, options) =>
    observe(
      `${PLAIN}\n&TIME T_END=6 /\n${blowing(2)}\n&SURF ID='draw', VEL=2, TAU_V=0 /\n${text}
      ${devices({ middle: at(1.55, 0.05, 0.05), late: at(2.55, 0.05, 0.05), outlet: at(3.99, 0.05, 0.05) })}`,
      options,
    );

  test.each([
    ['from a vent to an opening', ends('blow', 'OPEN'), 'double'],
    ['from an opening to an extract', ends('OPEN', 'draw'), 'single'],
  ])('has the age x/u %s', (_, vents, precision) => {
    const { last } = flow(`${ONE_MESH}\n${vents}`, { precision });
    expect(last.middle).toBeCloseTo(1.55 / 2, 4);
    expect(last.late).toBeCloseTo(2.55 / 2, 4);
    expect(last.outlet).toBeCloseTo(4 / 2, 4);
  });

  test('has it from a given flux of air', () => {
    const { last } = flow(`${ONE_MESH}\n&SURF ID='flux', MASS_FLUX=2.3906, SPEC_ID='AIR', TAU_MF=0 /\n${ends('flux', 'OPEN')}`);
    expect(last.late).toBeCloseTo(2.55 / 2, 3);
  });

  test('has it across a seam, where a slice has it too', () => {
    const { last, all } = flow(
      `&MESH IJK=20,1,2, XB=0,2,0,.1,0,.2 /\n&MESH IJK=20,1,2, XB=2,4,0,.1,0,.2 /\n${ends('blow', 'OPEN')}
      &SLCF PBY=.05, QUANTITY='AGE OF AIR' /`,
    );
    expect(last.late).toBeCloseTo(2.55 / 2, 4);
    // The first node of the second mesh's middle row.
    expect(all('slice').at(-1).values[21]).toBeCloseTo(2 / 2, 4);
  });

  test.each([
    ['nest', '40,1,4'],
    ['do not nest', '30,1,3'],
  ])('leaves at V/Q past grids that %s', (_, cells) => {
    const meshes = `&MISC ALIGNMENT_TOLERANCE=.5 /\n&MESH IJK=20,1,2, XB=0,2,0,.1,0,.2 /\n&MESH IJK=${cells}, XB=2,4,0,.1,0,.2 /`;
    expect(flow(`${meshes}\n${ends('blow', 'OPEN')}`).last.outlet).toBeCloseTo(2, 3);
  });
});

describe('a room of 0.23 m2 in section, with a baffle', () => {
  const room = (text) =>
    observe(`&MESH IJK=6,1,4, XB=0,.6,0,.1,0,.4 /\n&OBST XB=.3,.4,0,.1,0,.1 /\n&TIME T_END=25 /\n&DUMP NFRAMES=5 /
    &MISC GVEC=0,0,0, SIMULATION_MODE='DNS' /\n&RADI RADIATION=F /
    &SPEC ID='syrup', MW=29, VISCOSITY=.02, CONDUCTIVITY=20, SPECIFIC_HEAT=1, BACKGROUND=T /
    ${text}\n${devices({ extract: at(0.55, 0.05, 0.35) })}`).last;
  const INLET = 'XB=0,0,0,.1,0,.1';
  const OUTLET = 'XB=.6,.6,0,.1,.3,.4';
  const VOLUME = 0.023;

  test('gives its extract air of the age V/Q', () => {
    const { extract } = room(`${blowing(1)}\n&VENT ${INLET}, SURF_ID='blow' /\n&VENT ${OUTLET}, SURF_ID='OPEN' /`);
    expect(extract / (VOLUME / 0.01)).toBeCloseTo(1, 3);
  });

  test('counts only the outside air where ducts bring half of the extract back', () => {
    const duct = (id, from, to, rest = '') => `&HVAC TYPE_ID='DUCT', ID='${id}', NODE_ID='${from}','${to}', AREA=.01, LENGTH=1 ${rest} /`;
    const node = (id, ducts, rest) => `&HVAC TYPE_ID='NODE', ID='${id}', DUCT_ID=${ducts.map((each) => `'${each}'`)}, ${rest} /`;
    const { extract } = room(
      [
        `&VENT ID='in', ${INLET}, SURF_ID='HVAC' /\n&VENT ID='out', ${OUTLET}, SURF_ID='HVAC' /`,
        node('supply', ['mixed'], "VENT_ID='in'"),
        node('extract', ['drawn'], "VENT_ID='out'"),
        node('tee', ['drawn', 'back', 'spent'], 'XYZ=1,0,0'),
        node('box', ['back', 'fresh', 'mixed'], 'XYZ=-1,0,0'),
        node('intake', ['fresh'], 'XYZ=-2,0,0, AMBIENT=T'),
        node('exhaust', ['spent'], 'XYZ=2,0,0, AMBIENT=T'),
        duct('drawn', 'extract', 'tee'),
        duct('back', 'tee', 'box', 'VOLUME_FLOW=.01'),
        duct('fresh', 'intake', 'box', 'VOLUME_FLOW=.01'),
        duct('mixed', 'box', 'supply'),
        duct('spent', 'tee', 'exhaust', 'LOSS=1,1'),
      ].join('\n'),
    );
    expect(extract / (VOLUME / 0.01)).toBeCloseTo(1, 3);
  });
});

describe('a fire beside a finer mesh, and a block that vanishes', () => {
  const fire = (text) =>
    observe(
      `&MESH IJK=4,4,6, XB=0,.4,0,.4,0,.6 /\n&MESH IJK=4,8,12, XB=.4,.6,0,.4,0,.6 /\n&TIME T_END=1.2 /\n&DUMP NFRAMES=6 /
      &RADI RADIATION=F /\n&REAC FUEL='PROPANE' /\n&SURF ID='fire', HRRPUA=200, TAU_Q=.1 /\n&VENT XB=.2,.4,.1,.3,0,0, SURF_ID='fire' /
      &DEVC ID='clock', XYZ=.3,.2,.3, QUANTITY='TIME', SETPOINT=.9, INITIAL_STATE=T /\n&OBST XB=0,.1,0,.3,0,.3, DEVC_ID='clock' /
      ${devices({ hottest: "XB=0,.6,0,.4,0,.6, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='MAX'" })}\n${text}`,
      { precision: 'single' },
    );

  test('sealed, has the age t everywhere', () => {
    const { rows, last } = fire(devices(EVERYWHERE));
    expect(last.hottest).toBeGreaterThan(100);
    for (const { time, youngest, oldest } of rows) expect([youngest, oldest]).toEqual([expect.closeTo(time, 9), expect.closeTo(time, 9)]);
  });

  test('open, has ages between 0 and t, and the same bits in all else as without them', () => {
    const OPEN = "&VENT PBX=0, SURF_ID='OPEN' /\n&VENT PBZ=.6, SURF_ID='OPEN' /";
    const asking = `${OPEN}\n${devices(EVERYWHERE)}`;
    const [plain, aged] = [asking.replaceAll('AGE OF AIR', 'DENSITY'), asking].map(fire);
    const [without, withAge] = [plain, aged].map(({ simulation }) => [...simulation.state()].map((item) => [item.name, [...item.save()]]));
    expect(withAge.filter(([name]) => name !== 'ageOfAir')).toEqual(without);
    expect(withAge.length).toBe(without.length + 2);
    expect(aged.last.youngest).toBeLessThan(0.5);
    for (const { time, youngest, oldest } of aged.rows) expect([youngest >= 0, oldest < 1.001 * time + 1e-9]).toEqual([true, true]);
  });
});

test('a block that vanishes leaves air as old as that round it', () => {
  const { rows } = observe(
    `${PLAIN.replace('NFRAMES=4', 'DT_DEVC=.01')}\n&MESH IJK=10,1,4, XB=0,1,0,.1,0,.4 /\n&TIME T_END=5.2 /\n${blowing(2)}
    &VENT PBX=0, SURF_ID='blow' /\n&VENT PBX=1, SURF_ID='OPEN' /\n&OBST XB=.7,1,0,.1,0,.1, DEVC_ID='clock' /
    &DEVC ID='clock', XYZ=.1,.05,.3, QUANTITY='TIME', SETPOINT=5, INITIAL_STATE=T /
    ${devices({ before: over('.6,1,0,.1,0,.2', 'MAX'), within: over('.7,1,0,.1,0,.1', 'MIN') })}`,
  );
  const opened = rows.findIndex(({ within }) => within > 0);
  expect(rows[opened].time).toBeGreaterThan(5);
  expect(rows[opened].within).toBeGreaterThan(0.25);
  expect(rows[opened].before).toBeLessThan(1.1 * rows[opened - 1].before);
});

test("air that wraps round with 'PERIODIC FLOW ONLY' is fresh", () => {
  const { last } = observe(
    `${PLAIN}\n&MESH IJK=40,1,2, XB=0,4,0,.1,0,.2 /\n&TIME T_END=6 /\n&WIND U0=2 /
    &VENT PBX=0, SURF_ID='PERIODIC FLOW ONLY' /\n&VENT PBX=4, SURF_ID='PERIODIC FLOW ONLY' /\n${devices({ late: at(2.55, 0.05, 0.05) })}`,
  );
  expect(last.late).toBeCloseTo(2.55 / 2, 2);
});
