import { type Field, hostPass, type Passes } from '@firemesh/engine';
import { type GridBox, isOn, type Piece } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import { cellsInside } from '../../core/gas/regions.ts';
import type { Switches } from '../../core/gas/switches.ts';
import type { CombustionFields } from './fields.ts';

/** Marks the cells of the pilots that are lit, whenever those change. */
export function pilotPass(gas: Gas, { combustion, pilots: marks }: CombustionFields, switches: Switches): Passes {
  const fields = marks.filter((field) => field !== undefined);
  let marked = '';

  function fill(field: Field, { mesh, first, end }: Piece, { lower, upper }: GridBox, value: number): void {
    const values = gas.view(field, mesh);
    for (let k = Math.max(lower[2], first); k < Math.min(upper[2], end); k++) {
      for (let j = lower[1]; j < upper[1]; j++) for (let i = lower[0]; i < upper[0]; i++) values.set(i, j, k, value);
    }
  }

  function run(): void {
    const lit = combustion.reactions.map(({ pilots }) => pilots.filter((pilot) => isOn(switches.states, pilot.switch)));
    if (JSON.stringify(lit) === marked) return;
    marked = JSON.stringify(lit);
    for (const piece of gas.workspace.pieces) {
      marks.forEach((field, reaction) => {
        if (!field) return;
        fill(field, piece, { lower: [0, 0, 0], upper: piece.mesh.shape.cells }, 0);
        for (const { box } of lit[reaction]) fill(field, piece, cellsInside(piece.mesh, box), 1);
      });
    }
  }

  return fields.length > 0 && hostPass({ name: 'mark pilots', division: 'planes', writes: fields, run });
}
