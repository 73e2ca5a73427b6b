// Whether this machine can run native kernels.
import { RETURN } from './conventions.ts';
import { Encoder, placeAt, RAX } from './encoder.ts';
import { INTEGER } from './instructions.ts';
import { addressOf, CodeSpace, ExecutionRefused, linuxPages, type Pages, windowsPages } from './system.ts';

const RCX = 1;
const RBX = 3;
const R8 = 8;
const CPUID = [0x0f, 0xa2];
const XGETBV = [0x0f, 0x01, 0xd0];
const MOVE_TO_R8 = [0x49, 0xb8];

/** Runs CPUID or XGETBV with a value in EAX and 0 in ECX, and gives EAX, EBX and ECX. */
export type Inquiry = (instruction: readonly number[], leaf: number) => ArrayLike<number>;

function inquire(space: CodeSpace, instruction: readonly number[], leaf: number): Int32Array {
  const answers = new Int32Array(new ArrayBuffer(12));
  const encoder = new Encoder();
  encoder.push(RBX);
  encoder.instruction(INTEGER.moveImmediate, false, 0, 0, RAX, leaf);
  encoder.instruction(INTEGER.moveImmediate, false, 0, 0, RCX, 0);
  encoder.raw([...instruction, ...MOVE_TO_R8, ...new Uint8Array(BigUint64Array.of(addressOf(answers.buffer)).buffer)]);
  [RAX, RBX, RCX].forEach((register, index) => encoder.instruction(INTEGER.store, false, register, 0, placeAt(R8, 4 * index)));
  encoder.pop(RBX);
  encoder.raw([RETURN]);
  space.load({ bytes: encoder.bytes, entry: 0 })();
  return answers;
}

const hasBits = (word: number, ...bits: number[]): boolean => bits.every((bit) => word & (1 << bit));

/** What the processor lacks, by the test in Intel's Software Developer's Manual, volume 1, chapter 14. */
export function processorObstacle(ask: Inquiry): string | undefined {
  const FEATURE = { osxsave: 27, avx: 28, avx2: 5, bmi2: 8 };
  const STATE = { xmm: 1, ymm: 2 };
  const features = ask(CPUID, 1)[2];
  const extended = ask(CPUID, 0)[0] >= 7 ? ask(CPUID, 7)[1] : 0;
  if (!hasBits(features, FEATURE.avx) || !hasBits(extended, FEATURE.avx2, FEATURE.bmi2)) return 'the processor lacks AVX2 or BMI2';
  const isSaved = hasBits(features, FEATURE.osxsave) && hasBits(ask(XGETBV, 0)[0], STATE.xmm, STATE.ymm);
  return isSaved ? undefined : 'the operating system has not enabled AVX';
}

/** Why no native code can run in these pages, if none can. */
export function obstacleIn(pages: Pages): string | undefined {
  const space = new CodeSpace(pages);
  try {
    return processorObstacle((instruction, leaf) => inquire(space, instruction, leaf));
  } catch (error) {
    if (error instanceof ExecutionRefused) return error.message;
    throw error;
  } finally {
    space.release();
  }
}

export type Support = { readonly pages: Pages; readonly obstacle?: undefined } | { readonly obstacle: string };

export function findSupport({ arch, platform }: Pick<NodeJS.Process, 'arch' | 'platform'>): Support {
  if (arch !== 'x64') return { obstacle: `the processor is ${arch}, not x86-64` };
  if (platform !== 'linux' && platform !== 'win32') return { obstacle: `the operating system is ${platform}, not Linux or Windows` };
  let pages: Pages;
  try {
    pages = platform === 'linux' ? linuxPages() : windowsPages();
  } catch (error) {
    return { obstacle: `the package koffi does not load (${(error as Error).message.split('\n')[0]})` };
  }
  const obstacle = obstacleIn(pages);
  return obstacle ? { obstacle } : { pages };
}

let found: Support | undefined;

export const nativeSupport = (): Support => (found ??= findSupport(process));

/** Why this machine cannot run native kernels, or nothing if it can. */
export const nativeObstacle = (): string | undefined => nativeSupport().obstacle;
