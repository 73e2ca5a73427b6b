import type { Layer, Material, Table } from '../model/index.ts';
import { interpolate } from '../ramps.ts';
import { KILO, kelvin } from '../units.ts';
import type { Materials } from './materials.ts';
import { radiusFromRatio, type SurfaceEntry } from './surface-entry.ts';

export interface Lining {
  readonly layers: readonly Layer[];
  /** One for each layer. */
  readonly emissivities: readonly number[];
}

interface Component {
  readonly id: string;
  readonly material: Material;
  readonly volumeFraction: number;
}

/** The layers of a surface that has a MATL_ID; undefined after an error. */
export function readLining(entry: SurfaceEntry, materials: Materials, ambient: number): Lining | undefined {
  const { MATL_ID, THICKNESS, RADIUS, INNER_RADIUS, TMP_INNER, INTERNAL_HEAT_SOURCE } = entry.values;
  const { STRETCH_FACTOR, CELL_SIZE_FACTOR, CELL_SIZE, N_LAYER_CELLS_MAX } = entry.values;
  entry.exclusive('THICKNESS', 'RADIUS');
  const radius = RADIUS ?? (THICKNESS.length ? undefined : radiusFromRatio(entry));
  const thicknesses = radius === undefined ? THICKNESS : [radius - INNER_RADIUS];
  if (thicknesses.length > MATL_ID.length) {
    entry.error('THICKNESS', `layer ${MATL_ID.length + 1} has a THICKNESS but no MATL_ID`, 'MATL_ID(layer,component) names the materials.');
  }
  if (INTERNAL_HEAT_SOURCE.slice(MATL_ID.length).some(Boolean)) {
    entry.warning('INTERNAL_HEAT_SOURCE', `INTERNAL_HEAT_SOURCE has no effect beyond the last layer, number ${MATL_ID.length}`);
  }
  const layers: Layer[] = [];
  const emissivities: number[] = [];
  for (const index of MATL_ID.keys()) {
    const components = readComponents(entry, index, materials);
    const thickness = thicknesses[index] ?? 0;
    if (thickness <= 0 && entry.sound) entry.error('MATL_ID', `layer ${index + 1} has no THICKNESS`, 'Give one for each layer.');
    if (thickness <= 0 || !components) continue;
    const wanted = CELL_SIZE[index];
    const size = wanted && thickness / Math.max(1, Math.round(thickness / wanted));
    const firstCell = (CELL_SIZE_FACTOR[index] ?? 1) * Math.min(...components.map(({ material }) => diffusionLength(material, ambient)));
    layers.push({
      constituents: components.map(({ id, material: { density, conductivity, specificHeat, enthalpyOffset }, volumeFraction }) => ({
        id,
        enthalpyOffset,
        share: volumeFraction,
        density: volumeFraction * density,
        conductivity,
        specificHeat,
      })),
      thickness,
      leastThickness: readLeastThickness(entry, index, thickness, components),
      conductivity: mixTables(components.map(({ material, volumeFraction }) => [material.conductivity, volumeFraction])),
      heatCapacity: mixTables(components.map(({ material, volumeFraction }) => [material.specificHeat, volumeFraction * material.density])),
      cellWidths: cellWidths(thickness, size ?? firstCell, size ? 1 : (STRETCH_FACTOR[index] ?? 2), N_LAYER_CELLS_MAX[index] ?? 1000),
      initialTemperature: kelvin(TMP_INNER[index] ?? TMP_INNER[0]) ?? ambient,
      heatSource: (INTERNAL_HEAT_SOURCE[index] ?? 0) * KILO,
    });
    emissivities.push(components.reduce((sum, { material, volumeFraction }) => sum + volumeFraction * material.emissivity, 0));
  }
  return layers.length === MATL_ID.length ? { layers, emissivities } : undefined;
}

/** m: the default MINIMUM_LAYER_THICKNESS of all but very thin layers. */
const LEAST_THICKNESS = 1e-4;

