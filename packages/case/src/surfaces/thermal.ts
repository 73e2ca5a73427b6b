import type { Conduction, Surface, Thermal } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { timeRamp } from '../reading/ramps.ts';
import { KILO, kelvin } from '../units.ts';
import { readLining } from './layers.ts';
import type { Lining } from './layers.ts';
import type { Materials } from './materials.ts';
import { surfaceRamp } from './surface-entry.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

export const DEFAULT_EMISSIVITY = 0.9;

/** s: TAU_EF unless given, so that an external flux comes on at once. */
const EXTERNAL_FLUX_TIME = 0.001;

const SHAPES = { CARTESIAN: 'flat', CYLINDRICAL: 'cylinder', SPHERICAL: 'sphere' } as const;
const BACKINGS = { EXPOSED: 'exposed', VOID: 'void', INSULATED: 'insulated' } as const;

type Heat = Pick<Surface, 'thermal' | 'emissivity' | 'heatTransferCoefficient' | 'convectionLength' | 'gasTemperature' | 'externalFlux'>;

export function readHeat(entry: SurfaceEntry, materials: Materials, settings: SurfaceSettings): Heat {
  const { values } = entry;
  checkConditions(entry);
  const lining = entry.has('MATL_ID') ? readLining(entry, materials, settings.atmosphere.temperature) : undefined;
  const radius = lining?.layers.reduce((sum, layer) => sum + layer.thickness, values.INNER_RADIUS);
  const gasRamp = timeRamp(entry, 'RAMP_TMP_GAS_FRONT', values.RAMP_TMP_GAS_FRONT, settings.ramps) ?? CONSTANT_RAMP;
  const fluxRamp = surfaceRamp(entry, 'EF', { ...settings, timeConstant: EXTERNAL_FLUX_TIME });
  return {
    thermal: lining ? readConduction(entry, lining, settings) : readFixedCondition(entry, settings),
    emissivity: values.ADIABATIC ? 1 : (values.EMISSIVITY ?? lining?.emissivities[0] ?? DEFAULT_EMISSIVITY),
    heatTransferCoefficient: values.HEAT_TRANSFER_COEFFICIENT,
    convectionLength: values.CONVECTION_LENGTH_SCALE ?? (radius && values.GEOMETRY !== 'CARTESIAN' ? 2 * radius : 1),
    gasTemperature: values.TMP_GAS_FRONT === undefined ? undefined : { value: kelvin(values.TMP_GAS_FRONT), ramp: gasRamp },
    externalFlux: values.EXTERNAL_FLUX ? { value: values.EXTERNAL_FLUX * KILO, ramp: fluxRamp } : undefined,
  };
}

/** A face has one thermal condition, and some parameters mean nothing without theirs. */
function checkConditions(entry: SurfaceEntry): void {
  const { ADIABATIC, EMISSIVITY = 1, GEOMETRY } = entry.values;
  const conditions = entry.given('MATL_ID', 'TMP_FRONT', 'NET_HEAT_FLUX', 'CONVECTIVE_HEAT_FLUX');
  const [first, second] = ADIABATIC ? (['ADIABATIC', ...conditions] as const) : conditions;
  if (second) entry.error(second, `${first} together with ${second} is not supported`, 'Give the surface one thermal condition.');
  if (ADIABATIC && EMISSIVITY !== 1) entry.note('EMISSIVITY', 'an ADIABATIC surface has an emissivity of 1, as in FDS');
  if (!entry.sound) return;
  if (!entry.has('TMP_FRONT') && entry.has('RAMP_T')) entry.warning('RAMP_T', 'RAMP_T has no effect without TMP_FRONT');
  if (entry.has('MATL_ID')) return;
  if (GEOMETRY !== 'CARTESIAN') entry.error('GEOMETRY', `GEOMETRY='${GEOMETRY}' without MATL_ID is not supported`);
  for (const name of entry.given('THICKNESS', 'RADIUS', 'MATL_MASS_FRACTION', 'TMP_INNER', 'TMP_BACK', 'TMP_GAS_BACK')) {
    entry.warning(name, `${name} has no effect without MATL_ID`, 'Name the material, if the surface is to conduct heat.');
  }
}

function readFixedCondition(entry: SurfaceEntry, settings: SurfaceSettings): Thermal {
  const { ADIABATIC, NET_HEAT_FLUX, CONVECTIVE_HEAT_FLUX, TMP_FRONT } = entry.values;
  const flux = (value: number) => ({ value: value * KILO, ramp: surfaceRamp(entry, 'Q', settings) });
  if (ADIABATIC) return { kind: 'netFlux', flux: { value: 0, ramp: CONSTANT_RAMP } };
  if (NET_HEAT_FLUX !== undefined) return { kind: 'netFlux', flux: flux(NET_HEAT_FLUX) };
  if (CONVECTIVE_HEAT_FLUX !== undefined) return { kind: 'convectiveFlux', flux: flux(CONVECTIVE_HEAT_FLUX) };
  if (TMP_FRONT === undefined) return ambientWall(settings);
  return { kind: 'temperature', temperature: { value: kelvin(TMP_FRONT), ramp: surfaceRamp(entry, 'T', settings) } };
}

export function ambientWall({ atmosphere }: SurfaceSettings): Thermal {
  return { kind: 'temperature', temperature: { value: atmosphere.temperature, ramp: CONSTANT_RAMP } };
}

function readConduction(entry: SurfaceEntry, { layers, emissivities }: Lining, { atmosphere }: SurfaceSettings): Conduction {
  const { values } = entry;
  const shape = SHAPES[values.GEOMETRY];
  const solidCore = shape !== 'flat' && values.INNER_RADIUS === 0;
  if (solidCore && entry.has('TMP_BACK')) entry.error('TMP_BACK', `a solid ${shape} has no back face`, 'Remove TMP_BACK.');
  if (shape === 'flat' && values.INNER_RADIUS > 0) entry.warning('INNER_RADIUS', 'INNER_RADIUS has no effect on a flat surface');
  return {
    kind: 'conduction',
    layers,
    shape,
    innerRadius: shape === 'flat' ? 0 : values.INNER_RADIUS,
    backing: solidCore ? 'insulated' : BACKINGS[values.BACKING],
    backEmissivity: values.EMISSIVITY_BACK ?? emissivities[emissivities.length - 1],
    backHeatTransferCoefficient: values.HEAT_TRANSFER_COEFFICIENT_BACK ?? values.HEAT_TRANSFER_COEFFICIENT,
    backGasTemperature: kelvin(values.TMP_GAS_BACK) ?? atmosphere.temperature,
    backTemperature: kelvin(values.TMP_BACK),
  };
}
