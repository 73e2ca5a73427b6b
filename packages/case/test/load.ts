import { formatDiagnostics, loadCase } from '../src/index.ts';

export const MESH = '&MESH IJK=10,10,10, XB=0,1,0,1,0,1 /';

/** Loads some lines; a unit cube of 10 cm cells is added after them unless they hold a mesh. */
export function load(...lines) {
  const text = [...lines, ...(lines.some((line) => line.includes('&MESH')) ? [] : [MESH])].join('\n');
  return loadCase(new TextEncoder().encode(text), 'folder/case.fds');
}

export function modelOf(...lines) {
  const { model, diagnostics } = load(...lines);
  if (!model) throw new Error(formatDiagnostics(diagnostics));
  return model;
}

/** Each diagnostic on one line: `LINE severity: message hint`. */
export function messagesOf(...lines) {
  return load(...lines)
    .diagnostics.map(({ line, severity, message, hint = '' }) => `${line} ${severity}: ${message} ${hint}`)
    .join('\n');
}
