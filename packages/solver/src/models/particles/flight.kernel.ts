// Moves particles through the gas, a cell at most at a time, until a wall or the edge of the mesh stops them.
import { LEVEL, type Level, type PassKernel, shifted, type Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { clamp, REAL, repeat, sum, type Variable, variable, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { gravityAt } from '../../core/gas/gravity.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import { dragOf } from './drag.kernel.ts';
import type { MeshView } from './mesh-view.kernel.ts';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import { eachParticle, type Particle } from './particle.kernel.ts';

/** m/s: no slip is less, so that every drag law has its limit. */
const LEAST_SLIP = 1e-9;
/** A typical coefficient of dry friction, for a solid that lies on a floor. */
const FRICTION = 0.5;
/** The share of a cell by which a solid is set back from a wall or ceiling. On the wall itself no gas could ever carry it away. */
export const SET_BACK = 0.1;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

interface Motion {
  readonly position: readonly Variable[];
  readonly velocity: readonly Variable[];
  readonly cell: readonly Variable[];
  readonly blocked: Variable;
}

const valuesOf = (variables: readonly Variable[]): number[] => variables.map((each) => each.get());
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

/** Whether the kernel itself can deal with a wall: the particle slides along it, or comes to rest on a floor. */
const slidesAlong = ({ kind, gas }: ParticleClass): boolean =>
  kind.onWalls === 'rests' && !kind.droplet && gas.model.surfaces.every(({ extractionSpeed }) => extractionSpeed === undefined);

/**
 * Follows a straight line from cell to cell, and returns the share of it that was not travelled. A floor that it meets leaves it the
 * share `sliding` of its level motion.
 */
function travel(
  particleClass: ParticleClass,
  mesh: MeshView,
  motion: Motion,
  way: readonly number[],
  clings: boolean,
  sliding: number,
): number {
  const { position, cell, velocity, blocked } = motion;
  const { flags } = particleClass.gas;
  const rest = variable(1);
  const shifts = way.map((shift, axis) => variable(mesh.axes.includes(AXES[axis]) ? shift : 0));
  repeat(
    () => rest.get() > 0 && blocked.get() === 0,
    () => {
      const here = valuesOf(cell);
      const steps = valuesOf(shifts);
      const faces = AXES.map((axis) => mesh.line(axis, here[axis] + (steps[axis] > 0 ? 1 : 0)));
      const shares = AXES.map((axis) => (steps[axis] === 0 ? 2 : Math.max((faces[axis] - position[axis].get()) / steps[axis], 0)));
      const share = Math.min(rest.get(), ...shares);
      const crosses = share < rest.get();
      const first = crosses && shares[0] <= share;
      const second = crosses && !first && shares[1] <= share;
      const hits = [first, second, crosses && !first && !second];
      rest.set(rest.get() - share);
      AXES.forEach((axis) => position[axis].set(hits[axis] ? faces[axis] : position[axis].get() + share * steps[axis]));
      when(crosses, () => {
        const face = mesh.site(here.map((place, axis) => (hits[axis] && steps[axis] < 0 ? place - 1 : place)));
        for (const axis of mesh.axes) {
          const sign = steps[axis] > 0 ? 1 : -1;
          const next = here[axis] + sign;
          const passes = hits[axis] && !clings && flags.conducts(face, axis) && next >= 0 && next < mesh.cells[axis];
          const slides = slidesAlong(particleClass) && hits[axis] && !flags.flows(face, axis);
          cell[axis].set(passes ? next : here[axis]);
          blocked.set(hits[axis] && !passes && !slides ? sign * (axis + 1) : blocked.get());
          const isSetBack = particleClass.kind.motion === 'free' && slides && (axis !== 2 || sign > 0);
          position[axis].set(position[axis].get() - (isSetBack ? (sign * SET_BACK) / mesh.inverseWidth(axis, here[axis]) : 0));
          for (const along of axis === 2 && particleClass.kind.motion === 'free' ? AXES : [axis]) {
            const halts = slides && (along === axis || sign < 0);
            for (const each of [shifts[along], velocity[along]]) each.set(halts ? (along === axis ? 0 : sliding * each.get()) : each.get());
          }
        }
      });
    },
  );
  return rest.get();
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
 * The change in velocity over a substep, in which the slip decays by exp(-z), with z = linearDrag length/mass. The drag is that at the slip
 * that a first estimate gives for halfway. `fall` is gravity times the length.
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

function fly(particleClass: ParticleClass, particle: Particle, moving: Level, step: number): void {
  const { gas, kind } = particleClass;
  const { mesh } = particle;
  const [position, velocity, cell] = (['position', 'velocity', 'cell'] as const).map((name) =>
    particle.list(name).map((each) => variable(each)),
  );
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
  repeat(
    () => left.get() > 0 && motion.blocked.get() === 0,
    () => {
      const here = valuesOf(cell);
      const site = mesh.site(here);
      const jumps = jump.get() > 0;
      const gravity = pullOn(gas, mesh, site, motion);
      const gusts = kind.disperses ? gustOf(particleClass, particle, site, here, step) : [0, 0, 0];
      const wind = gasVelocity(gas, mesh, moving, site, motion).map((resolved, axis) => resolved + gusts[axis]);
      const own = valuesOf(velocity).map((each, axis) => (jumps ? each : isPinned ? 0 : kind.motion === 'carried' ? wind[axis] : each));
      const relative = wind.map((each, axis) => each - own[axis]);
      slip.set(lengthOf(relative) + LEAST_SLIP);
      const pace = Math.max(
        ...mesh.axes.map((axis) => {
          const inverse = mesh.inverseWidth(axis, here[axis]);
          return Math.max(Math.abs(own[axis]) * inverse, Math.abs(wind[axis]) * inverse, Math.sqrt(4 * Math.abs(gravity[axis]) * inverse));
        }),
      );
      const length = jumps ? 0 : isPinned || clings ? left.get() : Math.min(left.get(), 1 / (pace + 1e-30));
      const drag = dragAt(particleClass, particle, site, slip.get(), flown.get());
      const isFree = kind.motion !== 'carried' && !isPinned && !clings;
      const { stiffness, easing, change } = accelerate(
        drag,
        isFree ? length / mass : 0,
        relative,
        gravity.map((each) => (isFree ? each * length : 0)),
      );
      const stride = jumps ? jump.get() / (lengthOf(own) + 1e-300) : length;
      const way = AXES.map((axis) => stride * (own[axis] + (change[axis] * (1 + stiffness[axis])) / (2 + stiffness[axis])));
      AXES.forEach((axis) => velocity[axis].set(own[axis] + change[axis]));
      const lies = own[2] === 0 && position[2].get() <= mesh.line(2, here[2]);
      const rest = travel(
        particleClass,
        mesh,
        motion,
        way,
        clings,
        slidesAlong(particleClass) && lies ? afterFriction(valuesOf(velocity)) : 0,
      );
      const share = 1 - rest;
      const taken = (1 - rest) * length;
      AXES.forEach((axis) => velocity[axis].set(velocity[axis].get() - rest * (velocity[axis].get() === 0 ? 0 : change[axis])));
      const impulse = AXES.map((axis) =>
        isFree ? share * mass * (gravity[axis] * length - change[axis]) : clings ? 0 : -taken * drag.linearDrags[axis] * relative[axis],
      );
      source.add(here, impulse, clings ? 0 : taken * Math.max(...drag.linearDrags) * easing[0]);
      dragCoefficient.set(drag.coefficient);
      flown.set(flown.get() + share * lengthOf(way));
      left.set(rest > 0 ? left.get() - taken : left.get() - length);
      jump.set(rest * jump.get());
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
