// Settings for a model, or for a kind of thing, that the case does not have.
import { MISC, PRES, RADI, TIME } from '../groups/settings.ts';
import type { Survey } from './survey.ts';

function checkStepping({ input, model: { timing, surfaces, particles } }: Survey): void {
  const time = input.merged(TIME);
  if (timing.lockStep) {
    time.warnOfIdle(['RESTRICT_TIME_STEP'], 'with LOCK_TIME_STEP=T');
    input.merged(MISC).warnOfIdle(['CFL_MIN', 'VN_MIN'], 'with LOCK_TIME_STEP=T');
  }
  if (!particles && !surfaces.some(({ thermal, burnAway }) => thermal.kind === 'conduction' || burnAway)) {
    time.warnOfIdle(['WALL_INCREMENT'], 'where no surface has a MATL_ID');
  }
}

function checkTurbulence({ input, model: { flow, surfaces, combustion, particles }, shows }: Survey): void {
  const misc = input.merged(MISC);
  const closure = flow.mode === 'DNS' ? undefined : flow.closure;
  const dampens = surfaces.some(({ nearWall }) => nearWall?.kind === 'vanDriest');
  if (closure !== 'smagorinsky' && !dampens && !shows(/SMAG/)) {
    misc.warnOfIdle(['C_SMAGORINSKY'], "without TURBULENCE_MODEL='CONSTANT SMAGORINSKY'");
  }
  if (closure !== 'vreman') misc.warnOfIdle(['C_VREMAN'], "without TURBULENCE_MODEL='VREMAN'");
  if (!closure) misc.warnOfIdle(['C_WALE'], 'in a DNS');
  // The mixing time, the dispersion of particles and the subgrid energy go by Deardorff's model whatever the closure.
  if (combustion || particles || shows(/SUBGRID|DISSIPATION|RESOLUTION|KOLMOGOROV|FILTER|REYNOLDS/)) return;
  if (closure !== 'deardorff') misc.warnOfIdle(['C_DEARDORFF'], "without Deardorff's model of turbulence");
  if (!closure) misc.warnOfIdle(['LES_FILTER_TYPE', 'FIXED_LES_FILTER_WIDTH'], 'in a DNS');
}

function checkContents({ input, model, shows }: Survey): void {
  const misc = input.merged(MISC);
  const { gases, particles, ventilation, instruments } = model;
  if (model.meshes.length === 1 && !model.flow.periodic.includes(true)) misc.warnOfIdle(['ALIGNMENT_TOLERANCE'], 'on a single mesh');
  if (misc.written.I_MAX_TEMP > 5000) misc.warnOfIdle(['I_MAX_TEMP'], 'on the tables of properties, which end at 5000 K');
  if (model.obstructions.length === 0) misc.warnOfIdle(['THICKEN_OBSTRUCTIONS'], 'without an &OBST');
  if (gases.primitive.every(({ solidDensity }) => solidDensity !== misc.written.SOOT_DENSITY)) {
    misc.warnOfIdle(['SOOT_DENSITY'], 'without soot, or where the soot has its own DENSITY_SOLID');
  }
  if (gases.primitive.every(({ massExtinctionCoefficient }) => !massExtinctionCoefficient) && !shows(/VISIBILITY/)) {
    misc.warnOfIdle(['VISIBILITY_FACTOR', 'MAXIMUM_VISIBILITY'], 'without smoke');
  }
  if (!particles) misc.warnOfIdle(['POROUS_FLOOR', 'ALLOW_UNDERSIDE_PARTICLES', 'PARTICLE_CFL', 'PARTICLE_CFL_MAX'], 'without particles');
  if (!misc.written.PARTICLE_CFL) misc.warnOfIdle(['PARTICLE_CFL_MAX'], 'without PARTICLE_CFL=T');
  if (!particles?.scrubs) misc.warnOfIdle(['AEROSOL_SCRUBBING'], 'unless there are both an aerosol and droplets');
  if (!gases.aerosols?.condensates.length) misc.warnOfIdle(['NUCLEATION_SITES'], 'where no vapour condenses');
  if (!ventilation) misc.warnOfIdle(['HVAC_MASS_TRANSPORT_CELL_L'], 'without ducts');
  if (!ventilation?.ducts.some(({ fan }) => fan)) misc.warnOfIdle(['HVAC_QFAN'], 'without a fan in a duct');
  if (ventilation?.usesLocalPressure === false) misc.warnOfIdle(['HVAC_PRES_RELAX'], 'with HVAC_LOCAL_PRESSURE=F');
  if (instruments.volumes.smoke.length === 0) misc.warnOfIdle(['SMOKE3D_16'], 'where no 3-D smoke is written');
  if (instruments.boundaries.length === 0) misc.warnOfIdle(['BNDF_DEFAULT'], 'without a &BNDF');
}

function checkRadiation({ input, model: { radiation, particles, gases, combustion }, shows }: Survey): void {
  const radi = input.merged(RADI);
  const unsolved = !radiation.enabled ? 'with RADIATION=F' : radiation.absorption === 0 ? 'in a gas that absorbs nothing' : undefined;
  if (unsolved) radi.warnOfIdle(['C_MIN', 'C_MAX', ...(combustion ? [] : (['QR_CLIP'] as const))], unsolved);
  if (!radiation.enabled) {
    const ofSweeps = ['NUMBER_RADIATION_ANGLES', 'TIME_STEP_INCREMENT', 'ANGLE_INCREMENT', 'RADIATION_ITERATIONS'] as const;
    radi.warnOfIdle([...ofSweeps, 'INITIAL_RADIATION_ITERATIONS'], 'with RADIATION=F');
    const ofGas = ['KAPPA0', 'OPTICALLY_THIN', 'PATH_LENGTH', 'RADTMP', 'WIDE_BAND_MODEL', 'BAND_LIMITS', 'WSGG_MODEL'] as const;
    if (!shows(/ABSORPTION/)) radi.warnOfIdle(ofGas, 'with RADIATION=F');
  } else if (radiation.absorption !== undefined) {
    const scatters = particles !== undefined || Boolean(gases.aerosols?.condensates.length);
    radi.warnOfIdle(scatters ? ['PATH_LENGTH'] : ['PATH_LENGTH', 'RADTMP'], 'where KAPPA0 or OPTICALLY_THIN fixes the absorption');
  }
}

export function checkSettings(survey: Survey): void {
  checkStepping(survey);
  checkTurbulence(survey);
  checkContents(survey);
  checkRadiation(survey);
  if (!survey.model.flow.baroclinic) survey.input.merged(PRES).warnOfIdle(['PRESSURE_TOLERANCE'], 'with BAROCLINIC=F');
}
