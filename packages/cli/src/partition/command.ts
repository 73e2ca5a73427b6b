import type { Command } from 'commander';

export function addPartitionCommand(program: Command): Command {
  return program.command('partition')
    .description('list ways to share a case between processes')
    .argument('<CASE.fds>', 'the input file');
}
