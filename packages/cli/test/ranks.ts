// What the tests of launchers share.
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, vi } from 'vitest';

export const KEY = 'a secret of more than thirty-two characters';

export const endless = (meshes) => `&HEAD CHID='room' /
${Array.from({ length: meshes }, (_, mesh) => `&MESH IJK=6,6,6, XB=${mesh},${mesh + 1},0,1,0,1 /`).join('\n')}
&TIME T_END=1E7 /
&DUMP DT_DEVC=1 /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&DEVC ID='T', XYZ=1.5,0.5,0.5, QUANTITY='TEMPERATURE' /
`;

export const ENDLESS = endless(3);

export const PLUME = `&HEAD CHID='room' /
&MESH IJK=24,6,6, XB=0,4,0,1,0,1 /
&TIME T_END=1 /
&RADI RADIATION=F /
&DUMP DT_DEVC=0.1, DT_HRR=0.1, DT_SLCF=0.1, DT_RESTART=0.2 /
&INIT XB=0.5,2.5,0,1,0,0.5, TEMPERATURE=200 /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&SLCF PBY=0.5, QUANTITY='TEMPERATURE' /
&DEVC ID='T', XYZ=3.5,0.5,0.5, QUANTITY='W-VELOCITY' /
`;

/** Lowers what a process may hold, so that one mesh of 6 x 6 x 6 cells fits, or a quarter of PLUME, and two do not. */
export const SMALL_PROCESSES = { FIREMESH_TEST_RANK_BYTES: '450000' };

export const asRank = (rank, ranks, more = {}) => ({
  env: { ...process.env, FIREMESH_RANK: `${rank}`, FIREMESH_RANKS: `${ranks}`, ...more },
});

export async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export const untilStepping = (folder) =>
  vi.waitFor(() => expect(folder.table('room_devc.csv').Time.length).toBeGreaterThan(1), { timeout: 90_000 });

/** The living processes that work in a folder. Linux only. */
export function processesIn({ path }) {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        if (readlinkSync(`/proc/${pid}/cwd`) !== path) return [];
        const [command, environment] = ['cmdline', 'environ'].map((name) => readFileSync(`/proc/${pid}/${name}`, 'utf8').split('\0'));
        return [{ pid: Number(pid), command, environment }];
      } catch {
        return [];
      }
    });
}
