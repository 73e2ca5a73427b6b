import type { Quantity, SpatialStatistic } from '@firemesh/case';
import { emission } from '@firemesh/formulas';
import type { GridMesh } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';
import { ParticleMaps } from '../particles/maps.ts';
import { Board, type Reading } from './board.ts';
import { GasSurvey } from './gas-survey.ts';
import { combine, PARTIAL_WIDTH } from './statistics.ts';
import { WallMaps } from './wall-map.ts';
import { WallSurvey } from './wall-survey.ts';

/** Everything that devices read from the fields. All threads of all ranks make the same requests, and then `open` it. */
export class Survey {
  readonly simulation: Simulation;
  readonly board: Board;
  readonly maps: WallMaps;
  readonly gas: GasSurvey;
  readonly walls: WallSurvey;
  readonly particleMaps: ParticleMaps;
  private readonly posts: (() => unknown)[] = [];
  /** The maps of particles that devices read. */
  private readonly mapped: readonly Quantity[];

  constructor(simulation: Simulation) {
    const quantities = simulation.model.instruments.devices.flatMap(({ quantity, partner }) => [quantity, partner?.quantity ?? []].flat());
    this.mapped = quantities.filter(({ options }) => options.map !== undefined);
    this.simulation = simulation;
    this.board = new Board(simulation.workspace);
    this.maps = new WallMaps(simulation);
    this.particleMaps = new ParticleMaps(simulation);
    this.gas = new GasSurvey(simulation, this.board);
    this.walls = new WallSurvey(simulation, this.board, this.maps);
  }

  /** The radiation that falls on a probe (W/m2). */
  incidentFlux(probe: number): Reading {
    const { model, radiation } = this.simulation;
    const ambient = emission(model.atmosphere.temperature);
    return radiation ? this.fromAnyRank(() => radiation.incidentFlux(probe) ?? NaN, ambient) : () => ambient;
  }

  /** What one rank can read, and the others give NaN for. */
  fromAnyRank(read: () => number, otherwise = NaN): Reading {
    const readings = Array.from({ length: this.simulation.workspace.team.ranks }, (_, rank) => this.fromRank(rank, read));
    return () => readings.map((reading) => reading()).find((value) => !Number.isNaN(value)) ?? otherwise;
  }

  /** What only the leader of one rank can read. */
  fromRank(rank: number, read: () => number): Reading {
    const slot = this.board.reserve(rank);
    if (rank === this.simulation.workspace.team.rank) this.posts.push(() => (this.board.values[slot] = read()));
    return () => this.board.values[slot];
  }

  /** The same for a row of values. */
  rowFromRank(rank: number, width: number, fill: (row: Float64Array) => unknown): () => Float64Array {
    const slot = this.board.reserve(rank, width);
    const row = (): Float64Array => this.board.values.subarray(slot, slot + width);
    if (rank === this.simulation.workspace.team.rank) this.posts.push(() => fill(row()));
    return row;
  }

  /** A spatial statistic, from the partial result that each mesh's leader works out. */
  statisticOver(meshes: readonly GridMesh[], statistic: SpatialStatistic, partialOf: (mesh: GridMesh) => number[]): Reading {
    const slots = meshes.map((mesh) => {
      const slot = this.board.reserve(mesh.rank, PARTIAL_WIDTH);
      if (mesh.rank === this.simulation.workspace.team.rank) this.posts.push(() => this.board.values.set(partialOf(mesh), slot));
      return slot;
    });
    return combine(this.board, statistic, slots);
  }

  open(): void {
    this.board.open();
    this.gas.open();
  }

  /** On every thread. On return the leader's own readings are on its board, and the fields are at rest. The leader gives the step. */
  take(step?: number): void {
    const { team } = this.simulation.workspace;
    const fraction = this.simulation.radiativeFraction;
    if (step !== undefined) this.gas.note(step);
    if (team.thread === 0) for (const quantity of this.mapped) this.particleMaps.renew(quantity);
    team.barrier();
    if (this.gas.hasRegions) {
      this.gas.scan(fraction);
      team.barrier();
    }
    if (team.thread !== 0) return;
    this.gas.post(fraction);
    this.walls.post();
    for (const post of this.posts) post();
  }
}
