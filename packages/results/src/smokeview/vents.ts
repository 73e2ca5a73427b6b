// The vents of each mesh in the Smokeview file, and the walls of the domain, which Smokeview draws as vents too.
import type { Axis, Case, Vector } from '@firemesh/case';
import { AXES, coordinateOf, type GridBox, type GridMesh, otherAxes, type Patch, positionOf, vector } from '@firemesh/grid';
import { corners } from './records.ts';
import { extent, integers, justBeyond, reals, tint } from './rows.ts';

/** Smokeview's codes. An open vent's colour code is negated. */
const VENT = { surfaceColour: 99, solid: 0, outline: 2, hidden: -2 };
const NO_TEXTURE_ORIGIN: Vector = [-999, -999, -999];

/** A mesh's vents in the order of its two lists. The rows of a circular one are gathered into the rectangle round them. */
export function sortVents({ vents }: Case, patches: readonly Patch[]): Record<'VENT' | 'CVENT', Patch[]> {
  const circles = new Map<number, Patch>();
  for (const patch of patches.filter(({ vent }) => vents[vent].circle)) {
    const { lower, upper } = circles.get(patch.vent) ?? patch;
    circles.set(patch.vent, {
      ...patch,
      lower: vector((axis) => Math.min(lower[axis], patch.lower[axis])),
      upper: vector((axis) => Math.max(upper[axis], patch.upper[axis])),
    });
  }
  return { VENT: patches.filter(({ vent }) => !vents[vent].circle), CVENT: [...circles.values()] };
}

/** What covers one side of a mesh for good: its neighbours, which a periodic image is not, and the vents that no wall lies under. */
function coversOf(model: Case, mesh: GridMesh, patches: readonly Patch[], axis: Axis, line: number): GridBox[] {
  const beyond = coordinateOf(mesh, axis, justBeyond(line));
  const inLines = (corner: Vector): Vector => vector((along) => Math.round(positionOf(mesh, along, corner[along])));
  const neighbours = mesh.contacts
    .map((contact) => model.meshes[contact.mesh].box)
    .filter(({ lower, upper }) => lower[axis] <= beyond && beyond <= upper[axis])
    .map(({ lower, upper }) => ({ lower: inLines(lower), upper: inLines(upper) }));
  const vents = patches.filter((patch) => {
    const { circle, surface, switch: control } = model.vents[patch.vent];
    return patch.axis === axis && patch.lower[axis] === line && !control && !(circle && model.surfaces[surface].kind === 'solid');
  });
  return [...neighbours, ...vents];
}

/** The rectangles of one side of a mesh that nothing covers. */
function bareWalls(model: Case, mesh: GridMesh, patches: readonly Patch[], axis: Axis, line: number): GridBox[] {
  const [first, second] = otherAxes(axis);
  const width = mesh.shape.cells[first];
  const height = mesh.shape.cells[second];
  const covered = Array.from({ length: height }, () => new Uint8Array(width));
  for (const { lower, upper } of coversOf(model, mesh, patches, axis, line)) {
    const rows = covered.slice(Math.max(lower[second], 0), Math.max(upper[second], 0));
    for (const row of rows) row.fill(1, Math.max(lower[first], 0), Math.max(upper[first], 0));
  }
  // Each run of bare faces in a row extends the rectangle of the same run in the row before, if there is one.
  const point = (u: number, v: number): Vector => vector((along) => (along === first ? u : along === second ? v : line));
  const walls: { lower: Vector; upper: Vector }[] = [];
  const latest = new Map<string, (typeof walls)[number]>();
  covered.forEach((row, v) => {
    for (let start = 0, end = 0; start < width; start = ++end) {
      while (end < width && !row[end]) end++;
      if (end === start) continue;
      const before = latest.get(`${start} ${end}`);
      if (before?.upper[second] === v) before.upper = point(end, v + 1);
      else latest.set(`${start} ${end}`, walls[walls.push({ lower: point(start, v), upper: point(end, v + 1) }) - 1]);
    }
  });
  return walls;
}

/** The walls follow the true vents in the first list. */
export function describeVents(model: Case, mesh: GridMesh, patches: readonly Patch[]): string[] {
  const { vents, surfaces, defaultSurface } = model;
  const { VENT: rectangles, CVENT: circles } = sortVents(model, patches);
  const sides = surfaces[defaultSurface].kind === 'solid' ? AXES : [];
  const walls = sides.flatMap((axis) => [0, mesh.shape.cells[axis]].flatMap((line) => bareWalls(model, mesh, patches, axis, line)));
  const place = (patch: Patch): string => {
    const { surface, textureOrigin = NO_TEXTURE_ORIGIN, circle } = vents[patch.vent];
    const shape = circle ? `  %  ${reals([...circle.centre, circle.radius])}` : '';
    return extent(mesh, patch) + integers([patch.vent + 1, surface], 6) + reals(textureOrigin) + shape;
  };
  const look = (patch: Patch): string => {
    const { surface, outline, colour } = vents[patch.vent];
    const { kind } = surfaces[surface];
    const fillsSide = otherAxes(patch.axis).every((axis) => patch.lower[axis] === 0 && patch.upper[axis] === mesh.shape.cells[axis]);
    const style = outline || (kind === 'open' && !fillsSide) ? VENT.outline : kind === 'solid' ? VENT.solid : VENT.hidden;
    return integers([...corners(patch), kind === 'open' ? -VENT.surfaceColour : VENT.surfaceColour, style]) + tint(colour);
  };
  return [
    '',
    'VENT',
    integers([rectangles.length + walls.length, walls.length]),
    ...rectangles.map(place),
    ...walls.map((wall, index) => extent(mesh, wall) + integers([vents.length + index + 1, defaultSurface], 6)),
    ...rectangles.map(look),
    ...walls.map((wall) => integers([...corners(wall), VENT.surfaceColour, VENT.solid])),
    '',
    'CVENT',
    integers([circles.length]),
    ...circles.map(place),
    ...circles.map(look),
  ];
}
