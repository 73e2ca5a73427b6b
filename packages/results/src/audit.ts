// The run's audit in words: docs/audit.md.
import type { Case } from '@firemesh/case';
import { ZERO_CELSIUS } from '@firemesh/formulas';
import { type AuditReport, type Breach, type Check, holds, measureOf } from '@firemesh/solver';
import { describePlace } from './place.ts';

const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));
const percent = (share: number): string => `${rounded(100 * share, 2)} %`;
const celsius = (kelvin: number): string => `${(kelvin - ZERO_CELSIUS).toFixed(1)} C`;

const EXTREME_NAMES = {
  leastFraction: 'Lowest mass fraction',
  coldest: 'Lowest temperature',
  hottest: 'Highest temperature',
  fastest: 'Highest Mach number',
};

function rowOf(check: Check): string[] {
  const verdict = holds(check) ? 'holds' : 'BROKEN';
  if (!('scale' in check)) {
    const spell = (value: number): string =>
      check.kind === 'coldest' || check.kind === 'hottest' ? celsius(value) : `${rounded(value, 2)}`;
    const isLimited = check.limit !== undefined;
    return [EXTREME_NAMES[check.kind], '-', spell(check.value), '-', isLimited ? spell(check.limit) : 'none', isLimited ? verdict : '-'];
  }
  const name = { fuel: 'Heat from fuel (kJ)', element: `Mass of ${check.name} (kg)`, energy: 'Gain in enthalpy (kJ)' }[check.kind];
  const amounts = [check.expected, check.found].map((amount) => (check.kind === 'element' ? amount : amount / 1000).toExponential(5));
  return [name, ...amounts, percent(measureOf(check)), percent(check.limit), verdict];
}

/** The section of the log. Two spaces or more part the columns. */
export function tabulateAudit({ from, time, checks, exemption }: AuditReport): string[] {
  const rows = [['Check', 'Expected', 'Found', 'Difference', 'Limit', 'Verdict'], ...checks.map(rowOf)];
  return [
    '',
    ` Audit, from ${rounded(from, 6)} s to ${rounded(time, 6)} s`,
    '',
    ...rows.map(([name, ...cells]) => `   ${name.padEnd(24)}${cells.map((cell) => `  ${cell.padStart(12)}`).join('')}`),
    ...(exemption ? ['', `   Not every balance is taken: ${exemption}.`] : []),
  ];
}

function symptomOf(check: Check, value: number): string {
  const miss = `${percent(Math.abs(value))} ${value > 0 ? 'more' : 'less'} than`;
  switch (check.kind) {
    case 'fuel':
      return `the reactions have released ${miss} the heat of the fuel that is gone`;
    case 'element':
      return `the gas holds ${miss} the mass of ${check.name} that it was given`;
    case 'energy':
      return `the gas has gained ${miss} the energy that it was given`;
    case 'leastFraction':
      return `a mass fraction is ${rounded(value, 2)}`;
    case 'coldest':
      return `the gas is at ${celsius(value)}, colder than anything in the input can make it`;
    case 'hottest':
      return `the gas is at ${celsius(value)}, hotter than anything in the input should make it`;
    case 'fastest':
      return `the gas moves at Mach ${rounded(value, 2)}, too fast for these equations`;
  }
}

function adviceFor({ timing, bounds, flow }: Case, check: Check): string {
  if (check.kind === 'fastest') return 'Look for a large flow behind a small opening, or unburnt fuel that has ignited all at once.';
  if ('scale' in check && (bounds.density.lowest ?? bounds.density.highest) !== undefined) {
    return 'A limit on density in &CLIP makes or destroys gas wherever it acts.';
  }
  if (timing.lockStep) return 'The step is locked: try a lower DT, or remove LOCK_TIME_STEP.';
  if (flow.courant[1] > 1 || (flow.vonNeumann?.[1] ?? Infinity) > 1) return 'Try the default limits on the step.';
  if (flow.limiter === 'central' || flow.limiter === 'mp5') return 'This FLUX_LIMITER can overshoot: try the default one.';
  return 'Try a lower CFL_MAX, cells that are nearer to cubes, or a slower start of the source there.';
}

export function describeBreach(model: Case, { checks }: AuditReport, { check, time, mesh, position, value }: Breach): string {
  const place = describePlace(model, mesh, position);
  const where = 'scale' in checks[check] ? `the grid is under most strain near ${place}` : `near ${place}`;
  const finding = `the audit fails at ${rounded(time, 6)} s: ${symptomOf(checks[check], value)}; ${where}`;
  return `${finding}. The results may be wrong. ${adviceFor(model, checks[check])}`;
}
