import { expect, test } from 'vitest';
import { start } from '../../../../test/harness.ts';

const BOX = `&MESH IJK=3,3,3, XB=0,0.1,0,0.1,0,0.1 /
&MISC NOISE=F, GVEC=0,0,0 /
&RADI RADIATION=F /
&SURF ID='wall', ADIABATIC=T, DEFAULT=T /
&COMB INITIAL_UNMIXED_FRACTION=0, SUPPRESSION=F /`;

const species = (...ids) => ids.map((id, index) => `&SPEC ID='${id}', BACKGROUND=${index ? 'F' : 'T'} /`).join('\n');
const filled = (fractions, more = '') =>
  `&INIT SPEC_ID=${Object.keys(fractions).map((id) => `'${id}'`)}, MASS_FRACTION=${Object.values(fractions)} ${more} /`;

/** The mass fraction of each tracked species at the end, and the temperature. */
function react(text, end, step, box = BOX) {
  const simulation = start(`${box}\n&TIME T_END=${end}, DT=${step} /\n${text}`);
  while (!simulation.finished) simulation.advance();
  const masses = simulation.masses(0);
  const total = masses.reduce((sum, mass) => sum + mass);
  const { gas, workspace, model } = simulation;
  const fractions = model.gases.tracked.map(({ id }, index) => [id, masses[index] / total]);
  return { ...Object.fromEntries(fractions), kelvin: gas.view(gas.temperature, workspace.meshes[0]).get(1, 1, 1), density: total / 1e-3 };
}

const ISOMERS = ['N', 'A', 'B', 'C'].map((id) => `&SPEC ID='${id}', MW=28, BACKGROUND=${id === 'N' ? 'T' : 'F'} /`).join('\n');
const decay = (from, to, rate) => `&REAC SPEC_ID_NU='${from}','${to}', NU=-1,1, A=${rate}, E=0, HEAT_OF_COMBUSTION=0 /`;

test.each([0.5, 1e9])("a chain of decays, the second at %d/s, follows Bateman's solution", (rate) => {
  const { A, B } = react([ISOMERS, filled({ A: 0.2 }), decay('A', 'B', 2), decay('B', 'C', rate)].join('\n'), 1, 0.002);
  expect(A / (0.2 * Math.exp(-2))).toBeCloseTo(1, 1.7);
  expect(B).toBeCloseTo((0.4 / (rate - 2)) * (Math.exp(-2) - Math.exp(-rate)), 3);
});

test('a slow reaction acts on gas only from the moment at which it mixes', () => {
  const box = BOX.replace('INITIAL_UNMIXED_FRACTION=0', 'FIXED_MIX_TIME=0.1');
  const { A } = react([ISOMERS, filled({ A: 0.2 }), decay('A', 'B', 2)].join('\n'), 1, 0.01, box);
  const meanMixed = 1 - (1 - Math.exp(-0.1)) / 0.1;
  expect(Math.log(0.2 / A) / (2 * meanMixed)).toBeCloseTo(1, 1.3);
});

test('a reversible reaction ends at the equilibrium of the water-gas shift', () => {
  const shift = "&REAC EQUATION='CO+H2O=CO2+H2', A=1e12, E=0, REVERSE=T /";
  const gases = species('NITROGEN', 'CARBON MONOXIDE', 'WATER VAPOR', 'CARBON DIOXIDE', 'HYDROGEN');
  const end = react(
    [gases, filled({ 'CARBON MONOXIDE': 0.001, 'WATER VAPOR': 0.001 }, ', TEMPERATURE=726.85'), shift].join('\n'),
    0.1,
    0.01,
  );
  const quotient =
    ((end['CARBON DIOXIDE'] / 44.01) * (end.HYDROGEN / 2.016)) / ((end['CARBON MONOXIDE'] / 28.01) * (end['WATER VAPOR'] / 18.015));
  // The JANAF tables give 1.44 at 1000 K.
  expect(quotient).toBeCloseTo(1.44, 1.5);
});

test('serial steps leave carbon monoxide when oxygen runs short, and parallel ones share a fuel', () => {
  const gases = species('NITROGEN', 'METHANE', 'OXYGEN', 'CARBON MONOXIDE', 'CARBON DIOXIDE', 'WATER VAPOR');
  const steps = "&REAC EQUATION='CH4+1.5*O2=CO+2*H2O' /\n&REAC EQUATION='CO+0.5*O2=CO2', PRIORITY=2 /";
  const end = react([gases, filled({ METHANE: 0.001 * 1.6042, OXYGEN: 0.00175 * 3.1999 }), steps].join('\n'), 0.1, 0.01);
  expect(end['CARBON MONOXIDE'] / 28.01).toBeCloseTo(5e-5, 7);
  expect(end['CARBON DIOXIDE'] / 44.01).toBeCloseTo(5e-5, 7);

  const rivals = ['B', 'C'].map((to) => `&REAC SPEC_ID_NU='A','N','${to}', NU=-1,-1,2, HEAT_OF_COMBUSTION=1 /`);
  const { B, C } = react([ISOMERS, filled({ A: 0.2 }), ...rivals].join('\n'), 0.1, 0.01);
  expect([B, C]).toEqual([expect.closeTo(0.2, 9), expect.closeTo(0.2, 9)]);
});

test('two simple steps end where one does, and chlorine leaves as hydrogen chloride', () => {
  const [one, two] = [1, 2].map((steps) => {
    const reaction = `&REAC FUEL='PVC', FORMULA='C2H3Cl', SOOT_YIELD=0.1, N_SIMPLE_CHEMISTRY_REACTIONS=${steps} /`;
    return react(`${reaction}\n${filled({ PVC: 0.005 })}`, 0.1, 0.01);
  });
  expect(two.PRODUCTS).toBeCloseTo(one.PRODUCTS, 10);
  expect(two.kelvin).toBeCloseTo(one.kelvin, 3);
  const { gases, combustion } = start(`${BOX}\n&REAC FUEL='PVC', FORMULA='C2H3Cl' /`).model;
  const share = gases.tracked[2].composition[gases.primitive.findIndex(({ id }) => id === 'HYDROGEN CHLORIDE')];
  expect(share * combustion.reactions[0].yields[2]).toBeCloseTo(36.461 / 62.498, 4);
});

test('cold fuel burns only in an exclusion zone, or with SUPPRESSION=F', () => {
  const burnt = (zone, box = BOX.replace('SUPPRESSION=F', 'SUPPRESSION=T')) =>
    react(`&REAC FUEL='METHANE', AUTO_IGNITION_TEMPERATURE=500 ${zone} /\n${filled({ METHANE: 1e-4 })}`, 0.02, 0.01, box).PRODUCTS;
  expect(burnt('')).toBe(0);
  expect(burnt('', BOX)).toBe(burnt(', AIT_EXCLUSION_ZONE=0,1,0,1,0,1'));
  expect(burnt(', AIT_EXCLUSION_ZONE=0,0.1,0,0.1,0,0.034') / burnt(', AIT_EXCLUSION_ZONE=0,1,0,1,0,1')).toBeCloseTo(1 / 3, 1.5);
});
