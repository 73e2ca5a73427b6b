import type { Field } from '@firemesh/engine';
import { FLAG, forEachCell, type GridMesh } from '@firemesh/grid';
import type { Gas } from './gas.ts';

/** Gives the cells that have just opened values from the mean of their neighbours in the mesh, layer by layer from the gas inwards. */
function spread(gas: Gas, mesh: GridMesh, earlierFlags: Uint8Array, field: Field, valueFrom: (around: number) => number): void {
  const { shape } = mesh;
  const flags = gas.flagBytes(mesh);
  const values = gas.values(field, mesh);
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
      const around = sources.reduce((total, source) => total + values[source], 0) / sources.length;
      values[cell] = valueFrom(around);
      known[cell] = 1;
    }
  }
}

/**
 * A cell that has just opened holds ambient gas, and comes level with its neighbours as joined volumes do. That is unstable across a
 * great step in pressure, so it starts within a tenth of an atmosphere of them. As in FDS it keeps the ambient density.
 */
export function pressuriseOpened(gas: Gas, mesh: GridMesh, earlierFlags: Uint8Array): void {
  const leeway = 0.1 * gas.model.atmosphere.pressure;
  spread(gas, mesh, earlierFlags, gas.current.overpressure, (around) => Math.sign(around) * Math.max(Math.abs(around) - leeway, 0));
}

/** A cell that has just opened takes the passive scalars of the gas beside it. With none in its mesh, it keeps those of the solid. */
export function spreadScalars(gas: Gas, mesh: GridMesh, earlierFlags: Uint8Array): void {
  for (const { value } of gas.scalars) spread(gas, mesh, earlierFlags, value, (around) => around);
}
