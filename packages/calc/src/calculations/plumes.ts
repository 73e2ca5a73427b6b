// Steady plumes and ceiling jets.
import { density } from '../physics/air.ts';
import { JET_DEPTH } from '../physics/ceiling-jet.ts';
import { nominalDiameter } from '../physics/fires.ts';
import { flameHeight, pointPlume } from '../physics/plumes.ts';
import { calculation } from '../table/calculation.ts';
import { choice, positive, possibly, result, share, type Values } from '../table/fields.ts';
import { AMBIENT, fpetool, RADIATIVE, STEADY_FIRE } from './common.ts';

const nominalFlame = (heatReleaseRate: number): number => flameHeight(heatReleaseRate, nominalDiameter(heatReleaseRate));

const CLEAR_HEIGHT = { height: positive('m', 'Height above the base of the flames, z') };
const ABOVE_FLAMES = {
  'a height above the mean flame, for a fire of 1100 kW/m2': (input: { height: number; heatReleaseRate: number }) =>
    input.height > nominalFlame(input.heatReleaseRate),
};

export const atriumTemperature = calculation({
  title: 'Temperature of smoke in an atrium',
  source: fpetool('3.2', "Zukoski's plume"),
  equations: ['dT = 220/(1 + 39.8 z^(5/3)/Q^(2/3))', 'largest Q = 333 z^(5/2)'],
  notes: ['For a steady point source. It is poor for small fires and short plumes.'],
  example: '--heat-release-rate 5MW --height 15',
  inputs: { ...STEADY_FIRE, ...CLEAR_HEIGHT, width: positive('m', 'Least width of the space', { optional: true }), ...AMBIENT },
  results: {
    temperatureRise: result('K', 'Rise of the smoke over ambient'),
    temperature: result('C', 'Temperature of the smoke'),
    largestFire: result('kW', 'Largest fire for which the losses to the walls stay moderate'),
  },
  ranges: {
    'a fire of at most 333 z^(5/2) kW': ({ heatReleaseRate }, { largestFire }) => heatReleaseRate <= largestFire,
    'smoke below 105 C, or a 15 degree plume that is clear of the walls': ({ width = Infinity, height }, { temperature }) =>
      temperature < 105 || width >= 2 * height * Math.sin(Math.PI / 12),
  },
  compute({ heatReleaseRate, height, ambientTemperature }) {
    const temperatureRise = 220 / (1 + (39.8 * height ** (5 / 3)) / heatReleaseRate ** (2 / 3));
    return { temperatureRise, temperature: ambientTemperature + temperatureRise, largestFire: 333 * height ** 2.5 };
  },
});

/** A fire that touches walls acts as this many mirrored ones in the open. */
const MIRRORS = { open: 1, wall: 2, corner: 4 };

const UNDER_CEILING = {
  ...STEADY_FIRE,
  height: positive('m', 'Height of the ceiling above the base of the flames, z'),
  position: choice(['open', 'wall', 'corner'], 'What the flames touch, for which K is 1, 2 or 4', { default: 'open' }),
  ceilingArea: positive('m2', 'Area of the ceiling, A', { optional: true }),
  ...AMBIENT,
};

const AT_CEILING = {
  temperature: result('C', 'Temperature of the gas'),
  layerTime: possibly('s', 'Time after which a layer makes the gas hotter than this; it needs the area of the ceiling'),
};

const LAYER_EQUATION = 't = 1.5 rho A ((0.88 z)^(-2/3) - z^(-2/3)) K/(0.076 (0.65 K Q)^(1/3))';
const CEILING_NOTES = [
  'Give the theoretical heat release rate. The result errs hot, to judge damage: use detector-response for detectors.',
  "The time is derived here, as the copy of the guide has lost it: Zukoski's plume fills a layer as deep as the jet, 0.12 z.",
];

