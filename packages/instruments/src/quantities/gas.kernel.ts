// Each quantity of the gas as a function of a cell, in the unit that FDS prints. Points, statistics and slices all run these.
import type { Axis, Bead, GasQuantityName, QuantityOptions } from '@firemesh/case';
import { adiabaticSurfaceTemperature, beadCoefficient, emission, opticalDensity, saturationFraction, visibility } from '@firemesh/formulas';
import { AXES } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import {
  backgroundPressure,
  centredVelocity,
  dot,
  type Gas,
  heatRelease,
  heatTransferCoefficient,
  kineticEnergy,
  nominalRadiation,
  partialDensitiesAt,
  radiativeGain,
  shifted,
  type Simulation,
  type Site,
  velocityDivergence,
} from '@firemesh/solver';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { Composition, extinctionOf, sharesOf } from './composition.kernel.ts';
import { enthalpyFlux, estimatedFluxes, faceVelocity, transportedFluxes } from './fluxes.kernel.ts';

/** Beside FDS's quantities, what detectors are driven by. 'GAS' is 1 in the gas and 0 in a solid. */
export type GasName = GasQuantityName | 'GAS' | 'DOSE RATE' | 'PLATE COEFFICIENT' | 'BEAD COEFFICIENT' | 'BEAD BALANCE';

export interface GasOptions extends QuantityOptions {
  readonly bead?: Bead;
}

export interface GasQuantity {
  readonly name: GasName;
  readonly options: GasOptions;
  readonly faceAxis?: Axis;
  /** For integrals: species are taken as they are transported, without clipping. */
  readonly conserving?: boolean;
}

export interface Cell extends GasOptions {
  readonly gas: Gas;
  readonly radiation: Simulation['radiation'];
  readonly site: Site;
  readonly conserving?: boolean;
  /** The reaction's, at this moment. */
  readonly radiativeFraction: number;
}

type Reader = (cell: Cell) => number;

const DEFAULT_SOLID_DENSITY = 1800;

const density: Reader = ({ gas, site }) => gas.density.get(site);
const temperature: Reader = ({ gas, site }) => gas.temperature.get(site);
const viscosity: Reader = ({ gas, site }) => gas.level(0).viscosity.get(site);
const heat: Reader = ({ gas, site }) => heatRelease(gas, site) / KILO;
const centred = ({ gas, site }: Cell): number[] => AXES.map((axis) => centredVelocity(gas.level(0), site, axis));

const composition = ({ gas, site, conserving = false }: Cell): Composition =>
  new Composition(gas.model.gases, partialDensitiesAt(gas.level(0), site), conserving);

/** kg/m3 of each tracked species. */
const amounts = (cell: Cell): number[] =>
  cell.conserving ? partialDensitiesAt(cell.gas.level(0), cell.site) : composition(cell).fractions.map((share) => share * density(cell));

const speciesDensity: Reader = (cell) => (cell.species ? dot(amounts(cell), sharesOf(cell.gas.model.gases, cell.species)) : density(cell));
const extinction: Reader = (cell) => dot(amounts(cell), extinctionOf(cell.gas.model.gases, cell.species!));

const fraction =
  (measure: 'massFraction' | 'volumeFraction'): Reader =>
  (cell) => {
    const mixture = composition(cell);
    return mixture[measure](cell.species!) / (cell.dry ? Math.max(1 - mixture.fractionOf('WATER VAPOR', measure), 1e-10) : 1);
  };

/** The mean of the predictor's and the corrector's, as the step applies them. */
const head: Reader = ({ gas, site }) => 0.5 * (gas.level(0).head.get(site) + gas.level(1).head.get(site));

const perturbation: Reader = (cell) => density(cell) * (head(cell) - kineticEnergy(cell.gas.level(0), cell.site));

const sensibleEnthalpy: Reader = (cell) => dot(composition(cell).fractions, cell.gas.mixture.enthalpies(temperature(cell))) / KILO;
const enthalpy: Reader = (cell) =>
  sensibleEnthalpy(cell) +
  dot(
    composition(cell).fractions,
    cell.gas.model.gases.tracked.map(({ formationEnthalpy }) => formationEnthalpy / KILO),
  );

const molecular =
  (property: 'viscosity' | 'conductivity'): Reader =>
  (cell) =>
    cell.gas.mixture.mixed(property, composition(cell).fractions, temperature(cell));

