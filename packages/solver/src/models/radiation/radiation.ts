// Radiation by finite volumes (FDS Technical Reference Guide, "Thermal Radiation"); see docs/radiation.md.
import type { Vector } from '@firemesh/case';
import { collectivePass, numberItem, type Pass, type Site, type StateItem } from '@firemesh/engine';
import type { Geometry } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import { radiativeFractionAt } from '../../core/gas/sources.kernel.ts';
import type { Model } from '../../core/model.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { AngleSet } from './angles.ts';
import { bandEmission } from './band-emission.kernel.ts';
import { ambientFlux, type Emission, greyEmission, integratedIntensity } from './emission.kernel.ts';
import { RadiationField } from './field.ts';
import { greyGases } from './grey-gases.kernel.ts';
import { wideBands } from './wide-bands.kernel.ts';

function chooseEmission(gas: Gas, columns: WallColumns, subsets: number): Emission {
  const { spectrum } = gas.model.radiation;
  if (spectrum.kind === 'grey') return greyEmission(gas, columns, subsets);
  return bandEmission(gas, columns, subsets, spectrum.kind === 'wideBands' ? wideBands(gas, spectrum.limits) : greyGases(gas));
}

/** All threads of all ranks construct it, set its geometry and update it together. */
export class Radiation implements Model {
  private readonly gas: Gas;
  private readonly walls: Pick<Walls, 'columns' | 'lists'>;
  private readonly subsets: number;
  private readonly emission: Emission;
  /** One for each band. */
  private readonly fields: readonly RadiationField[];
  private planned = false;
  /** From a change of geometry until the next update, the faces have no tallies; these are the probes' readings meanwhile. */
  private heldReadings?: readonly (number | undefined)[];

  constructor(gas: Gas, walls: Pick<Walls, 'columns' | 'lists'>) {
    const { columns } = walls;
    const { radiation } = gas.model;
    const { axes, cylindrical } = gas.workspace.domain.meshes[0].shape;
    const angles = new AngleSet(radiation.angles, axes, radiation.angleIncrement, cylindrical);
    this.gas = gas;
    this.walls = walls;
    this.subsets = angles.subsets.length;
    this.emission = chooseEmission(gas, columns, this.subsets);
    this.fields = this.emission.walls.map(() => new RadiationField(gas, columns, angles));
  }

  /** The factor on the flame's emission: FDS's RTE SOURCE CORRECTION FACTOR. */
  get sourceCorrection(): number {
    return this.emission.flame.correction;
  }

  /** What the last call allocated must last until this one returns. */
  setGeometry(geometry: () => Geometry): void {
    if (this.planned) this.heldReadings = this.gas.model.instruments.radiationProbes.map((_, probe) => this.incidentFlux(probe));
    for (const field of this.fields) field.setGeometry(geometry, this.walls.lists);
    this.planned = true;
  }

  radiate(): Pass {
    const { gas } = this;
    return collectivePass({ name: 'radiation', run: () => this.update(gas.clock.steps, radiativeFractionAt(gas, gas.clock.end)) });
  }

  /**
   * Step 0 sets up the field. On return the gain of the gas and the radiation that falls on walls are valid for this thread's pieces.
   * The gain follows the gas in every step; the intensities are renewed in turns, or all at once after a change of geometry.
   */
  update(step: number, radiativeFraction: number): void {
    const {
      model: { radiation },
      workspace: { pieces, team },
    } = this.gas;
    const { emission, fields, subsets } = this;
    const renewsAll = step === 0 || this.heldReadings !== undefined;
    const isDue = renewsAll || step % radiation.stepIncrement === 0;
    const iterations = step === 0 ? radiation.initialIterations : isDue ? radiation.iterations : 0;
    const first = renewsAll ? 0 : (step / radiation.stepIncrement) % subsets;
    this.heldReadings = undefined;

    const cells = pieces.map(({ mesh }) => fields.map((field) => field.cellsOf(mesh)));
    pieces.forEach((piece, index) => emission.emit(piece, cells[index], radiativeFraction, iterations > 0));
    if (iterations === 0) return;
    for (let iteration = 0; iteration < iterations; iteration++) {
      fields.forEach((field, band) => field.forWalls(emission.walls[band].leaving));
      if (iteration === 0) emission.flame.correct(radiation.stepIncrement);
      for (let subset = first; subset < (renewsAll ? subsets : first + 1); subset++) {
        if (iteration > 0 || subset > first) team.barrier();
        for (const field of fields) field.sweep(subset);
      }
      fields.forEach((field, band) => field.forWalls(emission.walls[band].incident));
    }
    pieces.forEach((piece, index) => emission.absorb(piece, cells[index]));
  }

  /** After an update, with no change of geometry since. */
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

  /** For the leader. */
  aim(probe: number, orientation: Vector): void {
    for (const field of this.fields) field.aim(probe, orientation);
  }

  /** Between steps: the flux (W/m2) that falls on one of the case's radiation probes, if this rank holds it. */
  incidentFlux(probe: number): number | undefined {
    if (this.heldReadings) return this.heldReadings[probe];
    const parts = this.fields.map((field) => field.probeTallies(probe));
    return (
      parts[0] &&
      Math.max(
        0,
        parts.flat().reduce((flux: number, part) => flux + part!, ambientFlux(this.gas)),
      )
    );
  }
}
