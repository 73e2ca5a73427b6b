import { FLAG, forEachCell, type GridMesh } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';

/**
 * A cell that has just opened holds ambient gas, and comes level with its neighbours as joined volumes do. That is unstable across a
 * great step in pressure, so it starts within a tenth of an atmosphere of them. As in FDS it keeps the ambient density.
 */
export function pressuriseOpened(gas: Gas, mesh: GridMesh, earlierFlags: Uint8Array): void {
  const { shape } = mesh;
  const flags = gas.flagBytes(mesh);
  const pressures = gas.values(gas.current.overpressure, mesh);
  const known = new Uint8Array(shape.length);
  const steps = shape.axes.flatMap((axis) => [shape.strides[axis], -shape.strides[axis]]);
  let opened: number[] = [];
  forEachCell(shape, [0, 0, 0], shape.cells, (cell) => {
    if (flags[cell] & earlierFlags[cell] & FLAG.gas) known[cell] = 1;
    else if (flags[cell] & FLAG.gas) opened.push(cell);
  });
  for (let before = Infinity; opened.length < before; opened = opened.filter((cell) => !known[cell])) {
    before = opened.length;
    for (const [cell, ...sources] of opened.map((cell) => [cell, ...steps.map((step) => cell + step).filter((other) => known[other])])) {
      if (sources.length === 0) continue;
      const around = sources.reduce((total, source) => total + pressures[source], 0) / sources.length;
      pressures[cell] = Math.sign(around) * Math.max(Math.abs(around) - 0.1 * gas.model.atmosphere.pressure, 0);
      known[cell] = 1;
    }
  }
}
