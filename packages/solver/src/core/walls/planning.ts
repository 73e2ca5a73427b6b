// Turns the walls that the geometry has found into lists. The leader does it, inside `prepare`.
import type { Axis, Case, Switch } from '@firemesh/case';
import { allocateList, columnOf, type Field, fillColumn, storeStarts } from '@firemesh/engine';
import {
  areaBetween,
  type Areas,
  AXES,
  type Geometry,
  type GridMesh,
  type Shape,
  sideKey,
  type Sign,
  type Snapped,
  type Wall,
  wholeOf,
} from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import type { WallColumns } from './columns.kernel.ts';
import type { ExposureFinder } from './exposure.ts';
import type { WallGroup, WallList } from './lists.ts';
import { planProfiles } from './profiles.ts';
import { spreadAt, spreadDelay } from './schedules.ts';
import { fillSides } from './sides.ts';

export interface WallPlanner {
  readonly gas: Gas;
  readonly columns: WallColumns;
  readonly snapped: Snapped;
  extend(plan: WallPlan): void;
  /** The node of the ducts that a wall of a mesh is an outlet of. */
  outletOf(mesh: number, wall: Wall): number | undefined;
  exposureOf(mesh: GridMesh): ExposureFinder;
  /** s: when a switch last changed, or the start of the run. */
  switchedAt(which: Switch | undefined): number;
}

/** A list with its walls in the same order, and the position of each by its `sideKey`. */
export interface PlannedWalls {
  readonly list: WallList;
  readonly walls: readonly Wall[];
  readonly positions: ReadonlyMap<number, number>;
}

/** What a model is told of a mesh's walls once they have been listed, and before those that remain have their old values again. */
export interface WallPlan extends PlannedWalls {
  readonly mesh: GridMesh;
  readonly geometry: Geometry;
  /** The list before, if there has been one, and the new position of each of its walls: -1 for one that has gone. */
  readonly previous?: { readonly list: WallList; readonly successors: Int32Array };
}

const switchOf = (model: Case, { vent, obstruction }: Wall): Switch | undefined =>
  (vent >= 0 ? model.vents[vent] : model.obstructions[obstruction])?.switch;

/** The walls that share a surface, a switch, a time of exposure and an exterior temperature, each group in the order of its cells. */
function groupWalls(
  model: Case,
  walls: readonly Wall[],
  outletOf: (wall: Wall) => number | undefined,
  exposureOf: ExposureFinder,
): Wall[][] {
  const groups = new Map<string, Wall[]>();
  let previous: Wall | undefined;
  let group: Wall[] = [];
  let previousExposure: number | undefined;
  for (const wall of walls) {
    const leaks = model.surfaces[wall.surface].leakPath;
    const exposedAt = exposureOf(wall);
    const isAlike = wall.surface === previous?.surface && wall.vent === previous.vent && wall.obstruction === previous.obstruction;
    if (leaks || !isAlike || exposedAt !== previousExposure) {
      const which = switchOf(model, wall);
      const { inflow, exteriorTemperature } = model.vents[wall.vent] ?? {};
      const key: string = [
        wall.surface,
        which?.kind,
        which?.index,
        inflow && wall.vent,
        exteriorTemperature,
        outletOf(wall),
        !spreadAt(model, wall),
        exposedAt,
      ].join();
      if (!groups.has(key)) groups.set(key, []);
      previous = wall;
      group = groups.get(key)!;
      previousExposure = exposedAt;
    }
    group.push(wall);
  }
  return [...groups.values()];
}

/** A wall of no vent or obstruction has the area of its side of the mesh. */
function areaFinder({ ventAreas, obstructionAreas }: Snapped, shape: Shape): (wall: Wall) => Areas {
  const sides = AXES.flatMap((axis) =>
    [shape.cells[axis], 0]
      .map((line) => areaBetween(shape, axis, line, [0, 0, 0], shape.cells))
      .map((area) => ({ given: area, snapped: area })),
  );
  // As in FDS, what burns away has the area of the grid.
  return ({ vent, obstruction, lump, axis, sign }) => {
    const side = 2 * axis + Number(sign < 0);
    const areas = vent >= 0 ? ventAreas[vent] : obstruction >= 0 && lump < 0 ? obstructionAreas[6 * obstruction + side] : undefined;
    return areas && areas.snapped > 0 ? areas : sides[side];
  };
}

/** What differs from 1 by round-off alone is 1, and so is the edge of a sheet that was thickened. */
function ratioOf({ given, snapped }: Areas): number {
  return given > 0 && Math.abs(given / snapped - 1) > 1e-12 ? given / snapped : 1;
}

