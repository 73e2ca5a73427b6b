// The weighted sum of four grey gases and a clear one, for water vapour and carbon dioxide. The coefficients are those of Bordbar, Wecel
// and Hyppanen (Combustion and Flame 161, 2014), as the RadLib library lists them.
import type { Place } from '@firemesh/engine';
import { STANDARD_PRESSURE } from '@firemesh/formulas';
import { clamp, sum } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { absorberWeights } from './absorption.ts';
import type { Spectrum } from './band-emission.kernel.ts';

/** Polynomials in the molar ratio of water to carbon dioxide: the absorption (1/(m atm)), and each term of the weight in T/1200 K. */
const GREY_GASES = [
  {
    absorption: [0.03404288, 0.06523048, -0.04636852, 0.01386835, -0.001444993],
    weight: [
      [0.7412956, -0.5244441, 0.582286, -0.2096994, 0.02420312],
      [-0.9412652, 0.2799577, -0.7672319, 0.3204027, -0.03910174],
      [0.8531866, 0.08230754, 0.528943, -0.2468463, 0.03109396],
      [-0.3342806, 0.1474987, -0.4160689, 0.1697627, -0.0204066],
      [0.04314362, -0.06886217, 0.1109773, -0.04208608, 0.004918817],
    ],
  },
  {
    absorption: [0.3509457, 0.7465138, -0.529309, 0.1594423, -0.01663261],
    weight: [
      [0.1552073, -0.4862117, 0.3668088, -0.1055508, 0.01058568],
      [0.6755648, 1.409271, -1.383449, 0.457521, -0.0501976],
      [-1.125394, -0.5913199, 0.9085441, -0.3334201, 0.03842361],
      [0.6040543, -0.05533854, -0.1733014, 0.07916083, -0.009893357],
      [-0.1105453, 0.04646634, -0.001612982, -0.003539835, 0.0006121277],
    ],
  },
  {
    absorption: [4.57074, 2.168067, -1.498901, 0.4917165, -0.0542999],
    weight: [
      [0.2550242, 0.3805403, -0.4249709, 0.1429446, -0.01574075],
      [-0.6065428, 0.3494024, 0.1853509, -0.1013694, 0.01302441],
      [0.8123855, -1.102009, 0.4046178, -0.08118223, 0.006298101],
      [-0.453229, 0.6784475, -0.3432603, 0.08830883, -0.008415221],
      [0.08693093, -0.1306996, 0.07414464, -0.02029294, 0.002010969],
    ],
  },
  {
    absorption: [109.8169, -50.92359, 23.43236, -5.163892, 0.4393889],
    weight: [
      [-0.03451994, 0.2656726, -0.1225365, 0.03001508, -0.002820525],
      [0.4112046, -0.572835, 0.292449, -0.07980766, 0.007996603],
      [-0.5055995, 0.4579559, -0.2616436, 0.07648413, -0.007908356],
      [0.2317509, -0.1656759, 0.1052608, -0.03219347, 0.003386965],
      [-0.03754908, 0.02295193, -0.01600472, 0.005046318, -0.0005364326],
    ],
  },
];
/** Where the polynomials hold. */
const RATIOS = [0.01, 4] as const;
const TEMPERATURES = [300, 2400] as const;

const polynomial = (coefficients: readonly number[], x: number): number => coefficients.reduceRight((total, term) => total * x + term, 0);

/** m2/kg, the same in all five gases, as in FDS. */
const sootAbsorption = (temperature: number): number => 1232.4 * (1 + 4.8e-4 * (temperature - 2000));

export function greyGases(gas: Gas): Spectrum {
  const { gases, atmosphere } = gas.model;
  const partialsAt = (cell: Place): number[] => gas.current.partialDensities.map((field) => field.get(cell));
  const [water, dioxide] = ['WATER VAPOR', 'CARBON DIOXIDE'].map((wanted) => {
    const weights = absorberWeights(gas.model).find(({ name }) => name === wanted)?.weights;
    return (cell: Place): number => (weights ? Math.max(dot(partialsAt(cell), weights), 0) : 0);
  });
  const sootShares = gases.tracked.map(({ composition }) =>
    sum(composition.filter((_, index) => gases.primitive[index].absorbsAs === 'SOOT')),
  );
  const ratioAt = (cell: Place): number => clamp(water(cell) / (dioxide(cell) + 1e-20), ...RATIOS);

  function weight(band: number, temperature: number, ratio: number): number {
    if (band === GREY_GASES.length) return 1 - sum(GREY_GASES.map((_, other) => weight(other, temperature, ratio)));
    return polynomial(
      GREY_GASES[band].weight.map((term) => polynomial(term, ratio)),
      clamp(temperature, ...TEMPERATURES) * (1 / 1200),
    );
  }

  return {
    count: GREY_GASES.length + 1,
    correctsFlame: true,
    share(band, temperature, cell) {
      // (a T^4 - a0 T0^4) / (T^4 - T0^4), kept from 0/0.
      const [own, ambient] = [temperature, atmosphere.temperature].map((at) => weight(band, at, ratioAt(cell)));
      const excess = (temperature * (1 / atmosphere.temperature)) ** 4 - 1;
      return own + (Math.abs(excess) > 0.01 ? (own - ambient) / excess : 0);
    },
    absorption(band, cell) {
      const soot = Math.max(dot(partialsAt(cell), sootShares) * sootAbsorption(gas.temperature.get(cell)), 0);
      if (band === GREY_GASES.length) return soot;
      const moles = dot(
        partialsAt(cell),
        gases.tracked.map(({ molarMass }) => 1 / molarMass),
      );
      const pressure = ((atmosphere.pressure / STANDARD_PRESSURE) * (water(cell) + dioxide(cell))) / moles;
      return soot + pressure * polynomial(GREY_GASES[band].absorption, ratioAt(cell));
    },
  };
}
