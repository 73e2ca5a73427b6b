import { reviewCase } from '@firemesh/grid';
import { expect, test } from 'vitest';
import { devices, load, modelOf, observe } from '../../../../../instruments/test/harness.ts';

/** Two sealed rooms in two meshes, of which the first lies to the east and starts with a solid. A fan blows into that one. */
const ROOMS = `&MESH IJK=4,3,3, XB=2,4,0,1.5,0,1.5 /\n&MESH IJK=4,3,3, XB=0,2,0,1.5,0,1.5 /\n&OBST XB=2,2.5,0,1.5,0,1.5 /
&RADI RADIATION=F /\n&TIME T_END=3, DT=0.05 /\n&SURF ID='fan', VOLUME_FLOW=-0.02, TAU_V=0.1 /\n&VENT XB=4,4,0,1,0,1, SURF_ID='fan' /
&SURF ID='porous', LEAK_PATH=0,1 /\n`;
const CEILING = "&VENT XB=3,4,0,1,1.5,1.5, SURF_ID='porous' /\n";
const PRESSURE = devices({ pressure: "QUANTITY='PRESSURE', XYZ=3.2,0.7,0.7, TIME_AVERAGED=F" });
const findingsOf = (text) => reviewCase(modelOf(text)).findings.map(({ severity, message }) => `${severity}: ${message}`);

test('a zone with no place is the space of the first gas cell of the first mesh, and leaks by its law', () => {
  const text = `${ROOMS}${CEILING}&ZONE LEAK_AREA(0)=0.004 /\n${PRESSURE}`;
  expect(findingsOf(text)).toEqual([]);
  expect(observe(text).last.pressure / (0.5 * 1.2 * (0.02 / 0.004) ** 2)).toBeCloseTo(1, 1);
});

test.each([
  ['on no wall', ''],
  ['only in the other room', "&VENT XB=0,1,0,1,1.5,1.5, SURF_ID='porous' /\n"],
])('a leak whose path is %s passes nothing, with a warning', (_, vent) => {
  const text = `${ROOMS}${vent}&ZONE XYZ=3,1,1, LEAK_AREA(0)=0.004 /\n${PRESSURE}`;
  expect(findingsOf(text)).toEqual([expect.stringMatching(/^warning: LEAK_AREA has no effect: no wall of zone 1/)]);
  const sealed = observe(`${ROOMS}${vent}&ZONE XYZ=3,1,1 /\n${PRESSURE}`).last.pressure;
  expect(sealed).toBeGreaterThan(1000);
  expect(observe(text).last.pressure / sealed).toBeCloseTo(1, 6);
});

test.each(['LEAK_AREA(1)', 'LEAK_AREA(4)'])('%s of the only zone leads nowhere', (name) => {
  const { model, diagnostics } = load(`${ROOMS}${CEILING}&ZONE XYZ=3,1,1, LEAK_AREA(0)=0.004, ${name}=0.1 /`);
  expect(model.ventilation.ducts).toHaveLength(1);
  expect(diagnostics).toMatchObject([{ severity: 'warning', message: `${name} has no effect: it leads to no other zone` }]);
});
