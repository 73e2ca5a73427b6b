// The radiative transport equation for one bundle of angles, by first-order upwind finite volumes.
import type { Block } from '@firemesh/engine';
import { AXES, flare, isUniform, radialFactor, type Shape, widthOf } from '@firemesh/grid';
import { type Compiler, integers, type Kernel, lanes, loop, type ParameterType, reals, sum, variable, when } from '@firemesh/kernel';
import { type Bundle, LANES } from './angles.ts';
import { CELLS, FACES, LISTS, PROBE_LIST } from './storage.kernel.ts';

/** A bundle as the kernel reads it. */
export const packBundle = ({ angles, forward }: Bundle): number[] => [
  ...AXES.flatMap((axis) => angles.map(({ direction }) => direction[axis])),
  ...angles.map(({ solidAngle }) => solidAngle),
  ...angles.map(({ turning }) => turning?.[forward[0]] ?? 0),
];

export type MeshKind = 'uniform' | 'stretched' | 'cylindrical';
export const kindOf = (shape: Shape): MeshKind => (isUniform(shape) ? 'uniform' : shape.cylindrical ? 'cylindrical' : 'stretched');

/**
 * What a sweep reads of a mesh that is not uniform (1/m), for each cell along an axis: the area over the volume of its upper x face,
 * the same of its lower, the inverse of its radius, and its inverse widths along y and along z.
 */
export function packSizes(shape: Shape): number[] {
  const along = (axis: 0 | 1 | 2, value: (cell: number) => number): number[] =>
    Array.from({ length: shape.cells[axis] }, (_, cell) => value(cell));
  return [
    ...([1, -1] as const).flatMap((sign) => along(0, (i) => flare(shape, [i, 0, 0], 0, sign) / widthOf(shape, 0, i))),
    ...along(0, (i) => 1 / radialFactor(shape, i + 0.5)),
    ...([1, 2] as const).flatMap((axis) => along(axis, (cell) => 1 / widthOf(shape, axis, cell))),
  ];
}

interface Sweep {
  readonly cells: Block;
  readonly faces: Block;
  readonly starts: number;
  /** The addresses of this bundle's intensities at the ports, of the packed bundle, and of room for a plane and a row of intensities. */
  readonly intensities: number;
  readonly bundle: number;
  readonly scratch: number;
  readonly tally: number;
  readonly forward: readonly number[];
  readonly counts: readonly number[];
  /** The address of the packed sizes, and the widths of a uniform mesh's cells. */
  readonly sizes: number;
  readonly spacing: readonly number[];
}

/**
 * With the mean direction s of a control angle, a = |s|/dx along each axis, and the upwind intensities I_x, I_y and I_z:
 * I = (a_x I_x + a_y I_y + a_z I_z + source) / (a_x + a_y + a_z + kappa).
 * On a cylindrical mesh, I_y is the intensity of the angle before in the same cell, and a_y the rate at which rays turn from it.
 * A row is swept in runs of gas from face to face, so the inner loop meets no wall and no solid.
 */
