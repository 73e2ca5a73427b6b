// Runs the built command on an input in a scratch folder. FIREMESH names another build than dist/firemesh.js.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND = resolve(process.env.FIREMESH ?? fileURLToPath(new URL('../../../dist/firemesh.js', import.meta.url)));

/** The records of a fire that every generated case shares. Its CHID is `bench`. */
export const FIRE = [
  "&HEAD CHID='bench' /",
  '&TIME T_END=100 /',
  "&REAC FUEL='PROPANE', SOOT_YIELD=0.02 /",
  "&MATL ID='GYPSUM', CONDUCTIVITY=0.17, SPECIFIC_HEAT=1.09, DENSITY=930 /",
  "&SURF ID='LINING', DEFAULT=.TRUE., MATL_ID='GYPSUM', THICKNESS=0.016 /",
  "&SURF ID='BURNER', HRRPUA=800, TAU_Q=0.2 /",
  "&OBST XB=0.4,1.2,0.4,1.2,0,0.2, SURF_IDS='BURNER','INERT','INERT' /",
  "&VENT DB='XMAX', SURF_ID='OPEN' /",
];

/** Returns the text of one of the files that the command writes. */
export function run(records, [command, ...options], output) {
  const folder = mkdtempSync(join(tmpdir(), 'firemesh-bench-'));
  try {
    writeFileSync(join(folder, 'bench.fds'), `${records.join('\n')}\n`);
    execFileSync(process.execPath, [COMMAND, command, 'bench.fds', ...options.map(String)], { cwd: folder, stdio: 'pipe' });
    return readFileSync(join(folder, output), 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The rows of the log's table by rank. */
export function ranksOf(log) {
  return [...log.slice(log.indexOf('Time Stepping by Rank')).matchAll(/^ +Rank \d+ +(.+)$/gm)].map(([, row]) => {
    const [compute, exchange, waiting, setUpCpu, stepsCpu, swaps, kilobytes, megabytes] = row.split(/ +/).map(Number);
    return { compute, exchange, waiting, setUpCpu, stepsCpu, swaps, kilobytes, megabytes };
  });
}
