// Makes sessions: of the page's own program, of a bare machine, or of files that the user brings.
import { SLOTS } from '../jumpblock.js';
import { readFile } from './archives.js';
import { familyOf } from './keys.js';
import { askChoice, askCommand, showNote } from './notices.js';
import { Session } from './session.js';
import { SAMPLE_RATE } from './speaker.js';

/** @typedef {import('../jumpblock.js').MachineOptions} MachineOptions */
/** @typedef {import('./archives.js').LoadedFile} LoadedFile */

/**
 * What `jumpblock web` was told.
 * @typedef {object} Setup
 * @property {string} title  FILE's name, or ''.
 * @property {MachineOptions} machine
 * @property {boolean} modelChosen  It was named with --machine.
 * @property {Record<'turbo' | 'greenScreen' | 'fastTape', boolean>} settings
 * @property {(string | null)[]} media  The names of those that options attached, by slot.
 */

export class Starter {
    #jumpblock;
    #setup;
    #player;
    #shelf;
    #chosenModel;

    /**
     * @param {import('../jumpblock.js').Jumpblock} jumpblock
     * @param {Setup} setup
     * @param {import('./player.js').Player} player
     * @param {import('./shelf.js').Shelf} shelf
     */
    constructor(jumpblock, setup, player, shelf) {
        this.#jumpblock = jumpblock;
        this.#setup = setup;
        this.#player = player;
        this.#shelf = shelf;
        this.#chosenModel = setup.modelChosen ? setup.machine.model : undefined;
    }

    /** @param {MachineOptions} options */
    async #create(options) {
        const machine = await this.#jumpblock.create({ ...this.#setup.machine, ...options, sampleRate: SAMPLE_RATE,
            onText: text => this.#player.speak(text), onNote: note => showNote(note.replace(/; --command .*/, '')) });
        for (const setting of /** @type {const} */ (['turbo', 'greenScreen', 'fastTape']))
            machine.set(setting, this.#setup.settings[setting]);
        return machine;
    }

    /** @param {Uint8Array} state  The machine as the command line left it, before its first instruction. */
    async startOwn(state) {
        const machine = await this.#create({});
        const names = Object.fromEntries(SLOTS.map((slot, index) => [slot, this.#setup.media[index] ?? undefined]));
        machine.loadState(state);
        this.#player.play(new Session(machine, this.#shelf, this.#setup.title, names));
    }

    /** @param {import('../jumpblock.js').Model} model  Files that suit it will start on it too. */
    async startBare(model) {
        this.#chosenModel = model;
        this.#player.play(new Session(await this.#create({ model }), this.#shelf, ''));
    }

    /**
     * The one file that is meant, asking if there are several; none if the user cancels.
     * @param {File[]} files
     * @returns {Promise<LoadedFile | undefined>}
     */
    async choose(files) {
        // A game's notes and its loading screen often come with it, and are not rivals.
        const worth = (/** @type {LoadedFile} */ file) => {
            const { kind } = this.#jumpblock.identify(file);
            return kind === 'unknown' ? 0 : kind === 'listing' || kind === 'screen' ? 1 : 2;
        };
        const all = (await Promise.all(files.map(readFile))).flat().map(file => ({ file, worth: worth(file) }));
        const most = Math.max(...all.map(each => each.worth));
        const best = all.filter(each => each.worth === most).map(each => each.file);
        return best[best.length > 1 ? await askChoice('Which file?', best.map(file => file.name)) : 0];
    }

    /** @param {File[]} files  Whatever is running goes on if they cannot be started. */
    async startFiles(files) {
        const file = await this.choose(files);
        if (!file)
            return;
        const { kind, model: needed } = this.#jumpblock.identify(file);
        const chosen = this.#chosenModel, exact = kind === 'state' || kind === 'snapshot';
        const suits = chosen && needed && !exact && familyOf({ model: chosen }) === familyOf({ model: needed });
        const model = suits ? chosen : needed ?? chosen ?? 'cpc6128';
        const machine = await this.#create({ model,
            discInterface: kind === 'disc' || this.#setup.machine.discInterface,
            interface1: kind === 'cartridge' || this.#setup.machine.interface1 });
        if (await startOrAsk(machine, file))
            this.#player.play(new Session(machine, this.#shelf, file.name.replace(/^.*\//s, '')));
    }
}

/**
 * Where the command line would tell the user to give --command, this asks for one.
 * @param {import('../jumpblock.js').Machine} machine
 * @param {LoadedFile} file
 */
async function startOrAsk(machine, file) {
    try {
        machine.start(file);
        return true;
    } catch (error) {
        const cause = error instanceof Error ? error.message.slice(file.name.length) : '';
        const advice = /(?:\. Choose with|, as in) --command (?:'(.*)'|NAME)/.exec(cause);
        if (!advice)
            throw error;
        const command = await askCommand(`${file.name}${cause.slice(0, advice.index)}.`, advice[1] ?? '');
        if (command)
            machine.start(file, { command });
        return Boolean(command);
    }
}
