// CHID.smv is a list of keywords at the starts of lines, each with its rows. Those that are not needed are passed over.
import { RECORD_KEYWORD } from '@firemesh/results/record';
import { type Block, type Colour, type DataFile, emptyScene, type Mesh, type Scene, type Switchable, type Vent } from './scene.ts';

const GREY: Colour = [0.8, 0.8, 0.8, 1];
/** Smokeview's codes. */
const OUTLINE = 2;
const HIDDEN = -2;
const OWN_COLOUR = -3;
const OPEN_SURFACE = 2;

/** Fortran's fields may run together at a minus sign. */
const numbersIn = (text: string): number[] => (text.split(/[!%#]/)[0].match(/[-+]?(\d+\.?\d*|\.\d+)(E[-+]?\d+)?/gi) ?? []).map(Number);

class EndOfText extends Error {}

class Parser {
  readonly scene = emptyScene();
  readonly surfaces: { type: number; colour: Colour }[] = [];
  readonly #lines: readonly string[];
  #next = 0;

  /** A last line without its end is still being written. */
  constructor(text: string) {
    this.#lines = text.split(/\r?\n/).slice(0, -1);
  }

  get mesh(): Mesh {
    return this.scene.meshes.at(-1)!;
  }

  line(): string {
    if (this.#next >= this.#lines.length) throw new EndOfText();
    return this.#lines[this.#next++].trimEnd();
  }

  text(): string {
    return this.line().trim();
  }

  numbers(): number[] {
    return numbersIn(this.line());
  }

  several<Item>(count: number, read: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  /** An item's first row has its place and surfaces, and its second row its grid lines and its look. */
  pairs(count: number): { surfaces: number[]; box: number[]; look: number[] }[] {
    const places = this.several(count, () => this.numbers());
    return places.map((place) => {
      const look = this.numbers();
      return {
        surfaces: place.slice(7),
        box: look.slice(0, 6).map((line, end) => this.mesh.lines[end >> 1][line] ?? place[end]),
        look: look.slice(6),
      };
    });
  }
}

type Reader = (parser: Parser, rest: string, keyword: string) => unknown;

function readBlocks(parser: Parser): Block[] {
  return parser
    .pairs(parser.numbers()[0])
    .map(({ surfaces, box, look: [code, style, ...own] }) => ({
      ...{ box, changes: [], isOutline: style === OUTLINE },
      colours: box.map((_, face) => (code === OWN_COLOUR && own.length > 3 ? own : (parser.surfaces[surfaces[face]]?.colour ?? GREY))),
    }));
}

function readVents(parser: Parser, isRound: boolean): Vent[] {
  const [count, walls = 0] = parser.numbers();
  return parser.pairs(count).map(({ surfaces: [surface], box, look: [, style, ...own] }, index) => {
    const { type = 0, colour = GREY } = parser.surfaces[surface] ?? {};
    const kind = type === OPEN_SURFACE ? 'open' : style === HIDDEN ? 'hidden' : index >= count - walls ? 'wall' : 'solid';
    return { box, kind, colour: own.length > 3 ? own : colour, isRound, changes: [] };
  });
}

const dataFile =
  (kind: DataFile['kind']): Reader =>
  (parser, rest, keyword) => {
    const [name, quantity, , unit] = parser.several(kind === 'particles' ? 1 : 4, () => parser.text());
    const [mesh, extinction] = numbersIn(rest);
    const [, bounds = '', record = ''] = /&([^&!]*)(?:!(.*))?$/.exec(rest) ?? [];
    parser.scene.files.push({
      ...{ kind, name, mesh: mesh - 1, quantity: quantity ?? 'particles', unit: unit ?? '', isCentred: keyword.endsWith('C') },
      ...(kind === 'slice' ? { bounds: numbersIn(bounds), record: numbersIn(record)[0] } : { extinction }),
    });
  };

const change =
  (list: 'blocks' | 'vents' | 'circles', isThere: boolean): Reader =>
  (parser, rest) => {
    const [number, time] = parser.numbers();
    const item: Switchable | undefined = parser.scene.meshes[(numbersIn(rest)[0] ?? 1) - 1]?.[list][number - 1];
    item?.changes.push([time, isThere]);
  };

const gridLines: Reader = (parser, _, keyword) => {
  const along = parser.mesh.lines['XYZ'.indexOf(keyword[3])];
  parser.several(parser.numbers()[0], () => parser.line());
  along.forEach((_, line) => (along[line] = parser.numbers()[1]));
};

const READERS: Readonly<Record<string, Reader>> = {
  TITLE: (parser) => (parser.scene.title = parser.text()),
  CHID: (parser) => (parser.scene.chid = parser.text()),
  INPF: (parser) => (parser.scene.input = parser.text()),
  [RECORD_KEYWORD]: (parser) => (parser.scene.hasRecord = true),
  FDSVERSION: (parser) => (parser.scene.program = parser.text()),
  TIMES: (parser) => (parser.scene.times = parser.numbers()),
  VIEWTIMES: (parser) => (parser.scene.times = parser.numbers().slice(0, 2)),
  GVEC: (parser) => (parser.scene.gravity = parser.numbers()),
  CSVF: (parser) => parser.scene.tables.push({ kind: parser.text(), name: parser.text() }),
  HRRPUVCUT: (parser) => (parser.scene.flameThreshold = parser.several(2, () => parser.numbers())[1][0]),
  HRRPUV_MINMAX: (parser) => (parser.scene.ranges.HRRPUV = parser.numbers()),
  TEMP_MINMAX: (parser) => (parser.scene.ranges.TEMPERATURE = parser.numbers()),
  HoC: (parser) => (parser.scene.heats = parser.several(parser.numbers()[0], () => parser.numbers()[0])),
  FUEL: (parser) => (parser.scene.fuels = parser.several(parser.numbers()[0], () => parser.text())),
  SURFACE(parser) {
    const [type, , , ...colour] = parser.several(3, () => parser.numbers())[2];
    parser.surfaces.push({ type, colour });
  },
  CLASS_OF_PARTICLES: (parser) => parser.scene.kinds.push({ id: parser.text().split('%')[0].trim(), colour: [...parser.numbers(), 1] }),
  DEVICE(parser) {
    const [, id, quantity = ''] = /^'?(.*?)(?:\s*%([^%]*))?$/.exec(parser.text())!;
    parser.scene.devices.push({ id, quantity: quantity.trim(), position: parser.numbers().slice(0, 3), changes: [] });
  },
  DEVICE_ACT(parser) {
    const [number, time, state] = parser.numbers();
    parser.scene.devices[number - 1]?.changes.push([time, state === 1]);
  },
  GRID(parser, id) {
    const lines = parser
      .numbers()
      .slice(0, 3)
      .map((cells) => Array.from({ length: Math.min(cells, 1e6) + 1 }, () => 0));
    parser.scene.meshes.push({ id: id.trim(), lines, blocks: [], vents: [], circles: [] });
  },
  ...{ TRNX: gridLines, TRNY: gridLines, TRNZ: gridLines },
  OBST: (parser) => (parser.mesh.blocks = readBlocks(parser)),
  VENT: (parser) => (parser.mesh.vents = readVents(parser, false)),
  CVENT: (parser) => (parser.mesh.circles = readVents(parser, true)),
  ...{ SHOW_OBST: change('blocks', true), HIDE_OBST: change('blocks', false), OPEN_VENT: change('vents', true) },
  ...{ CLOSE_VENT: change('vents', false), OPEN_CVENT: change('circles', true), CLOSE_CVENT: change('circles', false) },
  ...{ SLCF: dataFile('slice'), SLCC: dataFile('slice'), BNDF: dataFile('boundary'), BNDC: dataFile('boundary') },
  ...{ SMOKF3D: dataFile('smoke'), SMOKE3D: dataFile('smoke'), PRT5: dataFile('particles') },
};

/** A text that is cut short gives what it has. One that is not of this format gives a scene without meshes, or throws. */
export function parseScene(text: string): Scene {
  const parser = new Parser(text);
  try {
    for (;;) {
      const [, keyword, rest] = /^(\w*)(.*)$/s.exec(parser.line())!;
      if (Object.hasOwn(READERS, keyword)) READERS[keyword](parser, rest, keyword);
    }
  } catch (error) {
    if (!(error instanceof EndOfText)) throw error;
  }
  return parser.scene;
}
