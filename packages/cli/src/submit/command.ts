import { type Command, InvalidArgumentError, Option } from 'commander';
import { BACKENDS } from '@firemesh/runtime';
import { Failure } from '../failure.ts';
import { wholeNumber } from '../options.ts';
import { STATUS } from '../status.ts';
import { isJobName, NAME_RULE, printable } from './names.ts';

const ACTIONS = ['attach', 'fetch', 'cancel', 'delete'] as const;
/** All other options describe a new job. */
const GENERAL_OPTIONS = [...ACTIONS, 'list', 'output', 'kubeconfig', 'context', 'namespace'];

const checked =
  (isValid: (text: string) => boolean, wanted: string) =>
  (text: string): string => {
    if (isValid(text)) return text;
    throw new InvalidArgumentError(`Give ${wanted}.`);
  };

const jobName = checked(isJobName, NAME_RULE);
const namespaceName = checked((text) => /^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$/.test(text), 'lower-case letters, digits and hyphens');
const size = checked((text) => /^\d+(\.\d+)?[MGT]i?$/.test(text) && parseFloat(text) > 0, 'a size with its unit, such as 500Mi or 20Gi');
const imageName = checked((text) => /^\w[\w./:@-]*$/.test(text), 'the name of an image, such as registry.example.org/firemesh:1');

/** Sets the exit status from an action. The first Ctrl-C or SIGTERM asks it to stop, and the second ends the process. */
async function perform(action: (signal: AbortSignal) => Promise<number>): Promise<void> {
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => interruption.abort(`interrupted by ${name}`));
  try {
    process.exitCode = await action(interruption.signal);
  } catch (error) {
    console.error(printable(`firemesh: ${interruption.signal.reason ?? (error as Error).message}`));
    process.exitCode = error instanceof Failure ? STATUS.refused : STATUS.failed;
  }
}

/** The commands that the manifests give to pods. */
function addPodCommand(program: Command): void {
  const pod = program.command('pod', { hidden: true });
  const load = (): Promise<typeof import('./pod.ts')> => import('./pod.ts');
  pod
    .command('rank <volume> <input> [options...]')
    .action((volume, input, options) => perform(async (stop) => (await load()).serveRank(volume, input, options, stop)));
  pod.command('send <volume> [after]').action((volume, after) => perform(async () => (await load()).sendResults(volume, after)));
  pod.command('wait <seconds>').action((seconds) => perform(async (stop) => (await load()).waitFor(Number(seconds), stop)));
}

async function dispatch(path: string | undefined, _options: unknown, command: Command): Promise<void> {
  const options = command.opts<import('./actions.ts').SubmitOptions & Partial<Record<(typeof ACTIONS)[number] | 'list', string>>>();
  const action = ACTIONS.find((name) => options[name]);
  if ([path, options.list, ...ACTIONS.map((name) => options[name])].filter((given) => given !== undefined).length !== 1) {
    command.error('error: give either an input file or one of --attach, --fetch, --cancel, --delete and --list');
  }
  const idle =
    path === undefined &&
    command.options.find(
      (option) => command.getOptionValueSource(option.attributeName()) === 'cli' && !GENERAL_OPTIONS.includes(option.attributeName()),
    );
  if (idle) command.error(`error: ${idle.long} applies only where an input file is submitted`);
  const { actOn, list, submit } = await import('./actions.ts');
  await perform((signal) => {
    if (path !== undefined) return submit(path, options, signal);
    return action ? actOn(action, options[action]!, options, signal) : list(options, signal);
  });
}

export function addSubmitCommand(program: Command): Command {
  addPodCommand(program);
  return program
    .command('submit')
    .description('run an FDS input file on a Kubernetes cluster, follow it, and bring its results back')
    .argument('[CASE.fds]', 'the input file')
    .optionsGroup('The run:')
    .option('--processes <N>', 'ranks, each in a pod', wholeNumber(1, 10_000), 1)
    .option('--threads <N>', 'threads in each rank, and cores requested for it', wholeNumber(1, 1024), 1)
    .addOption(new Option('--precision <kind>', 'as for run').choices(['double', 'single']).default('double'))
    .addOption(new Option('--backend <kind>', 'as for run').choices(BACKENDS))
    .addOption(new Option('--pressure <method>', 'as for run').choices(['fft', 'multigrid']))
    .option('--split <N>', 'as for run', wholeNumber(1, 1e6))
    .option('--steps <N>', 'as for run', wholeNumber(0, 1e12))
    .option('--retries <N>', 'failures after which the run goes on from its checkpoint', wholeNumber(0, 1000), 6)
    .option('--checkpoint-seconds <N>', 'of wall-clock time between checkpoints (default: as for run)', wholeNumber(1, 1e6))
    .optionsGroup('The job:')
    .option('--name <NAME>', 'of the job and its objects (default: the CHID and a random tail)', jobName)
    .addOption(
      new Option('--image <IMAGE>', 'built from cluster/Dockerfile')
        .env('FIREMESH_IMAGE')
        .argParser(imageName)
        .default(`firemesh:${program.version() ?? 'latest'}`),
    )
    .option('--memory <SIZE>', 'request and limit for each rank (default: a request from the cells, and no limit)', size)
    .option('--storage <SIZE>', 'of the volume for results and checkpoints', size, '10Gi')
    .option('--storage-class <CLASS>', 'of the volume; several ranks need ReadWriteMany, or --one-node')
    .option('--one-node', 'keep all ranks on one node, so that a ReadWriteOnce volume will do')
    .option('--pod-spec <FILE>', 'YAML with fields for every pod, such as nodeSelector, tolerations and imagePullSecrets')
    .option('--detach', 'leave once the job is submitted')
    .option('--dry-run', 'print the manifests, without a key, and contact no cluster')
    .optionsGroup('An earlier submission:')
    .option('--list', 'show those in the namespace')
    .option('--attach <NAME>', 'follow it to its end, and bring its results back', jobName)
    .option('--fetch <NAME>', 'bring back its results as they are now', jobName)
    .option('--cancel <NAME>', 'stop it at a checkpoint, and keep its volume', jobName)
    .addOption(
      new Option('--resume <NAME>', 'submit CASE.fds to go on from its checkpoint')
        .argParser(jobName)
        .conflicts(['name', 'storage', 'storageClass']),
    )
    .option('--delete <NAME>', 'delete it, with its volume and the results there', jobName)
    .optionsGroup('Where:')
    .option('--output <FOLDER>', 'for the results', '.')
    .option('--kubeconfig <FILE>', '(default: $KUBECONFIG, or ~/.kube/config)')
    .option('--context <NAME>', 'in the kubeconfig (default: its current one)')
    .option('--namespace <NAME>', "(default: the context's)", namespaceName)
    .action(dispatch);
}
