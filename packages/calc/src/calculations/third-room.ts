import { emission, purserHeatDoseRate, layerViewFactor, N_GAS_LIMITS, nGasDoseRate } from '@firemesh/formulas';
import { density, expansion, kelvin, temperatureOf } from '../physics/air.ts';
import { CONVECTION, lossTo, smokeEmissivity } from '../physics/linings.ts';
import { clamp, Crossing, Integrator, march } from '../physics/numerics.ts';
import { balancingPressure, slabsOf } from '../physics/openings.ts';
import { calculation } from '../table/calculation.ts';
import { amount, positive, possibly, record, result, rows, temperature, type Values } from '../table/fields.ts';
import { AMBIENT, ceilingOf, checkSpan, COMPACT_ROOM, floorArea, fpetool, INTERFACE, LAYER_TEMPERATURE, LININGS } from './common.ts';
import { perimeter, ROOM, SPAN, TIME } from './common.ts';
import { CLEAN_AIR, GAS_RESULTS, GASES } from './gases.ts';

const GAS = { temperature: temperature('Temperature of the gas'), ...GASES };

type Gas = Values<typeof GAS>;

const INPUTS = {
  ...ROOM,
  ...LININGS,
  leakArea: positive('m2', 'Area of the leak, spread evenly over its height'),
  leakTop: positive('m', "Height of its top above the room's floor"),
  leakBottom: amount('m', 'Height of its bottom', { default: 0 }),
  dischargeCoefficient: positive('', 'Discharge coefficient of the leak', { default: 0.7, max: 1 }),
  temperature: temperature('Temperature of the smoke outside'),
  ...GASES,
  smokeLevel: amount('m', "Height of the underside of that smoke above the room's floor", { default: 0 }),
  belowSmoke: record(GAS, 'The gas under that smoke (default: clean air)'),
  initialInterface: positive('m', 'Height of an interface that the room has at first', { optional: true }),
  initialUpper: record(GAS, 'The gas above it (default: clean air)'),
  initialLower: record(GAS, 'The gas below it (default: clean air)'),
  ...AMBIENT,
  ...SPAN,
};

/** A layer's state: mass (kg), volume (m3), and mass times each of the three concentrations. Then come the doses. */
const LAYER_SIZE = 5;
const UPPER = 0;
const LOWER = LAYER_SIZE;
const DOSES = 2 * LAYER_SIZE;
/** A layer keeps this share of the room, and what leaves it fades out over ten times that. */
const THINNEST = 1e-3;
/** C at which the smoke is black. */
const BLACK_AT = 873;

/** The state of a kilogram. */
const perMass = (gas: Gas): number[] => [1, 1 / density(gas.temperature), gas.oxygen, gas.carbonDioxide, gas.carbonMonoxide];

function gasOf(state: readonly number[], layer: number): Gas {
  const [mass, volume, ...gases] = state.slice(layer, layer + LAYER_SIZE);
  const [oxygen, carbonDioxide, carbonMonoxide] = gases.map((held) => held / mass);
  return { temperature: temperatureOf(mass, volume), oxygen, carbonDioxide, carbonMonoxide };
}

const gasDoseRate = (gas: Gas): number =>
  nGasDoseRate({ oxygen: gas.oxygen / 100, carbonDioxide: gas.carbonDioxide / 100, carbonMonoxide: gas.carbonMonoxide / 1e6 });

