// Jumpblock for JavaScript: the Amstrad CPC, ZX Spectrum and Amstrad PCW, with no original ROM. MIT licence.
//
// It touches no DOM and no clock, so it works in a page, a worker or Node.js, and gives the same results in each.
// A call that fails throws a JumpblockError, which names the file and the cause, and leaves the machine as it was.

export const MODELS = /** @type {const} */ (['cpc464', 'cpc664', 'cpc6128', 'zx48', 'zx128', 'pcw8256', 'pcw8512']);
export const SLOTS = /** @type {const} */ (['a', 'b', 'tape',
    'microdrive1', 'microdrive2', 'microdrive3', 'microdrive4',
    'microdrive5', 'microdrive6', 'microdrive7', 'microdrive8']);
/** A joystick's switches, to be combined with |. */
export const JOYSTICK = Object.freeze({ up: 1, down: 2, left: 4, right: 8, fire: 16, fire2: 32 });

// Like those above, these are in the order of jumpblock.h.
const KINDS = /** @type {const} */ ([
    'unknown', 'listing', 'program', 'screen', 'disc', 'tape', 'cartridge', 'snapshot', 'state']);
const STOPS = /** @type {const} */ (['time', 'prompt', 'no-input', 'requested', 'breakpoint', 'bad-input', 'fault']);
const SETTINGS = /** @type {const} */ (['turbo', 'video', 'greenScreen', 'fastTape']);
const MICROSECONDS = 1e6, WASI_BAD_FILE = 8;

/** @typedef {typeof MODELS[number]} Model */
/** @typedef {typeof SLOTS[number]} Slot */
/** @typedef {typeof KINDS[number]} FileKind */
/** @typedef {typeof SETTINGS[number]} Setting */
/** @typedef {'time' | 'prompt'} Stop  'prompt' comes once each time a program ends with nothing left to type. */

/**
 * @typedef {object} GuestFile
 * @property {string} name  For messages and its extension.
 * @property {Uint8Array | ArrayBuffer | string} data  A string is a text file, such as a BASIC listing.
 */

/**
 * @typedef {object} MachineOptions
 * @property {Model} [model]  'cpc6128' unless given.
 * @property {number} [sampleRate]  Of sound(); there is no sound unless it is given.
 * @property {0 | 1} [crtc]  A CPC's video controller; 1 unless given.
 * @property {boolean} [ramExpansion]  A CPC has 512K more.
 * @property {boolean} [discInterface]  A CPC 464 has drives.
 * @property {boolean} [interface1]  A Spectrum has Microdrives.
 * @property {(text: string) => void} [onText]  The program's own screen text, at the end of each run.
 * @property {(message: string) => void} [onNote]  A remark for the user, such as which file was started.
 */

/**
 * @typedef {object} StartOptions
 * @property {string} [command]  Lines for the prompt; with a disc, tape or cartridge they replace the usual start.
 * @property {string} [args]  The command tail of a CP/M program.
 * @property {number} [origin]  The file is bare machine code, which loads here.
 * @property {number} [entry]  Where that is called, if not at its origin.
 */

/**
 * @typedef {object} Picture
 * @property {Uint8ClampedArray<ArrayBuffer>} pixels  R, G, B, A for each, as ImageData wants them.
 * @property {number} width  With the border; fixed for a model.
 * @property {number} height
 * @property {number} aspect  Width over height on the real monitor.
 */

/** @typedef {{fitted: boolean, loaded: boolean, changed: boolean, active: boolean, progress: number}} MediaStatus */
/** @typedef {Record<'af' | 'bc' | 'de' | 'hl' | 'ix' | 'iy' | 'sp' | 'pc', number>} Registers */
/** @typedef {number | bigint | boolean | string | Uint8Array | undefined} Argument */

export class JumpblockError extends Error {
    name = 'JumpblockError';
}

/**
 * @template T
 * @param {readonly T[]} choices
 * @param {T} choice
 */
function indexAmong(choices, choice) {
    if (!choices.includes(choice))
        throw new JumpblockError(`"${choice}" is not one of ${choices.join(', ')}`);
    return choices.indexOf(choice);
}

/** @param {number} address */
function checkedAddress(address) {
    if (!Number.isInteger(address) || address < 0 || address > 0xFFFF)
        throw new JumpblockError(`${address} is not an address from 0 to 65535`);
    return address;
}

/** @param {GuestFile} file */
function fileArguments({ name, data }) {
    const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : new Uint8Array(data);
    return [name, bytes, bytes.length];
}

