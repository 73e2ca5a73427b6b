// Inputs that many calculations share.
import type { Opening } from '../physics/openings.ts';
import type { Span } from '../physics/numerics.ts';
import type { Demand } from '../table/calculation.ts';
import { amount, fire, list, positive, result, share, temperature } from '../table/fields.ts';

export const fpetool = (section: string, origin?: string): string =>
  `FPEtool 3.2 (NISTIR 5486-1), section ${section}${origin ? `, after ${origin}` : ''}`;

export const AMBIENT = { ambientTemperature: temperature('Of the air and walls before the fire', { default: 21, max: 100 }) };
export const STEADY_FIRE = { heatReleaseRate: positive('kW', 'Heat release rate, Q') };
export const FIRE = { fire: fire('Heat release rate against time, Q') };
export const RADIATIVE = {
  radiativeFraction: share('Share of the heat release that the flames radiate, Xr', { default: 0.35, max: 0.99 }),
};
export const FIRE_HEIGHT = { fireHeight: amount('m', 'Height of the base of the flames above the floor', { default: 0 }) };

export const PLAN = { length: positive('m', 'Length of the room'), width: positive('m', 'Width of the room') };
export const ROOM = { ...PLAN, height: positive('m', 'Height of the room, H') };

export interface Room {
  readonly length: number;
  readonly width: number;
  readonly height: number;
}

export const floorArea = ({ length, width }: Room): number => length * width;
export const perimeter = ({ length, width }: Room): number => 2 * (length + width);
/** m2 of the floor, ceiling and walls. */
export const surfaceArea = (room: Room): number => 2 * floorArea(room) + perimeter(room) * room.height;

export const OPENING = {
  width: positive('m', 'Width'),
  height: positive('m', 'Height from sill to head'),
  sill: amount('m', 'Height of the sill above the floor', { default: 0 }),
};
export const VENTS = { vents: list('vent', OPENING, 'Doors and windows that are open') };

/** Sums such as 0.1 + 2.3 may pass the ceiling by rounding alone. */
export const fitsUnder = ({ sill, height }: Opening, ceiling: number): boolean => sill + height <= ceiling * (1 + 1e-9);

export function checkVents(room: Room & { readonly vents: readonly Opening[] }, demand: Demand): void {
  room.vents.forEach((vent, index) => demand(fitsUnder(vent, room.height), ['vents', index], 'reaches above the ceiling'));
  const area = room.vents.reduce((total, { width, height }) => total + width * height, 0);
  demand(area < perimeter(room) * room.height, 'vents', 'must leave some of the walls');
}

export const LAYER = {
  conductivity: positive('W/m/K', 'Thermal conductivity, k'),
  density: positive('kg/m3', 'Density, rho'),
  specificHeat: positive('kJ/kg/K', 'Specific heat, c'),
  thickness: positive('m', 'Thickness, d'),
};

export const LININGS = {
  wallLayers: list('wall', LAYER, 'Layers of the walls, from the room outwards', { most: 5 }),
  ceilingLayers: list('ceiling', LAYER, 'Layers of the ceiling, if it differs from the walls', { most: 5, default: [] }),
};

export const ceilingOf = <T>({ wallLayers, ceilingLayers }: { wallLayers: readonly T[]; ceilingLayers: readonly T[] }): readonly T[] =>
  ceilingLayers.length > 0 ? ceilingLayers : wallLayers;

export const LONGEST_RUN = 86_400;
const MOST_ROWS = 100_000;

export const SPAN = {
  duration: positive('s', 'Time to follow', { default: 600, max: LONGEST_RUN }),
  interval: positive('s', 'Time between rows', { default: 30 }),
};

export function checkSpan({ duration, interval }: Span, demand: Demand): void {
  demand(duration / interval <= MOST_ROWS, 'interval', `gives more than ${MOST_ROWS} rows`);
}

export const TIME = { time: result('s', 'Time') };
export const RATE = { heatReleaseRate: result('kW', 'Heat release rate') };
export const INTERFACE = { interfaceHeight: result('m', 'Height of the underside of the smoke above the floor') };
export const LAYER_TEMPERATURE = { temperature: result('C', 'Mean temperature of the smoke layer') };

export const LINK = {
  radius: amount('m', 'Distance from the axis of the fire, r'),
  responseTimeIndex: amount('m^0.5.s^0.5', 'Response time index, RTI'),
  activationTemperature: temperature('Temperature at which it operates'),
};

/** For a model with one uniform layer. */
export const COMPACT_ROOM = {
  'a floor no more than 10 times as long as wide': ({ length, width }: Room) => Math.max(length / width, width / length) <= 10,
  'a room no taller than it is wide': ({ length, width, height }: Room) => height <= Math.min(length, width),
};
