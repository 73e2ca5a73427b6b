import { mcCaffreyFlow } from '@firemesh/formulas';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { door, fire, GYPSUM, LINED, room, run } from './harness.ts';

const DENSITY = 101325 / ((1012 * 0.4) / 1.4) / 293.15;
const time = (seconds, interval = seconds / 10) => `&TIME SIMULATION=${seconds}, SPREADSHEET=${interval} /`;
const total = (last, species, rooms) => rooms.reduce((sum, each) => sum + last[`ULM${species}_${each}`] + last[`LLM${species}_${each}`], 0);

describe('balances', () => {
  test('heat raises the pressure of a sealed, adiabatic room by (gamma - 1) Q t / V', () => {
    const { last } = run(`${time(100)}\n${room('A')}\n${fire(10, 'HEAT_ONLY=T')}`);
    expect(last.PRS_1 / ((0.4 * 1e4 * 100) / 40)).toBeCloseTo(1, 4);
  });

  test('joined sealed rooms hold all the products, whatever the fire and the door', () => {
    fc.assert(
      fc.property(fc.integer({ min: 5, max: 60 }), fc.integer({ min: 1, max: 19 }), (kilowatts, sill) => {
        const { last } = run(`${time(120)}\n${GYPSUM}\n${room('A', LINED)}\n${room('B', LINED)}\n${door('A', 'B', `BOTTOM=${sill / 10}`)}
          ${fire(kilowatts, 'SOOT_YIELD=0.02')}`);
        const fuel = (kilowatts * 120) / 50000;
        expect(total(last, 'OD', [1, 2]) / (0.02 * fuel)).toBeCloseTo(1, 3);
        expect(total(last, 'CO2', [1, 2]) / (44.01 * fuel * (1 / 16.043 - 0.02 / 12.011))).toBeCloseTo(1, 3);
      }),
      { seed: 5, numRuns: 8 },
    );
  });

  test('a fire that lacks air burns no more than the oxygen allows, and the rest burns at the door', () => {
    const { last } = run(`${time(600)}\n${GYPSUM}\n${room('A', LINED)}\n${door('A')}\n${fire(8000)}`);
    const air = last.WT_1_l_inflow_1 + last.WT_1_u_inflow_1;
    expect(last.HRR_1).toBeLessThan(0.23 * 13.1e6 * air);
    expect((last.HRR_1 + last.DJET_Outside) / 8e6).toBeCloseTo(1, 2);
  });

  test('heat passes through a shared wall', () => {
    const warmed = (connection) =>
      run(`${time(1500)}\n${GYPSUM}\n${room('A', LINED)}\n${room('B', LINED)}\n${door('A')}\n${fire(300)}\n${connection}`).last.ULT_2;
    expect(warmed('')).toBeCloseTo(20, 5);
    expect(warmed("&CONN TYPE='WALL', COMP_ID='A', COMP_IDS='B', F=0.25 /")).toBeGreaterThan(23);
  });

  test('hydrogen chloride settles on gypsum', () => {
    const left = (surface) => {
      const text = `${time(300)}\n${GYPSUM.replace(' /', ` ${surface} /`)}\n${room('A', LINED)}\n${fire(5, 'CHLORINE=0.5')}`;
      return total(run(text).last, 'HCL', [1]) / ((0.5 * 36.461 * 0.03) / 33.769);
    };
    expect(left('')).toBeCloseTo(1, 3);
    expect(left("HCL_SURFACE='PAINTED GYPSUM'")).toBeLessThan(0.9);
  });
});

