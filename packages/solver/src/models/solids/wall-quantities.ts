// The quantities of walls that come from the nodes of their solids. Walls that do not conduct read 0.
import { type Conduction, integralOf, KILO, type Layer } from '@firemesh/case';
import { type Address, offsetAddress } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallFiller, WallRun } from '../../core/quantities.kernel.ts';
import { wallColumns } from '../../core/walls/columns.kernel.ts';
import type { WallGroup } from '../../core/walls/lists.ts';
import { layersOfNodes, nodesBehind, rowsBehind, throughSolid } from './depth-profile.ts';
import { type NodeState, readNodes } from './reading.ts';
import { PROPERTY_ROWS, PROPERTY_START, volumesOfNodes } from './nodes.ts';
import type { Solids } from './solids.ts';

/** What a solid is made of is read once for a group, unless it reacts. */
export function byWall(gas: Gas, solids: Solids | undefined, read: (group: WallGroup, wall: number, solids: Solids) => number): WallFiller {
  const { arena } = gas.workspace;
  return (run) => {
    const { group, first, end } = run;
    const chosen = arena.view('i32', run.walls, end);
    const values = arena.view('f64', run.values, end);
    const valueOf = (wall: number): number => (solids?.addressOf(group) ? read(group, wall, solids) : 0);
    if (!solids?.reactive[group.surface]) values.fill(valueOf(chosen[first]), first);
    else for (let entry = first; entry < end; entry++) values[entry] = valueOf(chosen[entry]);
  };
}

export const byNodes = (gas: Gas, solids: Solids | undefined, read: (nodes: readonly NodeState[]) => number): WallFiller =>
  byWall(gas, solids, (group, wall) => read(nodesBehind(gas, solids, group, wall)));

/** Multiplies each value by a factor. */
export const scaled =
  ({ workspace: { arena } }: Gas, fill: WallFiller, factorOf: (run: WallRun, entry: number) => number): WallFiller =>
  (run) => {
    fill(run);
    for (let entry = run.first; entry < run.end; entry++) {
      const factor = factorOf(run, entry);
      arena.views.f64[run.values / 8 + entry] *= factor;
    }
  };

/** Over the kg/m2 that the solid began with. */
export function normalised(gas: Gas, fill: WallFiller): WallFiller {
  const firstMass = (solid: Conduction): number =>
    throughSolid(
      readNodes(solid, undefined, () => 0),
      'SOLID DENSITY',
    );
  const inverses = gas.model.surfaces.map(({ thermal }) => (thermal.kind === 'conduction' ? 1 / firstMass(thermal) : 0));
  return scaled(gas, fill, ({ group }) => inverses[group.surface]);
}

/** A wall's mass fluxes are for the grid's area. These are for the area that the file gives. */
export function unsnapped(gas: Gas, fill: WallFiller): WallFiller {
  const { arena } = gas.workspace;
  const { areaRatio } = gas.fieldsOf(wallColumns);
  return scaled(gas, fill, ({ list, walls }, entry) => {
    const wall = arena.views.i32[walls / 4 + entry];
    return 1 / arena.view(areaRatio.element, areaRatio.address(list), list.count)[wall];
  });
}

/** kg/(m2 s) that one material loses, or all. */
export const massLoss = (gas: Gas, solids: Solids | undefined, material?: string): WallFiller =>
  byWall(gas, solids, (group, wall, present) => {
    const { materials = [], losses = 0 } = present.reactive[group.surface]?.rows ?? {};
    const rowOf = rowsBehind(gas, present, group, wall);
    return materials.reduce((total, { id }, place) => total + (id === (material ?? id) ? rowOf(losses + place) : 0), 0);
  });

/** A solid that only conducts takes its whole step at once. */
export const substeps = (gas: Gas, solids: Solids | undefined): WallFiller =>
  byWall(gas, solids, (group, wall, present) => {
    const rows = present.reactive[group.surface]?.rows;
    return rows ? rowsBehind(gas, present, group, wall)(rows.substeps) : 1;
  });

/** One node of the walls of a run. `temperatures` are by wall from `firstWall` on, and `volume` is for each square metre. */
export interface NodeHeat extends Pick<WallRun, 'walls' | 'values' | 'first' | 'end'> {
  readonly areas: Address;
  readonly temperatures: Address;
  readonly firstWall: number;
  /** kJ/m3 at each whole degree Celsius. */
  readonly enthalpies: Address;
  readonly volume: number;
}

/** kJ in the solid behind each wall. `addHeat` adds that of one inert node to the values. */
export function heldHeat(gas: Gas, solids: Solids | undefined, addHeat: (node: NodeHeat) => unknown): WallFiller {
  const { arena } = gas.workspace;
  const clear = byWall(gas, solids, () => 0);
  const perArea = byNodes(gas, solids, (nodes) => throughSolid(nodes, 'SOLID ENTHALPY'));
  const reacting = scaled(gas, perArea, (run, entry) => arena.view('f64', run.areas(), run.end)[entry]);
  const tables = new Map<Layer, Address>();
  function enthalpiesOf(layer: Layer): Address {
    if (tables.has(layer)) return tables.get(layer)!;
    const offset = layer.constituents.reduce((total, { density, enthalpyOffset }) => total + density * enthalpyOffset, 0);
    const table = new Float64Array(PROPERTY_ROWS).map((_, row) => (offset + integralOf(layer.heatCapacity, PROPERTY_START + row)) / KILO);
    return tables.set(layer, arena.store('f64', table)).get(layer)!;
  }
  return (run) => {
    const { group } = run;
    const { thermal } = gas.model.surfaces[group.surface];
    clear(run);
    if (thermal.kind !== 'conduction') return;
    if (thermal.reactive) return reacting(run);
    const volumes = volumesOfNodes(thermal);
    const areas = run.areas();
    layersOfNodes(thermal).forEach((layer, node) => {
      const temperatures = offsetAddress(solids!.addressOf(group), 'f64', node * (group.end - group.first));
      addHeat({ ...run, areas, temperatures, firstWall: group.first, enthalpies: enthalpiesOf(layer), volume: volumes[node] });
    });
  };
}
