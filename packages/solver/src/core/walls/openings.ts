import { kernelPass, type Level, type Pass } from '@firemesh/engine';
import { coordinateOf } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Crossings } from '../budget/crossings.ts';
import type { Gas } from '../gas/gas.ts';
import type { LevelPair, Stage } from '../gas/stage.kernel.ts';
import type { Weather } from '../gas/weather.ts';
import type { WallColumns } from './columns.kernel.ts';
import type { WallGroup, WallPiece } from './lists.ts';
import { type Exterior, type Intake, type OpeningKernels, openingKernels } from './openings.kernel.ts';
import type { Factor } from './surface-values.ts';

/** The open boundaries, and the air beyond them. */
export class Openings {
  private readonly gas: Gas;
  private readonly weather: Weather;
  private readonly factorOf: (group: WallGroup, time: number) => Factor;
  private readonly kernels: OpeningKernels;
  private pieces: readonly WallPiece[] = [];
  /** The same, cut so that the wind is the same throughout each. */
  private layers: readonly WallPiece[] = [];

  constructor(
    gas: Gas,
    columns: WallColumns,
    crossings: Crossings,
    weather: Weather,
    factorOf: (group: WallGroup, time: number) => Factor,
  ) {
    this.gas = gas;
    this.weather = weather;
    this.factorOf = factorOf;
    this.kernels = openingKernels(gas, columns, crossings);
  }

  setPieces(pieces: readonly WallPiece[]): void {
    const { wind } = this.gas.model;
    const planesOf = (piece: WallPiece): WallPiece[] =>
      Array.from({ length: piece.end - piece.first }, (_, plane) => ({
        ...piece,
        first: piece.first + plane,
        end: piece.first + plane + 1,
      }));
    this.pieces = pieces;
    this.layers = wind?.layer || wind?.byHeight || wind?.steering.byHeight ? pieces.flatMap(planesOf) : pieces;
  }

  transport(stage: Stage): Pass {
    return this.flowing(this.kernels.transport, stage);
  }

  /** The pass of a stage that runs kernel code on what each face lets into its cell. */
  admitting(name: string, takeIn: (intake: Intake) => void): (stage: Stage) => Pass {
    const kernel = this.kernels.admitting(name, takeIn);
    return (stage) => this.flowing(kernel, stage);
  }

  force(stage: Stage): Pass {
    return kernelPass({
      over: () => this.layers,
      kernel: this.kernels.pressure,
      with: ({ mesh, first, list, group }) => {
        const given = this.gas.model.vents[group.vent ?? -1]?.inflow?.dynamicPressure;
        const dynamicPressure = given ? given.value * this.factorOf(group, stage.time)(given.ramp) : 0;
        const wind = this.weather.wind(coordinateOf(mesh, 2, first + 0.5), stage.time);
        return { list, stage, exterior: this.exteriorOf(group, stage.time), dynamicPressure, wind };
      },
    });
  }

  constrain(levels: LevelPair): Pass {
    return kernelPass({
      over: () => this.pieces,
      kernel: this.kernels.constrain,
      with: ({ list, group }) => ({ list, levels, exterior: this.exteriorOf(group, this.gas.clock.end), step: this.gas.clock.step }),
    });
  }

  project(level: Level, potentialOf: (mesh: number) => Address): Pass {
    return kernelPass({
      over: () => this.pieces,
      kernel: this.kernels.project,
      with: ({ mesh, list }) => ({ list, level, potential: potentialOf(mesh.index) }),
    });
  }

  private flowing(kernel: OpeningKernels['transport'], stage: Stage): Pass {
    return kernelPass({
      over: () => this.pieces,
      kernel,
      with: ({ list, group }) => ({ list, stage, exterior: this.exteriorOf(group, stage.time) }),
    });
  }

  private exteriorOf(group: WallGroup, time: number): Exterior {
    if (group.exteriorTemperature === undefined) return { given: 0, ambientShare: 1 };
    const ramp = this.gas.model.vents[group.vent ?? -1]?.inflow?.exteriorRamp;
    const share = ramp ? this.factorOf(group, time)(ramp) : 1;
    return { given: share * group.exteriorTemperature, ambientShare: 1 - share };
  }
}
