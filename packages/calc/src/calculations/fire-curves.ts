// Design fires: by formula, by points, and the growth rates of stored goods.
import { type FirePoint, GROWTH_CLASSES, growthConstant } from '../physics/fires.ts';
import { findRoot, rowTimes, sum } from '../physics/numerics.ts';
import { calculation } from '../table/calculation.ts';
import { amount, choice, fire, label, list, positive, possibly, result, rows, share, type Values } from '../table/fields.ts';
import { checkSpan, fpetool, RATE, SPAN, TIME } from './common.ts';

const HISTORY = {
  history: rows({ ...TIME, ...RATE, massLossRate: result('kg/s', 'Rate of mass loss') }, 'The fire, which other calculations take'),
};
const TOTALS = {
  peakRate: result('kW', 'Greatest heat release rate'),
  energy: result('MJ', 'Heat released'),
  mass: result('kg', 'Fuel burnt'),
};

const CURVE = {
  growth: choice(['slow', 'medium', 'fast', 'ultrafast', 'power', 'exponential', 'none'], 'A class of t-squared growth, or a law'),
  growthConstant: positive('kW/s^n', 'a, for the power law', { optional: true }),
  growthExponent: positive('', 'n, for the power law', { default: 2, max: 10 }),
  growthRate: positive('1/s', 'b, for the exponential law', { optional: true }),
  initialRate: positive('kW', 'Q0, for the exponential law', { default: 0.1 }),
  growthTime: positive('s', 'Growth ends after this time', { optional: true }),
  peakRate: positive('kW', 'Growth ends at this rate', { optional: true }),
  growthConditions: positive('', 'How many of those two must be met', { default: 1, whole: true, max: 2 }),
  steadyTime: amount('s', 'Steady burning ends after this time', { optional: true }),
  steadyShare: share('Steady burning ends when this share of the fuel has burnt', { optional: true }),
  decay: choice(['power', 'exponential', 'none'], 'The law of decay', { default: 'none' }),
  decayConstant: positive('kW/s^n', 'a, for the power law (default: that of growth)', { optional: true }),
  decayExponent: positive('', 'n, for the power law (default: that of growth)', { optional: true, max: 10 }),
  decayRate: positive('1/s', 'b, for the exponential law (default: that of growth)', { optional: true }),
  decayTime: positive('s', 'Decay ends after this time', { optional: true }),
  finalRate: positive('kW', 'Decay ends at this rate', { optional: true }),
  finalShare: share('Decay ends when this share of the fuel has burnt', { optional: true }),
  decayConditions: positive('', 'How many of those three must be met', { default: 1, whole: true, max: 3 }),
  fuelMass: positive('kg', 'The fire goes out when this has burnt', { optional: true }),
  heatOfCombustion: positive('kJ/kg', 'Effective heat of combustion', { default: 20_000 }),
  ...SPAN,
};

type Curve = Values<typeof CURVE>;

/** kW and kJ against the time since a phase began, and the time at which it has a rate. */
interface Law {
  rate(time: number): number;
  energy(time: number): number;
  timeAt(rate: number): number;
}

/** a (start + direction t)^n */
function powerLaw(constant: number, exponent: number, startRate: number, direction: 1 | -1): Law {
  const age = (rate: number): number => (rate / constant) ** (1 / exponent);
  const ageAt = (time: number): number => Math.max(age(startRate) + direction * time, 0);
  return {
    rate: (time) => constant * ageAt(time) ** exponent,
    energy: (time) => (direction * constant * (ageAt(time) ** (exponent + 1) - ageAt(0) ** (exponent + 1))) / (exponent + 1),
    timeAt: (rate) => direction * (age(rate) - age(startRate)),
  };
}

const exponentialLaw = (startRate: number, growth: number): Law => ({
  rate: (time) => startRate * Math.exp(growth * time),
  energy: (time) => (startRate * Math.expm1(growth * time)) / growth,
  timeAt: (rate) => Math.log(rate / startRate) / growth,
});

const steadyLaw = (rate: number): Law => ({ rate: () => rate, energy: (time) => rate * time, timeAt: () => 0 });

const constantOf = ({ growth, growthConstant: given }: Curve): number | undefined =>
  Object.hasOwn(GROWTH_CLASSES, growth) ? growthConstant(growth as keyof typeof GROWTH_CLASSES) : given;

