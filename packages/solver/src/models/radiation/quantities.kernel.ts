// The outputs of radiation. Where it is not solved, the intensity is ambient and flames lose their nominal part.
import { KILO, ZERO_CELSIUS } from '@firemesh/case';
import { emission } from '@firemesh/formulas';
import { nominalRadiation, radiativeGain } from '../../core/gas/sources.kernel.ts';
import type { Quantities, SampledCell } from '../../core/quantities.kernel.ts';
import type { RadiationFields } from './fields.ts';
import type { Radiation } from './radiation.ts';

/** W/m2 */
const intensity = ({ gas, site }: SampledCell, radiation?: Radiation): number =>
  radiation ? radiation.intensityAt(site) : 4 * emission(gas.model.atmosphere.temperature);

/** W/m3 */
const absorbed = (cell: SampledCell, radiation?: Radiation): number =>
  radiation ? radiation.absorptionAt(cell.site) * intensity(cell, radiation) : 0;
const gain = ({ gas, site, radiativeFraction }: SampledCell): number => radiativeGain(gas, site, radiativeFraction);

const sourceCorrection = (_: unknown, radiation?: Radiation): number => radiation?.sourceCorrection ?? 1;

/** K: that at which a cell would emit what it does with the correction of its source. */
function flameTemperature({ gas, site, radiativeFraction }: SampledCell, correction: number): number {
  const isFlame = nominalRadiation(gas, site, radiativeFraction) - nominalRadiation(gas, site, 0) > gas.model.radiation.flameThreshold;
  return gas.temperature.get(site) * (isFlame ? Math.sqrt(Math.sqrt(correction)) : 1);
}

export const RADIATION_QUANTITIES: Quantities<RadiationFields, Radiation> = {
  cells: {
    'INTEGRATED INTENSITY': { read: (cell, _, radiation) => intensity(cell, radiation) / KILO },
    // What drives a thermocouple's bead (W/m2).
    'MEAN IRRADIATION': { read: (cell, _, radiation) => intensity(cell, radiation) / 4 },
    'ABSORPTION COEFFICIENT': { read: ({ site }, _, radiation) => radiation?.absorptionAt(site) ?? 0 },
    'RADIATION ABSORPTION': { read: (cell, _, radiation) => absorbed(cell, radiation) / KILO },
    'RADIATION EMISSION': { read: (cell, _, radiation) => (absorbed(cell, radiation) - gain(cell)) / KILO },
    'RADIATION LOSS': { read: (cell) => gain(cell) / KILO },
    // Its devices integrate this over a level of the domain.
    RHRRPUL: { read: (cell) => -gain(cell) / KILO },
    'RTE SOURCE CORRECTION FACTOR': { note: sourceCorrection, read: ({ note }) => note },
    'EFFECTIVE FLAME TEMPERATURE': { note: sourceCorrection, read: (cell) => flameTemperature(cell, cell.note) - ZERO_CELSIUS },
  },
};
