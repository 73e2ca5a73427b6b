import { atMost } from '../../runner/index.ts';
import type { Study } from '../../runner/index.ts';
import { profile, rowOf, together } from '../shared/convergence.ts';
import { Grid } from '../shared/grid.ts';
import type { Field, Sample, Triple } from '../shared/grid.ts';
import { inTurn, largest } from '../shared/mathematics.ts';
import { frames, guide, lines, plain, sides, TOLERANCES } from '../shared/records.ts';

const keyOf = (point: Triple): string => String(point.map((place) => Math.round(1e6 * place) + 0));

function fieldOf(samples: readonly Sample[]): Field {
  const values = new Map(samples.map(({ point, value }) => [keyOf(point), value]));
  return (...point) => values.get(keyOf(point)) ?? NaN;
}

/** The largest difference from the field's image, over the largest departure from a base. */
function asymmetry(samples: readonly Sample[], image: Field<Triple>, base = 0): number {
  const field = fieldOf(samples);
  return largest(samples.map(({ point, value }) => value - field(...image(...point)))) / largest(samples.map(({ value }) => value - base));
}

const GROUNDS =
  'What the guide allows FDS at one pair of points in a fire; here it holds for every cell. Rounding errors grow in an unstable flow.';

export const opposedJets: Study = {
  id: 'opposed-jets',
  title: 'Symmetry of six jets',
  about: `Six jets meet in a closed cube of eight meshes, without gravity or noise. The speed must be the same in each
    mirror image, and with
    the axes exchanged.`,
  source: guide('Counter-Flowing Jets'),
  async perform(lab) {
    const [grid, end] = [Grid.of([16, 16, 16], [-0.5, 0.5, -0.5, 0.5, -0.5, 0.5], { parts: [2, 2, 2] }), 2];
    const vents = [0, 1, 2].flatMap((normal) =>
      [-0.5, 0.5].map((side) => [0, 1, 2].map((axis) => (axis === normal ? [side, side] : [-0.125, 0.125]))),
    );
    const results = await lab.run(
      'cube',
      `${grid.records}
      &TIME T_END=${end}, DT=0.02 /
      ${plain('', 'VLES')}
      &SURF ID='WALL', ADIABATIC=T, DEFAULT=T /
      &SURF ID='JET', VEL=-1, TAU_V=0.2, HEAT_TRANSFER_COEFFICIENT=0 /
      ${lines(vents, (box) => `&VENT XB=${box}, SURF_ID='JET' /`)}
      ${frames(1)}
      ${grid.slice('VELOCITY')}`,
    );
    const speeds = grid.read(results, 1, end);
    const mirrored = largest([0, 1, 2].map((axis) => asymmetry(speeds, (...at) => at.with(axis, -at[axis]) as unknown as Triple)));
    const exchanged = largest([asymmetry(speeds, (x, y, z) => [y, x, z]), asymmetry(speeds, (x, y, z) => [z, y, x])]);
    return { checks: [atMost('Mirror images', mirrored, 0.001, GROUNDS), atMost('Axes exchanged', exchanged, 0.001, GROUNDS)] };
  },
};

export const symmetricFire: Study = {
  id: 'symmetric-fire',
  title: 'Symmetry of a fire',
  about: `A fire burns in a pan whose rim has no thickness, in a lined room with a door, with radiation and without noise. The temperature
    must be the same on both sides of the room's middle plane. All angles are swept together: by default they take turns, as in FDS,
    which is enough to tip the flame to one side. The fire is run with the default tolerance of the pressure, whose error is not
    symmetric, and again with the pressure solved to round-off.`,
  source: guide('Fire in a Thin-Walled Pan'),
  async perform(lab) {
    const [grid, end] = [Grid.of([16, 12, 12], [0, 1.6, -0.6, 0.6, 0, 1.2]), 4];
    const rim = ['0.4,0.4,-0.2,0.2', '0.8,0.8,-0.2,0.2', '0.4,0.8,-0.2,-0.2', '0.4,0.8,0.2,0.2'];
    const findings = await inTurn(TOLERANCES, async ({ id, name, pressure }) => {
      const results = await lab.run(
        `room_${id}`,
        `${grid.records}
        &TIME T_END=${end} /
        &MISC NOISE=F /
        ${pressure}
        &RADI ANGLE_INCREMENT=1 /
        &REAC FUEL='PROPANE', SOOT_YIELD=0.02 /
        &MATL ID='STEEL', CONDUCTIVITY=45, SPECIFIC_HEAT=0.46, DENSITY=7850 /
        &SURF ID='SHEET', MATL_ID='STEEL', THICKNESS=0.001, DEFAULT=T /
        &SURF ID='BURNER', HRRPUA=300 /
        &VENT XB=0.4,0.8,-0.2,0.2,0,0, SURF_ID='BURNER' /
        ${lines(rim, (plan) => `&OBST XB=${plan},0,0.2 /`)}
        &VENT XB=1.6,1.6,-0.2,0.2,0,0.8, SURF_ID='OPEN' /
        ${frames(1)}
        ${grid.slice('TEMPERATURE')}`,
      );
      const temperatures = grid.read(results, 1, end);
      const field = fieldOf(temperatures);
      const chart = profile(`Across the flame, ${name}`, 'Temperature (°C)', rowOf(temperatures, 1, [0.55, 0, 0.45]), 1, (x, y, z) =>
        field(x, -y, z),
      );
      return {
        checks: [
          atMost(
            `Mirror image, ${name}`,
            asymmetry(temperatures, (x, y, z) => [x, -y, z], 20),
            0.001,
            GROUNDS,
          ),
        ],
        charts: [{ ...chart, series: [chart.series[0], { ...chart.series[1], name: 'Its mirror image' }] }],
      };
    });
    return together(...findings);
  },
};

export const wedge: Study = {
  id: 'wedge',
  title: 'Axial symmetry',
  about: 'A hot jet rises on a cylindrical mesh. The thickness of the wedge that the input draws must have no effect on it.',
  source: guide('Axial symmetry'),
  async perform(lab) {
    const fields: Sample[][] = [];
    for (const millimetres of [2, 20]) {
      const grid = Grid.of([12, 1, 32], [0, 0.3, 0, millimetres / 1000, 0, 0.8], { cylindrical: true });
      const results = await lab.run(
        `wedge_${millimetres}_mm`,
        `${grid.records}
        &TIME T_END=1.5, DT=0.005 /
        &MISC NOISE=F /
        &SURF ID='JET', VEL=-0.5, TMP_FRONT=400, TAU_V=0.2, TAU_T=0.2 /
        &VENT XB=0,0.075,0,${millimetres / 1000},0,0, SURF_ID='JET' /
        ${sides('XMAX ZMAX', 'OPEN')}
        ${frames(1)}
        ${grid.slice('TEMPERATURE')}`,
      );
      fields.push(grid.read(results, 1, 1.5));
    }
    const gap =
      largest(fields[0].map(({ value }, cell) => value - fields[1][cell].value)) / largest(fields[0].map(({ value }) => value - 20));
    return { checks: [atMost('Wedges of 2 and 20 mm', gap, 0.001, GROUNDS)] };
  },
};
