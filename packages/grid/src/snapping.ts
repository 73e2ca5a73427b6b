// Obstructions, holes and vents on the grid (FDS User's Guide, "Building the Model").
import { type Axis, boundingBox, type Box, type Case, type Obstruction, type Vector, type Vent } from '@firemesh/case';
import { areaOfSide, type Areas, givenIn, sharesBeside, snappedIn, weightOfPatch } from './areas.ts';
import { BoxTree } from './box-tree.ts';
import { shareCarvedAreas } from './carved-areas.ts';
import { areaInCircle, stripsInCircle } from './circles.ts';
import { clipToPart } from './cutting.ts';
import { type Domain, type GridMesh, wholeOf } from './domain.ts';
import { type Extent, findEmbedded } from './embedding.ts';
import { cutIntoLumps } from './lumps.ts';
import { positionOf } from './metrics.ts';
import { reaches, vicinityOf } from './reach.ts';
import { excessOnSeam } from './seam-areas.ts';
import { AXES, type Sign, TOLERANCE, vector } from './shape.ts';
import type { GridBox, Patch, Snapped, SnappedBlock } from './snapped.ts';

/** The indices of the things of each kind that may reach a mesh. */
type Nearby = Readonly<Record<'obstructions' | 'holes' | 'vents', readonly number[]>>;

/** The box in cells of the mesh, not yet rounded or clipped. */
function inCells(mesh: GridMesh, box: Box): GridBox {
  const { lower, shape } = mesh;
  // Multiplying by the inverse, as FDS does, settles ties as it does.
  const convert = (corner: Vector): Vector =>
    vector((axis) => (shape.lines[axis] ? positionOf(mesh, axis, corner[axis]) : (corner[axis] - lower[axis]) * (1 / shape.spacing[axis])));
  return { lower: convert(box.lower), upper: convert(box.upper) };
}

const limit = (line: number, cells: number): number => Math.min(Math.max(line, 0), cells);

function round({ shape }: GridMesh, exact: GridBox): GridBox {
  const nearest = (corner: Vector): Vector => vector((axis) => limit(Math.round(corner[axis]), shape.cells[axis]));
  const box = { lower: [...nearest(exact.lower)], upper: [...nearest(exact.upper)] };
  // Whatever lies in the plane of a 2-D mesh goes right through it.
  if (!shape.axes.includes(1) && exact.upper[1] > exact.lower[1] && exact.upper[1] > 0 && exact.lower[1] < 1) {
    box.lower[1] = 0;
    box.upper[1] = 1;
  }
  return box as unknown as GridBox;
}

function snapObstruction(mesh: GridMesh, exact: GridBox, { thicken }: Obstruction): GridBox {
  const rounded = round(mesh, exact);
  const lower = [...rounded.lower];
  const upper = [...rounded.upper];
  for (const axis of mesh.shape.axes) {
    const middle = (exact.lower[axis] + exact.upper[axis]) / 2;
    const cells = mesh.shape.cells[axis];
    if (thicken && lower[axis] === upper[axis] && middle >= 0 && middle <= cells) {
      lower[axis] = Math.min(Math.floor(middle), cells - 1);
      upper[axis] = lower[axis] + 1;
    } else if (!thicken && exact.upper[axis] - exact.lower[axis] < 0.25) {
      // A sheet stays a sheet even where it happens to straddle a cell's centre.
      lower[axis] = upper[axis] = limit(Math.round(middle), cells);
    }
  }
  return { lower, upper } as unknown as GridBox;
}

const snappedOn = (mesh: GridMesh, obstruction: Obstruction): GridBox => snapObstruction(mesh, inCells(mesh, obstruction.box), obstruction);

const obstructionReaches = (domain: Domain, mesh: GridMesh, obstruction: Obstruction): boolean =>
  reaches(domain, mesh, obstruction.box, (other) => snappedOn(other, obstruction));

const boxReaches = (domain: Domain, mesh: GridMesh, box: Box): boolean =>
  reaches(domain, mesh, box, (other) => round(other, inCells(other, box)));

const flatAxes = (box: GridBox): Axis[] => AXES.filter((axis) => box.lower[axis] === box.upper[axis]);

