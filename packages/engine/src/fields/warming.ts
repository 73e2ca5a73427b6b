import type { Field } from './field.kernel.ts';
import type { FieldStore } from './store.ts';

const WORDS_IN_A_PAGE = 1024;
const PAGES_IN_A_CHORE = 128;

/**
 * Has the system map the pages of fields, on the threads that wait while the leader builds the first geometry. An atomic addition of 0
 * cannot undo what the leader writes meanwhile.
 */
export function* touchPages(store: FieldStore, fields: readonly Field[]): Generator<void> {
  const { team, meshes, arena } = store.workspace;
  for (const mesh of meshes) {
    for (const field of fields.filter((_, number) => number % (team.threads - 1) === team.thread - 1)) {
      const { byteLength } = store.values(field, mesh);
      const words = arena.view('i32', field.address(store.block(mesh.index)), byteLength / 4);
      for (let page = 0; page * WORDS_IN_A_PAGE < words.length; page++) {
        Atomics.add(words, page * WORDS_IN_A_PAGE, 0);
        if (page % PAGES_IN_A_CHORE === 0) yield;
      }
    }
  }
}