/** One instance of the WebAssembly module. Each machine has its own, and the garbage collector frees it. */
class Core {
    text = '';
    /** @type {string[]} */
    notes = [];
    waiting = false;
    #decoder = new TextDecoder();
    /** @type {Record<string, Function>} */
    #functions = {};
    /** @type {WebAssembly.Memory | undefined} */
    #memory;

    /** @param {WebAssembly.Module} module */
    static async create(module) {
        const core = new Core();
        // The hooks only take notes: an exception thrown through the core would leave it half way.
        const host = {
            on_text: (/** @type {number} */ _, /** @type {number} */ text) => { core.text += core.string(text); },
            on_note: (/** @type {number} */ _, /** @type {number} */ text) => { core.notes.push(core.string(text)); },
            on_waiting: () => { core.waiting = true; },
        };
        // The C library's snprintf refers to these, but the core opens no file.
        const wasi = { fd_close: () => WASI_BAD_FILE, fd_seek: () => WASI_BAD_FILE, fd_write: () => WASI_BAD_FILE };
        const { exports } = await WebAssembly.instantiate(module, { host, wasi_snapshot_preview1: wasi });
        core.#functions = /** @type {Record<string, Function>} */ (exports);
        core.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
        core.call('_initialize');
        return core;
    }

    /** Views of it last only until the next call, which may make it grow. */
    get buffer() {
        return /** @type {WebAssembly.Memory} */ (this.#memory).buffer;
    }

    /** @param {number} size */
    allocate(size) {
        const address = this.#functions.malloc(size) >>> 0;
        if (!address)
            throw new JumpblockError('out of memory');
        return address;
    }

    /**
     * Strings and bytes are copied in for the length of the call.
     * @param {string} name
     * @param {Argument[]} values
     * @returns {number}
     */
    call(name, ...values) {
        /** @type {number[]} */
        const blocks = [];
        const pass = (/** @type {Argument} */ value) => {
            if (typeof value !== 'string' && !(value instanceof Uint8Array))
                return value ?? 0;
            const bytes = typeof value === 'string' ? new TextEncoder().encode(`${value}\0`) : value;
            blocks.unshift(this.allocate(bytes.length + 1));
            new Uint8Array(this.buffer).set(bytes, blocks[0]);
            return blocks[0];
        };
        try {
            return this.#functions[name](...values.map(pass));
        } finally {
            blocks.forEach(block => this.#functions.free(block));
        }
    }

    /** @type {(name: string, ...values: Argument[]) => number} */
    callOrThrow(name, ...values) {
        const result = this.call(name, ...values);
        if (!result)
            throw new JumpblockError(this.string(this.call('web_error')));
        return result;
    }

    /** @type {(name: string, ...values: Argument[]) => Uint8Array<ArrayBuffer>} */
    callForBytes(name, ...values) {
        this.callOrThrow(name, ...values);
        return new Uint8Array(this.buffer, this.call('web_result'), this.call('web_result_size')).slice();
    }

    /** @type {(count: number, name: string, ...values: Argument[]) => number[]} */
    callForNumbers(count, name, ...values) {
        const address = this.call(name, ...values);
        return [...new Float64Array(this.buffer, address, count)];
    }

    /** @param {number} address */
    string(address) {
        const bytes = new Uint8Array(this.buffer, address);
        return this.#decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
    }
}

/** A computer, which stands still but for run() and runFrames(). Jumpblock.create makes one. */
export class Machine {
    #core;
    #machine;
    #options;
    #pixels = 0;
    #samples = 0;

    /**
     * @param {Core} core
     * @param {MachineOptions} options
     */
    constructor(core, options) {
        /** @readonly */
        this.model = options.model ?? 'cpc6128';
        this.#core = core;
        this.#options = options;
        this.#machine = core.callOrThrow('web_create', indexAmong(MODELS, this.model) + 1, options.sampleRate,
            options.crtc === 0, options.ramExpansion, options.discInterface, options.interface1);
    }

    /**
     * Starts a file as a person would, once the machine is at its prompt. A snapshot or state takes effect at once.
     * @param {GuestFile | null} file  null to give only a command.
     * @param {StartOptions} [options]
     */
    start(file, { command, args, origin, entry = origin } = {}) {
        const addresses = origin === undefined ? [-1, 0] : [origin, entry ?? origin].map(checkedAddress);
        this.#core.callOrThrow('web_start', this.#machine, ...(file ? fileArguments(file) : [0, 0, 0]), command, args,
            ...addresses);
        this.#deliver();
    }

    /** Switches off and on again. Media stay in. */
    reset() {
        this.#core.call('jb_reset', this.#machine);
    }

    /**
     * @param {Setting} setting  'video' and 'fastTape' are on at first.
     * @param {boolean} on
     */
    set(setting, on) {
        this.#core.call('jb_set', this.#machine, indexAmong(SETTINGS, setting), on);
    }

