// Gravity, which RAMP_GX, RAMP_GY and RAMP_GZ may vary in time or along x (FDS User's Guide, "Gravity").
import { gravityOf } from '@firemesh/case';
import { elementAt, hostPass, IN_MESH, type Passes, type Site } from '@firemesh/engine';
import { coordinateOf, GHOSTS, type GridMesh } from '@firemesh/grid';
import { clamp } from '@firemesh/kernel';
import type { Gas } from './gas.ts';

/** m/s2 at the centre of a cell, or of a ghost beside the mesh. The site must have its true `plane`. */
export function gravityAt({ model, gravity }: Gas, site: Site): readonly number[] {
  if (gravity.length === 0) return model.atmosphere.gravity;
  const index = site.index - (site.plane + GHOSTS) * site.shape.strides[2];
  return gravity.map((field) => field.get(elementAt(site, index, IN_MESH)));
}

/** Its size. */
export const weightAt = (gas: Gas, site: Site): number => Math.hypot(...gravityAt(gas, site));

/** For the leader: brings gravity on a mesh to a time, if it varies. */
export function fillGravity(gas: Gas, mesh: GridMesh, time: number): void {
  const { strides, cells } = mesh.shape;
  const row = Array.from({ length: gas.gravity.length && (strides[1] || strides[2]) }, (_, place) =>
    gravityOf(gas.model.atmosphere, coordinateOf(mesh, 0, clamp(place - GHOSTS, -1, cells[0]) + 0.5), time, gas.drives),
  );
  gas.gravity.forEach((field, axis) => {
    const values = gas.values(field, mesh);
    for (let entry = 0; entry < strides[2]; entry++) values[entry] = row[entry % row.length][axis];
  });
}

/** Brings gravity to a time, if it varies in time. */
export function gravityPass(gas: Gas, timeOf: () => number): Passes {
  const isSteady = gas.model.atmosphere.varyingGravity?.every(({ inTime }) => inTime.kind === 'constant') ?? true;
  const run = (): void => gas.workspace.meshes.forEach((mesh) => fillGravity(gas, mesh, timeOf()));
  return !isSteady && hostPass({ name: 'gravity', division: 'leader', writes: gas.gravity, run });
}