/** A face counts on the mesh that holds the gas in front of it. */
function addAreas(areas: Areas, mesh: GridMesh, exact: GridBox, box: GridBox, axis: Axis, end: keyof GridBox): void {
  for (const share of sharesBeside(mesh, axis, box[end][axis], end === 'lower' ? -1 : 1)) {
    areas.given += areaOfSide(mesh, givenIn(share, exact), axis, end);
    areas.snapped += areaOfSide(mesh, snappedIn(share, box), axis, end);
  }
}

/** In cells: the round-off of a position. */
const ROUND_OFF = 1e-9;

/** As in FDS, a hole cuts a sheet where it reaches into the obstruction as that was given. One that touches it, or is flat, does not. */
const cutsSheet = (hole: GridBox, sheet: GridBox, axis: Axis): boolean =>
  hole.upper[axis] - hole.lower[axis] > ROUND_OFF &&
  hole.lower[axis] < sheet.upper[axis] - ROUND_OFF &&
  hole.upper[axis] > sheet.lower[axis] + ROUND_OFF;

/** What is left of a block round a hole, and the piece inside it. */
function pierce(block: SnappedBlock, hole: GridBox): { rest: SnappedBlock[]; inside: SnappedBlock } {
  const rest: SnappedBlock[] = [];
  let inside = block;
  const moved = (corner: Vector, axis: Axis, line: number): Vector => vector((other) => (other === axis ? line : corner[other]));
  for (const axis of AXES) {
    if (block.lower[axis] === block.upper[axis]) continue;
    if (hole.lower[axis] > inside.lower[axis]) {
      rest.push({ ...inside, upper: moved(inside.upper, axis, hole.lower[axis]) });
      inside = { ...inside, lower: moved(inside.lower, axis, hole.lower[axis]) };
    }
    if (hole.upper[axis] < inside.upper[axis]) {
      rest.push({ ...inside, lower: moved(inside.lower, axis, hole.upper[axis]) });
      inside = { ...inside, upper: moved(inside.upper, axis, hole.upper[axis]) };
    }
  }
  return { rest, inside };
}

/** The obstructions that the mesh can hold. At a side of the mesh each goes on as far as it does within `bounds`. */
function extentsOn(model: Case, domain: Domain, mesh: GridMesh, nearby: Nearby, bounds: Box): Extent[] {
  const limits = inCells(mesh, bounds);
  return nearby.obstructions.flatMap((index) => {
    const obstruction = model.obstructions[index];
    if (!obstructionReaches(domain, mesh, obstruction)) return [];
    const exact = inCells(mesh, obstruction.box);
    const box = snapObstruction(mesh, exact, obstruction);
    if (flatAxes(box).length > 1) return [];
    const lowest = (axis: Axis): number => Math.min(0, Math.round(Math.max(exact.lower[axis], limits.lower[axis])));
    const highest = (axis: Axis): number => Math.max(box.upper[axis], Math.round(Math.min(exact.upper[axis], limits.upper[axis])));
    const lower = vector((axis) => (box.lower[axis] === 0 ? lowest(axis) : box.lower[axis]));
    const upper = vector((axis) => (box.upper[axis] === mesh.shape.cells[axis] ? highest(axis) : box.upper[axis]));
    return { obstruction: index, lower, upper };
  });
}

