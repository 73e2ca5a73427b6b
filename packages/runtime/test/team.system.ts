import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { folder } from './fixtures/bundle.ts';

const env = { ...process.env, OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1', FIREMESH_TRANSPORT: 'mpi' };

test.each(['mpirun.openmpi --oversubscribe --mca btl tcp,self --mca btl_tcp_if_include lo', 'mpirun.mpich'])(
  'three ranks exchange messages, from empty to hundreds of frames, in order, under %s',
  (launcher) => {
    const [program, ...options] = launcher.split(' ');
    const command = [...options, '-np', '3', process.execPath, 'main.js', 'messages', '1', '3'];
    expect(spawnSync(program, command, { cwd: folder, encoding: 'utf8', timeout: 100_000, env })).toMatchObject({ status: 0, stderr: '' });
  },
);
