// Makes an input as small as it can be while it still shows a fault.
import type { Check } from './checks.ts';
import { featuresOf } from './generate.ts';
import { type Input, type Line, linesOf, nameOf, textOf, without, withSettings } from './input.ts';
import { joinMeshes } from './meshes.ts';
import type { Fault } from './outcome.ts';

type Cut = (input: Input) => Input;

/** Parameters that say what or where a record is. Without one it would be another record, not a simpler one. */
const ESSENTIAL =
  /^(ID|XB|XYZ|DB|IOR|IJK|T|F|Z|CC|PC|T_END|T_BEGIN|DT|NOISE|RADIATION|NUMBER_RADIATION_ANGLES|QUANTITY|\w+_STATISTIC|TYPE_ID)$/;

/** Groups whose records do nothing unless another names them. */
const DEFINITIONS = ['SURF', 'MATL', 'RAMP', 'PROP', 'PART', 'MULT', 'CTRL', 'DEVC', 'TRNX', 'TRNY', 'TRNZ'];

const names = (line: Line, id: unknown): boolean =>
  Object.entries(line.values).some(([key, value]) => key !== 'ID' && [value].flat().includes(id as string));

/** Drops the definitions and devices that nothing names, but for the subject of the fault and for nozzles. */
function prune(input: Input, subject: string): Input {
  const isNozzle = ({ values }: Line): boolean =>
    linesOf(input, 'PROP').some((line) => line.values.ID === values.PROP_ID && line.values.PART_ID);
  const isNeeded = (line: Line): boolean =>
    !DEFINITIONS.includes(line.group) ||
    line.values.ID === subject ||
    line.values.DEFAULT === true ||
    isNozzle(line) ||
    input.some((other) => names(other, line.values.ID));
  const kept = input.filter(isNeeded);
  return kept.length < input.length ? prune(kept, subject) : input;
}

function cutsOfWholes(input: Input, subject: string): Cut[] {
  const dropFeature =
    (name: string): Cut =>
    (lines) =>
      lines.filter(({ feature, values }) => feature !== name || values.ID === subject);
  return [
    (lines) => lines,
    (lines) =>
      withSettings(
        lines.filter(({ group }) => group !== 'RADI'),
        'RADI',
        { RADIATION: false },
      ),
    ...[...featuresOf(input), 'enclosure'].map(dropFeature),
    joinMeshes,
    (lines) => lines.map((line) => without(line, 'TRNX_ID', 'TRNY_ID', 'TRNZ_ID')),
  ];
}

/** A record is found again by its first parameter, which no cut takes. */
function cutsOfParts(input: Input): Cut[] {
  const isSame = (line: Line, other: Line): boolean =>
    line.group === other.group && line.feature === other.feature && Object.values(line.values)[0] === Object.values(other.values)[0];
  const records = input.filter(({ group }) => !['MESH', 'TIME', ...DEFINITIONS].includes(group));
  const dropRecord =
    (line: Line): Cut =>
    (lines) =>
      lines.filter((other) => !isSame(line, other) || Object.keys(line.values).some((key) => /NOISE|RADIATION/.test(key)));
  const dropParameter =
    (line: Line, name: string): Cut =>
    (lines) =>
      lines.map((other) => (isSame(line, other) ? without(other, name) : other));
  const optional = (line: Line): string[] =>
    Object.keys(line.values)
      .map(nameOf)
      .filter((name) => !ESSENTIAL.test(name));
  return [...records.map(dropRecord), ...input.flatMap((line) => optional(line).map((name) => dropParameter(line, name)))];
}

/** Tries each cut once, the largest first, and keeps those that leave the fault. It stops after this many trials. */
export function shrink(given: Input, first: Fault, check: Check, trials: number): { input: Input; fault: Fault } {
  let input = given;
  let fault = first;
  const tried = new Set([textOf(given)]);
  for (const cutsOf of [cutsOfWholes, cutsOfParts]) {
    for (const cut of cutsOf(input, fault.subject)) {
      const smaller = prune(cut(input), fault.subject);
      if (tried.size > trials || tried.has(textOf(smaller))) continue;
      tried.add(textOf(smaller));
      const same = check(smaller).find(({ check, subject }) => check === first.check && subject === first.subject);
      if (!same) continue;
      input = smaller;
      fault = same;
    }
  }
  return { input, fault };
}
