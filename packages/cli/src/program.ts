import { Command, InvalidArgumentError, Option } from 'commander';
import { runCase } from './run.ts';

/** Far more than a machine has cores: a larger number is a slip that would exhaust its memory. */
const MOST_THREADS = 1024;

const wholeNumber = (least: number, most = Infinity) => (text: string): number => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number ${most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`}.`);
};

function addRunCommand(program: Command, version: string): Command {
  return program.command('run', { isDefault: true })
    .description('run an FDS input file, and write the results to the current folder')
    .argument('<CASE.fds>', 'the input file')
    .option('--threads <N>', 'threads in each process (default: all cores once, if the case can use them)', wholeNumber(1, MOST_THREADS))
    .option('--processes <N>', 'processes to share the meshes between', wholeNumber(1), 1)
    .addOption(new Option('--precision <kind>', 'of the fields').choices(['double', 'single']).default('double'))
    .addOption(new Option('--pressure <method>', 'preconditioner (default: as the geometry suits)').choices(['fft', 'multigrid']))
    .option('--steps <N>', 'end normally after N steps', wholeNumber(0))
    .option('--split <N>', 'cut the meshes into N in all; the results keep your meshes', wholeNumber(1))
    .addOption(new Option('--restart', 'go on from the checkpoint in this folder').conflicts('resume'))
    .option('--resume', 'the same, but start from the beginning if there is none')
    .action(async (path: string, { pressure, restart: required, resume, ...options }) => {
      const restart = required ? 'required' : resume ? 'if-present' : undefined;
      process.exitCode = await runCase(path, { ...options, restart, preconditioner: pressure }, `Firemesh ${version}`);
    });
}

export function createProgram(version: string): Command {
  const program = new Command('firemesh')
    .description("A fast fire solver that runs the input files of NIST's Fire Dynamics Simulator")
    .usage('[run] CASE.fds [options]')
    .version(version)
    .showHelpAfterError('(firemesh --help lists the options)');
  const run = addRunCommand(program, version);
  return program.addHelpText('after', () => {
    const help = run.createHelp();
    const options = run.options.map((option) => `  ${help.optionTerm(option).padEnd(21)}${help.optionDescription(option)}`);
    return ['', 'Options of run:', ...options, '', 'Exit status: 0 finished, 2 input refused, 1 anything else.'].join('\n');
  });
}