function phasesOf(curve: Curve): { law: Law; start: number; end: number }[] {
  const fuel = (curve.fuelMass ?? Infinity) * curve.heatOfCombustion;
  const phases: { law: Law; start: number; end: number }[] = [];
  let start = 0;
  let spent = 0;
  /** Ends the phase when enough of its conditions are met, or else with the fuel or the run. Gives its last rate. */
  const add = (law: Law, needed: number, ends: { time?: number; rate?: number; share?: number }): number => {
    const left = curve.duration - start;
    const timeToBurn = (part: number): number => findRoot((time) => Math.min((spent + law.energy(time)) / fuel, 2) - part, 0, left);
    const times = [ends.time, ends.rate && law.timeAt(ends.rate), ends.share && timeToBurn(ends.share)].filter(
      (time) => time !== undefined,
    );
    const length = Math.max(Math.min(times.sort((a, b) => a - b)[needed - 1] ?? left, timeToBurn(1 - 1e-12)), 0);
    if (length > 0) phases.push({ law, start, end: length === left ? curve.duration : start + length });
    [start, spent] = [start + length, spent + law.energy(length)];
    return law.rate(length);
  };
  const { growth, growthExponent, growthRate, decay } = curve;
  let peak = curve.peakRate!;
  if (growth !== 'none') {
    const law =
      growth === 'exponential' ? exponentialLaw(curve.initialRate, growthRate!) : powerLaw(constantOf(curve)!, growthExponent, 0, 1);
    peak = add(law, curve.growthConditions, { time: curve.growthTime, rate: curve.peakRate });
  }
  if (peak === 0) return phases;
  const hasPlateau = (curve.steadyTime ?? curve.steadyShare) !== undefined;
  if (hasPlateau || decay === 'none') add(steadyLaw(peak), 1, { time: curve.steadyTime, share: curve.steadyShare });
  if (decay === 'none') return phases;
  const law =
    decay === 'power'
      ? powerLaw(curve.decayConstant ?? constantOf(curve)!, curve.decayExponent ?? growthExponent, peak, -1)
      : exponentialLaw(peak, -(curve.decayRate ?? growthRate!));
  add(law, curve.decayConditions, { time: curve.decayTime, rate: curve.finalRate, share: curve.finalShare });
  return phases;
}

