// The four sets of equations of GB/T 31593.6-2015, annex C.
import { density, GRAVITY } from '../physics/air.ts';
import { steadyConductance, thermalInertia } from '../physics/linings.ts';
import { findRoot, sum } from '../physics/numerics.ts';
import { balancingPressure, slabsOf, uniform } from '../physics/openings.ts';
import { FillingRoom, flameHeight, interfaceWithoutExpansion, pointPlume } from '../physics/plumes.ts';
import { calculation } from '../table/calculation.ts';
import { amount, flag, positive, possibly, result, share, temperature, type Values } from '../table/fields.ts';
import { fitsUnder, floorArea, INTERFACE, LAYER_TEMPERATURE, LONGEST_RUN, perimeter, ROOM, STEADY_FIRE } from './common.ts';
import { COMPACT_ROOM, type Room } from './common.ts';

/** kJ/(kg K), as in the standard's examples. */
const SPECIFIC_HEAT = 1;

const standard = (clause: string): string => `GB/T 31593.6-2015 (ISO 16735:2006), clause ${clause}`;

const SOURCE = {
  diameter: positive('m', 'Diameter of the fire, D'),
  radiativeFraction: share('Share of the heat release that the flames radiate, Xr', { default: 0.333, max: 0.99 }),
  speciesYield: amount('kg/kJ', 'Yield of a species, eta; the default is that of carbon dioxide in the examples', { default: 7.61e-5 }),
  ambientTemperature: temperature('Of the air and walls before the fire, T0', { default: 20, max: 100 }),
};

const LAYER_STATE = {
  ...INTERFACE,
  ...LAYER_TEMPERATURE,
  massFraction: result('kg/kg', 'Of the species in the layer, Y'),
  flameHeight: result('m', 'Mean height of the flames, L'),
};

const PLUME = 'm = 0.076 ((1 - Xr) Q)^(1/3) z^(5/3), and L = 0.235 Q^(2/5) - 1.02 D';
const STILL_AIR = 'The fire is on the floor, in still air, with no sprinklers.';

const LAYER_RANGES = {
  'an interface above the mean flame': (_: unknown, layer: { interfaceHeight: number; flameHeight: number }) =>
    layer.interfaceHeight > layer.flameHeight,
  'a radiative fraction from 0.3 to 0.4': ({ radiativeFraction }: { radiativeFraction: number }) =>
    radiativeFraction >= 0.3 && radiativeFraction <= 0.4,
  'a plume, at 15 degrees, that is narrower than the room': (room: Room, { interfaceHeight }: { interfaceHeight: number }) =>
    2 * interfaceHeight * Math.tan(Math.PI / 12) < Math.min(room.length, room.width),
  ...COMPACT_ROOM,
};

const FILLING = {
  ...ROOM,
  growthConstant: positive('kW/s^n', 'a, in Q = a t^n'),
  growthExponent: amount('', 'n; 0 for a steady fire', { default: 2, max: 4 }),
  time: positive('s', 'Time since ignition, t', { max: LONGEST_RUN }),
  doorHeight: amount('m', 'Height of the head of the highest opening', { default: 0 }),
  heatLossFraction: share('Share of the heat release that the surfaces take, lambda', { default: 0 }),
  smokeDensity: positive('kg/m3', 'Density of the smoke, rho, without expansion', { default: 1 }),
  expansion: flag('Let the layer expand as it warms'),
  ...SOURCE,
};

/** The layer at a time: m, C and kg. */
function filledLayer(input: Values<typeof FILLING>, time: number): { interfaceHeight: number; temperature: number; mass: number } {
  const { growthConstant, growthExponent: exponent, height, smokeDensity, ambientTemperature } = input;
  const area = floorArea(input);
  const convectiveConstant = (1 - input.radiativeFraction) * growthConstant;
  const retainedConstant = (1 - input.heatLossFraction) * growthConstant;
  if (input.expansion) {
    const room = new FillingRoom({
      ...input,
      area,
      fireHeight: 0,
      specificHeat: SPECIFIC_HEAT,
      convected: (now) => convectiveConstant * now ** exponent,
      retained: (now) => retainedConstant * now ** exponent,
    });
    // Beyond the floor the equations do not hold, and the mass would vanish.
    for (let part = 0; part < 100 && room.interfaceHeight > 0; part++) room.advance((part * time) / 100, ((part + 1) * time) / 100);
    return room;
  }
  const interfaceHeight = interfaceWithoutExpansion({ area, height, smokeDensity }, { convectiveConstant, exponent }, time);
  const mass = smokeDensity * area * (height - interfaceHeight);
  const retained = (retainedConstant * time ** (exponent + 1)) / (exponent + 1);
  return { interfaceHeight, temperature: ambientTemperature + retained / (SPECIFIC_HEAT * mass), mass };
}

