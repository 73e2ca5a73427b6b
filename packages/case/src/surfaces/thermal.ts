import type { Conduction, Layer, Ramp, Ramped, Surface, Table, Thermal } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { KILO, kelvin } from '../units.ts';
import { readFoliage } from './foliage.ts';
import { readLining } from './layers.ts';
import type { Lining } from './layers.ts';
import type { Materials } from './materials.ts';
import { readReactive } from './reactive.ts';
import { rampedValue, surfaceRamp } from './surface-entry.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

export const DEFAULT_EMISSIVITY = 0.9;

/** s: TAU_EF unless given, so that an external flux comes on at once. */
const EXTERNAL_FLUX_TIME = 0.001;

const SHAPES = { CARTESIAN: 'flat', CYLINDRICAL: 'cylinder', 'INNER CYLINDRICAL': 'bore', SPHERICAL: 'sphere' } as const;
const BACKINGS = { EXPOSED: 'exposed', VOID: 'void', INSULATED: 'insulated' } as const;

const OF_SOLIDS = [
  'MATL_MASS_FRACTION',
  'TMP_INNER',
  'TMP_BACK',
  'RAMP_TMP_BACK',
  'TMP_GAS_BACK',
  'RAMP_TMP_GAS_BACK',
  'RAMP_HEAT_TRANSFER_COEFFICIENT_BACK',
  'INTERNAL_HEAT_SOURCE',
] as const;

type Heat = Pick<Surface, 'thermal' | 'emissivity' | 'initialTemperature' | 'gasTemperature' | 'externalFlux'>;

export function readHeat(entry: SurfaceEntry, all: Materials, settings: SurfaceSettings): Heat {
  const { values } = entry;
  const isOfParticle = settings.ofParticles.includes(values.ID);
  checkConditions(entry, isOfParticle);
  const { materials, foliage } = readFoliage(entry, all, isOfParticle);
  const lining = entry.has('MATL_ID') ? readLining(entry, materials, settings.atmosphere.temperature) : undefined;
  const fluxRamp = (): Ramp => surfaceRamp(entry, 'EF', { ...settings, timeConstant: () => EXTERNAL_FLUX_TIME });
  // Vegetation has no face that could reflect.
  const emissivities = lining?.emissivities.map((own, layer) => (foliage && layer === 0 ? 1 : own)) ?? [];
  const reactive = lining && readReactive(entry, lining.layers, materials, isOfParticle);
  return {
    thermal: lining
      ? {
          ...readConduction(entry, { ...lining, emissivities }, settings),
          reactive: reactive && foliage ? { ...reactive, foliage, isTranslucent: true, fixedEmissivity: true } : reactive,
        }
      : readFixedCondition(entry, settings),
    emissivity: values.ADIABATIC ? 1 : (values.EMISSIVITY ?? emissivities[0] ?? DEFAULT_EMISSIVITY),
    initialTemperature: kelvin(values.TMP_FRONT_INITIAL),
    gasTemperature: rampedValue(entry, 'TMP_GAS_FRONT', kelvin(values.TMP_GAS_FRONT), settings),
    externalFlux: values.EXTERNAL_FLUX ? { value: values.EXTERNAL_FLUX * KILO, ramp: fluxRamp() } : undefined,
  };
}

/** A face has one thermal condition, which TMP_FRONT may join, and some parameters mean nothing without theirs. */
function checkConditions(entry: SurfaceEntry, isOfParticle: boolean): void {
  const { ADIABATIC, EMISSIVITY = 1, GEOMETRY } = entry.values;
  const conditions = entry.given('MATL_ID', 'NET_HEAT_FLUX', 'CONVECTIVE_HEAT_FLUX');
  const [first, second] = ADIABATIC ? (['ADIABATIC', ...conditions] as const) : conditions;
  if (second) entry.error(second, `${first} and ${second} cannot both be given on &SURF`, 'Give the surface one thermal condition.');
  entry.exclusive('NET_HEAT_FLUX', 'TMP_FRONT');
  if (ADIABATIC && EMISSIVITY !== 1) entry.note('EMISSIVITY', 'an ADIABATIC surface has an emissivity of 1, as in FDS');
  if (!entry.sound) return;
  if (ADIABATIC && entry.has('TMP_FRONT')) entry.warning('TMP_FRONT', 'TMP_FRONT has no effect on an ADIABATIC surface');
  if (!entry.has('TMP_FRONT') && entry.has('RAMP_T')) entry.warning('RAMP_T', 'RAMP_T has no effect without TMP_FRONT');
  if (entry.has('MATL_ID')) return;
  if (entry.has('RAMP_T_I')) entry.error('RAMP_T_I', 'RAMP_T_I needs a solid', 'Give MATL_ID and THICKNESS.');
  for (const name of [
    ...(GEOMETRY === 'CARTESIAN' && !isOfParticle ? entry.given('THICKNESS', 'RADIUS') : []),
    ...entry.given(...OF_SOLIDS),
  ]) {
    const darkens = (name === 'THICKNESS' || name === 'RADIUS') && !entry.has('EMISSIVITY') && !entry.written.ADIABATIC;
    const message = `${name} has no effect without MATL_ID${darkens ? '; in FDS 6.9.1 it makes the emissivity 0' : ''}`;
    entry.warning(name, message, 'Name the material, if the surface is to conduct heat.');
  }
}

