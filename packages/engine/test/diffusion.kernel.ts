// A model for the engine's tests, which has nothing to do with fire: explicit diffusion along z.
import { loop } from '@firemesh/kernel';
import { forCells, forPlane, LEVEL, shifted } from '../src/index.ts';

export const FOURIER_NUMBER = 0.2;

export const diffusionKernel = (store, dye) =>
  store.kernel({ name: 'diffuse', parameters: { from: LEVEL, to: LEVEL } }, (slab, { from, to }) =>
    forCells(slab, (site) => {
      const [below, here, above] = [-1, 0, 1].map((steps) => dye.at(from).get(shifted(site, 2, steps)));
      dye.at(to).set(site, here + FOURIER_NUMBER * (below - 2 * here + above));
    }),
  );

export const measuringKernel = (store, dye, measures) =>
  store.kernel({ name: 'measure' }, (slab) =>
    loop(slab.first, slab.end, (k) =>
      measures.accumulate(slab, k, 'replace', (accumulate) =>
        forPlane(slab, k, (site) => [0, 1].forEach((column) => accumulate(column, dye.get(site)))),
      ),
    ),
  );
