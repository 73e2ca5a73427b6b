// What a step may send between real ranks, with all that a run does: steps taken twice, devices, radiation, the audit and output.
// A change that needs more must raise a budget here, and say why.
import { expect, test } from 'vitest';
import { Folder } from './command.ts';

const STEPS = 30;

const FIRE = `&HEAD CHID='twin' /
&TIME T_END=60 /
&DUMP DT_DEVC=0.3, DT_HRR=1, DT_SLCF=1, SMOKE3D=F /
&REAC FUEL='PROPANE', SOOT_YIELD=0.03 /
&MATL ID='brick', CONDUCTIVITY=0.7, SPECIFIC_HEAT=0.84, DENSITY=1700 /
&SURF ID='lining', DEFAULT=T, MATL_ID='brick', THICKNESS=0.1 /
&SURF ID='fire', HRRPUA=600 /
&DEVC ID='mean', XB=0,8,0,4,0,3, QUANTITY='TEMPERATURE', SPATIAL_STATISTIC='VOLUME MEAN' /
&SLCF PBZ=2, QUANTITY='TEMPERATURE' /`;

const TUNNEL = `&MULT ID='row', DX=8, I_UPPER=3 /
&MESH IJK=16,8,8, XB=0,8,0,4,0,4, MULT_ID='row' /
&SURF ID='fan', VEL=-2.5 /
&VENT PBX=0, SURF_ID='fan' /
&VENT PBX=32, SURF_ID='OPEN' /
&OBST XB=10,13,1,3,0,0.5, SURF_IDS='fire','INERT','INERT' /`;

const OFFICE = `&MULT ID='quarters', DX=4, DY=4, I_UPPER=1, J_UPPER=1 /
&MESH IJK=16,16,12, XB=0,4,0,4,0,3, MULT_ID='quarters' /
&SURF ID='extract', VOLUME_FLOW=1 /
&OBST XB=0,8,3.75,4,0,3 /
&OBST XB=4,4.25,0,3.75,0,3 /
&HOLE XB=2,3,3.5,4.25,-0.1,2 /
&HOLE XB=6,7,3.5,4.25,-0.1,2 /
&OBST XB=1,2.5,1,2,0,0.5, SURF_IDS='fire','INERT','INERT' /
&VENT XB=0,0,5,6.5,0,2, SURF_ID='OPEN' /
&VENT XB=6,7,6,7,3,3, SURF_ID='extract' /`;

const CAR_PARK = `&MULT ID='bays', DX=4, DY=4, I_UPPER=3, J_UPPER=3 /
&MESH IJK=8,8,6, XB=0,4,0,4,0,3, MULT_ID='bays' /
&MULT ID='beams', DX=5, I_UPPER=2 /
&MULT ID='cars', DX=3, I_UPPER=4 /
&SURF ID='extract', VOLUME_FLOW=10 /
&OBST XB=2.5,3,0,16,2.5,3, MULT_ID='beams' /
&OBST XB=1,2.5,11,15,0,1.5, MULT_ID='cars' /
&OBST XB=7,9,4,8,0,1, SURF_IDS='fire','INERT','INERT' /
&VENT XB=0,0,2,6,0,2.5, SURF_ID='OPEN' /
&VENT XB=16,16,8,10,1,3, SURF_ID='extract' /`;

/** A column of the table of ranks in the log. */
function rankColumn(log, heading) {
  const [headings, ...rows] = /Time Stepping by Rank.*\n\n((?:.+\n)+)/.exec(log)[1].trimEnd().split('\n');
  const cellsOf = (line) => line.trim().split(/ {2,}/);
  return rows.map((row) => Number(cellsOf(row)[1 + cellsOf(headings).indexOf(heading)]));
}

test.each([
  { name: 'a tunnel', layout: TUNNEL, ranks: 2, rounds: 24, kilobytes: 65 },
  { name: 'an office', layout: OFFICE, ranks: 2, rounds: 69, kilobytes: 170 },
  { name: 'a car park', layout: CAR_PARK, ranks: 4, rounds: 33, kilobytes: 150 },
])('a step of $name on $ranks ranks takes at most $rounds rounds and $kilobytes kB a rank', async ({ layout, ranks, ...budget }) => {
  const folder = new Folder(`${FIRE}\n${layout}\n`);
  const { status, stderr } = await folder.run('case.fds', '--threads', '1', '--processes', `${ranks}`, '--steps', `${STEPS}`);
  expect(status, stderr).toBe(0);
  const log = folder.text('twin.out');
  const rounds = rankColumn(log, 'Swaps/Step');
  expect(rounds).toHaveLength(ranks);
  expect(Math.min(...rounds)).toBeGreaterThan(0);
  expect.soft(Math.max(...rounds)).toBeLessThanOrEqual(budget.rounds);
  expect.soft(Math.max(...rankColumn(log, 'kB/Step'))).toBeLessThanOrEqual(budget.kilobytes);
});
