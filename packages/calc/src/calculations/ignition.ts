// The spread of fire along a surface, and from one item to the next.
import { heatReleaseAt, nominalDiameter } from '../physics/fires.ts';
import { Crossing, rowTimes, sum } from '../physics/numerics.ts';
import { calculation } from '../table/calculation.ts';
import { amount, choice, fire, label, list, positive, possibly, result, rows, temperature, text, type Values } from '../table/fields.ts';
import { AMBIENT, checkSpan, fpetool, RADIATIVE, RATE, SPAN, TIME } from './common.ts';

export const flameSpread = calculation({
  title: 'Speed of a flame across a surface',
  source: fpetool('3.8', 'Quintiere and Harkleroad'),
  equations: ['v = Phi/(k rho c (T_ignition - T_surface)^2)'],
  notes: ['For lateral or downward spread on a thick fuel that does not drip. Take all three properties from one LIFT test.'],
  example: '--spread-parameter 12.9 --thermal-inertia 0.54 --ignition-temperature 390 --surface-temperature 150',
  inputs: {
    spreadParameter: positive('kW2/m3', 'Flame spread parameter, Phi'),
    thermalInertia: positive('kW2.s/m4/K2', 'Thermal inertia, k rho c'),
    ignitionTemperature: temperature('For piloted ignition'),
    surfaceTemperature: temperature('Ahead of the flame', { default: 21 }),
  },
  results: { speed: result('mm/s', 'Speed of the flame front') },
  check: (input, demand) =>
    demand(input.surfaceTemperature < input.ignitionTemperature, 'surfaceTemperature', 'must be below {ignitionTemperature}'),
  ranges: {},
  compute: ({ spreadParameter, thermalInertia, ignitionTemperature, surfaceTemperature }) => ({
    speed: (1000 * spreadParameter) / (thermalInertia * (ignitionTemperature - surfaceTemperature) ** 2),
  }),
});

/** m: a larger flame is opaque, so its source lies no deeper than this. */
const DEEPEST_SOURCE = 0.5;

const IGNITABILITY = {
  easy: { flux: 10, rate: (distance: number) => 30 * 10 ** ((distance + 0.08) / 0.89) },
  normal: { flux: 20, rate: (distance: number) => (30 * (distance + 0.05)) / 0.019 },
  hard: { flux: 40, rate: (distance: number) => (30 * (distance + 0.02)) / 0.0092 },
};

export const radiantIgnition = calculation({
  title: 'Fire that ignites a nearby item',
  source: fpetool('3.12', 'Babrauskas'),
  equations: [
    'Q = 30 10^((d + 0.08)/0.89) for easy items, such as curtains (10 kW/m2)',
    'Q = 30 (d + 0.05)/0.019 for normal ones, such as upholstery (20 kW/m2)',
    'Q = 30 (d + 0.02)/0.0092 for hard ones, such as thick wood (40 kW/m2)',
  ],
  notes: [
    'For a broad, near flame that does not touch the item. It is least sure for easy items. The signs are restored.',
    "The guide gives no greatest distance, so the range is a check of Firemesh's own against freeburn's point source, with Xr = 0.3.",
  ],
  example: '--distance 0.6 --item normal',
  inputs: {
    distance: amount('m', 'Gap between the two items, d', { max: 100 }),
    item: choice(['easy', 'normal', 'hard'], 'How readily the second item ignites', { default: 'normal' }),
  },
  results: { heatReleaseRate: result('kW', 'Heat release rate of the first item that ignites it') },
  ranges: {
    'a gap so small that the answer is within half again of that for a point source': ({ distance, item }, { heatReleaseRate }) => {
      const ratio = (0.3 * heatReleaseRate) / (4 * Math.PI * (distance + DEEPEST_SOURCE) ** 2 * IGNITABILITY[item].flux);
      return ratio <= 1.5 && (distance <= DEEPEST_SOURCE || ratio >= 1 / 1.5);
    },
  },
  compute: ({ distance, item }) => ({ heatReleaseRate: IGNITABILITY[item].rate(distance) }),
});

const ITEM = {
  name: text('Its name'),
  fire: fire('Its heat release rate against the time since it ignites'),
  width: positive('m', 'Its width, or the diameter of a circle of its area'),
  ...RADIATIVE,
  heatOfCombustion: positive('kJ/kg', 'For the rate of mass loss', { default: 16_300 }),
  ignitionTime: amount('s', 'It ignites at this time; 0 for the first item', { optional: true }),
  ignitionFlux: positive('kW/m2', 'It ignites under this flux', { optional: true }),
  ignitionTemperature: temperature('It ignites when its surface is this hot', { optional: true }),
  thermalInertia: positive('kW2.s/m4/K2', 'k rho c, for the temperature of its surface', { optional: true }),
};

const GAP = { from: text('Name of one item'), to: text('Name of another'), distance: positive('m', 'Shortest distance between them, x') };

type Item = Values<typeof ITEM>;

/** The integral for a surface's temperature costs the square of this. */
const IGNITION_STEPS = 3000;

const rateOf = ({ fire }: Item, lit: number | null, time: number): number =>
  lit === null || time < lit ? 0 : heatReleaseAt(fire, time - lit);

