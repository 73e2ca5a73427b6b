// Tells where and why a run has become unstable.
import type { Vector } from '@firemesh/case';
import { LEVELS } from '@firemesh/engine';
import { allGather, centreOf, FLAG, forEachCell, type GridMesh, widthOf } from '@firemesh/grid';
import type { Gas } from '../core/gas/gas.ts';
import { Instability } from './instability.ts';

interface Suspect {
  readonly mesh: number;
  readonly position: Vector;
  /** 1/s: how fast the cell is emptied. */
  readonly rate: number;
  readonly speed: number;
  readonly expansion: number;
  readonly temperature: number;
}

/** A pressure solve spreads NaN everywhere, so only finite values say where the trouble began. */
function worstCell(gas: Gas, mesh: GridMesh): Suspect {
  const { shape } = mesh;
  const flags = gas.flagBytes(mesh);
  const velocities = LEVELS.flatMap((level) => shape.axes.map((axis) => gas.view(gas.at(level).velocity[axis], mesh)));
  const [divergences, temperatures] = [gas.divergence, gas.temperature].map((field) => gas.view(field, mesh));
  const finite = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);
  let worst: Suspect = { mesh: mesh.index, position: mesh.lower, rate: -1, speed: 0, expansion: 0, temperature: 0 };
  forEachCell(shape, [0, 0, 0], shape.cells, (cell, i, j, k) => {
    if (!(flags[cell] & FLAG.gas)) return;
    const width = Math.min(...shape.axes.map((axis) => widthOf(shape, axis, [i, j, k][axis])));
    const speed = velocities.reduce((largest, values) => Math.max(largest, finite(values.get(i, j, k))), 0);
    const expansion = finite(divergences.get(i, j, k));
    const temperature = temperatures.get(i, j, k);
    const rate = (speed / width + expansion) * (temperature > 0 ? 1 : 1e6);
    if (rate > worst.rate)
      worst = { mesh: mesh.index, position: centreOf(mesh, [i, j, k]), rate, speed, expansion: expansion * width, temperature };
  });
  return worst;
}

function likelyCause({ model, pressurised }: Gas, { speed, expansion, temperature }: Suspect): string {
  if (model.timing.lockStep) return 'the step is locked and too long for this flow: lower DT or remove LOCK_TIME_STEP';
  if (!(temperature > 0))
    return 'the cell has lost all its gas or pressure: look for an extract from a sealed room, or a sudden source of heat';
  if (expansion > speed)
    return 'heat or gas is released there faster than the flow can carry it off: check the size of the source, and ramp it up';
  const sealed = pressurised ? ', or a sealed room that has opened under pressure' : '';
  return `the gas reaches ${speed.toPrecision(3)} m/s there: look for a large flow or fire behind a small opening${sealed}`;
}

/** The candidate of the highest rate over all meshes, and of equals that of the first mesh. All threads of all ranks call it together. */
function highest<T extends { readonly mesh: number; readonly rate: number }>(gas: Gas, candidateOf: (mesh: GridMesh) => T): T {
  const { team, meshes } = gas.workspace;
  return team.lead(() =>
    allGather(team, meshes.map(candidateOf))
      .flat()
      .reduce((first, second) => (second.rate > first.rate || (second.rate === first.rate && second.mesh < first.mesh) ? second : first)),
  );
}

type Location = Pick<Suspect, 'mesh' | 'position'>;

/** The gas cell with the highest score. */
export function findCell(gas: Gas, scoring: (mesh: GridMesh) => (cell: number) => number): Location {
  const { mesh, position } = highest(gas, (own) => {
    const flags = gas.flagBytes(own);
    const score = scoring(own);
    let best = { mesh: own.index, position: own.lower, rate: -Number.MAX_VALUE };
    forEachCell(own.shape, [0, 0, 0], own.shape.cells, (cell, i, j, k) => {
      if (flags[cell] & FLAG.gas && score(cell) > best.rate)
        best = { mesh: own.index, position: centreOf(own, [i, j, k]), rate: score(cell) };
    });
    return best;
  });
  return { mesh, position };
}

/** The cell that is emptied fastest. */
export function strainedCell(gas: Gas): Location {
  const { mesh, position } = highest(gas, (own) => worstCell(gas, own));
  return { mesh, position };
}

export function diagnose(gas: Gas, time: number, symptom: string): Instability {
  const worst = highest(gas, (mesh) => worstCell(gas, mesh));
  return new Instability(`${symptom}; ${likelyCause(gas, worst)}`, time, worst.mesh, worst.position);
}
