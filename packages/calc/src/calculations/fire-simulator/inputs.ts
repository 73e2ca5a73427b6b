import { FLASHOVER_TEMPERATURE } from '../../physics/air.ts';
import { amount, choice, list, positive, record, share, temperature, type Values } from '../../table/fields.ts';
import { AMBIENT, FIRE, FIRE_HEIGHT, LININGS, LINK, OPENING, RADIATIVE, ROOM, SPAN } from '../common.ts';

const EVENTS = ['alarm', 'sprinkler', 'flashover'] as const;

export type Event = (typeof EVENTS)[number];

const VENT = {
  ...OPENING,
  opensAt: amount('s', 'It is shut until this time', { optional: true }),
  opensOn: choice(EVENTS, 'It is shut until this event', { optional: true }),
  shutsAt: amount('s', 'It shuts at this time', { optional: true }),
  shutsOn: choice(EVENTS, 'It shuts on this event', { optional: true }),
};

const SPRINKLER = {
  ...LINK,
  speedShare: positive('', 'Share of the speed of the jet that reaches it; 0.5 on a wall', { default: 1, max: 1 }),
  sprayDensity: positive('mm/s', 'w; without it the device only detects', { optional: true }),
};

const ALARM = { radius: LINK.radius, temperatureRise: positive('K', 'Rise of the jet at which it sounds', { default: 13 }) };

const FUEL = {
  area: positive('m2', 'Exposed area'),
  thickness: positive('m', 'It burns for 300 s up to 6.4 mm, for 1200 s below 25.4 mm, and else to the end'),
  place: choice(['floor', 'wall', 'ceiling'], 'The surface that it covers, which takes no heat while it burns', { default: 'floor' }),
};

export const INPUTS = {
  ...ROOM,
  ...LININGS,
  vents: list('vent', VENT, 'Doors and windows', { default: [] }),
  airChanges: amount('1/h', 'Exhaust from the layer, in room volumes of cold air', { default: 0, max: 1000 }),
  fanEfficiency: share("Share of the fan's make-up air that can reach the fire", { default: 0.5 }),
  ...FIRE,
  ...FIRE_HEIGHT,
  ...RADIATIVE,
  heatOfCombustion: positive('kJ/kg', 'Effective heat of combustion, Hc', { default: 17_000 }),
  extinctionArea: amount('m2/kg', 'Extinction by the smoke from each kilogram of fuel', { optional: true }),
  monoxideRatio: amount('', 'Moles of CO for each of CO2, with ample air', { optional: true }),
  starvedMonoxideRatio: amount('', 'The same when oxygen limits the fire', { optional: true }),
  oxygenLimit: amount('%', 'Oxygen below which a cold layer feeds no flame', { default: 10, max: 21 }),
  hotOxygenLimit: amount('%', 'The same at flashover', { default: 2, max: 21 }),
  mostHeatLoss: positive('', 'Cap on the loss to the surfaces, as a share of the convected heat', { optional: true }),
  sprinkler: record(SPRINKLER, 'A sprinkler or heat detector'),
  alarm: record(ALARM, 'A smoke alarm'),
  flashoverTemperature: temperature('Of the layer at flashover', { default: FLASHOVER_TEMPERATURE }),
  fuels: list('fuel', FUEL, 'Surfaces that burn after flashover; without them the history ends there', { default: [] }),
  fuelLoad: positive('kg/m2', 'Fuel that can burn after flashover, for each square metre of floor', { optional: true }),
  heatOfGasification: positive('kJ/kg', 'Of that fuel, Lg', { optional: true }),
  ...AMBIENT,
  ...SPAN,
};

export type Input = Values<typeof INPUTS>;
