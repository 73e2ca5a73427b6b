import { expect, test } from 'vitest';
import { load, modelOf } from './harness.ts';

const BOX = "&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&REAC FUEL='PROPANE', SOOT_YIELD=.01 /\n";
const AT = 'XYZ=.1,.1,.1';
const CLOCK = `&DEVC ID='t', ${AT}, QUANTITY='TIME' /`;

test.each([
  [`&DEVC ${AT}, QUANTITY='TEMPRATURE' /`, 'error', /Did you mean 'TEMPERATURE'/],
  [`&DEVC ${AT}, QUANTITY='LEVEL SET VALUE' /`, 'error', /'LEVEL SET VALUE' is not supported yet/],
  ["&SLCF PBY=.5, QUANTITY='LEVEL SET VALUE' /", 'warning', /not written/],
  ["&BNDF QUANTITY='TIME OF ARRIVAL' /", 'warning', /not written/],
  ["&BNDF QUANTITY='VISIBILITY' /", 'error', /cannot show/],
  [`&DEVC ${AT}, QUANTITY='MASS FRACTION' /`, 'error', /Add SPEC_ID/],
  [`&DEVC ${AT}, QUANTITY='MASS FRACTION', SPEC_ID='OXIGEN' /`, 'error', /Did you mean 'OXYGEN'/],
  [`&DEVC ${AT}, QUANTITY='WALL TEMPERATURE' /`, 'error', /needs IOR/],
  [`&DEVC ${AT}, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='MAX' /`, 'error', /needs a region/],
  [`&DEVC ${AT}, QUANTITY='TOTAL HEAT FLUX', SPATIAL_STATISTIC='SURFACE INTEGRAL' /`, 'warning', /has no region/],
  ["&DEVC XB=0,1,0,1,0,1, QUANTITY='HRRPUA', SPATIAL_STATISTIC='VOLUME MEAN' /", 'error', /is for the gas/],
  [`&DEVC ${AT}, QUANTITY='TEMPERATURE', TEMPORAL_STATISTIC='COV' /`, 'error', /needs QUANTITY2/],
  [`&DEVC ${AT}, QUANTITY='TIME', TEMPORAL_STATISTIC='MAX', TIME_PERIOD=.01 /`, 'error', /longer than each/],
  [`&DEVC ${AT}, QUANTITY='ASPIRATION' /`, 'error', /from no port/],
  [`&DEVC ${AT}, QUANTITY='TIME', MOVE_ID='m' /`, 'error', /not the ID of any &MOVE/],
  [`&DEVC ${AT}, QUANTITY='WALL TEMPERATURE', INIT_ID='cable' /`, 'error', /not the ID of any &INIT/],
  ["&PROP ID='p', HISTOGRAM=T /", 'error', /HISTOGRAM_LIMITS/],
  ["&DEVC ID='far', XYZ=3,3,3, QUANTITY='TEMPERATURE' /", 'warning', /'far' lies outside every mesh/],
  [`&DEVC ${AT}, PROP_ID='bulb' /`, 'error', /not the ID of any &PROP/],
  ["&PROP ID='sprinkler', VELOCITY_COMPONENT=1 /", 'error', /VELOCITY_COMPONENT on &PROP is not supported yet/],
  [`&DEVC ${AT}, QUANTITY='oxygen' /`, 'note', /'VOLUME FRACTION', SPEC_ID='OXYGEN'/],
  [`&CTRL ID='c', FUNCTION_TYPE='ANY', INPUT_ID='T' /\n${CLOCK}`, 'error', /Did you mean 't'/],
  [`&CTRL ID='c', FUNCTION_TYPE='SUM', INPUT_ID='t','c' /\n${CLOCK}`, 'error', /loop of controls/],
  [`&CTRL ID='c', FUNCTION_TYPE='DIVIDE', INPUT_ID='t' /\n${CLOCK}`, 'error', /two inputs/],
  [`&DEVC ID='d', ${AT}, QUANTITY='NONE' /\n&CTRL ID='c', FUNCTION_TYPE='ANY', INPUT_ID='d' /`, 'error', /no quantity/],
])('%s', (records, severity, text) => {
  const { model, diagnostics } = load(`&HEAD CHID='test' /\n${BOX}${records}`);
  expect(diagnostics).toMatchObject([{ severity, line: 4 }]);
  expect(`${diagnostics[0].message} ${diagnostics[0].hint}`).toMatch(text);
  expect(model === undefined).toBe(severity === 'error');
});

test('columns have the units and names that FDS gives them', () => {
  const { devices, lineColumns, slices } = modelOf(`${BOX}
    &DEVC XB=0,1,0,1,0,1, QUANTITY='HRRPUV', SPATIAL_STATISTIC='VOLUME INTEGRAL', TEMPORAL_STATISTIC='TIME INTEGRAL' /
    &DEVC XB=.5,.5,0,1,0,1, QUANTITY='MASS FLUX X', SPATIAL_STATISTIC='AREA INTEGRAL' /
    &DEVC ID='T', XBP=0,1,0,0,0,0, POINTS=10, TIME_HISTORY=T, QUANTITY='TEMPERATURE' /
    &DEVC ID='u', XBP=0,1,0,0,0,.5, POINTS=2, Z_ID='height', COORD_FACTOR=100, XYZ_UNITS='cm', QUANTITY='U-VELOCITY' /
    &SLCF PBZ=.5, QUANTITY='VOLUME FRACTION', SPEC_ID='OXYGEN' /`).instruments;
  expect(devices.slice(0, 3)).toMatchObject([{ unit: 'kJ' }, { unit: 'kg/s' }, { id: 'T-1', unit: 'C', output: true }]);
  expect(lineColumns).toEqual([
    { name: 'u-x', unit: 'cm', coordinates: [0, 100] },
    { name: 'height', unit: 'cm', coordinates: [0, 50] },
    { name: 'u', unit: 'm/s', devices: [12, 13] },
  ]);
  expect(slices[0].quantity).toMatchObject({ label: 'OXYGEN VOLUME FRACTION', shortName: 'X_O2', unit: 'mol/mol' });
});
