// The order in which the controls are evaluated.
import type { Control, Instruments } from '@firemesh/case';

/** The index of the driven ramp that a CUSTOM control reads. */
export const drivenRampOf = ({ function: rule }: Control): number | undefined =>
  rule.kind === 'custom' && rule.ramp.kind === 'driven' ? rule.ramp.index : undefined;

/**
 * Each control after its inputs, and after the control that drives its ramp. Inputs form no loop. Where a ramp closes one, its reader
 * goes first, and sees the value of the step before.
 */
export function evaluationOrder({ controls, drivenRamps }: Instruments): number[] {
  const inputsOf = controls.map(({ inputs }) => inputs.flatMap((input) => (input.kind === 'control' ? [input.index] : [])));
  const sourcesOf = controls.map((control, index) => {
    const ramp = drivenRampOf(control);
    const source = ramp === undefined ? undefined : drivenRamps[ramp].source;
    return source?.kind === 'control' ? [...inputsOf[index], source.index] : inputsOf[index];
  });
  const readers = controls.map((): number[] => []);
  sourcesOf.forEach((sources, index) => sources.forEach((source) => readers[source].push(index)));
  const waiting = sourcesOf.map((sources) => sources.length);
  // A set is iterated in the order of insertion, including what is added on the way.
  const order = new Set([...controls.keys()].filter((index) => waiting[index] === 0));
  const released = new Set<number>();
  while (released.size < controls.length) {
    if (released.size === order.size) {
      order.add(inputsOf.findIndex((inputs, index) => !order.has(index) && inputs.every((input) => order.has(input))));
    }
    for (const index of order) {
      if (released.has(index)) continue;
      released.add(index);
      for (const reader of readers[index]) if (--waiting[reader] === 0) order.add(reader);
    }
  }
  return [...order];
}
