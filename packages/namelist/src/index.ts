export { decode, decodeWithGuess } from './decode.ts';
export { Diagnostics, formatDiagnostic, formatDiagnostics } from './diagnostics.ts';
export type { Diagnostic, Severity } from './diagnostics.ts';
export { parseNamelists } from './parse.ts';
export * from './records.ts';
export { type Cell, Table, type TableRow } from './table.ts';
export { quote, writeRecord } from './write.ts';
export { asInteger, asLogical, asReal } from './values.ts';
