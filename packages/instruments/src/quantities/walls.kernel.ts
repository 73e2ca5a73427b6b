// The quantities of walls that belong to no model, each as a function of a face, in the unit that FDS prints
// (FDS User's Guide, "Heat Flux").
import type { QuantityOptions, WallQuantityName } from '@firemesh/case';
import { adiabaticSurfaceTemperature, emission } from '@firemesh/formulas';
import { dot, radiantTemperature, type SampledWall, sharesOf, wallTemperature } from '@firemesh/solver';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { WALL_FLOW_READERS } from './wall-flow.kernel.ts';

export interface WallQuantity {
  readonly name: WallQuantityName | FaceQuantityName;
  readonly options: QuantityOptions;
}

/** K: across less than this, a flux says nothing of a coefficient. */
const LEAST_DIFFERENCE = 1e-3;

type Reader = (wall: SampledWall) => number;

const ofCell: Reader = ({ gas, cell }) => gas.temperature.get(cell);
const gasTemperature: Reader = (wall) => (wall.solid > 0 ? wall.columns.gasTemperature.get(wall.item) : ofCell(wall));
const coefficient: Reader = ({ columns, item, solid }) => solid * columns.heatTransferCoefficient.get(item);
const incident: Reader = ({ columns, item, extraRadiation }) => columns.incidentRadiation.get(item) + extraRadiation;

const convective: Reader = ({ columns, item, solid }) => (solid * columns.convectiveFlux.get(item)) / KILO;
const radiative: Reader = (wall) =>
  (wall.solid * wall.emissivity * (incident(wall) - emission(radiantTemperature(wall.columns, wall.item)))) / KILO;
const radiometer: Reader = (wall) => (wall.gauge!.emissivity * (incident(wall) - emission(wall.gauge!.temperature))) / KILO;
const gaugeConvection: Reader = (wall) =>
  ((wall.gauge!.heatTransferCoefficient ?? coefficient(wall)) * (gasTemperature(wall) - wall.gauge!.temperature)) / KILO;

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

export const FACE_READERS = {
  ...WALL_FLOW_READERS,
  'WALL TEMPERATURE': (wall) => wallTemperature(wall) - ZERO_CELSIUS,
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
    const difference = gasTemperature(wall) - wallTemperature(wall);
    return Math.abs(difference) > LEAST_DIFFERENCE ? (KILO * convective(wall)) / difference : coefficient(wall);
  },
  EMISSIVITY: ({ emissivity }) => emissivity,
  'NORMAL VELOCITY': ({ columns, item }) => 0 - columns.inflowVelocity.get(item),
  // The solver meets a surface's mass fluxes exactly, so FDS's two measures of them are one.
  'MASS FLUX WALL': massFlux,
  'MASS FLUX ALONG AXIS': alongAxis(massFlux),
  // Above the enthalpy of the same gas at the ambient temperature, as in the gas.
  'ENTHALPY FLUX ALONG AXIS': alongAxis(({ gas, columns, item }) => {
    const fluxes = columns.massFluxes.map((column) => column.get(item));
    return (columns.enthalpyFlux.get(item) - dot(fluxes, gas.mixture.enthalpies(gas.model.atmosphere.temperature))) / KILO;
  }),
  'TOTAL MASS FLUX WALL': massFlux,
  'ENTHALPY FLUX WALL': (wall) => wall.columns.enthalpyFlux.get(wall.item) / KILO - convective(wall),
} satisfies Record<string, Reader>;

/** Those that are a function of the face alone, whatever its surface is. */
export type FaceQuantityName = keyof typeof FACE_READERS;
