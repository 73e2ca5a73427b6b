// Each quantity of a wall as a function of its face, in the unit that FDS prints (FDS User's Guide, "Heat Flux").
import type { QuantityOptions, WallQuantityName } from '@firemesh/case';
import type { Place } from '@firemesh/engine';
import { adiabaticSurfaceTemperature, emission } from '@firemesh/formulas';
import { aerosolFields, dot, fuelFlux, type Gas, radiantTemperature, solidColumns, wettingOf } from '@firemesh/solver';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { sharesOf } from './composition.kernel.ts';
import { WALL_FLOW_READERS } from './wall-flow.kernel.ts';
import type { Wall } from './wall.ts';

export interface WallQuantity {
  readonly name: WallQuantityName | FaceQuantityName;
  readonly options: QuantityOptions;
}

/** K: across less than this, a flux says nothing of a coefficient. */
const LEAST_DIFFERENCE = 1e-3;

type Reader = (wall: Wall) => number;

const ofCell: Reader = ({ gas, cell }) => gas.temperature.get(cell);
const temperature: Reader = (wall) => (wall.solid > 0 ? wall.columns.temperature.get(wall.item) : ofCell(wall));
const backTemperature: Reader = (wall) => {
  const back = wall.gas.fieldsOf(solidColumns)?.backTemperature;
  return back && wall.conducts > 0 ? back.get(wall.item) : temperature(wall);
};
const gasTemperature: Reader = (wall) => (wall.solid > 0 ? wall.columns.gasTemperature.get(wall.item) : ofCell(wall));
const coefficient: Reader = ({ columns, item, solid }) => solid * columns.heatTransferCoefficient.get(item);
const incident: Reader = ({ columns, item, extraRadiation }) => columns.incidentRadiation.get(item) + extraRadiation;

const convective: Reader = ({ columns, item, solid }) => (solid * columns.convectiveFlux.get(item)) / KILO;
const radiative: Reader = (wall) =>
  (wall.solid * wall.emissivity * (incident(wall) - emission(radiantTemperature(wall.columns, wall.item)))) / KILO;
const radiometer: Reader = (wall) => (wall.gauge!.emissivity * (incident(wall) - emission(wall.gauge!.temperature))) / KILO;
const gaugeConvection: Reader = (wall) =>
  ((wall.gauge!.heatTransferCoefficient ?? coefficient(wall)) * (gasTemperature(wall) - wall.gauge!.temperature)) / KILO;

/** The sum over the aerosols that hold the species. */
function ofAerosols({ gas: { model }, species }: Wall, value: (kind: number, tracked: number) => number): number {
  const kinds = model.gases.aerosols?.kinds ?? [];
  return dot(
    kinds.map((each, kind) => value(kind, each.species)),
    kinds.map((each) => sharesOf(model.gases, species)[each.species]),
  );
}

/** What a solid loses for each kg of fuel that the gas gets. */
const trueFuel = (gas: Gas, item: Place): number => 1 + (gas.fieldsOf(solidColumns)?.reactive?.fuelShift.get(item) ?? 0);

const massFlux: Reader = ({ gas, columns, item, species }) =>
  dot(
    columns.massFluxes.map((column) => column.get(item)),
    sharesOf(gas.model.gases, species),
  );

/** A flux from a solid into the gas, as its component along `signAxis`. */
const alongAxis =
  (flux: Reader): Reader =>
  (wall) => {
    const { columns, item, solid, signAxis } = wall;
    return columns.axis.get(item) === signAxis! ? -columns.outward.get(item) * solid * flux(wall) : 0;
  };

/** The sum over the kinds of particle that count. */
const wetted =
  (name: 'mass' | 'arrived' | 'cooling', unit = 1): Reader =>
  ({ gas, item, kinds }) =>
    kinds!.reduce((total, kind) => total + (wettingOf(gas)?.kinds[kind]?.[name].get(item) ?? 0), 0) / unit;

