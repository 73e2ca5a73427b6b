import type { Case } from '@firemesh/case';
import { ZERO_CELSIUS } from '@firemesh/formulas';
import { analyse } from '@firemesh/solver';
import { cell, lines, scientific } from '../text.ts';

/** The text of CHID_tga.csv, if a surface asks for TGA_ANALYSIS. */
export function analysisTable(model: Case): string | undefined {
  const { thermal, analysis } = model.surfaces.find((surface) => surface.analysis) ?? {};
  if (!analysis || thermal?.kind !== 'conduction') return undefined;
  const names = ['Total', ...thermal.reactive!.materials.map(({ id }) => id)];
  const withTotal = (values: readonly number[]): number[] => [values.reduce((total, value) => total + value), ...values];
  const rows = [...analyse(model, thermal, analysis)].map(({ time, temperature, masses, losses, heatRelease, heatTaken }) =>
    [time, temperature - ZERO_CELSIUS, ...withTotal(masses), ...withTotal(losses), heatRelease / 1000, heatTaken / 1000].map((value) =>
      scientific(value, 8, 3),
    ),
  );
  const units = ['s', 'C', ...names.map(() => 'g/g'), ...names.map(() => '1/s'), 'W/g', 'W/g'];
  const headings = ['Time', 'Temp', ...['Mass', 'MLR'].flatMap((what) => names.map((name) => cell(`${name} ${what}`))), 'MCC', 'DSC'];
  return lines([units, headings, ...rows].map((row) => row.join(',')));
}
