// What a DEVC record means, where it and its PROP both have a say, and under the old names.
import { expect, test } from 'vitest';
import { load } from './harness.ts';

const ROOM = `&HEAD CHID='test' /\n&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /\n&TIME T_END=10 /
&SPEC ID='SOOT' /\n&SPEC ID='FOG', MASS_EXTINCTION_COEFFICIENT=100 /\n&SPEC ID='WATER VAPOR' /
&PART ID='water', SPEC_ID='WATER VAPOR', DIAMETER=500 /
&PROP ID='head', QUANTITY='SPRINKLER LINK TEMPERATURE', ACTIVATION_TEMPERATURE=68, PART_ID='water', FLOW_RATE=60, PARTICLE_VELOCITY=4 /
&PROP ID='alarm', QUANTITY='CHAMBER OBSCURATION', SPEC_ID='FOG' /
&MOVE ID='quarter', X0=.5, Y0=.5, ROTATION_ANGLE=90 /\n`;

function read(rest) {
  const { model, diagnostics } = load(`${ROOM}&DEVC ID='d', ${rest} /\n&DEVC XYZ=.5,.5,.5, QUANTITY='ACTUATED SPRINKLERS' /`);
  return { device: model?.instruments.devices[0], model, messages: diagnostics.map(({ message }) => message).join('\n') };
}

test("a device's own QUANTITY goes before its PROP's, and a timed head is still a sprinkler", () => {
  const { device, model } = read("XYZ=.5,.5,.9, PROP_ID='head', QUANTITY='TIME', SETPOINT=3");
  expect([device.quantity.name, device.trip.setpoint]).toEqual(['TIME', 3]);
  expect(model.instruments.devices[1].sensor.devices).toEqual([0]);
});

test('a detector takes its threshold and its smoke from its PROP, and says so', () => {
  const head = read("XYZ=.5,.5,.9, PROP_ID='head', SETPOINT=90");
  expect(head.device.trip.setpoint).toBe(68);
  expect(head.messages).toMatch('SETPOINT has no effect');
  const alarm = read("XYZ=.5,.5,.9, PROP_ID='alarm', SPEC_ID='SOOT'");
  expect([alarm.device.quantity.label, alarm.device.trip.setpoint]).toEqual(['FOG CHAMBER OBSCURATION', 3.24]);
  expect(alarm.messages).toMatch('SPEC_ID has no effect');
});

test('only a clock that can freeze has a column', () => {
  const outputs = ['', ", NO_UPDATE_DEVC_ID='d'"].map((rest) => read(`XYZ=.5,.5,.5, QUANTITY='TIME'${rest}`).device.output);
  expect(outputs).toEqual([false, true]);
});

test.each([
  ["'HEAT FLOW', XB=.5,.5,0,1,0,1", 'ENTHALPY FLUX X', [-1e50, 1e50]],
  ["'HEAT FLOW -', XB=0,1,0,1,.5,.5", 'ENTHALPY FLUX Z', [-1e50, 0]],
  ["'MASS FLOW WALL', XB=0,1,0,0,0,1", 'MASS FLUX Y', [-1e50, 1e50]],
  ["'VOLUME FLOW WALL +', DB='ZMAX'", 'W-VELOCITY', [0, 1e50]],
])('QUANTITY=%s is an integral over an area', (rest, name, range) => {
  expect(read(`QUANTITY=${rest}`).device).toMatchObject({ quantity: { name }, sensor: { statistic: 'AREA INTEGRAL', range } });
});

test('a flow through a box that is not flat is refused for that', () => {
  const { model, messages } = read("QUANTITY='VOLUME FLOW', XB=0,1,.4,.5,0,1");
  expect(model).toBeUndefined();
  expect(messages).toMatch('a box that is not flat');
});

test('a move takes a box, a beam and a direction along, and IOR takes the place of ORIENTATION', () => {
  const moved = (rest) => read(`MOVE_ID='quarter', ${rest}`).device;
  expect(moved("XB=0,.25,0,1,0,1, QUANTITY='DENSITY', SPATIAL_STATISTIC='MAX'").sensor.box).toEqual({
    lower: [0, 0, 0],
    upper: [1, 0.25, 1],
  });
  expect(moved("XB=0,1,.25,.25,1,0, QUANTITY='PATH OBSCURATION'").sensor).toMatchObject({ from: [0.75, 0, 1], to: [0.75, 1, 0] });
  expect(moved("XYZ=.5,.5,.5, ORIENTATION=1,0,0, QUANTITY='ORIENTED VELOCITY'").quantity.options.direction).toEqual([0, 1, 0]);
  expect(read("XYZ=.5,.5,.5, IOR=-2, QUANTITY='RADIATIVE HEAT FLUX GAS'").device.direction).toEqual([0, -1, 0]);
});

test('a profile of DENSITY is that of the solid, and a PERCENTILE is the 95th unless it says otherwise', () => {
  const { model } = load(`${ROOM}&PROF XYZ=.5,.5,0, IOR=3, QUANTITY='DENSITY' /
    &DEVC ID='line', XBP=.5,.5,.5,.5,.1,.9, POINTS=4, QUANTITY='DENSITY' /\n&CTRL ID='c', FUNCTION_TYPE='PERCENTILE', INPUT_ID='line' /`);
  expect([model.instruments.profiles[0].quantity.name, model.instruments.controls[0].function.share]).toEqual(['SOLID DENSITY', 0.95]);
});