describe('vents', () => {
  const SUPPLY = "&VENT TYPE='MECHANICAL', COMP_IDS='OUTSIDE','A', AREAS=0.1,0.1, HEIGHTS=1,1, FLOW=0.1 /";

  test("a fan against a leak gives Bernoulli's pressure", () => {
    const { last } = run(`${time(100)}\n${room('A', 'LEAK_AREA=0.02,0')}\n${SUPPLY}`);
    expect(last.PRS_1 / (0.5 * DENSITY * (0.1 / (0.7 * 0.02)) ** 2)).toBeCloseTo(1, 2);
  });

  test('wind on the only opening raises the room to its share of the dynamic pressure', () => {
    const { last } = run(`${time(50)}\n&INIT WIND_SPEED=5, WIND_HEIGHT=1 /\n${room('A')}\n${door('A', 'OUTSIDE', 'WIND_COEFFICIENT=0.8')}`);
    expect(last.PRS_1 / (0.4 * DENSITY * 25)).toBeCloseTo(1, 2);
  });

  /** Poreh's flow into a sheet 1 m wide, for each metre that it travels between gases at two temperatures (C). */
  function entrained(flow, warm, cool) {
    const [hot, cold] = [warm + 273.15, cool + 273.15];
    const density = (DENSITY * 293.15) / cold;
    return 0.44 * Math.cbrt(((cold / hot) ** 2 * 9.807 * density ** 2 * (hot - cold) * flow) / cold);
  }

  test('air that falls in at a high window mixes smoke down over the height of the window alone', () => {
    const { last } = run(`${time(1500)}\n${GYPSUM}\n${room('A', LINED)}\n${door('A', 'OUTSIDE', 'BOTTOM=1.5')}\n${fire(60)}`);
    const mixed = last.PLUM_1 - last.WT_1_l_inflow_1;
    expect(last.HGT_1).toBeLessThan(1);
    expect(mixed / (0.25 * 0.5 * entrained(last.WT_1_l_inflow_1, last.ULT_1, 20))).toBeCloseTo(1, 1);
  });

  test("smoke that spills from a door entrains from the fire room's interface up to that of the hall", () => {
    const { last } = run(`${time(600)}\n${GYPSUM}\n${room('A', LINED)}\n${room('B', LINED).replace('2.5', '6')}
      ${door('A', 'B')}\n${door('B')}\n${fire(100)}
      &VENT TYPE='MECHANICAL', COMP_IDS='B','OUTSIDE', AREAS=1,1, HEIGHTS=5.4,5.4, FLOW=1.5 /`);
    const spilt = last.WT_1_u_outflow_1;
    const rise = last.HGT_2 - last.HGT_1;
    expect(last.HGT_2).toBeGreaterThan(2);
    expect((last.M_2_Outside_1 - spilt) / (rise * entrained(spilt, last.ULT_1, last.LLT_2))).toBeCloseTo(1, 1);
  });

  test('a filter keeps its share of the trace', () => {
    const { last } = run(`${time(200)}\n${room('A', 'SHAFT=T')}\n${door('A')}\n${fire(20, 'TRACE_YIELD=0.01')}
      &VENT TYPE='MECHANICAL', COMP_IDS='A','OUTSIDE', AREAS=0.1,0.1, HEIGHTS=2,2, FLOW=0.5, FILTER_EFFICIENCY=75 /`);
    expect(last.M_FILTERED_1_Outside_1 / last.M_TRACE__1_Outside_1).toBeCloseTo(3, 6);
  });

  test('warm gas leaves by the only opening, in the ceiling, as cold air falls in', () => {
    const { last } = run(`${time(20)}\n&INIT INTERIOR_TEMPERATURE=30 /\n${room('A', 'SHAFT=T')}
      &VENT TYPE='CEILING', COMP_IDS='OUTSIDE','A', AREA=1 /`);
    const [cold, warm] = [DENSITY, (DENSITY * 293.15) / (last.ULT_1 + 273.15)];
    expect(last.CFT_1_u_inflow_1 / (cold * 0.1 * Math.sqrt((2 * 9.807 * (cold - warm)) / (cold + warm)))).toBeCloseTo(1, 1);
  });

  test('cold air that a hatch pulls through the smoke stays mixed with it upstairs', () => {
    const { last } = run(`${time(900)}\n&INIT EXTERIOR_TEMPERATURE=0 /\n${GYPSUM}\n${room('A', LINED)}\n${room('B', 'ORIGIN=0,0,2.5')}
      ${door('A')}\n${fire(100)}\n&VENT TYPE='CEILING', COMP_IDS='B','A', AREA=0.3 /
      &VENT TYPE='MECHANICAL', COMP_IDS='B','OUTSIDE', AREAS=0.1,0.1, HEIGHTS=2.3,2.3, FLOW=2 /`);
    const [smoke, air] = [last.CFT_1_u_outflow_1, last.CFT_1_l_outflow_1];
    expect(air).toBeGreaterThan(smoke / 4);
    expect(last.ULT_2 / ((smoke * last.ULT_1 + air * last.LLT_1) / (smoke + air))).toBeCloseTo(1, 1);
  });

  test('a fan works where its curve meets the losses, and two like branches share the flow', () => {
    const { last } = run(`${time(30)}\n${room('A')}\n${door('A')}
      &NODE ID='in', COMP_ID='OUTSIDE', HEIGHT=2 /\n&NODE ID='tee', HEIGHT=2 /
      &NODE ID='one', COMP_ID='A', HEIGHT=2, AREA=0.1 /\n&NODE ID='two', COMP_ID='A', HEIGHT=2, AREA=0.1 /
      &DUCT ID='fan', NODE_IDS='in','tee', SIDES=0.2,0.5, LENGTH=1e-6, LOSS=2, FAN_COEFFICIENTS=1,-0.005, FAN_RANGE=0,200 /
      &DUCT ID='a', NODE_IDS='tee','one', SIDES=0.2,0.25, LENGTH=1e-6, LOSS=1 /
      &DUCT ID='b', NODE_IDS='two','tee', SIDES=0.2,0.25, LENGTH=1e-6, LOSS=1 /`);
    const resistance = (3 * DENSITY) / (2 * 0.01);
    const flow = (Math.sqrt(200 ** 2 + 4 * resistance * 200) - 200) / (2 * resistance);
    expect(last.DUCT_1 / (DENSITY * flow)).toBeCloseTo(1, 2);
    expect([last.DUCT_2, last.DUCT_3, last.W_1_Outside_1].map((each) => each / last.DUCT_1)).toEqual(
      [0.5, -0.5, 1].map((each) => expect.closeTo(each, 3)),
    );
  });

  test('ducts carry smoke to another room, and lose none', () => {
    const { last } = run(`${time(200)}\n${GYPSUM}\n${room('A', LINED)}\n${room('B', LINED)}\n${fire(20, 'SOOT_YIELD=0.05')}
      &NODE ID='a', COMP_ID='A', HEIGHT=2.3, AREA=0.1 /\n&NODE ID='b', COMP_ID='B', HEIGHT=2.3, AREA=0.1 /
      &DUCT ID='d', NODE_IDS='a','b', DIAMETER=0.2, LENGTH=5, FAN_FLOWS=0,0.2, FAN_PRESSURES=100,0 /
      &VENT TYPE='WALL', COMP_IDS='A','B', WIDTH=1, TOP=0.1 /`);
    expect(total(last, 'OD', [2])).toBeGreaterThan(0.2 * 0.004);
    expect(total(last, 'OD', [1, 2]) / 0.004).toBeCloseTo(1, 3);
  });
});

