import type { Axis, Case } from '@firemesh/case';
import {
  assign,
  AXES,
  centreOf,
  createDomain,
  cutCase,
  type Domain,
  Inventory,
  isUniform,
  type Layout,
  linksOf,
  type MeshPart,
  otherAxes,
  Splitter,
  uncutLayout,
  vector,
} from '@firemesh/grid';
import { kernelBytes } from '../memory.ts';
import { bulkOf, scoreCuts, type SizedPart } from './cut-score.ts';
import { estimate, type Estimate, loadOf, SEAM_COST } from './estimate.ts';

/** Slabs, bars and blocks. Rows along x are what the kernels run through, so cuts across z and y come first and win ties. */
const CUTTING_AXES: readonly (readonly Axis[])[] = [[2], [1], [0], [2, 1], [2, 0], [1, 0], [2, 1, 0]];
/** A later candidate must take less than this share of the time to be preferred: equal parts, for one, share their kernels. */
const CLEAR_GAIN = 0.99;

export interface Candidate {
  readonly layout: Layout;
  /** The rank of each part. */
  readonly assignment: readonly number[];
  readonly estimate: Estimate;
}

/** The first, unless a later one costs less than the share `gain` of the best before it. */
export function bestOf<T>(choices: readonly T[], costOf: (choice: T) => number, gain = CLEAR_GAIN): T {
  const costs = choices.map(costOf);
  return choices[costs.reduce((best, cost, index) => (cost < gain * costs[best] ? index : best), 0)];
}

export const countCells = ({ lower, upper }: MeshPart): number => (upper[0] - lower[0]) * (upper[1] - lower[1]) * (upper[2] - lower[2]);

/** The ways to cut one case and share it out. Nothing here depends on a timing or on the machine, so a case is always cut alike. */
export class Study {
  readonly model: Case;
  readonly splitter: Splitter;
  readonly inventory: Inventory;
  /** The pressure solver transforms the whole domain only if it is empty, and no opening covers just a part of a side. */
  private readonly isPlain: boolean;

  constructor(model: Case) {
    const domain = createDomain(model);
    this.model = model;
    this.inventory = new Inventory(model, domain);
    this.splitter = new Splitter(model);
    const { blocks, patches } = this.inventory.snapped;
    this.isPlain = domain.meshes.every(
      ({ index, shape, tiles }) =>
        isUniform(shape) &&
        !tiles &&
        blocks[index].length === 0 &&
        patches[index].every(
          (patch) =>
            model.surfaces[model.vents[patch.vent].surface].kind !== 'open' ||
            otherAxes(patch.axis).every((along) => patch.upper[along] - patch.lower[along] === shape.cells[along]),
        ),
    );
  }

  /** The different layouts of `count` parts: of equal cells first, and then of equal work. */
  layouts(count: number): Layout[] {
    if (count <= uncutLayout(this.model).length) return [uncutLayout(this.model)];
    const weighings = [countCells, (part: MeshPart): number => bulkOf(this.inventory.of(part))];
    const layouts = weighings.flatMap((weigh) => CUTTING_AXES.map((axes) => this.splitter.split(count, axes, weigh)));
    const keyOf = (layout: Layout): string =>
      layout
        .map(({ mesh, lower, upper }) => `${mesh} ${lower} ${upper}`)
        .sort()
        .join();
    const keys = layouts.map(keyOf);
    return layouts.filter((_, index) => keys.indexOf(keys[index]) === index);
  }

  /** The best layout for one rank on each part. It is the same however many ranks then share the parts. */
  split(count: number): Layout {
    const layouts = this.layouts(count);
    if (layouts.length === 1) return layouts[0];
    return bestOf(layouts, (layout) => {
      const domain = createDomain(cutCase(this.model, layout));
      return scoreCuts(this.partsOf(layout, domain), this.isPlain ? rowAxisOf(domain) : undefined);
    });
  }

  /** Shares the parts between ranks of the given speeds, unless the assignment is given. */
  share(layout: Layout, speeds: readonly number[], linkCost: number = SEAM_COST.local, given?: readonly number[]): Candidate {
    const domain = createDomain(cutCase(this.model, layout));
    const parts = this.partsOf(layout, domain);
    const jobs = domain.meshes.map((mesh, index) => ({
      load: loadOf(parts[index]),
      links: parts[index].links,
      centre: centreOf(
        mesh,
        vector((axis) => (mesh.shape.cells[axis] - 1) / 2),
      ),
    }));
    const assignment = given ?? assign(jobs, { speeds, linkCost });
    return { layout, assignment, estimate: estimate(parts, assignment, speeds, linkCost) };
  }

  /** The bytes of kernel memory that the fullest rank needs: never less than the figure by which a plan is refused. */
  memory({ layout, assignment }: Pick<Candidate, 'layout' | 'assignment'>, precision: 'double' | 'single'): number {
    const byRank: number[] = [];
    layout.forEach((part, index) => {
      const cells = vector((axis) => part.upper[axis] - part.lower[axis]);
      const bytes = kernelBytes(this.model, cells, this.inventory.of(part).walls, precision);
      byRank[assignment[index]] = (byRank[assignment[index]] ?? 0) + bytes;
    });
    return Math.max(...byRank);
  }

  private partsOf(layout: Layout, domain: Domain): SizedPart[] {
    const links = linksOf(domain);
    return layout.map((part, index) => ({ ...this.inventory.of(part), size: domain.meshes[index].shape.cells, links: links[index] }));
  }
}

function rowAxisOf({ meshes }: Domain): Axis | undefined {
  const [{ lower, shape }] = meshes;
  return AXES.findLast((axis) =>
    meshes.every(
      (mesh) =>
        mesh.shape.spacing[axis] === shape.spacing[axis] &&
        otherAxes(axis).every(
          (along) =>
            mesh.lower[along] === lower[along] &&
            mesh.shape.cells[along] === shape.cells[along] &&
            mesh.shape.spacing[along] === shape.spacing[along],
        ),
    ),
  );
}
