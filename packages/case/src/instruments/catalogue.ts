// The output quantities of FDS 6.9.1, with the units and short names of its files.
import type { Axis } from '../model/basics.ts';
import { AXES } from '../reading/boxes.ts';
import { MAP_QUANTITIES, PARTICLE_QUANTITIES, SPRAY_QUANTITIES, WETTING_QUANTITIES } from './particle-catalogue.ts';

export interface Listing {
  readonly unit: string;
  readonly shortName: string;
  /** Whether it takes SPEC_ID. 'smoke' is soot unless another species is named. */
  readonly species?: 'optional' | 'required' | 'smoke';
  readonly faceAxis?: Axis;
}

const listing = (unit: string, shortName: string, species?: Listing['species'], faceAxis?: Axis): Listing => ({
  unit,
  shortName,
  species,
  faceAxis,
});

function alongAxes<Stem extends string>(stem: Stem, entry: (axis: Axis) => Listing) {
  return Object.fromEntries(AXES.map((axis) => [`${stem}${'XYZ'[axis]}`, entry(axis)])) as Record<`${Stem}${'X' | 'Y' | 'Z'}`, Listing>;
}

const onFaces = <Stem extends string>(stem: Stem, unit: string, shortName: (axis: Axis) => string, species?: Listing['species']) =>
  alongAxes(stem, (axis) => listing(unit, shortName(axis), species, axis));

