import { boxOf } from '@firemesh/readers/scene';
import { heightToCutAt } from './building.ts';
import { canvas, element, input } from './controls.ts';
import { Painter } from './painter.ts';
import { describeRun, offerChoices, Plots } from './panels.ts';
import { Stage } from './stage.ts';
import { Store } from './store.ts';

/** ms between questions to the server, and that a run takes to play. */
const POLLING_TIME = 1500;
const PLAYING_TIME = 20_000;

function complain(error?: unknown): void {
  const reason = error instanceof TypeError && /fetch|network|load/i.test(error.message) ? 'The viewer has been closed.' : String(error);
  Object.assign(element('trouble'), { hidden: error === undefined, textContent: reason });
}

addEventListener('error', ({ message }) => complain(message));

const store = new Store();
const stage = new Stage(canvas('scene'));
const painter = new Painter(store, stage);
const plots = new Plots(store, seek);
let painting = undefined as Promise<void> | undefined;
let isStale = false;
let isPlaying = false;

/** Changes that come while a frame is on its way are painted together after it. The stage is marked busy until then. */
function repaint(): Promise<void> {
  isStale = true;
  element('probe').hidden = true;
  element('stage').ariaBusy = 'true';
  return (painting ??= (async () => {
    while (isStale) {
      isStale = false;
      const time = Number(input('time').value);
      await painter.paint(time).catch(complain);
      element('clock').textContent = painter.moment;
      plots.markTime();
    }
    painting = undefined;
    element('stage').ariaBusy = 'false';
  })());
}

function seek(time: number): void {
  input('follow').checked = false;
  input('time').value = String(time);
  void repaint();
}

async function play(): Promise<void> {
  isPlaying = !isPlaying;
  element('play').textContent = isPlaying ? 'Pause' : 'Play';
  const [start, end] = store.span;
  let time = Number(input('time').value);
  let clock = performance.now();
  if (time >= end - 1e-6 * (end - start)) time = start;
  while (isPlaying) {
    seek(time);
    await Promise.all([painting, new Promise(requestAnimationFrame)]);
    if (time >= end) return play();
    const elapsed = performance.now() - clock;
    clock += elapsed;
    time = Math.min(Number(input('time').value) + (elapsed * (end - start)) / PLAYING_TIME, end);
  }
}

function placeCut(): void {
  const axis = Number(input('axis').value);
  const [min, max] = [stage.bounds.min, stage.bounds.max].map((corner) => corner.getComponent(axis));
  Object.assign(input('cut'), { min, max }).value = String(axis === 2 ? heightToCutAt(store.scene, stage.bounds) : (min + max) / 2);
  input('flip').checked = axis < 2;
}

async function poll(): Promise<void> {
  const before = store.state?.marks;
  if (!(await store.refresh())) return;
  const [min, max] = store.span;
  describeRun(store);
  offerChoices(store);
  Object.assign(input('time'), { min, max });
  if (input('follow').checked) input('time').value = String(max);
  if (store.state!.marks.tables !== before?.tables) plots.renew();
  if (store.state!.marks.run !== before?.run) {
    const old = stage.bounds.clone();
    stage.enclose(store.scene.meshes.map(boxOf));
    if (!old.equals(stage.bounds)) {
      placeCut();
      element('views').querySelector('button')!.click();
    }
  }
  await repaint();
}

element('axis').addEventListener('input', placeCut);
for (const id of ['slice', 'boundary']) element(id).addEventListener('input', () => (input('least').value = input('most').value = ''));
document.querySelector('aside')!.addEventListener('input', repaint);
element('time').addEventListener('input', () => seek(Number(input('time').value)));
element('device').addEventListener('input', () => plots.renew());
element('play').addEventListener('click', play);
addEventListener('resize', () => plots.renew());
for (const button of element('views').querySelectorAll('button'))
  button.addEventListener('click', () => stage.lookFrom(button.value.split(',').map(Number)));
element('picture').addEventListener('click', async () => {
  const href = URL.createObjectURL(await painter.picture());
  Object.assign(document.createElement('a'), { href, download: `${store.scene.chid}_${painter.time.toFixed(1)}.png` }).click();
});
element('scene').addEventListener('pointerleave', () => (element('probe').hidden = true));
element('scene').addEventListener('pointermove', ({ offsetX, offsetY, buttons }) => {
  const { clientWidth, clientHeight } = element('scene');
  const text = buttons ? undefined : stage.describeAt((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight, store.origin);
  const probe = Object.assign(element('probe'), { hidden: !text, textContent: text });
  Object.assign(probe.style, {
    left: `${Math.min(offsetX + 14, clientWidth - probe.offsetWidth)}px`,
    top: `${Math.max(offsetY - 48, 0)}px`,
  });
});

for (let wasLost = false; ; await new Promise((resolve) => setTimeout(resolve, POLLING_TIME))) {
  try {
    await poll();
    if (wasLost) complain();
    wasLost = false;
  } catch (error) {
    wasLost = true;
    complain(error);
  }
}
