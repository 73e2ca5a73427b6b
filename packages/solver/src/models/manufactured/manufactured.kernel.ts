// PERIODIC_TEST=7: the sources that make Shunn's variable-density flow an exact solution (FDS Verification Guide, "Variable-Density
// Manufactured Solution"). They are what is left when it is put into the equations, with the case's own viscosity and diffusivity.
import { MANUFACTURED_DENSITIES } from '@firemesh/case';
import { forFaces, forRow, type PieceKernel, type Site, type Slab } from '@firemesh/engine';
import { coordinateOf, type GridMesh } from '@firemesh/grid';
import { ADDRESS, type Address, type Arguments, listOf, loop, REAL, reals } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { STAGE, type StageValues, statesOf } from '../../core/gas/stage.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';

const [HEAVY, LIGHT] = MANUFACTURED_DENSITIES;
/** The wavenumber (1/m), which is also the angular frequency (1/s), and the drift along x and z (m/s). */
const WAVE = 2 * Math.PI;
const DRIFT = 0.5;

/** A value with its derivatives in the drifting frame, which the rules of calculus carry through the formulas. */
type Jet = Readonly<Record<'value' | 't' | 'x' | 'z' | 'xx' | 'xz' | 'zz', number>>;

const product = (a: Jet, b: Jet): Jet => ({
  value: a.value * b.value,
  t: a.t * b.value + a.value * b.t,
  x: a.x * b.value + a.value * b.x,
  z: a.z * b.value + a.value * b.z,
  xx: a.xx * b.value + 2 * a.x * b.x + a.value * b.xx,
  xz: a.xz * b.value + a.x * b.z + a.z * b.x + a.value * b.xz,
  zz: a.zz * b.value + 2 * a.z * b.z + a.value * b.zz,
});

/** A function of a jet, from its value and first two derivatives there. */
const chain = (a: Jet, value: number, slope: number, bend = 0): Jet => ({
  value,
  t: slope * a.t,
  x: slope * a.x,
  z: slope * a.z,
  xx: slope * a.xx + bend * a.x * a.x,
  xz: slope * a.xz + bend * a.x * a.z,
  zz: slope * a.zz + bend * a.z * a.z,
});

const linear = (a: Jet, factor: number, addend = 0): Jet => chain(a, factor * a.value + addend, factor);

/** The sine and the cosine of a phase. */
type Phase = readonly [number, number];

function waves(along: 't' | 'x' | 'z', [sine, cosine]: Phase): { sin: Jet; cos: Jet } {
  const phase = { value: 0, t: 0, x: 0, z: 0, xx: 0, xz: 0, zz: 0, [along]: WAVE };
  return { sin: chain(phase, sine, cosine, -sine), cos: chain(phase, cosine, -sine, -cosine) };
}

/** The density, the second gas's mass fraction, and the velocity less the drift. */
function solution(time: Phase, alongX: Phase, alongZ: Phase): Record<'density' | 'fraction' | 'u' | 'w', Jet> {
  const t = waves('t', time);
  const x = waves('x', alongX);
  const z = waves('z', alongZ);
  const pattern = product(product(x.sin, z.sin), t.cos);
  const density = linear(pattern, (LIGHT - HEAVY) / 2, (LIGHT + HEAVY) / 2);
  const inverse = 1 / density.value;
  const volume = chain(density, inverse, -(inverse ** 2), 2 * inverse ** 3);
  const amplitude = product(volume, linear(t.sin, (HEAVY - LIGHT) / 4));
  return {
    density,
    fraction: product(volume, linear(pattern, LIGHT / 2, LIGHT / 2)),
    u: product(amplitude, product(x.cos, z.sin)),
    w: product(amplitude, product(x.sin, z.cos)),
  };
}

type Solution = ReturnType<typeof solution>;

const following = ({ u, w }: Solution, a: Jet): number => a.t + u.value * a.x + w.value * a.z;

/** kg/(m3 s) of the first gas that turn into the second: rho DZ/Dt - div(rho D grad Z). */
function conversion(gas: Gas, site: Site, exact: Solution): number {
  const { density, fraction } = exact;
  const [, diffusivity] = gas.mixture.transport('diffusivity', gas.temperature.get(site));
  const spreading = density.value * (fraction.xx + fraction.zz) + density.x * fraction.x + density.z * fraction.z;
  return density.value * following(exact, fraction) - diffusivity * spreading;
}

