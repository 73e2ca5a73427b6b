// `firemesh calc NAME`: a subcommand for each table in the catalogue.
import { CATALOGUE, evaluate, type Problem, type Table } from '@firemesh/calc';
import { type Command, Option } from 'commander';
import { printable } from '../columns.ts';
import { STATUS } from '../status.ts';
import { helpOf } from './help.ts';
import { asCsv, asJson, asText } from './report.ts';
import { describeProblem, kebab, optionOf, readOptions } from './values.ts';

const FORMATS = [
  ['--json', 'Print one JSON object, with the input, the units and the warnings'],
  ['--csv', 'Print the last table of the results, or else their one row, as CSV'],
] as const;

interface Format {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** Returns the exit status. */
function calculate(name: string, table: Table, texts: ReadonlyMap<string, readonly string[]>, { json, csv }: Format): number {
  const fail = (errors: readonly string[], status: number): number => {
    if (json) console.log(asJson(name, table, { errors }));
    for (const error of errors) console.error(printable(`firemesh: ${error}`));
    if (status === STATUS.refused) console.error(`(firemesh calc ${name} --help lists the options)`);
    return status;
  };
  const problems: Problem[] = [];
  const given = readOptions(table.inputs, texts, problems);
  let outcome;
  try {
    outcome = problems.length > 0 ? { problems } : evaluate(table, given);
  } catch (error) {
    return fail([(error as Error).message], STATUS.failed);
  }
  if ('problems' in outcome) {
    const errors = outcome.problems.slice(0, MOST_ERRORS).map((problem) => describeProblem(table.inputs, problem));
    return fail(errors, STATUS.refused);
  }
  console.log(json ? asJson(name, table, outcome) : (csv ? asCsv : asText)(table, outcome.results));
  for (const warning of outcome.warnings) console.error(`firemesh: warning: ${warning}`);
  return STATUS.finished;
}

/** A long file of points may have the same fault in every row. */
const MOST_ERRORS = 20;

function addCalculation(calc: Command, name: string, table: Table): void {
  const command = calc.command(name).description(table.title).showHelpAfterError(`(firemesh calc ${name} --help lists the options)`);
  const texts = new Map<string, string[]>();
  for (const [key, field] of Object.entries(table.inputs)) {
    const option = new Option(optionOf(key, field) + (field.kind === 'flag' ? '' : ' <value>'));
    command.addOption(option).on(`option:${option.name()}`, (text = '') => texts.set(key, [...(texts.get(key) ?? []), text]));
  }
  command
    .option('--json')
    .addOption(new Option('--csv').conflicts('json'))
    .configureHelp({ formatHelp: () => helpOf(name, table, FORMATS) })
    .action((format: Format) => void (process.exitCode = calculate(name, table, texts, format)));
}

function addCalculations(calc: Command): void {
  calc
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? STATUS.finished : STATUS.refused))
    .showHelpAfterError('(firemesh calc lists the calculations)')
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', '\nfiremesh calc NAME --help gives the equations, their source and range, the options and an example.');
  for (const [name, table] of CATALOGUE) addCalculation(calc, kebab(name), table);
  if (calc.parent!.args.length === 1) calc.help();
}

export function addCalcCommand(program: Command): void {
  const calc = program.command('calc').description("do a hand calculation; 'firemesh calc' lists them").usage('NAME [options]');
  program.hook('preSubcommand', (_, chosen) => (chosen === calc ? addCalculations(calc) : undefined));
}
