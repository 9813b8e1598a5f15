// Runs the present session in real time, with its picture, sound and lights.
import { byId } from './dom.js';
import { Monitor } from './monitor.js';
import { clearProblem, showProblem } from './notices.js';
import { Speaker } from './speaker.js';
import { TouchKeyboard } from './touch_keyboard.js';
import { connectTouchPad } from './touch_pad.js';

const LONGEST_STEP = 0.1; // seconds; a slow host slows the machine down rather than falling behind
const FAST_FORWARD = { mostTimes: 20, budgetMs: 10 };
const TRANSCRIPT = { delayMs: 700, longest: 2000, mostParts: 20 };

export class Player {
    /** @type {import('./session.js').Session | undefined} */
    session;
    speaker = new Speaker();
    #monitor = new Monitor(byId('screen', HTMLCanvasElement));
    #paused = false;
    #muted = false;
    #fast = false;
    #request = 0;
    #lastTime = NaN;
    #unspoken = '';

    constructor() {
        document.addEventListener('visibilitychange', () => this.#update());
    }

    /** @param {import('./session.js').Session} session */
    play(session) {
        this.session?.collect();
        this.session = session;
        const { machine, keys, title } = session;
        new TouchKeyboard(byId('keyboard', HTMLElement), keys);
        connectTouchPad(session);
        document.body.dataset.model = byId('model', HTMLSelectElement).value = machine.model;
        byId('machine', HTMLElement).textContent =
            byId('model', HTMLSelectElement).selectedOptions[0].text.replace(/^(Amstrad|ZX) /, '');
        byId('title', HTMLElement).textContent = title || 'Jumpblock';
        byId('invitation', HTMLElement).hidden = Boolean(title);
        document.title = title ? `${title} – Jumpblock` : 'Jumpblock';
        this.resume();
    }

    resume() {
        clearProblem();
        this.setPaused(false);
    }

    /** @param {boolean} paused */
    setPaused(paused) {
        this.#paused = paused;
        byId('pause', HTMLElement).ariaPressed = `${paused}`;
        byId('resume', HTMLElement).hidden = !paused;
        this.#update();
    }

    /** @param {boolean} muted */
    setMuted(muted) {
        this.#muted = muted;
        this.#update();
    }

    /** @param {boolean} fast */
    setFast(fast) {
        this.#fast = fast;
    }

    /** @param {string} text  The program's, for screen readers; gathered so that they get phrases, not letters. */
    speak(text) {
        if (!this.#unspoken)
            setTimeout(() => {
                const log = byId('transcript', HTMLElement);
                log.append(this.#unspoken);
                this.#unspoken = '';
                if (log.childNodes.length > TRANSCRIPT.mostParts)
                    log.firstChild?.remove();
            }, TRANSCRIPT.delayMs);
        this.#unspoken = (this.#unspoken + text).slice(-TRANSCRIPT.longest);
    }

    #update() {
        const running = !this.#paused && !document.hidden;
        cancelAnimationFrame(this.#request);
        this.speaker.enable(running && !this.#muted);
        if (running) {
            this.#request = requestAnimationFrame(time => this.#frame(time));
            return;
        }
        this.#lastTime = NaN;
        this.session?.releaseInputs();
        this.session?.collect();
    }

    /** @param {number} time  In milliseconds. */
    #frame(time) {
        const seconds = Math.min((time - this.#lastTime) / 1000, LONGEST_STEP);
        this.#lastTime = time;
        this.#request = requestAnimationFrame(next => this.#frame(next));
        if (!this.session || !(seconds > 0))
            return;
        try {
            this.#step(this.session, seconds);
        } catch (error) {
            showProblem(error);
            this.setPaused(true);
        }
    }

    /** @type {(session: import('./session.js').Session, seconds: number) => void} */
    #step(session, seconds) {
        const began = performance.now();
        session.joysticks.poll(byId('scheme', HTMLSelectElement).value);
        session.run(seconds * this.speaker.pace);
        for (let times = 1; this.#fast && times < FAST_FORWARD.mostTimes; times++)
            if (performance.now() - began < FAST_FORWARD.budgetMs)
                session.run(seconds);
        const samples = session.machine.sound();
        if (!this.#fast)
            this.speaker.play(samples);
        this.#monitor.show(session.machine.picture());

        const busy = session.statuses().find(status => status.active);
        const label = !busy ? '' : busy.slot === 'tape' ? `Tape ${Math.round(100 * busy.progress)}%` : 'Drive';
        const light = byId('light', HTMLElement);
        if (light.textContent !== label)
            light.textContent = label;
    }
}
