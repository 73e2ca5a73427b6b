import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { density, GRAVITY, kelvin, SPECIFIC_HEAT } from '../physics/air.ts';
import { march } from '../physics/numerics.ts';
import { calculation } from '../table/calculation.ts';
import { amount, positive, result, rows, share, temperature } from '../table/fields.ts';
import { AMBIENT, checkSpan, fpetool } from './common.ts';
import { CLEAN_AIR, GAS_RESULTS, GASES } from './gases.ts';

/** Benjamin's front that loses no energy moves at sqrt(g' depth/2), which is this times the cube root of its flux of buoyancy. */
const FRONT = Math.cbrt(0.5);
/** K: a front that is cooler than this goes with any draught. */
const FAINTEST_FRONT = 1;

export const corridor = calculation({
  title: 'First wave of smoke along a corridor (CORRIDOR)',
  source: fpetool('6', 'Heskestad and Hill'),
  equations: [
    'm = m_room + 0.071 f Q_room^(1/3) z^(5/3), shared between the directions, with z from the smoke in the opening to the ceiling',
    'T - T0 = (Ts - T0) exp(-3 K x), where K = h W/(3 m cp) and Ts is the temperature after that mixing',
    'h = hc + e sigma (Tm^3 + Tm^2 T0 + Tm T0^2 - 3 T0^3), at the mean temperature Tm of the wave',
    'v = v0 (T0/Ts exp(-3 K x) + (1 - T0/Ts) exp(-6 K x))^(1/3)',
    'v0 = 0.79 (g m Ts (Ts - T0)/(rho0 T0^2 W))^(1/3)',
    'depth = m t/(rho0 W (x + ln(T0/Ts + (1 - T0/Ts) exp(-3 K x))/(3 K)))',
  ],
  notes: [
    'For a steady source and a straight corridor with no branch and no returning wave. The depth is the least sure result.',
    'The copy has scrambled the speed and the depth. They are derived here, for a front that moves as the cube root of its flux of ' +
      'buoyancy and a wave that holds all of the mass, and they have the terms that the copy shows.',
    "The guide does not define v0 or z. Here v0 is that of Benjamin's gravity current, unless it is given.",
    'The rows end early if the smoke reaches the floor or the front cools to within 1 K of the air.',
  ],
  example: '--length 40 --width 2 --height 2.6 --volume-flow 1.2 --temperature 300 --smoke-level 1.2',
  inputs: {
    length: positive('m', 'Distance to follow', { max: 10_000 }),
    width: positive('m', 'Width of the corridor, W'),
    height: positive('m', 'Height of the corridor'),
    volumeFlow: positive('m3/s', 'Smoke that enters, at its own temperature'),
    temperature: temperature('Temperature of that smoke'),
    smokeLevel: amount('m', 'Height of its underside in the opening, above the floor'),
    ...GASES,
    directions: positive('', '1 from the end of a corridor, and 2 from its middle', { default: 1, whole: true, max: 2 }),
    entrainmentFactor: amount('', 'f; more than 1 for a wide opening', { default: 1 }),
    convection: positive('W/m2/K', 'Heat transfer coefficient, hc', { default: 20 }),
    emissivity: share('Of the smoke, e', { default: 0.4 }),
    initialSpeed: positive('m/s', 'v0', { optional: true }),
    ...AMBIENT,
    spacing: positive('m', 'Distance between rows', { default: 5 }),
  },
  results: {
    massFlow: result('kg/s', 'Of the wave in each direction, m'),
    ...GAS_RESULTS,
    front: rows(
      {
        position: result('m', 'Distance of the front from the opening, x'),
        time: result('s', 'When it is there'),
        speed: result('m/s', 'Its speed'),
        temperature: result('C', 'Its temperature'),
        depth: result('m', 'Mean depth of the wave behind it'),
      },
      'The front along the corridor',
    ),
  },
  check(input, demand) {
    demand(input.temperature > input.ambientTemperature, 'temperature', 'must be above {ambientTemperature}');
    demand(input.smokeLevel < input.height, 'smokeLevel', 'must be less than {height}');
    checkSpan({ duration: input.length, interval: input.spacing }, (holds, _, message) => demand(holds, 'spacing', message));
  },
  ranges: {
    'a heat transfer coefficient from 10 to 30 W/m2/K': ({ convection }) => convection >= 10 && convection <= 30,
    'a wave in the upper half of the corridor; a deeper one fills it like a room': ({ height }, { front }) =>
      front.every(({ depth }) => depth <= height / 2),
    'a front that stays 1 K warmer than the air': ({ ambientTemperature }, { front }) =>
      front.at(-1)!.temperature - ambientTemperature >= FAINTEST_FRONT,
  },
  compute(input) {
    const { width, height, ambientTemperature } = input;
    const ambient = kelvin(ambientTemperature);
    const air = density(ambientTemperature);
    const smoke = density(input.temperature) * input.volumeFlow;
    const heat = smoke * SPECIFIC_HEAT * (input.temperature - ambientTemperature);
    const mixed = smoke + 0.071 * input.entrainmentFactor * Math.cbrt(heat) * (height - input.smokeLevel) ** (5 / 3);
    const massFlow = mixed / input.directions;
    const rise = heat / (mixed * SPECIFIC_HEAT);
    const hot = ambient + rise;
    const initialSpeed = input.initialSpeed ?? FRONT * Math.cbrt((GRAVITY * massFlow * hot * rise) / (air * ambient ** 2 * width));
    /** 3 K (1/m) for a wave of some length. It depends on the mean temperature, which depends on it. */
    const decayOf = (length: number): number => {
      let decay = 0;
      let mean = hot;
      for (let pass = 0; pass < 20; pass++) {
        const radiative = input.emissivity * STEFAN_BOLTZMANN * (mean ** 3 + mean ** 2 * ambient + mean * ambient ** 2 - 3 * ambient ** 3);
        decay = ((input.convection + radiative) * width) / (1000 * massFlow * SPECIFIC_HEAT);
        if (length > 0) mean = ambient - (rise * Math.expm1(-decay * length)) / (decay * length);
      }
      return decay;
    };
    const frontAt = (position: number, time: number) => {
      const decay = decayOf(position);
      const left = Math.exp(-decay * position);
      const warmth = (ambient + rise * left) / hot;
      const speed = initialSpeed * Math.cbrt(warmth * left);
      const pace = position > 0 ? time / (position + Math.log(warmth) / decay) : hot / (ambient * speed);
      return { position, time, speed, temperature: ambientTemperature + rise * left, depth: (massFlow * pace) / (air * width) };
    };
    let now = frontAt(0, 0);
    const step = (from: number, to: number): boolean => {
      now = frontAt(to, now.time + (to - from) / frontAt((from + to) / 2, 0).speed);
      return now.depth >= height || now.temperature - ambientTemperature < FAINTEST_FRONT;
    };
    const front = march({ duration: input.length, interval: input.spacing }, Math.min(0.25, 0.1 / decayOf(0)), step, () => now);
    const dilute = (gas: keyof typeof CLEAN_AIR): number => CLEAN_AIR[gas] + ((input[gas] - CLEAN_AIR[gas]) * smoke) / mixed;
    return { massFlow, oxygen: dilute('oxygen'), carbonDioxide: dilute('carbonDioxide'), carbonMonoxide: dilute('carbonMonoxide'), front };
  },
});
