import { dot } from '../../core/gas/mixture.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { type Quantities, type SampledCell, type SampledWall, sharesOf } from '../../core/quantities.kernel.ts';
import type { AerosolFields } from './fields.ts';

/** kg/m3, of a species that has no DENSITY_SOLID of its own. */
const DEFAULT_SOLID_DENSITY = 1800;

/** The sum over the aerosols that hold the species. */
function ofAerosols({ gas: { model }, species }: SampledWall, value: (kind: number, tracked: number) => number): number {
  const kinds = model.gases.aerosols?.kinds ?? [];
  return dot(
    kinds.map((each, kind) => value(kind, each.species)),
    kinds.map((each) => sharesOf(model.gases, species)[each.species]),
  );
}

function volumeFraction({ gas, site, species }: SampledCell): number {
  const { gases } = gas.model;
  const { kind, index } = species!;
  const solidDensity = (kind === 'primitive' && gases.primitive[index].solidDensity) || DEFAULT_SOLID_DENSITY;
  return dot(partialDensitiesAt(gas.current, site), sharesOf(gases, species)) / solidDensity;
}

function depositionVelocity(wall: SampledWall, fields: AerosolFields | undefined): number {
  const rate = ofAerosols(wall, (kind) => fields!.deposits[kind].rate.get(wall.item));
  const airborne = ofAerosols(wall, (_, species) => wall.gas.current.partialDensities[species].get(wall.cell));
  return rate / Math.max(airborne, 1e-30);
}

export const AEROSOL_QUANTITIES: Quantities<AerosolFields> = {
  cells: { 'AEROSOL VOLUME FRACTION': { read: volumeFraction, spansSeams: true } },
  walls: {
    'SURFACE DEPOSITION': { read: (wall, fields) => ofAerosols(wall, (kind) => fields!.deposits[kind].mass.get(wall.item)) },
    'DEPOSITION VELOCITY': { read: depositionVelocity },
  },
};