    /**
     * Runs for a length of emulated time, or until the prompt comes. It throws if what was started turns out to be
     * unusable, or if the program enters ROM where nothing is implemented.
     * @param {number} seconds
     * @returns {Stop}
     */
    run(seconds) {
        if (!(seconds >= 0 && seconds < Infinity))
            throw new JumpblockError(`${seconds} is not a number of seconds`);
        this.#core.waiting = false;
        return this.#stopped(this.#core.call('jb_run', this.#machine, BigInt(Math.round(seconds * MICROSECONDS))));
    }

    /** Runs until so many more pictures are complete, whether or not the prompt comes. It throws as run() does. */
    runFrames(count = 1) {
        this.#core.waiting = false;
        for (let done = 0; done < count;)
            done += Number(this.#stopped(this.#core.call('jb_run_frame', this.#machine)) === 'time');
    }

    /** @param {number} code */
    #stopped(code) {
        const stop = STOPS[code];
        this.#deliver();
        if (stop !== 'time' && stop !== 'prompt')
            throw new JumpblockError(this.#core.string(this.#core.call('jb_stop_message', this.#machine)));
        return stop;
    }

    #deliver() {
        const { text } = this.#core;
        this.#core.text = '';
        this.#core.notes.splice(0).forEach(note => this.#options.onNote?.(note));
        if (text)
            this.#options.onText?.(text);
    }

