import { InvalidArgumentError } from 'commander';
import { type Address, parseAddress } from '@firemesh/runtime';

/** Far more than a machine has cores: a larger number is a slip that would exhaust its memory. */
export const MOST_THREADS = 1024;

export const wholeNumber =
  (least: number, most = Infinity) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number ${most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`}.`);
  };

export function anyNumber(text: string): number {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

export function positiveNumber(text: string): number {
  if (anyNumber(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

export function address(text: string): Address {
  const parsed = parseAddress(text);
  if (parsed) return parsed;
  throw new InvalidArgumentError('Give HOST:PORT, such as node1:7400.');
}
