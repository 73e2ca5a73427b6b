import { formatDiagnostics } from '@firemesh/case';
import { loadScenario, runScenario } from '../src/index.ts';

const encode = (text) => new TextEncoder().encode(text);

export function load(text, files = {}, overrides = []) {
  const source = (name) => {
    if (name in files) return { path: name, bytes: encode(files[name]) };
    throw new Error('there is no such file');
  };
  return loadScenario(encode(text), 'case.in', source, overrides);
}

export const messagesOf = (...given) =>
  load(...given)
    .diagnostics.map(({ fileName, line, severity, message, hint = '' }) => `${fileName}:${line} ${severity}: ${message} ${hint}`)
    .join('\n');

export function scenarioOf(...given) {
  const { scenario, diagnostics } = load(...given);
  if (!scenario) throw new Error(formatDiagnostics(diagnostics));
  return scenario;
}

/** `all` has each column by its short name, and `last` its last value. */
export function run(...given) {
  const result = runScenario(scenarioOf(...given));
  if (result.failure) throw new Error(result.failure);
  const all = Object.fromEntries(Object.values(result.sheets).flatMap((sheet) => sheet.map(({ name, values }) => [name, values])));
  return { ...result, all, last: Object.fromEntries(Object.entries(all).map(([name, values]) => [name, values.at(-1)])) };
}

export const GYPSUM = "&MATL ID='G', CONDUCTIVITY=0.16, DENSITY=790, SPECIFIC_HEAT=0.9, THICKNESS=0.016 /";
export const LINED = "CEILING_MATL_ID='G', WALL_MATL_ID='G', FLOOR_MATL_ID='G'";
export const room = (id, rest = '') => `&COMP ID='${id}', WIDTH=4, DEPTH=4, HEIGHT=2.5 ${rest} /`;
export const door = (first, second = 'OUTSIDE', rest = '') =>
  `&VENT TYPE='WALL', COMP_IDS='${first}','${second}', WIDTH=1, TOP=2 ${rest} /`;

export const fire = (
  kilowatts,
  chemistry = '',
  rest = '',
  id = 'f',
) => `&FIRE ID='${id}', COMP_ID='A', FIRE_ID='${id}', LOCATION=2,2 ${rest} /
  &CHEM ID='${id}', CARBON=1, HYDROGEN=4, HRR=${kilowatts}, AREA=0.2, RADIATIVE_FRACTION=0.3 ${chemistry} /`;
