// Pressures of hot gas, and the flows that they drive.
import { density, GRAVITY, head } from '../physics/air.ts';
import { sum } from '../physics/numerics.ts';
import { balancingPressure, slabsOf, uniform } from '../physics/openings.ts';
import { calculation, type Demand } from '../table/calculation.ts';
import { amount, positive, result, temperature } from '../table/fields.ts';
import { AMBIENT, fpetool } from './common.ts';

const SMOKE = { temperature: temperature('Temperature of the smoke, T'), ...AMBIENT };
const DEPTH = { depth: positive('m', 'Depth of the smoke above the level of equal pressure, h') };

function checkHot(input: { temperature: number; ambientTemperature: number }, demand: Demand): void {
  demand(input.temperature > input.ambientTemperature, 'temperature', 'must be above {ambientTemperature}');
}

export const buoyantHead = calculation({
  title: 'Pressure of a hot layer',
  source: fpetool('3.3', 'Klote and Fothergill'),
  equations: ['dp = 353 (1/T0 - 1/T) g h'],
  notes: ['For a steady, uniform layer with the molar mass of air, and no fans.'],
  example: '--temperature 300 --depth 1.5',
  inputs: { ...SMOKE, ...DEPTH },
  results: { pressure: result('Pa', 'Excess over the cold air beside it, at the top of the layer') },
  check: checkHot,
  ranges: {},
  compute: ({ temperature, ambientTemperature, depth }) => ({ pressure: head(ambientTemperature, temperature, depth) }),
});

export const smokeFlow = calculation({
  title: 'Volume of smoke through a gap',
  source: fpetool('3.13'),
  equations: ['V = C A sqrt(2 g h (rho0 - rho)/rho)'],
  notes: [
    'For steady, buoyant flow under one head, through an opening that is not like a duct. For a whole doorway use vent-flow.',
    "The copy does not show which density divides. Bernoulli's equation has that of the moving gas, so it is the smoke's here.",
  ],
  example: '--area 200cm2 --temperature 400 --depth 1',
  inputs: {
    area: positive('m2', 'Area of the gap, A'),
    ...SMOKE,
    ...DEPTH,
    dischargeCoefficient: positive('', 'Discharge coefficient, C', { default: 0.8, max: 1 }),
  },
  results: { volumeFlow: result('m3/s', 'Flow of smoke at its own temperature'), massFlow: result('kg/s', 'The same by mass') },
  check: checkHot,
  ranges: {},
  compute({ area, temperature, ambientTemperature, depth, dischargeCoefficient }) {
    const volumeFlow = dischargeCoefficient * area * Math.sqrt((2 * head(ambientTemperature, temperature, depth)) / density(temperature));
    return { volumeFlow, massFlow: volumeFlow * density(temperature) };
  },
});

export const ventFlow = calculation({
  title: 'Flow in and out of a well-mixed room',
  source: fpetool('3.10', 'Kawagoe and Rockett'),
  equations: [
    'N/H = 1/(1 + (T/T0 (1 + m_fuel/m_in)^2)^(1/3))',
    'm_out = (2/3) C W sqrt(2 g rho (rho0 - rho)) (H - N)^(3/2) = m_in + m_fuel',
  ],
  notes: ['For steady, buoyant flow through one opening. The guide gives no value for C; the default is that of the two-zone models.'],
  example: '--width 0.9 --height 2 --temperature 800 --mass-loss-rate 100g/s',
  inputs: {
    width: positive('m', 'Width of the opening, W'),
    height: positive('m', 'Height of the opening, H'),
    ...SMOKE,
    massLossRate: amount('kg/s', 'Rate at which the fuel gasifies, m_fuel', { default: 0 }),
    dischargeCoefficient: positive('', 'Discharge coefficient, C', { default: 0.7, max: 1 }),
  },
  results: {
    outflow: result('kg/s', 'Smoke that leaves'),
    inflow: result('kg/s', 'Air that enters'),
    neutralPlane: result('m', 'Height of the neutral plane above the sill, N'),
  },
  check: checkHot,
  ranges: { 'a fire whose gases leave room for air to enter': (_, { inflow }) => inflow > 0 },
  compute({ temperature, ambientTemperature, massLossRate, ...opening }) {
    const passage = { ...opening, sill: 0, inside: uniform(temperature), outside: uniform(ambientTemperature) };
    const excess = balancingPressure(passage, massLossRate);
    const slabs = slabsOf(passage, excess);
    return {
      outflow: sum(slabs, ({ flow }) => Math.max(flow, 0)),
      inflow: sum(slabs, ({ flow }) => Math.max(-flow, 0)),
      neutralPlane: -excess / ((density(ambientTemperature) - density(temperature)) * GRAVITY),
    };
  },
});

export const doorForce = calculation({
  title: 'Force on a door from fire, wind and stack effect',
  source: fpetool('3.7'),
  equations: [
    'dp = (rho_building - rho_smoke) g h + 0.8 rho_outside v^2/2 + |rho_outside - rho_building| g z',
    'F = dp W H/2, at the latch edge',
  ],
  notes: ['The three pressures always add, and each acts in full on the whole door. Add the force of the closer.'],
  example: '--width 0.9 --height 2.1 --building-height 60 --outside-temperature -10 --wind-speed 30km/h',
  inputs: {
    width: positive('m', 'Width of the door, W'),
    height: positive('m', 'Height of the door, H'),
    smokeDepth: amount('m', 'Depth of the smoke, h', { default: 0 }),
    smokeTemperature: temperature('Temperature of the smoke', { optional: true }),
    windSpeed: amount('m/s', 'Speed of the wind, v', { default: 0 }),
    buildingHeight: amount('m', 'Between the lowest and highest openings; z is 2/3 of it', { optional: true }),
    neutralPlaneDistance: amount('m', "From the door to the building's neutral plane, z, if it is known", { optional: true }),
    buildingTemperature: temperature('Of the air inside', { default: 21 }),
    outsideTemperature: temperature('Of the air outside', { default: 21 }),
  },
  results: {
    buoyantPressure: result('Pa', 'From the smoke'),
    windPressure: result('Pa', 'From the wind'),
    stackPressure: result('Pa', 'From the stack effect'),
    pressure: result('Pa', 'Their sum'),
    latchForce: result('N', 'Force that opens the door'),
  },
  check({ smokeDepth, smokeTemperature, buildingHeight, neutralPlaneDistance }, demand) {
    demand(smokeDepth > 0 === (smokeTemperature !== undefined), 'smokeTemperature', 'and {smokeDepth} go together');
    demand(buildingHeight === undefined || neutralPlaneDistance === undefined, 'neutralPlaneDistance', 'excludes {buildingHeight}');
  },
  ranges: {},
  compute({ buildingTemperature, outsideTemperature, smokeTemperature = buildingTemperature, buildingHeight = 0, ...input }) {
    const buoyantPressure = Math.abs(head(buildingTemperature, smokeTemperature, input.smokeDepth));
    const windPressure = (0.8 * density(outsideTemperature) * input.windSpeed ** 2) / 2;
    const stackPressure = Math.abs(head(outsideTemperature, buildingTemperature, input.neutralPlaneDistance ?? (2 * buildingHeight) / 3));
    const pressure = buoyantPressure + windPressure + stackPressure;
    return { buoyantPressure, windPressure, stackPressure, pressure, latchForce: (pressure * input.width * input.height) / 2 };
  },
});