function findIgnitions(items: readonly Item[], gaps: readonly Values<typeof GAP>[], duration: number, ambient: number): (number | null)[] {
  const step = duration / IGNITION_STEPS;
  // The rise of a thick solid's surface, times sqrt(pi k rho c), after a unit flux during a step that ended so many steps ago.
  const memory = Array.from({ length: IGNITION_STEPS }, (_, ago) => 2 * Math.sqrt(step) * (Math.sqrt(ago + 1) - Math.sqrt(ago)));
  const lit = items.map(({ ignitionTime = Infinity }) => (ignitionTime <= duration ? ignitionTime : null));
  const targets = items.map((item) => ({
    sources: gaps.flatMap(({ from, to, distance }) => {
      const other = from === item.name ? to : to === item.name ? from : undefined;
      return other === undefined ? [] : [{ index: items.findIndex(({ name }) => name === other), distance }];
    }),
    fluxes: [] as number[],
    byFlux: new Crossing(item.ignitionFlux ?? Infinity),
    byTemperature: new Crossing(item.ignitionTemperature ?? Infinity),
  }));
  const fluxOn = (target: number, time: number): number =>
    sum(targets[target].sources, ({ index, distance }) => {
      const rate = rateOf(items[index], lit[index], time);
      const radius = distance + Math.min(nominalDiameter(rate) / 2, items[index].width / 2, DEEPEST_SOURCE);
      return (items[index].radiativeFraction * rate) / (4 * Math.PI * radius ** 2);
    });
  for (let count = 0; count <= IGNITION_STEPS; count++) {
    const time = count * step;
    targets.forEach(({ fluxes, byFlux, byTemperature }, index) => {
      if ((lit[index] ?? Infinity) <= time) return;
      const { thermalInertia } = items[index];
      byFlux.see(time, fluxOn(index, time));
      if (thermalInertia !== undefined) {
        if (count > 0) fluxes.push(fluxOn(index, time - step / 2));
        let rise = 0;
        for (let ago = 0; ago < count; ago++) rise += memory[ago] * fluxes[count - 1 - ago];
        byTemperature.see(time, ambient + rise / Math.sqrt(Math.PI * thermalInertia));
      }
      lit[index] = byFlux.time ?? byTemperature.time ?? lit[index];
    });
  }
  return lit;
}

export const freeburn = calculation({
  title: 'Fire that spreads from item to item (FREEBURN)',
  source: fpetool('4.2'),
  equations: [
    'q = sum of Xr Q/(4 pi (x + R)^2), where R is the least of 0.5 m, half the width, and the radius of Q at 1100 kW/m2',
    'T_surface - T0 = integral of q(s)/sqrt(t - s) ds/sqrt(pi k rho c)',
  ],
  notes: [
    'An item ignites at the first of the criteria that it has. Items with no gap between them do not see each other.',
    'Surfaces lose no heat and the room returns none. At two radii from the centre of a fire the flux is up to 7 % low.',
  ],
  example:
    '--item name=sofa,fire=fast,width=2,ignition-time=0 ' +
    '--item name=chair,fire=medium,width=0.75,ignition-flux=20 --gap from=sofa,to=chair,distance=0.6 --duration 240',
  inputs: {
    items: list('item', ITEM, 'The fuel packages'),
    gaps: list('gap', GAP, 'The pairs that see each other', { default: [], most: 190 }),
    ...AMBIENT,
    ...SPAN,
  },
  results: {
    ignitions: rows({ name: label('The item'), time: possibly('s', 'When it ignites') }, 'The items'),
    history: rows({ ...TIME, ...RATE, massLossRate: result('kg/s', 'Rate of mass loss') }, 'The whole fire, which other calculations take'),
  },
  check({ items, gaps, ambientTemperature, ...span }, demand) {
    const names = items.map(({ name }) => name);
    items.forEach(({ name, ignitionTime, ignitionFlux, ignitionTemperature, thermalInertia }, index) => {
      const at = (key: string) => ['items', index, key];
      demand(names.indexOf(name) === index, at('name'), 'is that of an earlier item');
      demand(
        (ignitionTime ?? ignitionFlux ?? ignitionTemperature) !== undefined,
        ['items', index],
        'needs a time, flux or temperature of ignition',
      );
      demand(
        (ignitionTemperature === undefined) === (thermalInertia === undefined),
        at('thermalInertia'),
        'and the temperature of ignition go together',
      );
      demand((ignitionTemperature ?? Infinity) > ambientTemperature, at('ignitionTemperature'), 'must be above {ambientTemperature}');
    });
    demand(
      items.some(({ ignitionTime }) => ignitionTime !== undefined),
      'items',
      'must include one with a time of ignition',
    );
    const pairs = gaps.map(({ from, to }) => JSON.stringify([from, to].sort()));
    gaps.forEach((gap, index) => {
      for (const end of ['from', 'to'] as const) demand(names.includes(gap[end]), ['gaps', index, end], 'is not the name of an item');
      demand(
        gap.from !== gap.to && pairs.indexOf(pairs[index]) === index,
        ['gaps', index],
        'must join two items that no earlier one joins',
      );
    });
    checkSpan(span, demand);
  },
  ranges: {},
  compute({ items, gaps, ambientTemperature, ...span }) {
    const lit = findIgnitions(items, gaps, span.duration, ambientTemperature);
    const history = rowTimes(span).map((time) => {
      const burning = items.map((item, index) => ({ rate: rateOf(item, lit[index], time), heat: item.heatOfCombustion }));
      return { time, heatReleaseRate: sum(burning, ({ rate }) => rate), massLossRate: sum(burning, ({ rate, heat }) => rate / heat) };
    });
    return { ignitions: items.map(({ name }, index) => ({ name, time: lit[index] })), history };
  },
});