/** As in FDS, a negative value takes the place of the default, and so is never more than a tenth of the layer. */
function readLeastThickness(entry: SurfaceEntry, layer: number, thickness: number, components: readonly Component[]): number {
  const given = entry.values.MINIMUM_LAYER_THICKNESS[layer] ?? -LEAST_THICKNESS;
  if (given > thickness && components.some(({ material }) => material.reactions.length > 0)) {
    entry.warning('MINIMUM_LAYER_THICKNESS', `layer ${layer + 1} is thinner than its MINIMUM_LAYER_THICKNESS, so it reacts at the start`);
  }
  return given < 0 ? Math.min(-given, 0.1 * thickness) : given;
}

/** The materials of a layer fill it without voids, so each takes a volume of its mass fraction over its density. */
function readComponents(entry: SurfaceEntry, layer: number, materials: Materials): Component[] | undefined {
  const ids = entry.values.MATL_ID[layer];
  const fractions = entry.values.MATL_MASS_FRACTION[layer] ?? [];
  const volumes: [string, Material, number][] = [];
  for (const [index, id] of ids.entries()) {
    if (id === undefined) continue;
    if (!materials.has(id)) entry.lookUp('MATL_ID', id, 'MATL', [...materials.keys()]);
    const material = materials.get(id);
    const fraction = fractions[index] ?? Number(index === 0);
    if (fractions[index] === undefined && index > 0) {
      const hint = `Give MATL_MASS_FRACTION(${layer + 1},${index + 1}). If it is meant as a layer of its own, name it in MATL_ID(layer,1).`;
      entry.warning('MATL_ID', `'${id}' has no MATL_MASS_FRACTION, so as in FDS layer ${layer + 1} starts with none of it`, hint);
    }
    if (!material) return undefined;
    if (fraction > 0) volumes.push([id, material, fraction / material.density]);
  }
  if (volumes.length === 0) return entry.error('MATL_ID', `layer ${layer + 1} has no material`, 'Number the layers from 1 without a gap.');
  const total = volumes.reduce((sum, [, , volume]) => sum + volume, 0);
  const dry = volumes.map(([id, material, volume]) => ({ id, material, volumeFraction: volume / total }));
  const moisture = entry.values.MOISTURE_FRACTION[layer];
  const water = materials.get('MOISTURE');
  return moisture && water ? moisten(entry, dry, water, moisture) : dry;
}

/** The water, so many kg for each dry kg, fills the pores: the dry materials keep their mass in less of the volume. */
function moisten(entry: SurfaceEntry, dry: readonly Component[], water: Material, moisture: number): Component[] | undefined {
  const wet = (moisture * dry.reduce((sum, each) => sum + each.volumeFraction * each.material.density, 0)) / water.density;
  if (wet >= 1) return entry.error('MOISTURE_FRACTION', 'so much water would fill more than the whole solid');
  const squeezed = dry.map(({ id, material, volumeFraction }) => ({
    id,
    material: { ...material, density: material.density / (1 - wet) },
    volumeFraction: volumeFraction * (1 - wet),
  }));
  return [...squeezed, { id: water.id, material: water, volumeFraction: wet }];
}

/** m: how far heat spreads in one second, sqrt(k / (rho c) * 1 s). */
function diffusionLength({ conductivity, specificHeat, density }: Material, temperature: number): number {
  return Math.sqrt(interpolate(conductivity, temperature) / (density * interpolate(specificHeat, temperature)));
}

/** The weighted sum of piecewise-linear functions, which is linear between all their points. */
function mixTables(terms: readonly (readonly [Table, number])[]): Table {
  const points = [...new Set(terms.flatMap(([table]) => table.arguments))].sort((a, b) => a - b);
  const [[only, weight]] = terms;
  if (terms.length === 1) return { arguments: only.arguments, values: only.values.map((value) => weight * value) };
  return { arguments: points, values: points.map((x) => terms.reduce((sum, [table, share]) => sum + share * interpolate(table, x), 0)) };
}

/** The fewest cells that grow by `stretch` from both faces to the middle and start no wider than `firstCell`. */
export function cellWidths(thickness: number, firstCell: number, stretch: number, mostCells: number): number[] {
  let count = 1;
  let total = 1;
  while (count < mostCells && thickness / total > firstCell * (1 + 1e-12)) total += stretch ** (count++ >> 1);
  return Array.from({ length: count }, (_, index) => (thickness * stretch ** Math.min(index, count - 1 - index)) / total);
}
