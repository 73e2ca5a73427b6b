// Temperatures and properties inside a conducting wall.
import type { Quantity } from '@firemesh/case';
import { type DepthProfile, nodesBehind, profileThrough, type Simulation } from '@firemesh/solver';
import type { WallMap } from './wall-map.ts';

/** With the cells that the wall has at the call; undefined if it does not conduct. */
export function depthProfile(simulation: Simulation, map: WallMap, wall: number, quantity: Quantity): DepthProfile | undefined {
  const { columns } = simulation.walls;
  const faceTemperature = (isBack: boolean): number =>
    map.read(isBack ? simulation.solids!.columns.backTemperature : columns.temperature, wall);
  return profileThrough(nodesBehind(simulation.gas, simulation.solids, map.groupOf(wall), wall), faceTemperature, quantity);
}

/** Reads one depth again and again. The cells of a solid that does not react stay where they are, and are found once. */
export function depthReader(simulation: Simulation, map: WallMap, wall: number, quantity: Quantity, depth: number): () => number {
  const find = (): DepthProfile | undefined => depthProfile(simulation, map, wall, quantity);
  const fixed = simulation.solids?.reactive[map.groupOf(wall).surface] ? undefined : find();
  return () => (fixed ?? find())?.atSigned(depth) ?? NaN;
}
