// Buoyant flow through openings in walls.
import { density, GRAVITY } from './air.ts';
import { findRoot, sum } from './numerics.ts';

/** m */
export interface Opening {
  readonly width: number;
  readonly height: number;
  readonly sill: number;
}

/** The sum of A sqrt(H), in m^(5/2). */
export const ventilationFactor = (openings: readonly Opening[]): number => sum(openings, ({ width, height }) => width * height ** 1.5);

/** kg/s of air that openings admit to a fully involved room (Kawagoe). */
export const limitingInflow = (openings: readonly Opening[]): number => 0.5 * ventilationFactor(openings);

/** kJ from each kg of air that is burnt. */
export const HEAT_PER_AIR = 3000;

/** m2 of the one opening that spans them all and has their ventilation factor (FPEtool 3.15.2). */
export function equivalentArea(openings: readonly Opening[]): number {
  if (openings.length === 0) return 0;
  const span = Math.max(...openings.map(({ sill, height }) => sill + height)) - Math.min(...openings.map(({ sill }) => sill));
  return ventilationFactor(openings) / Math.sqrt(span);
}

/** The gas on one side of an opening: m and C. */
export interface Column {
  readonly interfaceHeight: number;
  readonly lower: number;
  readonly upper: number;
}

export const uniform = (temperature: number): Column => ({ interfaceHeight: 0, lower: temperature, upper: temperature });

export interface Slab {
  /** kg/s, positive from the inside out. */
  readonly flow: number;
  /** Whether it comes from the upper layer of its side. */
  readonly upper: boolean;
  /** m */
  readonly bottom: number;
}

export interface Passage extends Opening {
  readonly dischargeCoefficient: number;
  readonly inside: Column;
  readonly outside: Column;
}

/** Pa of gas between the floor and a height. */
const weight = ({ interfaceHeight, lower, upper }: Column, height: number): number =>
  GRAVITY * (density(lower) * Math.min(height, interfaceHeight) + density(upper) * Math.max(height - interfaceHeight, 0));

/** Bernoulli's flow, integrated exactly between interfaces and neutral planes. `excess` is the inside's pressure at the floor (Pa). */
export function slabsOf({ width, height, sill, dischargeCoefficient, inside, outside }: Passage, excess: number): Slab[] {
  const drive = (level: number): number => excess - weight(inside, level) + weight(outside, level);
  const interfaces = [inside.interfaceHeight, outside.interfaceHeight].filter((level) => level > sill && level < sill + height);
  const levels = [sill, ...interfaces.sort((a, b) => a - b), sill + height];
  const slabs: Slab[] = [];
  const add = (bottom: number, top: number, below: number, above: number): void => {
    const direction = Math.sign(below + above);
    if (direction === 0 || top <= bottom) return;
    const source = direction > 0 ? inside : outside;
    const upper = (bottom + top) / 2 > source.interfaceHeight;
    const a = Math.sqrt(Math.abs(below));
    const b = Math.sqrt(Math.abs(above));
    const meanRoot = ((2 / 3) * (a * a + a * b + b * b)) / (a + b);
    const flow = dischargeCoefficient * width * (top - bottom) * Math.sqrt(2 * density(upper ? source.upper : source.lower)) * meanRoot;
    slabs.push({ flow: direction * flow, upper, bottom });
  };
  for (let index = 1; index < levels.length; index++) {
    const bottom = levels[index - 1];
    const top = levels[index];
    const below = drive(bottom);
    const above = drive(top);
    if (below * above >= 0) add(bottom, top, below, above);
    else {
      const neutral = bottom + ((top - bottom) * below) / (below - above);
      add(bottom, neutral, below, 0);
      add(neutral, top, 0, above);
    }
  }
  return slabs;
}

/** The pressure at the floor (Pa) at which the outflow exceeds the inflow by `source` (kg/s). */
export function balancingPressure(passage: Passage, source = 0): number {
  const { width, height, sill, dischargeCoefficient, inside, outside } = passage;
  const densities = [inside.lower, inside.upper, outside.lower, outside.upper].map(density);
  const lightest = Math.min(...densities);
  const heaviest = Math.max(...densities);
  const bound =
    (heaviest - lightest) * GRAVITY * (sill + height) + (source / (dischargeCoefficient * width * height)) ** 2 / (2 * lightest);
  return findRoot((excess) => sum(slabsOf(passage, excess), ({ flow }) => flow) - source, -bound, bound);
}
