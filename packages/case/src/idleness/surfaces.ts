// Parameters of surfaces and materials that the rest of the surface, or of the case, leaves without effect.
import { MATL, SURF } from '../groups/surfaces.ts';
import type { Case, Material, Ramp, Surface } from '../model/index.ts';
import { reacts } from '../surfaces/reactive.ts';
import type { SurfaceEntry } from '../surfaces/surface-entry.ts';
import { paired, type Survey } from './survey.ts';

const OF_BACKS = [
  'EMISSIVITY_BACK',
  'HEAT_TRANSFER_COEFFICIENT_BACK',
  'RAMP_HEAT_TRANSFER_COEFFICIENT_BACK',
  'TMP_GAS_BACK',
  'RAMP_TMP_GAS_BACK',
] as const;
const OF_WALLS = ['VEL_T', 'ROUGHNESS', 'Z_0', 'FREE_SLIP', 'NO_SLIP', 'NEAR_WALL_TURBULENCE_MODEL', 'NEAR_WALL_EDDY_VISCOSITY'] as const;
/** The outputs that take a wall's emissivity even where it exchanges no radiation. */
const OF_EMISSIVITY = /EMISSIVITY|ADIABATIC|RADIA|GAUGE|INCIDENT|RADIOMETER/;
const UNRADIATING = 'with RADIATION=F and no EXTERNAL_FLUX';

const keepsSign = (ramp: Ramp): boolean =>
  ramp.kind === 'table' ? ramp.table.values.every((value) => value >= 0) : ramp.kind !== 'driven';

/** Whether nothing of it starts at a moment of its own, so that a spreading fire has nothing to start. */
export function isStill({ flow, thermal, externalFlux, gasTemperature, tangentialVelocity, convection }: Surface): boolean {
  if (flow.kind !== 'closed' || (externalFlux ?? gasTemperature ?? tangentialVelocity ?? convection.coefficient)) return false;
  if (thermal.kind === 'temperature') return thermal.ambient === true;
  if (thermal.kind === 'conduction') return !thermal.frontTemperature && !thermal.backTemperature;
  return thermal.kind === 'netFlux' && thermal.flux.value === 0;
}

function checkHeat(entry: SurfaceEntry, { thermal, convection, externalFlux }: Surface, { model, shows }: Survey): void {
  if (thermal.kind === 'temperature') entry.warnOfIdle(['TMP_FRONT_INITIAL'], 'on a surface whose temperature is given');
  if (thermal.kind === 'temperature' && !shows(/FLUX|ADIABATIC|RADIOMETER/) && !model.radiation.enabled) {
    entry.warnOfIdle(['EXTERNAL_FLUX'], 'on a surface whose temperature is given', 'Give MATL_ID and THICKNESS, for it to heat up.');
  } else if (thermal.kind === 'temperature' && externalFlux) {
    entry.warning('EXTERNAL_FLUX', 'EXTERNAL_FLUX cannot heat a surface whose temperature is given', 'Give MATL_ID and THICKNESS.');
  }
  // The evaporation of a liquid takes the length too.
  if (convection.coefficient && !reacts(thermal)) {
    entry.warnOfIdle(['CONVECTION_LENGTH_SCALE', 'HORIZONTAL'], 'where HEAT_TRANSFER_COEFFICIENT is given');
  }
  if (thermal.kind !== 'conduction') return;
  if (thermal.backTemperature) entry.warnOfIdle(OF_BACKS, 'where TMP_BACK holds the back');
  if (thermal.backing === 'insulated') entry.warnOfIdle(OF_BACKS, 'on a solid with an insulated back, or none');
  if (!reacts(thermal)) entry.warnOfIdle(['LAYER_DIVIDE'], 'where no material reacts');
  else if (thermal.backing === 'void') entry.warnOfIdle(['LAYER_DIVIDE'], 'where the back is a void, so that all gas leaves by the front');
  if (!thermal.reactive) entry.warnOfIdle(['DELTA_TMP_MAX'], 'where no material reacts');
  const { MATL_ID, MATL_MASS_FRACTION } = entry.written;
  if (MATL_ID.every((layer) => layer.length === 1) && MATL_MASS_FRACTION.flat().some((share) => share !== 1)) {
    entry.warnOfIdle(['MATL_MASS_FRACTION'], 'where each layer has one material', 'MATL_ID(layer,component) names the materials.');
  }
}

function checkFlow(entry: SurfaceEntry, surface: Surface, { surfaces, obstructions, vents, particles }: Case): void {
  const { flow, profile, leakPath } = surface;
  if ('rate' in flow && flow.rate.value > 0 && keepsSign(flow.rate.ramp) && profile?.kind !== 'tables' && profile?.kind !== 'gradient') {
    const hint = 'A flow into the gas has a negative sign.';
    entry.warnOfIdle(['SPEC_ID', 'MASS_FRACTION', 'TAU_MF', 'RAMP_MF'], 'on a surface that draws gas out', hint);
  }
  const kinds = particles?.kinds ?? [];
  if (kinds.length === 0) entry.warnOfIdle(['PARTICLE_EXTRACTION_VELOCITY'], 'without particles');
  if (!kinds.some(({ droplet }) => droplet)) entry.warnOfIdle(['E_COEFFICIENT'], 'without droplets');
  if (isStill(surface) && !entry.has('PART_ID')) entry.warnOfIdle(['SPREAD_RATE', 'XYZ'], 'on a surface that gives off nothing');
  if (flow.kind !== 'closed') return;
  if (!leakPath && !entry.has('PART_ID')) entry.warnOfIdle(['BLOWING'], 'on a surface that no gas crosses');
  if (!surface.burnAway) return;
  const burns = (index: number): boolean => surfaces[index].flow.kind === 'speciesFlux';
  const hasBurningKin = obstructions.some(
    (solid) => solid.surfaces.some((face) => surfaces[face] === surface) && solid.surfaces.some(burns),
  );
  if (!hasBurningKin && !vents.some((vent) => burns(vent.surface) && surfaces[vent.surface].burnAway)) {
    entry.warnOfIdle(['BURN_AWAY'], 'on a surface that gives off no mass', 'Give it HRRPUA, or a material that reacts.');
  }
}

