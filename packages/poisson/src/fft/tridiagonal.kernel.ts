// For each mode, -u[k-1] + diagonal[k] u[k] - u[k+1] = f[k] along a row of meshes, with the lanes across the modes.
//
// Each mesh eliminates with 0 beyond its ends: g[k] = (f[k] + g[k-1]) m[k], and u[k] = g[k] + m[k] u[k+1]. With w[k] the product of all m
// before k, a value L before its first cell adds L w[k+1] to g[k]. So with R after its last cell, its own end values are
//
//   first = y + a L + b R,   last = z + b L + d R,
//   y = sum of w[k] g[k],   z = g[n-1],   a = sum of w[k] w[k+1],   b = w[n],   d = m[n-1].
//
// Two such relations join into one of the same form, so one message with y and z lets every rank find each mesh's L and R.
// Only the few modes that reach through a mesh need that. For the others b is 0, and each seam is solved between its two meshes.
import {
  ADDRESS,
  type Address,
  type Compiler,
  INTEGER,
  integers,
  lanes,
  loop,
  memoiseKernels,
  named,
  REAL,
  reals,
  variable,
} from '@firemesh/kernel';
import { RANGE, singleKernel, singles } from '../kernels.ts';

/** The spectrum has a plane of zeros before its first and a plane for R after its last. `pivots` holds m, and `products` w. */
const MEMBER = { planes: INTEGER, spectrum: ADDRESS, pivots: ADDRESS, products: ADDRESS };
const SWEEP = { range: RANGE, modes: INTEGER, member: MEMBER };

/** Turns f, times `scale`, into g. `ends` gets y and z. */
export const eliminationKernel = memoiseKernels((compiler: Compiler, joined: boolean) =>
  singleKernel(compiler, 'eliminate', { ...SWEEP, ends: ADDRESS, scale: REAL }, ({ range: { first, end }, modes, member, ends, scale }) => {
    const { planes, spectrum, pivots, products } = member;
    const values = singles(spectrum);
    if (joined) lanes(first, end, (mode) => singles(ends).set(mode, 0));
    loop(0, planes, (k) => {
      const start = k * modes;
      lanes(first, end, (mode) => {
        const value = (scale * values.get(start + mode) + values.get(start - modes + mode)) * singles(pivots).get(start + mode);
        values.set(start + mode, value);
        if (joined) singles(ends).add(mode, value * singles(products).get(start + mode));
      });
    });
    if (joined) lanes(first, end, (mode) => singles(ends).set(modes + mode, values.get((planes - 1) * modes + mode)));
  }),
);

/** Turns g into u. `beyond` holds L and R. */
export const backSubstitutionKernel = memoiseKernels((compiler: Compiler, joined: boolean) =>
  singleKernel(compiler, 'substitute back', { ...SWEEP, beyond: ADDRESS }, ({ range: { first, end }, modes, member, beyond }) => {
    const { planes, spectrum, pivots, products } = member;
    const values = singles(spectrum);
    const substitute = (k: number): void => {
      const start = k * modes;
      lanes(first, end, (mode) => {
        const carried = values.get(start + modes + mode) + (joined ? singles(beyond).get(mode) * singles(products).get(start + mode) : 0);
        values.set(start + mode, values.get(start + mode) + singles(pivots).get(start + mode) * carried);
      });
    };
    if (joined) lanes(first, end, (mode) => values.set(planes * modes + mode, singles(beyond).get(modes + mode)));
    loop(planes - 1, -1, substitute, -1);
  }),
);

/** Two runs of `all` modes, and two runs of the `few` far ones. */
const PICKING = { range: RANGE, modes: INTEGER, far: { modes: INTEGER, list: ADDRESS }, all: ADDRESS, few: ADDRESS };
/** `before` holds z of the mesh before, and `after` y of the one after. */
const PAIRING = { range: RANGE, modes: INTEGER, member: named(['ends', 'responses', 'beyond'], ADDRESS), before: ADDRESS, after: ADDRESS };

