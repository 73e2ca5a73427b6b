// Pressure zones (FDS User's Guide, "Sealed Compartments, Leakage, and Void Spaces"). A zone is a volume of gas with every door shut, so
// whatever opens or closes it lies within one volume of the moment, and has one background pressure.
import type { Case, Vector } from '@firemesh/case';
import { type GridMesh, wholeOf } from './domain.ts';
import { gasCellAt } from './gas-cell.ts';
import { buildGeometry, type Geometry } from './geometry.ts';
import { allGather } from './messages.ts';
import { coordinatesOf, forEachCell, indexOf, SIGNS, vector } from './shape.ts';
import { mayVanish, type Snapped } from './snapped.ts';
import type { Holding } from './volumes.ts';

/** A cell that always holds gas, in the volume of that number. */
export interface Anchor {
  readonly mesh: number;
  readonly cell: number;
  readonly volume: number;
}

/** It has an anchor for each point of its ZONE record that lies in the gas, or else one. */
export type Zone = readonly Anchor[];

export interface Zoning {
  /** Those of the ZONE records, and then the other sealed volumes in the order of their first cells. */
  readonly zones: readonly Zone[];
  readonly volumes: Geometry['volumes'];
}

/** With every switched solid there and every switched vent gone. If nothing is switched, that is the geometry of the moment. */
function shutGeometry(model: Case, snapped: Snapped, holding: Holding, current?: Geometry): Geometry {
  const hasDoors = snapped.blocks.some((blocks) => blocks.some(mayVanish));
  const hasWindows = model.vents.some((vent) => vent.switch && model.surfaces[vent.surface].kind === 'open');
  if (current && !hasDoors && !hasWindows) return current;
  const shut = {
    ...snapped,
    blocks: snapped.blocks.map((blocks) => blocks.map((block) => ({ ...block, conditions: [] }))),
    patches: snapped.patches.map((patches) => patches.filter(({ vent }) => !model.vents[vent].switch)),
  };
  return buildGeometry(model, shut, holding, { device: [], control: [] });
}

/** `order` is the user's mesh and the cell in it, so that no cut changes the numbers of the zones. */
function firstCells(mesh: GridMesh, labels: Int32Array, sealed: readonly boolean[]): { anchor: Anchor; order: [number, number] }[] {
  const { whole, offset } = wholeOf(mesh);
  const firsts = new Map<number, number>();
  for (let cell = 0, last = -1; cell < labels.length; last = labels[cell++]) {
    if (labels[cell] !== last && sealed[labels[cell]] && !firsts.has(labels[cell])) firsts.set(labels[cell], cell);
  }
  return [...firsts].map(([volume, cell]) => {
    const place = vector((axis) => coordinatesOf(mesh.shape, cell)[axis] + offset[axis]);
    return { anchor: { mesh: mesh.index, cell, volume }, order: [whole.index, indexOf(whole.shape, ...place)] };
  });
}

const inOrder = (firsts: ReturnType<typeof firstCells>): Anchor[] =>
  firsts.toSorted((a, b) => a.order[0] - b.order[0] || a.order[1] - b.order[1]).map(({ anchor }) => anchor);

/** The leaders of all ranks call it together, and all get the same zones. `current` saves work, if it is at hand. */
export function findZones(model: Case, snapped: Snapped, holding: Holding, current?: Geometry): Zoning {
  const { team, domain, meshes } = holding;
  const { volumes, rasterOf } = shutGeometry(model, snapped, holding, current);
  const { labels, sealed } = volumes;
  const { declared, listsAll } = model.zones;
  const hasOthers = listsAll && sealed.includes(true);
  if (declared.length === 0 && !hasOthers) return { zones: [], volumes };

  function anchorAt(point: Vector): Anchor | undefined {
    const found = gasCellAt(domain, point, (mesh, cell) => !rasterOf(mesh).filling[cell]);
    if (found?.mesh.rank !== team.rank) return undefined;
    return { mesh: found.mesh.index, cell: found.cell, volume: labels[found.mesh.index][found.cell] };
  }
  const firstsOf = (chosen: readonly boolean[]) => meshes.flatMap((mesh) => firstCells(mesh, labels[mesh.index], chosen));
  const reports = allGather(team, {
    anchors: declared.map(({ points }) => points.map(anchorAt)),
    firsts: hasOthers ? firstsOf(sealed) : [],
    starts: declared.some(({ points }) => points.length === 0) ? firstsOf(sealed.map(() => true)) : [],
  });
  // As in FDS, a record with no point takes the first cell of gas.
  const start = inOrder(reports.flatMap(({ starts }) => starts)).slice(0, 1);
  const zones = declared.map(({ points }, zone): Zone =>
    points.length === 0 ? start : points.flatMap((_, point) => reports.flatMap(({ anchors }) => anchors[zone][point] ?? [])),
  );
  const taken = new Set(zones.flat().map(({ volume }) => volume));
  for (const anchor of inOrder(reports.flatMap(({ firsts }) => firsts))) {
    if (!taken.has(anchor.volume)) zones.push([anchor]);
    taken.add(anchor.volume);
  }
  return { zones, volumes };
}

/** The zone of each cell, from 1, or 0 outside them all. The cells of a door belong to the nearest gas, and on a tie to the lower side. */
export function paintZones({ zones, volumes }: Zoning, { blocks }: Snapped, { index, shape }: GridMesh): Float32Array {
  const numbers = volumes.sealed.map(() => 0);
  zones.forEach((anchors, zone) => anchors.forEach(({ volume }) => void (numbers[volume] ||= zone + 1)));
  const painted = Float32Array.from(volumes.labels[index], (volume) => numbers[volume] ?? NaN);
  let doors: number[] = [];
  for (const { lower, upper } of blocks[index].filter(mayVanish)) forEachCell(shape, lower, upper, (cell) => void doors.push(cell));
  const steps = SIGNS.flatMap((sign) => shape.axes.map((axis) => sign * shape.strides[axis]));
  for (let before = Infinity; doors.length < before;) {
    const found = doors.map((cell) => steps.map((step) => painted[cell + step]).find((zone) => !Number.isNaN(zone)) ?? NaN);
    doors.forEach((cell, door) => void (painted[cell] = found[door]));
    before = doors.length;
    doors = doors.filter((cell) => Number.isNaN(painted[cell]));
  }
  return painted.map((zone) => zone || 0);
}
