// The machine's keys, as every kind of input holds them. Presses and releases wait their turn in emulated time, so the
// briefest tap is seen and quick typing loses nothing.

/** @typedef {import('../jumpblock.js').Machine} Machine */

/**
 * @typedef {object} Press
 * @property {number[]} keys  Modifiers first.
 * @property {'character' | 'modifier'} [role]  A character brings its own modifiers, and hides any others.
 */

// Seconds. The systems scan every 0.02, and a CPC counts a key as up only after two scans without it.
const SHORTEST_PRESS = 0.045, SHORTEST_GAP = 0.045, TYPING_LINGERS = 1;

/** @param {{model: Machine['model']}} machine */
export function familyOf({ model }) {
    return /** @type {'cpc' | 'zx' | 'pcw'} */ (model.replace(/\d+$/, ''));
}

export class Keys {
    /** @type {{source: string, press?: Press}[]} */
    #waiting = [];
    /** @type {Map<string, Press & {since: number}>} */
    #held = new Map();
    /** @type {Map<number | undefined, number>} */
    #releasedAt = new Map();
    /** @type {Set<number>} */
    #down = new Set();
    #now = 0;
    #typingUntil = 0;

    /** @param {Machine} machine */
    constructor(machine) {
        this.machine = machine;
    }

    /**
     * @param {string} source  Any name for what holds it down.
     * @param {Press} press
     */
    press(source, press) {
        if (press.keys.length)
            this.#waiting.push({ source, press });
    }

    /** @param {string} source */
    release(source) {
        this.#waiting.push({ source });
    }

    releaseAll() {
        for (const source of new Set([...this.#held.keys(), ...this.#waiting.map(each => each.source)]))
            this.release(source);
    }

    /** @param {number} seconds  How long the machine has run since the last call. */
    advance(seconds) {
        this.#now += seconds;
        if (this.machine.waitingForKey)
            this.#typingUntil = this.#now + TYPING_LINGERS;
        while (this.#waiting.length) {
            const { source, press } = this.#waiting[0];
            if (!(press ? this.#tryPress(source, press) : this.#tryRelease(source)))
                break;
            this.#waiting.shift();
        }
        this.#apply();
    }

    /** @type {(source: string, press: Press) => boolean} */
    #tryPress(source, press) {
        // A game wants several keys at once and no delay. A system that is reading text wants one at a time.
        const typing = this.#now < this.#typingUntil && press.role !== 'modifier';
        const since = (/** @type {number | undefined} */ time) => this.#now - (time ?? -Infinity);
        if (typing && ![...this.#held].every(([other, { role }]) => role === 'modifier' || this.#tryRelease(other)))
            return false;
        if (typing && (since(Math.max(...this.#releasedAt.values())) < SHORTEST_GAP ||
                !this.machine.welcomes(press.keys)))
            return false;
        if (since(this.#releasedAt.get(press.keys.at(-1))) < SHORTEST_GAP)
            return false;
        this.#held.delete(source);
        this.#held.set(source, { ...press, since: this.#now });
        return true;
    }

    /** @param {string} source */
    #tryRelease(source) {
        const press = this.#held.get(source);
        if (press && this.#now - press.since < SHORTEST_PRESS)
            return false;
        if (press && press.role !== 'modifier')
            this.#releasedAt.set(press.keys.at(-1), this.#now);
        this.#held.delete(source);
        return true;
    }

    #apply() {
        const presses = [...this.#held.values()];
        const character = presses.filter(press => press.role === 'character').at(-1);
        const down = new Set(presses.flatMap(press => {
            if (!character || press === character || !press.role)
                return press.keys;
            return press.role === 'character' ? press.keys.slice(-1) : [];
        }));
        for (const key of new Set([...this.#down, ...down]))
            this.machine.key(key, down.has(key));
        this.#down = down;
    }
}
