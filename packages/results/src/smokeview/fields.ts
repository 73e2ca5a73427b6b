// Slice and boundary files.
import type { Case, Quantity } from '@firemesh/case';
import type { Series } from '@firemesh/grid';
import type { BoundaryFrame, SliceFrame, SlicePart } from '@firemesh/instruments';
import type { Files, Writing } from '../files.ts';
import { oneLine, scientific } from '../text.ts';
import { corners, Extremes, recordOfSeries, records } from './records.ts';

const LABEL_BYTES = 30;

export const sliceFile = ({ mesh, number }: SlicePart): string => `_${mesh + 1}_${number}.sf`;
export const boundaryFile = (mesh: number, boundary: number): string => `_${mesh + 1}_${boundary + 1}.bf`;

const labels = ({ label, shortName, unit }: Quantity): Buffer[] =>
  [label, shortName, unit].map((text) => {
    const bytes = Buffer.alloc(LABEL_BYTES, ' ');
    bytes.write(oneLine(text));
    return bytes;
  });

/** The extremes in one file, and the time of the last new one. */
export interface Range {
  time: number;
  least: number;
  most: number;
  writtenSpan: number;
  hasGaps: boolean;
}

function widen(range: Range, time: number, { least, most, hasGaps }: Extremes): void {
  range.hasGaps ||= hasGaps;
  if (least >= range.least && most <= range.most) return;
  Object.assign(range, { time, least: Math.min(least, range.least), most: Math.max(most, range.most) });
}

export class FieldFiles {
  private readonly model: Case;
  private readonly files: Files;
  private readonly warn: (message: string) => void;
  private readonly ranges = new Map<string, Range>();

  constructor(model: Case, files: Files, warn: (message: string) => void) {
    this.model = model;
    this.files = files;
    this.warn = warn;
  }

  addSlice({ time, part, values }: SliceFrame): Writing {
    const { quantity } = this.model.instruments.slices[part.slice];
    return this.addFrame(sliceFile(part), time, [values], () => [...labels(quantity), Int32Array.from(corners(part))]);
  }

  addBoundary({ time, mesh, boundary, patches, values }: BoundaryFrame): Writing {
    return this.addFrame(boundaryFile(mesh, boundary), time, values, () => [
      ...labels(this.model.instruments.boundaries[boundary].quantity),
      Int32Array.of(patches.length),
      ...patches.map((patch) => Int32Array.of(...corners(patch), patch.orientation, patch.block, mesh + 1)),
    ]);
  }

  save(): [suffix: string, range: Range][] {
    return structuredClone([...this.ranges]);
  }

  resume(ranges: readonly (readonly [string, Range])[]): void {
    for (const [suffix, range] of ranges) this.ranges.set(suffix, range);
    this.writeRanges();
  }

  /** Smokeview scales its colours by the `.bnd` file beside each field file. */
  writeRanges(): void {
    for (const [suffix, range] of this.ranges) this.writeRange(suffix, range);
  }

  private writeRange(suffix: string, { time, least, most }: Range): void {
    this.files.derive(`${suffix}.bnd`, `${[time, least, most].map((value) => scientific(value, 7, 2)).join(' ')}\n`);
  }

  private *addFrame(suffix: string, time: number, arrays: readonly Series<Float32Array>[], heading: () => ArrayBufferView[]): Writing {
    const isFirst = !this.ranges.has(suffix);
    if (isFirst) {
      this.ranges.set(suffix, { time, least: Infinity, most: -Infinity, writtenSpan: 0, hasGaps: false });
      this.files.create(suffix, records(heading()));
    }
    const range = this.ranges.get(suffix)!;
    const hadGaps = range.hasGaps;
    const extremes = new Extremes();
    this.files.append(suffix, records([Float32Array.of(time)]));
    for (const values of arrays) yield* this.files.appendPieces(suffix, recordOfSeries(extremes.watch(values)));
    widen(range, time, extremes);
    if (range.hasGaps && !hadGaps) this.warn(`${this.files.nameOf(suffix)} holds 0 for values that are not finite, from ${time} s`);
    // Small files cost much to write, so a range is renewed only when it has grown by a tenth, and at the end.
    const span = range.most - range.least;
    if (isFirst || span > 1.1 * range.writtenSpan) this.writeRange(suffix, Object.assign(range, { writtenSpan: span }));
  }
}
