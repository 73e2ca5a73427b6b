import { TARGETS } from './idle-bases.ts';
import { load } from './load.ts';

/** A number within the parameter's range that is not its default. */
function otherNumber({ type, min = -Infinity, max = Infinity, above = -Infinity }, usual, place) {
  const candidates = type === 'integer' ? [usual + 1, usual - 1, 2, 1] : [usual * 0.75, usual * 1.25, 0.3 + 0.1 * place, 7];
  return candidates.find((value) => value >= min && value <= max && value > above && value !== usual);
}

/** As an input would spell it. */
export function otherValue(parameter) {
  const { type, choices, refersTo, shape } = parameter;
  const elements = Array.from({ length: shape?.kind === 'vector' ? shape.sizes[0] : 1 }, (_, place) => {
    const usual = shape ? parameter.default?.[place] : parameter.default;
    if (type === 'logical') return usual ? 'F' : 'T';
    if (type !== 'text') return otherNumber(parameter, usual, place);
    return `'${choices?.findLast((choice) => choice !== usual) ?? TARGETS[refersTo]?.[1] ?? 'other'}'`;
  });
  return elements.join();
}

/** Values to try until one has an effect, since the first may be what applies anyway. */
function trials(parameter) {
  const { type, choices, min = -1, shape } = parameter;
  const others = type === 'logical' ? ['F'] : choices ? [`'${choices[0]}'`] : type === 'integer' && !shape ? [Math.max(min, -1)] : [];
  return [otherValue(parameter), ...others];
}

/** Whether two Cases, or parts of them, are alike but for their text and for columns, which move as a line grows. */
function isAlike(a, b) {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  const differs = (key) => key !== 'source' && key !== 'column' && !isAlike(a[key], b[key]);
  if (Array.isArray(a)) return a.length === b.length && a.every((element, index) => isAlike(element, b[index]));
  return !Object.keys(a).some(differs) && !Object.keys(b).some((key) => !(key in a) && differs(key));
}

function outcomeOf(lines) {
  const { model, diagnostics } = load(...lines);
  return { model, messages: diagnostics.map(({ severity, message }) => `${severity}: ${message}`) };
}

/** Sets each parameter that a base lacks, and sorts the names by what came of it. `base` has the messages of the base itself. */
export function setInTurn({ name, parameters }, [assignments, ...others]) {
  const linesWith = (added, target) => [`&${name} ${assignments} ${added} /`, ...others, TARGETS[target]?.[0] ?? ''];
  const plain = new Map();
  const plainWith = (target) => plain.get(target) ?? plain.set(target, outcomeOf(linesWith('', target))).get(target);
  const result = { base: plainWith(undefined).messages, told: [], changed: [], silent: [] };
  for (const [key, parameter] of Object.entries(parameters)) {
    if (new RegExp(`\\b${key}(\\(.*?\\))?=`).test(assignments)) continue;
    const before = plainWith(parameter.refersTo);
    let verdict = 'silent';
    for (const value of trials(parameter)) {
      const { model, messages } = outcomeOf(linesWith(`${key}=${value}`, parameter.refersTo));
      const isTold = messages.some((each) => !before.messages.includes(each));
      verdict = isTold ? 'told' : isAlike(model, before.model) ? 'silent' : 'changed';
      if (verdict !== 'silent') break;
    }
    result[verdict].push(key);
  }
  return result;
}

/** Takes each parameter out of a base that has it, and gives the names of those whose loss changes nothing. */
export function dropInTurn({ name }, [assignments, ...others]) {
  const outcomeWith = (kept) => outcomeOf([`&${name} ${kept.join(' ')} /`, ...others]);
  const parts = assignments.split(/(?<=^|\s)(?=\w+(?:\(.*?\))?=)/).filter(Boolean);
  const whole = outcomeWith(parts);
  const isIdle = (part) => isAlike(outcomeWith(parts.filter((other) => other !== part)), whole);
  return parts.filter(isIdle).map((part) => part.match(/\w+/)[0]);
}
