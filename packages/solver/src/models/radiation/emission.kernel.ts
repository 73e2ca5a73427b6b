// What the gas and the walls emit, and what they take from the radiation field.
import { cellAt, pitchFor, type Place, type Site, type Slab } from '@firemesh/engine';
import type { Piece } from '@firemesh/grid';
import { ADDRESS, type Arguments, BOOLEAN, integers, type Kernel, lanes, listOf, loop, REAL, sum, when } from '@firemesh/kernel';
import { STEFAN_BOLTZMANN } from '../../core/gas/constants.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { nominalRadiation } from '../../core/gas/sources.kernel.ts';
import { emissivityOf, radiantTemperature, type WallColumns } from '../../core/walls/columns.kernel.ts';
import { transfersOf } from '../transfers/fields.ts';
import { Absorption } from './absorption.kernel.ts';
import { excessIntensity, radiationFields } from './fields.ts';
import { Flame, type FlameTally } from './flame.kernel.ts';
import { CELLS, FACES, LISTS } from './storage.kernel.ts';

/** W/(m3 sr). It keeps the faint fringe of a beam from fading into subnormal numbers, which are many times slower. */
export const GLOW = 1e-20;

/** sigma (T^4 - Ta^4) in W/m2, in a form that is exactly zero at ambient temperature and loses no digits near it. */
export const excessEmissivePower = (temperature: number, ambient: number): number =>
  STEFAN_BOLTZMANN * (temperature - ambient) * (temperature + ambient) * (temperature ** 2 + ambient ** 2);

/** sigma Ta^4 (W/m2) */
export const ambientFlux = ({ model }: Gas): number => STEFAN_BOLTZMANN * model.atmosphere.temperature ** 4;

/** U (W/m2) */
export const integratedIntensity = (gas: Gas, site: Site): number => Math.max(0, 4 * ambientFlux(gas) + excessIntensity(gas, site));

/** Runs the body on the cells of a plane, with their places in radiation's own columns. */
export function forCells({ shape, base }: Slab, cells: number, plane: number, body: (site: Site, place: Place) => void): void {
  const [columns, rows, planes] = shape.cells;
  const block = { base: cells, pitch: pitchFor(columns * rows * planes) };
  loop(0, rows, (j) =>
    lanes(0, columns, (i) => {
      body(cellAt(shape, base, i, j, plane), { ...block, index: i + columns * (j + rows * plane) });
    }),
  );
}

/**
 * What particles and mist take from the radiation (1/m), and what they give it (W/m3): their emission, and what they scatter of the
 * intensity as it was last found.
 */
export function dispersedOptics(gas: Gas, site: Site, intensity: number, share = 1): [number, number] {
  const transfers = transfersOf(gas);
  if (!transfers) return [0, 0];
  const [isGas, scattering] = [gas.flags.isGas(site), transfers.scattering.get(site)];
  return [
    isGas ? transfers.absorption.get(site) + scattering : 0,
    isGas ? share * transfers.emission.get(site) + scattering * intensity : 0,
  ];
}

/** The sum of the tallies of a cell or a face. */
export const tallyOf = (columns: typeof CELLS | typeof FACES, subsets: number, place: Place): number =>
  sum(Array.from({ length: subsets }, (_, subset) => columns.tally(subset).get(place)));

/** How the gas and the walls exchange heat with the radiation field. `cells` has the address of each band's columns. */
export interface Emission {
  readonly flame: Flame;
  /** For each band, the `wallKernel`s that set what leaves the walls, and what falls on them. They are run in this order. */
  readonly walls: readonly { readonly leaving: Kernel; readonly incident: Kernel }[];
  /** Before a sweep it fills the columns; otherwise it gives the gain in the field of the last sweep. */
  emit(piece: Piece, cells: readonly number[], radiativeFraction: number, beforeSweep: boolean): void;
  /** After a sweep: the integrated intensity and the gain. */
  absorb(piece: Piece, cells: readonly number[]): void;
  /** Kernel code: 1/m. */
  absorptionAt(site: Site): number;
}

/** The rows of the flame's sums, whether a sweep follows, the radiative fraction, and the flame's correction. */
export const EMITTING = { rows: ADDRESS, beforeSweep: BOOLEAN, fraction: REAL, correction: REAL };
export type Emitting = Omit<Arguments<typeof EMITTING>, 'rows'>;

/** The `absorb` of any number of bands. */
export function absorbing(gas: Gas, bands: number, subsets: number): Emission['absorb'] {
  const kernel = gas.kernel({ name: 'radiation absorb', parameters: listOf(bands, ADDRESS), precision: 'single' }, (slab, cells) => {
    loop(slab.first, slab.end, (plane) =>
      forCells(slab, 0, plane, (site, place) => {
        const places = cells.map((base) => ({ ...place, base }));
        const intensities = places.map((own) => tallyOf(CELLS, subsets, own));
        const gains = places.map((own, band) => CELLS.absorption.get(own) * intensities[band] - 4 * Math.PI * CELLS.source.get(own));
        const [taken, given] = dispersedOptics(gas, site, excessIntensity(gas, site));
        gas.fieldsOf(radiationFields)!.excessIntensity.set(site, sum(intensities));
        gas.fieldsOf(radiationFields)!.gain.set(site, transfersOf(gas) ? sum(gains) - taken * sum(intensities) + given : sum(gains));
      }),
    );
  });
  return (piece, cells) => void kernel.run(piece, cells);
}

