// Runs the example room fire, with its results in runs/room/. Further options go to the command: npm start -- --threads 1
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = inRoot('runs/room');

mkdirSync(folder, { recursive: true });
const command = [inRoot('dist/firemesh.js'), 'run', '../../configs/room.fds', ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, command, { cwd: folder, stdio: 'inherit' });
if (status === 0) console.log(`The results are in ${folder}`);
process.exitCode = status ?? 1;
