import { Command, Option } from 'commander';
import { BACKENDS, followInvitation, TRANSPORTS } from '@firemesh/runtime';
import { addCalcCommand } from './calc/command.ts';
import { checkCase } from './check.ts';
import { addInitCommand } from './init.ts';
import { launchCase } from './launch.ts';
import { address, MOST_THREADS, wholeNumber } from './options.ts';
import { addPartitionCommand } from './partition/command.ts';
import { addEgressCommand } from './quick/egress.ts';
import { addZoneCommand } from './quick/zone.ts';
import { addExportCommand } from './showing/export.ts';
import { addReportCommand } from './showing/report.ts';
import { addViewCommand } from './showing/view.ts';
import { addSubmitCommand } from './submit/command.ts';

const MOST_PROCESSES = 10_000;

function addRunCommand(program: Command, version: string): Command {
  return program
    .command('run', { isDefault: true })
    .description('run an FDS input file, and write the results to the current folder')
    .argument('<CASE.fds>', 'the input file')
    .option('--threads <N>', 'threads in each process (default: all cores once, if the case can use them)', wholeNumber(1, MOST_THREADS))
    .option(
      '--processes <N>',
      'processes to share the meshes between (default: 1, or the slots of the hostfile)',
      wholeNumber(1, MOST_PROCESSES),
    )
    .addOption(new Option('--precision <kind>', 'of the fields').choices(['double', 'single']).default('double'))
    .addOption(new Option('--backend <kind>', 'code to run, with the same results (default: native, where it can run)').choices(BACKENDS))
    .addOption(new Option('--pressure <method>', 'preconditioner (default: as the geometry suits)').choices(['fft', 'multigrid']))
    .option('--steps <N>', 'end normally after N steps', wholeNumber(0))
    .option('--split <N>', 'cut the meshes into N in all; the results keep your meshes', wholeNumber(1))
    .addOption(new Option('--restart', 'go on from the checkpoint in this folder').conflicts('resume'))
    .option('--resume', 'the same, but start from the beginning if there is none')
    .option('--retries <N>', 'go on from the last checkpoint when a rank is lost, up to N times', wholeNumber(0))
    .option('--hostfile <FILE>', "start a rank over ssh for each slot, in mpirun's syntax")
    .option('--ssh <COMMAND>', 'with its options, for --hostfile (default: ssh)')
    .option('--coordinator <HOST:PORT>', 'where rank 0 listens, if ranks share no folder; needs FIREMESH_KEY', address)
    .addOption(new Option('--transport <kind>', 'between ranks (default: shared memory on a machine, else zeromq)').choices(TRANSPORTS))
    .action(async (path: string, { pressure, restart: required, resume, ...options }) => {
      const restart = required ? 'required' : resume ? 'if-present' : undefined;
      process.exitCode = await launchCase(path, { ...options, restart, preconditioner: pressure }, `Firemesh ${version}`);
    });
}

export function createProgram(version: string): Command {
  const program = new Command('firemesh')
    .description("A fast fire solver that runs the input files of NIST's Fire Dynamics Simulator")
    .usage('[run] CASE.fds [options]')
    .version(version)
    .showHelpAfterError('(firemesh --help lists the options)');
  const run = addRunCommand(program, version);
  program
    .command('check')
    .description('read an input file, and tell its errors, warnings and size without running it')
    .argument('<CASE.fds>', 'the input file')
    .option('--json', 'print one JSON object, for editors and scripts')
    .action((path: string, options) => void (process.exitCode = checkCase(path, options)));
  addInitCommand(program);
  addViewCommand(program);
  addReportCommand(program, version);
  addExportCommand(program);
  addPartitionCommand(program);
  addSubmitCommand(program);
  addZoneCommand(program);
  addCalcCommand(program);
  addEgressCommand(program);
  // What --hostfile starts on a machine where Firemesh lies in another place.
  program.command('rank', { hidden: true }).action(followInvitation);
  return program.addHelpText('after', () => {
    const help = run.createHelp();
    const options = run.options.map((option) => `  ${help.optionTerm(option).padEnd(27)}${help.optionDescription(option)}`);
    return ['', 'Options of run:', ...options, '', 'Exit status: 0 finished, 2 input refused, 1 anything else.'].join('\n');
  });
}
