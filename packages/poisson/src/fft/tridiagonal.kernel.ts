// For each mode, -u[k-1] + diagonal[k] u[k] - u[k+1] = f[k] along a row of meshes, with the lanes across the modes.
//
// Each mesh eliminates with 0 beyond its ends: g[k] = (f[k] + g[k-1]) m[k], and u[k] = g[k] + m[k] u[k+1]. With w[k] the product of all m
// before k, a value L before its first cell adds L w[k+1] to g[k]. So with R after its last cell, its own end values are
//
//   first = y + a L + b R,   last = z + b L + d R,
//   y = sum of w[k] g[k],   z = g[n-1],   a = sum of w[k] w[k+1],   b = w[n],   d = m[n-1].
//
// Two such relations join into one of the same form, so one message with y and z lets every rank find each mesh's L and R.
import { type Compiler, type Kernel, lanes, loop, reals, variable } from '@firemesh/kernel';
import { singleKernel } from '../kernels.ts';
import { singles } from '../multigrid/cycle.kernel.ts';

/** The spectrum has a plane of zeros before its first and a plane for R after its last. `ends` holds y and z, and `beyond` L and R. */
export function sweepKernels(compiler: Compiler, joined: boolean) {
  return {
    eliminate: singleKernel(compiler, `eliminate ${joined}`, 1, (first, end, modes, planes, spectrum, pivots, products, ends, scale) => {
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
    substitute: singleKernel(compiler, `substitute back ${joined}`, 0, (first, end, modes, planes, spectrum, pivots, products, beyond) => {
      const values = singles(spectrum);
      if (joined) lanes(first, end, (mode) => values.set(planes * modes + mode, singles(beyond).get(modes + mode)));
      loop(
        planes - 1,
        -1,
        (k) => {
          const start = k * modes;
          lanes(first, end, (mode) => {
            const carried =
              values.get(start + modes + mode) + (joined ? singles(beyond).get(mode) * singles(products).get(start + mode) : 0);
            values.set(start + mode, values.get(start + mode) + singles(pivots).get(start + mode) * carried);
          });
        },
        -1,
      );
    }),
  };
}

/** Finds L and R of every mesh. `responses` holds a, b and d for each mesh, and `joins` is room for z, b and d of all meshes before it. */
export function joinKernel(compiler: Compiler, periodic: boolean): Kernel {
  const definition = { name: `pressure join ${periodic}`, precision: 'double', parameters: Array(9).fill('integer') } as const;
  return compiler.kernel(definition, (first, end, modes, meshes, ends, endsStep, responses, joins, beyond) =>
    lanes(first, end, (mode) => {
      const triple = (address: number, mesh: number): number[] =>
        [0, 1, 2].map((part) => reals('f64', address).get((3 * mesh + part) * modes + mode));
      const endOf = (mesh: number, part: number): number => singles(ends).get(mesh * endsStep + part * modes + mode);
      const whole = [0, 0, 0, 1, 0].map((value) => variable(value));
      loop(0, meshes, (mesh) => {
        const [y, z, a, b, d] = whole.map((part) => part.get());
        const [nextY, nextZ, nextA, nextB, nextD] = [endOf(mesh, 0), endOf(mesh, 1), ...triple(responses, mesh)];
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
      const [outerLeft, right] = [gain * ((1 - b) * z + d * y), variable(gain * ((1 - b) * y + a * z))];
      loop(
        meshes - 1,
        -1,
        (mesh) => {
          const [[beforeZ, beforeB, beforeD], [ownA, ownB]] = [triple(joins, mesh), triple(responses, mesh)];
          const known = beforeZ + beforeB * outerLeft;
          const firstValue = (endOf(mesh, 0) + ownA * known + ownB * right.get()) / (1 - ownA * beforeD);
          singles(beyond).set(2 * mesh * modes + mode, known + beforeD * firstValue);
          singles(beyond).set((2 * mesh + 1) * modes + mode, right.get());
          right.set(firstValue);
        },
        -1,
      );
    }),
  );
}
