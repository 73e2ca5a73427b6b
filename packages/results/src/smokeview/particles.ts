// CHID_M.prt5, with the file of its ranges and its entries in CHID.smv (FDS User's Guide, "Particle Data").
import type { Case } from '@firemesh/case';
import type { ParticleFrame } from '@firemesh/instruments';
import type { Files, Writing } from '../files.ts';
import { lines, oneLine, scientific, whole } from '../text.ts';
import { Extremes, recordOfSeries, records } from './records.ts';
import { reals, section } from './rows.ts';

/** The version of FDS whose format this is, times 100. */
const VERSION = 691;

export const particleFile = (mesh: number): string => `_${mesh + 1}.prt5`;

const integers = (...values: number[]): Int32Array => Int32Array.from(values);
const label = (text: string): Buffer => Buffer.from(oneLine(text).padEnd(30), 'latin1').subarray(0, 30);
/** This mark divides the line. */
const plain = (name: string): string => name.replaceAll('%', '_');

export function* writeParticles({ particles }: Case, files: Files, { time, mesh, kinds }: ParticleFrame): Writing {
  const heading = (): Buffer =>
    records([
      ...[1, VERSION, kinds.length].map((value) => integers(value)),
      ...particles!.kinds.flatMap(({ quantities }) => [
        integers(quantities.length, 0),
        ...quantities.flatMap((quantity) => [label(quantity.label), label(quantity.unit)]),
      ]),
    ]);
  const suffix = particleFile(mesh);
  const ranges: string[] = [];
  files.extend(suffix, heading, records([Float32Array.of(time)]));
  for (const { tags, columns } of kinds) {
    const extremes = columns.slice(3).map(() => new Extremes());
    const quantities = extremes.map((each, quantity) => each.watch(columns[3 + quantity]));
    files.append(suffix, records([integers(tags.length)]));
    yield* files.appendPieces(suffix, recordOfSeries(...columns.slice(0, 3)));
    yield* files.appendPieces(suffix, recordOfSeries(tags));
    if (quantities.length) yield* files.appendPieces(suffix, recordOfSeries(...quantities));
    ranges.push(`${whole(quantities.length, 4)}${whole(tags.length, 8)}`);
    for (const each of extremes) {
      const { least, most } = tags.length ? each : { least: 1, most: 0 };
      ranges.push(`     ${scientific(least, 7, 2)} ${scientific(most, 7, 2)}`);
    }
  }
  files.extend(`${suffix}.bnd`, () => '', lines([`${scientific(time, 7, 2)}${whole(kinds.length, 5)}    1`, ...ranges]));
}

export function describeParticles({ particles }: Case): string[] {
  return (particles?.kinds ?? []).flatMap(({ id, look, colour, quantities }) => [
    ...(look?.objects.length
      ? section('PROP', look.id, `${look.objects.length}`, ...look.objects, `${look.parameters.length}`, ...look.parameters)
      : []),
    ...section(
      'CLASS_OF_PARTICLES',
      look?.objects.length ? `${plain(id)} % % ${plain(look.id)}` : plain(id),
      reals(colour.slice(0, 3)),
      `${quantities.length}`,
      ...quantities.flatMap(({ label: name, shortName, unit }) => [name, shortName, unit]),
    ),
  ]);
}

export function listParticleFiles({ particles, meshes }: Case, files: Files): string[] {
  const kinds = particles?.kinds.map((_, kind) => `${kind + 1}`);
  return kinds
    ? meshes.flatMap((_, mesh) => section(`PRT5${whole(mesh + 1, 6)}`, files.nameOf(particleFile(mesh)), `${kinds.length}`, ...kinds))
    : [];
}
