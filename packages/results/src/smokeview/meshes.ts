// The grid and obstructions of each mesh in the Smokeview file.
import type { Case, Vector } from '@firemesh/case';
import { AXES, coordinateOf, type GridMesh, otherAxes, type Patch, type SnappedBlock, vector } from '@firemesh/grid';
import { oneLine, whole } from '../text.ts';
import { corners } from './records.ts';
import { extent, integers, justBeyond, place, reals, tint } from './rows.ts';
import { describeVents } from './vents.ts';

/** Smokeview's codes. */
const BLOCK = { surfaceColour: -1, ownColour: -3, asSurface: -1, outline: 2 };

/** The coordinates (m) of the grid lines along each axis. */
export const gridLinesOf = (mesh: GridMesh): number[][] =>
  AXES.map((axis) => Array.from({ length: mesh.shape.cells[axis] + 1 }, (_, line) => coordinateOf(mesh, axis, line)));

/** Whether a neighbour holds a point, which is given in cells of `mesh`. A periodic image does not count. */
function isInNeighbour(model: Case, mesh: GridMesh, point: Vector): boolean {
  const position = place(mesh, point);
  return mesh.contacts.some((contact) => {
    const { lower, upper } = model.meshes[contact.mesh].box;
    return AXES.every((axis) => position[axis] >= lower[axis] && position[axis] <= upper[axis]);
  });
}

/** The stretches of a mesh's edges along which no neighbour lies, as rows of two points. */
export function outlineOf(model: Case, mesh: GridMesh): string[] {
  const { cells } = mesh.shape;
  const inside = (line: number): number => 2 * line - justBeyond(line);
  return AXES.flatMap((along) => {
    const [first, second] = otherAxes(along);
    const point = (a: number, b: number, c: number): Vector => vector((axis) => (axis === first ? a : axis === second ? b : c));
    const ends = mesh.contacts.flatMap(({ lower, upper }) => [lower[along], upper[along]]).filter((end) => end > 0 && end < cells[along]);
    const stops = [...new Set([0, cells[along], ...ends])].sort((a, b) => a - b);
    return [0, cells[first]].flatMap((u) =>
      [0, cells[second]].flatMap((v) =>
        stops.slice(1).flatMap((end, stretch) => {
          const middle = (stops[stretch] + end) / 2;
          const around = [point(justBeyond(u), inside(v), middle), point(inside(u), justBeyond(v), middle)];
          const neighbours = [...around, point(justBeyond(u), justBeyond(v), middle)].filter((each) => isInNeighbour(model, mesh, each));
          // With one or three of the four quarters round it in the domain, it is an outer or an inner corner.
          return neighbours.length % 2 ? [] : reals([...place(mesh, point(u, v, stops[stretch])), ...place(mesh, point(u, v, end))]);
        }),
      ),
    );
  });
}

function describeBlocks({ obstructions, holes }: Case, mesh: GridMesh, blocks: readonly SnappedBlock[]): string[] {
  return [
    '',
    'OBST',
    whole(blocks.length, 12),
    ...blocks.map((block) => {
      const { id, surfaces, textureOrigin = [] } = obstructions[block.obstruction];
      const number = block.obstruction + 1;
      const label = oneLine(id) || `OBST-${number}`;
      return `${extent(mesh, block)}${whole(number, 7)}${integers(surfaces, 4)}${reals(textureOrigin)}  ! ${label}`;
    }),
    ...blocks.map((block) => {
      const obstruction = obstructions[block.obstruction];
      const colour = (block.hole === undefined ? undefined : holes[block.hole].colour) ?? obstruction.colour;
      const style = [colour ? BLOCK.ownColour : BLOCK.surfaceColour, obstruction.outline ? BLOCK.outline : BLOCK.asSurface];
      return integers([...corners(block), ...style]) + tint(colour);
    }),
  ];
}

export function describeMesh(model: Case, mesh: GridMesh, blocks: readonly SnappedBlock[], patches: readonly Patch[]): string[] {
  const { id, box, cells } = model.meshes[mesh.index];
  const gridLines = gridLinesOf(mesh).map((along) => along.map((coordinate, line) => whole(line, 5) + reals([coordinate])));
  return [
    '',
    'OFFSET',
    reals([0, 0, 0]),
    '',
    `GRID   ${oneLine(id) || `MESH_${String(mesh.index + 1).padStart(7, '0')}`}`,
    integers([...cells, 0]),
    '',
    'PDIM',
    reals([...corners(box), 0, 0, 0]),
    ...AXES.flatMap((axis) => ['', `TRN${'XYZ'[axis]}`, whole(0, 5), ...gridLines[axis]]),
    ...describeBlocks(model, mesh, blocks),
    ...describeVents(model, mesh, patches),
  ];
}
