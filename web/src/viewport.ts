// Panning and zooming a picture, by dragging, pinching and the wheel.

const SCALES = { least: 0.05, most: 3 };
const MARGIN = 20;
/** A press that moves less than this is a click. */
const SLOP = 4;

export class Viewport {
  readonly #frame: SVGSVGElement;
  readonly #picture: SVGGElement;
  readonly #pointers = new Map<number, { x: number; y: number }>();
  #x = 0;
  #y = 0;
  #scale = 1;
  #dragged = 0;

  constructor(frame: SVGSVGElement, picture: SVGGElement) {
    this.#frame = frame;
    this.#picture = picture;
    frame.onpointerdown = (event) => {
      this.#pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
      this.#dragged = 0;
    };
    frame.onpointermove = (event) => this.#drag(event);
    frame.onpointerup = frame.onpointercancel = (event) => this.#pointers.delete(event.pointerId);
    frame.addEventListener("wheel", (event) => this.#turnWheel(event), { passive: false });
  }

  pan(right: number, down: number) {
    this.#x += right;
    this.#y += down;
    const transform = `translate(${this.#x} ${this.#y}) scale(${this.#scale})`;
    this.#picture.setAttribute("transform", transform);
  }

  /** Moves the picture by a distance in its own units. */
  shift(right: number, down: number) {
    this.pan(right * this.#scale, down * this.#scale);
  }

  /** Zooms about a point of the frame, which is by default its middle. */
  zoom(factor: number, x = this.#frame.clientWidth / 2, y = this.#frame.clientHeight / 2) {
    const old = this.#scale;
    this.#scale = Math.min(Math.max(old * factor, SCALES.least), SCALES.most);
    const growth = this.#scale / old - 1;
    this.pan((this.#x - x) * growth, (this.#y - y) * growth);
  }

  /** Shows the whole picture, or if that takes a scale below `least`, its top about `focus`. */
  fit(size: { width: number; height: number }, least = SCALES.least, focus = size.width / 2) {
    const [width, height] = [this.#frame.clientWidth, this.#frame.clientHeight];
    const fitting = Math.min(
      (width - 2 * MARGIN) / size.width,
      (height - 2 * MARGIN) / size.height,
    );
    this.#scale = Math.min(Math.max(fitting, least), 1);
    const middle = size.width * this.#scale < width ? size.width / 2 : focus;
    [this.#x, this.#y] = [0, 0];
    this.pan(width / 2 - middle * this.#scale, MARGIN);
  }

  /** Pans as little as brings a part of the picture into view. */
  reveal(part: Element) {
    const [inner, outer] = [part.getBoundingClientRect(), this.#frame.getBoundingClientRect()];
    const push = (before: number, after: number) =>
      before < MARGIN ? MARGIN - before : Math.min(after - MARGIN, 0);
    this.pan(
      push(inner.left - outer.left, outer.right - inner.right),
      push(inner.top - outer.top, outer.bottom - inner.bottom),
    );
  }

  #drag(event: PointerEvent) {
    const last = this.#pointers.get(event.pointerId);
    if (!last || event.buttons === 0) return;
    const now = { x: event.clientX, y: event.clientY };
    const other = [...this.#pointers.values()].find((pointer) => pointer !== last);
    this.#pointers.set(event.pointerId, now);
    this.#dragged += Math.hypot(now.x - last.x, now.y - last.y);
    // Once the frame has captured the pointer, letting go clicks nothing inside it.
    if (this.#dragged > SLOP) this.#frame.setPointerCapture(event.pointerId);
    if (other) {
      const apart = (point: typeof now) => Math.hypot(point.x - other.x, point.y - other.y) || 1;
      const { left, top } = this.#frame.getBoundingClientRect();
      this.zoom(apart(now) / apart(last), other.x - left, other.y - top);
    } else {
      this.pan(now.x - last.x, now.y - last.y);
    }
  }

  #turnWheel(event: WheelEvent) {
    event.preventDefault();
    const { left, top } = this.#frame.getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) {
      this.zoom(0.998 ** event.deltaY, event.clientX - left, event.clientY - top);
    } else {
      this.pan(-event.deltaX, -event.deltaY);
    }
  }
}