function checkShape(entry: SurfaceEntry, isOfParticle: boolean, isOnWall: boolean): void {
  const { GEOMETRY } = entry.written;
  if (GEOMETRY === 'CARTESIAN') {
    entry.warnOfIdle(['INNER_RADIUS'], 'on a flat surface');
    const isSized = entry.has('THICKNESS') || (!isOfParticle && !entry.has('MATL_ID'));
    if (isSized && !entry.has('MASS_PER_VOLUME')) entry.warnOfIdle(['SURFACE_VOLUME_RATIO'], 'on a flat surface without MASS_PER_VOLUME');
  } else {
    entry.warnOfIdle(GEOMETRY === 'SPHERICAL' ? ['LENGTH', 'WIDTH'] : ['WIDTH'], `with GEOMETRY='${GEOMETRY}'`);
  }
  if (isOfParticle && !isOnWall) entry.warnOfIdle(OF_WALLS, 'on the surface of a particle');
}

function checkMaterials({ input, model: { surfaces, radiation }, shows }: Survey, radiates: (surface: Surface) => boolean): void {
  const materialsOf = ({ thermal }: Surface): readonly Pick<Material, 'id'>[] =>
    thermal.kind !== 'conduction' ? [] : (thermal.reactive?.materials ?? thermal.layers.flatMap(({ constituents }) => constituents));
  const byMassLoss = new Set<Surface['origin']>(input.all(SURF).flatMap(({ written, origin }) => (written.MLRPUA ? origin : [])));
  for (const entry of input.all(MATL)) {
    const { ID, EMISSIVITY, N_O2, NU_PART } = entry.written;
    const users = surfaces.filter((surface) => materialsOf(surface).some(({ id }) => id === ID));
    if (!NU_PART) entry.warnOfIdle(['PART_ID'], 'without NU_PART');
    if (!N_O2.some(Boolean)) entry.warnOfIdle(['GAS_DIFFUSION_DEPTH'], 'without N_O2');
    if (!entry.has('REFERENCE_ENTHALPY')) entry.warnOfIdle(['REFERENCE_ENTHALPY_TEMPERATURE'], 'without REFERENCE_ENTHALPY');
    if (!shows(/ENTHALPY/)) entry.warnOfIdle(['REFERENCE_ENTHALPY'], 'but on outputs of enthalpy');
    if (users.length === 0) continue;
    if (!radiation.enabled && !users.some(radiates)) {
      entry.warnOfIdle(EMISSIVITY ? ['EMISSIVITY', 'ABSORPTION_COEFFICIENT'] : ['ABSORPTION_COEFFICIENT'], UNRADIATING);
    }
    if (users.some(({ thermal }) => reacts(thermal))) continue;
    entry.warnOfIdle(['ALLOW_SHRINKING', 'ALLOW_SWELLING'], 'where no material reacts');
    if (entry.has('HEAT_OF_COMBUSTION') && users.some(({ flow }) => flow.kind === 'speciesFlux') && shows(/^(BURNING RATE|MASS FLUX)$/)) {
      entry.warning('HEAT_OF_COMBUSTION', "'BURNING RATE' and 'MASS FLUX' show the fuel gas here; FDS shows the mass of this material");
    } else if (!users.some(({ burnAway, origin }) => burnAway ?? byMassLoss.has(origin))) {
      entry.warnOfIdle(['HEAT_OF_COMBUSTION'], 'on a material that does not react, burn away or lose mass by MLRPUA');
    }
  }
}

export function checkSurfaces(survey: Survey): void {
  const { input, model, shows } = survey;
  const { surfaces, obstructions, vents, particles, radiation } = model;
  const onWalls = new Set([model.defaultSurface, ...vents.map(({ surface }) => surface)]);
  for (const solid of obstructions) for (const surface of solid.surfaces) onWalls.add(surface);
  const isOfParticle = (surface: Surface): boolean =>
    particles?.kinds.some(({ body }) => body && surfaces[body.surface] === surface) ?? false;
  const radiates = (surface: Surface): boolean =>
    radiation.enabled || surface.externalFlux !== undefined || isOfParticle(surface) || shows(OF_EMISSIVITY);
  for (const [entry, surface] of paired(input.all(SURF), surfaces)) {
    checkHeat(entry, surface, survey);
    checkFlow(entry, surface, model);
    checkShape(entry, isOfParticle(surface), onWalls.has(surfaces.indexOf(surface)));
    // An emissivity of 0 says the same as RADIATION=F.
    const emissivities = entry.given('EMISSIVITY', 'EMISSIVITY_BACK').filter((name) => entry.written[name]);
    if (!radiates(surface)) entry.warnOfIdle(emissivities, UNRADIATING);
  }
  checkMaterials(survey, radiates);
}
