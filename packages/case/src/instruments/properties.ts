// PROP records: the make of a detector or gauge.
import type { Gauge, QuantityOptions, Sensor } from '../model/index.ts';
import { type Context, type Entry, type EntryOf, Input, type Parameter } from '../reading/index.ts';
import { kelvin, KILO } from '../units.ts';
import { PROP } from './tables.ts';

export type Property = EntryOf<typeof PROP>['values'];

export class Properties {
  readonly #entries = new Map<string, EntryOf<typeof PROP>>();
  readonly #defaults: Property;

  constructor({ input, diagnostics }: Context) {
    for (const entry of input.all(PROP)) {
      entry.exclusive('DIAMETER', 'TIME_CONSTANT');
      const { ID, HISTOGRAM, HISTOGRAM_LIMITS: [lowest, highest] = [0, 0] } = entry.values;
      if (HISTOGRAM && !(highest > lowest) && entry.sound) {
        entry.error('HISTOGRAM', 'a histogram needs the range of its bins', 'Add HISTOGRAM_LIMITS=lowest,highest.');
      }
      if (this.#entries.has(ID)) entry.warning('ID', `an earlier &PROP has the ID '${ID}', so this one is never used`, 'Rename it.');
      else this.#entries.set(ID, entry);
    }
    const optional = { ...PROP, parameters: { ...PROP.parameters, ID: { ...PROP.parameters.ID, required: false } } };
    this.#defaults = new Input([], diagnostics).merged(optional).values;
  }

  entry(id: string | undefined): EntryOf<typeof PROP> | undefined {
    return id === undefined ? undefined : this.#entries.get(id);
  }

  /** The values of the PROP that a record names, or the defaults; undefined after an error. */
  find(entry: Pick<Entry<{ PROP_ID: Parameter }>, 'lookUp'>, id: string | undefined): Property | undefined {
    if (id === undefined) return this.#defaults;
    if (!this.#entries.has(id)) entry.lookUp('PROP_ID', id, 'PROP', [...this.#entries.keys()]);
    return this.#entries.get(id)?.values;
  }
}

const fixedCoefficient = ({ HEAT_TRANSFER_COEFFICIENT: given }: Property): number | undefined =>
  given !== undefined && given >= 0 ? given : undefined;

/** What a quantity takes from its PROP. */
export function optionsFromProperty(name: string, property: Property, { atmosphere }: Context): QuantityOptions {
  const gauge = (emissivity: number, temperature = atmosphere.temperature): { gauge: Gauge } => ({
    gauge: { temperature, emissivity, heatTransferCoefficient: fixedCoefficient(property) },
  });
  if (name === 'PRESSURE COEFFICIENT') return { referenceSpeed: property.CHARACTERISTIC_VELOCITY };
  if (name === 'FED') return { activity: property.FED_ACTIVITY as 1 | 2 | 3 };
  if (name === 'ADIABATIC SURFACE TEMPERATURE GAS') return gauge(property.EMISSIVITY);
  if (name === 'RADIATIVE HEAT FLUX GAS') return gauge(property.ID === undefined ? 1 : property.EMISSIVITY);
  return /GAUGE|RADIOMETER/.test(name) ? gauge(property.GAUGE_EMISSIVITY, kelvin(property.GAUGE_TEMPERATURE)) : {};
}

/** The sensor of a quantity that is the state of a piece of hardware, and the reading at which that alarms. */
export function detectorOf(name: string, property: Property, { atmosphere }: Context): { sensor: Sensor; setpoint?: number } | undefined {
  const initialTemperature = kelvin(property.INITIAL_TEMPERATURE) ?? atmosphere.temperature;
  switch (name) {
    case 'LINK TEMPERATURE':
    case 'SPRINKLER LINK TEMPERATURE': {
      const getsWet = name !== 'LINK TEMPERATURE';
      const link = { responseTimeIndex: property.RTI, conduction: getsWet ? property.C_FACTOR : 0, getsWet, initialTemperature };
      return { sensor: { kind: 'link', ...link }, setpoint: property.ACTIVATION_TEMPERATURE };
    }
    case 'CHAMBER OBSCURATION': {
      const entry = { factor: property.ALPHA_E, exponent: property.BETA_E };
      const chamber = { factor: property.LENGTH ?? property.ALPHA_C, exponent: property.BETA_C };
      return { sensor: { kind: 'smokeDetector', entry, chamber }, setpoint: property.ACTIVATION_OBSCURATION };
    }
    case 'THERMOCOUPLE': {
      const bead = {
        diameter: property.DIAMETER,
        timeConstant: property.TIME_CONSTANT,
        emissivity: property.EMISSIVITY,
        heatCapacity: property.DENSITY * property.SPECIFIC_HEAT * KILO,
        heatTransferCoefficient: fixedCoefficient(property),
        initialTemperature,
      };
      return { sensor: { kind: 'thermocouple', bead } };
    }
  }
}
