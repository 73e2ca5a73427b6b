// The camera, the lights and the cutting plane. z is up, as in the input.
import type { Box } from '@firemesh/readers/scene';
import * as three from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

const FIELD_OF_VIEW = 30;

/** Something that is drawn, and may tell what lies under the cursor. */
export interface Shown {
  readonly object: three.Object3D;
  describe?(hit: three.Intersection): string | undefined;
}

export const colourOf = ([red, green, blue]: readonly number[]): three.Color =>
  new three.Color().setRGB(red, green, blue, three.SRGBColorSpace);

export const attribute = (values: ArrayLike<number>, size: number): three.BufferAttribute =>
  new three.BufferAttribute(Float32Array.from(values), size);

/** Each four corners in turn are a face. */
export function quadrilaterals(corners: ArrayLike<number>): three.BufferGeometry {
  const indices = Uint32Array.from({ length: corners.length / 2 }, (_, place) => 4 * Math.floor(place / 6) + [0, 1, 2, 0, 2, 3][place % 6]);
  return new three.BufferGeometry().setAttribute('position', attribute(corners, 3)).setIndex(new three.BufferAttribute(indices, 1));
}

export const segments = (ends: ArrayLike<number>, look: three.LineBasicMaterialParameters): three.LineSegments =>
  new three.LineSegments(new three.BufferGeometry().setAttribute('position', attribute(ends, 3)), new three.LineBasicMaterial(look));

export const outlineOf = (corners: readonly (readonly number[])[]): number[] =>
  corners.flatMap((corner, index) => [...corner, ...corners[(index + 1) % corners.length]]);

export class Stage {
  /** What is beyond it is cut away. */
  readonly clipping = [new three.Plane()];
  readonly camera = new three.PerspectiveCamera(FIELD_OF_VIEW);
  readonly bounds = new three.Box3();
  readonly #renderer: three.WebGLRenderer;
  readonly #scene = new three.Scene();
  readonly #controls: OrbitControls;
  readonly #shown = new Map<string, { key: string; shown: Shown }>();
  #isDue = false;

  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new three.WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
    this.#renderer.localClippingEnabled = true;
    this.camera.up.set(0, 0, 1);
    const sun = new three.DirectionalLight(0xffffff, 1.3);
    sun.position.set(-0.35, -0.7, 1);
    this.#scene.add(new three.AmbientLight(0xffffff, 1.9), sun).background = new three.Color(0xf2f5f8);
    this.#controls = new OrbitControls(this.camera, canvas);
    this.#controls.addEventListener('change', () => this.invalidate());
    new ResizeObserver(() => this.invalidate()).observe(canvas.parentElement!);
  }

  get size(): number {
    return this.bounds.getSize(new three.Vector3()).length();
  }

  enclose(boxes: readonly Box[]): void {
    this.bounds.setFromArray(boxes.flatMap((box) => [box[0], box[2], box[4], box[1], box[3], box[5]]));
  }

  /** Stands back until every corner of the domain is in the picture. */
  lookFrom(direction: readonly number[]): void {
    const { camera, bounds, size } = this;
    const centre = bounds.getCenter(this.#controls.target);
    const away = new three.Vector3(...direction).normalize();
    this.#fit();
    camera.position.copy(centre).add(away);
    camera.lookAt(centre);
    const turn = camera.quaternion.clone().invert();
    const slope = 0.88 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    const distances = Array.from({ length: 8 }, (_, corner) => {
      const { x, y, z } = new three.Vector3(...[0, 1, 2].map((axis) => bounds[(corner >> axis) & 1 ? 'max' : 'min'].getComponent(axis)))
        .sub(centre)
        .applyQuaternion(turn);
      return z + Math.max(Math.abs(x) / camera.aspect, Math.abs(y)) / slope;
    });
    camera.position.copy(centre).addScaledVector(away, Math.max(...distances));
    Object.assign(camera, { near: size / 100, far: 30 * size });
    this.#controls.update();
    this.invalidate();
  }

  /** Fills a slot with what `make` gives, unless it holds that of the same key already. Without a key it is emptied. */
  keep<Kind extends Shown>(slot: string, key: string | false, make: () => Kind): Kind | undefined {
    const old = this.#shown.get(slot);
    if (old?.key === key) return old.shown as Kind;
    old?.shown.object.removeFromParent().traverse((part) => {
      const { geometry, material } = part as three.Mesh<three.BufferGeometry, three.MeshBasicMaterial>;
      for (const each of [geometry, material, material?.map, ...(part.userData.textures ?? [])]) each?.dispose();
    });
    this.#shown.delete(slot);
    if (key === false) return undefined;
    const shown = make();
    this.#shown.set(slot, { key, shown });
    this.#scene.add(shown.object);
    return shown;
  }

  invalidate(): void {
    if (!this.#isDue) requestAnimationFrame(() => this.#isDue && this.draw());
    this.#isDue = true;
  }

  draw(): void {
    this.#isDue = false;
    this.#fit();
    this.#scene.traverse((part) => part.userData.turnTo?.(this.camera));
    this.#renderer.render(this.#scene, this.camera);
  }

  /** What the nearest thing that is not cut away says of itself, at a place from -1 to 1 across the picture. */
  describeAt(x: number, y: number, origin: readonly number[]): string | undefined {
    const caster = new three.Raycaster();
    caster.setFromCamera(new three.Vector2(x, y), this.camera);
    const hits = [...this.#shown.values()].flatMap(({ shown }) =>
      shown.describe ? caster.intersectObject(shown.object).map((hit) => ({ hit, shown })) : [],
    );
    const isSeen = ({ object, point }: three.Intersection): boolean =>
      object instanceof three.Mesh && !(object.material.clippingPlanes && this.clipping[0].distanceToPoint(point) < 0);
    // Values lie on their surfaces, and come before them.
    const depthOf = ({ distance, uv }: three.Intersection): number => distance - (uv ? 1e-4 * this.size : 0);
    const [first] = hits.filter(({ hit }) => isSeen(hit)).sort((a, b) => depthOf(a.hit) - depthOf(b.hit));
    const place = first?.hit.point.toArray().map((at, axis) => (at + origin[axis]).toFixed(2));
    return first && [first.shown.describe!(first.hit), `${place.join(', ')} m`].filter(Boolean).join('\n');
  }

  #fit(): void {
    const canvas = this.#renderer.domElement;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((pixels) => Math.max(Math.round(pixels * devicePixelRatio), 1));
    if (canvas.width !== width || canvas.height !== height) this.#renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
  }
}