function frontTemperatureOf(entry: SurfaceEntry, settings: SurfaceSettings): Ramped | undefined {
  const { TMP_FRONT } = entry.values;
  return TMP_FRONT === undefined ? undefined : { value: kelvin(TMP_FRONT), ramp: surfaceRamp(entry, 'T', settings) };
}

function readFixedCondition(entry: SurfaceEntry, settings: SurfaceSettings): Thermal {
  const { ADIABATIC, NET_HEAT_FLUX, CONVECTIVE_HEAT_FLUX } = entry.values;
  const flux = (value: number) => ({ value: value * KILO, ramp: surfaceRamp(entry, 'Q', settings) });
  if (ADIABATIC) return { kind: 'netFlux', flux: { value: 0, ramp: CONSTANT_RAMP } };
  if (NET_HEAT_FLUX !== undefined) return { kind: 'netFlux', flux: flux(NET_HEAT_FLUX) };
  const temperature = frontTemperatureOf(entry, settings);
  if (CONVECTIVE_HEAT_FLUX !== undefined)
    return { kind: 'convectiveFlux', flux: flux(CONVECTIVE_HEAT_FLUX), frontTemperature: temperature };
  return temperature ? { kind: 'temperature', temperature } : ambientWall(settings);
}

export function ambientWall({ atmosphere }: SurfaceSettings): Thermal {
  return { kind: 'temperature', temperature: { value: atmosphere.temperature, ramp: CONSTANT_RAMP }, ambient: true };
}

function readInitialProfile(entry: SurfaceEntry, { ramps }: SurfaceSettings): Table | undefined {
  const id = entry.values.RAMP_T_I;
  if (id === undefined) return undefined;
  for (const name of entry.given('TMP_INNER', 'TMP_FRONT_INITIAL')) entry.exclusive('RAMP_T_I', name);
  const table = ramps.table(entry, 'RAMP_T_I', id);
  const temperatures = table?.values.map((celsius) => kelvin(celsius));
  if (temperatures?.some((value) => value <= 0)) return entry.error('RAMP_T_I', 'the values of RAMP_T_I must be above -273.15 C');
  return table && temperatures && { arguments: table.arguments, values: temperatures };
}

function readConduction(entry: SurfaceEntry, { layers, emissivities }: Lining, settings: SurfaceSettings): Conduction {
  const { values } = entry;
  const shape = SHAPES[values.GEOMETRY];
  const solidCore = shape !== 'flat' && values.INNER_RADIUS === 0;
  if (solidCore && entry.has('TMP_BACK')) entry.error('TMP_BACK', `a solid ${shape} has no back face`, 'Remove TMP_BACK.');
  if (shape === 'flat' && values.INNER_RADIUS > 0) entry.warning('INNER_RADIUS', 'INNER_RADIUS has no effect on a flat surface');
  // As in FDS, TMP_INNER overrules the temperature at which a face is held.
  const held = (name: 'TMP_FRONT' | 'TMP_BACK', given: Ramped | undefined, { initialTemperature }: Layer): Ramped | undefined => {
    if (!given || !entry.has('TMP_INNER')) return given;
    if (given.value !== initialTemperature) {
      entry.warning(name, `TMP_INNER overrules ${name}, as in FDS: the face is held at TMP_INNER`, 'Use RAMP_T_I for the initial state.');
    }
    return { value: initialTemperature, ramp: CONSTANT_RAMP };
  };
  const backCoefficient = values.HEAT_TRANSFER_COEFFICIENT_BACK ?? values.HEAT_TRANSFER_COEFFICIENT;
  const ambient = { value: settings.atmosphere.temperature, ramp: CONSTANT_RAMP };
  return {
    kind: 'conduction',
    layers,
    shape,
    innerRadius: shape === 'flat' ? 0 : values.INNER_RADIUS,
    backing: solidCore ? 'insulated' : BACKINGS[values.BACKING],
    backEmissivity: values.EMISSIVITY_BACK ?? emissivities[emissivities.length - 1],
    fixedOnBack: { emissivity: entry.has('EMISSIVITY_BACK'), coefficient: entry.has('HEAT_TRANSFER_COEFFICIENT_BACK') },
    backHeatTransferCoefficient: rampedValue(entry, 'HEAT_TRANSFER_COEFFICIENT_BACK', backCoefficient, settings),
    backGasTemperature: rampedValue(entry, 'TMP_GAS_BACK', kelvin(values.TMP_GAS_BACK), settings) ?? ambient,
    frontTemperature: held('TMP_FRONT', frontTemperatureOf(entry, settings), layers[0]),
    backTemperature: held('TMP_BACK', rampedValue(entry, 'TMP_BACK', kelvin(values.TMP_BACK), settings), layers[layers.length - 1]),
    initialProfile: readInitialProfile(entry, settings),
  };
}
