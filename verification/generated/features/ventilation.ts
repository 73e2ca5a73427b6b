// Ducts, fans and leaks.
import type { Values } from '../input.ts';
import { ANY_SIDE, NoRoom, type Patch } from '../places.ts';
import type { Feature, Site } from '../site.ts';

/** A node at a new grille, or without a patch in the ambient air. */
function end(site: Site, DUCT_ID: string, patch?: Patch): string {
  const place = patch ? { VENT_ID: site.define('VENT', { XB: patch.XB, SURF_ID: 'HVAC' }) } : { AMBIENT: true, XYZ: site.places.point() };
  return site.define('HVAC', { TYPE_ID: 'NODE', DUCT_ID, ...place });
}

function duct(site: Site, ID: string, NODE_ID: readonly string[], area: number, values: Values): void {
  const { dice } = site;
  const size = Number(Math.sqrt(area).toPrecision(3));
  const section = dice.pick([
    { AREA: Number(area.toPrecision(3)) },
    { DIAMETER: size },
    { AREA: size * size, PERIMETER: 4 * size },
    { AREA: size * size, SQUARE: true, ROUND: false },
  ]);
  const losses = {
    LOSS: [dice.between(1, 5), dice.between(1, 5)],
    ...dice.some({ ROUGHNESS: 0.001 }),
    RAMP_LOSS: dice.chance(0.15)
      ? site.ramp([
          [site.time(0), 1],
          [site.time(1), 3],
        ])
      : undefined,
  };
  site.add('HVAC', { TYPE_ID: 'DUCT', ID, NODE_ID, LENGTH: dice.between(0.5, 2), ...section, ...losses, ...values });
  site.measure('bulk', { QUANTITY: dice.pick(['DUCT VOLUME FLOW', 'DUCT MASS FLOW', 'DUCT VELOCITY']), DUCT_ID: ID });
}

/** What moves about this many m3/s along a duct. */
function drive(site: Site, flow: number): Values {
  const { dice } = site;
  const fan = (values: Values): Values => ({
    FAN_ID: site.define('HVAC', { TYPE_ID: 'FAN', ...values }),
    ...dice.some({ REVERSE: true }, 0.15),
    ...site.switching(),
  });
  const drives = [
    () => ({ VOLUME_FLOW: flow, ...site.growth('TAU_VF', 'RAMP_ID') }),
    () => ({ MASS_FLOW: flow, ...site.growth('TAU_VF', 'RAMP_ID') }),
    () => fan({ VOLUME_FLOW: flow, ...dice.some({ TAU_FAN: 0.2 }, 0.6) }),
    () => fan({ MAX_FLOW: flow, MAX_PRESSURE: dice.between(50, 300), ...dice.some({ TAU_FAN: 0.2, LOSS: 2 }, 0.5) }),
    () =>
      fan({
        RAMP_ID: site.ramp([
          [-flow, 150],
          [0, 100],
          [flow, 0],
          [2 * flow, -150],
        ]),
      }),
  ];
  return dice.pick(drives)();
}

const flowThrough = (site: Site, patch: Patch): number => Number((site.speed(patch) * patch.area).toPrecision(3));