function ratesOf(input: Values<typeof INPUTS>, time: number, state: readonly number[]): number[] {
  const { leakBottom: sill, dischargeCoefficient, ambientTemperature: ambient } = input;
  const area = floorArea(input);
  const height = input.leakTop - sill;
  const upper = gasOf(state, UPPER);
  const lower = gasOf(state, LOWER);
  const clean = { ...CLEAN_AIR, temperature: ambient };
  const below = input.belowSmoke ?? clean;
  const interfaceHeight = state[LOWER + 1] / area;
  const rates = state.map(() => 0);
  const add = (layer: number, gas: Gas, flow: number): void => perMass(gas).forEach((part, index) => (rates[layer + index] += flow * part));
  const fullness = (layer: number): number => clamp((state[layer + 1] / (area * input.height) - THINNEST) / (10 * THINNEST), 0, 1);
  /** What a vanishing layer cannot give, the other does. */
  const remove = (layer: number, flow: number): void => {
    const other = UPPER + LOWER - layer;
    add(layer, gasOf(state, layer), -flow * fullness(layer));
    add(other, gasOf(state, other), -flow * (1 - fullness(layer)));
  };

  const inside = { interfaceHeight, lower: lower.temperature, upper: upper.temperature };
  const outside = { interfaceHeight: input.smokeLevel, lower: below.temperature, upper: input.temperature };
  const passage = { width: input.leakArea / height, height, sill, dischargeCoefficient, inside, outside };
  for (const slab of slabsOf(passage, balancingPressure(passage))) {
    if (slab.flow > 0) remove(slab.upper ? UPPER : LOWER, slab.flow);
    else {
      const gas = slab.upper ? input : below;
      const rising = clamp((gas.temperature - lower.temperature) / Math.max(upper.temperature - lower.temperature, 1), 0, 1);
      add(UPPER, gas, -slab.flow * rising);
      add(LOWER, gas, -slab.flow * (1 - rising));
    }
  }

  const emissivity = smokeEmissivity(upper.temperature, BLACK_AT);
  const exposure = { gas: upper.temperature, ambient, emissivity, convection: CONVECTION, time };
  const wallArea = perimeter(input) * (input.height - interfaceHeight);
  rates[UPPER + 1] -= expansion(area * lossTo(ceilingOf(input), exposure) + wallArea * lossTo(input.wallLayers, exposure));
  // The floor stays at the pressure outdoors, so gas leaves or clean air enters there as the layers swell or shrink.
  const swelling = rates[UPPER + 1] + rates[LOWER + 1];
  if (swelling < 0) add(LOWER, clean, -swelling * density(ambient));
  else remove(LOWER, swelling / (fullness(LOWER) / density(lower.temperature) + (1 - fullness(LOWER)) / density(upper.temperature)));

  const black = emission(kelvin(upper.temperature)) / 1000;
  const fromAbove = emissivity * black * layerViewFactor(input.length, input.width, Math.max(interfaceHeight, 0));
  rates.splice(
    DOSES,
    4,
    gasDoseRate(upper),
    gasDoseRate(lower),
    purserHeatDoseRate(upper.temperature, black),
    purserHeatDoseRate(lower.temperature, fromAbove),
  );
  return rates;
}

