// Devices for a flux of mass or enthalpy. The gas gives it between its cells and at openings, and the walls give it at their vents.
import type { Axis, Box, Quantity, Region } from '@firemesh/case';
import { coordinateOf, SIGNS, vector } from '@firemesh/grid';
import { type Cell, type CellBox, cellsOfRegion, moved } from '../placing/locate.ts';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import type { WallQuantity } from '../quantities/walls.kernel.ts';
import type { Reading } from '../sampling/board.ts';
import type { Survey } from '../sampling/survey.ts';

export const isFlux = ({ name }: Quantity): boolean => /^((ADVECTIVE |TOTAL )?MASS|ENTHALPY) FLUX [XYZ]$/.test(name);

const inGas = (quantity: Quantity): GasQuantity => ({ ...(quantity as GasQuantity), options: { ...quantity.options, skipsWalls: true } });

const onWalls = ({ name, options: { species }, faceAxis }: Quantity): WallQuantity => ({
  name: name.startsWith('ENTHALPY') ? 'ENTHALPY FLUX ALONG AXIS' : 'MASS FLUX ALONG AXIS',
  options: { species, signAxis: faceAxis },
});

/** A wall that is not there reads NaN, and adds nothing. */
const sumOf =
  (readings: readonly Reading[]): Reading =>
  () =>
    readings.reduce((total, reading) => total + (reading() || 0), 0);

/** Holds the upper faces of some cells along an axis. */
function facesOf({ mesh, lower, upper }: CellBox, normal: Axis): Box {
  return {
    lower: vector((axis) => coordinateOf(mesh, axis, lower[axis] + Number(axis === normal))),
    upper: vector((axis) => coordinateOf(mesh, axis, upper[axis])),
  };
}

/** On the upper face of a cell. */
export function fluxMeter({ gas, walls }: Survey, quantity: Quantity, { mesh, cell }: Cell): Reading {
  const axis = quantity.faceAxis!;
  const sides = SIGNS.map((sign) => ({ mesh, cell: sign > 0 ? cell : moved(cell, axis, 1), axis, sign }));
  const inside = sides.filter((side) => side.cell[axis] >= 0 && side.cell[axis] < mesh.shape.cells[axis]);
  return sumOf([gas.point(inGas(quantity), { mesh, cell }), ...inside.map((side) => walls.point(onWalls(quantity), [side]))]);
}

/** The integral over an area. */
export function flowMeter({ simulation, gas, walls }: Survey, quantity: Quantity, region: Region): Reading {
  const axis = quantity.faceAxis!;
  const vents = cellsOfRegion(simulation.workspace.domain, region.box, axis).map((cells) =>
    walls.region(onWalls(quantity), { kind: 'wallRegion', statistic: 'SURFACE INTEGRAL', box: facesOf(cells, axis), range: region.range }),
  );
  return sumOf([gas.region(inGas(quantity), region), ...vents]);
}