export const fireCurve = calculation({
  title: 'Design fire that grows, holds and decays (FORMULA)',
  source: fpetool('4.1'),
  equations: ['growth: Q = a t^n, or Q0 exp(b t)', 'decay: Q = a (t_end - t)^n, or Q_peak exp(-b t)'],
  notes: [
    'The classes reach 1055 kW in 600, 300, 150 and 75 s. For a fuel bed, the peak is its area times its rate for each square metre.',
    'The history has a row at the end of each phase too, and falls to zero when the fire ends.',
  ],
  example: '--growth fast --peak-rate 2MW --fuel-mass 40 --steady-share 70% --decay power --duration 12min --interval 1min',
  inputs: CURVE,
  results: { ...TOTALS, endTime: possibly('s', 'When the fire ends'), ...HISTORY },
  check(curve, demand) {
    const given = (...keys: (keyof Curve)[]): number => keys.filter((key) => curve[key] !== undefined).length;
    const only = (holds: boolean, needs: string, ...keys: (keyof Curve)[]): void =>
      keys.forEach((key) => demand(holds || curve[key] === undefined, key, `needs ${needs}`));
    const { growth, decay } = curve;
    demand((growth === 'power') === (given('growthConstant') === 1), 'growthConstant', 'goes with {growth} power');
    demand((growth === 'exponential') === (given('growthRate') === 1), 'growthRate', 'goes with {growth} exponential');
    demand(growth === 'power' || curve.growthExponent === 2, 'growthExponent', 'needs {growth} power');
    demand(growth !== 'none' || given('peakRate') === 1, 'peakRate', 'is needed where there is no growth');
    only(growth !== 'none', 'a {growth} other than none', 'growthTime');
    only(given('fuelMass') === 1, '{fuelMass}', 'steadyShare', 'finalShare');
    only(given('growthTime', 'peakRate') > 0, 'an end to growth: {peakRate} or {growthTime}', 'steadyTime', 'steadyShare');
    demand(decay === 'none' || given('growthTime', 'peakRate') > 0, 'decay', 'needs an end to growth: {peakRate} or {growthTime}');
    only(decay === 'power', '{decay} power', 'decayConstant', 'decayExponent');
    only(decay === 'exponential', '{decay} exponential', 'decayRate');
    only(decay !== 'none', '{decay}', 'decayTime', 'finalRate', 'finalShare');
    demand(decay !== 'power' || (curve.decayConstant ?? constantOf(curve)) !== undefined, 'decayConstant', 'is missing');
    demand(decay !== 'exponential' || given('decayRate', 'growthRate') > 0, 'decayRate', 'is missing');
    demand(curve.growthConditions <= Math.max(given('growthTime', 'peakRate'), 1), 'growthConditions', 'is more than are given');
    demand(
      curve.decayConditions <= Math.max(given('decayTime', 'finalRate', 'finalShare'), 1),
      'decayConditions',
      'is more than are given',
    );
    checkSpan(curve, demand);
  },
  ranges: {},
  compute(curve) {
    const phases = phasesOf(curve).map(({ law, start, end }) => {
      const dies = law.rate(end - start) === 0 ? law.timeAt(0) : Infinity;
      return { law, start, end: Math.min(end, start + dies) };
    });
    const last = phases.at(-1)?.end ?? 0;
    const row = (time: number, heatReleaseRate: number) => ({
      time,
      heatReleaseRate,
      massLossRate: heatReleaseRate / curve.heatOfCombustion,
    });
    const times = [...new Set([...rowTimes(curve).filter((time) => time <= last), ...phases.map(({ end }) => end)])].sort((a, b) => a - b);
    const history = times.map((time) => {
      const phase = phases.find(({ end }) => time <= end);
      return row(time, phase?.law.rate(time - phase.start) ?? 0);
    });
    const endTime = last < curve.duration ? last : null;
    if (endTime !== null && history.at(-1)!.heatReleaseRate > 1e-9) history.push(row(last, 0));
    const energy = sum(phases, ({ law, start, end }) => law.energy(end - start));
    return { peakRate: peakOf(history), energy: energy / 1000, mass: energy / curve.heatOfCombustion, endTime, history };
  },
});

const peakOf = (points: readonly FirePoint[]): number => points.reduce((peak, point) => Math.max(peak, point.heatReleaseRate), 0);

/** kJ/kg */
const PLASTIC = 32_600;
const CELLULOSE = 16_300;

export const fireTable = calculation({
  title: 'Fire from measured points (MYFIRE and LOOK-EDIT)',
  source: fpetool('4.3 and 4.4'),
  equations: ['Q = m Hc', 'Hc = 32.6 (1 - f) + 16.3 f, in kJ/g, where f is the cellulosic share of the fuel'],
  notes: ['It completes each point, and totals the fire. A plastic that is rich in chlorine gives less heat than this blend.'],
  example:
    '--point time=0,mass-loss-rate=0 --point time=2min,mass-loss-rate=50g/s --point time=5min,mass-loss-rate=0 --cellulosic-share 60%',
  inputs: {
    fire: fire('Points of heat release, or a file of them', { optional: true }),
    points: list(
      'point',
      {
        time: amount('s', 'From ignition'),
        heatReleaseRate: amount('kW', 'Q', { optional: true }),
        massLossRate: amount('kg/s', 'm', { optional: true }),
        heatOfCombustion: positive('kJ/kg', 'Hc at this point', { optional: true }),
      },
      'Points with either rate or both, in place of the fire',
      { default: [], most: 1500 },
    ),
    heatOfCombustion: positive('kJ/kg', 'Hc, for points that have one rate', { optional: true }),
    cellulosicShare: share('f, where no heat of combustion is given', { default: 0.5 }),
  },
  results: { ...TOTALS, ...HISTORY },
  check({ fire, points }, demand) {
    demand((fire === undefined) !== (points.length === 0), 'fire', 'or {points} is needed, but not both');
    demand(fire === undefined || Array.isArray(fire), 'fire', 'must be points here; the curve of a formula has its own calculation');
    points.forEach(({ time, heatReleaseRate, massLossRate, heatOfCombustion }, index) => {
      const count = [heatReleaseRate, massLossRate].filter((rate) => rate !== undefined).length;
      demand(count > 0, ['points', index], 'needs a rate of heat release or of mass loss');
      demand(count < 2 || heatOfCombustion === undefined, ['points', index, 'heatOfCombustion'], 'follows from the two rates');
      demand(index === 0 || time >= points[index - 1].time, ['points', index, 'time'], 'must not be earlier than the one before');
    });
  },
  ranges: {},
  compute({ fire, points, cellulosicShare, heatOfCombustion: usual = PLASTIC + cellulosicShare * (CELLULOSE - PLASTIC) }) {
    const history = ((fire ?? points) as typeof points).map(({ time, heatReleaseRate, massLossRate, heatOfCombustion = usual }) => ({
      time,
      heatReleaseRate: heatReleaseRate ?? massLossRate! * heatOfCombustion,
      massLossRate: massLossRate ?? heatReleaseRate! / heatOfCombustion,
    }));
    const total = (key: 'heatReleaseRate' | 'massLossRate'): number =>
      history.slice(1).reduce((area, row, index) => area + ((row.time - history[index].time) * (row[key] + history[index][key])) / 2, 0);
    return { peakRate: peakOf(history), energy: total('heatReleaseRate') / 1000, mass: total('massLossRate'), history };
  },
});