function snapBlocks(model: Case, domain: Domain, mesh: GridMesh, nearby: Nearby, areas: Areas[]): SnappedBlock[] {
  const holes = nearby.holes.flatMap((index) => {
    const hole = model.holes[index];
    const exact = inCells(mesh, hole.box);
    return boxReaches(domain, mesh, hole.box) ? [{ index, exact, box: round(mesh, exact), switch: hole.switch }] : [];
  });
  // Later blocks cover earlier ones, so those that may cover none come first, and the last of them foremost.
  const overlays = (index: number): boolean => model.obstructions[index].overlay;
  const order = [...nearby.obstructions.filter((index) => !overlays(index)).reverse(), ...nearby.obstructions.filter(overlays)];
  return order.flatMap((index) => {
    const obstruction = model.obstructions[index];
    if (!obstructionReaches(domain, mesh, obstruction)) return [];
    const exact = inCells(mesh, obstruction.box);
    const box = snapObstruction(mesh, exact, obstruction);
    for (const axis of AXES) {
      addAreas(areas[6 * index + 2 * axis], mesh, exact, box, axis, 'lower');
      addAreas(areas[6 * index + 2 * axis + 1], mesh, exact, box, axis, 'upper');
      if (mesh.tiles) continue;
      const excess = (sign: Sign): number =>
        excessOnSeam(domain, mesh, axis, sign, obstruction.box, (other) => snappedOn(other, obstruction));
      if (box.upper[axis] === mesh.shape.cells[axis]) areas[6 * index + 2 * axis].snapped += excess(1);
      if (box.lower[axis] === 0) areas[6 * index + 2 * axis + 1].snapped += excess(-1);
    }
    if (flatAxes(box).length > 1 || flatAxes(box).some((axis) => !mesh.shape.axes.includes(axis))) return [];
    const outside = flatAxes(box).some((axis) => {
      const middle = (exact.lower[axis] + exact.upper[axis]) / 2;
      return middle < TOLERANCE || middle > mesh.shape.cells[axis] - TOLERANCE;
    });
    const conditions = obstruction.switch ? [{ switch: obstruction.switch, state: true }] : [];
    let blocks: SnappedBlock[] = [{ ...box, obstruction: index, outside, conditions }];
    for (const hole of obstruction.permitHole ? holes : []) {
      const meets = (block: SnappedBlock): boolean =>
        AXES.every((axis) =>
          block.lower[axis] === block.upper[axis]
            ? cutsSheet(hole.exact, exact, axis)
            : Math.max(hole.box.lower[axis], block.lower[axis]) < Math.min(hole.box.upper[axis], block.upper[axis]),
        );
      if (!blocks.some(meets)) continue;
      blocks = blocks.flatMap((block) => {
        if (!meets(block)) return [block];
        const { rest, inside } = pierce(block, hole.box);
        if (!hole.switch) return rest;
        return [...rest, { ...inside, hole: hole.index, conditions: [...inside.conditions, { switch: hole.switch, state: false }] }];
      });
    }
    return blocks;
  });
}

/** A vent in cells of the mesh, not yet rounded or clipped; one with a host is moved to where the host's face has snapped. */
function ventInCells(model: Case, mesh: GridMesh, { box, host, orientation }: Vent): GridBox {
  const exact = inCells(mesh, box);
  if (host === undefined) return exact;
  const normal = (Math.abs(orientation!) - 1) as Axis;
  const snapped = snappedOn(mesh, model.obstructions[host]);
  const line = (orientation! > 0 ? snapped.upper : snapped.lower)[normal];
  const moved = (corner: Vector): Vector => vector((axis) => (axis === normal ? line : corner[axis]));
  return { lower: moved(exact.lower), upper: moved(exact.upper) };
}

function snapPatches(model: Case, domain: Domain, mesh: GridMesh, nearby: Nearby, areas: Areas[]): Patch[] {
  return nearby.vents.flatMap((index) => {
    const vent = model.vents[index];
    const isNear =
      vent.host === undefined ? boxReaches(domain, mesh, vent.box) : obstructionReaches(domain, mesh, model.obstructions[vent.host]);
    if ((vent.mesh ?? mesh.index) !== mesh.index || !isNear) return [];
    const exact = ventInCells(model, mesh, vent);
    const box = round(mesh, exact);
    const extents = vector((axis) => vent.box.upper[axis] - vent.box.lower[axis]);
    const axis = extents.indexOf(Math.min(...extents)) as Axis;
    const line = box.lower[axis];
    const upper = vector((along) => (along === axis ? line : box.upper[along]));
    const patch = { lower: box.lower, upper, axis, vent: index };
    const pieces = vent.circle ? stripsInCircle(mesh, vent.circle, axis, patch).map((strip) => ({ ...patch, ...strip })) : [patch];
    // A vent that faces one way counts on the mesh that holds the gas in front of it.
    const side = vent.orientation && (Math.sign(vent.orientation) as Sign);
    for (const share of sharesBeside(mesh, axis, line, side)) {
      const weight = side ? 1 : weightOfPatch(domain, mesh, share, patch, axis, exact.lower[axis]);
      const given = givenIn(share, exact);
      const area = vent.circle ? areaInCircle(mesh, vent.circle, axis, given) : areaOfSide(mesh, given, axis, 'lower');
      areas[index].given += weight * area;
      for (const piece of pieces) areas[index].snapped += weight * areaOfSide(mesh, snappedIn(share, piece), axis, 'lower');
    }
    return flatAxes(patch).length === 1 && mesh.shape.axes.includes(axis) ? pieces : [];
  });
}