function sweepAngle(sweep: Sweep, lane: number, hasProbes: boolean, kind: MeshKind): void {
  const { cells, faces, forward, counts } = sweep;
  const [x, y, z, solidAngle, turning] = [0, 1, 2, 3, 4].map((column) => reals('f32', sweep.bundle).get(LANES * column + lane));
  const direction = [x, y, z];
  const uniformRates = AXES.map((axis) => direction[axis] / sweep.spacing[axis]);
  const uniformTotal = sum(uniformRates);
  const size = (entry: number): number => reals('f32', sweep.sizes).get(entry);
  const projections = direction.map((cosine) => cosine * solidAngle);
  const steps = forward.map((isForward) => 2 * isForward - 1);
  const inOrder = (axis: number, count: number): number => (1 - forward[axis]) * (counts[axis] - 1) + steps[axis] * count;
  const face = (index: number) => ({ ...faces, index });
  const positionOf = (index: number): number => FACES.position.get(face(index));
  const ports = reals('f32', sweep.intensities);

  const entering = (index: number): number => FACES.leaving.get(face(index)) + ports.get(LANES * FACES.port.get(face(index)) + lane);
  function arrive(index: number, axis: number, intensity: number): void {
    const port = FACES.port.get(face(index));
    FACES.tally(sweep.tally).add(face(index), projections[axis] * intensity);
    when(port > 0, () => ports.set(LANES * port + lane, intensity));
  }

  function sweepRow(j: number, k: number): void {
    const row = j + counts[1] * k;
    const start = (list: number): number => integers(sweep.starts).get(LISTS * row + list);
    const forList = (list: number, body: (index: number) => void): void => loop(start(list), start(list + 1), body);
    const at = (i: number): number => LANES * i + lane;
    // The latest intensities in each line along y and along z.
    const lines = (kind === 'cylindrical' ? [k + 1, 0] : [0, j + 1]).map((line) =>
      reals('f32', sweep.scratch + 4 * LANES * counts[0] * line),
    );
    const rowRates = kind === 'uniform' ? [] : [y * size(3 * counts[0] + j), z * size(3 * counts[0] + counts[1] + k)];
    const ratesAt = (i: number): number[] => [
      x * size(forward[0] * counts[0] + i),
      kind === 'cylindrical' ? turning * size(2 * counts[0] + i) : rowRates[0],
      rowRates[1],
    ];
    const firstCell = counts[0] * row;

    for (const axis of [1, 2]) {
      forList(2 * axis + 1 - forward[axis], (index) => lines[axis - 1].set(at(positionOf(index)), entering(index)));
    }
    loop(0, start(1) - start(0), (run) => {
      const [entry, exit] = [start(1 - forward[0]) + run, start(forward[0]) + run];
      const intensity = variable(entering(entry));
      const position = variable(positionOf(entry), 'integer');
      loop(-1, (positionOf(exit) - positionOf(entry)) * steps[0], () => {
        const i = position.get();
        const cell = { ...cells, index: firstCell + i };
        const rates = kind === 'uniform' ? uniformRates : ratesAt(i);
        const share = 1 / ((kind === 'uniform' ? uniformTotal : sum(rates)) + CELLS.absorption.get(cell));
        const gained = rates[1] * lines[0].get(at(i)) + rates[2] * lines[1].get(at(i)) + CELLS.source.get(cell);
        const value = rates[0] * share * intensity.get() + gained * share;
        intensity.set(value);
        for (const line of lines) line.set(at(i), value);
        CELLS.tally(sweep.tally).add(cell, solidAngle * value);
        position.set(i + steps[0]);
      });
      arrive(exit, 0, intensity.get());
    });
    for (const axis of [1, 2]) forList(2 * axis + forward[axis], (index) => arrive(index, axis, lines[0].get(at(positionOf(index)))));
    if (!hasProbes) return;
    forList(PROBE_LIST, (index) => {
      const facing = -sum(AXES.map((axis) => projections[axis] * steps[axis] * FACES.normal[axis].get(face(index))));
      const isSeen = facing > FACES.leastCosine.get(face(index)) * Math.hypot(...projections);
      FACES.tally(sweep.tally).add(face(index), (isSeen ? facing : 0) * lines[0].get(at(positionOf(index))));
    });
  }

  loop(0, counts[2], (planes) => loop(0, counts[1], (rows) => sweepRow(inOrder(1, rows), inOrder(2, planes))));
}

/** The f32 elements of scratch that a sweep of a mesh needs. */
export const sweepScratch = ({ cells, cylindrical }: Shape): number => LANES * cells[0] * (cells[cylindrical ? 2 : 1] + 1);

const SWEEP_PARAMETERS: ParameterType[] = [...Array<ParameterType>(16).fill('integer'), 'real', 'real', 'real'];

/** One kernel serves all meshes of a kind, and all octants. It takes the members of `Sweep` in order, a block as its base and pitch. */
export const sweepKernel = (compiler: Compiler, hasProbes: boolean, kind: MeshKind): Kernel =>
  compiler.kernel(
    { name: `radiation sweep ${hasProbes} ${kind}`, precision: 'single', parameters: SWEEP_PARAMETERS },
    (cellBase, cellPitch, faceBase, facePitch, starts, intensities, bundle, scratch, tally, ...vectors) => {
      const sweep = {
        cells: { base: cellBase, pitch: cellPitch },
        faces: { base: faceBase, pitch: facePitch },
        starts,
        intensities,
        bundle,
        scratch,
        tally,
        forward: vectors.slice(0, 3),
        counts: vectors.slice(3, 6),
        sizes: vectors[6],
        spacing: vectors.slice(7),
      };
      lanes(0, LANES, (lane) => sweepAngle(sweep, lane, hasProbes, kind));
    },
  );

/** Takes (address, count). */
export const clearKernel = (compiler: Compiler): Kernel =>
  compiler.kernel({ name: 'radiation clear', precision: 'single', parameters: ['integer', 'integer'] }, (address, count) =>
    lanes(0, count, (index) => reals('f32', address).set(index, 0)),
  );

/** Adds one tally to another. Takes (target, source, first, end). */
export const foldKernel = (compiler: Compiler): Kernel =>
  compiler.kernel(
    { name: 'radiation fold', precision: 'single', parameters: ['integer', 'integer', 'integer', 'integer'] },
    (target, source, first, end) => lanes(first, end, (index) => reals('f32', target).add(index, reals('f32', source).get(index))),
  );
