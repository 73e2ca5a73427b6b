const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

export const element = byId<HTMLElement>;
export const input = byId<HTMLInputElement>;
export const canvas = byId<HTMLCanvasElement>;

/** Renews a list of choices, and keeps what was chosen. Returns whether it was empty until now. */
export function offer(id: string, choices: readonly (readonly [value: number, text: string])[]): boolean {
  const select = byId<HTMLSelectElement>(id);
  const chosen = select.value;
  const wasEmpty = select.length < 2;
  const key = JSON.stringify(choices);
  if (select.dataset.choices === key) return false;
  select.dataset.choices = key;
  select.replaceChildren(...choices.map(([value, text]) => new Option(text, String(value), false, String(value) === chosen)));
  return wasEmpty;
}

export function showIf(id: string, isShown: unknown): void {
  (element(id).closest('label') ?? element(id)).hidden = !isShown;
}

export async function request(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export const requestJson = async <Value>(path: string): Promise<Value> => (await request(path)).json();
