// Changed discs, tapes and cartridges that the user has not yet downloaded. They are listed on the page and kept in
// the browser's storage, because a phone may close a tab with no warning.
import { byId, download, make, makeButton } from './dom.js';

/**
 * @typedef {object} Medium
 * @property {string} id
 * @property {string} name
 * @property {import('../jumpblock.js').Slot} slot
 * @property {Uint8Array<ArrayBuffer>} [image]  Its latest content, once it has been written to.
 */

const SHELF_STORE = 'changed-media';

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
    #database = openShelfDatabase();
    #actions;

    /** @param {{collect: () => void, insert: (medium: Medium) => void}} actions */
    constructor(actions) {
        this.#actions = actions;
        this.#withStore(store => store.getAll()).then((/** @type {Medium[] | undefined} */ stored) => {
            for (const medium of stored?.filter(({ id }) => !this.#media.has(id)) ?? []) {
                this.#media.set(medium.id, medium);
                this.#earlier.add(medium.id);
            }
            this.#show();
        });
    }

    /** Whether this visit has changes that exist nowhere outside the browser. */
    get hasNewChanges() {
        return [...this.#media.keys()].some(id => !this.#earlier.has(id));
    }

    /** @param {Medium} medium */
    put(medium) {
        const listed = this.#media.has(medium.id) && !this.#earlier.delete(medium.id);
        this.#media.set(medium.id, medium);
        this.#withStore(store => store.put(medium));
        if (!listed)
            this.#show();
    }

    /** @param {Medium} medium */
    remove({ id }) {
        this.#media.delete(id);
        this.#withStore(store => store.delete(id));
        this.#show();
    }

    /**
     * Without storage the list on the page and the warning on leaving still stand, so failures are let pass.
     * @template T
     * @param {(store: IDBObjectStore) => IDBRequest<T>} use
     */
    #withStore(use) {
        return this.#database
            .then(database => outcomeOf(use(database.transaction(SHELF_STORE, 'readwrite').objectStore(SHELF_STORE))))
            .catch(() => undefined);
    }

    /** @param {Medium} medium */
    #row(medium) {
        const earlier = this.#earlier.has(medium.id);
        const save = makeButton('Download', () => {
            this.#actions.collect();
            download(medium.name, medium.image ?? '');
            this.remove(medium);
        });
        const discard = makeButton('Discard', () => {
            if (confirm(`Discard the changes to ${medium.name}?`))
                this.remove(medium);
        });
        save.className = 'primary';
        return make('div', {},
            make('p', {}, make('b', {}, medium.name), earlier ? ' was changed on an earlier visit.' : ' has changed.'),
            save, ...(earlier ? [makeButton('Insert', () => this.#actions.insert(medium))] : []), discard);
    }

    #show() {
        byId('shelf', HTMLElement).replaceChildren(...[...this.#media.values()].map(medium => this.#row(medium)));
    }
}
