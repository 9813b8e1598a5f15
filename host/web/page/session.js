// One machine with its inputs and its media, from when something is started until something else is.
import { SLOTS } from '../jumpblock.js';
import { startsWith } from './archives.js';
import { Joysticks } from './joysticks.js';
import { familyOf, Keys } from './keys.js';
import { newId } from './shelf.js';

/** @typedef {import('../jumpblock.js').Slot} Slot */
/** @typedef {import('./shelf.js').Medium} Medium */

const LONGEST_SLICE = 0.02; // seconds between looks at the keys
const LONGEST_UNCOLLECTED = 5; // seconds that a change waits for its motor to stop

/** @type {(slot: Slot, image: Uint8Array, family: string) => string} */
function extensionFor(slot, image, family) {
    if (slot !== 'tape')
        return slot.length === 1 ? 'dsk' : 'mdr';
    if (startsWith(image, 'ZXTape!'))
        return family === 'cpc' ? 'cdt' : 'tzx';
    return startsWith(image, 'RIFF') ? 'wav' : startsWith(image, 'Compressed Square Wave') ? 'csw' : 'tap';
}

/** @param {string} name */
export function stemOf(name) {
    return name.replace(/^.*\//s, '').replace(/(\.\w{1,5})?(\.(zip|gz))*$/i, '');
}

/** @type {(slot: Slot, name: string) => Medium} */
function newMedium(slot, name) {
    return { id: newId(), slot, name };
}

export class Session {
    /** @type {Map<Slot, Medium>} */
    media = new Map();
    #shelf;
    #firstState;
    #firstMedia;
    #uncollected = 0;

    /**
     * @param {import('../jumpblock.js').Machine} machine  With its program just started.
     * @param {import('./shelf.js').Shelf} shelf
     * @param {string} title  The name of that program's file, or ''.
     * @param {Partial<Record<Slot, string>>} names  Of any other media.
     */
    constructor(machine, shelf, title, names = {}) {
        this.machine = machine;
        this.title = title;
        this.keys = new Keys(machine);
        this.joysticks = new Joysticks(this.keys);
        this.#shelf = shelf;
        this.#noticeMedia(names);
        this.#firstState = machine.saveState();
        this.#firstMedia = new Map(this.media);
    }

    /**
     * A PCW with no disc gives itself a blank one, when it first wants it.
     * @param {Partial<Record<Slot, string>>} names
     */
    #noticeMedia(names = {}) {
        for (const slot of SLOTS.filter(each => !this.media.has(each) && this.machine.mediaStatus(each).loaded))
            this.media.set(slot, newMedium(slot, names[slot] ?? (this.title || 'blank')));
    }

    /** @param {number} seconds */
    run(seconds) {
        const slices = Math.ceil(seconds / LONGEST_SLICE), slice = seconds / slices;
        for (let done = 0; done < slices; done++) {
            const end = this.machine.time + slice;
            while (this.machine.run(Math.max(0, end - this.machine.time)) === 'prompt');
            this.keys.advance(slice);
        }
        this.#noticeMedia();
        const changed = this.statuses().filter(status => status.changed);
        this.#uncollected = changed.length ? this.#uncollected + seconds : 0;
        if (changed.some(status => !status.active) || this.#uncollected > LONGEST_UNCOLLECTED)
            this.collect();
    }

    statuses() {
        return [...this.media.keys()].map(slot => ({ slot, ...this.machine.mediaStatus(slot) }));
    }

    /** Puts every change on the shelf. */
    collect() {
        this.#noticeMedia();
        for (const [slot, medium] of this.media) {
            if (!this.machine.mediaStatus(slot).changed)
                continue;
            try {
                const { name, data } = this.fileIn(slot);
                this.#shelf.put(Object.assign(medium, { name, image: data }));
            } catch {
                // Its format cannot hold what was written, but a state holds everything.
                const name = `${stemOf(medium.name)}.state`;
                this.#shelf.put({ id: `${medium.id} state`, slot, name, image: this.machine.saveState() });
            }
            this.machine.markSaved(slot);
        }
    }

    /** @param {Slot} slot  Gives its image as it is now, named for its format. */
    fileIn(slot) {
        const data = this.machine.saveMedia(slot), stem = stemOf(this.media.get(slot)?.name ?? '') || 'jumpblock';
        return { name: `${stem}.${extensionFor(slot, data, familyOf(this.machine))}`, data };
    }

    /**
     * @param {Slot} slot
     * @param {import('../jumpblock.js').GuestFile} file
     */
    insert(slot, file, medium = newMedium(slot, file.name)) {
        this.collect();
        this.machine.insert(slot, file);
        this.media.set(slot, medium);
    }

    /** @param {Medium} medium  From the shelf. It takes the place of the one that the program started with. */
    insertChanged(medium) {
        this.insert(medium.slot, { name: medium.name, data: medium.image ?? '' }, medium);
        if (stemOf(this.#firstMedia.get(medium.slot)?.name ?? '') === stemOf(medium.name))
            this.#firstMedia.set(medium.slot, medium);
    }

    /** @param {Slot} slot */
    eject(slot) {
        this.collect();
        this.machine.eject(slot);
        this.media.delete(slot);
    }

    /** Starts the program again. What it has saved is still on its media, and those put in since stay in. */
    restart() {
        this.collect();
        const later = [...this.media].filter(([slot]) => !this.#firstMedia.has(slot))
            .map(([slot, medium]) => ({ medium, file: this.fileIn(slot) }));
        this.machine.loadState(this.#firstState);
        this.media = new Map(this.#firstMedia);
        for (const [slot, { name, image }] of this.media)
            if (image)
                this.machine.insert(slot, { name, data: image });
        for (const { medium, file } of later)
            this.insert(medium.slot, file, medium);
    }

    releaseInputs() {
        this.keys.releaseAll();
        this.joysticks.releaseAll();
    }
}
