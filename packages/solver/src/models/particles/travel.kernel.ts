// Takes a particle along a straight line from cell to cell, until a wall or the edge of the mesh stops it.
import type { Axis } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { repeat, type Variable, variable, when } from '@firemesh/kernel';
import type { MeshView } from './mesh-view.kernel.ts';
import type { ParticleClass } from './particle-class.ts';

/** The share of a cell by which a solid is set back from a wall or ceiling. On the wall itself no gas could ever carry it away. */
export const SET_BACK = 0.1;
/** As a share of the line: beyond its end. */
const NEVER = 2;

/** The columns of a particle that its flight changes. */
export interface Motion {
  readonly position: readonly Variable[];
  readonly velocity: readonly Variable[];
  readonly cell: readonly Variable[];
  readonly blocked: Variable;
}

export interface Line {
  /** m */
  readonly displacement: readonly number[];
  /** One that clings to a wall is stopped at every face, since the next cell has another wall, or none. */
  readonly clings: boolean;
  /** The share of its level motion that it keeps if it meets a floor. */
  readonly sliding: number;
}

export const valuesOf = (variables: readonly Variable[]): number[] => variables.map((each) => each.get());

/** Whether the kernel itself can deal with a wall: the particle slides along it, or comes to rest on a floor. */
export const slidesAlong = ({ kind, gas }: ParticleClass): boolean =>
  kind.onWalls === 'rests' && !kind.droplet && gas.model.surfaces.every(({ extractionSpeed }) => extractionSpeed === undefined);

/** Returns the share of the line that was not travelled. */
export function travel(particleClass: ParticleClass, mesh: MeshView, motion: Motion, { displacement, clings, sliding }: Line): number {
  const { position, cell, velocity, blocked } = motion;
  const { flags } = particleClass.gas;
  const hasInertia = particleClass.kind.motion === 'free';
  const rest = variable(1);
  const heading = AXES.map((axis) => variable(mesh.axes.includes(axis) ? displacement[axis] : 0));

  /** If it has hit the face, it passes into the next cell, slides along a wall, or is blocked. */
  function meetFace(axis: Axis, face: Site, hits: boolean, place: number, sign: number): void {
    const next = place + sign;
    const passes = hits && !clings && flags.conducts(face, axis) && next >= 0 && next < mesh.cells[axis];
    const slides = slidesAlong(particleClass) && hits && !flags.flows(face, axis);
    const isSetBack = hasInertia && slides && (axis !== 2 || sign > 0);
    cell[axis].set(passes ? next : place);
    blocked.set(hits && !passes && !slides ? sign * (axis + 1) : blocked.get());
    position[axis].set(position[axis].get() - (isSetBack ? (sign * SET_BACK) / mesh.inverseWidth(axis, place) : 0));
    // A wall takes all motion across it, and a floor also slows that along it.
    for (const along of axis === 2 && hasInertia ? AXES : [axis]) {
      const isSlowed = slides && (along === axis || sign < 0);
      for (const each of [heading[along], velocity[along]]) each.set(isSlowed ? (along === axis ? 0 : sliding * each.get()) : each.get());
    }
  }

  repeat(
    () => rest.get() > 0 && blocked.get() === 0,
    () => {
      const here = valuesOf(cell);
      const way = valuesOf(heading);
      const facesAhead = AXES.map((axis) => mesh.line(axis, here[axis] + (way[axis] > 0 ? 1 : 0)));
      const toFaces = AXES.map((axis) => (way[axis] === 0 ? NEVER : Math.max((facesAhead[axis] - position[axis].get()) / way[axis], 0)));
      const share = Math.min(rest.get(), ...toFaces);
      // At an edge or a corner it hits the face of the lowest axis alone.
      const hitsAny = share < rest.get();
      const hitsX = hitsAny && toFaces[0] <= share;
      const hitsY = hitsAny && !hitsX && toFaces[1] <= share;
      const hits = [hitsX, hitsY, hitsAny && !hitsX && !hitsY];
      rest.set(rest.get() - share);
      AXES.forEach((axis) => position[axis].set(hits[axis] ? facesAhead[axis] : position[axis].get() + share * way[axis]));
      when(hitsAny, () => {
        // A face has the site of the cell below it.
        const face = mesh.site(here.map((place, axis) => (hits[axis] && way[axis] < 0 ? place - 1 : place)));
        for (const axis of mesh.axes) meetFace(axis, face, hits[axis], here[axis], way[axis] > 0 ? 1 : -1);
      });
    },
  );
  return rest.get();
}
