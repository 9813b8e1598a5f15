// The picture on a canvas. It is enlarged by whole numbers first and smoothly after, so pixels stay sharp and even.
import { make } from './dom.js';

const WIDEST_CANVAS = 2400;

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
    return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', { alpha: false }));
}

/** @type {(canvas: HTMLCanvasElement, width: number, height: number) => void} */
function resizeCanvas(canvas, width, height) {
    if (canvas.width !== width || canvas.height !== height)
        Object.assign(canvas, { width, height });
}

export class Monitor {
    #canvas;
    #original = make('canvas', {});
    #shown = new Uint32Array();
    #aspect = 0;

    /** @param {HTMLCanvasElement} canvas  The style sheet sizes it, by --aspect. */
    constructor(canvas) {
        this.#canvas = canvas;
        new ResizeObserver(() => this.#enlarge()).observe(canvas);
    }

    /** @param {import('../jumpblock.js').Picture} picture */
    show({ pixels, width, height, aspect }) {
        const words = new Uint32Array(pixels.buffer, pixels.byteOffset, width * height);
        if (this.#isShown(words))
            return;
        if (this.#shown.length !== words.length)
            this.#shown = new Uint32Array(words.length);
        this.#shown.set(words);
        if (aspect !== this.#aspect)
            this.#canvas.style.setProperty('--aspect', `${this.#aspect = aspect}`);
        resizeCanvas(this.#original, width, height);
        contextOf(this.#original).putImageData(new ImageData(pixels, width), 0, 0);
        this.#enlarge();
    }

    /** @param {Uint32Array} words */
    #isShown(words) {
        const shown = this.#shown;
        let same = 0;
        while (same < words.length && words[same] === shown[same])
            same++;
        return same === words.length && same === shown.length;
    }

    #enlarge() {
        const { width, height } = this.#original;
        const wanted = Math.min(this.#canvas.clientWidth * devicePixelRatio, WIDEST_CANVAS);
        const multiple = (/** @type {number} */ size, /** @type {number} */ least) =>
            size * Math.max(1, Math.round(least / size));
        if (!this.#aspect)
            return;
        resizeCanvas(this.#canvas, multiple(width, wanted), multiple(height, wanted / this.#aspect));
        const context = contextOf(this.#canvas);
        context.imageSmoothingEnabled = false;
        context.drawImage(this.#original, 0, 0, this.#canvas.width, this.#canvas.height);
    }
}
