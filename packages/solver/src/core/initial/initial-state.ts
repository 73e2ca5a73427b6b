// The state of the gas before the first step. The leader sets it, inside `prepare`.
import { fillInitial } from '@firemesh/engine';
import { centreOf, GHOSTS, type GridMesh } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import { ambientPartialDensities, ambientPressure } from '../gas/ambient.ts';
import type { Gas } from '../gas/gas.ts';
import { fillGravity } from '../gas/gravity.kernel.ts';
import { fillRegions } from './composition.ts';
import { fillFrozenVelocity } from './velocity.ts';

/** Fills both levels with ambient gas, ghosts and slots too, and then the current one with the INIT regions. */
export function fillGas(gas: Gas, mesh: GridMesh): void {
  const { model } = gas;
  const { shape } = mesh;
  const pressures = gas.values(gas.ambientPressure, mesh);
  const densities = gas.values(gas.ambientDensity, mesh);
  for (let plane = 0; plane < shape.cells[2] + 2 * GHOSTS; plane++) {
    const height = centreOf(mesh, [0, 0, plane - GHOSTS])[2];
    pressures[plane] = ambientPressure(model, height);
    densities[plane] = sum(ambientPartialDensities(model, height));
  }
  pressures.fill(model.atmosphere.pressure, shape.firstSlot);
  fillInitial(gas.store, mesh);
  fillGravity(gas, mesh, model.timing.begin);
  fillRegions(gas, mesh);
  fillFrozenVelocity(gas, mesh);
}
