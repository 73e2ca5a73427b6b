// Where the state of a reactive solid lies among the rows of its wall. All amounts are for a square metre of its first front.
import { type Case, type Conduction, type Material, withResidues } from '@firemesh/case';
import { type NodeTable, volumesOfNodes } from './nodes.ts';

export interface LayerRows {
  /** Its nodes. */
  readonly first: number;
  readonly end: number;
  readonly heatSource: number;
  /** m */
  readonly leastThickness: number;
  readonly materials: readonly Material[];
  /** For each material: the row of its mass (kg) in the node 0. */
  readonly masses: readonly number[];
}

export class ReactiveRows {
  readonly solid: Conduction;
  readonly materials: readonly Material[];
  /** K, of CLIP. */
  readonly bounds: Case['bounds']['solidTemperature'];
  readonly nodes: number;
  readonly layers: readonly LayerRows[];
  /** The temperatures (K) begin at row 0, and the volumes (m3) here. */
  readonly volumes: number;
  /** kg of each species that has been made and not yet given to the gas. */
  readonly owed: number;
  /** kg/s that each material lost in the last advance. */
  readonly losses: number;
  /** The next substep (s), and the number of them in the last advance. */
  readonly substep: number;
  readonly substeps: number;
  readonly count: number;

  constructor(solid: Conduction, species: number, bounds: Case['bounds']['solidTemperature'] = {}) {
    this.solid = solid;
    this.bounds = bounds;
    this.materials = solid.reactive!.materials;
    this.nodes = solid.layers.reduce((total, { cellWidths }) => total + cellWidths.length, 0);
    this.volumes = this.nodes;
    let next = 2 * this.nodes;
    let end = 0;
    function take(count: number): number {
      next += count;
      return next - count;
    }
    this.layers = solid.layers.map(({ cellWidths: { length }, constituents, heatSource, leastThickness }) => {
      const materials = withResidues(
        constituents.map(({ id }) => id),
        (id) => this.materials.find((material) => material.id === id),
      );
      const first = end;
      end += length;
      return { first, end, heatSource, leastThickness, materials, masses: materials.map(() => take(length) - first) };
    });
    this.owed = take(species);
    this.losses = take(this.materials.length);
    this.substep = take(1);
    this.substeps = take(1);
    this.count = next;
  }

  /** All rows, before the first step. */
  initialValues({ initialValues: temperatures }: NodeTable): number[] {
    const volumes = volumesOfNodes(this.solid);
    const values = [...temperatures, ...volumes, ...Array(this.count - 2 * this.nodes).fill(0)];
    this.layers.forEach(({ first, end, materials, masses }, layer) => {
      for (const { id, density } of this.solid.layers[layer].constituents) {
        const row = masses[materials.findIndex((material) => material.id === id)];
        for (let node = first; node < end; node++) values[row + node] += density * volumes[node];
      }
    });
    return values.with(this.substep, Infinity);
  }
}
