// Fires and heat sources of a given size.
import { ANY_SIDE, FLOOR, NoRoom } from '../places.ts';
import type { Feature } from '../site.ts';
import { inertLayer } from './materials.ts';

export const FIRES: readonly Feature[] = [
  {
    name: 'burner',
    drives: true,
    weight: 2,
    build(site) {
      const { dice, places } = site;
      site.fuel();
      const patch = places.patch(dice.pick([FLOOR, FLOOR, ANY_SIDE]));
      const heat = site.heat(patch);
      const size = dice.chance(0.7) ? { HRRPUA: heat } : { MLRPUA: Number((heat / 45_000).toPrecision(3)) };
      const rest = dice.some({ TMP_FRONT: dice.between(50, 300), BURN_DURATION: 0.61 * site.duration, AREA_MULTIPLIER: 1.4 }, 0.2);
      site.cover(patch, { ...size, ...site.growth('TAU_Q', 'RAMP_Q'), ...rest }, site.switching());
      site.measureOver('given', patch, 'BURNING RATE');
    },
  },
  {
    name: 'burning block',
    drives: true,
    build(site) {
      const { dice, places } = site;
      site.fuel();
      const block = places.block();
      const top = places.face(block, 3);
      const fire = site.define('SURF', { HRRPUA: site.heat(top) / 2, ...site.growth('TAU_Q', 'RAMP_Q') });
      const sides = ['INERT', 'INERT', 'INERT', 'INERT', 'INERT', fire].with(dice.integer(0, 1), fire);
      const faces = dice.pick([{ SURF_ID: fire }, { SURF_IDS: [fire, 'INERT', 'INERT'] }, { SURF_ID6: sides }, undefined]);
      const OBST_ID = site.define('OBST', { XB: block.XB, ...faces, ...site.switching(0.4) });
      if (!faces) site.add('VENT', { XB: top.XB, SURF_ID: fire, ...dice.some({ OBST_ID, IOR: 3 }, 0.5) });
      site.measureAll('given', 'BURNING RATE', 'SURFACE INTEGRAL', { SURF_ID: fire });
    },
  },
  {
    name: 'burning sheet',
    drives: true,
    weight: 0.5,
    build(site) {
      const { places } = site;
      site.fuel();
      const sheet = places.sheet(2);
      const top = places.face(sheet, 3);
      site.add('OBST', { XB: sheet.XB });
      site.cover(top, { HRRPUA: site.heat(top), TAU_Q: 0.1 }, { IOR: 3 });
      site.measureOver('given', top, 'BURNING RATE');
    },
  },
  {
    name: 'spreading fire',
    drives: true,
    build(site) {
      const { dice, grid, places } = site;
      if (grid.cylindrical) throw new NoRoom();
      site.fuel();
      const patch = places.patch(FLOOR, 4, 3);
      const width = Math.sqrt(patch.area);
      const spread = { XYZ: patch.XYZ, SPREAD_RATE: Number(((width / site.duration) * dice.between(0.7, 2)).toPrecision(3)) };
      const onVent = dice.chance(0.6);
      const vent = { ...(onVent && { ...spread, ...(!grid.flat && dice.some({ RADIUS: Number((0.53 * width).toPrecision(3)) })) }) };
      site.cover(
        patch,
        { HRRPUA: site.heat(patch), ...site.growth('TAU_Q', 'RAMP_Q'), ...(!onVent && spread) },
        { ...vent, ...site.switching() },
      );
      site.measureOver('given', patch, 'BURNING RATE');
    },
  },
  {
    name: 'ignition',
    drives: true,
    build(site) {
      const { dice } = site;
      site.fuel();
      site.radiate();
      const patch = site.places.patch();
      const layer = { MATL_ID: inertLayer(site, 'light'), THICKNESS: 0.01, EXTERNAL_FLUX: dice.between(30, 60) };
      const rest = dice.some({ HEAT_OF_VAPORIZATION: 500, BURN_DURATION: 0.4 * site.duration, EXTINCTION_TEMPERATURE: 50 }, 0.3);
      site.cover(patch, { ...layer, HRRPUA: site.heat(patch), IGNITION_TEMPERATURE: dice.between(100, 200), TAU_Q: 0.2, ...rest });
      site.measureOver('bulk', patch, 'BURNING RATE');
      site.measureAt('bulk', patch, 'WALL TEMPERATURE');
    },
  },
  {
    name: 'heat source',
    drives: true,
    build(site) {
      const { dice, places } = site;
      const RAMP_Q = dice.chance(0.5) ? site.history() : undefined;
      const source = { XB: places.roughBox(places.cells(2, 3)), HRRPUV: dice.between(30, 200), RAMP_Q };
      site.add('INIT', { ...source, ...dice.some({ RADIATIVE_FRACTION: 0.3 }, 0.2), ...site.switching(0.1) });
      site.measureAll('given', 'HRRPUV', 'VOLUME INTEGRAL');
    },
  },
];