/** Functions of a cell: for devices and slices. */
export const GAS_QUANTITIES = {
  TEMPERATURE: listing('C', 'temp'),
  DENSITY: listing('kg/m3', 'rho', 'optional'),
  'U-VELOCITY': listing('m/s', 'U-VEL', undefined, 0),
  'V-VELOCITY': listing('m/s', 'V-VEL', undefined, 1),
  'W-VELOCITY': listing('m/s', 'W-VEL', undefined, 2),
  VELOCITY: listing('m/s', 'vel'),
  'CELL U': listing('m/s', 'u_p'),
  'CELL V': listing('m/s', 'v_p'),
  'CELL W': listing('m/s', 'w_p'),
  'ORIENTED VELOCITY': listing('m/s', 'vel'),
  'KINETIC ENERGY': listing('m2/s2', 'ke'),
  'RESOLVED KINETIC ENERGY': listing('m2/s2', 'k_res'),
  DIVERGENCE: listing('1/s', 'div'),
  PRESSURE: listing('Pa', 'pres'),
  'BACKGROUND PRESSURE': listing('Pa', 'pbar'),
  'ABSOLUTE PRESSURE': listing('Pa', 'P_abs'),
  'PRESSURE ZONE': listing('', 'zone'),
  H: listing('(m/s)^2', 'head'),
  HRRPUV: listing('kW/m3', 'hrrpuv'),
  'HRRPUV REAC': listing('kW/m3', 'hrrpuv'),
  CHI_R: listing('kW/kW', 'chi_r'),
  VISCOSITY: listing('kg/m/s', 'mu eff'),
  'KINEMATIC VISCOSITY': listing('m2/s', 'nu eff'),
  'MOLECULAR VISCOSITY': listing('kg/m/s', 'mu dns'),
  'MOLECULAR WEIGHT': listing('g/mol', 'MW'),
  'SPECIFIC HEAT': listing('kJ/kg/K', 'c_p'),
  'SPECIFIC ENTHALPY': listing('kJ/kg', 'h'),
  ENTHALPY: listing('kJ/m3', 'H'),
  'SPECIFIC SENSIBLE ENTHALPY': listing('kJ/kg', 'h_s'),
  'SENSIBLE ENTHALPY': listing('kJ/m3', 'H_s'),
  'MASS FRACTION': listing('kg/kg', 'Y', 'required'),
  'VOLUME FRACTION': listing('mol/mol', 'X', 'required'),
  'AEROSOL VOLUME FRACTION': listing('', 'f_v', 'required'),
  'SUM LUMPED MASS FRACTIONS': listing('', 'sum Z'),
  'SUM PRIMITIVE MASS FRACTIONS': listing('', 'sum Y'),
  'RELATIVE HUMIDITY': listing('%', 'humid'),
  ...onFaces('MASS FLUX ', 'kg/s/m2', (axis) => `${'uvw'[axis]}*rho*Y`, 'optional'),
  ...onFaces('ADVECTIVE MASS FLUX ', 'kg/s/m2', (axis) => `rho*Z*${'uvw'[axis]}`, 'optional'),
  ...onFaces('DIFFUSIVE MASS FLUX ', 'kg/s/m2', (axis) => `rho*D*dZ/d${'xyz'[axis]}`, 'optional'),
  ...onFaces('TOTAL MASS FLUX ', 'kg/s/m2', (axis) => `rho*(Z*${'uvw'[axis]} + D*dZ/d${'xyz'[axis]})`, 'optional'),
  ...onFaces('ENTHALPY FLUX ', 'kW/m2', () => 'hflux'),
  'EXTINCTION COEFFICIENT': listing('1/m', 'ext_coef', 'smoke'),
  'OPTICAL DENSITY': listing('1/m', 'OD', 'smoke'),
  VISIBILITY: listing('m', 'VIS', 'smoke'),
  FIC: listing('', 'fic'),
  'INTERNAL ENERGY': listing('kJ/m3', 'U'),
  'SPECIFIC INTERNAL ENERGY': listing('kJ/kg', 'u'),
  'IDEAL GAS PRESSURE': listing('Pa', 'pbar'),
  'POTENTIAL TEMPERATURE': listing('K', 'theta'),
  'WIND CHILL INDEX': listing('C', 'WCI'),
  'MACH NUMBER': listing('', 'c'),
  CONDUCTIVITY: listing('W/m/K', 'k'),
  DIFFUSIVITY: listing('m^2/s', 'D', 'optional'),
  'SUM LUMPED VOLUME FRACTIONS': listing('', 'sum X'),
  HS: listing('m2/s2', 'hs'),
  ...onFaces('DHD', 'm/s2', (axis) => `dHd${'xyz'[axis]}`),
  ...onFaces('F_', 'm/s2', (axis) => `f_${'xyz'[axis]}`),
  C_SMAG: listing('', 'c_smag'),
  'RADIAL VELOCITY': listing('m/s', 'U_R'),
  ...alongAxes('VORTICITY ', (axis) => listing('1/s', `vort_${'xyz'[axis]}`)),
  ...alongAxes('STRAIN RATE ', (axis) => listing('1/s', `strain_${'xyz'[axis]}`)),
  'STRAIN RATE': listing('1/s', '|S|'),
  'Q CRITERION': listing('1/s2', 'Qcr'),
  'DISSIPATION RATE': listing('m2/s3', 'epsilon'),
  'KOLMOGOROV LENGTH SCALE': listing('m', 'eta'),
  'CELL REYNOLDS NUMBER': listing('', 'dx/eta'),
  'SUBGRID KINETIC ENERGY': listing('m2/s2', 'k_sgs'),
  'WAVELET ERROR': listing('', 'wem'),
  CFL: listing('', 'CFL'),
  VN: listing('', 'VN'),
  'DIVERGENCE ERROR': listing('1/s', 'div_err'),
  'PRESSURE POISSON RESIDUAL': listing('1/s2', 'pp_res'),
  'CELL INDEX I': listing('', 'i'),
  'CELL INDEX J': listing('', 'j'),
  'CELL INDEX K': listing('', 'k'),
  'MIXTURE FRACTION': listing('kg/kg', 'Z'),
  'MIXING TIME': listing('s', 'mix'),
  'COMBUSTION EFFICIENCY': listing('', 'eta'),
  'UNMIXED FRACTION': listing('', 'zeta'),
  EXTINCTION: listing('', 'extinct'),
  'CHEMISTRY SUBITERATIONS': listing('', 'chem it'),
  'REAC SOURCE TERM': listing('kg/m3/s', 'reac source', 'required'),
  'EFFECTIVE FLAME TEMPERATURE': listing('C', 'temp'),
  'RTE SOURCE CORRECTION FACTOR': listing('', 'C'),
  'INTEGRATED INTENSITY': listing('kW/m2', 'U'),
  'ABSORPTION COEFFICIENT': listing('1/m', 'kappa'),
  'RADIATION LOSS': listing('kW/m3', 'loss'),
  ...MAP_QUANTITIES,
};