function layerTime({ heatReleaseRate, height, position, ceilingArea, ambientTemperature }: Values<typeof UNDER_CEILING>): number | null {
  if (ceilingArea === undefined) return null;
  const entrainment = pointPlume(0.65 * MIRRORS[position] * heatReleaseRate, 1) / MIRRORS[position];
  return (1.5 * density(ambientTemperature) * ceilingArea * ((1 - JET_DEPTH) ** (-2 / 3) - 1)) / (entrainment * height ** (2 / 3));
}

const BELOW_FLAME_TEMPERATURE = {
  'gas above the continuous flame, which is at 800 C': (_: unknown, { temperature }: { temperature: number }) => temperature <= 800,
};

export const ceilingJetTemperature = calculation({
  title: 'Temperature of a ceiling jet',
  source: fpetool('3.4', 'Alpert and Ward'),
  equations: ['dT = 6.81 (K Q/r)^(2/3)/z', LAYER_EQUATION],
  notes: CEILING_NOTES,
  example: '--heat-release-rate 1MW --height 4 --radius 3 --ceiling-area 400',
  inputs: { radius: positive('m', 'Distance from the axis of the fire, r'), ...UNDER_CEILING },
  results: AT_CEILING,
  ranges: {
    'r/z above 0.2; nearer, use ceiling-plume-temperature': ({ radius, height }) => radius > 0.2 * height,
    ...BELOW_FLAME_TEMPERATURE,
  },
  compute(input) {
    const rise = (6.81 * ((MIRRORS[input.position] * input.heatReleaseRate) / input.radius) ** (2 / 3)) / input.height;
    return { temperature: input.ambientTemperature + rise, layerTime: layerTime(input) };
  },
});

export const ceilingPlumeTemperature = calculation({
  title: 'Temperature where a plume meets the ceiling',
  source: fpetool('3.5', 'Alpert and Ward'),
  equations: ['dT = 22.2 (K Q)^(2/3)/z^(5/3), within 0.2 z of the axis', LAYER_EQUATION],
  notes: CEILING_NOTES,
  example: '--heat-release-rate 1MW --height 6 --position wall',
  inputs: UNDER_CEILING,
  results: AT_CEILING,
  ranges: BELOW_FLAME_TEMPERATURE,
  compute(input) {
    const rise = (22.2 * (MIRRORS[input.position] * input.heatReleaseRate) ** (2 / 3)) / input.height ** (5 / 3);
    return { temperature: input.ambientTemperature + rise, layerTime: layerTime(input) };
  },
});

export const plumeFillingRate = calculation({
  title: 'Volume of smoke that a plume carries',
  source: fpetool('3.11', 'Zukoski, and Cooper and Stroup'),
  equations: ['V = 2.60 (1 - Xr) Q + 60.5 ((1 - Xr - Xo) Q)^(1/3) z^(5/3), in L/s'],
  notes: [
    'For a steady, upright plume away from walls, in air at 21 C. The signs, which the copy has lost, are those of the energy balance.',
  ],
  example: '--heat-release-rate 2MW --height 10',
  inputs: {
    ...STEADY_FIRE,
    ...CLEAR_HEIGHT,
    ...RADIATIVE,
    lossFraction: share('Share that is neither radiated nor carried up, Xo', { default: 0 }),
  },
  results: { volumeFlow: result('m3/s', 'Flow at that height') },
  check: ({ radiativeFraction, lossFraction }, demand) =>
    demand(radiativeFraction + lossFraction < 1, 'lossFraction', 'and {radiativeFraction} must add to less than 1'),
  ranges: ABOVE_FLAMES,
  compute({ heatReleaseRate, height, radiativeFraction, lossFraction }) {
    const entrained = 60.5 * Math.cbrt((1 - radiativeFraction - lossFraction) * heatReleaseRate) * height ** (5 / 3);
    return { volumeFlow: (2.6 * (1 - radiativeFraction) * heatReleaseRate + entrained) / 1000 };
  },
});
