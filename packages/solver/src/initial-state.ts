// The state of the gas before the first step. The leader sets it, inside `prepare`.
import type { Axis, InitialRegion, Vector } from '@firemesh/case';
import { centreOf, FLAG, forEachCell, GHOSTS, type GridMesh, indexOf, vector, wholeOf } from '@firemesh/grid';
import type { Gas } from './gas.ts';
import { cellsInside } from './regions.ts';

/** Pa at a height, in an atmosphere at one temperature: p = p(0) exp(g z/(R T)), with g the upward component of gravity. */
export function ambientPressure({ model: { atmosphere }, mixture }: Gas, height: number): number {
  const scale = mixture.gasConstant(mixture.ambientFractions) * atmosphere.temperature;
  return atmosphere.pressure * (atmosphere.stratified ? Math.exp((atmosphere.gravity[2] * height) / scale) : 1);
}

/** The partial densities of a region, or of ambient gas, at a height. */
export function partialDensitiesOf(gas: Gas, height: number, region: Partial<InitialRegion> = {}): number[] {
  const { massFractions = gas.mixture.ambientFractions, temperature = gas.model.atmosphere.temperature } = region;
  const density = region.density ?? ambientPressure(gas, height) / (gas.mixture.gasConstant(massFractions) * temperature);
  return massFractions.map((fraction) => fraction * density);
}

/** A number from -1 to 1 that depends on its arguments alone, so that no split of the work can change it. */
function noise(mesh: number, element: number): number {
  let bits = Math.imul(mesh + 1, 0x9e3779b1) ^ element;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return bits / 2 ** 31;
}

/** FDS Verification Guide, "2D Analytical Solution to Navier-Stokes", with the amplitude 2. */
function exactVelocity(mesh: GridMesh, normal: Axis, face: Vector): Vector {
  const [x, , z] = centreOf(
    mesh,
    vector((axis) => face[axis] + (axis === normal ? 0.5 : 0)),
  );
  return [1 - 2 * Math.cos(x) * Math.sin(z), 0, 1 + 2 * Math.sin(x) * Math.cos(z)];
}

/** Fills both levels with ambient gas, ghosts and slots too, and then level 0 with the INIT regions. */
export function fillGas(gas: Gas, mesh: GridMesh): void {
  const { shape } = mesh;
  const [first, second] = [0, 1].map((level) => gas.level(level).partialDensities.map((field) => gas.values(field, mesh)));
  const heightOf = (k: number): number => centreOf(mesh, [0, 0, k])[2];
  const planes = shape.cells[2] + 2 * GHOSTS;
  for (let plane = 0; plane < planes; plane++) {
    const partials = partialDensitiesOf(gas, heightOf(plane - GHOSTS));
    const end = plane === planes - 1 ? shape.length : (plane + 1) * shape.strides[2];
    partials.forEach((value, species) => [first, second].forEach((level) => level[species].fill(value, plane * shape.strides[2], end)));
    gas.values(gas.ambientPressure, mesh)[plane] = ambientPressure(gas, heightOf(plane - GHOSTS));
    gas.values(gas.ambientDensity, mesh)[plane] = partials.reduce((total, value) => total + value);
  }
  gas.values(gas.ambientPressure, mesh).fill(gas.model.atmosphere.pressure, shape.firstSlot);
  for (const region of gas.model.initialRegions) {
    if (region.temperature === undefined && region.density === undefined && !region.massFractions) continue;
    const { lower, upper } = cellsInside(mesh, region.box);
    const byPlane = Array.from({ length: shape.cells[2] }, (_, k) => partialDensitiesOf(gas, heightOf(k), region));
    first.forEach((values, species) => forEachCell(shape, lower, upper, (cell, _i, _j, k) => void (values[cell] = byPlane[k][species])));
  }
}

/** Sets the velocity of the open faces. The noise has the strength of a random vortex on every edge; the first projection makes it one. */
export function stirGas(gas: Gas, mesh: GridMesh): void {
  const { shape } = mesh;
  const flags = gas.flagBytes(mesh);
  const { flow } = gas.model;
  const { whole, offset } = wholeOf(mesh);
  for (const axis of shape.axes) {
    const velocity = gas.values(gas.level(0).velocity[axis], mesh);
    forEachCell(
      shape,
      vector((along) => (along === axis ? -1 : 0)),
      shape.cells,
      (face, i, j, k) => {
        if (!(flags[face] & FLAG.flows[axis])) return;
        const mean = flow.exactSolution ? exactVelocity(mesh, axis, [i, j, k]) : flow.initialVelocity;
        const element = 3 * indexOf(whole.shape, i + offset[0], j + offset[1], k + offset[2]) + axis;
        velocity[face] = mean[axis] + 2 * flow.noise * noise(whole.index, element);
      },
    );
  }
}