/** Functions of a wall face: for devices and boundary files. */
export const WALL_QUANTITIES = {
  'WALL TEMPERATURE': listing('C', 'temp'),
  'BACK WALL TEMPERATURE': listing('C', 'back'),
  'GAS TEMPERATURE': listing('C', 'temp'),
  'GAS DENSITY': listing('kg/m3', 'rho'),
  'ADIABATIC SURFACE TEMPERATURE': listing('C', 'AST'),
  'TOTAL HEAT FLUX': listing('kW/m2', 'net'),
  'CONVECTIVE HEAT FLUX': listing('kW/m2', 'con'),
  'RADIATIVE HEAT FLUX': listing('kW/m2', 'rad'),
  'INCIDENT HEAT FLUX': listing('kW/m2', 'in_flux'),
  'GAUGE HEAT FLUX': listing('kW/m2', 'gauge'),
  'CONVECTIVE HEAT FLUX GAUGE': listing('kW/m2', 'g_con'),
  RADIOMETER: listing('kW/m2', 'radio'),
  'HEAT TRANSFER COEFFICIENT': listing('W/m2/K', 'h'),
  EMISSIVITY: listing('', 'emiss'),
  'NORMAL VELOCITY': listing('m/s', 'vel'),
  'MASS FLUX': listing('kg/s/m2', 'mass_flux', 'optional'),
  'MASS FLUX WALL': listing('kg/s/m2', 'mflux', 'optional'),
  'TOTAL MASS FLUX WALL': listing('kg/s/m2', 'mflux_wall', 'optional'),
  'ENTHALPY FLUX WALL': listing('kW/m2', 'hf'),
  'BURNING RATE': listing('kg/m2/s', 'burn'),
  HRRPUA: listing('kW/m2', 'hrrpua'),
  'FRICTION VELOCITY': listing('m/s', 'u_tau'),
  'VISCOUS WALL UNITS': listing('', 'y+'),
  'VISCOUS STRESS WALL': listing('N/m2', 'tau_w'),
  'WALL VISCOSITY': listing('kg/m/s', 'mu_w'),
  'WALL PRESSURE': listing('N/m2', 'p_n'),
  'PRESSURE COEFFICIENT': listing('', 'c_p'),
  'VELOCITY ERROR': listing('m/s', 'verr'),
  'CONVECTIVE HEAT TRANSFER REGIME': listing('', '1=N,2=F,3=I,4=R'),
  'EFFECTIVE HEAT TRANSFER COEFFICIENT': listing('W/m2/K', 'h_eff'),
  'WALL THICKNESS': listing('m', 'thick'),
  'SURFACE DENSITY': listing('kg/m2', 'dens'),
  'WALL ENTHALPY': listing('kJ', 'h_w'),
  SUBSTEPS: listing('', 'sub'),
  'NORMALIZED MASS': listing('g/g', 'norm mass'),
  'NORMALIZED MASS LOSS RATE': listing('1/s', 'norm mlr', 'optional'),
  'NORMALIZED HEAT RELEASE RATE': listing('W/g', 'norm hrr'),
  'NORMALIZED HEATING RATE': listing('W/g', 'norm heat'),
  'SURFACE DEPOSITION': listing('kg/m2', 'dep', 'required'),
  'DEPOSITION VELOCITY': listing('m/s', 'vdep', 'optional'),
  'REFERENCE HEAT FLUX': listing('kW/m2', 'qref'),
  'CONDENSATION HEAT FLUX': listing('kW/m2', 'cond'),
  ...WETTING_QUANTITIES,
};

/** Functions of the depth in a conducting wall: for point devices and profiles. */
export const DEPTH_QUANTITIES = {
  'INSIDE WALL TEMPERATURE': listing('C', 'inside'),
  'INSIDE WALL DEPTH': listing('m', 'depth'),
  'SOLID DENSITY': listing('kg/m3', 'rho_s'),
  'SOLID CONDUCTIVITY': listing('W/m/K', 'k_s'),
  'SOLID SPECIFIC HEAT': listing('kJ/kg/K', 'cp_s'),
  'SOLID ENTHALPY': listing('kJ/m3', 'H_s'),
  'SOLID MASS FRACTION': listing('kg/kg', 'Y_alpha'),
};

/** What only a device can read. */
export const DEVICE_QUANTITIES = {
  TIME: listing('s', 't'),
  'TIME STEP': listing('s', 'dt'),
  ITERATION: listing('', 'step'),
  'CPU TIME': listing('s', 't_cpu'),
  'WALL CLOCK TIME': listing('s', 't_wall'),
  'WALL CLOCK TIME ITERATIONS': listing('s', 't_wall_it'),
  RAM: listing('MB', 'RAM'),
  'PRESSURE ITERATIONS': listing('', 'its'),
  'RANDOM NUMBER': listing('', 'random'),
  'CFL MAX': listing('', 'CFL'),
  'VN MAX': listing('', 'VN'),
  HRRPUL: listing('kW/m', 'hrrpul'),
  RHRRPUL: listing('kW/m', 'rhrrpul'),
  CONTROL: listing('', 'state'),
  'CONTROL VALUE': listing('', 'output'),
  ...DEPTH_QUANTITIES,
  'MAXIMUM VELOCITY ERROR': listing('m/s', 'vel err'),
  'LAYER HEIGHT': listing('m', 'layer'),
  'UPPER TEMPERATURE': listing('C', 'u-tmp'),
  'LOWER TEMPERATURE': listing('C', 'l-tmp'),
  FED: listing('', 'fed'),
  THERMOCOUPLE: listing('C', 'tc'),
  'LINK TEMPERATURE': listing('C', 'link'),
  'SPRINKLER LINK TEMPERATURE': listing('C', 'link'),
  'ACTUATED SPRINKLERS': listing('', 'act'),
  'CHAMBER OBSCURATION': listing('%/m', 'obs', 'smoke'),
  'PATH OBSCURATION': listing('%', 'total obs', 'smoke'),
  ASPIRATION: listing('%/m', 'obs'),
  'FIRE DEPTH': listing('m', 'f_d'),
  TRANSMISSION: listing('%/m', 'trans', 'smoke'),
  'RADIATIVE HEAT FLUX GAS': listing('kW/m2', 'rad'),
  RADIANCE: listing('kW/m2/sr', 'rad'),
  'RADIOMETER GAS': listing('kW/m2', 'radio'),
  'GAUGE HEAT FLUX GAS': listing('kW/m2', 'gauge'),
  'ADIABATIC SURFACE TEMPERATURE GAS': listing('C', 'AST'),
  ...SPRAY_QUANTITIES,
  ...PARTICLE_QUANTITIES,
};

