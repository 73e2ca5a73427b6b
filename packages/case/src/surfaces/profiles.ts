import { GAS_CONSTANT } from '../model/gases.ts';
import type { Flow, FlowProfile, NearWallModel, Surface } from '../model/index.ts';
import { CONSTANT_RAMP } from '../ramps.ts';
import { kelvin } from '../units.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

const TABLE_NAMES = ['RAMP_V_X', 'RAMP_V_Y', 'RAMP_V_Z'] as const;
const BELONGS_TO = {
  PLE: 'ATMOSPHERIC',
  Z0: 'ATMOSPHERIC',
  VEL_BULK: 'BOUNDARY LAYER',
  RAMP_V_X: 'RAMP',
  RAMP_V_Y: 'RAMP',
  RAMP_V_Z: 'RAMP',
};

/** A surface's flow as it varies over the faces. */
export function shapeFlow(entry: SurfaceEntry, flow: Flow, settings: SurfaceSettings): Pick<Surface, 'flow' | 'profile'> {
  const { PROFILE, VEL_GRAD, MASS_FLUX_VAR } = entry.values;
  for (const name of entry.given('PLE', 'Z0', 'VEL_BULK', ...TABLE_NAMES).filter((each) => entry.sound && BELONGS_TO[each] !== PROFILE)) {
    entry.warning(name, `${name} has no effect without PROFILE='${BELONGS_TO[name]}'`, 'Add that, or remove it.');
  }
  const blown = flow.kind === 'velocity' || flow.kind === 'volumeFlow';
  if (PROFILE && !blown) entry.warning('PROFILE', 'PROFILE has no effect without VEL or VOLUME_FLOW');
  if (MASS_FLUX_VAR && flow.kind !== 'speciesFlux') {
    entry.warning('MASS_FLUX_VAR', 'MASS_FLUX_VAR has no effect without HRRPUA, MLRPUA or MASS_FLUX');
  }
  if (VEL_GRAD !== undefined) {
    if (flow.kind !== 'closed')
      entry.error('VEL_GRAD', 'VEL_GRAD sets the flow through the surface, which has another', 'Remove one of them.');
    return { flow: { kind: 'velocity', rate: { value: 1, ramp: CONSTANT_RAMP } }, profile: { kind: 'gradient', gradient: VEL_GRAD } };
  }
  if (!blown)
    return { flow, profile: MASS_FLUX_VAR && flow.kind === 'speciesFlux' ? { kind: 'random', deviation: MASS_FLUX_VAR } : undefined };
  return {
    flow: entry.values.CONVERT_VOLUME_TO_MASS ? { ...flow, density: nominalDensity(entry, flow, settings) } : flow,
    profile: readProfile(entry, settings),
  };
}

/** kg/m3 of what the surface blows, at its full temperature and the ambient pressure. */
function nominalDensity({ values }: SurfaceEntry, flow: Extract<Flow, { rate: unknown }>, { gases, atmosphere }: SurfaceSettings): number {
  const moles = gases.tracked.map(
    ({ ambientFraction, molarMass }, index) => (flow.massFractions?.[index].value ?? ambientFraction) / molarMass,
  );
  const temperature = kelvin(values.TMP_FRONT) ?? atmosphere.temperature;
  return atmosphere.pressure / (GAS_CONSTANT * temperature * moles.reduce((total, each) => total + each, 0));
}

function readProfile(entry: SurfaceEntry, { ramps }: SurfaceSettings): FlowProfile | undefined {
  const { PROFILE, PLE, Z0, VEL, VEL_BULK, VOLUME_FLOW } = entry.values;
  if (VOLUME_FLOW && (PROFILE === 'ATMOSPHERIC' || PROFILE === 'RAMP')) {
    entry.warning('PROFILE', 'as in FDS, this PROFILE multiplies the mean velocity of VOLUME_FLOW, and so changes the flow', 'Give VEL.');
  }
  switch (PROFILE) {
    case undefined:
      return undefined;
    case 'PARABOLIC':
      return { kind: 'parabolic' };
    case 'ATMOSPHERIC':
      return { kind: 'atmospheric', height: Z0, exponent: PLE };
    case 'RAMP': {
      if (entry.given(...TABLE_NAMES).length === 0) entry.warning('PROFILE', "PROFILE='RAMP' has no ramp", 'Give RAMP_V_X, _Y or _Z.');
      const tables = TABLE_NAMES.map((name) =>
        entry.values[name] === undefined ? undefined : ramps.table(entry, name, entry.values[name]),
      );
      return { kind: 'tables', tables };
    }
    case 'BOUNDARY LAYER': {
      // With a layer of d radii, the mean velocity is 1 - 2 d/3 + d^2/6 of the core's.
      const ratio = (VEL_BULK ?? NaN) / (VEL ?? NaN);
      if (ratio >= 0.5 && ratio <= 1) return { kind: 'boundaryLayer', thickness: 2 - Math.sqrt(6 * ratio - 2) };
      return entry.error('PROFILE', "PROFILE='BOUNDARY LAYER' needs VEL, and a VEL_BULK between half of it and all of it");
    }
  }
}

export function readNearWall(entry: SurfaceEntry, { mode }: SurfaceSettings): NearWallModel | undefined {
  const { NEAR_WALL_TURBULENCE_MODEL, NEAR_WALL_EDDY_VISCOSITY } = entry.values;
  if (mode === 'DNS') {
    entry.warnOfIdle(['NEAR_WALL_TURBULENCE_MODEL', 'NEAR_WALL_EDDY_VISCOSITY'], 'in a DNS');
    return undefined;
  }
  if (NEAR_WALL_EDDY_VISCOSITY !== undefined) entry.warnOfIdle(['NEAR_WALL_TURBULENCE_MODEL'], 'where NEAR_WALL_EDDY_VISCOSITY is given');
  if (NEAR_WALL_EDDY_VISCOSITY !== undefined) return { kind: 'constant', viscosity: NEAR_WALL_EDDY_VISCOSITY };
  return NEAR_WALL_TURBULENCE_MODEL === 'WALE' ? undefined : { kind: 'vanDriest' };
}
