// The on-screen keyboard: each machine's own keys, in rows that fit a phone. A modifier holds for the next key.
import { make } from './dom.js';
import { familyOf } from './keys.js';
import { whileHeld } from './touch_pad.js';

// A single character is the key that gives it, MORE turns the page, and any other word is a key's name.
const AMSTRAD_ROWS = ['1 2 3 4 5 6 7 8 9 0', 'q w e r t y u i o p', 'a s d f g h j k l "', 'SHIFT z x c v b n m DEL',
    'MORE CTRL , SPACE . ENTER'];
const AMSTRAD_SYMBOLS = ['! @ # $ % & * ( ) \'', '+ - = / < > : ; ? _', 'SHIFT [ ] { } | ^ £ DEL'];
/** @type {Record<string, string[][]>} */
const KEYBOARD_PAGES = {
    cpc: [['ESC TAB COPY LEFT DOWN UP RIGHT', ...AMSTRAD_ROWS],
        ['ESC CLR CAPS_LOCK PAD_ENTER F.', 'F1 F2 F3 F4 F5 F6 F7 F8 F9 F0', ...AMSTRAD_SYMBOLS,
            'MORE CTRL \\ SPACE ` ENTER']],
    pcw: [['STOP EXIT TAB LEFT DOWN UP RIGHT', ...AMSTRAD_ROWS.map(row => row.replace('CTRL', 'ALT'))],
        ['CAN CUT COPY PASTE FIND PTR RELAY', 'F1 F3 F5 F7 [+] [-] CLR PAD_ENTER', ...AMSTRAD_SYMBOLS,
            'MORE ALT EXTRA SPACE ENTER']],
    zx: [['BREAK EDIT EXTEND LEFT DOWN UP RIGHT', '1 2 3 4 5 6 7 8 9 0', 'q w e r t y u i o p', 'a s d f g h j k l DEL',
        'SHIFT z x c v b n m SYMBOL', '" , SPACE . ENTER']],
};
const LATCHING_KEYS = ['SHIFT', 'CTRL', 'ALT', 'EXTRA', 'SYMBOL'];
/** @type {Record<string, string | undefined>} */
const KEY_FACES = { LEFT: '←', DOWN: '↓', UP: '↑', RIGHT: '→', SYMBOL: 'SYM', 'PAD ENTER': 'ENT', 'CAPS LOCK': 'CAPS' };

// What a Spectrum's keys give: alone and with SYMBOL SHIFT, then both in the extended mode.
const SPECTRUM_KEYS = '1234567890qwertyuiopasdfghjklzxcvbnm';
const SPECTRUM_LEGENDS = [
    '- - - - - - - - - - PLOT DRAW REM RUN RAND RETURN IF INPUT POKE PRINT NEW SAVE DIM FOR GO_TO GO_SUB LOAD LIST ' +
        'LET COPY CLEAR CONT CLS BORDER NEXT PAUSE',
    '! @ # $ % & \' ( ) _ <= <> >= < > AND OR AT ; " STOP NOT STEP TO THEN ↑ − + = : £ ? / * , .',
    '- - - - - - - - - - SIN COS TAN INT RND STR$ CHR$ CODE PEEK TAB READ RESTORE DATA SGN ABS SQR VAL LEN USR LN ' +
        'EXP LPRINT LLIST BIN INKEY$ PI',
    'DEF_FN FN LINE OPEN CLOSE MOVE ERASE POINT CAT FORMAT ASN ACS ATN VERIFY MERGE [ ] IN OUT © ~ | \\ { } CIRCLE ' +
        'VAL$ SCREEN$ ATTR BEEP INK PAPER FLASH BRIGHT OVER INVERSE',
].map(row => wordsOf(row).map(legend => legend === '-' ? '' : legend));

/** @param {string} row */
function wordsOf(row) {
    return row.split(' ').map(word => word.length > 1 ? word.replace('_', ' ') : word);
}

