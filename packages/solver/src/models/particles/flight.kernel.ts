// Moves particles through the gas, a cell at most at a time, until a wall or the edge of the mesh stops them.
import { type Level, shifted, type Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { clamp, type Kernel, repeat, sum, type Variable, variable, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { gravityAt } from '../../core/gas/gravity.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import { dragOf } from './drag.kernel.ts';
import { type Breed, eachParticle, type Home, type Particle } from './home.kernel.ts';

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
function gasVelocity(gas: Gas, home: Home, moving: Level, site: Site, { position, cell }: Motion): number[] {
  return AXES.map((axis) => {
    if (!home.axes.includes(axis)) return 0;
    const [lower, upper] = [shifted(site, axis, -1), site].map((face) => gas.at(moving).velocity[axis].get(face));
    const place = cell[axis].get();
    return lower + (upper - lower) * (position[axis].get() - home.line(axis, place)) * home.inverseWidth(axis, place);
  });
}

/** Gravity (m/s2). Where it varies along x, it is linear between the centres of cells. */
function pullOn(gas: Gas, home: Home, site: Site, { position, cell }: Motion): readonly number[] {
  const own = gravityAt(gas, site);
  if (!gas.model.atmosphere.varyingGravity?.some(({ alongX }) => alongX)) return own;
  const offset = (position[0].get() - home.line(0, cell[0].get())) * home.inverseWidth(0, cell[0].get()) - 0.5;
  const [west, east] = [-1, 1].map((steps) => gravityAt(gas, shifted(site, 0, steps)));
  return AXES.map((axis) => own[axis] + Math.abs(offset) * ((offset < 0 ? west[axis] : east[axis]) - own[axis]));
}

/**
 * What the unresolved eddies add to that (m/s). A tracer takes a random walk through the step, and drifts towards the greater
 * diffusivity; a particle with mass meets a gust of the subgrid energy (FDS Technical Reference Guide, "Turbulent Dispersion").
 */
function gustOf({ gas, kind }: Breed, particle: Particle, site: Site, cell: readonly number[], step: number): number[] {
  const { home } = particle;
  const { schmidt, deardorffConstant } = gas.model.flow;
  const [{ viscosity }, density, normals] = [gas.current, gas.density.get(site), particle.list('gust')];
  const eddies = Math.max(viscosity.get(site) - gas.mixture.transport('viscosity', gas.temperature.get(site))[0], 0) / density;
  const inverseWidth =
    home.axes.reduce((product: number, axis) => product * home.inverseWidth(axis, cell[axis]), 1) ** (1 / home.axes.length);
  return AXES.map((axis) => {
    if (!home.axes.includes(axis)) return 0;
    if (kind.motion !== 'carried') return (normals[axis] * Math.sqrt(2 / 3) * eddies * inverseWidth) / deardorffConstant;
    const [below, above] = [-1, 1].map((steps) =>
      gas.flags.conducts(shifted(site, axis, Math.min(steps, 0)), axis) ? viscosity.get(shifted(site, axis, steps)) : viscosity.get(site),
    );
    const drift = (0.5 * (above - below) * home.inverseWidth(axis, cell[axis])) / (schmidt * density);
    return drift + normals[axis] * Math.sqrt((2 * viscosity.get(site)) / (schmidt * density * step));
  });
}

/** Whether the kernel itself can deal with a wall: the particle slides along it, or comes to rest on a floor. */
const slidesAlong = ({ kind, gas }: Breed): boolean =>
  kind.onWalls === 'rests' && !kind.droplet && gas.model.surfaces.every(({ extractionSpeed }) => extractionSpeed === undefined);

/**
 * Follows a straight line from cell to cell, and returns the share of it that was not travelled. A floor that it meets leaves it the
 * share `sliding` of its level motion.
 */
function travel(breed: Breed, home: Home, motion: Motion, way: readonly number[], clings: boolean, sliding: number): number {
  const { position, cell, velocity, blocked } = motion;
  const { flags } = breed.gas;
  const [rest, shifts] = [variable(1), way.map((shift, axis) => variable(home.axes.includes(AXES[axis]) ? shift : 0))];
  repeat(
    () => rest.get() > 0 && blocked.get() === 0,
    () => {
      const [here, steps] = [valuesOf(cell), valuesOf(shifts)];
      const faces = AXES.map((axis) => home.line(axis, here[axis] + (steps[axis] > 0 ? 1 : 0)));
      const shares = AXES.map((axis) => (steps[axis] === 0 ? 2 : Math.max((faces[axis] - position[axis].get()) / steps[axis], 0)));
      const share = Math.min(rest.get(), ...shares);
      const crosses = share < rest.get();
      const first = crosses && shares[0] <= share;
      const second = crosses && !first && shares[1] <= share;
      const hits = [first, second, crosses && !first && !second];
      rest.set(rest.get() - share);
      AXES.forEach((axis) => position[axis].set(hits[axis] ? faces[axis] : position[axis].get() + share * steps[axis]));
      when(crosses, () => {
        const face = home.site(here.map((place, axis) => (hits[axis] && steps[axis] < 0 ? place - 1 : place)));
        for (const axis of home.axes) {
          const sign = steps[axis] > 0 ? 1 : -1;
          const next = here[axis] + sign;
          const passes = hits[axis] && !clings && flags.conducts(face, axis) && next >= 0 && next < home.cells[axis];
          const slides = slidesAlong(breed) && hits[axis] && !flags.flows(face, axis);
          cell[axis].set(passes ? next : here[axis]);
          blocked.set(hits[axis] && !passes && !slides ? sign * (axis + 1) : blocked.get());
          const isSetBack = breed.kind.motion === 'free' && slides && (axis !== 2 || sign > 0);
          position[axis].set(position[axis].get() - (isSetBack ? (sign * SET_BACK) / home.inverseWidth(axis, here[axis]) : 0));
          for (const along of axis === 2 && breed.kind.motion === 'free' ? AXES : [axis]) {
            const halts = slides && (along === axis || sign < 0);
            for (const each of [shifts[along], velocity[along]]) each.set(halts ? (along === axis ? 0 : sliding * each.get()) : each.get());
          }
        }
      });
    },
  );
  return rest.get();
}

/** The push of a flight goes to one of the cells on its way, each with the chance of its part in it. */
class Push {
  readonly impulse = AXES.map(() => variable(0));
  readonly grip = variable(0);
  readonly cell: readonly Variable[];
  private readonly total = variable(0);
  private readonly luck: Variable;

  constructor(particle: Particle) {
    const luck = particle.get('luck') + GOLDEN;
    this.luck = variable(luck - Math.floor(luck));
    this.cell = particle.list('cell').map((place) => variable(place));
    particle.set({ luck: this.luck.get() });
  }

  add(cell: readonly number[], impulse: readonly number[], grip: number): void {
    const size = sum(impulse.map((each) => Math.abs(each)));
    const [total, luck] = [this.total.get() + size, this.luck.get()];
    const chance = size / (total + 1e-300);
    const isChosen = luck < chance;
    // What is left of the random number is uniform again.
    this.luck.set((isChosen ? luck : luck - chance) / (isChosen ? chance : 1 - chance + 1e-16));
    this.total.set(total);
    this.grip.set(this.grip.get() + grip);
    AXES.forEach((axis) => {
      this.cell[axis].set(isChosen ? cell[axis] : this.cell[axis].get());
      this.impulse[axis].set(this.impulse[axis].get() + impulse[axis]);
    });
  }
}

/**
 * The change in velocity over a substep, in which the slip decays by exp(-z), with z = hold length/mass. The hold is that at the slip
 * that a first estimate gives for halfway. `fall` is gravity times the length.
 */
function accelerate({ holds, viscous }: ReturnType<typeof dragOf>, perMass: number, relative: readonly number[], fall: readonly number[]) {
  const advance = (factor: number) => {
    const stiffness = holds.map((hold) => factor * hold * perMass);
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
const followsPath = ({ gas, kindIndex }: Breed, particle: Particle): boolean =>
  gas.model.particles!.sources.reduce(
    (follows: boolean, source, index) =>
      source.type === 'cloud' && source.path && source.kind === kindIndex ? follows || particle.get('source') === index : follows,
    false,
  );

function fly(breed: Breed, particle: Particle, [moving, step]: number[]): void {
  const [{ gas, kind }, { home }] = [breed, particle];
  const [position, velocity, cell] = (['position', 'velocity', 'cell'] as const).map((name) =>
    particle.list(name).map((each) => variable(each)),
  );
  const motion = { position, velocity, cell, blocked: variable(0) };
  const [left, jump, flown] = [particle.get('left') + step, particle.get('jump'), particle.get('flown')].map((value) => variable(value));
  const [slip, dragCoefficient, push] = [variable(0), variable(0), new Push(particle)];
  const [mass, clings] = [particle.get('mass'), kind.onWalls === 'runs' && particle.get('side') !== 0];
  const isPinned = kind.motion === 'static' ? !kind.body?.ember || particle.get('loose') === 0 : followsPath(breed, particle);
  repeat(
    () => left.get() > 0 && motion.blocked.get() === 0,
    () => {
      const here = valuesOf(cell);
      const [site, jumps] = [home.site(here), jump.get() > 0];
      const gravity = pullOn(gas, home, site, motion);
      const gusts = kind.disperses ? gustOf(breed, particle, site, here, step) : [0, 0, 0];
      const wind = gasVelocity(gas, home, moving as Level, site, motion).map((resolved, axis) => resolved + gusts[axis]);
      const own = valuesOf(velocity).map((each, axis) => (jumps ? each : isPinned ? 0 : kind.motion === 'carried' ? wind[axis] : each));
      const relative = wind.map((each, axis) => each - own[axis]);
      slip.set(lengthOf(relative) + LEAST_SLIP);
      const pace = Math.max(
        ...home.axes.map((axis) => {
          const inverse = home.inverseWidth(axis, here[axis]);
          return Math.max(Math.abs(own[axis]) * inverse, Math.abs(wind[axis]) * inverse, Math.sqrt(4 * Math.abs(gravity[axis]) * inverse));
        }),
      );
      const length = jumps ? 0 : isPinned || clings ? left.get() : Math.min(left.get(), 1 / (pace + 1e-30));
      const drag = dragAt(breed, particle, site, slip.get(), flown.get());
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
      const lies = own[2] === 0 && position[2].get() <= home.line(2, here[2]);
      const rest = travel(breed, home, motion, way, clings, slidesAlong(breed) && lies ? afterFriction(valuesOf(velocity)) : 0);
      const [share, taken] = [1 - rest, (1 - rest) * length];
      AXES.forEach((axis) => velocity[axis].set(velocity[axis].get() - rest * (velocity[axis].get() === 0 ? 0 : change[axis])));
      const impulse = AXES.map((axis) =>
        isFree ? share * mass * (gravity[axis] * length - change[axis]) : clings ? 0 : -taken * drag.holds[axis] * relative[axis],
      );
      push.add(here, impulse, clings ? 0 : taken * Math.max(...drag.holds) * easing[0]);
      dragCoefficient.set(drag.coefficient);
      flown.set(flown.get() + share * lengthOf(way));
      left.set(rest > 0 ? left.get() - taken : left.get() - length);
      jump.set(rest * jump.get());
    },
  );
  const perStep = particle.get('weight') / step;
  for (const [name, values] of [
    ['position', position],
    ['velocity', velocity],
    ['cell', cell],
    ['pushed', push.cell],
  ] as const)
    particle.setList(name, valuesOf(values));
  particle.setList(
    'push',
    valuesOf(push.impulse).map((impulse) => impulse * perStep),
  );
  particle.set({ left: left.get(), jump: jump.get(), flown: flown.get(), blocked: motion.blocked.get() });
  particle.set({ slip: slip.get(), dragCoefficient: clamp(dragCoefficient.get(), 0, 1e6), grip: push.grip.get() * perStep });
}

function dragAt({ gas, kind }: Breed, particle: Particle, site: Site, slip: number, flown: number): ReturnType<typeof dragOf> {
  if (!kind.droplet && !kind.body) return { holds: [0, 0, 0], coefficient: 0, viscous: 0 };
  const viscosity = gas.mixture.mixed('viscosity', partialDensitiesAt(gas.current, site), gas.temperature.get(site));
  const [radius, area, density] = [particle.get('radius'), particle.get('area'), gas.density.get(site)];
  return dragOf(kind, { density, viscosity, slip, radius, area, flown, liquid: transfersOf(gas)!.liquid.get(site) });
}

/** Takes (level of the velocity, step). */
export const flightKernel = (breed: Breed): Kernel =>
  eachParticle(breed, 'flight', { parameters: ['integer', 'real'] }, (particle, values) => fly(breed, particle, values));
