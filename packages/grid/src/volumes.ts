// Finds the connected volumes of gas across all meshes.
import type { Case } from '@firemesh/case';
import type { GridMesh } from './domain.ts';
import type { Faces } from './faces.ts';
import { allGather, ask } from './messages.ts';
import { FLAG, forEachCell } from './shape.ts';
import type { Workspace } from './workspace.ts';

/** Disjoint sets of whole numbers; the least member names each set. */
export class Unions {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let member = 0; member < count; member++) this.parents[member] = member;
  }

  find(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  }

  join(first: number, second: number): void {
    const one = this.find(first);
    const other = this.find(second);
    this.parents[Math.max(one, other)] = Math.min(one, other);
  }
}

function labelMesh({ shape }: GridMesh, { flags }: Faces): { labels: Int32Array; count: number } {
  const unions = new Unions(shape.length);
  const labels = new Int32Array(shape.length).fill(-1);
  const [, row, plane] = shape.strides;
  forEachCell(shape, [0, 0, 0], shape.cells, (cell, i, j, k) => {
    if (i > 0 && flags[cell - 1] & FLAG.conducts[0]) unions.join(cell, cell - 1);
    if (j > 0 && flags[cell - row] & FLAG.conducts[1]) unions.join(cell, cell - row);
    if (k > 0 && flags[cell - plane] & FLAG.conducts[2]) unions.join(cell, cell - plane);
  });
  let count = 0;
  forEachCell(shape, [0, 0, 0], shape.cells, (cell) => {
    if (flags[cell] & FLAG.gas) labels[cell] = unions.find(cell) === cell ? count++ : labels[unions.find(cell)];
  });
  return { labels, count };
}

export interface Volumes {
  /** By mesh, for this rank's meshes: the volume of each cell, or -1 in solids and ghosts. */
  readonly labels: readonly Int32Array[];
  /** By volume, for the whole domain: whether it has no open boundary. */
  readonly sealed: readonly boolean[];
}

export function findVolumes(model: Case, { team, domain, meshes }: Workspace, faces: readonly Faces[]): Volumes {
  const local: ReturnType<typeof labelMesh>[] = [];
  for (const mesh of meshes) local[mesh.index] = labelMesh(mesh, faces[mesh.index]);
  const crossings = meshes.flatMap(({ index }) => faces[index].seams.filter(({ owned }) => owned).map((seam) => ({ index, seam })));
  const across = ask(
    team,
    crossings.map(({ seam }) => [seam.otherMesh, seam.otherCell]),
    ([mesh]) => domain.meshes[mesh].rank,
    ([mesh, cell]) => local[mesh].labels[cell],
  );
  const joins = new Set(
    crossings.map(({ index, seam }, item) => `${index} ${local[index].labels[seam.cell]} ${seam.otherMesh} ${across[item]}`),
  );
  const reports = allGather(team, {
    joins: [...joins].map((join) => join.split(' ').map(Number)),
    meshes: meshes.map(({ index }) => {
      const openings = faces[index].walls.filter(({ surface }) => model.surfaces[surface].kind === 'open');
      return { index, count: local[index].count, open: [...new Set(openings.map(({ cell }) => local[index].labels[cell]))] };
    }),
  });

  const all = reports.flatMap((report) => report.meshes).sort((a, b) => a.index - b.index);
  const starts = [0];
  for (const { count } of all) starts.push(starts.at(-1)! + count);
  const unions = new Unions(starts.at(-1)!);
  for (const [mesh, label, otherMesh, otherLabel] of reports.flatMap((report) => report.joins)) {
    unions.join(starts[mesh] + label, starts[otherMesh] + otherLabel);
  }
  const sealed: boolean[] = [];
  const volumeOf: number[] = [];
  for (let part = 0; part < starts.at(-1)!; part++) {
    volumeOf[part] = unions.find(part) === part ? sealed.push(true) - 1 : volumeOf[unions.find(part)];
  }
  for (const { index, open } of all) for (const label of open) sealed[volumeOf[starts[index] + label]] = false;

  const labels: Int32Array[] = [];
  for (const { index } of meshes) labels[index] = local[index].labels.map((label) => (label < 0 ? -1 : volumeOf[starts[index] + label]));
  return { labels, sealed };
}