export const VENTILATION: readonly Feature[] = [
  {
    name: 'fan',
    drives: true,
    weight: 1.5,
    build(site) {
      const { dice, places } = site;
      const ID = site.newId();
      const grille = places.patch(ANY_SIDE, 3, 2);
      const flow = flowThrough(site, grille);
      const ends = [end(site, ID, grille), end(site, ID, dice.chance(0.5) ? places.patch(ANY_SIDE, 3, 2) : undefined)];
      duct(site, ID, dice.shuffle(ends), flow / 3, drive(site, flow));
      site.measureOver('bulk', grille, 'NORMAL VELOCITY');
      site.add('MISC', dice.some({ HVAC_LOCAL_PRESSURE: false, HVAC_PRES_RELAX: 0.5 }, 0.15));
    },
  },
  {
    name: 'air coil',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const ID = site.newId();
      const outlet = places.patch(ANY_SIDE, 3, 2);
      const flow = flowThrough(site, outlet);
      const coolant = { COOLANT_MASS_FLOW: flow, COOLANT_SPECIFIC_HEAT: 4.2, COOLANT_TEMPERATURE: dice.between(0, 90), EFFICIENCY: 0.7 };
      const fixed = { FIXED_Q: Number((flow * dice.between(-15, 60)).toPrecision(3)), ...dice.some({ TAU_AC: 0.4 }) };
      const AIRCOIL_ID = site.define('HVAC', { TYPE_ID: 'AIRCOIL', ...dice.pick([coolant, fixed]) });
      const ends = [end(site, ID, places.patch(ANY_SIDE, 3, 2)), end(site, ID, outlet)];
      duct(site, ID, ends, flow / 3, { VOLUME_FLOW: flow, TAU_VF: 0.05, AIRCOIL_ID, ...site.switching(0.2) });
      site.measure('bulk', { QUANTITY: 'AIRCOIL HEAT EXCHANGE', DUCT_ID: ID });
      site.measure('bulk', { QUANTITY: 'NODE TEMPERATURE', NODE_ID: ends[1] });
    },
  },
  {
    name: 'filter',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const SPEC_ID = site.define('SPEC', { MW: 29, MASS_FRACTION_0: 0.01 });
      const inlet = places.patch(ANY_SIDE, 3, 2);
      const flow = flowThrough(site, inlet);
      const ducts = [site.newId(), site.newId()];
      const clogging = dice.some({ LOADING: 0.001, LOADING_MULTIPLIER: 100 }, 0.5);
      const FILTER_ID = site.define('HVAC', {
        TYPE_ID: 'FILTER',
        SPEC_ID,
        EFFICIENCY: dice.between(0.3, 1),
        CLEAN_LOSS: 2,
        LOSS: 3,
        ...clogging,
      });
      const middle = site.define('HVAC', { TYPE_ID: 'NODE', DUCT_ID: ducts, XYZ: places.point(), FILTER_ID });
      duct(site, ducts[0], [end(site, ducts[0], inlet), middle], flow / 3, drive(site, flow));
      duct(site, ducts[1], [middle, end(site, ducts[1], places.patch(ANY_SIDE, 3, 2))], flow / 3, {});
      site.measure('bulk', { QUANTITY: 'FILTER LOADING', NODE_ID: middle, SPEC_ID });
      // What the filter takes is small beside what the flow at the openings brings and takes.
      site.weigh(SPEC_ID, 'local');
    },
  },
  {
    name: 'tee',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const grilles = [places.patch(ANY_SIDE, 3, 2), places.patch(ANY_SIDE, 3, 2)];
      const flow = Math.min(...grilles.map((grille) => flowThrough(site, grille)));
      const [trunk, ...branches] = [site.newId(), site.newId(), site.newId()];
      const junction = site.define('HVAC', { TYPE_ID: 'NODE', DUCT_ID: [trunk, ...branches], XYZ: places.point() });
      duct(site, trunk, dice.shuffle([end(site, trunk), junction]), flow / 4, drive(site, flow));
      duct(site, branches[0], [junction, end(site, branches[0], grilles[0])], flow / 6, {});
      const damper = dice.chance(0.6) && { DAMPER: true, ...site.switching(1) };
      duct(site, branches[1], [junction, end(site, branches[1], grilles[1])], flow / 6, { ...damper });
    },
  },
  {
    name: 'crack',
    build(site) {
      const { dice, places } = site;
      const patch = places.patch();
      const vent = ({ XB }: Patch): string => site.define('VENT', { XB, SURF_ID: site.define('SURF', {}) });
      const VENT_ID = vent(patch);
      const VENT2_ID = dice.chance(0.7) ? 'AMBIENT' : vent(places.patch());
      const law = dice.some({ LEAK_ENTHALPY: true, LEAK_PRESSURE_EXPONENT: 0.6, DISCHARGE_COEFFICIENT: 0.7, LEAK_REFERENCE_PRESSURE: 10 });
      const AREA = Number((0.001 * places.volume).toPrecision(3));
      const DUCT_ID = site.define('HVAC', { TYPE_ID: 'LEAK', VENT_ID, VENT2_ID, AREA, ...law });
      site.measure('local', { QUANTITY: 'DUCT VOLUME FLOW', DUCT_ID });
    },
  },
  {
    name: 'long duct',
    drives: true,
    weight: 0.7,
    build(site) {
      const { places } = site;
      if (site.has('HVAC')) throw new NoRoom();
      const SPEC_ID = site.gas('ARGON');
      const ID = site.newId();
      const inlet = places.patch(ANY_SIDE, 3, 2);
      const flow = flowThrough(site, inlet);
      site.add('INIT', { XB: places.domain, SPEC_ID, MASS_FRACTION: 0.1 });
      const ends = [end(site, ID), end(site, ID, inlet)];
      duct(site, ID, site.dice.shuffle(ends), flow / 2, { VOLUME_FLOW: flow, TAU_VF: 0.05, N_CELLS: 20 });
      site.measure('local', { QUANTITY: 'DUCT CELL MASS FRACTION', DUCT_ID: ID, CELL_L: 0.33, SPEC_ID });
      site.weigh(SPEC_ID);
    },
  },
];
