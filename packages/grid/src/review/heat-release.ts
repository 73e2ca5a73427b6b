// The heat release that the input prescribes, if all the fuel burns.
import { type Case, evaluateRamp, type Origin, type Ramp } from '@firemesh/case';
import { regionVolume } from '../metrics.ts';
import { type Burner, exposedArea, releaseOf } from './burners.ts';
import type { Scene } from './scene.ts';

/** The run is sampled at this many intervals, and at the points of its ramps. A spreading fire arrives at the nearest. */
const INTERVALS = 400;

export interface Peak {
  /** W */
  readonly heatRelease: number;
  /** s: when it is first all but reached. Undefined if sources wait for a device or for ignition, which then count at their own peaks. */
  readonly time?: number;
  /** W against s, if no source waits. */
  readonly history?: { readonly times: readonly number[]; readonly rates: readonly number[] };
  /** Of the largest source. */
  readonly origin: Origin;
}

/** All that burns along the same ramps. */
interface Source {
  readonly ramps: readonly Ramp[];
  readonly duration: number;
  readonly waits: boolean;
  /** W, by the seconds after which it starts. */
  readonly rates: Map<number, number>;
}

/** W, where its ramps are 1. */
export function heatOf(burner: Burner, model: Case): number {
  const { rate, isPerArea } = releaseOf(model.surfaces[burner.surface], model)!;
  const { given = 0, snapped = 0 } = burner.areas ?? {};
  if (!isPerArea) return rate * (snapped > 0 ? exposedArea(burner) / snapped : 1);
  const isAdjusted = given > 0 && snapped > 0 && model.surfaces[burner.surface].flow.kind !== 'velocity';
  return rate * exposedArea(burner) * (isAdjusted ? given / snapped : 1) * model.surfaces[burner.surface].areaMultiplier;
}

function gatherSources({ model, domain }: Scene, burners: readonly Burner[]): { sources: Source[]; origin?: Origin } {
  const interval = (model.timing.end - model.timing.begin) / INTERVALS || 1;
  const sources = new Map<string, Source>();
  let largest: { heat: number; origin?: Origin } = { heat: 0 };
  const add = (key: string, source: Omit<Source, 'rates'>, delay: number, heat: number): void => {
    const { rates } = sources.get(key) ?? sources.set(key, { ...source, rates: new Map() }).get(key)!;
    rates.set(delay, (rates.get(delay) ?? 0) + heat);
  };
  for (const burner of burners) {
    const surface = model.surfaces[burner.surface];
    const { ramps } = releaseOf(surface, model)!;
    const waits = Boolean((model.vents[burner.vent] ?? model.obstructions[burner.obstruction])?.switch ?? surface.ignition);
    const heat = heatOf(burner, model);
    const whole = exposedArea(burner);
    const source = { ramps, waits, duration: surface.burnDuration ?? Infinity };
    for (const [delay, area] of burner.exposed)
      add(`${burner.surface} ${waits}`, source, Math.round(delay / interval) * interval, (heat * area) / whole);
    if (heat > largest.heat) largest = { heat, origin: burner.origin };
  }
  for (const region of model.initialRegions) {
    const { heat, origin } = region;
    const total = heat ? heat.rate * domain.meshes.reduce((volume, mesh) => volume + regionVolume(mesh, region), 0) : 0;
    if (total) add(JSON.stringify(origin), { ramps: [heat!.ramp], waits: Boolean(region.switch), duration: Infinity }, 0, total);
    if (total > largest.heat) largest = { heat: total, origin };
  }
  return { sources: [...sources.values()], origin: largest.origin };
}

export function findPeak(scene: Scene, burners: readonly Burner[]): Peak | undefined {
  const { sources, origin } = gatherSources(scene, burners);
  if (!origin) return undefined;
  const { timing, instruments } = scene.model;
  const length = timing.end - timing.begin;
  const drives = instruments.drivenRamps.map(
    ({ table, initial }) => table?.values.reduce((a, b) => Math.max(a, b)) ?? Math.max(1, initial),
  );
  // A table goes by the clock, unless its source starts late.
  const heatAt = ({ ramps, duration, rates, waits }: Source, elapsed: number): number => {
    let total = 0;
    for (const [delay, rate] of rates) {
      const age = elapsed - delay;
      if (age < 0 || age > duration) continue;
      const clock = (ramp: Ramp): number => (ramp.kind === 'table' && !delay && !waits ? age + timing.begin : age);
      total += ramps.reduce((product, ramp) => product * evaluateRamp(ramp, clock(ramp), drives), rate);
    }
    return total;
  };
  const corners = sources.flatMap(({ ramps }) => ramps.flatMap((ramp) => (ramp.kind === 'table' ? ramp.table.arguments : [])));
  const stride = Math.ceil((corners.length * sources.length) / 1e6);
  const steps = Array.from({ length: INTERVALS + 1 }, (_, step) => (step * length) / INTERVALS);
  const times = [...new Set([...steps, ...corners.filter((_, index) => index % stride === 0).map((time) => time - timing.begin)])]
    .filter((time) => time >= 0 && time <= length)
    .sort((a, b) => a - b);
  const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
  const totals = times.map((time) => sources.reduce((sum, source) => sum + (source.waits ? 0 : heatAt(source, time)), 0));
  const waiting = sources.filter(({ waits }) => waits).reduce((sum, source) => sum + most(times.map((time) => heatAt(source, time))), 0);
  const isTimed = waiting === 0 && !sources.some(({ ramps }) => ramps.some(({ kind }) => kind === 'driven'));
  const peak = most(totals);
  const time = isTimed
    ? timing.begin +
      times[
        Math.max(
          0,
          totals.findIndex((total) => total >= 0.999 * peak),
        )
      ]
    : undefined;
  const history = isTimed ? { times: times.map((elapsed) => timing.begin + elapsed), rates: totals } : undefined;
  return { heatRelease: peak + waiting, time, history, origin };
}
