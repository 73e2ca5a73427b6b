// CHID_M.prt5, with the file of its ranges and its entries in CHID.smv (FDS User's Guide, "Particle Data").
import type { Case } from '@firemesh/case';
import type { ParticleFrame } from '@firemesh/instruments';
import type { Files } from '../files.ts';
import { lines, oneLine, scientific, whole } from '../text.ts';
import { cleanse, records, together } from './records.ts';
import { reals, section } from './rows.ts';

/** The version of FDS whose format this is, times 100. */
const VERSION = 691;

export const particleFile = (mesh: number): string => `_${mesh + 1}.prt5`;

const integers = (...values: number[]): Int32Array => Int32Array.from(values);
const label = (text: string): Buffer => Buffer.from(oneLine(text).padEnd(30), 'latin1').subarray(0, 30);
/** This mark divides the line. */
const plain = (name: string): string => name.replaceAll('%', '_');

export function writeParticles({ particles }: Case, files: Files, { time, mesh, kinds }: ParticleFrame): void {
  const heading = (): Buffer =>
    records([
      ...[1, VERSION, kinds.length].map((value) => integers(value)),
      ...particles!.kinds.flatMap(({ quantities }) => [
        integers(quantities.length, 0),
        ...quantities.flatMap((quantity) => [label(quantity.label), label(quantity.unit)]),
      ]),
    ]);
  const ranges = kinds.flatMap(({ tags, columns }) => [
    `${whole(columns.length - 3, 4)}${whole(tags.length, 8)}`,
    ...columns.slice(3).map((values) => {
      const { least, most } = tags.length ? cleanse(values) : { least: 1, most: 0 };
      return `     ${scientific(least, 7, 2)} ${scientific(most, 7, 2)}`;
    }),
  ]);
  const frame = kinds.flatMap(({ tags, columns }) => [
    integers(tags.length),
    together(...columns.slice(0, 3)),
    tags,
    ...(columns.length > 3 ? [together(...columns.slice(3))] : []),
  ]);
  files.extend(particleFile(mesh), heading, records([Float32Array.of(time), ...frame]));
  files.extend(`${particleFile(mesh)}.bnd`, () => '', lines([`${scientific(time, 7, 2)}${whole(kinds.length, 5)}    1`, ...ranges]));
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