export const smokeFilling = calculation({
  title: 'Smoke filling a space, in closed form',
  source: standard('C.3.2'),
  equations: [
    PLUME,
    'z = (0.076 ((1 - Xr) a)^(1/3)/(rho A) 2/(n + 3) t^(1 + n/3) + H^(-2/3))^(-3/2)',
    'T = T0 + (1 - lambda) E/(cp rho A (H - z)), and Y = eta E/(rho A (H - z)), where E is the heat released so far',
  ],
  notes: [
    STILL_AIR,
    "The copy has lost the standard's closed forms with expansion, so that option integrates the balances of aset instead.",
  ],
  example: '--length 10 --width 10 --height 8 --growth-constant 0.05 --diameter 1 --door-height 2 --time 60',
  inputs: FILLING,
  results: {
    ...LAYER_STATE,
    flameTime: possibly('s', 'When the interface meets the flames'),
    doorTime: possibly('s', 'When it comes down to the head of the opening'),
  },
  check({ doorHeight, height, expansion, smokeDensity }, demand) {
    demand(doorHeight < height, 'doorHeight', 'must be less than {height}');
    demand(!expansion || smokeDensity === 1, 'smokeDensity', 'is computed under {expansion}');
  },
  ranges: { ...LAYER_RANGES, 'an interface above the openings': ({ doorHeight }, { interfaceHeight }) => interfaceHeight > doorHeight },
  compute(input) {
    const { growthConstant, growthExponent, time, diameter, doorHeight } = input;
    const flameAt = (now: number): number => flameHeight(growthConstant * now ** growthExponent, diameter);
    const timeToMeet = (level: (now: number) => number): number | null => {
      const gap = (now: number): number => level(now) - filledLayer(input, now).interfaceHeight;
      let end = 1;
      while (end < LONGEST_RUN && gap(end) <= 0) end *= 2;
      return gap(end) > 0 ? findRoot(gap, 0, end) : null;
    };
    const { interfaceHeight, temperature, mass } = filledLayer(input, time);
    const released = (growthConstant * time ** (growthExponent + 1)) / (growthExponent + 1);
    return {
      interfaceHeight,
      temperature,
      massFraction: (input.speciesYield * released) / mass,
      flameHeight: flameAt(time),
      flameTime: timeToMeet(flameAt),
      doorTime: doorHeight > 0 ? timeToMeet(() => doorHeight) : null,
    };
  },
});

const STEADY = {
  ...ROOM,
  ...STEADY_FIRE,
  ...SOURCE,
  conductivity: positive('W/m/K', 'Thermal conductivity of the walls and ceiling, k', { default: 1.5 }),
  heatCapacity: positive('kJ/m3/K', 'Their density times specific heat, rho c', { default: 2026 }),
  thickness: positive('m', 'Their thickness, d', { default: 0.1 }),
  heatingTime: positive('s', 'Time for which they have been heated, tc', { default: 1000 }),
};

const DISCHARGE = { dischargeCoefficient: positive('', 'Discharge coefficient of the openings, C', { default: 0.7, max: 1 }) };
const STEADY_STATE = { ...LAYER_STATE, massFlow: result('kg/s', 'Flow of the plume, and so of the smoke that leaves') };

const STEADY_EQUATIONS = [
  PLUME,
  'T = T0 + Q/(cp m + h A_lining), rho = 353/T, and Y = eta Q/m, where A_lining is what the layer touches',
  'h = the larger of sqrt(pi k rho c/(4 tc)) and k/d',
];
const STEADY_NOTES = [
  `${STILL_AIR} The lining is 100 mm of concrete by default.`,
  'The copy has lost the equations. They are derived from its prose, and h from a steady flux into a thick solid.',
];
const LOST_COEFFICIENT = "The standard's value of C is lost too; the default is that of the two-zone models.";

interface Trial {
  readonly interfaceHeight: number;
  readonly temperature: number;
  readonly massFlow: number;
}

/** The layer at which the plume brings what `outflow` (kg/s) takes away, with its interface no higher than `highest`. */
function steadyLayer(input: Values<typeof STEADY>, highest: number, outflow: (layer: Trial) => number) {
  const { heatReleaseRate, conductivity, heatCapacity, thickness } = input;
  const lining = { conductivity, density: heatCapacity, specificHeat: 1, thickness };
  const transfer = Math.max(Math.sqrt((Math.PI * thermalInertia(lining)) / (4 * input.heatingTime)), steadyConductance(lining));
  const layerAt = (interfaceHeight: number): Trial => {
    const massFlow = pointPlume((1 - input.radiativeFraction) * heatReleaseRate, interfaceHeight);
    const loss = transfer * (floorArea(input) + perimeter(input) * (input.height - interfaceHeight));
    return { interfaceHeight, massFlow, temperature: input.ambientTemperature + heatReleaseRate / (SPECIFIC_HEAT * massFlow + loss) };
  };
  const layer = layerAt(findRoot((height) => layerAt(height).massFlow - outflow(layerAt(height)), 0, highest));
  const massFraction = (input.speciesYield * heatReleaseRate) / layer.massFlow;
  return { ...layer, massFraction, flameHeight: flameHeight(heatReleaseRate, input.diameter) };
}