export const thirdRoom = calculation({
  title: 'Smoke leaking into a refuge, and its doses (3rd ROOM)',
  source: fpetool('7', "Cooper and Forney, and HAZARD I's N-gas model"),
  equations: [
    'm = C A sqrt(2 rho dp) for each slab of the leak, at the pressure that makes the flows in and out equal',
    'gas dose per minute = (CO - 1300)/(80000 (1 - CO2/10)) + (5.8 - O2)/9.2, with CO in ppm, CO2 up to 5 %, and no negative term',
    'heat dose per minute = T^3.4/5e7 + q^1.33/1.33, with T in C, and q only from 2.5 kW/m2',
  ],
  notes: [
    'The smoke outside is steady. It rises or sinks by its temperature and entrains nothing. Walls take heat as in fire-simulator.',
    'A gas dose of 0.5 incapacitates and 1 kills, by tests on rats. Its signs are restored so that its two branches meet at 5 %.',
    "The guide does not print its threshold for burns, so the heat dose is Purser's, for which 1 is the limit of tolerance.",
    'In the upper layer q is that of a black body; in the lower it is what the layer radiates to the middle of the floor.',
  ],
  example:
    '--length 4 --width 3 --height 2.4 --leak-area 0.05 --leak-top 2 --temperature 300 --oxygen 8 ' +
    '--carbon-dioxide 9 --carbon-monoxide 1% ' +
    '--wall conductivity=0.16,density=790,specific-heat=0.9,thickness=16mm --duration 20min --interval 2min',
  inputs: INPUTS,
  results: {
    upperIncapacitationTime: possibly('s', 'When gas or heat overcomes a person in the upper layer'),
    lowerIncapacitationTime: possibly('s', 'The same in the lower layer'),
    upperLethalTime: possibly('s', 'When the gas dose in the upper layer is lethal'),
    lowerLethalTime: possibly('s', 'The same in the lower layer'),
    history: rows(
      {
        ...TIME,
        ...INTERFACE,
        ...LAYER_TEMPERATURE,
        ...GAS_RESULTS,
        lowerTemperature: result('C', 'Temperature of the lower layer'),
        lowerOxygen: result('%', 'Oxygen in it'),
        lowerCarbonDioxide: result('%', 'Carbon dioxide in it'),
        lowerCarbonMonoxide: result('ppm', 'Carbon monoxide in it'),
        upperGasDose: result('', 'N-gas dose in the upper layer'),
        lowerGasDose: result('', 'The same in the lower layer'),
        upperHeatDose: result('', 'Heat dose in the upper layer'),
        lowerHeatDose: result('', 'The same in the lower layer'),
      },
      'The room against time',
    ),
  },
  check(input, demand) {
    demand(input.leakBottom < input.leakTop, 'leakBottom', 'must be less than {leakTop}');
    demand(input.leakTop <= input.height, 'leakTop', 'must be at most {height}');
    demand(input.leakArea < perimeter(input) * input.height, 'leakArea', 'must be less than the area of the walls');
    demand((input.initialInterface ?? 0) <= input.height, 'initialInterface', 'must be at most {height}');
    demand(!input.initialUpper || input.initialInterface !== undefined, 'initialUpper', 'needs {initialInterface}');
    checkSpan(input, demand);
  },
  ranges: {
    ...COMPACT_ROOM,
    'a lower layer at least 0.3 m deep, in which a person could lie': (_, { history }) =>
      history.every((row) => row.interfaceHeight >= 0.3),
  },
  compute(input) {
    const { height, initialInterface = height, initialLower = { ...CLEAN_AIR, temperature: input.ambientTemperature } } = input;
    const area = floorArea(input);
    const clear = clamp(initialInterface, THINNEST * height, (1 - THINNEST) * height);
    const filled = (gas: Gas, depth: number): number[] => perMass(gas).map((part) => part * density(gas.temperature) * area * depth);
    let state: readonly number[] = [
      ...filled(input.initialUpper ?? initialLower, height - clear),
      ...filled(initialLower, clear),
      0,
      0,
      0,
      0,
    ];
    const integrator = new Integrator((time, now) => ratesOf(input, time, now));
    const [overcome, killed] = [0, 1].map(() => [new Crossing(1), new Crossing(1)]);
    const judge = (time: number): boolean => {
      for (const layer of [0, 1]) {
        const gas = state[DOSES + layer];
        const heat = state[DOSES + 2 + layer];
        overcome[layer].see(time, Math.max(gas / N_GAS_LIMITS.incapacitating, heat));
        killed[layer].see(time, gas / N_GAS_LIMITS.lethal);
      }
      return false;
    };
    judge(0);
    const row = (time: number) => {
      const lower = gasOf(state, LOWER);
      const [upperGasDose, lowerGasDose, upperHeatDose, lowerHeatDose] = state.slice(DOSES);
      return {
        time,
        interfaceHeight: state[LOWER + 1] / area,
        ...gasOf(state, UPPER),
        lowerTemperature: lower.temperature,
        lowerOxygen: lower.oxygen,
        lowerCarbonDioxide: lower.carbonDioxide,
        lowerCarbonMonoxide: lower.carbonMonoxide,
        ...{ upperGasDose, lowerGasDose, upperHeatDose, lowerHeatDose },
      };
    };
    const history = march(input, 2, (from, to) => ((state = integrator.advance(state, from, to)), judge(to)), row);
    const [upperIncapacitationTime, lowerIncapacitationTime, upperLethalTime, lowerLethalTime] = [...overcome, ...killed].map(
      ({ time }) => time,
    );
    return { upperIncapacitationTime, lowerIncapacitationTime, upperLethalTime, lowerLethalTime, history };
  },
});
