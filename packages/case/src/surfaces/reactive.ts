// What a SURF makes of materials that react.
import type { Layer, Material, Reactive, Surface, Thermal } from '../model/index.ts';
import { kelvin } from '../units.ts';
import type { Materials } from './materials.ts';
import type { SurfaceEntry, SurfaceSettings } from './surface-entry.ts';

/** 1/m: from here on, as in FDS, a material absorbs radiation at its surface. */
const OPAQUE = 4.9e4;

/** Some materials, and all that they can turn into. */
export function withResidues(ids: readonly string[], find: (id: string) => Material | undefined): Material[] {
  const found = new Set(ids.map(find));
  for (const material of found) for (const { residues } of material?.reactions ?? []) for (const { id } of residues) found.add(find(id));
  return [...found].filter((material) => material !== undefined);
}

/** Undefined for a solid that only conducts, unless it is that of a particle. */
export function readReactive(entry: SurfaceEntry, layers: readonly Layer[], all: Materials, isOfParticle: boolean): Reactive | undefined {
  const { GEOMETRY, MASS_TRANSFER_COEFFICIENT: massTransfer, DELTA_TMP_MAX: mostChange, LAYER_DIVIDE } = entry.values;
  const materials = withResidues(
    layers.flatMap(({ constituents }) => constituents.map(({ id }) => id)),
    (id) => all.get(id),
  ).map((material) => {
    // Moisture makes a material denser than its record says.
    const own = entry.has('MOISTURE_FRACTION') && layers[0].constituents.find(({ id }) => id === material.id);
    return own ? { ...material, density: own.density / own.share } : material;
  });
  const admits = materials.some(({ absorption }) => absorption < OPAQUE);
  if (admits && GEOMETRY !== 'CARTESIAN') entry.warning('GEOMETRY', 'as in FDS, a curved solid absorbs radiation at its surface only');
  if (massTransfer !== undefined && !materials.some(({ liquid }) => liquid)) {
    entry.warning('MASS_TRANSFER_COEFFICIENT', 'MASS_TRANSFER_COEFFICIENT has no effect without a liquid');
  }
  const isTranslucent = admits && GEOMETRY === 'CARTESIAN';
  if (!isOfParticle && !isTranslucent && materials.every(({ reactions }) => reactions.length === 0)) return undefined;
  return { materials, isTranslucent, fixedEmissivity: entry.has('EMISSIVITY'), massTransfer, mostChange, frontLayers: LAYER_DIVIDE };
}

export const reacts = (thermal: Thermal): boolean =>
  thermal.kind === 'conduction' && (thermal.reactive?.materials.some(({ reactions }) => reactions.length > 0) ?? false);

export function readConsumption(
  entry: SurfaceEntry,
  { thermal, flow }: Pick<Surface, 'thermal' | 'flow'>,
  materials: Materials,
  settings: SurfaceSettings,
): Pick<Surface, 'burnAway' | 'analysis'> {
  const { values } = entry;
  const { BURN_AWAY, TGA_ANALYSIS } = values;
  if (TGA_ANALYSIS && !reacts(thermal) && entry.sound) entry.error('TGA_ANALYSIS', 'TGA_ANALYSIS needs a material that reacts');
  const analysis = TGA_ANALYSIS
    ? { heatingRate: values.TGA_HEATING_RATE / 60, finalTemperature: kelvin(values.TGA_FINAL_TEMPERATURE) }
    : undefined;
  if (!BURN_AWAY) return { analysis };
  const layers = thermal.kind === 'conduction' ? thermal.layers : [];
  const masses = layers.flatMap(({ constituents, thickness }) => constituents.map(({ density }) => density * thickness));
  return {
    analysis,
    burnAway: {
      surfaceDensity: masses.reduce((sum, mass) => sum + mass, 0),
      solidPerGas: solidPerGas(entry, { thermal, flow }, materials, settings),
    },
  };
}

/** The kg of solid that a kg of the fuel gas stands for, where the first material has a heat of combustion of its own. */
function solidPerGas(
  entry: SurfaceEntry,
  { thermal, flow }: Pick<Surface, 'thermal' | 'flow'>,
  materials: Materials,
  { combustion }: SurfaceSettings,
): number {
  if (thermal.kind !== 'conduction' || flow.kind !== 'speciesFlux') return 1;
  const own = materials.get(thermal.layers[0]?.constituents[0].id)?.heatOfCombustion;
  const heats = combustion?.fuelHeats ?? [];
  const summed = (weight: (species: number) => number): number =>
    flow.fluxes.reduce((sum, { value }, species) => sum + value * weight(species), 0);
  // All of a mixture stands for the solid under MLRPUA.
  const ofGas =
    entry.written.MLRPUA && entry.has('MASS_FRACTION')
      ? summed((species) => heats[species] ?? 0) / summed(() => 1)
      : heats.find((heat, species) => heat && flow.fluxes[species].value);
  return own && ofGas ? ofGas / own : 1;
}

/** As in FDS, MLRPUA is the mass that the solid loses, and the gas gets the fuel that holds the same heat. */
export function fuelOfSolid(
  entry: SurfaceEntry,
  surface: Pick<Surface, 'thermal' | 'flow'>,
  materials: Materials,
  settings: SurfaceSettings,
): Surface['flow'] {
  const { flow } = surface;
  if (!entry.written.MLRPUA || flow.kind !== 'speciesFlux') return flow;
  const ratio = solidPerGas(entry, surface, materials, settings);
  return { ...flow, fluxes: flow.fluxes.map(({ value, ramp }) => ({ value: value / ratio, ramp })) };
}
