// Egress through runs of both models, from the command line.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Folder } from './command.ts';

const TOWER = `&TIME SIMULATION=60, SPREADSHEET=1 /
&COMP ID='tower', WIDTH=3, DEPTH=3, HEIGHT=9, ORIGIN=0,0,20 /
&VENT TYPE='WALL', COMP_IDS='tower','OUTSIDE', WIDTH=1, TOP=2 /
&FIRE ID='f', COMP_ID='tower', FIRE_ID='f', LOCATION=1.5,1.5 /
&CHEM ID='f', CARBON=3, HYDROGEN=8, HRR=80, AREA=0.1, SOOT_YIELD=0.1 /
&DEVC ID='bell', TYPE='SMOKE_DETECTOR', COMP_ID='tower', LOCATION=1,1,8.9, SETPOINT=10 /`;
const LANDING = `&NODE ID='tower', XYZ=1,1,26 /\n&NODE ID='out', XYZ=4,1,26, EXIT=T /\n&ARC NODE_IDS='tower','out', WIDTH=1 /
&PERSON ID='p', NODE_ID='tower', ASLEEP=T, DELAY=20 /`;

const egress = async (folder, run) => JSON.parse((await folder.run('egress', 'plan', run, '--json')).stdout);

test("a zone run's outcome does not depend on its spreadsheets, and those alone are judged with care", async () => {
  const folder = new Folder();
  folder.write('plan', LANDING);
  folder.write('fine.in', TOWER);
  folder.write('coarse.in', TOWER.replace('SPREADSHEET=1', 'SPREADSHEET=30'));
  const alarm = Number(/([\d.]+) s +bell activates/.exec((await folder.run('zone', 'fine.in')).stdout)[1]);
  await folder.run('zone', 'coarse.in');
  const fine = await egress(folder, 'fine');
  const coarse = await egress(folder, 'coarse');
  for (const { rooms, people } of [fine, coarse]) {
    expect(Math.abs(people[0].warned - alarm)).toBeLessThan(0.15);
    expect(rooms[0]).toMatchObject({ verdict: 'unsafe', available: expect.closeTo(fine.rooms[0].available, 0) });
  }

  // A spreadsheet that another program wrote is read by itself, with the floors from the input beside it.
  folder.write('coarse_compartments.csv', folder.text('coarse_compartments.csv').replaceAll('\n', '\r\n'));
  expect(await egress(folder, 'coarse')).toMatchObject({ rooms: [{ verdict: 'unsafe', available: 0 }], people: [{ warned: 30 }] });
  folder.write('plan', LANDING.replace('DELAY=20', 'DELAY=5'));
  for (const name of ['fine_air.json', 'fine.in']) rmSync(join(folder.path, name));
  expect((await folder.run('egress', 'plan', 'fine')).stdout).toMatch(/'tower' is undecided: the results do not tell where its floor is/);
  folder.write('fine_air.json', '{"version":1,');
  expect(await folder.run('egress', 'plan', 'fine')).toMatchObject({ status: 2, stderr: expect.stringMatching(/air.json is damaged/) });
});

test('the devices of a field run, in several files, find hot gas between two nodes', async () => {
  const folder = new Folder();
  folder.write(
    'plan',
    `&EGRESS ALARM_TIME=0 /\n&NODE ID='hall', XYZ=0.5,0.7,0 /\n&NODE ID='out', XYZ=7.5,0.7,0, EXIT=T /
    &ARC NODE_IDS='hall','out', TYPE='CORRIDOR', WIDTH=1 /\n&PERSON ID='p', NODE_ID='hall', DELAY=0, SPEED=10 /`,
  );
  const devices = (await folder.run('egress', 'plan', '--devices')).stdout;
  const hall = `&HEAD CHID='hall' /\n&MESH IJK=16,3,4, XB=0,8,0,1.5,0,2 /\n&TIME T_END=1 /\n&REAC FUEL='PROPANE' /
    &DUMP DT_DEVC=0.2, COLUMN_DUMP_LIMIT=T, DEVC_COLUMN_LIMIT=20 /\n${devices}`;
  const verdicts = [];
  for (const heat of ['', '&INIT XB=3.5,4.5,0,1.5,1,2, TEMPERATURE=200 /']) {
    folder.write('case.fds', hall + heat);
    await folder.run('case.fds', '--threads', '1');
    verdicts.push((await egress(folder, 'hall')).rooms[0].verdict);
  }
  expect(verdicts).toEqual(['safe', 'unsafe']);
});
