// Gravity, which RAMP_GX, RAMP_GY and RAMP_GZ may vary in time or along x (FDS User's Guide, "Gravity").
import { gravityOf } from '@firemesh/case';
import { AXES, coordinateOf, GHOSTS } from '@firemesh/grid';
import { clamp } from '@firemesh/kernel';
import type { Site } from '../fields.kernel.ts';
import type { Gas } from '../gas.ts';

/** m/s2 at the centre of a cell, or of a ghost beside the mesh. The site must have its true `plane`. */
export function gravityAt({ model, gravity }: Gas, site: Site): readonly number[] {
  if (gravity.length === 0) return model.atmosphere.gravity;
  const index = site.index - (site.plane + GHOSTS) * site.shape.strides[2];
  return gravity.map((field) => field.get({ ...site, index }));
}

/** Its size. */
export const weightAt = (gas: Gas, site: Site): number => Math.hypot(...gravityAt(gas, site));

/** The function that brings gravity to a time, if it varies in time. All threads make it together, and call it together. */
export function gravityClock(gas: Gas): ((time: number) => void) | undefined {
  const { model, workspace, drives } = gas;
  const { atmosphere } = model;
  if (!atmosphere.varyingGravity) return undefined;
  const isSteady = atmosphere.varyingGravity.every(({ inTime }) => inTime.kind === 'constant');
  const setTo = (time: number): void => {
    workspace.team.barrier();
    for (const mesh of workspace.team.thread === 0 ? workspace.meshes : []) {
      const { strides, cells } = mesh.shape;
      const row = Array.from({ length: strides[1] || strides[2] }, (_, place) =>
        gravityOf(atmosphere, coordinateOf(mesh, 0, clamp(place - GHOSTS, -1, cells[0]) + 0.5), time, drives),
      );
      for (const axis of AXES) {
        const values = gas.values(gas.gravity[axis], mesh);
        for (let entry = 0; entry < strides[2]; entry++) values[entry] = row[entry % row.length][axis];
      }
    }
    workspace.team.barrier();
  };
  setTo(model.timing.begin);
  return isSteady ? undefined : setTo;
}
