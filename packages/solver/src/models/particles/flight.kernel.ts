// Moves particles through the gas by m du/dt = K (u_g - u) + m g, in substeps of at most a cell (FDS Technical Reference Guide, "Particle
// Transport in the Gas Phase"). K is the linear drag coefficient (kg/s).
import { LEVEL, type Level, type PassKernel, shifted, type Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { clamp, REAL, repeat, sum, type Variable, variable } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { gravityAt } from '../../core/gas/gravity.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import { dragOf } from './drag.kernel.ts';
import type { MeshView } from './mesh-view.kernel.ts';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import { eachParticle, type Particle } from './particle.kernel.ts';
import { type Motion, slidesAlong, travel, valuesOf } from './travel.kernel.ts';

/** m/s: no slip is less, so that every drag law has its limit. */
const LEAST_SLIP = 1e-9;
/** A typical coefficient of dry friction, for a solid that lies on a floor. */
const FRICTION = 0.5;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const lengthOf = (components: readonly number[]): number => Math.sqrt(sum(components.map((each) => each ** 2)));

/** Each component is linear between its own two faces, so the field is as free of divergence as the grid's, and crosses no wall. */
function gasVelocity(gas: Gas, mesh: MeshView, moving: Level, site: Site, { position, cell }: Motion): number[] {
  return AXES.map((axis) => {
    if (!mesh.axes.includes(axis)) return 0;
    const [lower, upper] = [shifted(site, axis, -1), site].map((face) => gas.at(moving).velocity[axis].get(face));
    const place = cell[axis].get();
    return lower + (upper - lower) * (position[axis].get() - mesh.line(axis, place)) * mesh.inverseWidth(axis, place);
  });
}

/** Gravity (m/s2). Where it varies along x, it is linear between the centres of cells. */
function pullOn(gas: Gas, mesh: MeshView, site: Site, { position, cell }: Motion): readonly number[] {
  const own = gravityAt(gas, site);
  if (!gas.model.atmosphere.varyingGravity?.some(({ alongX }) => alongX)) return own;
  const offset = (position[0].get() - mesh.line(0, cell[0].get())) * mesh.inverseWidth(0, cell[0].get()) - 0.5;
  const [west, east] = [-1, 1].map((steps) => gravityAt(gas, shifted(site, 0, steps)));
  return AXES.map((axis) => own[axis] + Math.abs(offset) * ((offset < 0 ? west[axis] : east[axis]) - own[axis]));
}

/**
 * What the unresolved eddies add to that (m/s). A tracer takes a random walk through the step, and drifts towards the greater
 * diffusivity; a particle with mass meets a gust of the subgrid energy (FDS Technical Reference Guide, "Turbulent Dispersion").
 */
function gustOf({ gas, kind }: ParticleClass, particle: Particle, site: Site, cell: readonly number[], step: number): number[] {
  const { mesh } = particle;
  const { schmidt, deardorffConstant } = gas.model.flow;
  const { viscosity } = gas.current;
  const density = gas.density.get(site);
  const normals = particle.list('gust');
  const eddies = Math.max(viscosity.get(site) - gas.mixture.transport('viscosity', gas.temperature.get(site))[0], 0) / density;
  const inverseWidth =
    mesh.axes.reduce((product: number, axis) => product * mesh.inverseWidth(axis, cell[axis]), 1) ** (1 / mesh.axes.length);
  return AXES.map((axis) => {
    if (!mesh.axes.includes(axis)) return 0;
    if (kind.motion !== 'carried') return (normals[axis] * Math.sqrt(2 / 3) * eddies * inverseWidth) / deardorffConstant;
    const [below, above] = [-1, 1].map((steps) =>
      gas.flags.conducts(shifted(site, axis, Math.min(steps, 0)), axis) ? viscosity.get(shifted(site, axis, steps)) : viscosity.get(site),
    );
    const drift = (0.5 * (above - below) * mesh.inverseWidth(axis, cell[axis])) / (schmidt * density);
    return drift + normals[axis] * Math.sqrt((2 * viscosity.get(site)) / (schmidt * density * step));
  });
}

/** The impulse (N s) of a flight goes to one of the cells on its way, each with the chance of its part in it. */
class MomentumSource {
  readonly impulse = AXES.map(() => variable(0));
  readonly linearDrag = variable(0);
  readonly cell: readonly Variable[];
  private readonly total = variable(0);
  private readonly randomDraw: Variable;

  constructor(particle: Particle) {
    // Steps of the golden ratio spread the draws of successive flights evenly.
    const randomDraw = particle.get('randomDraw') + GOLDEN;
    this.randomDraw = variable(randomDraw - Math.floor(randomDraw));
    this.cell = particle.list('cell').map((place) => variable(place));
    particle.set({ randomDraw: this.randomDraw.get() });
  }

  add(cell: readonly number[], impulse: readonly number[], linearDrag: number): void {
    const size = sum(impulse.map((each) => Math.abs(each)));
    const total = this.total.get() + size;
    const randomDraw = this.randomDraw.get();
    const chance = size / (total + 1e-300);
    const isChosen = randomDraw < chance;
    // What is left of the random number is uniform again.
    this.randomDraw.set((isChosen ? randomDraw : randomDraw - chance) / (isChosen ? chance : 1 - chance + 1e-16));
    this.total.set(total);
    this.linearDrag.set(this.linearDrag.get() + linearDrag);
    AXES.forEach((axis) => {
      this.cell[axis].set(isChosen ? cell[axis] : this.cell[axis].get());
      this.impulse[axis].set(this.impulse[axis].get() + impulse[axis]);
    });
  }
}

/**
 * The change in velocity over a substep dt: du = (1 - exp(-z))/z (z (u_g - u) + g dt), with the stiffness z = K dt/m. `easing` is a
 * rational form of the first factor, `perMass` is dt/m, and `fall` is g dt. K is that at the slip that a first estimate gives for halfway.
 */
function accelerate(
  { linearDrags, viscous }: ReturnType<typeof dragOf>,
  perMass: number,
  relative: readonly number[],
  fall: readonly number[],
) {
  const advance = (factor: number) => {
    const stiffness = linearDrags.map((linearDrag) => factor * linearDrag * perMass);
    const easing = stiffness.map((z) => (1 + 0.5 * z) / (1 + z + 0.5 * z ** 2));
    return { stiffness, easing, change: AXES.map((axis) => easing[axis] * (stiffness[axis] * relative[axis] + fall[axis])) };
  };
  const halfway = lengthOf(advance(1).change.map((change, axis) => relative[axis] - 0.5 * change));
  return advance(viscous + ((1 - viscous) * (halfway + LEAST_SLIP)) / (lengthOf(relative) + LEAST_SLIP));
}

/**
 * The share of its level velocity that a solid on a floor keeps, by Coulomb's law: the floor takes all that it has gained downwards,
 * and FRICTION times that from the rest. So it stays put until the wind's drag exceeds that share of its weight.
 */
const afterFriction = ([u, v, w]: readonly number[]): number => clamp(1 + (FRICTION * w) / (lengthOf([u, v]) + LEAST_SLIP), 0, 1);

/** Whether its INIT has a PATH_RAMP, which alone moves it. */
const followsPath = ({ gas, kindIndex }: ParticleClass, particle: Particle): boolean =>
  gas.model.particles!.sources.reduce(
    (follows: boolean, source, index) =>
      source.type === 'cloud' && source.path && source.kind === kindIndex ? follows || particle.get('source') === index : follows,
    false,
  );

/** 1/s: the most cells that it can cross in a second, by its own speed, the wind's, or a fall from rest. */
function crossingRate(
  mesh: MeshView,
  cell: readonly number[],
  own: readonly number[],
  wind: readonly number[],
  gravity: readonly number[],
): number {
  const rates = mesh.axes.map((axis) => {
    const inverse = mesh.inverseWidth(axis, cell[axis]);
    return Math.max(Math.abs(own[axis]) * inverse, Math.abs(wind[axis]) * inverse, Math.sqrt(4 * Math.abs(gravity[axis]) * inverse));
  });
  return Math.max(...rates);
}

function fly(particleClass: ParticleClass, particle: Particle, moving: Level, step: number): void {
  const { gas, kind } = particleClass;
  const { mesh } = particle;
  const position = particle.list('position').map((each) => variable(each));
  const velocity = particle.list('velocity').map((each) => variable(each));
  const cell = particle.list('cell').map((each) => variable(each));
  const motion = { position, velocity, cell, blocked: variable(0) };
  const left = variable(particle.get('left') + step);
  const jump = variable(particle.get('jump'));
  const flown = variable(particle.get('flown'));
  const slip = variable(0);
  const dragCoefficient = variable(0);
  const source = new MomentumSource(particle);
  const mass = particle.get('mass');
  const clings = kind.onWalls === 'runs' && particle.get('side') !== 0;
  const isPinned = kind.motion === 'static' ? !kind.body?.ember || particle.get('loose') === 0 : followsPath(particleClass, particle);
  const isFree = kind.motion !== 'carried' && !isPinned && !clings;
  repeat(
    () => left.get() > 0 && motion.blocked.get() === 0,
    () => {
      const here = valuesOf(cell);
      const site = mesh.site(here);
      const gravity = pullOn(gas, mesh, site, motion);
      const gusts = kind.disperses ? gustOf(particleClass, particle, site, here, step) : [0, 0, 0];
      const wind = gasVelocity(gas, mesh, moving, site, motion).map((resolved, axis) => resolved + gusts[axis]);

      // A new particle of a nozzle first jumps to its OFFSET along its velocity, in no time.
      const jumps = jump.get() > 0;
      const own = valuesOf(velocity).map((each, axis) => (jumps ? each : isPinned ? 0 : kind.motion === 'carried' ? wind[axis] : each));
      const relative = wind.map((each, axis) => each - own[axis]);
      const longest = 1 / (crossingRate(mesh, here, own, wind, gravity) + 1e-30);
      const substep = jumps ? 0 : isPinned || clings ? left.get() : Math.min(left.get(), longest);
      slip.set(lengthOf(relative) + LEAST_SLIP);

      const drag = dragAt(particleClass, particle, site, slip.get(), flown.get());
      const fall = gravity.map((each) => (isFree ? each * substep : 0));
      const { stiffness, easing, change } = accelerate(drag, isFree ? substep / mass : 0, relative, fall);
      AXES.forEach((axis) => velocity[axis].set(own[axis] + change[axis]));

      // The mean velocity of a substep is halfway between the old and the new one for a small z, and the new one for a large z.
      const meanVelocity = AXES.map((axis) => own[axis] + (change[axis] * (1 + stiffness[axis])) / (2 + stiffness[axis]));
      const duration = jumps ? jump.get() / (lengthOf(own) + 1e-300) : substep;
      const displacement = meanVelocity.map((each) => duration * each);
      const liesOnFloor = own[2] === 0 && position[2].get() <= mesh.line(2, here[2]);
      const sliding = slidesAlong(particleClass) && liesOnFloor ? afterFriction(valuesOf(velocity)) : 0;
      const rest = travel(particleClass, mesh, motion, { displacement, clings, sliding });

      // One that a face has stopped has had only a share of the substep, and of its change in velocity.
      const share = 1 - rest;
      const elapsed = share * substep;
      AXES.forEach((axis) => velocity[axis].set(velocity[axis].get() - rest * (velocity[axis].get() === 0 ? 0 : change[axis])));
      dragCoefficient.set(drag.coefficient);
      flown.set(flown.get() + share * lengthOf(displacement));
      left.set(rest > 0 ? left.get() - elapsed : left.get() - substep);
      jump.set(rest * jump.get());

      // The gas gets m (g dt - du) from a free particle, and -K (u_g - u) dt from one that is held.
      const impulse = AXES.map((axis) =>
        isFree ? share * mass * (gravity[axis] * substep - change[axis]) : clings ? 0 : -elapsed * drag.linearDrags[axis] * relative[axis],
      );
      source.add(here, impulse, clings ? 0 : elapsed * Math.max(...drag.linearDrags) * easing[0]);
    },
  );
  const perStep = particle.get('weight') / step;
  const force = valuesOf(source.impulse).map((impulse) => impulse * perStep);
  particle.setList('position', valuesOf(position));
  particle.setList('velocity', valuesOf(velocity));
  particle.setList('cell', valuesOf(cell));
  particle.setList('sourceCell', valuesOf(source.cell));
  particle.setList('momentumSource', force);
  particle.set({
    left: left.get(),
    jump: jump.get(),
    flown: flown.get(),
    blocked: motion.blocked.get(),
    slip: slip.get(),
    dragCoefficient: clamp(dragCoefficient.get(), 0, 1e6),
    linearDrag: source.linearDrag.get() * perStep,
  });
}

function dragAt({ gas, kind }: ParticleClass, particle: Particle, site: Site, slip: number, flown: number): ReturnType<typeof dragOf> {
  if (!kind.droplet && !kind.body) return { linearDrags: [0, 0, 0], coefficient: 0, viscous: 0 };
  const viscosity = gas.mixture.mixed('viscosity', partialDensitiesAt(gas.current, site), gas.temperature.get(site));
  const radius = particle.get('radius');
  const area = particle.get('area');
  const density = gas.density.get(site);
  return dragOf(kind, { density, viscosity, slip, radius, area, flown, liquid: transfersOf(gas)!.liquid.get(site) });
}

/** Through a step (s), in the velocity of a time level. */
export const flightKernel = (particleClass: ParticleClass): PassKernel<ParticleArray, { moving: Level; step: number }> =>
  eachParticle(particleClass, { name: 'flight', parameters: { moving: LEVEL, step: REAL } }, (particle, { moving, step }) =>
    fly(particleClass, particle, moving, step),
  );