/**
 * A kernel over the faces that are walls, in a run of rows. It takes the base and pitch of the faces, their starts,
 * the base and pitch of the wall list and of the mesh, the first row and the end.
 */
export function wallKernel(gas: Gas, columns: WallColumns, name: string, body: (face: Place, wall: Place, cell: Place) => void): Kernel {
  const definition = { name, precision: gas.precision, parameters: Array(9).fill('integer') };
  return gas.workspace.compiler.kernel(definition, (base, pitch, starts, wallBase, wallPitch, cellBase, cellPitch, first, end) => {
    loop(integers(starts).get(LISTS * first), integers(starts).get(LISTS * end), (index) => {
      const face = { base, pitch, index };
      const wall = { base: wallBase, pitch: wallPitch, index: FACES.wall.get(face) };
      when(wall.index >= 0, () => body(face, wall, { base: cellBase, pitch: cellPitch, index: columns.cell.get(wall) }));
    });
  });
}

/** The emissivity and the reflectivity of a wall. Those of a solid that reacts change with it. */
export const opticsOf = (columns: WallColumns, face: Place, wall: Place): [number, number] => [
  emissivityOf(columns, wall, FACES.emissivity.get(face)),
  FACES.reflectivity.get(face) - emissivityOf(columns, wall, 0),
];

/** A grey diffuse wall: I = (epsilon sigma T^4 + (1 - epsilon) q) / pi. */
const greyWalls = (gas: Gas, columns: WallColumns, subsets: number): Emission['walls'][number] => ({
  leaving: wallKernel(gas, columns, 'radiation leaving', (face, wall) => {
    const [emissivity, reflectivity] = opticsOf(columns, face, wall);
    const emitted = emissivity * excessEmissivePower(radiantTemperature(columns, wall), gas.model.atmosphere.temperature);
    const reflected = reflectivity * (columns.incidentRadiation.get(wall) - ambientFlux(gas));
    FACES.leaving.set(face, (emitted + reflected + FACES.exterior.get(face)) * (1 / Math.PI));
  }),
  incident: wallKernel(gas, columns, 'radiation incident', (face, wall) => {
    columns.incidentRadiation.set(wall, Math.max(0, ambientFlux(gas) + tallyOf(FACES, subsets, face)));
  }),
});

export function greyEmission(gas: Gas, columns: WallColumns, subsets: number): Emission {
  const { radiation, atmosphere } = gas.model;
  const [absorption, flame] = [new Absorption(gas), new Flame(gas, true)];

  function emitCell(site: Site, place: Place, tally: FlameTally, { beforeSweep, fraction, correction }: Emitting): void {
    const isGas = gas.flags.isGas(site);
    const temperature = gas.temperature.get(site);
    const coefficient = isGas ? absorption.at(site) : 0;
    // What INIT records radiate comes on top of the gas's own emission, as in FDS; only combustion makes a flame.
    const imposed = nominalRadiation(gas, site, 0);
    const nominal = nominalRadiation(gas, site, fraction) - imposed;
    const burns = flame.holds(site, nominal);
    const flameEmission = burns ? 4 * STEFAN_BOLTZMANN * coefficient * temperature ** 4 : 0;
    // Gas that absorbs nothing (OPTICALLY_THIN) gives off just the nominal part of its heat.
    const thermal = radiation.absorption === 0 ? nominal : 4 * coefficient * excessEmissivePower(temperature, atmosphere.temperature);
    const emission = isGas ? thermal + imposed + (correction - 1) * flameEmission : 0;
    const absorbed = coefficient * excessIntensity(gas, site);
    when(!beforeSweep, () => gas.fieldsOf(radiationFields)!.gain.set(site, absorbed - emission));
    when(beforeSweep, () => {
      const [taken, given] = dispersedOptics(gas, site, excessIntensity(gas, site));
      CELLS.absorption.set(place, coefficient + taken);
      CELLS.source.set(place, isGas ? (emission + given) * (0.25 / Math.PI) + GLOW : 0);
      when(burns, () => tally(site, nominal + absorbed + 4 * ambientFlux(gas) * coefficient, flameEmission));
    });
  }

  const emitting = gas.kernel(
    { name: 'radiation emit', parameters: { cells: ADDRESS, ...EMITTING }, precision: 'single' },
    (slab, { cells, rows, ...values }) => {
      loop(slab.first, slab.end, (plane) =>
        flame.tallied(slab, rows, plane, (tally) => forCells(slab, cells, plane, (site, place) => emitCell(site, place, tally, values))),
      );
    },
  );
  return {
    flame,
    walls: [greyWalls(gas, columns, subsets)],
    emit: (piece, [cells], fraction, beforeSweep) =>
      void emitting.run(piece, { cells, rows: flame.rowsOf(piece.mesh), beforeSweep, fraction, correction: flame.correction }),
    absorb: absorbing(gas, 1, subsets),
    absorptionAt: (site) => absorption.at(site),
  };
}
