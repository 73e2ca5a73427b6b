// What leaves the walls, and what falls on them. Walls are grey and diffuse: I = (epsilon sigma T^4 + (1 - epsilon) q) / pi.
import { BLOCK, elementAt, LIST, OWN, type PassKernel, type Place } from '@firemesh/engine';
import { STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { type Arguments, INTEGER, loop, when } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { emissivityOf, radiantTemperature, type WallColumns } from '../../core/walls/columns.kernel.ts';
import type { Spectrum } from './band-emission.kernel.ts';
import { ambientFlux, excessEmissivePower } from './emission.kernel.ts';
import { FACES, firstFaceOf, overSubsets } from './storage.kernel.ts';

/** A mesh's faces, walls and cells, and some of its rows. */
const WALL_ROWS = { faces: LIST, walls: BLOCK, cells: BLOCK, firstRow: INTEGER, endRow: INTEGER };
type WallKernel = PassKernel<unknown, Arguments<typeof WALL_ROWS>>;

/** Those of one band. The bands must be run in their order. */
export type WallKernels = Readonly<Record<'leaving' | 'incident', WallKernel>>;

/** A kernel over the faces that are walls. */
const wallKernel = (gas: Gas, columns: WallColumns, name: string, body: (face: Place, wall: Place, cell: Place) => void): WallKernel =>
  gas.store.freeKernel({ name, parameters: WALL_ROWS }, ({ faces, walls, cells, firstRow, endRow }) => {
    loop(firstFaceOf(faces, firstRow), firstFaceOf(faces, endRow), (index) => {
      const face = elementAt(faces, index, OWN);
      const wall = elementAt(walls, FACES.wall.get(face), OWN);
      when(wall.index >= 0, () => body(face, wall, elementAt(cells, columns.cell.get(wall), OWN)));
    });
  });

/** Those of a solid that reacts change with it. */
const opticsOf = (columns: WallColumns, face: Place, wall: Place): Record<'emissivity' | 'reflectivity', number> => ({
  emissivity: emissivityOf(columns, wall, FACES.emissivity.get(face)),
  reflectivity: FACES.reflectivity.get(face) - emissivityOf(columns, wall, 0),
});

export const greyWalls = (gas: Gas, columns: WallColumns, subsets: number): WallKernels => ({
  leaving: wallKernel(gas, columns, 'radiation leaving', (face, wall) => {
    const { emissivity, reflectivity } = opticsOf(columns, face, wall);
    const emitted = emissivity * excessEmissivePower(radiantTemperature(columns, wall), gas.model.atmosphere.temperature);
    const reflected = reflectivity * (columns.incidentRadiation.get(wall) - ambientFlux(gas));
    FACES.leaving.set(face, (emitted + reflected + FACES.exterior.get(face)) * (1 / Math.PI));
  }),
  incident: wallKernel(gas, columns, 'radiation incident', (face, wall) => {
    columns.incidentRadiation.set(wall, Math.max(0, ambientFlux(gas) + overSubsets(FACES.flux, subsets, face)));
  }),
});

/** In each band a wall emits the band's share, and reflects what falls on it in the band. */
export function bandWalls(gas: Gas, columns: WallColumns, subsets: number, spectrum: Spectrum, band: number): WallKernels {
  const ambient = gas.model.atmosphere.temperature;
  return {
    leaving: wallKernel(gas, columns, 'radiation leaving', (face, wall, cell) => {
      const temperature = radiantTemperature(columns, wall);
      const exterior = FACES.exterior.get(face);
      const exteriorTemperature = Math.max(exterior * (1 / STEFAN_BOLTZMANN) + ambient ** 4, 0) ** 0.25;
      const { emissivity, reflectivity } = opticsOf(columns, face, wall);
      const emitted = emissivity * excessEmissivePower(temperature, ambient) + exterior;
      const share = spectrum.share(band, exterior === 0 ? temperature : exteriorTemperature, cell);
      FACES.leaving.set(face, (share * emitted + reflectivity * overSubsets(FACES.flux, subsets, face)) * (1 / Math.PI));
    }),
    incident: wallKernel(gas, columns, 'radiation incident', (face, wall) => {
      const total = (band === 0 ? ambientFlux(gas) : columns.incidentRadiation.get(wall)) + overSubsets(FACES.flux, subsets, face);
      columns.incidentRadiation.set(wall, band === spectrum.count - 1 ? Math.max(0, total) : total);
    }),
  };
}