/** A block that only touches a part leaves a sheet on its side, so that the gas there meets the same block as on the uncut mesh. */
function shareOut<T extends GridBox>({ meshes }: Domain, byWhole: readonly (readonly T[])[]): T[][] {
  const trees = byWhole.map((things) => new BoxTree(things));
  return meshes.map((mesh) => {
    const { whole, offset } = wholeOf(mesh);
    const { cells } = mesh.shape;
    return trees[whole.index]
      .touching({ lower: offset, upper: vector((axis) => offset[axis] + cells[axis]) })
      .map((index) => clipToPart(byWhole[whole.index][index], offset, cells)!)
      .filter((share) => flatAxes(share).length < 2);
  });
}

/** A sheet on the side of a tile may belong to the mesh beyond, as one on the side of any mesh may. */
function markOutside(model: Case, mesh: GridMesh, block: SnappedBlock): SnappedBlock {
  const [axis] = flatAxes(block);
  if (axis === undefined || block.lower[axis] % mesh.shape.cells[axis] !== 0) return block;
  const { lower, upper } = model.obstructions[block.obstruction].box;
  const middle = positionOf(mesh, axis, (lower[axis] + upper[axis]) / 2);
  return { ...block, outside: block.lower[axis] === 0 ? middle < TOLERANCE : middle > mesh.shape.cells[axis] - TOLERANCE };
}

export function snapGeometry(model: Case, domain: Domain): Snapped {
  if (domain.cutFrom) {
    const whole = snapGeometry(model, domain.cutFrom.whole);
    const blocks = shareOut(domain, whole.blocks).map((shares, index) => {
      const mesh = domain.meshes[index];
      return wholeOf(mesh).whole.tiles ? shares.map((block) => markOutside(model, mesh, block)) : shares;
    });
    return { ...whole, blocks, patches: shareOut(domain, whole.patches), whole };
  }
  const noAreas = (length: number): Areas[] => Array.from({ length }, () => ({ given: 0, snapped: 0 }));
  const obstructionAreas = noAreas(6 * model.obstructions.length);
  const ventAreas = noAreas(model.vents.length);
  const trees = [model.obstructions, model.holes, model.vents].map((things) => new BoxTree(things.map(({ box }) => box)));
  const touching = domain.meshes.map((mesh): Nearby => {
    const [obstructions, holes, vents] = trees.map((tree) => tree.touching(vicinityOf(domain, mesh)));
    return { obstructions, holes, vents };
  });
  const bounds = boundingBox(model.meshes.map(({ box }) => box));
  const embedded = domain.meshes.map((mesh) => findEmbedded(model, extentsOn(model, domain, mesh, touching[mesh.index], bounds)));
  const nearby = touching.map((things, mesh): Nearby => {
    const leftOut = new Set(embedded[mesh].map(({ obstruction }) => obstruction));
    return { ...things, obstructions: things.obstructions.filter((index) => !leftOut.has(index)) };
  });
  const blocks = domain.meshes.map((mesh) => snapBlocks(model, domain, mesh, nearby[mesh.index], obstructionAreas));
  shareCarvedAreas(model, domain, blocks, obstructionAreas);
  return {
    ...cutIntoLumps(model, domain, blocks, (mesh, obstruction) => {
      const exact = inCells(mesh, obstruction.box);
      const [lower, upper] = [exact.lower, exact.upper].map((corner) => vector((axis) => Math.round(corner[axis])));
      return { lower, upper };
    }),
    patches: domain.meshes.map((mesh) => snapPatches(model, domain, mesh, nearby[mesh.index], ventAreas)),
    obstructionAreas,
    ventAreas,
    embedded: embedded.flat(),
  };
}