export class TouchKeyboard {
    #element;
    #keys;
    #family;
    #page = 0;
    #extended = false;
    /** @type {Set<string>} */
    #latched = new Set();
    /** @type {Map<string, HTMLButtonElement>} */
    #buttons = new Map();
    /** @type {Map<string, string>} The character that each chord gives. */
    #characters = new Map();

    /**
     * @param {HTMLElement} element
     * @param {import('./keys.js').Keys} keys
     */
    constructor(element, keys) {
        this.#element = element;
        this.#keys = keys;
        this.#family = familyOf(keys.machine);
        for (const character of String.fromCharCode(...Array.from({ length: 0x5E }, (_, index) => 0x21 + index)) + '£')
            this.#characters.set(`${keys.machine.keysForCharacter(character)}`, character);
        this.#build();
    }

    #build() {
        this.#buttons.clear();
        this.#element.replaceChildren(...KEYBOARD_PAGES[this.#family][this.#page].map(row =>
            make('div', {}, ...wordsOf(row).map(name => this.#makeKey(name)))));
        this.#label();
    }

    /** @param {string} name */
    #makeKey(name) {
        const button = make('button', { type: 'button', className: name.length > 1 ? 'named' : '' });
        button.dataset.key = name;
        this.#buttons.set(name, button);
        if (name === 'MORE')
            button.onclick = () => this.#turnPage();
        else if (LATCHING_KEYS.includes(name))
            whileHeld(button, () => this.#latch(name), () => this.#keys.release(`touch ${name}`));
        else
            whileHeld(button, () => this.#press(name), () => this.#keys.release(`touch ${name}`));
        return button;
    }

    #turnPage() {
        const focused = this.#buttons.get('MORE')?.matches(':focus-visible');
        this.#page = 1 - this.#page;
        this.#build();
        if (focused)
            this.#buttons.get('MORE')?.focus();
    }

    /** @param {string} name */
    #chord(name) {
        const { machine } = this.#keys;
        const own = name.length > 1 ? machine.keysNamed(name) : machine.keysForCharacter(name);
        return [...new Set([...[...this.#latched].flatMap(modifier => machine.keysNamed(modifier)), ...own])];
    }

    /** @param {string} name  It is also pressed while it is touched, since games use these keys alone. */
    #latch(name) {
        if (!this.#latched.delete(name))
            this.#latched.add(name);
        this.#keys.press(`touch ${name}`, { keys: this.#keys.machine.keysNamed(name), role: 'modifier' });
        this.#label();
    }

    /** @param {string} name */
    #press(name) {
        this.#keys.press(`touch ${name}`, { keys: this.#chord(name) });
        this.#extended = name === 'EXTEND' && !this.#extended;
        this.#latched.clear();
        this.#label();
    }

    /** @param {string} name  Gives its face, and the small print under that. */
    #legends(name) {
        if (name.length > 1)
            return [name === 'MORE' ? ['#+=', 'abc'][this.#page] : KEY_FACES[name] ?? name];
        const place = this.#family === 'zx' ? SPECTRUM_KEYS.indexOf(name) : -1;
        if (place < 0)
            return [this.#characters.get(`${this.#chord(name)}`) ?? name];
        const layer = 2 * Number(this.#extended) + Number(this.#latched.has('SYMBOL'));
        const legend = SPECTRUM_LEGENDS[layer][place], face = name.toUpperCase();
        return layer === 1 && legend.length <= 2 ? [legend] : [face, legend];
    }

    #label() {
        for (const [name, button] of this.#buttons) {
            const [face, small] = this.#legends(name);
            button.replaceChildren(face, ...(small ? [make('small', {}, small)] : []));
            button.ariaLabel = name === 'MORE' ? 'Other keys' : name in KEY_FACES ? name : null;
            if (LATCHING_KEYS.includes(name))
                button.ariaPressed = `${this.#latched.has(name)}`;
        }
    }
}
