// The air at head height in each room, from the files of a zone run or of a field run.
import { didYouMean, ZERO_CELSIUS } from '@firemesh/case/reading';
import { emission } from '@firemesh/formulas';
import { writeRecord } from '@firemesh/namelist';
import { type Activation, type Column, type Device, interpolate } from '@firemesh/readers';

const DETECTING = /(LINK TEMPERATURE|OBSCURATION|ASPIRATION)$/;

/** In C, kW/m2 and 1/m; the gases are volume fractions. */
export type Air = Readonly<Record<keyof typeof DEVICES, number>>;

/** What a field run must measure: the end of the device's ID, its quantity and species, and its unit. */
const DEVICES = {
  temperature: ['temperature', 'TEMPERATURE', undefined, 'C'],
  radiation: ['radiation', 'INTEGRATED INTENSITY', undefined, 'kW/m2'],
  extinction: ['extinction', 'EXTINCTION COEFFICIENT', undefined, '1/m'],
  oxygen: ['O2', 'VOLUME FRACTION', 'OXYGEN', 'mol/mol'],
  carbonDioxide: ['CO2', 'VOLUME FRACTION', 'CARBON DIOXIDE', 'mol/mol'],
  carbonMonoxide: ['CO', 'VOLUME FRACTION', 'CARBON MONOXIDE', 'mol/mol'],
  hydrogenCyanide: ['HCN', 'VOLUME FRACTION', 'HYDROGEN CYANIDE', 'mol/mol'],
} as const;

export const CLEAR_AIR: Air = {
  temperature: 20,
  radiation: 0,
  extinction: 0,
  oxygen: 0.209,
  carbonDioxide: 0,
  carbonMonoxide: 0,
  hydrogenCyanide: 0,
};

export const breathingDevices = (room: string, XYZ: readonly number[]): string[] =>
  Object.values(DEVICES).map(([ending, QUANTITY, SPEC_ID]) => writeRecord('DEVC', { ID: `${room} ${ending}`, XYZ, QUANTITY, SPEC_ID }));

export interface Lack {
  readonly message: string;
  readonly hint?: string;
}

export interface FireRun {
  /** s */
  readonly end: number;
  /** When each detector that has activated did so. */
  readonly alarms: ReadonlyMap<string, number>;
  /** All that a person may name as an alarm, and those of them that sense a fire. */
  readonly devices: readonly string[];
  readonly detectors: readonly string[];
  airIn(room: string, headHeight: number): ((time: number) => Air) | Lack;
}

/** Several devices may share an ID, and one may trip more than once. */
const earliestOf = (trips: readonly { id: string; time: number }[]): Map<string, number> =>
  new Map(trips.toSorted((a, b) => b.time - a.time).map(({ id, time }) => [id, time]));

/** A head is in one layer or the other. The upper radiates as a black body, whatever its depth, which errs on the safe side. */
export function zoneFire(compartments: readonly Column[], devices: readonly Column[]): FireRun {
  const times = compartments[0].values;
  const rooms = compartments.filter(({ name }) => /^ULT_\d+$/.test(name));
  const sensors = devices.filter(({ name }) => name.startsWith('SENSACT_'));
  const trips = sensors.flatMap(({ owner, values }) =>
    values.includes(1) ? { id: owner!, time: devices[0].values[values.indexOf(1)] } : [],
  );
  return {
    end: times.at(-1)!,
    devices: sensors.map(({ owner }) => owner!),
    detectors: sensors.map(({ owner }) => owner!),
    alarms: earliestOf(trips),
    airIn(room, headHeight) {
      const number = rooms.find(({ owner }) => owner === room)?.name.slice(3);
      if (!number)
        return {
          message: `the run has no compartment '${room}'`,
          hint: didYouMean(
            room,
            rooms.map(({ owner }) => owner!),
          ),
        };
      const own = new Map(
        compartments.flatMap(({ name, values }) => (name.endsWith(number) ? [[name.slice(0, -number.length), values]] : [])),
      );
      const missing = ['ULOD', 'ULO2', 'ULCO2', 'ULCO', 'ULHCN'].find((name) => !own.has(name));
      if (missing) return { message: `the run has no column ${missing}${number}` };
      return (time) => {
        const layer = own.has('HGT') && interpolate(times, own.get('HGT')!, time) > headHeight ? 'LL' : 'UL';
        const read = (name: string, start = layer): number => interpolate(times, own.get(start + name)!, time);
        return {
          ...{ temperature: read('T'), radiation: emission(read('T', 'UL') + ZERO_CELSIUS) / 1000, extinction: Math.LN10 * read('OD') },
          ...{
            oxygen: read('O2') / 100,
            carbonDioxide: read('CO2') / 100,
            carbonMonoxide: read('CO') / 100,
            hydrogenCyanide: read('HCN') / 100,
          },
        };
      };
    },
  };
}

/**
 * The devices stand at head height already. A small sphere gets a quarter of the integrated intensity. `placed` are those of CHID.smv,
 * which has their quantities.
 */
export function fieldFire(devices: readonly Column[], activations: readonly Activation[], placed: readonly Device[] = []): FireRun {
  const times = devices[0].values;
  const tripped = activations.filter(({ state }) => state);
  return {
    end: times.at(-1)!,
    devices: [...devices.map(({ name }) => name), ...[...placed, ...tripped].map(({ id }) => id)],
    // Anything else that trips, such as a thermocouple that breaks a window, is no alarm unless a person names it.
    detectors: [
      ...placed.flatMap(({ id, quantity }) => (DETECTING.test(quantity) ? id : [])),
      ...devices.flatMap(({ name, unit }) => (unit === '%/m' ? name : [])),
    ],
    alarms: earliestOf(tripped),
    airIn(room) {
      const series = Object.entries(DEVICES).map(([key, [ending, , , unit]]) => {
        const id = `${room} ${ending}`;
        return { key, id, unit, values: devices.find((column) => column.name === id && column.unit === unit)?.values };
      });
      const missing = series.find(({ key, values }) => (values ? values.some(Number.isNaN) : key !== 'hydrogenCyanide'));
      if (missing)
        return {
          message: `the run has no device '${missing.id}' in ${missing.unit}`,
          hint: 'With --devices, the records to add to its input are printed.',
        };
      return (time) => {
        const air = Object.fromEntries(
          series.map(({ key, values }) => [key, values ? Math.max(interpolate(times, values, time), 0) : 0]),
        ) as Air;
        return { ...air, radiation: air.radiation / 4 };
      };
    },
  };
}
