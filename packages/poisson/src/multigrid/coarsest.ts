import type { Workspace } from '@firemesh/grid';
import { type Component, type Factors, wholeVectors } from '../levels/factorise.ts';
import { substituteKernel } from './cycle.kernel.ts';

/** The coarsest level, which every rank holds whole. */
export class Coarsest {
  /** Whether any volume has no open boundary. */
  readonly hasSealed: boolean;
  private readonly factors: Factors;
  private readonly memory: Float32Array;
  private readonly work: Float32Array;
  private readonly sealed: readonly (Component & { readonly volume: number })[];
  private readonly substitute: ReturnType<typeof substituteKernel>;

  constructor({ arena, compiler }: Workspace, factors: Factors) {
    const { rows, work, volumes } = factors;
    this.factors = factors;
    this.memory = arena.views.f32;
    this.work = arena.view('f32', work, wholeVectors(rows));
    this.sealed = factors.components
      .filter(({ sealed }) => sealed)
      .map((component) => ({
        ...component,
        volume: volumes.slice(component.first, component.end).reduce((total, volume) => total + volume),
      }));
    this.hasSealed = this.sealed.length > 0;
    this.substitute = substituteKernel(compiler);
  }

  /** For one thread. In a sealed volume it drops the right-hand side's mean, and gives values whose mean is 0. */
  solve(): void {
    const { memory, work } = this;
    const { rows, rhs, values, volumes } = this.factors;
    for (let row = 0; row < rows; row++) work[row] = memory[rhs[row]];
    // A source that was not finite has spoilt the rest of the last vector.
    work.fill(0, rows);
    for (const { first, end, volume } of this.sealed) {
      const mean = this.totalRhs(first, end) / volume;
      for (let row = first; row < end; row++) work[row] -= mean * volumes[row];
    }
    this.substitute(this.factors);
    for (const { first, end, volume } of this.sealed) {
      let mean = 0;
      for (let row = first; row < end; row++) mean += (work[row] * volumes[row]) / volume;
      for (let row = first; row < end; row++) work[row] -= mean;
    }
    for (let row = 0; row < rows; row++) memory[values[row]] = work[row];
  }

  /** For one thread. Sets the values to the right-hand side of each sealed volume over its size, and to 0 elsewhere. */
  findMeans(): void {
    const { memory } = this;
    const { values } = this.factors;
    for (const value of values) memory[value] = 0;
    for (const { first, end, volume } of this.sealed) {
      const mean = this.totalRhs(first, end) / volume;
      for (let row = first; row < end; row++) memory[values[row]] = mean;
    }
  }

  /** The largest net residual that any set of aggregates within one volume has: that of all positive ones, or of all negative ones. */
  largestNetResidual(): number {
    const { memory } = this;
    const { rhs, components } = this.factors;
    let largest = 0;
    for (const { first, end } of components) {
      let magnitude = 0;
      for (let row = first; row < end; row++) magnitude += Math.abs(memory[rhs[row]]);
      largest = Math.max(largest, (magnitude + Math.abs(this.totalRhs(first, end))) / 2);
    }
    return largest;
  }

  private totalRhs(first: number, end: number): number {
    let total = 0;
    for (let row = first; row < end; row++) total += this.memory[this.factors.rhs[row]];
    return total;
  }
}
