import type { Compiler, Kernel, KernelBody, ParameterType } from '@firemesh/kernel';

/** A kernel in single precision whose last `realCount` parameters are reals; the rest are integers. */
export function singleKernel(compiler: Compiler, name: string, realCount: number, body: KernelBody): Kernel {
  const parameters = Array.from({ length: body.length }, (_, index): ParameterType =>
    index < body.length - realCount ? 'integer' : 'real',
  );
  return compiler.kernel({ name: `pressure ${name}`, precision: 'single', parameters }, body);
}
