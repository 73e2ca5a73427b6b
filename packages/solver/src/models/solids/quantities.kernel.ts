// The outputs of the solids behind walls.
import { KILO, ZERO_CELSIUS } from '@firemesh/case';
import type { Place } from '@firemesh/engine';
import { ADDRESS, INTEGER, integers, loop, named, REAL, reals, toInteger } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { type Quantities, type SampledWall, sharesOf, wallTemperature } from '../../core/quantities.kernel.ts';
import { fuelFlux } from '../../core/walls/columns.kernel.ts';
import { throughSolid } from './depth-profile.ts';
import type { SolidColumns } from './fields.ts';
import { PROPERTY_ROWS, PROPERTY_START } from './nodes.ts';
import type { Solids } from './solids.ts';
import { byNodes, heldHeat, massLoss, type NodeHeat, normalised, scaled, substeps, unsnapped } from './wall-quantities.ts';

type Columns = SolidColumns | undefined;

const backTemperature = (wall: SampledWall, columns: Columns): number =>
  columns && wall.conducts > 0 ? columns.backTemperature.get(wall.item) : wallTemperature(wall);

/** What a solid loses for each kg of fuel that the gas gets. */
const trueFuel = (item: Place, columns: Columns): number => 1 + (columns?.reactive?.fuelShift.get(item) ?? 0);

/** The solver meets a surface's mass fluxes exactly, so this differs from FDS's other two measures of them only by the true fuel. */
function massFlux({ gas: { model }, columns: { massFluxes }, item, species, solid }: SampledWall, columns: Columns): number {
  const fluxes = massFluxes.map((column, each) => column.get(item) * (model.combustion?.fuelHeats[each] ? trueFuel(item, columns) : 1));
  return solid * dot(fluxes, sharesOf(model.gases, species));
}

const NODE_HEAT = {
  ...named(['walls', 'values', 'areas', 'temperatures', 'enthalpies'], ADDRESS),
  ...named(['first', 'end', 'firstWall'], INTEGER),
  volume: REAL,
};

const heatKernel = ({ workspace }: Gas): ((node: NodeHeat) => number) =>
  workspace.compiler.define({ name: 'heat in walls', precision: 'double', parameters: NODE_HEAT }, (node) =>
    loop(node.first, node.end, (entry) => {
      const place = reals('f64', node.temperatures).get(integers(node.walls).get(entry) - node.firstWall) - PROPERTY_START;
      const row = toInteger(Math.min(Math.max(place, 0), PROPERTY_ROWS - 2));
      const below = reals('f64', node.enthalpies).get(row);
      const above = reals('f64', node.enthalpies).get(row + 1);
      reals('f64', node.values).add(entry, node.volume * reals('f64', node.areas).get(entry) * (below + (place - row) * (above - below)));
    }),
  );

export const SOLID_QUANTITIES: Quantities<SolidColumns, Solids> = {
  walls: {
    'BACK WALL TEMPERATURE': { read: (wall, columns) => backTemperature(wall, columns) - ZERO_CELSIUS },
    'REFERENCE HEAT FLUX': { read: ({ item }, columns) => (columns?.scaling?.flux.get(item) ?? 0) / KILO },
    'BURNING RATE': {
      read: ({ gas, columns, item, solid }, own) => solid * Math.max(fuelFlux(gas, columns, item), 0) * trueFuel(item, own),
    },
    'MASS FLUX': {
      plan: ({ gas, options: { material }, byFace }, columns, solids) =>
        material === undefined ? byFace((wall) => massFlux(wall, columns)) : massLoss(gas, solids, material),
    },
    'WALL THICKNESS': {
      plan: ({ gas }, _, solids) => byNodes(gas, solids, (nodes) => nodes.reduce((total, { width }) => total + width, 0)),
    },
    'SURFACE DENSITY': {
      plan: ({ gas, options }, _, solids) => byNodes(gas, solids, (nodes) => throughSolid(nodes, 'SOLID DENSITY', options.material)),
    },
    'WALL ENTHALPY': { plan: ({ gas }, _, solids) => heldHeat(gas, solids, heatKernel(gas)) },
    SUBSTEPS: { plan: ({ gas }, _, solids) => substeps(gas, solids) },
    'NORMALIZED MASS': { plan: ({ gas, fillerOf }) => normalised(gas, fillerOf('SURFACE DENSITY')) },
    'NORMALIZED MASS LOSS RATE': {
      plan({ gas, options: { species, material }, fillerOf }, _, solids) {
        if (species) return normalised(gas, unsnapped(gas, fillerOf('MASS FLUX')));
        // For one material, FDS reports the gain.
        const sign = material ? -1 : 1;
        return normalised(
          gas,
          scaled(gas, massLoss(gas, solids, material), () => sign),
        );
      },
    },
    'NORMALIZED HEAT RELEASE RATE': { plan: ({ gas, fillerOf }) => normalised(gas, unsnapped(gas, fillerOf('HRRPUA'))) },
    'NORMALIZED HEATING RATE': { plan: ({ gas, fillerOf }) => normalised(gas, fillerOf('CONVECTIVE HEAT FLUX')) },
  },
};