/** Gives all columns their initial values. */
function initialise({ gas, columns }: WallPlanner, list: WallList): void {
  const valuesOf = (column: Field): ReturnType<typeof columnOf> => columnOf(gas.workspace.arena, list, column);
  for (const { initial, components } of gas.declarations.walls.declarations) {
    if (initial) components.forEach(({ field }, component) => valuesOf(field).fill(initial(component, NaN), 0, list.count + 1));
  }
  // The void has a negative coefficient.
  valuesOf(columns.heatTransferCoefficient)[list.count] = -1;
  for (const { surface, first, end } of list.groups) {
    const { initialTemperature } = gas.model.surfaces[surface];
    if (initialTemperature) valuesOf(columns.temperature).fill(initialTemperature, first, end);
  }
}

/** A wall remains if its face has the same surface as before, and lies on the same lump. */
function successorsOf({ gas, columns }: WallPlanner, old: WallList, { walls, positions }: PlannedWalls): Int32Array {
  const { arena } = gas.workspace;
  const [cells, axes, signs] = [columns.cell, columns.axis, columns.outward].map((column) => columnOf(arena, old, column));
  const lumps = columns.lump && columnOf(arena, old, columns.lump);
  const successors = new Int32Array(old.count).fill(-1);
  for (const { surface, first, end } of old.groups) {
    for (let wall = first; wall < end; wall++) {
      const position = positions.get(sideKey(cells[wall], axes[wall] as Axis, signs[wall] as Sign));
      if (position === undefined || walls[position].surface !== surface) continue;
      if (!lumps || lumps[wall] === walls[position].lump) successors[wall] = position;
    }
  }
  return successors;
}

function carryOver({ gas }: WallPlanner, { list: old, successors }: NonNullable<WallPlan['previous']>, list: WallList): void {
  const { arena } = gas.workspace;
  const carried = gas.declarations.walls.declarations.filter(({ saved, isCarried }) => isCarried ?? saved);
  for (const { field } of carried.flatMap(({ components }) => components)) {
    const before = columnOf(arena, old, field);
    const after = columnOf(arena, list, field);
    for (let wall = 0; wall < old.count; wall++) if (successors[wall] >= 0) after[successors[wall]] = before[wall];
  }
}

/** The list has `spare` elements after its last. */
export function planWalls(planner: WallPlanner, mesh: GridMesh, geometry: Geometry, spare: number, old?: WallList): PlannedWalls {
  const { gas, columns, snapped } = planner;
  const { model } = gas;
  const { arena } = gas.workspace;
  const faces = geometry.faces[mesh.index];
  const areas = areaFinder(snapped, wholeOf(mesh).whole.shape);
  const exposureOf = planner.exposureOf(mesh);
  const grouped = groupWalls(model, faces.walls, (wall) => planner.outletOf(mesh.index, wall), exposureOf);
  const walls = grouped.flat();
  const block = allocateList(arena, columns.bytes, walls.length + spare);
  let end = 0;
  const groups = grouped.map((members): WallGroup => {
    const [{ surface, vent }] = members;
    const first = end;
    end += members.length;
    const { flow, areaMultiplier } = model.surfaces[surface];
    const spreads = spreadAt(model, members[0]) !== undefined;
    fillColumn(arena, block, columns.areaRatio, members, (wall) => areaMultiplier * ratioOf(areas(wall)), first);
    const which = switchOf(model, members[0]);
    const exposedAt = exposureOf(members[0]);
    // A spreading fire keeps its pace behind a cover, and a wall that it has passed starts when it is uncovered.
    const covered = (exposedAt ?? -Infinity) - planner.switchedAt(which);
    if (spreads)
      fillColumn(arena, block, columns.schedule!.delay, members, (wall) => Math.max(spreadDelay(model, mesh, wall), covered), first);
    const node = planner.outletOf(mesh.index, members[0]);
    if (flow.kind !== 'closed' || node !== undefined) {
      fillColumn(arena, block, columns.inverseArea, members, (wall) => 1 / areas(wall).snapped, first);
      fillColumn(arena, block, columns.ownsFace, members, ({ thin, fraction }) => Number(!thin && fraction === 1), first);
    }
    return {
      surface,
      node,
      spreads,
      first,
      end,
      switch: which,
      exposedAt,
      exteriorTemperature: model.vents[vent]?.exteriorTemperature,
      vent: model.vents[vent]?.inflow && vent,
      starts: storeStarts(
        arena,
        mesh.shape,
        members.map(({ cell }) => cell),
        first,
      ),
    };
  });
  fillSides(arena, mesh, block, columns, walls);
  if (columns.lump) fillColumn(arena, block, columns.lump, walls, ({ lump }) => lump);
  const positions = new Map<number, number>();
  walls.forEach(({ cell, axis, sign }, position) => positions.set(sideKey(cell, axis, sign), position));
  const planned = { list: { ...block, count: walls.length, groups }, walls, positions };
  initialise(planner, planned.list);
  if (columns.inflow) planProfiles(planner.gas, columns.inflow, snapped, mesh, planned.list, walls);
  const previous = old && { list: old, successors: successorsOf(planner, old, planned) };
  planner.extend({ ...planned, mesh, geometry, previous });
  if (previous) carryOver(planner, previous, planned.list);
  return planned;
}
