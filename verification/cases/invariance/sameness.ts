import { readFileSync } from 'node:fs';
import { atMost } from '../../runner/index.ts';
import type { Results, Study } from '../../runner/index.ts';
import { comparison, together } from '../shared/convergence.ts';
import { Grid } from '../shared/grid.ts';
import type { Triple } from '../shared/grid.ts';
import { inTurn, largest } from '../shared/mathematics.ts';
import { device, frames, guide, TOLERANCES } from '../shared/records.ts';

const room = (parts: Triple, more = ''): string =>
  `${Grid.of([24, 12, 12], [0, 3.6, 0, 1.8, 0, 1.8], { parts }).records}
  &TIME T_END=3 /
  &REAC FUEL='PROPANE', SOOT_YIELD=0.02 /
  &SURF ID='BURNER', HRRPUA=800, TAU_Q=0.3 /
  &VENT XB=0.6,0.9,0.75,1.05,0,0, SURF_ID='BURNER' /
  &OBST XB=2.4,2.55,0,1.8,1.2,1.8 /
  &VENT DB='XMAX', SURF_ID='OPEN' /
  ${frames(30, 'DT_RESTART=100')}
  ${device('ceiling', [1.3, 0.95, 1.7], 'TEMPERATURE')}
  ${device('floor', [1.3, 0.95, 0], 'INCIDENT HEAT FLUX', 'IOR=3')}
  ${device('layer', [1.3, 1.3, 0.95, 0.95, 0, 1.8], 'LAYER HEIGHT')}
  ${more}`;

const rowsOf = (results: Results): string[] =>
  ['_devc.csv', '_hrr.csv'].flatMap((file) => readFileSync(results.path(file), 'utf8').split('\n'));

function differingRows(one: Results, other: Results): number {
  const [rows, others] = [rowsOf(one), rowsOf(other)];
  return rows.filter((row, index) => row !== others[index]).length + Math.max(others.length - rows.length, 0);
}

export const sameness: Study = {
  id: 'sameness',
  title: 'Threads, processes, a restart, and a hole that never opens',
  about: `A room fire on four meshes is run on one thread, on three, on two processes, with a restart, and with a hole whose
    device never trips. The device
    and heat release files must be the same to all 15 figures.`,
  source: guide('OpenMP Thread Checking", "The Restart Feature" and "Spurious Obstruction Effects'),
  async perform(lab) {
    const input = room([2, 1, 2]);
    const base = await lab.run('one_thread', input, { options: ['--threads', '1'] });
    const threads = await lab.run('three_threads', input, { options: ['--threads', '3'] });
    const processes = await lab.run('two_processes', input, { options: ['--processes', '2'] });
    const restarted = await lab.run('restarted', input, { pauseAfter: 41 });
    const hole = await lab.run(
      'closed_hole',
      room(
        [2, 1, 2],
        `&DEVC ID='never', XYZ=1,1,1, QUANTITY='TIME', SETPOINT=1000 /
        &HOLE XB=2.3,2.6,0.6,1.2,1.35,1.65, DEVC_ID='never' /`,
      ),
    );
    const grounds = 'The results are promised to be the same to the bit.';
    const histories = {
      name: 'Three threads',
      found: threads.sheet('devc').points('ceiling'),
      exact: base.sheet('devc').points('ceiling'),
    };
    return {
      checks: [
        atMost('Rows that differ, three threads', differingRows(base, threads), 0, grounds),
        atMost('Rows that differ, two processes', differingRows(base, processes), 0, grounds),
        atMost('Rows that differ, restarted', differingRows(base, restarted), 0, grounds),
        atMost('Rows that differ, closed hole', differingRows(base, hole), 0, 'A hole that stays shut leaves the same walls.'),
      ],
      charts: [comparison('Under the ceiling', 'Time (s)', '°C', [histories], 'One thread')],
    };
  },
};

export const seams: Study = {
  id: 'seams',
  title: 'A fire on one mesh and on eight',
  about: `The same room fire, without noise or radiation and with a fixed step, is run on one mesh and on eight, whose seams cut the flame,
    the ceiling jet and the line of a layer device. Seams between cells of one size should leave no trace. The pair is run with the
    default tolerance of the pressure, whose error differs with the meshes, and again with the pressure solved to round-off.`,
  source: guide('Multi-Mesh Layer Height Calculation'),
  async perform(lab) {
    const grounds = 'What the guide allows FDS between the two sides of a symmetric fire, on one mesh.';
    const findings = await inTurn(TOLERANCES, async ({ id, name, pressure }) => {
      const inputOf = (parts: Triple): string =>
        room(parts, `&MISC NOISE=F /\n&RADI RADIATION=F /\n${pressure}`)
          .replace('T_END=3', 'T_END=3, DT=0.015, LOCK_TIME_STEP=T')
          .replace(/.*INCIDENT.*/, '');
      const whole = (await lab.run(`one_mesh_${id}`, inputOf([1, 1, 1]))).sheet('devc');
      const cut = (await lab.run(`eight_meshes_${id}`, inputOf([2, 2, 2]))).sheet('devc');
      const gapOf = (column: string): number => {
        const values = whole.column(column);
        return largest(cut.column(column).map((value, row) => value - values[row])) / largest(values.map((value) => value - values[0]));
      };
      const histories = { name: 'Eight meshes', found: cut.points('ceiling'), exact: whole.points('ceiling') };
      return {
        checks: [
          atMost(`Ceiling temperature, ${name}`, gapOf('ceiling'), 0.001, grounds),
          atMost(`Layer height, ${name}`, gapOf('layer'), 0.001, grounds),
        ],
        charts: [comparison(`Under the ceiling, ${name}`, 'Time (s)', '°C', [histories], 'One mesh')],
      };
    });
    return together(...findings);
  },
};
