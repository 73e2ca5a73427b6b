// Parameters of particles, and of what releases them, that their form leaves without effect.
import { INIT } from '../groups/geometry.ts';
import { PART } from '../groups/particles.ts';
import { SURF } from '../groups/surfaces.ts';
import type { Particles } from '../model/index.ts';
import { hasMass } from '../particles/kinds.ts';
import type { Input } from '../reading/index.ts';
import { paired, type Survey } from './survey.ts';

function checkKinds(input: Input, { kinds }: Particles): void {
  for (const [entry, { droplet, body, sizes, drag, motion, onWalls }] of paired(input.all(PART), kinds)) {
    if (!droplet && !body) entry.warnOfIdle(['SPEC_ID', 'SURF_ID', 'DRAG_LAW'], 'with MASSLESS=T');
    if (!sizes) {
      const names = ['MINIMUM_DIAMETER', 'MAXIMUM_DIAMETER', 'CHECK_DISTRIBUTION', 'MONODISPERSE'] as const;
      entry.warnOfIdle(names, 'on particles that have no DIAMETER or CNF_RAMP_ID');
    }
    if (drag.law === 'constant') entry.warnOfIdle(['DRAG_LAW'], 'where DRAG_COEFFICIENT is given');
    if (onWalls !== 'runs' || (motion === 'static' && !droplet && !body?.ember)) {
      entry.warnOfIdle(['HORIZONTAL_VELOCITY', 'VERTICAL_VELOCITY'], 'on particles that do not run along walls');
    }
  }
}

function checkClouds(input: Input, { kinds, sources }: Particles): void {
  const clouds = sources.filter((source) => source.type === 'cloud');
  for (const [entry, { kind, shape, placement, amount }] of paired(input.all(INIT), clouds)) {
    const { body } = kinds[kind];
    if (amount.per === 'particle' || !body || body.dryShare === 1)
      entry.warnOfIdle(['DRY'], 'without a given mass of particles that hold moisture');
    if (shape) entry.warnOfIdle(['XB'], 'where SHAPE gives the region');
    else entry.warnOfIdle(['INNER_RADIUS'], 'without a round SHAPE');
    if (entry.has('XYZ')) entry.warnOfIdle(['XB'], 'where XYZ gives the place, as in FDS');
    if (entry.has('DB')) entry.warnOfIdle(['XB'], 'where DB gives the region, as in FDS');
    if (placement.form !== 'fixed') entry.warnOfIdle(['DX', 'DY', 'DZ'], 'on a ring');
  }
}

function checkShedding(input: Input, { kinds, sources }: Particles): void {
  const given = sources.filter((source) => source.type === 'shedding' && !source.melt);
  for (const [entry, { kind }] of paired(input.all(SURF), given)) {
    if (!hasMass(kinds[kind])) entry.warnOfIdle(['PARTICLE_MASS_FLUX'], 'on particles that have no mass');
    if (entry.written.PARTICLE_SURFACE_DENSITY! > 0) {
      entry.warnOfIdle(['PARTICLE_MASS_FLUX', 'VEL_PART'], 'where PARTICLE_SURFACE_DENSITY lays the particles down');
    }
  }
}

export function checkParticles({ input, model: { particles } }: Survey): void {
  if (!particles) return;
  checkKinds(input, particles);
  checkClouds(input, particles);
  checkShedding(input, particles);
}
