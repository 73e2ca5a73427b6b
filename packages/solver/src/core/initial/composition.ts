// The first temperature and composition of the cells that INIT, CSVF or PERIODIC_TEST sets. The leader does it, inside `prepare`.
import { ambientTemperature, hydrostaticPressure, type InitialRegion } from '@firemesh/case';
import { centreOf, forEachCell, type GridMesh } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import { boxesInside } from '../gas/regions.ts';
import { givenRows } from './given.ts';
import { START_FIELDS } from './start-fields.ts';

/** For each cell, 1 + the index of the last region there that has a property; 0 where none has. */
function regionsBy({ model }: Gas, mesh: GridMesh, has: (region: InitialRegion) => unknown): Int32Array | undefined {
  let found: Int32Array | undefined;
  model.initialRegions.forEach((region, index) => {
    for (const { lower, upper } of has(region) ? boxesInside(mesh, region) : []) {
      const indices = (found ??= new Int32Array(mesh.shape.length));
      forEachCell(mesh.shape, lower, upper, (cell) => void (indices[cell] = index + 1));
    }
  });
  return found;
}

/** Rounding in a file must leave no species negative, and their sum 1. */
function normalised(fractions: readonly number[]): number[] {
  const total = fractions.reduce((sum, fraction) => sum + Math.max(fraction, 0), 0);
  return fractions.map((fraction) => Math.max(fraction, 0) / total);
}

/** Changes the current level, which holds ambient gas. Where regions overlap, one may give the temperature and another the composition. */
export function fillRegions(gas: Gas, mesh: GridMesh): void {
  const { model, mixture } = gas;
  const { shape } = mesh;
  const warmed = regionsBy(gas, mesh, ({ temperature, density }) => temperature ?? density);
  const mixed = regionsBy(gas, mesh, ({ massFractions }) => massFractions);
  const temperatures = givenRows(gas, mesh, 'temperature');
  const compositions = givenRows(gas, mesh, 'massFractions');
  const marker = model.flow.startField && START_FIELDS[model.flow.startField].marker;
  if (!(warmed ?? mixed ?? temperatures ?? compositions ?? marker)) return;

  const fields = gas.current.partialDensities.map((field) => gas.values(field, mesh));
  const heights = Array.from({ length: shape.cells[2] }, (_, k) => centreOf(mesh, [0, 0, k])[2]);
  const pressures = heights.map((z) => hydrostaticPressure(model.atmosphere, mixture.gasConstant(mixture.ambientFractions), z));
  const marked = (share: number): number[] => fields.map((_, species) => [1 - share, share][species] ?? 0);
  forEachCell(shape, [0, 0, 0], shape.cells, (cell, i, j, k) => {
    const measured = temperatures?.([i, j, k])?.[0];
    const listed = compositions?.([i, j, k]);
    const region = measured || !warmed?.[cell] ? undefined : model.initialRegions[warmed[cell] - 1];
    let given: readonly number[] | undefined = mixed?.[cell] ? model.initialRegions[mixed[cell] - 1].massFractions : undefined;
    if (marker) given = marked(marker(centreOf(mesh, [i, j, k])[0], heights[k]));
    if (listed) given = normalised(listed);
    if (!(measured ?? region ?? given)) return;
    const fractions = given ?? mixture.ambientFractions;
    const temperature = measured ?? region?.temperature ?? ambientTemperature(model.atmosphere, heights[k]);
    const density = region?.density ?? pressures[k] / (mixture.gasConstant(fractions) * temperature);
    for (let species = 0; species < fields.length; species++) fields[species][cell] = fractions[species] * density;
  });
}
