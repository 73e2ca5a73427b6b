// What the rules of idleness ask of a Case.
import type { Case, Origin, Quantity } from '../model/index.ts';
import type { Input } from '../reading/index.ts';

export interface Survey {
  readonly input: Input;
  readonly model: Case;
  /** Whether any output shows a quantity whose name matches. */
  shows(names: RegExp): boolean;
}

export function surveyOf(input: Input, model: Case): Survey {
  const { devices, slices, boundaries, profiles, volumes } = model.instruments;
  const quantities: (Quantity | undefined)[] = [
    ...[...devices, ...slices, ...boundaries, ...profiles].map(({ quantity }) => quantity),
    ...devices.map(({ partner }) => partner?.quantity),
    ...volumes.isosurfaces.flatMap(({ quantity, colouring }) => [quantity, colouring]),
    ...volumes.smoke.map(({ quantity }) => quantity),
    ...volumes.plot3d,
    ...(model.particles?.kinds ?? []).flatMap((kind) => kind.quantities),
  ];
  const names = [...new Set(quantities.flatMap((quantity) => [quantity?.name ?? '', quantity?.options.subject?.name ?? '']))];
  return { input, model, shows: (pattern) => names.some((name) => pattern.test(name)) };
}

/** Each entry that made something, with the first thing that it made. */
export function paired<E extends { readonly origin: Origin }, T extends { readonly origin?: Origin }>(
  entries: readonly E[],
  things: readonly T[],
): [E, T][] {
  const firsts = new Map(things.map((thing) => [thing.origin, thing] as const).reverse());
  return entries.flatMap((entry): [E, T][] => (firsts.has(entry.origin) ? [[entry, firsts.get(entry.origin)!]] : []));
}