describe('devices', () => {
  const BURNING = `${GYPSUM}\n${room('A', LINED)}\n${door('A')}`;

  const thermometers = (...places) =>
    places.map((place) => `&DEVC TYPE='HEAT_DETECTOR', COMP_ID='A', LOCATION=${place}, SETPOINT=9999, RTI=50 /`).join('\n');

  test("a plume in the smoke is Gaussian about the lower layer's temperature", () => {
    const { last } = run(`${time(100)}\n${BURNING}\n${fire(200)}\n${thermometers('2,2,1.8', '2.1,2,1.8', '2.2,2,1.8')}`);
    const [axis, near, far] = [1, 2, 3].map((each) => last[`SENSGAST_${each}`] - last.LLT_1);
    expect(last.HGT_1).toBeLessThan(1.8);
    expect(Math.log(far / axis) / Math.log(near / axis)).toBeCloseTo(4, 6);
  });

  test("beside the axis, Alpert's jet is at right angles to the plume", () => {
    const { last } = run(`${time(100)}\n${BURNING}\n${fire(200)}\n${thermometers('2,2,2.49', '2.001,2,2.49')}`);
    const jet = 3.61 * Math.cbrt((9.807 * 2e5) / (DENSITY * 1012 * 293.15 * 2.5));
    expect(Math.sqrt(last.SENSGASV_2 ** 2 - last.SENSGASV_1 ** 2) / jet).toBeCloseTo(1, 3);
  });

  test("a corridor's jet has no jump where it meets the walls, and further on is Delichatsios's", () => {
    const [hall, open] = ['HALL=T', ''].map((kind) => {
      const corridor = room('A', `${LINED}, ${kind}`).replace('WIDTH=4', 'WIDTH=30');
      const places = thermometers('3.999,2,2.49', '4.001,2,2.49', '14,2,2.49');
      return run(`${time(20)}\n${GYPSUM}\n${corridor}\n${door('A')}\n${fire(200)}\n${places}`).last;
    });
    expect(hall.SENSGAST_2 / hall.SENSGAST_1).toBeCloseTo(1, 2);
    const confined = 0.37 * Math.cbrt(2.5 / 4) * Math.exp(-0.16 * (12 / 2.5) * Math.cbrt(4 / 2.5));
    const unconfined = 0.182 * (0.225 + (0.27 * 12) / 2.5) ** (-4 / 3);
    expect((hall.SENSGAST_3 - hall.ULT_1) / (open.SENSGAST_3 - open.ULT_1)).toBeCloseTo(confined / unconfined, 2);
  });

  test('a sprinkler makes the fire decay as Evans found', () => {
    const { activations, last } = run(`${time(200)}\n${BURNING}\n${fire(300)}
      &DEVC TYPE='SPRINKLER', COMP_ID='A', LOCATION=3,3,2.45, SETPOINT=68, RTI=50, SPRAY_DENSITY=1e-4 /`);
    expect(activations[0]).toBeLessThan(60);
    expect(last.HRR_1 / (3e5 * Math.exp((activations[0] - 200) / (3 * 0.1 ** -1.8)))).toBeCloseTo(1, 3);
  });

  test('a target lights a second fire, and opens a vent, as it reaches the set point', () => {
    const { all, ignitions } = run(`${time(300, 0.5)}\n${BURNING}\n${fire(200)}
      ${fire(50, '', "IGNITION_CRITERION='TEMPERATURE', DEVC_ID='t', SETPOINT=60", 'g')}
      ${door('A', 'OUTSIDE', "CRITERION='TEMPERATURE', DEVC_ID='t', SETPOINT=60, PRE_FRACTION=0")}
      &DEVC ID='t', TYPE='PLATE', COMP_ID='A', LOCATION=3,2,0.5, MATL_ID='G', SURFACE_ORIENTATION='f' /`);
    const row = all.TRGSURT_1.findIndex((celsius) => celsius >= 60);
    expect(Math.abs(ignitions[1] - all.Time[row] + 0.25)).toBeLessThan(0.3);
    expect([all.HRR_2[row - 1], all.WF_Outside_1_2[row - 1], all.HRR_2[row + 3], all.WF_Outside_1_2[row + 3]]).toEqual([0, 0, 5e4, 1]);
  });
});

