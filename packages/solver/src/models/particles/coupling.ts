// The passes by which particles act on the cells and walls that they are in. Each thread adds those of its own planes.
import { hostPass, kernelPass, type PassKernel, type Passes } from '@firemesh/engine';
import type { Gas } from '../../core/gas/gas.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { wettingOf } from '../transfers/fields.ts';
import { PARTICLE_STATE } from './columns.ts';
import { OwnerSort } from './owner-sort.kernel.ts';
import { BY_PARTICLES, type ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import type { OwnedParticles } from './particle.kernel.ts';
import { Floors } from './resting.ts';
import { loadingKernel, momentumSourceKernel, sourceTermKernel } from './source-terms.kernel.ts';

export class Coupling {
  private readonly gas: Gas;
  private readonly floors: Floors;
  /** All arrays, whether or not this thread has planes of their meshes. */
  private readonly parts: readonly OwnedParticles[];
  private readonly kernels;

  /** All threads construct it together. */
  constructor(gas: Gas, walls: Walls, classes: readonly ParticleClass[], arrays: readonly ParticleArray[]) {
    const meshes = arrays.map(({ mesh }) => mesh);
    const sorts = OwnerSort.forMeshes(gas.workspace, meshes);
    this.gas = gas;
    this.floors = new Floors(gas, walls);
    this.parts = arrays.map((array, entry) => ({ array, sort: sorts[entry] }));
    this.kernels = {
      momentum: classes.map(momentumSourceKernel),
      loading: classes.map(loadingKernel),
      sourceTerms: classes.map(sourceTermKernel),
    };
  }

  /** Finds each thread's particles: by `sourceCell` for their momentum, and by `cell` for all else. */
  sortBy(cells: 'cell' | 'sourceCell'): Passes {
    const parts = this.parts.filter(({ array }) => array.particleClass.actsOnGas || (cells === 'cell' && this.isWeighed(array)));
    const run = (): void => {
      for (const { array, sort } of parts)
        if (array.count > 0) sort.sort(array.layout.fields[cells][2].address(array), array.ownerList, array.count);
    };
    return hostPass({ name: `sort particles by ${cells}`, division: BY_PARTICLES, writes: [PARTICLE_STATE], run });
  }

  addMomentum(): Passes {
    return this.intoCells(this.kernels.momentum, () => ({}));
  }

  addLoading(): Passes {
    const weighed = this.parts.filter(({ array }) => this.isWeighed(array));
    const run = (): void => {
      for (const part of weighed) if (part.sort.isOwner && part.array.count > 0) this.floors.weigh(part);
    };
    return [
      this.intoCells(this.kernels.loading, () => ({})),
      weighed.length > 0 &&
        hostPass({
          name: 'particles on floors',
          division: 'planes',
          reads: [PARTICLE_STATE],
          writes: weighed.map(({ array }) => wettingOf(this.gas)!.kinds[array.kindIndex]!.mass),
          run,
        }),
    ];
  }

  addSourceTerms(): Passes {
    return this.intoCells(this.kernels.sourceTerms, () => ({ step: this.gas.clock.step }));
  }

  private isWeighed({ kind, kindIndex }: ParticleArray): boolean {
    return kind.onWalls === 'rests' && wettingOf(this.gas)?.kinds[kindIndex] !== undefined;
  }

  /** The kernels are by class. */
  private intoCells<Given>(kernels: readonly PassKernel<OwnedParticles, Given>[], argumentsOf: () => Given): Passes {
    const parts = this.parts.filter(({ array, sort }) => array.particleClass.actsOnGas && sort.isOwner);
    return kernelPass({
      name: kernels[0].name,
      over: () => parts,
      only: ({ array }) => array.count > 0,
      kernel: ({ array }: OwnedParticles) => kernels[array.kindIndex],
      with: argumentsOf,
    });
  }
}
