// Radiation by finite volumes (FDS Technical Reference Guide, "Thermal Radiation"); see docs/radiation.md.
import type { Vector } from '@firemesh/case';
import { hostPass, kernelPass, numberItem, onlyIf, type Pass, type Passes, type Site, type StateItem } from '@firemesh/engine';
import type { Geometry, GridMesh, Piece } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { Model } from '../../core/model.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { AngleSet } from './angles.ts';
import { bandEmission, type Spectrum } from './band-emission.kernel.ts';
import { ambientFlux, type Emission, type Emitting, gasKernels, greyEmission, integratedIntensity } from './emission.kernel.ts';
import { RadiationField } from './field.ts';
import { greyGases } from './grey-gases.kernel.ts';
import { accumulatorCount, planRounds } from './rounds.ts';
import { FACES } from './storage.kernel.ts';
import { Sweeper } from './sweeper.ts';
import { bandWalls, greyWalls, type WallKernels } from './walls.kernel.ts';
import { wideBands } from './wide-bands.kernel.ts';

/** A grey gas has none. */
function spectrumOf(gas: Gas): Spectrum | undefined {
  const { spectrum } = gas.model.radiation;
  if (spectrum.kind === 'grey') return undefined;
  return spectrum.kind === 'wideBands' ? wideBands(gas, spectrum.limits) : greyGases(gas);
}

/** What a step renews: all angles at the start and after a change of geometry, and otherwise one subset or none. */
type Renewal = 'start' | 'all' | 'none' | number;

/** All threads of all ranks construct it and set its geometry together. */
export class Radiation implements Model {
  /** What a pass that calls `incidentFlux` and `aim` must declare. */
  readonly probeResources = { reads: [FACES.flux(0)], writes: [FACES.leastCosine] };
  private readonly gas: Gas;
  private readonly walls: Pick<Walls, 'columns' | 'lists'>;
  private readonly subsets: number;
  private readonly emission: Emission;
  /** One of each for each band. */
  private readonly fields: readonly RadiationField[];
  private readonly wallKernels: readonly WallKernels[];
  private readonly sweeper: Sweeper;
  private readonly passes: Passes;
  private planned = false;
  /** From a change of geometry until the next sweeps, the faces have no fluxes; these are the probes' readings meanwhile. */
  private heldReadings?: readonly (number | undefined)[];

  constructor(gas: Gas, walls: Pick<Walls, 'columns' | 'lists'>, radiativeFraction: () => number) {
    const { radiation } = gas.model;
    const { axes, cylindrical } = gas.workspace.domain.meshes[0].shape;
    const angles = new AngleSet(radiation.angles, axes, radiation.angleIncrement, cylindrical);
    const subsets = angles.subsets.length;
    const rounds = planRounds(gas.workspace, angles.subsets);
    const spectrum = spectrumOf(gas);
    this.gas = gas;
    this.walls = walls;
    this.subsets = subsets;
    this.emission = spectrum ? bandEmission(gas, subsets, spectrum) : greyEmission(gas);
    this.wallKernels = Array.from({ length: this.emission.bands }, (_, band) =>
      spectrum ? bandWalls(gas, walls.columns, subsets, spectrum, band) : greyWalls(gas, walls.columns, subsets),
    );
    this.fields = this.wallKernels.map(() => new RadiationField(gas, walls, angles, (mesh) => accumulatorCount(rounds, mesh)));
    this.sweeper = new Sweeper(gas, angles, rounds, this.fields);
    this.passes = this.listPasses(radiativeFraction);
  }

  /** The factor on the flame's emission: FDS's RTE SOURCE CORRECTION FACTOR. */
  get sourceCorrection(): number {
    return this.emission.flame.correction;
  }

  /** What the last call allocated must last until this one returns. */
  setGeometry(geometry: () => Geometry): void {
    if (this.planned) this.heldReadings = this.gas.model.instruments.radiationProbes.map((_, probe) => this.incidentFlux(probe));
    for (const field of this.fields) field.setGeometry(geometry);
    this.planned = true;
  }

  /** The gain follows the gas in every step. The intensities, and what falls on walls, are renewed in turns. */
  radiate(): Passes {
    return this.passes;
  }

  /** Only the next step needs the flame's correction, so its sums travel with whatever is reduced first. */
  conclude(): Passes {
    return this.emission.flame.correct();
  }

