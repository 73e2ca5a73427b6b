import { valueAt } from '../curves.ts';
import type { Curve, Fire } from '../scenario.ts';
import { Unconvertible } from './layout.ts';
import { type Script, shifted } from './script.ts';

/** W/m2. A burner is made wide enough for this, since a denser one is a jet. */
const DENSEST_FIRE = 2.5e6;

export const peakOf = ({ values }: Curve): number => values.reduce((most, value) => Math.max(most, value), 0);

function atPeak({ history }: Fire, quantity: keyof Fire['history']): number {
  const { times, values } = history.heatRelease;
  return valueAt(history[quantity], times[values.indexOf(peakOf(history.heatRelease))]);
}

function writeReaction(script: Script, fire: Fire): void {
  const { atoms, heatOfCombustion, radiativeFraction } = fire.fuel;
  if (script.scenario.fires.some(({ fuel }) => JSON.stringify(fuel) !== JSON.stringify(fire.fuel)))
    script.notes.add(`all fires have the fuel of the largest, '${fire.id}'`);
  if (atoms.chlorine) script.notes.add("the fuel's chlorine is left out");
  script.add('REAC', {
    ...{ FUEL: 'ZONE FUEL', C: atoms.carbon, H: atoms.hydrogen, O: atoms.oxygen, N: atoms.nitrogen },
    ...{ HEAT_OF_COMBUSTION: heatOfCombustion / 1000, RADIATIVE_FRACTION: radiativeFraction },
    ...{
      SOOT_YIELD: atPeak(fire, 'sootYield'),
      CO_YIELD: atPeak(fire, 'monoxideYield'),
      HCN_YIELD: (atoms.nitrogen && atPeak(fire, 'cyanideYield')) || undefined,
    },
  });
}

/** As it is prescribed, or as the zone run had it once a device took part. */
function releaseOf({ scenario, run, notes }: Script, index: number): Curve {
  const { history, room, ignition } = scenario.fires[index];
  const isSprayed = scenario.detectors.some(
    (each, detector) => each.room === room && each.kind === 'heat' && each.sprayDensity && run.activations[detector] < Infinity,
  );
  if (typeof ignition !== 'number') notes.add('fires that a target lights start at the times of the zone run');
  if (isSprayed) {
    notes.add('a sprinkler gives no water, but its fire decays as in the zone run');
    const [times, values] = ['Time', `HRR_E${index + 1}`].map(
      (name) => run.sheets.compartments.find((series) => series.name === name)!.values,
    );
    return { times, values };
  }
  if (run.ignitions[index] === Infinity) return { times: [0], values: [0] };
  const { times, values } = shifted(history.heatRelease, run.ignitions[index]);
  const before = times[0] > run.ignitions[index] ? [run.ignitions[index]] : [];
  return { times: [run.ignitions[index], ...before, ...times], values: [0, ...before.map(() => values[0]), ...values] };
}

export function writeFires(script: Script): void {
  const { scenario, layout } = script;
  const largest = scenario.fires.toSorted((a, b) => peakOf(b.history.heatRelease) - peakOf(a.history.heatRelease))[0];
  if (largest) writeReaction(script, largest);
  scenario.fires.forEach((fire, index) => {
    if (fire.fuel.heatOnly) throw new Unconvertible(`'${fire.id}' is a source of heat alone, which has no counterpart`);
    const release = releaseOf(script, index);
    const ID = script.name('fire');
    const peak = peakOf(release);
    if (peak === 0) return;
    if ((['height', 'area', 'sootYield', 'monoxideYield'] as const).some((each) => new Set(fire.history[each].values).size > 1))
      script.notes.add(`'${fire.id}' has throughout the height, area and yields of its peak`);
    const burner = layout.plate(fire.room, fire.location, Math.max(atPeak(fire, 'area'), peak / DENSEST_FIRE), atPeak(fire, 'height'));
    const area = (burner[0][1] - burner[0][0]) * (burner[1][1] - burner[1][0]) * layout.cellSize ** 2;
    script.add('SURF', { ID, HRRPUA: peak / 1000 / area, RAMP_Q: script.ramp(release, 1 / peak), COLOR: 'RED' });
    script.add('OBST', { ID: fire.id, XB: layout.metres(burner), SURF_IDS: [ID, 'bare', 'bare'] });
  });
}
