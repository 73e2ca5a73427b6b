#!/usr/bin/env node
import { createProgram } from './program.ts';

/** The bundler fills it in from package.json. */
declare const FIREMESH_VERSION: string;

// A reader that has gone, as after `| head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

await createProgram(FIREMESH_VERSION).parseAsync();