  /** After a step, with no change of geometry since. */
  *state(): Iterable<StateItem> {
    const { gas, fields } = this;
    const { flame } = this.emission;
    yield numberItem(
      'radiation.correction',
      () => flame.correction,
      (value) => (flame.correction = value),
    );
    for (const mesh of gas.workspace.team.thread === 0 ? gas.workspace.meshes : []) {
      for (const [band, field] of fields.entries()) yield* field.state(fields.length > 1 ? `radiation.band.${band}` : 'radiation', mesh);
    }
  }

  /** Kernel code: the integrated intensity U (W/m2). */
  intensityAt(site: Site): number {
    return integratedIntensity(this.gas, site);
  }

  /** Kernel code: 1/m; of several bands, the mean at the gas's temperature. */
  absorptionAt(site: Site): number {
    return this.emission.absorptionAt(site);
  }

  /** Turns a probe. Only one thread of a rank may do so for each. */
  aim(probe: number, orientation: Vector): void {
    for (const field of this.fields) field.aim(probe, orientation);
  }

  /** Between steps: the flux (W/m2) that falls on one of the case's radiation probes, if this rank holds it. */
  incidentFlux(probe: number): number | undefined {
    if (this.heldReadings) return this.heldReadings[probe];
    const parts = this.fields.map((field) => field.probeFluxes(probe));
    if (!parts[0]) return undefined;
    const flux = parts.flat().reduce((total: number, part) => total + part!, ambientFlux(this.gas));
    return Math.max(0, flux);
  }

  private get renewal(): Renewal {
    const { steps } = this.gas.clock;
    const { stepIncrement } = this.gas.model.radiation;
    if (steps === 0) return 'start';
    if (this.heldReadings) return 'all';
    return steps % stepIncrement === 0 ? (steps / stepIncrement) % this.subsets : 'none';
  }

  private listPasses(radiativeFraction: () => number): Passes {
    const { gas, emission, sweeper } = this;
    const { initialIterations, iterations } = gas.model.radiation;
    const kernels = gasKernels(gas, emission, this.subsets);
    const columnsOf = ({ index }: GridMesh): Address[] => this.fields.map(({ cells }) => cells[index].base);
    const emitting = ({ mesh }: Piece): Emitting => ({
      cells: columnsOf(mesh),
      fraction: radiativeFraction(),
      correction: emission.flame.correction,
    });
    const follow = gas.scheduler.overOwnCells(kernels.follow, emitting);
    const emit = gas.scheduler.overOwnCells(kernels.emit, emitting);
    const absorb = gas.scheduler.overOwnCells(kernels.absorb, ({ mesh }) => ({ cells: columnsOf(mesh) }));
    const leaving = this.wallPass('leaving');
    const incident = this.wallPass('incident');
    const summed = this.note(() => (emission.flame.isCorrectionDue = true));
    const renewed = this.note(() => (this.heldReadings = undefined));

    const solve = (count: number, sweeps: Passes): Passes =>
      count === 0 ? follow : [emit, summed, Array.from({ length: count }, () => [leaving, sweeps, incident]), absorb];
    const at = (renewal: Renewal, ...passes: Passes[]): Passes => onlyIf(() => this.renewal === renewal, passes);
    return [
      at('start', solve(initialIterations, sweeper.passes), renewed),
      at('all', solve(iterations, sweeper.passes), renewed),
      at('none', follow),
      sweeper.passes.map((sweeps, subset) => at(subset, solve(iterations, sweeps))),
    ];
  }

  /** Over this thread's walls, band after band. */
  private wallPass(kind: keyof WallKernels): Pass {
    const { gas } = this;
    const parts = this.fields.flatMap((field, band) => gas.workspace.pieces.map((piece) => ({ ...piece, field, band })));
    return kernelPass({
      name: `radiation ${kind}`,
      over: () => parts,
      kernel: ({ band }) => this.wallKernels[band][kind],
      with: ({ field, mesh, first, end }) => ({
        faces: field.facesOf(mesh),
        walls: this.walls.lists[mesh.index],
        cells: gas.block(mesh.index),
        firstRow: first * mesh.shape.cells[1],
        endRow: end * mesh.shape.cells[1],
      }),
    });
  }

  /** A pass that changes only what each thread keeps for itself. */
  private note(run: () => void): Pass {
    return hostPass({ name: '', division: 'planes', run });
  }
}
