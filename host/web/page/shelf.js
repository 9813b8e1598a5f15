// Changed discs, tapes and cartridges. They are listed on the page and kept in the browser's storage, because a phone
// may close a tab with no warning, until the user discards them: a page is not told whether a download was completed.
import { byId, download, make, makeButton } from './dom.js';

/**
 * This is a stored format: properties may be added, but these keep their meaning.
 * @typedef {object} Medium
 * @property {string} id
 * @property {string} name
 * @property {import('../jumpblock.js').Slot} slot
 * @property {Uint8Array<ArrayBuffer>} [image]  Its latest content, once it has been written to.
 * @property {boolean} [downloaded]  Since it was last written to.
 */

const SHELF_STORE = 'changed-media';

export function newId() {
    return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
function outcomeOf(request) {
    return new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
}

async function openShelfDatabase() {
    const request = indexedDB.open(`jumpblock:${location.pathname}`, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(SHELF_STORE, { keyPath: 'id' });
    return outcomeOf(request);
}

export class Shelf {
    /** @type {Map<string, Medium>} */
    #media = new Map();
    /** @type {Set<string>} Those from an earlier visit. */
    #earlier = new Set();
    /** @type {Set<string>} Those that the browser would not store. */
    #unstored = new Set();
    #database = openShelfDatabase();
    #actions;

    /** @param {{collect: () => void, insert: (medium: Medium) => void}} actions */
    constructor(actions) {
        this.#actions = actions;
        this.#restore().catch(() => undefined); // with no storage, there was no earlier visit
    }

    /** Whether this visit has changes that exist nowhere outside the browser. */
    get hasNewChanges() {
        return [...this.#media.values()].some(({ id, downloaded }) => !downloaded && !this.#earlier.has(id));
    }

    /** @param {Medium} medium  It has changed. */
    put(medium) {
        const { id } = medium, listed = this.#media.get(id);
        const sameRow = listed && !listed.downloaded && !this.#earlier.has(id);
        // Another tab may be changing the same one, so it is stored apart from now on.
        if (this.#earlier.delete(id) && this.#media.delete(id))
            medium.id = newId();
        medium.downloaded = false;
        this.#media.set(medium.id, medium);
        this.#store(medium, id);
        if (!sameRow)
            this.#show();
    }

    /** @param {Medium} medium */
    #discard({ id, name, downloaded }) {
        if (!downloaded && !confirm(`Discard the changes to ${name}?`))
            return;
        this.#media.delete(id);
        this.#change(store => store.delete(id));
        this.#show();
    }

    /** @param {Medium} medium */
    #download(medium) {
        this.#actions.collect();
        const latest = this.#media.get(medium.id) ?? medium;
        download(latest.name, latest.image ?? '');
        latest.downloaded = true;
        this.#store(latest);
        this.#show();
    }

    async #restore() {
        const store = (await this.#database).transaction(SHELF_STORE).objectStore(SHELF_STORE);
        /** @type {Medium[]} */
        const stored = await outcomeOf(store.getAll());
        for (const medium of stored.filter(({ id }) => !this.#media.has(id))) {
            this.#media.set(medium.id, medium);
            this.#earlier.add(medium.id);
        }
        this.#show();
    }

    /** @param {Medium} medium */
    async #store(medium, formerId = medium.id) {
        const stored = await this.#change(store => {
            store.delete(formerId);
            store.put(medium);
        });
        if (stored === this.#unstored.has(medium.id)) {
            this.#unstored[stored ? 'delete' : 'add'](medium.id);
            this.#show();
        }
    }

    /**
     * Gives whether all of it was done; otherwise none was.
     * @param {(store: IDBObjectStore) => void} change
     * @returns {Promise<boolean>}
     */
    #change(change) {
        return this.#database.then(database => new Promise(resolve => {
            const transaction = database.transaction(SHELF_STORE, 'readwrite');
            transaction.oncomplete = () => resolve(true);
            transaction.onabort = () => resolve(false);
            change(transaction.objectStore(SHELF_STORE));
        })).catch(() => false);
    }

    /** @param {Medium} medium */
    #row(medium) {
        const earlier = this.#earlier.has(medium.id);
        const news = medium.downloaded ? 'has been sent to your downloads.' :
            earlier ? 'was changed on an earlier visit.' :
            this.#unstored.has(medium.id) ? 'has changed, and this browser will not keep it.' : 'has changed.';
        const save = makeButton('Download', () => this.#download(medium));
        save.className = medium.downloaded ? '' : 'primary';
        return make('div', {}, make('p', {}, make('b', {}, medium.name), ` ${news}`), save,
            ...(earlier ? [makeButton('Insert', () => this.#actions.insert(medium))] : []),
            makeButton(medium.downloaded ? 'Forget' : 'Discard', () => this.#discard(medium)));
    }

    #show() {
        byId('shelf', HTMLElement).replaceChildren(...[...this.#media.values()].map(medium => this.#row(medium)));
    }
}
