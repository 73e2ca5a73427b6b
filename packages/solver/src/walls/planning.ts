// Turns the walls that the geometry has found into lists. The leader does it, inside `prepare`.
import type { Axis, Case, Ramped, Switch } from '@firemesh/case';
import {
  areaBetween,
  type Areas,
  AXES,
  type Faces,
  type GridMesh,
  type Shape,
  sideKey,
  type Sign,
  type Snapped,
  type Wall,
  wholeOf,
} from '@firemesh/grid';
import type { Gas } from '../gas.ts';
import { planProfiles } from '../inflow/profiles.ts';
import { allocateList, columnOf, fillColumn, storeStarts } from '../lists.ts';
import type { SolidNodes } from '../solids/slab.ts';
import type { ExposureFinder } from './exposure.ts';
import { NOT_IGNITED } from './schedule.kernel.ts';
import { spreadAt, spreadDelay } from './schedules.ts';
import { fillSides } from './sides.ts';
import { STEFAN_BOLTZMANN, type WallColumns, type WallGroup, type WallList } from './wall-list.kernel.ts';

export interface WallPlanner {
  readonly gas: Gas;
  readonly columns: WallColumns;
  readonly snapped: Snapped;
  /** By surface, for those that conduct. */
  readonly nodes: readonly (SolidNodes | undefined)[];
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
  let [previous, group]: [Wall | undefined, Wall[]] = [undefined, []];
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
      [previous, group] = [wall, groups.get(key)!];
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

/** Gives new walls the ambient state, and their solids the initial one. */
function initialise({ gas, columns, nodes }: WallPlanner, list: WallList): void {
  const {
    model,
    workspace: { arena },
  } = gas;
  const { temperature: ambient } = model.atmosphere;
  const fill = (column: typeof columns.temperature, value: number, first = 0, end = list.count + 1): unknown =>
    columnOf(arena, list, column).fill(value, first, end);
  for (const column of [columns.temperature, columns.gasTemperature]) fill(column, ambient);
  fill(columns.incidentRadiation, STEFAN_BOLTZMANN * ambient ** 4);
  fill(columns.heatTransferCoefficient, -1, list.count);
  if (columns.schedule) fill(columns.schedule.ignitionTime, NOT_IGNITED);
  for (const { surface, first, end, nodes: address } of list.groups) {
    const { thermal, initialTemperature } = model.surfaces[surface];
    if (initialTemperature) fill(columns.temperature, initialTemperature, first, end);
    if (thermal.kind !== 'conduction') continue;
    const { initialValues, initialFaces } = nodes[surface]!;
    initialValues.forEach((value, node) => arena.view('f64', address + 8 * node * (end - first), end - first).fill(value));
    const steady = (held?: Ramped): number | undefined => (held?.ramp.kind === 'constant' ? held.value : undefined);
    fill(columns.temperature, steady(thermal.frontTemperature) ?? initialTemperature ?? initialFaces[0], first, end);
    fill(columns.backTemperature, steady(thermal.backTemperature) ?? initialFaces[1], first, end);
    fill(columns.backCoefficient, -1, first, end);
  }
}

/** Copies the state of the walls that were there before, with the same surface and on the same lump. */
function carryOver({ gas, columns, nodes }: WallPlanner, old: WallList, { list, walls, positions }: PlannedWalls): void {
  const { arena } = gas.workspace;
  const [cells, axes, signs] = [columns.cell, columns.axis, columns.outward].map((column) => columnOf(arena, old, column));
  const lumps = columns.reactive && columnOf(arena, old, columns.reactive.lump);
  const kept = [
    columns.temperature,
    columns.heatTransferCoefficient,
    columns.incidentRadiation,
    columns.backTemperature,
    columns.inflowVelocity,
    ...columns.keptOfSolids.map(([, column]) => column),
    ...(columns.schedule ? [columns.schedule.ignitionTime] : []),
  ].map((column) => [columnOf(arena, old, column), columnOf(arena, list, column)]);
  const { f64 } = arena.views;
  const nodeOf = ({ nodes: address, first, end }: WallGroup, wall: number, node: number): number =>
    address / 8 + node * (end - first) + wall - first;
  for (const before of old.groups) {
    const candidates = list.groups.filter(({ surface }) => surface === before.surface);
    for (let wall = before.first; wall < before.end; wall++) {
      const position = positions.get(sideKey(cells[wall], axes[wall] as Axis, signs[wall] as Sign)) ?? -1;
      const after = candidates.find(({ first, end }) => position >= first && position < end);
      if (!after || (lumps && lumps[wall] !== walls[position].lump)) continue;
      for (const [from, to] of kept) to[position] = from[wall];
      for (let node = 0; node < (nodes[before.surface]?.initialValues.length ?? 0); node++)
        f64[nodeOf(after, position, node)] = f64[nodeOf(before, wall, node)];
    }
  }
}

export function planWalls(planner: WallPlanner, mesh: GridMesh, faces: Faces, old?: WallList): PlannedWalls {
  const {
    gas: {
      model,
      workspace: { arena },
    },
    columns,
    snapped,
    nodes,
  } = planner;
  const areas = areaFinder(snapped, wholeOf(mesh).whole.shape);
  const exposureOf = planner.exposureOf(mesh);
  const grouped = groupWalls(model, faces.walls, (wall) => planner.outletOf(mesh.index, wall), exposureOf);
  const walls = grouped.flat();
  const block = allocateList(arena, columns.bytes, walls.length);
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
      nodes: nodes[surface] ? arena.allocate('f64', nodes[surface].initialValues.length * members.length) : 0,
    };
  });
  fillSides(arena, mesh, block, columns, walls);
  if (columns.reactive) fillColumn(arena, block, columns.reactive.lump, walls, ({ lump }) => lump);
  const positions = new Map<number, number>();
  walls.forEach(({ cell, axis, sign }, position) => positions.set(sideKey(cell, axis, sign), position));
  const planned = { list: { ...block, count: walls.length, groups }, walls, positions };
  initialise(planner, planned.list);
  if (columns.inflow) planProfiles(planner.gas, columns.inflow, snapped, mesh, planned.list, walls);
  if (old) carryOver(planner, old, planned);
  return planned;
}