/** Seconds to 1 MW: the least that was measured, and the most if it differs. */
const STORED_GOODS: readonly (readonly [fuel: string, shortest: number, longest?: number])[] = [
  ['wood pallets, 0.46 m high', 160, 320],
  ['wood pallets, 1.5 m high', 95, 190],
  ['wood pallets, 3 m high', 80, 120],
  ['wood pallets, 4.9 m high', 75, 120],
  ['full mail bags, 1.5 m high', 190],
  ['cartons with compartments, 4.6 m high', 60],
  ['upright rolls of paper, 6.1 m high', 17, 27],
  ['garments on a rack, 3.7 m high', 22, 43],
  ['ordinary goods on racks, 4.6 to 9.1 m high', 40, 270],
  ['paper packed tight in cartons on racks, 6.1 m high', 470],
  ['full polyethylene letter trays, 1.5 m high', 190],
  ['polyethylene bins in cartons, 4.6 m high', 55],
  ['glass-fibre polyester shower stalls in cartons, 4.6 m high', 85],
  ['polyethylene bottles in cartons, 4.6 m high', 75, 85],
  ['polyethylene pallets, 0.9 m high', 150],
  ['polyethylene pallets, 1.8 to 2.4 m high', 32, 56],
  ['one polyurethane mattress, lying flat', 120],
  ['rigid polyurethane foam board, 4.6 m high', 8],
  ['polystyrene jars in cartons with compartments, 4.6 m high', 55],
  ['nested polystyrene tubs in cartons, 4.3 m high', 110],
  ['polystyrene toy parts in cartons, 4.6 m high', 120],
  ['rigid polystyrene foam board, 4.3 m high', 7],
  ['rolls of polypropylene and polyethylene film, 4.3 m high', 40],
  ['spirits in barrels, 6.1 m high', 25, 40],
];

export const growthRates = calculation({
  title: 'Growth rates of fires in stored goods (RATES)',
  source: `${fpetool('4.5')}, which does not print its list. The times are the NFPA Fire Protection Handbook's, from a secondary copy`,
  equations: ['a = 1000 kW/t^2, for Q = a t^2'],
  notes: ['Goods that are only similar may burn otherwise. Check a value against the handbook before a design rests on it.'],
  example: '',
  inputs: {},
  results: {
    fuels: rows(
      {
        fuel: label('The goods'),
        shortestTime: result('s', 'Least time to 1 MW'),
        longestTime: result('s', 'Greatest time to 1 MW'),
        growthConstant: result('kW/s2', 'a, for the least time'),
      },
      'The list',
    ),
  },
  ranges: {},
  compute: () => ({
    fuels: STORED_GOODS.map(([fuel, shortestTime, longestTime = shortestTime]) => ({
      fuel,
      shortestTime,
      longestTime,
      growthConstant: 1000 / shortestTime ** 2,
    })),
  }),
});