const intensity: Reader = ({ gas, radiation, site }) =>
  radiation ? radiation.intensityAt(site) : 4 * emission(gas.model.atmosphere.temperature);

function beadConvection(cell: Cell): number {
  const film = { density: density(cell), viscosity: molecular('viscosity')(cell), conductivity: molecular('conductivity')(cell) };
  return cell.bead!.heatTransferCoefficient ?? beadCoefficient(film, cell.bead!.diameter, Math.hypot(...centred(cell)));
}

const massFlux =
  (fluxes: (gas: Gas, site: Site) => number[]): Reader =>
  ({ gas, site, species }) =>
    dot(fluxes(gas, site), sharesOf(gas.model.gases, species));

function alongAxes<Stem extends string>(stem: Stem, reader: (axis: Axis) => Reader): Record<`${Stem} ${'X' | 'Y' | 'Z'}`, Reader> {
  return Object.fromEntries(AXES.map((axis) => [`${stem} ${'XYZ'[axis]}`, reader(axis)])) as ReturnType<typeof alongAxes<Stem>>;
}

const READERS: Readonly<Record<GasName, Reader>> = {
  GAS: ({ gas, site }) => (gas.flags.isGas(site) ? 1 : 0),
  TEMPERATURE: (cell) => temperature(cell) - ZERO_CELSIUS,
  DENSITY: speciesDensity,
  'U-VELOCITY': ({ gas, site }) => faceVelocity(gas, site, 0),
  'V-VELOCITY': ({ gas, site }) => faceVelocity(gas, site, 1),
  'W-VELOCITY': ({ gas, site }) => faceVelocity(gas, site, 2),
  'CELL U': (cell) => centred(cell)[0],
  'CELL V': (cell) => centred(cell)[1],
  'CELL W': (cell) => centred(cell)[2],
  VELOCITY: (cell) => Math.hypot(...centred(cell)) * (cell.signAxis !== undefined && centred(cell)[cell.signAxis] < 0 ? -1 : 1),
  'ORIENTED VELOCITY': (cell) => dot(centred(cell), cell.direction!),
  'KINETIC ENERGY': ({ gas, site }) =>
    0.25 * sum(site.shape.axes.flatMap((axis) => [site, shifted(site, axis, -1)].map((face) => faceVelocity(gas, face, axis) ** 2))),
  'RESOLVED KINETIC ENERGY': ({ gas, site }) => kineticEnergy(gas.level(0), site),
  DIVERGENCE: ({ gas, site }) => velocityDivergence(gas.level(0), site),
  H: head,
  PRESSURE: (cell) => perturbation(cell) + (cell.gas.pressurised ? cell.gas.level(0).overpressure.get(cell.site) : 0),
  'BACKGROUND PRESSURE': ({ gas, site }) => backgroundPressure(gas, gas.level(0), site),
  'ABSOLUTE PRESSURE': (cell) => backgroundPressure(cell.gas, cell.gas.level(0), cell.site) + perturbation(cell),
  HRRPUV: heat,
  'HRRPUV REAC': ({ gas, site }) => gas.burningRate.get(site) * ((gas.model.combustion?.reaction.heatOfCombustion ?? 0) / KILO),
  CHI_R: ({ gas, site, radiativeFraction }) =>
    heatRelease(gas, site) > 0 ? nominalRadiation(gas, site, radiativeFraction) / heatRelease(gas, site) : 0,
  VISCOSITY: viscosity,
  'KINEMATIC VISCOSITY': (cell) => viscosity(cell) / density(cell),
  'MOLECULAR VISCOSITY': molecular('viscosity'),
  'BEAD COEFFICIENT': beadConvection,
  // The temperature (K) at which a bead would neither gain nor lose heat.
  'BEAD BALANCE': (cell) =>
    adiabaticSurfaceTemperature(cell.bead!.emissivity, intensity(cell) / 4, beadConvection(cell), temperature(cell)),
  // Of a gauge that floats in the gas: an upright plate of FDS's default length, 1 m.
  'PLATE COEFFICIENT': (cell) =>
    heatTransferCoefficient(cell.gas, 'flat', {
      partialDensities: amounts(cell),
      gasTemperature: temperature(cell),
      wallTemperature: cell.gauge!.temperature,
      speed: Math.hypot(...centred(cell)),
      facing: 0,
      length: 1,
    }),
  'MOLECULAR WEIGHT': (cell) => 1 / composition(cell).moles,
  'SPECIFIC HEAT': (cell) => dot(composition(cell).fractions, cell.gas.mixture.specificHeats(temperature(cell))) / KILO,
  'SPECIFIC ENTHALPY': enthalpy,
  ENTHALPY: (cell) => density(cell) * enthalpy(cell),
  'SPECIFIC SENSIBLE ENTHALPY': sensibleEnthalpy,
  'SENSIBLE ENTHALPY': (cell) => density(cell) * sensibleEnthalpy(cell),
  'MASS FRACTION': fraction('massFraction'),
  'VOLUME FRACTION': fraction('volumeFraction'),
  'AEROSOL VOLUME FRACTION'(cell) {
    const { kind, index } = cell.species!;
    return speciesDensity(cell) / ((kind === 'primitive' && cell.gas.model.gases.primitive[index].solidDensity) || DEFAULT_SOLID_DENSITY);
  },
  'SUM LUMPED MASS FRACTIONS': (cell) => sum(composition(cell).fractions),
  'SUM PRIMITIVE MASS FRACTIONS': (cell) =>
    sum(cell.gas.model.gases.primitive.map((_, index) => composition(cell).massFraction({ kind: 'primitive', index }))),
  'RELATIVE HUMIDITY'(cell) {
    const pressure = backgroundPressure(cell.gas, cell.gas.level(0), cell.site);
    return (100 * composition(cell).fractionOf('WATER VAPOR')) / saturationFraction(temperature(cell), pressure);
  },
  ...alongAxes('MASS FLUX', (axis) => massFlux((gas, site) => estimatedFluxes(gas, site, axis))),
  ...alongAxes('ADVECTIVE MASS FLUX', (axis) => massFlux((gas, site) => transportedFluxes(gas, site, axis, false))),
  ...alongAxes('TOTAL MASS FLUX', (axis) => massFlux((gas, site) => transportedFluxes(gas, site, axis, true))),
  ...alongAxes('DIFFUSIVE MASS FLUX', (axis) =>
    massFlux((gas, site) =>
      transportedFluxes(gas, site, axis, true).map((total, species) => total - transportedFluxes(gas, site, axis, false)[species]),
    ),
  ),
  ...alongAxes(
    'ENTHALPY FLUX',
    (axis) =>
      ({ gas, site }) =>
        enthalpyFlux(gas, site, axis) / KILO,
  ),
  'EXTINCTION COEFFICIENT': extinction,
  'OPTICAL DENSITY': (cell) => opticalDensity(extinction(cell)),
  VISIBILITY(cell) {
    const { factor, maximum } = cell.gas.model.instruments.visibility;
    return visibility(extinction(cell), factor, maximum);
  },
  FIC: (cell) => composition(cell).irritation('irritantConcentration'),
  'DOSE RATE': (cell) => composition(cell).doseRate(cell.activity),
  'INTEGRATED INTENSITY': (cell) => intensity(cell) / KILO,
  'ABSORPTION COEFFICIENT': ({ radiation, site }) => (radiation ? radiation.absorptionAt(site) : 0),
  'RADIATION LOSS': ({ gas, site, radiativeFraction }) => radiativeGain(gas, site, radiativeFraction) / KILO,
};

export function readCell({ gas, radiation }: Simulation, quantity: GasQuantity, site: Site, radiativeFraction: number): number {
  return READERS[quantity.name]({ ...quantity.options, conserving: quantity.conserving, gas, radiation, site, radiativeFraction });
}

/** Whether a site has a value: a cell of gas, or a face with gas on either side. */
export function hasValue({ flags }: Gas, { faceAxis }: GasQuantity, site: Site): boolean {
  return flags.isGas(site) || (faceAxis !== undefined && flags.isGas(shifted(site, faceAxis)));
}

/** These need only fields whose ghost cells hold the next mesh's values between steps. */
export const SPANS_SEAMS =
  /TEMPERATURE|DENSITY|FRACTION|VELOCITY|^CELL|KINETIC|VISIBILITY|EXTINCTION|^FIC|SPECIFIC|ENTHALPY$|HUMIDITY|MOLECULAR/;