const EXAMPLE_ROOM = '--length 10 --width 10 --height 8 --heat-release-rate 300 --diameter 1';

export const smokeExhaust = calculation({
  title: 'Steady smoke layer under a fan',
  source: standard('C.3.3'),
  equations: [...STEADY_EQUATIONS, 'm = rho V'],
  notes: [...STEADY_NOTES, 'Air enters freely low down. A fan under a thin layer draws clean air too, and so takes less smoke than this.'],
  example: `${EXAMPLE_ROOM} --volume-flow 4`,
  inputs: { volumeFlow: positive('m3/s', 'Flow of the fan, V'), ...STEADY },
  results: STEADY_STATE,
  ranges: {
    ...LAYER_RANGES,
    'a fan that takes less than the plume brings to the ceiling': (room, layer) => layer.interfaceHeight < room.height,
  },
  compute: (input) => steadyLayer(input, input.height, ({ temperature }) => density(temperature) * input.volumeFlow),
});

export const smokeRoofVent = calculation({
  title: 'Steady smoke layer under a roof vent',
  source: standard('C.3.4'),
  equations: [...STEADY_EQUATIONS, 'dp = (m/(C A_inlet))^2/(2 rho0)', 'm = C A_vent sqrt(2 rho ((rho0 - rho) g (H - z) - dp))'],
  notes: [...STEADY_NOTES, LOST_COEFFICIENT],
  example: `${EXAMPLE_ROOM} --vent-area 2 --inlet-area 4`,
  inputs: {
    ventArea: positive('m2', 'Area of the vent in the roof'),
    inletArea: positive('m2', 'Area of the openings below the smoke'),
    ...STEADY,
    ...DISCHARGE,
  },
  results: { ...STEADY_STATE, inletPressure: result('Pa', 'Drop across the inlet, dp') },
  ranges: LAYER_RANGES,
  compute(input) {
    const { dischargeCoefficient, ventArea, inletArea, height } = input;
    const air = density(input.ambientTemperature);
    const drop = (massFlow: number): number => (massFlow / (dischargeCoefficient * inletArea)) ** 2 / (2 * air);
    const layer = steadyLayer(input, height, ({ interfaceHeight, temperature, massFlow }) => {
      const drive = (air - density(temperature)) * GRAVITY * (height - interfaceHeight) - drop(massFlow);
      return dischargeCoefficient * ventArea * Math.sqrt(2 * density(temperature) * Math.max(drive, 0));
    });
    return { ...layer, inletPressure: drop(layer.massFlow) };
  },
});

export const smokeWallVent = calculation({
  title: 'Steady smoke layer with one opening in a wall',
  source: standard('C.3.5'),
  equations: [
    ...STEADY_EQUATIONS,
    'out: m = (2/3) C B sqrt(2 g rho (rho0 - rho)) (head - N)^(3/2), above the neutral plane N',
    'in: m = C B sqrt(2 rho0 dp) (z - sill + (2/3) (N - z)), where dp = (rho0 - rho) g (N - z)',
  ],
  notes: [...STEADY_NOTES, LOST_COEFFICIENT],
  example: `${EXAMPLE_ROOM} --vent-width 4 --vent-height 5 --vent-sill 1`,
  inputs: {
    ventWidth: positive('m', 'Width of the opening, B'),
    ventHeight: positive('m', 'Its height from sill to head'),
    ventSill: amount('m', 'Height of its sill above the floor', { default: 0 }),
    ...STEADY,
    ...DISCHARGE,
  },
  results: STEADY_STATE,
  check: ({ ventWidth: width, ventHeight: height, ventSill: sill, ...room }, demand) =>
    demand(fitsUnder({ width, height, sill }, room.height), 'ventHeight', 'reaches above the ceiling'),
  ranges: { ...LAYER_RANGES, 'an interface above the sill': ({ ventSill }, { interfaceHeight }) => interfaceHeight > ventSill },
  compute(input) {
    const { ventWidth: width, ventHeight: height, ventSill: sill, dischargeCoefficient, ambientTemperature } = input;
    return steadyLayer(input, sill + height, ({ interfaceHeight, temperature }) => {
      const inside = { interfaceHeight, lower: ambientTemperature, upper: temperature };
      const passage = { width, height, sill, dischargeCoefficient, inside, outside: uniform(ambientTemperature) };
      return sum(slabsOf(passage, balancingPressure(passage)), ({ flow }) => Math.max(flow, 0));
    });
  },
});
