/** The number of atoms of each element in a molecule. */
export type Atoms = Readonly<Record<string, number>>;

/** IUPAC's standard atomic weights of 2007 (kg/kmol), which FDS uses, for the elements that occur in gases and smoke. */
const ATOMIC_WEIGHTS: Atoms = {
  H: 1.00794,
  He: 4.002602,
  Li: 6.941,
  Be: 9.012182,
  B: 10.811,
  C: 12.0107,
  N: 14.0067,
  O: 15.9994,
  F: 18.9984032,
  Ne: 20.1797,
  Na: 22.98976928,
  Mg: 24.305,
  Al: 26.9815386,
  Si: 28.0855,
  P: 30.973762,
  S: 32.065,
  Cl: 35.453,
  Ar: 39.948,
  K: 39.0983,
  Ca: 40.078,
  Ti: 47.867,
  Cr: 51.9961,
  Mn: 54.938045,
  Fe: 55.845,
  Co: 58.933195,
  Ni: 58.6934,
  Cu: 63.546,
  Zn: 65.38,
  As: 74.9216,
  Se: 78.96,
  Br: 79.904,
  Kr: 83.798,
  Zr: 91.224,
  Cd: 112.411,
  Sn: 118.71,
  Sb: 121.76,
  I: 126.90447,
  Xe: 131.293,
  Cs: 132.9054519,
  Ba: 137.327,
  W: 183.84,
  Hg: 200.59,
  Pb: 207.2,
  Rn: 222,
  U: 238.02891,
};

/** `sum` plus `count` times `atoms`. */
export function addAtoms(sum: Atoms, atoms: Atoms, count: number): Atoms {
  const result = { ...sum };
  for (const element in atoms) result[element] = (result[element] ?? 0) + count * atoms[element];
  return result;
}

/** Reads a formula such as C2H4(OH)2 or CH1.7O0.3; undefined if it is none. */
export function parseFormula(formula: string): Atoms | undefined {
  const token = /\s*(?:\(|([A-Z][a-z]?|\))(\d+\.?\d*|\.\d+)?)/y;
  const open: Atoms[] = [{}];
  while (token.lastIndex < formula.length) {
    const match = token.exec(formula);
    if (!match) return undefined;
    const [, symbol, count = '1'] = match;
    if (symbol === undefined) {
      open.push({});
      continue;
    }
    const part = symbol === ')' ? open.pop() : symbol in ATOMIC_WEIGHTS ? { [symbol]: 1 } : undefined;
    const outer = open.pop();
    if (!part || !outer) return undefined;
    open.push(addAtoms(outer, part, Number(count)));
  }
  return open.length === 1 && molarMassOf(open[0]) > 0 ? open[0] : undefined;
}

export function molarMassOf(atoms: Atoms): number {
  return Object.entries(atoms).reduce((sum, [element, count]) => sum + count * ATOMIC_WEIGHTS[element], 0);
}

export function massFractionsOf(atoms: Atoms): Record<string, number> {
  const present = Object.entries(atoms).filter(([, count]) => count > 0);
  return Object.fromEntries(present.map(([element, count]) => [element, (count * ATOMIC_WEIGHTS[element]) / molarMassOf(atoms)]));
}

export function formatFormula(atoms: Atoms): string {
  return Object.entries(atoms)
    .map(([element, count]) => (count === 0 ? '' : count === 1 ? element : `${element}${count}`))
    .join('');
}
