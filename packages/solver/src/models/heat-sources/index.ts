import type { InitialRegion } from '@firemesh/case';
import { kernelPass } from '@firemesh/engine';
import { type GridBox, isOn, type Piece, regionVolume, volumeBetween, type Workspace } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import { boxesInside } from '../../core/gas/regions.ts';
import { defineModel, type Model } from '../../core/model.ts';
import { factorAt } from '../../core/walls/surface-values.ts';
import { type HeatSourceFields, heatSourceFields } from './fields.ts';
import { imposingKernel } from './heat-sources.kernel.ts';

/** The cells of a source that lie in one of this thread's pieces, and their full rate (W/m3). */
interface SourcePiece extends Piece, GridBox {
  readonly region: InitialRegion;
  readonly rate: number;
}

/** The total is that of the region as the user gave it. */
function piecesOfRegion({ domain, pieces }: Workspace, region: InitialRegion): SourcePiece[] {
  const boxesOf = (filled: InitialRegion): GridBox[][] => domain.meshes.map((mesh) => boxesInside(mesh, filled));
  const shaped = boxesOf(region);
  // A shape that holds the centre of no cell heats those of its box.
  const boxes = shaped.flat().length ? shaped : boxesOf({ ...region, shape: undefined });
  const given = sum(domain.meshes.map((mesh) => regionVolume(mesh, region)));
  const snapped = sum(
    domain.meshes.flatMap(({ index, shape }) => boxes[index].map(({ lower, upper }) => volumeBetween(shape, lower, upper))),
  );
  const rate = (region.heat!.rate * given) / snapped;
  return pieces.flatMap(({ mesh, first, end }) =>
    boxes[mesh.index].map(({ lower, upper }) => ({
      mesh,
      first: Math.max(first, lower[2]),
      end: Math.min(end, upper[2]),
      lower,
      upper,
      region,
      rate,
    })),
  );
}

/** The heat sources of INIT records. */
export const HEAT_SOURCES = defineModel({
  fields: heatSourceFields,
  sources: ({ heat, radiation }) => ({ heatRelease: (site) => heat.get(site), nominalRadiation: (site) => radiation.get(site) }),
  create(fields: HeatSourceFields, { gas, switches }): Model {
    const kernel = imposingKernel(gas, fields);
    const pieces = gas.model.initialRegions.flatMap((region) => (region.heat ? piecesOfRegion(gas.workspace, region) : []));
    const over = (): readonly SourcePiece[] => pieces;
    const clear = kernelPass({
      name: 'clear imposed heat',
      over,
      kernel,
      with: ({ lower, upper }) => ({ lower, upper, kept: 0, heat: 0, radiated: 0 }),
    });
    const impose = kernelPass({
      over,
      kernel,
      only: ({ region }) => isOn(switches.states, region.switch),
      with({ lower, upper, region, rate }) {
        const heat = rate * factorAt(gas, gas.clock.end, region.switch && switches.timeOf(region.switch))(region.heat!.ramp);
        return { lower, upper, kept: 1, heat, radiated: heat * region.heat!.radiativeFraction };
      },
    });
    return { heat: () => [clear, impose] };
  },
});
