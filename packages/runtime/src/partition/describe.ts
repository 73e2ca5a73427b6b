import { type Case, describeLine, lineOf } from '@firemesh/case';
import { AXES, type Layout, type MeshPart } from '@firemesh/grid';

/** The parts of each of the user's meshes. */
export function partsByMesh(layout: Layout): MeshPart[][] {
  const groups: MeshPart[][] = [];
  for (const part of layout) (groups[part.mesh] ??= []).push(part);
  return groups;
}

/** How many parts lie along each axis, as in 4x2x1. Where the rows of parts differ, it is the most of any row. */
function patternOf(parts: readonly MeshPart[]): string {
  return AXES.map((axis) => {
    const crossed = ({ lower: corner }: MeshPart): number =>
      parts.filter(({ lower, upper }) =>
        AXES.every((along) => along === axis || (lower[along] <= corner[along] && corner[along] < upper[along])),
      ).length;
    const first = Math.min(...parts.map(({ lower }) => lower[axis]));
    return Math.max(...parts.filter(({ lower }) => lower[axis] === first).map(crossed));
  }).join('x');
}

/** A few characters for a table. */
export function nameLayout(layout: Layout): string {
  const patterns = [
    ...new Set(
      partsByMesh(layout)
        .filter(({ length }) => length > 1)
        .map(patternOf),
    ),
  ];
  return patterns.length ? [...patterns.slice(0, 2), ...(patterns.length > 2 ? ['...'] : [])].join(' + ') : 'as given';
}

/** A line for each mesh that is cut, with the coordinates of the cuts. */
export function describeLayout({ meshes }: Case, layout: Layout): string[] {
  return partsByMesh(layout).flatMap((parts, index) => {
    // The cuts round an overlap are the input's own.
    if (parts.length === new Set(parts.map(({ tile }) => tile)).size) return [];
    const { origin } = meshes[index];
    const cuts = AXES.flatMap((axis) => {
      const lines = [...new Set(parts.map(({ lower }) => lower[axis]))].filter(Boolean).sort((a, b) => a - b);
      const places = lines.map((line) => Number(lineOf(meshes[index], axis, line).toFixed(6)));
      return lines.length ? [`${'xyz'[axis]} = ${places.join(', ')}`] : [];
    });
    return [
      `mesh ${index + 1} (${describeLine(origin)}) is split into ${parts.length} parts (${patternOf(parts)}), at ${cuts.join('; ')} m`,
    ];
  });
}