export const neighbourKernels = memoiseKernels((compiler: Compiler) => ({
  pick: singleKernel(compiler, 'pick far modes', PICKING, ({ range, modes, far, all, few }) =>
    loop(range.first, range.end, (item) => {
      for (const run of [0, 1]) singles(few).set(run * far.modes + item, singles(all).get(run * modes + integers(far.list).get(item)));
    }),
  ),

  place: singleKernel(compiler, 'place far modes', PICKING, ({ range, modes, far, all, few }) =>
    loop(range.first, range.end, (item) => {
      for (const run of [0, 1]) singles(all).set(run * modes + integers(far.list).get(item), singles(few).get(run * far.modes + item));
    }),
  ),

  /** Finds L and R of one mesh as if b were 0. */
  join: compiler.define(
    { name: 'pressure join neighbours', precision: 'double', parameters: PAIRING },
    ({ range, modes, member, before, after }) =>
      lanes(range.first, range.end, (mode) => {
        const [beforeD, a, d, afterA] = [0, 1, 2, 3].map((run) => reals('f64', member.responses).get(run * modes + mode));
        const [y, z] = [0, 1].map((run) => singles(member.ends).get(run * modes + mode));
        singles(member.beyond).set(mode, (singles(before).get(mode) + beforeD * y) / (1 - beforeD * a));
        singles(member.beyond).set(modes + mode, (singles(after).get(mode) + afterA * z) / (1 - d * afterA));
      }),
  ),
}));

/** `reports` holds y and z for each mesh, and `responses` a, b and d. `joins` is room for z, b and d of all meshes before it. */
const JOINING = {
  range: RANGE,
  meshes: INTEGER,
  row: { modes: INTEGER, reports: ADDRESS, reportLength: INTEGER, responses: ADDRESS, joins: ADDRESS, beyond: ADDRESS },
};

/** Finds L and R of every mesh. */
export const joinKernel = memoiseKernels((compiler: Compiler, periodic: boolean) =>
  compiler.define({ name: 'pressure join', precision: 'double', parameters: JOINING }, ({ range, meshes, row }) =>
    lanes(range.first, range.end, (mode) => {
      const { modes, reports, reportLength, responses, joins, beyond } = row;
      const triple = (address: Address, mesh: number): number[] =>
        [0, 1, 2].map((part) => reals('f64', address).get((3 * mesh + part) * modes + mode));
      const endOf = (mesh: number, part: number): number => singles(reports).get(mesh * reportLength + part * modes + mode);
      const whole = [0, 0, 0, 1, 0].map((value) => variable(value));
      loop(0, meshes, (mesh) => {
        const [y, z, a, b, d] = whole.map((part) => part.get());
        const nextY = endOf(mesh, 0);
        const nextZ = endOf(mesh, 1);
        const [nextA, nextB, nextD] = triple(responses, mesh);
        [z, b, d].forEach((value, part) => reals('f64', joins).set((3 * mesh + part) * modes + mode, value));
        const gain = 1 / (1 - d * nextA);
        [
          y + gain * b * (nextY + nextA * z),
          nextZ + gain * nextB * (z + d * nextY),
          a + gain * b * b * nextA,
          gain * b * nextB,
          nextD + gain * nextB * nextB * d,
        ].forEach((value, part) => whole[part].set(value));
      });
      // In a ring, the row's own last value lies before it and its first after it.
      const [y, z, a, b, d] = whole.map((part) => part.get());
      const gain = periodic ? 1 / ((1 - b) * (1 - b) - a * d) : 0;
      const outerLeft = gain * ((1 - b) * z + d * y);
      const right = variable(gain * ((1 - b) * y + a * z));
      const findEnds = (mesh: number): void => {
        const [beforeZ, beforeB, beforeD] = triple(joins, mesh);
        const [ownA, ownB] = triple(responses, mesh);
        const known = beforeZ + beforeB * outerLeft;
        const firstValue = (endOf(mesh, 0) + ownA * known + ownB * right.get()) / (1 - ownA * beforeD);
        singles(beyond).set(2 * mesh * modes + mode, known + beforeD * firstValue);
        singles(beyond).set((2 * mesh + 1) * modes + mode, right.get());
        right.set(firstValue);
      };
      loop(meshes - 1, -1, findEnds, -1);
    }),
  ),
);