const READERS = {
  ...WALL_FLOW_READERS,
  'WALL TEMPERATURE': (wall) => temperature(wall) - ZERO_CELSIUS,
  'BACK WALL TEMPERATURE': (wall) => backTemperature(wall) - ZERO_CELSIUS,
  'GAS TEMPERATURE': (wall) => gasTemperature(wall) - ZERO_CELSIUS,
  'GAS DENSITY': ({ gas, cell }) => gas.density.get(cell),
  'ADIABATIC SURFACE TEMPERATURE': (wall) =>
    adiabaticSurfaceTemperature(wall.emissivity, incident(wall), coefficient(wall), gasTemperature(wall)) - ZERO_CELSIUS,
  'TOTAL HEAT FLUX': (wall) => radiative(wall) + convective(wall),
  'CONVECTIVE HEAT FLUX': convective,
  'RADIATIVE HEAT FLUX': radiative,
  'INCIDENT HEAT FLUX': (wall) => incident(wall) / KILO,
  'GAUGE HEAT FLUX': (wall) => radiometer(wall) + gaugeConvection(wall),
  'CONVECTIVE HEAT FLUX GAUGE': gaugeConvection,
  RADIOMETER: radiometer,
  'HEAT TRANSFER COEFFICIENT': coefficient,
  'EFFECTIVE HEAT TRANSFER COEFFICIENT'(wall) {
    const difference = gasTemperature(wall) - temperature(wall);
    return Math.abs(difference) > LEAST_DIFFERENCE ? (KILO * convective(wall)) / difference : coefficient(wall);
  },
  'REFERENCE HEAT FLUX': ({ gas, item }) => (gas.fieldsOf(solidColumns)?.scaling?.flux.get(item) ?? 0) / KILO,
  EMISSIVITY: ({ emissivity }) => emissivity,
  'NORMAL VELOCITY': ({ columns, item }) => 0 - columns.inflowVelocity.get(item),
  // The solver meets a surface's mass fluxes exactly, so FDS's three measures of them are one.
  'MASS FLUX'({ gas, columns, item, species, solid }) {
    const { model } = gas;
    const factors = model.gases.tracked.map((_, each) => (model.combustion?.fuelHeats[each] ? trueFuel(gas, item) : 1));
    return (
      solid *
      dot(
        columns.massFluxes.map((column, each) => column.get(item) * factors[each]),
        sharesOf(model.gases, species),
      )
    );
  },
  'SURFACE DEPOSITION': (wall) => ofAerosols(wall, (kind) => wall.gas.fieldsOf(aerosolFields)!.deposits[kind].mass.get(wall.item)),
  'DEPOSITION VELOCITY': (wall) =>
    ofAerosols(wall, (kind) => wall.gas.fieldsOf(aerosolFields)!.deposits[kind].rate.get(wall.item)) /
    Math.max(
      ofAerosols(wall, (_, species) => wall.gas.current.partialDensities[species].get(wall.cell)),
      1e-30,
    ),
  MPUA: wetted('mass'),
  MPUA_Z: wetted('mass'),
  AMPUA: wetted('arrived'),
  AMPUA_Z: wetted('arrived'),
  CPUA: wetted('cooling', KILO),
  CPUA_Z: wetted('cooling', KILO),
  'CONDENSATION HEAT FLUX': ({ gas, item }) => (wettingOf(gas)?.condensation.get(item) ?? 0) / KILO,
  'MASS FLUX WALL': massFlux,
  'MASS FLUX ALONG AXIS': alongAxis(massFlux),
  // Above the enthalpy of the same gas at the ambient temperature, as in the gas.
  'ENTHALPY FLUX ALONG AXIS': alongAxis(({ gas, columns, item }) => {
    const fluxes = columns.massFluxes.map((column) => column.get(item));
    return (columns.enthalpyFlux.get(item) - dot(fluxes, gas.mixture.enthalpies(gas.model.atmosphere.temperature))) / KILO;
  }),
  'TOTAL MASS FLUX WALL': massFlux,
  'ENTHALPY FLUX WALL': (wall) => wall.columns.enthalpyFlux.get(wall.item) / KILO - convective(wall),
  'BURNING RATE': ({ gas, columns, item, solid }) => solid * Math.max(fuelFlux(gas, columns, item), 0) * trueFuel(gas, item),
  HRRPUA({ gas: { model }, columns, item, solid }) {
    const fluxes = columns.massFluxes.map((column) => column.get(item));
    return model.combustion ? (solid * Math.max(dot(fluxes, model.combustion.fuelHeats), 0)) / KILO : 0;
  },
} satisfies Record<string, Reader>;

/** Those that are a function of the face alone, whatever its surface is. */
export type FaceQuantityName = keyof typeof READERS;

export const readWall = (name: FaceQuantityName, wall: Wall): number => READERS[name](wall);