describe("Fu and Hadjisophocleous's room", () => {
  const material = (id, conductivity, density, heat, thickness) =>
    `&MATL ID='${id}', CONDUCTIVITY=${conductivity}, DENSITY=${density}, SPECIFIC_HEAT=${heat}, THICKNESS=${thickness} /`;

  // Their tables 1 and 2 (Fire Safety Journal 34, 2000), with the burner in the middle of the room.
  test.each([
    [330, 30, 370, 1.12, 0.87],
    [630, 35, 610, 1.04, 1.03],
    [980, 20, 796, 0.99, 1.01],
  ])('meets the measurements at %i kW', (kilowatts, minutes, upper, height, flow) => {
    const { last } = run(`${time(60 * minutes)}\n&INIT PRESSURE=101300 /
      ${material('C', 0.1, 449, 1.09, 0.066)}\n${material('W', 0.1, 449, 1.09, 0.054)}\n${material('F', 0.14, 770, 0.9, 0.044)}
      &COMP ID='A', WIDTH=3.7, DEPTH=2.5, HEIGHT=2.5, CEILING_MATL_ID='C', WALL_MATL_ID='W', FLOOR_MATL_ID='F' /
      &VENT TYPE='WALL', COMP_IDS='A','OUTSIDE', WIDTH=0.76, TOP=2 /
      &FIRE ID='f', COMP_ID='A', FIRE_ID='f', LOCATION=1.85,1.25 /
      &CHEM ID='f', CARBON=3, HYDROGEN=8, HEAT_OF_COMBUSTION=44000, RADIATIVE_FRACTION=0.27, HRR=${kilowatts}, AREA=0.744 /
      &TABL ID='f', LABELS='TIME','HEIGHT' /\n&TABL ID='f', DATA=0,0.61 /`);
    expect(Math.abs((last.ULT_1 - 20) / (upper - 20) - 1)).toBeLessThan(0.15);
    expect(Math.abs(last.HGT_1 - height)).toBeLessThan(0.2);
    expect(Math.abs((last.WT_1_u_outflow_1 + last.WT_1_l_outflow_1) / flow - 1)).toBeLessThan(0.3);
  });
});

describe('worked examples', () => {
  test("CFAST 6's guide: the volume above an interface, and McCaffrey's plume", () => {
    const { all } = run(`${time(1)}\n&COMP ID='A', WIDTH=9.1, DEPTH=5, HEIGHT=4.6, INTERFACE_HEIGHT=0.7236 /`);
    expect([all.VOL_1[0], (100 * all.VOL_1[0]) / 209.3]).toEqual([expect.closeTo(176, 0), expect.closeTo(84, 0)]);
    expect(Math.abs(mcCaffreyFlow(69990, 0.7236) / 0.291 - 1)).toBeLessThan(0.01);
  });

  test("HAZARD I's sofa and wardrobe at 200 s, and its upper volume", () => {
    const table = (id, rows) =>
      [`LABELS='TIME','HRR'`, ...rows.map((row) => `DATA=${row}`)].map((each) => `&TABL ID='${id}', ${each} /`).join('\n');
    const { last, all } = run(`${time(200)}\n&COMP ID='A', WIDTH=4, DEPTH=4, HEIGHT=2.3, INTERFACE_HEIGHT=0.63 /\n${door('A')}
      ${fire(0)}\n${table('f', ['0,0', '100,150', '150,600', '215,3120'])}
      ${fire(0, '', '', 'g')}\n${table('g', ['30,0', '100,500', '130,1300', '170,5300', '220,250'])}`);
    for (const ratio of [last.HRR_E1 / 2535e3, last.HRR_E2 / 2271e3]) expect(ratio).toBeCloseTo(1, 2);
    expect(all.VOL_1[0]).toBeCloseTo(27, 0);
  });
});
