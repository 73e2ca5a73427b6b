import type { Workspace } from '@firemesh/grid';
import type { Component, Factors } from '../levels/factorise.ts';
import { cycleKernels } from './cycle.kernel.ts';

/** The coarsest level, which every rank holds whole. */
export class Coarsest {
  /** Whether any volume has no open boundary. */
  readonly hasSealed: boolean;
  private readonly factors: Factors;
  private readonly memory: Float32Array;
  private readonly work: Float32Array;
  private readonly sealed: readonly (Component & { readonly volume: number })[];
  private readonly substitute: () => void;

  constructor({ arena, compiler }: Workspace, factors: Factors) {
    const { rows, work, lower, rowOrigins, firstColumns, inversePivots, volumes } = factors;
    this.factors = factors;
    this.memory = arena.views.f32;
    this.work = arena.view('f32', work, rows);
    this.sealed = factors.components
      .filter(({ sealed }) => sealed)
      .map((component) => ({
        ...component,
        volume: volumes.slice(component.first, component.end).reduce((total, volume) => total + volume),
      }));
    this.hasSealed = this.sealed.length > 0;
    this.substitute = cycleKernels(compiler).substitute.bind(undefined, rows, work, lower, rowOrigins, firstColumns, inversePivots);
  }

  /** For one thread. In a sealed volume it drops the load's mean, and gives values whose mean is 0. */
  solve(): void {
    const {
      memory,
      work,
      factors: { rows, loads, values, volumes },
    } = this;
    for (let row = 0; row < rows; row++) work[row] = memory[loads[row]];
    for (const { first, end, volume } of this.sealed) {
      const mean = this.totalLoad(first, end) / volume;
      for (let row = first; row < end; row++) work[row] -= mean * volumes[row];
    }
    this.substitute();
    for (const { first, end, volume } of this.sealed) {
      let mean = 0;
      for (let row = first; row < end; row++) mean += (work[row] * volumes[row]) / volume;
      for (let row = first; row < end; row++) work[row] -= mean;
    }
    for (let row = 0; row < rows; row++) memory[values[row]] = work[row];
  }

  /** For one thread. Sets the values to the load of each sealed volume over its size, and to 0 elsewhere. */
  findMeans(): void {
    const {
      memory,
      factors: { values },
    } = this;
    for (const value of values) memory[value] = 0;
    for (const { first, end, volume } of this.sealed) {
      const mean = this.totalLoad(first, end) / volume;
      for (let row = first; row < end; row++) memory[values[row]] = mean;
    }
  }

  /** The largest net load that any set of aggregates within one volume has: that of all positive ones, or of all negative ones. */
  largestNetLoad(): number {
    const {
      memory,
      factors: { loads, components },
    } = this;
    let largest = 0;
    for (const { first, end } of components) {
      let magnitude = 0;
      for (let row = first; row < end; row++) magnitude += Math.abs(memory[loads[row]]);
      largest = Math.max(largest, (magnitude + Math.abs(this.totalLoad(first, end))) / 2);
    }
    return largest;
  }

  private totalLoad(first: number, end: number): number {
    let total = 0;
    for (let row = first; row < end; row++) total += this.memory[this.factors.loads[row]];
    return total;
  }
}