    /** Emulated seconds so far. */
    get time() {
        return Number(this.#core.call('jb_time', this.#machine)) / MICROSECONDS;
    }

    /** Whether the last command ended in an untrapped BASIC error or a CP/M failure code. */
    get failed() {
        return Boolean(this.#core.call('jb_program_failed', this.#machine));
    }

    /** Whether the system waited for a key during the last run. */
    get waitingForKey() {
        return this.#core.waiting;
    }

    /**
     * The last complete picture. Its pixels are lent until the next call on this machine.
     * @returns {Picture}
     */
    picture() {
        const [width, height, aspect] = this.#core.callForNumbers(3, 'web_picture_shape', this.#machine);
        const size = width * height * 4;
        this.#pixels ||= this.#core.allocate(size);
        this.#core.call('web_picture_copy', this.#machine, this.#pixels);
        return { pixels: new Uint8ClampedArray(this.#core.buffer, this.#pixels, size), width, height, aspect };
    }

    /** Takes the sound made so far, as left-right pairs. Half a second is kept. */
    sound() {
        const capacity = this.#options.sampleRate ?? 0;
        this.#samples ||= this.#core.allocate(4 * (capacity + 1));
        const pairs = this.#core.call('jb_sound', this.#machine, this.#samples, capacity);
        return new Int16Array(this.#core.buffer, this.#samples, 2 * pairs).slice();
    }

    /** The screen as text, a line for each row. */
    screenText() {
        return new TextDecoder().decode(this.#core.callForBytes('web_screen_text', this.#machine));
    }

    /**
     * Queues keys: characters, a line feed for ENTER, {KEY NAME}, {WAIT seconds}, {HOLD KEY seconds}, and {{ for {.
     * @param {string} text
     */
    type(text) {
        this.#core.callOrThrow('web_type', this.#machine, text);
    }

    /**
     * Queues plain text to be typed quickly, leaving out characters that the machine lacks.
     * @param {string} text
     */
    paste(text) {
        this.#core.call('jb_paste', this.#machine, text);
    }

    /** Drops whatever type() and paste() have still to type. */
    cancelTyping() {
        this.#core.call('jb_cancel_typing', this.#machine);
    }

    /**
     * The keys that give a character, modifiers first; none if no one chord does.
     * @param {string} character
     */
    keysForCharacter(character) {
        return this.#chord('web_chord_by_character', character.codePointAt(0));
    }

    /**
     * The keys for a name such as 'A', 'ENTER', 'SHIFT' or 'LEFT'; none if the machine has no such key.
     * @param {string} name
     */
    keysNamed(name) {
        return this.#chord('web_chord_by_name', name);
    }

    /**
     * The keys for a place on the host's keyboard; none if the machine has nothing there.
     * @param {string} code  As in a KeyboardEvent: 'KeyA', 'Enter', 'Numpad7'.
     */
    keysAt(code) {
        return this.#chord('web_chord_by_place', code);
    }

    /** @type {(lookUp: string, wanted: Argument) => number[]} */
    #chord(lookUp, wanted) {
        const [count, ...keys] = this.#core.callForNumbers(4, lookUp, this.#machine, wanted);
        return keys.slice(0, count);
    }

    /**
     * False while the system would miss these keys, being busy with earlier ones. A game may leave it so for ever.
     * @param {number[]} keys
     */
    welcomes(keys) {
        return Boolean(this.#core.call('web_key_welcome', this.#machine, Uint8Array.from(keys), keys.length));
    }

    /**
     * Presses or releases a key that keysForCharacter, keysNamed or keysAt gave.
     * @param {number} key
     * @param {boolean} down
     */
    key(key, down) {
        this.#core.call('jb_key', this.#machine, key, down);
    }

    /**
     * @param {number} joystick  CPC: 0 and 1. Spectrum: 0 is Kempston, 1 and 2 are Sinclair's.
     * @param {number} switches  All that are closed, from JOYSTICK.
     */
    joystick(joystick, switches) {
        this.#core.call('jb_joystick', this.#machine, joystick, switches);
    }

    /**
     * A byte of RAM as now paged.
     * @param {number} address
     */
    peek(address) {
        return this.#core.call('jb_peek', this.#machine, checkedAddress(address));
    }

    /**
     * @param {number} address
     * @param {number} value
     */
    poke(address, value) {
        this.#core.call('jb_poke', this.#machine, checkedAddress(address), value & 0xFF);
    }

    /** @returns {Registers} */
    registers() {
        const [af, bc, de, hl, ix, iy, sp, pc] = this.#core.callForNumbers(8, 'web_registers', this.#machine);
        return { af, bc, de, hl, ix, iy, sp, pc };
    }

    /** The whole machine with its media, in the same format as `jumpblock run --save-state`. */
    saveState() {
        return this.#core.callForBytes('web_state_save', this.#machine);
    }

    /** @param {Uint8Array | ArrayBuffer} state  Of the same model. */
    loadState(state) {
        this.#core.callOrThrow('web_state_load', this.#machine, ...fileArguments({ name: 'state', data: state }));
    }

    /**
     * Puts in a disc, tape or cartridge without starting it.
     * @param {Slot} slot
     * @param {GuestFile} file
     */
    insert(slot, file) {
        this.#core.callOrThrow('web_insert', this.#machine, indexAmong(SLOTS, slot), ...fileArguments(file));
    }

    /** @param {Slot} slot */
    eject(slot) {
        this.#core.call('jb_media_eject', this.#machine, indexAmong(SLOTS, slot));
    }

    /**
     * @param {Slot} slot
     * @returns {MediaStatus}
     */
    mediaStatus(slot) {
        const [fitted, loaded, changed, active, progress] =
            this.#core.callForNumbers(5, 'web_media_status', this.#machine, indexAmong(SLOTS, slot));
        return { fitted: !!fitted, loaded: !!loaded, changed: !!changed, active: !!active, progress };
    }

    /**
     * The image as it is now, in the format that it came in.
     * @param {Slot} slot
     */
    saveMedia(slot) {
        return this.#core.callForBytes('web_media_save', this.#machine, indexAmong(SLOTS, slot));
    }

    /**
     * Clears MediaStatus.changed.
     * @param {Slot} slot
     */
    markSaved(slot) {
        this.#core.call('jb_media_mark_saved', this.#machine, indexAmong(SLOTS, slot));
    }
}

/** The compiled core, from which any number of independent machines can be made. */
export class Jumpblock {
    #module;
    #core;

    /**
     * @private
     * @param {WebAssembly.Module} module
     * @param {Core} core
     */
    constructor(module, core) {
        this.#module = module;
        this.#core = core;
    }

    /** @param {string | URL | BufferSource} [source]  jumpblock.wasm, or where it is: beside this file unless given. */
    static async load(source = new URL('jumpblock.wasm', import.meta.url)) {
        if (typeof source === 'string' || source instanceof URL) {
            const response = await fetch(source);
            if (!response.ok)
                throw new JumpblockError(`${source}: cannot fetch it: status ${response.status}`);
            source = await response.arrayBuffer();
        }
        const module = await WebAssembly.compile(source);
        return new Jumpblock(module, await Core.create(module));
    }

    /**
     * A machine just switched on. It needs no freeing.
     * @param {MachineOptions} [options]
     */
    async create(options = {}) {
        return new Machine(await Core.create(this.#module), options);
    }

    /**
     * A file's kind, and the model that it needs, if any.
     * @param {GuestFile} file
     * @returns {{kind: FileKind, model: Model | undefined}}
     */
    identify(file) {
        const [kind, model] = this.#core.callForNumbers(2, 'web_identify', ...fileArguments(file));
        return { kind: KINDS[kind], model: MODELS[model - 1] };
    }
}