/** Du/Dt + (grad p - div tau)/rho, where p = rho (H - K) and H = u w/2 in the drifting frame. */
function acceleration(exact: Solution, along: 'x' | 'z', viscosity: number): number {
  const { density, u, w } = exact;
  const squares = [u, w].map((component) => linear(component, 1, DRIFT)).map((component) => product(component, component));
  const [head, ...kinetic] = [product(u, w), ...squares].map((twice) => product(density, twice)[along] / 2);
  const [own, swelling] = along === 'x' ? [u, u.xx + w.xz] : [w, u.xz + w.zz];
  return following(exact, own) + (head - kinetic[0] - kinetic[1] - viscosity * (own.xx + own.zz + swelling / 3)) / density.value;
}

/** For x and then z, from cell -1 on: the sines and the cosines of the phase at the centres, and then at the upper faces. */
export const phaseTable = (mesh: GridMesh): number[] =>
  ([0, 2] as const).flatMap((axis) =>
    [-0.5, 0].flatMap((shift) => {
      const phases = Array.from({ length: mesh.shape.cells[axis] + 1 }, (_, entry) => WAVE * coordinateOf(mesh, axis, entry + shift));
      return [...phases.map((phase) => Math.sin(phase)), ...phases.map((phase) => Math.cos(phase))];
    }),
  );

/** The address of the mesh's `phaseTable`, and the phases in time and of the drift. */
const MOMENT = { table: ADDRESS, time: listOf(2, REAL), drift: listOf(2, REAL) };
export type Moment = Arguments<typeof MOMENT>;

export function momentAt(table: Address, time: number): Moment {
  const phaseOf = (angle: number): Phase => [Math.sin(angle), Math.cos(angle)];
  return { table, time: phaseOf(WAVE * time), drift: phaseOf(WAVE * DRIFT * time) };
}

/** At the centre of the cell i of a row, or on its upper face along an axis. */
function solutionAt({ table, time, drift: [driftSine, driftCosine] }: Moment, { shape, plane }: Site, i: number, faceAxis = -1): Solution {
  const lengths = shape.cells.map((count) => count + 1);
  const phaseAt = (axis: 0 | 2, cell: number): Phase => {
    const first = (axis === 0 ? 0 : 4 * lengths[0]) + (axis === faceAxis ? 2 * lengths[axis] : 0) + 1;
    const [fixedSine, fixedCosine] = [0, 1].map((part) => reals('f64', table).get(first + part * lengths[axis] + cell));
    return [fixedSine * driftCosine - fixedCosine * driftSine, fixedCosine * driftCosine + fixedSine * driftSine];
  };
  return solution([time[0], time[1]], phaseAt(0, i), phaseAt(2, plane));
}

function forConversions(gas: Gas, slab: Slab, moment: Moment, use: (site: Site, rate: number) => void): void {
  const cell = (site: Site, i: number): void => use(site, gas.flags.isGas(site) ? conversion(gas, site, solutionAt(moment, site, i)) : 0);
  loop(slab.first, slab.end, (k) => loop(0, slab.shape.cells[1], (j) => forRow(slab, { j, k }, cell)));
}

type StageKernel = PieceKernel<{ stage: StageValues; moment: Moment }>;

export const speciesSourceKernel = (gas: Gas): StageKernel =>
  gas.kernel({ name: 'manufactured species', parameters: { stage: STAGE, moment: MOMENT } }, (slab, { stage, moment }) => {
    const { to, span } = statesOf(gas, stage);
    forConversions(gas, slab, moment, (site, rate) =>
      to.partialDensities.forEach((field, species) => field.add(site, species ? span * rate : -span * rate)),
    );
  });

export const divergenceSourceKernel = (gas: Gas): PieceKernel<Moment> =>
  gas.kernel({ name: 'manufactured divergence', parameters: MOMENT }, (slab, moment) =>
    forConversions(gas, slab, moment, (site, rate) => gas.divergence.add(site, rate * (1 / LIGHT - 1 / HEAVY))),
  );

export const momentumSourceKernel = (gas: Gas): StageKernel =>
  gas.kernel({ name: 'manufactured momentum', parameters: { stage: STAGE, moment: MOMENT } }, (slab, { stage, moment }) => {
    const { from, to, span } = statesOf(gas, stage);
    forFaces(slab, (site, axis, i) => {
      if (axis === 1) return;
      const viscosity = gas.mixture.mixed('viscosity', partialDensitiesAt(from, site), gas.temperature.get(site));
      const change = span * acceleration(solutionAt(moment, site, i, axis), axis === 0 ? 'x' : 'z', viscosity);
      to.velocity[axis].add(site, gas.flags.flows(site, axis) ? change : 0);
    });
  });
