import {
  allocateList,
  type Block,
  type Field,
  hostPass,
  kernelPass,
  type Level,
  type ListPiece,
  numberItem,
  onlyIf,
  otherLevel,
  type Pass,
  type Passes,
  piecesOfLists,
  type PlaneList,
  propertyItem,
  SegmentedReduction,
  type StateItem,
  wholeItem,
} from '@firemesh/engine';
import type { Geometry } from '@firemesh/grid';
import type { Budget } from '../budget/budget.ts';
import type { Gas } from '../gas/gas.ts';
import type { Stage } from '../gas/stage.kernel.ts';
import { advancingKernel, compressingKernel, INTEGRAL, measuringKernel, VOLUME, VOLUME_BYTES } from './background.kernel.ts';
import { planRuns, type VolumePart } from './runs.ts';

/** The background pressure: it rises in a sealed volume by just what makes the volume's expansion equal its outflow. */
export class BackgroundPressure {
  /** What `responseOf` reads. */
  readonly resource = VOLUME.rate.resource;
  /** 1/tau (1/s), as of the last constraint. */
  relaxation = 0;
  private readonly gas: Gas;
  private readonly integrals: SegmentedReduction<VolumePart>;
  private readonly measuring: ReturnType<typeof measuringKernel>;
  private readonly compressing: ReturnType<typeof compressingKernel>;
  private readonly advancing: ReturnType<typeof advancingKernel>;
  private pieces: readonly ListPiece[] = [];
  /** By volume: whether it is sealed, its size (m3) and its values. */
  private sealed: readonly boolean[] = [];
  private sizes: readonly number[] = [];
  private volumes!: Block;
  private values!: Readonly<Record<keyof typeof VOLUME, Float64Array>>;
  /** Whether a volume was sealed before the geometry of the moment. */
  private hadSealed = false;

  constructor(gas: Gas, budget: Budget) {
    this.gas = gas;
    this.integrals = new SegmentedReduction(gas.workspace, 'sealed volumes', Object.keys(INTEGRAL).length);
    this.measuring = measuringKernel(gas, this.integrals);
    this.compressing = compressingKernel(gas, budget);
    this.advancing = advancingKernel(gas);
  }

  setGeometry(geometry: () => Geometry): void {
    const { gas, integrals } = this;
    const { workspace } = gas;
    const { arena } = workspace;
    const parts: VolumePart[] = [];
    this.hadSealed = gas.pressurised;
    const { runs, sealed, volumes } = workspace.prepare(() => {
      const { labels, sealed } = geometry().volumes;
      // Once there has been a sealed volume, an open one may hold pressure that it has yet to lose.
      const isWanted = sealed.map((isSealed) => isSealed || gas.pressurised);
      const runs: PlaneList[] = [];
      for (const mesh of workspace.meshes) runs[mesh.index] = planRuns(arena, mesh, labels[mesh.index], isWanted, parts);
      return { runs, sealed, volumes: allocateList(arena, VOLUME_BYTES, sealed.length) };
    });
    integrals.setSegments(sealed.length, () => parts);
    const sizes = sealed.map(() => 0);
    for (const { key, size } of integrals.segments) sizes[key] += size;
    const valuesOf = (column: Field): Float64Array => arena.view('f64', column.address(volumes), sealed.length);
    this.pieces = piecesOfLists(workspace, runs);
    this.sealed = sealed;
    this.sizes = sizes;
    this.volumes = volumes;
    this.values = { rate: valuesOf(VOLUME.rate), meanPressure: valuesOf(VOLUME.meanPressure), compliance: valuesOf(VOLUME.compliance) };
    if (sealed.includes(true)) gas.pressurise();
  }

  /** What `setGeometry` must know of the past. */
  *history(): Iterable<StateItem> {
    yield numberItem(
      'background.hadSealed',
      () => Number(this.hadSealed),
      (value) => value === 1 && this.gas.pressurise(),
    );
  }

  *state(): Iterable<StateItem> {
    yield propertyItem('background.relaxation', this, 'relaxation');
    yield wholeItem('background.rate', this.values.rate);
    if (this.gas.model.ventilation) yield wholeItem('background.compliance', this.values.compliance);
  }

  /** Of a sealed volume that has a pressure (Pa), by the last constraint: its Pa/s and its m3/Pa. */
  responseOf(volume: number, pressure: number): { volume: number; rate: number; compliance: number } | undefined {
    const { rate, compliance } = this.values;
    return this.sealed[volume] ? { volume, rate: rate[volume] - this.relaxation * pressure, compliance: compliance[volume] } : undefined;
  }

  /** Advances the pressure through a stage, at the rates of the last constraint. */
  advance(stage: Stage): Pass {
    return kernelPass({
      over: () => this.pieces,
      kernel: this.advancing,
      with: ({ list }) => ({ list, stage, relaxation: this.relaxation, volumes: this.volumes }),
    });
  }

  /** Finds the rates for a state whose velocity is complete on walls and seams, and takes them from the divergence. */
  constrain(state: Level): Passes {
    const { gas, integrals } = this;
    const head = otherLevel(state);
    const over = (): readonly ListPiece[] => this.pieces;
    const relax = (): number => (this.relaxation = 1 / Math.max(gas.model.pressure.relaxationTime, 2 * gas.clock.step));
    return onlyIf(
      () => gas.pressurised,
      hostPass({ name: '', division: 'planes', run: relax }),
      kernelPass({
        over,
        kernel: this.measuring,
        with: ({ list }) => ({ list, state, head, relaxation: this.relaxation, rows: integrals.address }),
      }),
      hostPass({ name: 'balance sealed volumes', division: 'volumes', needs: [integrals], writes: [this], run: () => this.balance() }),
      kernelPass({
        over,
        kernel: this.compressing,
        with: ({ list }) => ({ list, state, head, relaxation: this.relaxation, volumes: this.volumes }),
      }),
    );
  }

  /** Each thread takes a share of the volumes. */
  private balance(): void {
    const { integrals, values, sealed, sizes } = this;
    const [first, end] = this.gas.workspace.share(sealed.length);
    for (let volume = first; volume < end; volume++) {
      if (!sealed[volume] || sizes[volume] === 0) continue;
      const compliance = integrals.totalOf(volume, INTEGRAL.compliance);
      values.rate[volume] = integrals.totalOf(volume, INTEGRAL.growth) / compliance;
      values.meanPressure[volume] = integrals.totalOf(volume, INTEGRAL.pressure) / sizes[volume];
      values.compliance[volume] = compliance;
    }
  }
}
