import { atMost } from '../../runner/index.ts';
import type { Study } from '../../runner/index.ts';
import { Grid } from '../shared/grid.ts';
import { largest } from '../shared/mathematics.ts';
import { frames, guide, lines, plain, sides, statistic } from '../shared/records.ts';

const FAN = `&SURF ID='FAN', VEL=-1, TAU_V=0.1 /
  ${sides('XMIN', 'FAN')}
  ${sides('XMAX', 'OPEN')}`;

export const divergence: Study = {
  id: 'divergence',
  title: 'Divergence with obstructions that come and go',
  about: 'Air at one temperature is blown through a duct of two meshes, in which a block vanishes and a thin plate appears.',
  source: guide('Checking the divergence constraint'),
  async perform(lab) {
    const grid = Grid.of([20, 10, 10], [0, 2, 0, 1, 0, 1], { parts: [2, 1, 1] });
    const results = await lab.run(
      'duct',
      `${grid.records}
      &TIME T_END=3, DT=0.05 /
      ${plain('', 'VLES')}
      ${FAN}
      &OBST XB=0.8,1.2,0.2,0.6,0,0.6, DEVC_ID='vanish' /
      &OBST XB=1.5,1.5,0,0.7,0.3,1, DEVC_ID='appear' /
      &DEVC ID='vanish', XYZ=0.1,0.1,0.1, QUANTITY='TIME', SETPOINT=1, INITIAL_STATE=T /
      &DEVC ID='appear', XYZ=0.1,0.1,0.1, QUANTITY='TIME', SETPOINT=2 /
      ${frames(1000)}
      ${lines(['MIN', 'MAX'], (kind) => statistic(kind, grid.box, 'DIVERGENCE', kind))}`,
    );
    const devices = results.sheet('devc');
    const most = devices.column('MAX');
    const points = devices.points('MIN').map(([time, least], row) => [time, largest([least, most[row]])] as const);
    const grounds = `In an isothermal gas the pressure is solved to round-off, which leaves about 1e-13 of a cell's volume in a step. The
      guide allows FDS 1e-10 1/s, on one mesh whose walls leak.`;
    return {
      checks: [atMost('Largest divergence in any step', largest(points.map(([, value]) => value)), 1e-10, grounds, '1/s')],
      charts: [
        {
          title: 'Largest divergence',
          x: { label: 'Time (s)' },
          y: { label: '1/s', logarithmic: true },
          series: [{ name: 'Computed', points }],
        },
      ],
    };
  },
};

export const overlaps: Study = {
  id: 'overlaps',
  title: 'Overlapping and embedded meshes',
  about:
    'Air is blown past a block, through a fine mesh inside a coarse one, which overlaps a third. What enters must leave, in every step.',
  source: guide('Randomly Overlapping Meshes'),
  async perform(lab) {
    const flow = (id: string, x: number): string => statistic(id, [x, x, 0, 0.1, 0, 1], 'U-VELOCITY', 'AREA INTEGRAL');
    const results = await lab.run(
      'duct',
      `&MESH IJK=24,1,24, XB=0.4,1,0,0.1,0.2,0.8 /
      &MESH IJK=32,1,20, XB=0,1.6,0,0.1,0,1 /
      &MESH IJK=16,1,10, XB=1.4,3,0,0.1,0,1 /
      &TIME T_END=3 /
      &RADI RADIATION=F /
      ${FAN}
      &OBST XB=0.6,0.8,0,0.1,0.4,0.6 /
      ${frames(1000)}
      ${flow('in', 0.1)}
      ${flow('out', 2.9)}`,
    );
    const devices = results.sheet('devc');
    const entering = devices.column('in');
    const gap = largest(devices.column('out').map((leaving, row) => leaving - entering[row])) / 0.1;
    return {
      checks: [
        atMost(
          'Flow out less flow in',
          gap,
          0.001,
          "The pressure solver's bound is 0.03 % of the mean flow. The guide has FDS a few % off.",
          '%',
        ),
        atMost('Error of the flow in', Math.abs(entering.at(-1)! / 0.1 - 1), 0.001, 'As above.', '%'),
      ],
    };
  },
};
