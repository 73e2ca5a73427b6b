// A layer that has shrunk or swollen unevenly gets its first proportions back, so that its finest cells stay at its faces.
import type { LaneArray, LaneScratch } from '@firemesh/engine';
import { loop, sum, variable, when } from '@firemesh/kernel';
import type { LayerRows, ReactiveRows } from './rows.ts';
import { NOTHING, type Sample, SolidNode } from './sample.kernel.ts';

/** The share by which a cell may stray from its proportion. A coarse front cell burns faster as it thins, so more makes the rate pulse. */
const STRAY = 0.05;

export const remeshingLength = ({ layers }: ReactiveRows): number =>
  sum(layers.map(({ first, end, masses }) => (end - first) * (masses.length + 1)));

/** Where the new cells of a layer are kept until all are known. */
interface NewCells {
  readonly newMasses: readonly LaneArray[];
  readonly newTemperatures: LaneArray;
}

export const newCellsOf = ({ first, end, masses }: LayerRows, scratch: LaneScratch): NewCells => ({
  newMasses: masses.map(() => scratch(end - first)),
  newTemperatures: scratch(end - first),
});

/** Masses and heat go by the overlap of the old cells with the new, so both are kept. `shareOf` gives a node's first share of its layer. */
export function remesh(
  sample: Sample,
  layer: LayerRows,
  shareOf: (node: number) => number,
  { newMasses, newTemperatures }: NewCells,
): void {
  const { state, rows } = sample;
  const { first, end, masses } = layer;
  if (end - first < 2 || layer.materials.every(({ reactions }) => reactions.length === 0)) return;
  const total = variable(0);
  const stray = variable(0);
  loop(first, end, (node) => total.set(total.get() + state.get(rows.volumes + node)));
  const volumeOf = (node: number): number => shareOf(node) * total.get();
  loop(first, end, (node) =>
    stray.set(Math.max(stray.get(), Math.abs(state.get(rows.volumes + node) - volumeOf(node)) - STRAY * volumeOf(node))),
  );
  when(stray.get() > 1e-12, () => {
    const start = variable(0);
    loop(first, end, (node) => {
      const from = start.get();
      const to = start.get() + volumeOf(node);
      const reached = variable(0);
      const capacity = variable(0);
      const heat = variable(0);
      const gathered = masses.map(() => variable(0));
      loop(first, end, (index) => {
        const old = new SolidNode(sample, layer, index);
        const share = Math.max(Math.min(to, reached.get() + old.volume) - Math.max(from, reached.get()), 0) / (old.volume + NOTHING);
        gathered.forEach((mass, place) => mass.set(mass.get() + share * old.masses[place]));
        const weight = share * old.heatCapacity + NOTHING;
        capacity.set(capacity.get() + weight);
        heat.set(heat.get() + weight * old.temperature);
        reached.set(reached.get() + old.volume);
      });
      gathered.forEach((mass, place) => newMasses[place].set(node - first, mass.get()));
      newTemperatures.set(node - first, heat.get() / capacity.get());
      start.set(to);
    });
    loop(first, end, (node) => {
      masses.forEach((row, place) => state.set(row + node, newMasses[place].get(node - first)));
      state.set(node, newTemperatures.get(node - first));
      state.set(rows.volumes + node, volumeOf(node));
    });
  });
}