const ofGas = (prefix: string): Record<string, Listing> => ({
  [`${prefix} DENSITY`]: listing('kg/m3', 'rho'),
  [`${prefix} TEMPERATURE`]: listing('C', 'temp'),
  [`${prefix} MASS FRACTION`]: listing('kg/kg', 'Y', 'required'),
  [`${prefix} VOLUME FRACTION`]: listing('mol/mol', 'X', 'required'),
});

export const NETWORK_QUANTITIES: Readonly<Record<string, Listing>> = {
  ...ofGas('DUCT'),
  ...ofGas('DUCT CELL'),
  ...ofGas('NODE'),
  'DUCT VELOCITY': listing('m/s', 'vel'),
  'DUCT VOLUME FLOW': listing('m3/s', 'vflow'),
  'DUCT MASS FLOW': listing('kg/s', 'mflow'),
  'DUCT ENTHALPY FLOW': listing('kW', 'hflow'),
  'DUCT LOSS': listing('', 'loss'),
  'FAN PRESSURE': listing('Pa', 'fan'),
  'AIRCOIL HEAT EXCHANGE': listing('kW', 'coil'),
  'NODE PRESSURE': listing('Pa', 'pres'),
  'NODE PRESSURE DIFFERENCE': listing('Pa', 'dp'),
  'NODE ENTHALPY': listing('kJ/kg', 'h'),
  'NODE SENSIBLE ENTHALPY': listing('kJ/kg', 'h_s'),
  'FILTER LOADING': listing('kg', 'loading', 'required'),
  'FILTER LOSS': listing('', 'loss'),
};

export const LISTINGS: ReadonlyMap<string, Listing> = new Map(
  Object.entries({ ...GAS_QUANTITIES, ...WALL_QUANTITIES, ...DEVICE_QUANTITIES, ...NETWORK_QUANTITIES }),
);

const withAxes = (...stems: string[]): string[] => stems.flatMap((stem) => ['X', 'Y', 'Z'].map((axis) => `${stem}${axis}`));
const prefixed = (prefix: string, names: string): string[] => names.split(/,\s*/).map((name) => `${prefix}${name}`);

/** FDS knows these, and we do not compute them. */
export const UNBUILT_QUANTITIES: ReadonlySet<string> = new Set([
  ...withAxes('DRAG FORCE '),
  ...prefixed(
    '',
    `PARTICLE POWER, CFL 1, CFL 3, POISSON ERROR, LEVEL SET VALUE, TIME OF ARRIVAL, FVX_B, FVY_B, FVZ_B,
    NOZZLE FLOW RATE, PATHLENGTH, VELOCITY PATCH, CELL PHASE,
    ZONE PRESSURE SOLVER TYPE, PRESSURE ZONE PARENT, PRESSURE MMS,
    H MMS, CUTCELL VELOCITY DIVERGENCE, CARTESIAN VELOCITY DIVERGENCE, PRESSURE COEFFICIENT TEST,
    THERMAL WALL UNITS, LEVEL SET, VEGETATION FUEL TYPE`,
  ),
  ...prefixed('WALL ', 'CELL COLOR, CELL BOUNDARY TYPE, CELL THERMAL BOUNDARY TYPE, PRESSURE TEST'),
  ...['DUCT ', 'DUCT CELL '].flatMap((prefix) => prefixed(prefix, 'CONVECTIVE HEAT FLOW, RADIATIVE HEAT FLOW')),
  'DUCT CELL ENTHALPY FLOW',
]);

/** Names that FDS 6.9.1 still takes for these. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['NET HEAT FLUX', 'TOTAL HEAT FLUX'],
  ['CONVECTIVE FLUX', 'CONVECTIVE HEAT FLUX'],
]);
