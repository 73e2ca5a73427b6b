import { coordinateOf } from '@firemesh/grid';
import type { Weather } from '../atmosphere/weather.ts';
import type { Crossings } from '../audit/crossings.ts';
import type { Gas } from '../gas.ts';
import { runOnList } from '../lists.ts';
import { type OpeningKernels, openingKernels } from './openings.kernel.ts';
import type { Factor } from './surface-values.ts';
import type { Part, WallColumns, WallGroup } from './wall-list.kernel.ts';

/** The open boundaries, and the air beyond them. */
export class Openings {
  parts: readonly Part[] = [];
  private readonly gas: Gas;
  private readonly weather: Weather;
  private readonly factorOf: (group: WallGroup, time: number) => Factor;
  private readonly kernels: OpeningKernels;

  constructor(gas: Gas, columns: WallColumns, weather: Weather, factorOf: (group: WallGroup, time: number) => Factor) {
    this.gas = gas;
    this.weather = weather;
    this.factorOf = factorOf;
    this.kernels = openingKernels(gas, columns);
  }

  transport(stage: number, step: number, time: number, crossings: Crossings): void {
    for (const { piece, list, group } of this.parts)
      runOnList(this.kernels.transport, piece, list, stage, step, crossings.rates.address(piece.mesh), ...this.exteriorOf(group, time));
  }

  push(stage: number, step: number, time: number): void {
    const { vents, wind } = this.gas.model;
    for (const { piece, list, group } of this.parts) {
      const given = vents[group.vent ?? -1]?.inflow?.dynamicPressure;
      const pressure = given ? given.value * this.factorOf(group, time)(given.ramp) : 0;
      const stride = wind?.layer || wind?.byHeight || wind?.steering.byHeight ? 1 : piece.end - piece.first;
      for (let first = piece.first; first < piece.end; first += stride) {
        const velocity = this.weather.wind(coordinateOf(piece.mesh, 2, first + 0.5), time);
        const planes = { mesh: piece.mesh, first, end: first + stride };
        runOnList(this.kernels.push, planes, list, stage, step, ...this.exteriorOf(group, time), pressure, ...velocity);
      }
    }
  }

  constrain(level: number, moving: number, time: number): void {
    for (const { piece, list, group } of this.parts) {
      runOnList(this.kernels.constrain, piece, list, level, moving, ...this.exteriorOf(group, time));
    }
  }

  project(level: number, potentialOf: (mesh: number) => number): void {
    for (const { piece, list } of this.parts) runOnList(this.kernels.project, piece, list, level, potentialOf(piece.mesh.index));
  }

  /** The gas that enters has the first (K) plus the second times the ambient temperature at its height. */
  private exteriorOf(group: WallGroup, time: number): [number, number] {
    if (group.exteriorTemperature === undefined) return [0, 1];
    const ramp = this.gas.model.vents[group.vent ?? -1]?.inflow?.exteriorRamp;
    const share = ramp ? this.factorOf(group, time)(ramp) : 1;
    return [share * group.exteriorTemperature, 1 - share];
  }
}
