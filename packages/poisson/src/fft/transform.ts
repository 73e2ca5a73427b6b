import type { Address, Arena, Compiler } from '@firemesh/kernel';
import { type Step, stepOf } from '../sharing.ts';
import { type Ends, type Pass, phase, stagesOf } from './stages.ts';
import { mixKernel, passKernel } from './transform.kernel.ts';

type StoredStage =
  | (Pass & { readonly twiddles: Address })
  | { readonly kind: 'mix'; readonly rows: number; readonly terms: number; readonly sources: Address; readonly weights: Address };

/** Plain data. */
export interface Transform {
  readonly stages: readonly StoredStage[];
  /** The most elements that a line has at any stage. */
  readonly longest: number;
}

export function storeTransform(arena: Arena, ends: Ends, count: number, direction: 'forward' | 'inverse'): Transform {
  const stages = stagesOf(ends, count, direction).map((stage): StoredStage => {
    if (stage.kind === 'pass') {
      const { radix, length } = stage;
      const twiddles = Array.from({ length }, (_, index) => phase((2 * Math.floor(index / radix) * (index % radix)) / length));
      return { ...stage, twiddles: arena.store('f32', twiddles.flat()) };
    }
    const terms = stage.rows.flat();
    return {
      kind: 'mix',
      rows: stage.rows.length,
      terms: stage.rows[0].length,
      sources: arena.store(
        'i32',
        terms.map(({ source }) => source),
      ),
      weights: arena.store(
        'f32',
        terms.flatMap(({ weight }) => weight),
      ),
    };
  });
  return { stages, longest: Math.max(count, ...stages.map((stage) => (stage.kind === 'mix' ? stage.rows : 0))) };
}

/** Two buffers of `longest * width` numbers. The data is in the first; each stage that is listed moves it to the other and swaps them. */
export type Buffers = [held: Address, free: Address];

/** Transforms an even number `width` of lines, of which element j lies at j * width + line. */
export function transformLines(compiler: Compiler, { stages, longest }: Transform, width: number, buffers: Buffers): Step[] {
  const pairs = width / 2;
  // Between the first stage and the last, all real parts lie before all imaginary ones, so that a pass has long runs.
  const outer = { step: width, imaginary: pairs };
  const inner = { step: pairs, imaginary: longest * pairs };
  return stages.map((stage, index) => {
    const [target, source] = buffers.reverse();
    if (stage.kind === 'pass') {
      const { radix, length, stride, twiddles } = stage;
      const given = { target, source, imaginary: inner.imaginary, groups: length / radix, run: stride * pairs, twiddles };
      return stepOf(passKernel(compiler, radix, length > radix), given);
    }
    const { terms, rows, sources, weights } = stage;
    return stepOf(mixKernel(compiler, terms), {
      target: { address: target, ...(index === stages.length - 1 ? outer : inner) },
      source: { address: source, ...(index === 0 ? outer : inner) },
      rows,
      lines: pairs,
      sources,
      weights,
    });
  });
}
